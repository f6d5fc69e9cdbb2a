"""The commands that act on a session."""

from parsedbg.session.commands import branching, breaking, changing, lecturing, moving

SESSION_COMMANDS = [
    *moving.commands,
    *breaking.commands,
    *changing.commands,
    *branching.commands,
    *lecturing.commands,
]
