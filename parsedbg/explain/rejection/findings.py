"""What a diagnosis consists of."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from parsedbg.grammar.model import TerminalSet
from parsedbg.grammar.source import Span
from parsedbg.lexer.tokens import Tokens
from parsedbg.tables.table import Action


class Cause(StrEnum):
    CONFLICT = "conflict"
    PRECEDENCE = "precedence"
    LEXER = "lexer"
    GRAMMAR = "grammar"
    INPUT = "input"


class Turn(NamedTuple):
    """A step at which the parser, left to itself, would leave the way to acceptance."""

    step: int
    position: int
    row: int
    column: int
    taken: Action | None
    """None where `%nonassoc` made the cell an error, or the parser stops itself."""
    needed: Action | None
    """None at a step that consults no table."""
    stops: bool = False
    """Whether the parser stops here, because its own choices would loop."""


class DeadEnd(NamedTuple):
    """The first token with which no sentence goes on."""

    position: int
    expected: TerminalSet


class Finding(NamedTuple):
    reason: str
    span: Span


@dataclass(frozen=True)
class Diagnosis:
    cause: Cause
    in_language: bool | None
    """None if the search ran out. The cause is then `INPUT`, as the parser has it."""
    step: int | None
    """The wrong turn, or None if it was not found; outside the language, the first error."""
    span: Span
    """The text of the input that it is about."""
    reason: str = ""
    """The sentence, unless there is a `turn` to put into words."""
    turn: Turn | None = None


def place(tokens: Tokens, position: int) -> str:
    line, column = tokens.source.locate(tokens.span(position).start)
    return f"{line}:{column}"


def quoted(text: str) -> str:
    """A short excerpt of the input, for a sentence."""
    text = text if len(text) < 24 else text[:23] + "…"
    return text if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" else f"'{text}'"
