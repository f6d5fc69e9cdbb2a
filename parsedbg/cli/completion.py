"""`parsedbg completion`."""

import os
import re
import sys

import click
from click.shell_completion import CompletionItem, get_completion_class

_ORDINARY = re.compile(r"\w[\w.+-]*")
"""A name that no shell needs quoted. Others complete once no command begins like them."""


@click.command(short_help="A script that makes Tab complete in your shell.")
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
@click.pass_context
def completion(context: click.Context, shell: str) -> None:
    """Print the script that makes Tab complete commands, options and files.

    Add the line for your shell to its start-up file:

    \b
      bash  eval "$(parsedbg completion bash)"
      zsh   eval "$(parsedbg completion zsh)"    after compinit
      fish  parsedbg completion fish | source
    """
    script = get_completion_class(shell)
    assert script is not None
    root = context.find_root().command
    sys.stdout.write(script(root, {}, "parsedbg", "_PARSEDBG_COMPLETE").source())


def files_starting(prefix: str) -> list[CompletionItem]:
    """Those in the current folder, as plain words."""
    with os.scandir() as entries:
        names = [
            entry.name + "/" * entry.is_dir()
            for entry in entries
            if entry.name.startswith(prefix) and _ORDINARY.fullmatch(entry.name)
        ]
    return [CompletionItem(name) for name in sorted(names)]
