"""The registry of all commands and panes. A new one is just a new file in its package."""

from collections.abc import Iterator
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from parsedbg.screen.panes.pane import Pane
from parsedbg.screen.screen import Screen
from parsedbg.session.commands import SESSION_COMMANDS
from parsedbg.session.registry import Command, Group
from parsedbg.session.session import Session

_GROUP_ORDER = (
    "Moving",
    "Breakpoints",
    "Parser and input",
    "Conflicts and errors",
    "Looking",
    "Selecting",
    "Editing",
    "Workbench",
    "Lectures",
    "General",
)


def _defined_in(package: str) -> Iterator[object]:
    for name in sorted(module.name for module in iter_modules(import_module(package).__path__)):
        yield from vars(import_module(f"{package}.{name}")).values()


_GROUPS = [each for each in _defined_in("parsedbg.screen.commands") if isinstance(each, Group)]
COMMANDS: list[Command[Any]] = sorted(
    [*SESSION_COMMANDS, *(command for group in _GROUPS for command in group)],
    key=lambda command: _GROUP_ORDER.index(command.group),
)
PANES: dict[str, type[Pane]] = {
    each.name: each
    for each in _defined_in("parsedbg.screen.panes")
    if isinstance(each, type) and issubclass(each, Pane) and hasattr(each, "name")
}


def open_screen(session: Session) -> Screen:
    return Screen(session, COMMANDS, PANES)
