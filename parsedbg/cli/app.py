"""The `parsedbg` command: finds the subcommand, and turns failures into exit statuses."""

import atexit
import gc
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

import click
from click.shell_completion import CompletionItem

from parsedbg import __version__
from parsedbg.cli import output
from parsedbg.cli.help import SectionedContext
from parsedbg.grammar.diagnostics import ParsedbgError

UNUSABLE = 2
INTERRUPTED = 130
BROKEN_PIPE = 141
_YOUNG_OBJECTS = 100_000

# Each command is the function of that name in that module of this package, imported when used.
COMMANDS = {
    "debug": "debug",
    "check": "check",
    "sets": "tables",
    "table": "tables",
    "states": "tables",
    "parse": "parsing",
    "trace": "parsing",
    "transform": "transform",
    "generate": "generate",
    "sample": "sample",
    "explain": "explain",
    "why": "why",
    "export": "export",
    "replay": "replay",
    "examples": "debug",
    "completion": "completion",
}
_OWN_OPTIONS = ("-h", "--help", "--version")
_OPTIONS_BEFORE_COMMAND = ("-p", "--parser", "-k", "--format", "--lexer", "--start", "--recovery")


class Parsedbg(click.Group):
    """Anything that does not start with a command is for the debugger."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = getattr(
            import_module(f"parsedbg.cli.{COMMANDS[cmd_name]}"), cmd_name
        )
        command.context_class = SectionedContext
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        args = _command_first(args)
        completing_command = ctx.resilient_parsing and not args
        if not completing_command and (not args or args[0] not in (*COMMANDS, *_OWN_OPTIONS)):
            args = ["debug", *args]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:  # Click would make it status 1, which here means conflicts.
            return _closed_pipe()

    def shell_complete(self, ctx: click.Context, incomplete: str) -> list[CompletionItem]:
        """The first word is a command, or else an option or the grammar of the debugger."""
        from parsedbg.cli.completion import files_starting

        own = super().shell_complete(ctx, incomplete)
        if not incomplete.startswith("-"):
            # Bash cannot mix its own file completion with words, so the files become words too.
            return (
                [*own, *files_starting(incomplete)] if own else [CompletionItem(incomplete, "file")]
            )
        debugger = self.get_command(ctx, "debug")
        assert debugger is not None
        options = debugger.shell_complete(click.Context(debugger, ctx), incomplete)
        return list({each.value: each for each in [*options, *own]}.values())

    def format_usage(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        formatter.write_usage(ctx.command_path, "[OPTIONS] [GRAMMAR [INPUT]]")
        formatter.write_usage(ctx.command_path, "COMMAND [OPTIONS] ARGUMENTS", prefix="   or: ")


def _command_first(args: list[str]) -> list[str]:
    """Allows `parsedbg -p slr table g.bnf`. In `-e table` the word is a value, and stays."""
    at = 0
    while at < len(args) and args[at] in _OPTIONS_BEFORE_COMMAND:
        at += 2
    if at < len(args) and args[at] in COMMANDS and not Path(args[at]).exists():
        return [args[at], *args[:at], *args[at + 1 :]]
    return args


@click.group(cls=Parsedbg, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="parsedbg")
def parsedbg() -> None:
    """Step, break and rewind an LL or LR parser.

    \b
    parsedbg                          pick a bundled example
    parsedbg expr.bnf -e 'a + b'      debug a parse of this text
    parsedbg json.bnf big.json -p ll1
    parsedbg check gram.y             warnings and conflicts

    `parsedbg debug --help` lists the debugger's options. The exit status is 0 if all is well,
    1 if conflicts remain or the input has errors, and 2 if a file or the call cannot be used.
    """


def main(arguments: Sequence[str] | None = None) -> int:
    if arguments is None:
        # The process is ours. It makes many objects and little garbage, so collect seldom, and
        # not at all on the way out.
        gc.set_threshold(_YOUNG_OBJECTS)
        atexit.register(gc.freeze)
    output.prepare_streams()
    try:
        return _run(arguments)
    except BrokenPipeError:
        return _closed_pipe()
    except OSError as error:
        output.complain(f"{error.filename or 'cannot write'}: {error.strerror}")
    except MemoryError:
        output.complain("out of memory")
    return UNUSABLE


def _closed_pipe() -> int:
    # Python would otherwise complain when it flushes standard output at exit.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return BROKEN_PIPE


def _run(arguments: Sequence[str] | None) -> int:
    try:
        status = parsedbg.main(arguments, prog_name="parsedbg", standalone_mode=False)
        sys.stdout.flush()
        return int(status or 0)
    except ParsedbgError as error:
        output.report([*error.warnings, error.diagnostic])
    except click.ClickException as error:
        hint = " (see --help)" if isinstance(error, click.UsageError) else ""
        output.complain(re.sub(r"\n\s*", " ", error.format_message()).rstrip(".") + hint)
    except (click.Abort, KeyboardInterrupt):
        return INTERRUPTED
    return UNUSABLE
