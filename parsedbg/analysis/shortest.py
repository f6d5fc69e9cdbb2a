"""The shortest string of terminals that each symbol derives.

This is Knuth's generalisation of Dijkstra's algorithm: a production costs at least as much as each
of its symbols, so the cheapest one whose symbols are all settled settles its left side. A symbol
is settled after those it uses, so following `production` always ends.
"""

from collections.abc import Iterable, Mapping
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from parsedbg.analysis.sets import Analysis
from parsedbg.grammar.model import Production

LONGEST_SENTENCE = 10_000
"""Thirty rules that each double the next have no sentence shorter than a billion terminals."""

ERROR_COST = 50
"""Of yacc's `error`, which no input can spell."""


class Opening(NamedTuple):
    """How a symbol derives its cheapest string that begins with a given terminal."""

    cost: int
    production: Production
    position: int
    """The symbol of the right side that yields the terminal; those before it derive ε."""


class Shortest:
    """A terminal costs 1 unless `costs` says more. Useless nonterminals have no entries."""

    def __init__(self, analysis: Analysis, costs: Mapping[int, int] | None = None) -> None:
        self.analysis = analysis
        grammar = analysis.grammar
        self.cost = dict.fromkeys(grammar.terminals, 1)
        if grammar.symbols.get("error") in self.cost:
            self.cost[grammar.symbols["error"]] = ERROR_COST
        self.cost.update(costs or {})
        self.nodes = dict.fromkeys(grammar.terminals, 1)
        """The size of each symbol's tree. Of equally cheap trees the smallest is taken."""
        self.production: dict[int, Production] = {}
        """The production at the root of each nonterminal's tree."""
        self._settle()
        self._openers: dict[int, list[tuple[Production, int]]] = {}
        for production in analysis.productions:
            for position, symbol in enumerate(production.rhs):
                self._openers.setdefault(symbol, []).append((production, position))
                if symbol not in analysis.nullable:
                    break
        self._openings: dict[int, dict[int, Opening]] = {}

    def _settle(self) -> None:
        productions = self.analysis.grammar.productions
        missing: dict[int, int] = {}
        users: dict[int, list[Production]] = {}
        for production in self.analysis.productions:
            unsettled = [symbol for symbol in production.rhs if symbol not in self.cost]
            missing[production.number] = len(unsettled)
            for symbol in unsettled:
                users.setdefault(symbol, []).append(production)
        queue = [self._offer(productions[number]) for number, left in missing.items() if not left]
        heapify(queue)
        while queue:
            cost, nodes, number = heappop(queue)
            lhs = productions[number].lhs
            if lhs in self.cost:
                continue
            self.cost[lhs], self.nodes[lhs], self.production[lhs] = cost, nodes, productions[number]
            for user in users.get(lhs, ()):
                missing[user.number] -= 1
                if not missing[user.number]:
                    heappush(queue, self._offer(user))

    def _offer(self, production: Production) -> tuple[int, int, int]:
        nodes = 1 + sum(self.nodes[symbol] for symbol in production.rhs)
        return self.cost_of(production.rhs), nodes, production.number

    def cost_of(self, symbols: Iterable[int]) -> int:
        return sum(self.cost[symbol] for symbol in symbols)

    def sentence(self, symbols: Iterable[int]) -> list[int] | None:
        """The cheapest terminals that `symbols` derive; None past `LONGEST_SENTENCE`."""
        pending = list(symbols)[::-1]
        terminals: list[int] = []
        while pending and len(terminals) <= LONGEST_SENTENCE:
            symbol = pending.pop()
            if symbol not in self.production:
                terminals.append(symbol)
            elif self.cost[symbol]:
                pending.extend(reversed(self.production[symbol].rhs))
        return terminals if len(terminals) <= LONGEST_SENTENCE else None

    def openings(self, terminal: int) -> dict[int, Opening]:
        """An entry for each nonterminal that has `terminal` in its FIRST."""
        if terminal not in self._openings:
            self._openings[terminal] = self._open_with(terminal)
        return self._openings[terminal]

    def _open_with(self, terminal: int) -> dict[int, Opening]:
        productions = self.analysis.grammar.productions
        found: dict[int, Opening] = {}
        queue = [(self.cost[terminal], 0, terminal, 0, 0)]
        while queue:
            cost, depth, symbol, number, position = heappop(queue)
            if symbol in found:
                continue
            if symbol != terminal:
                found[symbol] = Opening(cost, productions[number], position)
            for production, at in self._openers.get(symbol, ()):
                if production.lhs not in found:
                    total = cost + self.cost_of(production.rhs[at + 1 :])
                    heappush(queue, (total, depth + 1, production.lhs, production.number, at))
        return found
