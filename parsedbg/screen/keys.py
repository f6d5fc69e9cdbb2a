"""The keys, as the registry of commands has them."""

from collections.abc import Iterable
from typing import Any

from parsedbg.session.registry import Command

_LABELS = {
    "left": "←",
    "right": "→",
    "up": "↑",
    "down": "↓",
    "pageup": "PgUp",
    "pagedown": "PgDn",
    "escape": "Esc",
}


def key_label(key: str) -> str:
    """A key is its character, or else Textual's name for it."""
    return _LABELS.get(key) or (key if len(key) == 1 else key.title())


def key_map(commands: Iterable[Command[Any]]) -> dict[str, str]:
    """The command line that each key gives. Of two commands with one key, the later has it."""
    return {
        key: f"{command.name} {arguments}".rstrip()
        for command in commands
        for key, arguments in command.keys.items()
    }
