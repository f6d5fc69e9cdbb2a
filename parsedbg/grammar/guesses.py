"""What a file left open, how each point was settled, and on what evidence."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from parsedbg.grammar.source import Span

CLOSE = 1.5
"""A runner-up that scores within this of the answer is worth a warning."""
OPEN = 4.0
"""The file has ruled out a candidate that scores this much worse, whatever an input shows."""


class Basis(StrEnum):
    """What settled a question."""

    FILE = "file"
    INPUT = "input"
    DECLARATION = "declaration"
    USER = "user"


class Rival(NamedTuple):
    answer: str
    margin: float
    """How much worse than the answer it scored."""


@dataclass(frozen=True, slots=True)
class Guess:
    topic: str
    """Such as `{ }` or `token ID`."""
    answer: str
    basis: Basis
    evidence: str
    rivals: tuple[Rival, ...]
    """The runner-up first."""
    span: Span
    """The first place in the grammar that it bears on."""

    def __str__(self) -> str:
        return f"reading {self.topic} as {self.answer}"
