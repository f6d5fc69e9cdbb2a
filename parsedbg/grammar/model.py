"""A grammar in plain BNF with numbered symbols: the form that every algorithm works on.

Terminals are numbered first, the end marker last among them; nonterminals follow. A set of
terminals is an `int` whose bit n stands for terminal n.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from parsedbg.grammar.definition import Alternative, Associativity, Definition
from parsedbg.grammar.source import Source, Span

TerminalSet = int

Expansion = Literal["right", "left"]
"""How EBNF becomes BNF, named for the side on which loops recur."""
EXPANSIONS: tuple[Expansion, ...] = ("right", "left")


def members(terminals: TerminalSet) -> Iterator[int]:
    """The terminals of a set, in the grammar's order."""
    while terminals:
        lowest = terminals & -terminals
        yield lowest.bit_length() - 1
        terminals ^= lowest


class Precedence(NamedTuple):
    level: int
    """Higher binds tighter."""
    associativity: Associativity
    terminal: str
    span: Span
    """Where it was declared."""


@dataclass(frozen=True, slots=True)
class Production:
    number: int
    lhs: int
    rhs: tuple[int, ...]
    span: Span
    precedence: Precedence | None = None
    written: Alternative | None = None
    """The user's alternative; None for production 0 and for those of EBNF helpers."""
    widths: tuple[int, ...] = ()
    """In the left expansion, where one alternative can give several productions: how many symbols
    of `rhs` stand for each part of `written`."""


@dataclass(frozen=True, eq=False)
class Grammar:
    definition: Definition
    names: tuple[str, ...]
    end: int
    start: int
    productions: tuple[Production, ...]
    """Indexed by number: 0 is `S' → S`, then come the user's, then those of helpers."""
    augmenting: int
    """The production whose completion accepts: 0, or the user's own start rule."""
    helpers: dict[int, int]
    """For each nonterminal made by expanding EBNF, the user's nonterminal it came from."""
    precedence: dict[int, Precedence]
    expansion: Expansion = "right"
    """Terminals and the user's nonterminals have the same numbers in both."""
    recurring: frozenset[int] = frozenset()
    """In the left expansion, the user's rules that recur on themselves for their final loop."""

    @property
    def source(self) -> Source:
        return self.definition.source

    @property
    def terminals(self) -> range:
        return range(self.end + 1)

    @property
    def nonterminals(self) -> range:
        """All but the left side of production 0, which is the last symbol."""
        return range(self.end + 1, len(self.names) - 1)

    @property
    def goal(self) -> int:
        """The left side of the augmenting production."""
        return self.productions[self.augmenting].lhs

    @cached_property
    def symbols(self) -> dict[str, int]:
        return {name: symbol for symbol, name in enumerate(self.names)}

    @cached_property
    def alternatives(self) -> list[list[Production]]:
        """The productions of each symbol, useless ones included."""
        by_symbol: list[list[Production]] = [[] for _ in self.names]
        for production in self.productions:
            by_symbol[production.lhs].append(production)
        return by_symbol

    def is_terminal(self, symbol: int) -> bool:
        return symbol <= self.end

    def is_left_loop(self, symbol: int) -> bool:
        """Whether it is the helper for a loop in the left expansion."""
        if self.expansion != "left" or symbol not in self.helpers:
            return False
        return self.alternatives[symbol][-1].rhs[:1] == (symbol,)

    def names_in(self, terminals: TerminalSet) -> list[str]:
        return [self.names[terminal] for terminal in members(terminals)]

    def line_of(self, span: Span) -> int:
        return self.source.locate(span.start)[0]

    def ends_in_marker(self, production: Production) -> bool:
        """Whether the user wrote an end marker, which `rhs` omits, after this production."""
        return self.definition.end_marker is not None and production.lhs == self.start

    def describe(self, number: int, dot: int | None = None) -> str:
        """A production, or with `dot` an item, as plain text: `E → E • + T`."""
        production = self.productions[number]
        words = [self.names[symbol] for symbol in production.rhs]
        if dot is not None:
            words.insert(dot, "•")
        if self.ends_in_marker(production):
            words.append(self.names[self.end])
        return f"{self.names[production.lhs]} → {' '.join(words) or 'ε'}"
