"""Dotted items as integers, and their closures.

Item `starts[p] + d` is production p with the dot before symbol d, so moving the dot adds 1.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from parsedbg.analysis.sets import Analysis
from parsedbg.grammar.model import TerminalSet

COMPLETE = -1
Kernel = tuple[int, ...]


@dataclass(eq=False)
class Closure:
    """The items that closure adds. They depend only on the nonterminals after the kernel's dots,
    so thousands of states share one of these."""

    items: "Items"
    nonterminals: list[int]
    """In order of discovery."""
    moves: dict[int, Kernel]
    """For each first symbol, the items with the dot moved over it."""
    empty: list[int]
    """The productions with an empty right side, which are complete at once."""
    terminals: TerminalSet

    @cached_property
    def spontaneous(self) -> dict[int, TerminalSet]:
        """The lookaheads that each nonterminal gets from inside the closure."""
        lookaheads = dict.fromkeys(self.nonterminals, 0)
        for nonterminal in self.nonterminals:
            for corner, first in self.items.corners[nonterminal].items():
                if first:
                    for heir in self.items.heirs(corner):
                        lookaheads[heir] |= first
        return lookaheads


class Items:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.grammar = grammar = analysis.grammar
        self.starts: list[int] = []
        self.production: list[int] = []
        self.next_symbol: list[int] = []
        self.first_after: list[TerminalSet] = []
        """FIRST of what follows the next symbol."""
        self.ends_after: list[bool] = []
        """Whether what follows the next symbol is nullable."""
        for production in grammar.productions:
            self._number(production.number, production.rhs)

        self.moves: list[dict[int, Kernel]] = [{} for _ in grammar.names]
        """For each nonterminal, its initial items with the dot moved over their first symbol."""
        self.corners: list[dict[int, TerminalSet]] = [{} for _ in grammar.names]
        """For each A, every B of some `A → B β`, with the FIRST of those β."""
        self.direct_heirs: list[dict[int, None]] = [{} for _ in grammar.names]
        """For each A, the B of `A → B β` with β nullable: B inherits the lookaheads of A."""
        self._empty: list[list[int]] = [[] for _ in grammar.names]
        self._terminals = [0] * len(grammar.names)
        for production in analysis.productions:
            self._index(production.lhs, self.starts[production.number])
        self._closures: dict[tuple[int, ...], Closure] = {}
        self._heirs: dict[int, list[int]] = {}

    def _number(self, production: int, rhs: tuple[int, ...]) -> None:
        self.starts.append(len(self.production))
        self.production += [production] * (len(rhs) + 1)
        self.next_symbol += [*rhs, COMPLETE]
        firsts, ends = [0], [True]
        first, nullable = 0, True
        for symbol in reversed(rhs):
            firsts.append(first)
            ends.append(nullable)
            if symbol in self.analysis.nullable:
                first |= self.analysis.first[symbol]
            else:
                first, nullable = self.analysis.first[symbol], False
        self.first_after += reversed(firsts)
        self.ends_after += reversed(ends)

    def _index(self, lhs: int, item: int) -> None:
        symbol = self.next_symbol[item]
        if symbol == COMPLETE:
            self._empty[lhs].append(self.production[item])
            return
        self.moves[lhs][symbol] = (*self.moves[lhs].get(symbol, ()), item + 1)
        if self.grammar.is_terminal(symbol):
            self._terminals[lhs] |= 1 << symbol
            return
        self.corners[lhs][symbol] = self.corners[lhs].get(symbol, 0) | self.first_after[item]
        if self.ends_after[item]:
            self.direct_heirs[lhs][symbol] = None

    def dot(self, item: int) -> int:
        return item - self.starts[self.production[item]]

    def lhs(self, item: int) -> int:
        return self.grammar.productions[self.production[item]].lhs

    def describe(self, item: int) -> str:
        return self.grammar.describe(self.production[item], self.dot(item))

    def heirs(self, nonterminal: int) -> list[int]:
        """`nonterminal` and all that inherit its lookaheads, directly or not."""
        if nonterminal not in self._heirs:
            self._heirs[nonterminal] = _discover([nonterminal], self.direct_heirs)
        return self._heirs[nonterminal]

    def closure(self, seeds: tuple[int, ...]) -> Closure:
        """The closure of any kernel whose dots stand before the nonterminals `seeds`."""
        if seeds not in self._closures:
            closure = Closure(self, _discover(seeds, self.corners), {}, [], 0)
            for nonterminal in closure.nonterminals:
                merge_moves(closure.moves, self.moves[nonterminal])
                closure.empty += self._empty[nonterminal]
                closure.terminals |= self._terminals[nonterminal]
            self._closures[seeds] = closure
        return self._closures[seeds]


def merge_moves(moves: dict[int, Kernel], more: dict[int, Kernel]) -> None:
    """Append `more` to `moves`, keeping the order of both symbols and items."""
    shared = {symbol: moves[symbol] + more[symbol] for symbol in moves.keys() & more.keys()}
    moves.update(more)
    moves.update(shared)


def _discover(
    roots: Iterable[int], edges: list[dict[int, None]] | list[dict[int, int]]
) -> list[int]:
    found = list(roots)
    seen = set(found)
    for node in found:
        for successor in edges[node]:
            if successor not in seen:
                seen.add(successor)
                found.append(successor)
    return found
