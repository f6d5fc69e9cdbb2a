"""Left corners, which let a search grow a derivation from its first symbol upwards.

A *goal* ⟨X, Z⟩ stands for the rest of an X that began with Z. It is rewritten to `β ⟨X, C⟩` by a
production `C → Z β` where C can begin an X, and ⟨X, X⟩ may vanish. Unlike expanding X from the
top, this never guesses how deep a left recursion goes before the symbols that would tell are seen.
Goals are numbered after the symbols, so a string of both is a tuple of integers.
"""

from heapq import heappop, heappush
from typing import NamedTuple

from parsedbg.analysis.digraph import propagate
from parsedbg.analysis.sets import Analysis
from parsedbg.grammar.model import Production, TerminalSet

SYMBOL_COST = 8
"""Of a symbol in an example, where a production costs 1: long chains of rules are cheap to read."""


class Facts(NamedTuple):
    """Of a symbol or a goal."""

    first: TerminalSet
    nullable: bool
    cost: int


class Descent(NamedTuple):
    """What can begin one symbol, with nothing erased before it."""

    costs: dict[int, int]
    cheapest: dict[int, Production]
    """For each corner but the symbol itself, the production above it on the cheapest way down."""
    steps: dict[int, list[Production]]
    """For each corner, all the productions that it opens."""
    terminals: TerminalSet


def growth_cost(production: Production) -> int:
    return 1 + SYMBOL_COST * (len(production.rhs) - 1)


class Corners(dict[int, Facts]):
    def __init__(self, analysis: Analysis) -> None:
        super().__init__()
        self.analysis = analysis
        self.symbols = len(analysis.first)
        for symbol, first in enumerate(analysis.first):
            self[symbol] = Facts(first, symbol in analysis.nullable, SYMBOL_COST)
        self._descents: dict[int, Descent] = {}
        self._meetings: dict[tuple[int, int], list[int]] = {}
        self._empty: dict[int, list[int]] = {}

    def goal(self, whole: int, corner: int) -> int:
        return (whole + 1) * self.symbols + corner

    def parts(self, goal: int) -> tuple[int, int]:
        return goal // self.symbols - 1, goal % self.symbols

    def rest(self, whole: int, corner: int) -> tuple[int, ...]:
        """What remains of `whole` after `corner`: a goal, unless that could only vanish."""
        return (self.goal(whole, corner),) if corner in self.descent(whole).steps else ()

    def descent(self, symbol: int) -> Descent:
        if symbol not in self._descents:
            self._descents[symbol] = self._descend(symbol)
        return self._descents[symbol]

    def _descend(self, symbol: int) -> Descent:
        grammar = self.analysis.grammar
        found = Descent({}, {}, {}, 0)
        queue = [(0, -1, symbol)]
        while queue:
            cost, number, corner = heappop(queue)
            if corner in found.costs:
                continue
            found.costs[corner] = cost
            if corner != symbol:
                found.cheapest[corner] = grammar.productions[number]
            for each in self.analysis.alternatives[corner]:
                if each.rhs:
                    found.steps.setdefault(each.rhs[0], []).append(each)
                    heappush(queue, (cost + growth_cost(each), each.number, each.rhs[0]))
        return found._replace(terminals=sum(1 << c for c in found.costs if c <= grammar.end))

    def __missing__(self, goal: int) -> Facts:
        """Solves all the goals of one symbol together."""
        whole = self.parts(goal)[0]
        descent = self.descent(whole)
        index = {corner: at for at, corner in enumerate(descent.costs)}
        can_end = 1 << self.symbols
        sets = [can_end] + [0] * (len(index) - 1)
        includes: list[list[int]] = [[] for _ in index]
        for corner, productions in descent.steps.items():
            for production in productions:
                first, nullable = self.analysis.first_of(production.rhs[1:])
                sets[index[corner]] |= first
                if nullable:
                    includes[index[corner]].append(index[production.lhs])
        propagate(sets, includes)
        for (corner, cost), bits in zip(descent.costs.items(), sets, strict=True):
            self[self.goal(whole, corner)] = Facts(bits & ~can_end, bits >= can_end, cost)
        return self[goal]

    def meetings(self, one: int, other: int) -> list[int]:
        """The symbols that can begin both and after which the two can part, cheapest first."""
        if (one, other) not in self._meetings:
            left, right = self.descent(one), self.descent(other)

            def parts_after(corner: int) -> bool:
                steps = (*left.steps.get(corner, ()), *right.steps.get(corner, ()))
                return corner in (one, other) or any(each is not steps[0] for each in steps)

            common = [each for each in left.costs if each in right.costs and parts_after(each)]
            common.sort(key=lambda corner: left.costs[corner] + right.costs[corner])
            self._meetings[one, other] = common
        return self._meetings[one, other]

    def empty_corners(self, symbol: int) -> list[int]:
        """The nullable corners of `symbol` that hide another symbol."""
        if symbol not in self._empty:
            self._empty[symbol] = [
                corner
                for corner, productions in self.descent(symbol).steps.items()
                if corner in self.analysis.nullable and any(each.rhs[1:] for each in productions)
            ]
        return self._empty[symbol]
