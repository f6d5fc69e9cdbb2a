"""The registry: every command, in the order of the help and the footer."""

from typing import Any

from parsedbg.screen.commands import editing, general, inspecting, looking, selecting
from parsedbg.session.commands import SESSION_COMMANDS
from parsedbg.session.registry import Command

_GROUPS = (
    "Moving",
    "Breakpoints",
    "Changing",
    "Conflicts and errors",
    "Editing",
    "Looking",
    "Selecting",
    "General",
)
_FOUND: list[Command[Any]] = [
    *SESSION_COMMANDS,
    *selecting.breakpoint_commands,
    *looking.commands,
    *selecting.commands,
    *editing.commands,
    *inspecting.commands,
    *general.commands,
]
COMMANDS = sorted(_FOUND, key=lambda command: _GROUPS.index(command.group))
