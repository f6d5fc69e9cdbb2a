"""Shortest viable prefixes under which a lookahead is really possible.

The search runs backwards from a state. For each action it carries the kernel items of which one
must have the lookahead; a step back replaces them by the items they inherit it from, or finds the
lookahead generated on the spot. That is canonical LR(1) computed for one terminal along one path,
so if no path serves two actions, no LR(1) state has their conflict. The distance from state 0 is
an exact lower bound on what remains, which makes the first answer a shortest one.
"""

from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush

from parsedbg.explain.conflicts.builder import Builder, Parents
from parsedbg.explain.conflicts.derivation import TooLarge
from parsedbg.grammar.model import TerminalSet
from parsedbg.limits import Progress
from parsedbg.tables.lr.automaton import Automaton
from parsedbg.tables.lr.table import LrTable

Need = frozenset[int] | None
"""Kernel items of which one must have the lookahead. None once it is certain; empty if lost."""

_Point = tuple[int, tuple[Need, ...]]

_OVERRULED_COST = 1000
_ERROR_COST = 10
_MOST_POINTS = 200_000


class Prefixes:
    """`automaton` has the table's states, with lookaheads that are exact for each state."""

    def __init__(self, table: LrTable, automaton: Automaton, builder: Builder) -> None:
        self.automaton = automaton
        self.items = automaton.items
        self.builder = builder
        self._error = table.grammar.symbols.get("error")
        self._overruled = [
            {each.terminal for each in row.resolutions if each.winner != "shift"}
            for row in table.action_rows
        ]
        self.distance = {0: 0}
        self._previous: dict[int, int] = {}
        self._measure()
        self._sources: dict[tuple[int, int], tuple[TerminalSet, list[int]]] = {}

    def _move_cost(self, state: int, symbol: int) -> int:
        """A shift that precedence removed is taken only where there is no other way."""
        if symbol in self._overruled[state]:
            return _OVERRULED_COST
        return _ERROR_COST if symbol == self._error else 1

    def _measure(self) -> None:
        distance, queue = self.distance, [(0, 0)]
        while queue:
            length, state = heappop(queue)
            for symbol, target in self.automaton.moves[state].items():
                if distance.get(target, length + 2) > length + 1:
                    longer = length + self._move_cost(state, symbol)
                    if distance.get(target, longer + 1) > longer:
                        distance[target], self._previous[target] = longer, state
                        heappush(queue, (longer, target))

    def path_to(self, state: int) -> list[int]:
        """The states on a shortest way to `state`, from state 0."""
        path = [state]
        while path[-1]:
            path.append(self._previous[path[-1]])
        return path[::-1]

    def need(self, state: int, items: Iterable[int], terminal: int) -> Need:
        """What it takes for one of `items`, in `state`, to have the lookahead `terminal`."""
        assert self.automaton.lookaheads
        kernel, lookaheads = self.automaton.kernels[state], self.automaton.lookaheads[state]
        found: list[int] = []
        for item in items:
            if item in kernel:
                found.append(item)
                continue
            generated, heirs_of = self._sources_of(state, self.items.lhs(item))
            if generated >> terminal & 1:
                return None
            found += heirs_of
        need = frozenset(item for item in found if lookaheads[kernel.index(item)] >> terminal & 1)
        return None if need and not state else need

    def _sources_of(self, state: int, nonterminal: int) -> tuple[TerminalSet, list[int]]:
        if (state, nonterminal) not in self._sources:
            items = self.items
            generated, passing = self.automaton.closures[state].spontaneous[nonterminal], []
            for item in self.automaton.kernels[state]:
                symbol = items.next_symbol[item]
                if symbol > items.grammar.end and nonterminal in items.heirs(symbol):
                    generated |= items.first_after[item]
                    passing += [item] * items.ends_after[item]
            self._sources[state, nonterminal] = generated, passing
        return self._sources[state, nonterminal]

    def shortest(
        self, starts: Iterable[_Point], terminal: int, at_least: int, progress: Progress
    ) -> list[int] | None:
        """The states on a shortest way to one of `starts` that meets `at_least` of its needs."""
        queue: list[tuple[int, int, int, _Point, _Point | None]] = []
        for order, start in enumerate(starts):
            heappush(queue, (self.distance[start[0]], 0, -order, start, None))
        following: dict[_Point, _Point | None] = {}
        order = 0
        while queue:
            _, behind, _, point, successor = heappop(queue)
            state, needs = point
            if point in following or sum(need != frozenset() for need in needs) < at_least:
                continue
            following[point] = successor
            if needs.count(None) >= at_least:
                return self.path_to(state) + list(_onwards(following, point))
            progress.report(len(following), "prefixes")
            if order > _MOST_POINTS:
                raise TooLarge
            for earlier in self.automaton.predecessors[state]:
                order += 1
                length = self._move_cost(earlier, self.automaton.symbol(state)) - behind
                moved = tuple(
                    need and self.need(earlier, [item - 1 for item in need], terminal)
                    for need in needs
                )
                estimate = length + self.distance[earlier]
                heappush(queue, (estimate, -length, order, (earlier, moved), point))
        return None

    def along(self, path: Sequence[int]) -> Parents:
        """The items above a nonterminal that begins at some depth of the stack `path`."""

        def parents(depth: int, symbol: int) -> Iterator[tuple[int, int]]:
            for item in self._parents_in(path[depth], symbol):
                yield item, depth - self.items.dot(item)

        return parents

    def _parents_in(self, state: int, symbol: int) -> list[int]:
        target = self.automaton.moves[state].get(symbol)
        return [] if target is None else [item - 1 for item in self.automaton.kernels[target]]

    def lookaheads_after(self, path: Sequence[int]) -> dict[int, TerminalSet]:
        """The items, with their lookaheads, of the canonical LR(1) state that `path` leads to."""
        automaton, items = self.automaton, self.items
        kernel = {automaton.kernels[0][0]: 1 << items.grammar.end}
        for state, target in zip(path, [*path[1:], None], strict=True):
            inherited = automaton.closure_lookaheads(state, tuple(kernel.values()))
            if target is None:
                empty = (items.starts[number] for number in automaton.closures[state].empty)
                kernel |= {item: inherited[items.lhs(item)] for item in empty}
            else:
                kernel = {
                    item: kernel[item - 1] if item - 1 in kernel else inherited[items.lhs(item)]
                    for item in automaton.kernels[target]
                }
        return kernel


def _onwards(following: dict[_Point, _Point | None], point: _Point) -> Iterator[int]:
    while (successor := following[point]) is not None:
        point = successor
        yield point[0]
