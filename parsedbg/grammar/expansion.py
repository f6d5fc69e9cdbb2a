"""Rewrites regular right sides as plain BNF with helper nonterminals.

Loops become right recursive, the one form that both LL and LR parsers can use, and each alternative
becomes one production. `left_expansion` has the form that only LR parsers can use.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import NamedTuple

from parsedbg.grammar.expressions import Choice, Expression, Reference, Sequence
from parsedbg.grammar.source import Span

Words = tuple[str, ...]


class Helper(NamedTuple):
    name: str
    owner: str
    right_sides: list[Words]
    span: Span


class Helpers(ABC):
    """Collects helpers, named `<rule>_rep`, `<rule>_opt` and `<rule>_group`.

    Equal subexpressions share a helper: two helpers with the same right sides would give an LR
    parser a reduce/reduce conflict that the user never wrote.
    """

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)
        self._serials: dict[str, int] = {}
        self.helpers: dict[tuple[str, tuple[Words, ...]], Helper] = {}

    @abstractmethod
    def right_sides(self, kind: str, bodies: tuple[Words, ...], name: str) -> list[Words]:
        """Those of a new helper called `name`."""

    def helper(self, kind: str, bodies: tuple[Words, ...], owner: str, span: Span) -> str:
        if (kind, bodies) not in self.helpers:
            name = self._fresh(f"{owner}_{kind}")
            right_sides = self.right_sides(kind, bodies, name)
            self.helpers[kind, bodies] = Helper(name, owner, right_sides, span)
        return self.helpers[kind, bodies].name

    def _fresh(self, stem: str) -> str:
        name = stem
        while name in self._taken:
            self._serials[stem] = self._serials.get(stem, 1) + 1
            name = f"{stem}{self._serials[stem]}"
        self._taken.add(name)
        return name


class RightExpander(Helpers):
    def expand(self, expression: Expression, owner: str) -> Words:
        """The symbols that stand for `expression`, which occurs in the rule for `owner`."""
        if isinstance(expression, Reference):
            return (expression.name,)
        if isinstance(expression, Sequence):
            names: list[str] = []
            for part in expression.parts:
                names += (part.name,) if isinstance(part, Reference) else self.expand(part, owner)
            return tuple(names)
        if isinstance(expression, Choice):
            bodies = self._bodies(expression, owner)
            if len(bodies) == 1:
                return bodies[0]
            return (self.helper("group", bodies, owner, expression.span),)
        if expression.operator == "+":
            body = self.expand(expression.body, owner)
            return (*body, self.helper("rep", (body,), owner, expression.span))
        kind = "rep" if expression.operator == "*" else "opt"
        return (self.helper(kind, self._bodies(expression.body, owner), owner, expression.span),)

    def _bodies(self, body: Expression, owner: str) -> tuple[Words, ...]:
        alternatives = body.alternatives if isinstance(body, Choice) else (body,)
        return tuple(self.expand(alternative, owner) for alternative in alternatives)

    def right_sides(self, kind: str, bodies: tuple[Words, ...], name: str) -> list[Words]:
        sides = [(*body, name) if kind == "rep" else body for body in bodies]
        return sides if kind == "group" else [*sides, ()]
