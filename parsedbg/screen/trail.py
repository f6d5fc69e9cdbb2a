"""How to get back to the views that are open, for a recording that begins among them."""

from dataclasses import dataclass, field


@dataclass
class Trail:
    cursor: int
    """Where the parse stood when the first of them was opened."""
    commands: list[str] = field(default_factory=list)
    is_broken: bool = False
    """Whether the table or the run has changed under them, so that the commands no longer fit."""
