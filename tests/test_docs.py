"""The docs say what the product does. Run as a module, this rewrites the page of keys."""

import os
import re
import shutil
import subprocess
import sys
from itertools import groupby
from pathlib import Path

import pytest

from parsedbg.screen.catalogue import COMMANDS
from parsedbg.screen.keys import key_label
from parsedbg.session.conditions import VARIABLES
from tests.support.driving import GRAMMARS, ROOT
from tests.support.typesetting import is_missing

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
KEYS_PAGE = ROOT / "docs" / "keys.md"
INTRODUCTION = """\
# Keys and commands

Every key gives a command. The same commands are typed after `:`, where any unique beginning of a
name will do, or written in a [script](debugger.md#scripts). A view with keys of its own lists them
in its footer.
"""


def row(*cells):
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def keys_page():
    lines = [INTRODUCTION]
    for group, commands in groupby(COMMANDS, key=lambda command: command.group):
        lines += [f"## {group}\n", row("keys", "command", "does"), row("---", "---", "---")]
        for command in commands:
            keys = " ".join(f"`{key_label(key)}`" for key in command.keys)
            names = ", ".join(f"`{name}`" for name in (command.usage, *command.aliases))
            lines.append(row(keys, names, command.summary))
        lines.append("")
    lines += ["## Variables\n", row("name", "value"), row("---", "---")]
    lines += [row(f"`{name}`", variable.meaning) for name, variable in VARIABLES.items()]
    return "\n".join(lines) + "\n"


def test_the_page_of_keys_agrees_with_the_registry():
    assert KEYS_PAGE.read_text(encoding="utf-8") == keys_page(), "run python -m tests.test_docs"


def shown_commands(page):
    return re.findall(
        r"^(?:    |\$ |    \$ )((?:parsedbg|echo|python parser) ?.*)",
        page.read_text(encoding="utf-8"),
        re.M,
    )


@pytest.mark.parametrize("page", filter(shown_commands, PAGES), ids=lambda page: page.name)
def test_the_commands_shown_can_be_run(page, tmp_path):
    shutil.copytree(GRAMMARS, tmp_path / "grammars")
    (tmp_path / "docs").mkdir()
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for command in shown_commands(page):
        if is_missing("dot"):
            command = command.partition(" | dot ")[0]
        # With no terminal, the debugger needs an input to print a trace of.
        browsing = re.fullmatch(r"parsedbg grammars/\S+", command)
        done = subprocess.run(
            command + " -e ''" * bool(browsing),
            shell=True,
            cwd=tmp_path,
            env=os.environ | {"PATH": path},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
        )
        assert done.returncode in (0, 1), f"{command}\n{done.stderr}"
        assert "Traceback" not in done.stderr, command


def test_the_python_example_runs():
    code = re.search(r"```python\n(.*?)```", (ROOT / "docs" / "api.md").read_text(), re.S)[1]
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, check=True)
    assert done.stdout.startswith(b"shift *")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([\w./-]+\.\w+)(?:#[\w-]+)?\)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


if __name__ == "__main__":
    KEYS_PAGE.write_text(keys_page(), encoding="utf-8")
