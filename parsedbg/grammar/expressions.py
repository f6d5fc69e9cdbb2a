"""Regular right sides: sequences, choices and repetitions of named symbols."""

from dataclasses import dataclass, field
from typing import Literal

from parsedbg.grammar.source import NOWHERE, Span


@dataclass(frozen=True, slots=True)
class Reference:
    """One occurrence of a terminal or nonterminal."""

    name: str
    span: Span = field(default=NOWHERE, compare=False)


@dataclass(frozen=True, slots=True)
class Sequence:
    """With no parts, the empty word."""

    parts: tuple["Part", ...]
    span: Span = field(default=NOWHERE, compare=False)


@dataclass(frozen=True, slots=True)
class Choice:
    """A bracketed group with one or more alternatives."""

    alternatives: tuple[Sequence, ...]
    span: Span = field(default=NOWHERE, compare=False)


@dataclass(frozen=True, slots=True)
class Repeat:
    body: "Part"
    operator: Literal["?", "*", "+"]
    span: Span = field(default=NOWHERE, compare=False)


Part = Reference | Choice | Repeat
Expression = Part | Sequence


def subexpressions(expression: Expression) -> tuple[Expression, ...]:
    if isinstance(expression, Sequence):
        return expression.parts
    if isinstance(expression, Choice):
        return expression.alternatives
    return (expression.body,) if isinstance(expression, Repeat) else ()


def references(expression: Expression) -> list[Reference]:
    """The symbols in `expression`, left to right. Readers bound how deeply expressions nest."""
    if isinstance(expression, Reference):
        return [expression]
    found = []
    for part in subexpressions(expression):
        if isinstance(part, Reference):
            found.append(part)
        else:
            found += references(part)
    return found
