"""The fewest tokens that finish a parse from some stack.

At the end of the input a repair can only insert, so this leads its search straight there, however
many brackets are open. It goes by the grammar: where conflicts were settled it is a lower bound.
"""

from heapq import heappop, heappush

from parsedbg.analysis.shortest import Shortest
from parsedbg.engine.machine import Machine
from parsedbg.engine.timeline import NO_CELL
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.rll import Operation, RllTable

Debts = dict[int, int]
"""For each label or item of a cell, the tokens still needed once its own rule is finished."""


class Completion:
    """Remembers cells by number, so it lasts for one trial."""

    def __init__(self, machine: Machine) -> None:
        self._table, self._timeline = machine.table, machine.timeline
        self._lengths = Shortest(machine.table.analysis, {machine.grammar.end: 0}).cost
        self._debts: dict[int, Debts] = {NO_CELL: {}}
        self._rests: dict[int, int] = {}
        self._corners: dict[int, dict[int, int]] = {}

    def length(self, top: int) -> int:
        unknown, cell = [], top
        while cell not in self._debts:
            unknown.append(cell)
            cell = self._timeline.below[cell]
        for cell in reversed(unknown):
            under = self._debts[self._timeline.below[cell]]
            self._debts[cell] = self._debts_on(under, self._timeline.labels[cell])
        return min(self._rest(point) + debt for point, debt in self._debts[top].items())

    def _debts_on(self, under: Debts, label: int) -> Debts:
        table = self._table
        if isinstance(table, LrTable):
            kernel = table.automaton.kernels[label]
            return {item: self._item_debt(table, under, item) if under else 0 for item in kernel}
        if isinstance(table, RllTable):
            under = {table.instructions[call].next: debt for call, debt in under.items()}
        return {label: sum(self._rest(point) + debt for point, debt in under.items())}

    def _item_debt(self, table: LrTable, under: Debts, item: int) -> int:
        """An item goes on from a kernel item below, or from the closure of one."""
        if item - 1 in under:
            return under[item - 1]
        items = table.automaton.items
        climbs = self._climbs(table, items.lhs(item))
        return min(
            climbs[items.next_symbol[caller]] + self._rest(caller + 1) + debt
            for caller, debt in under.items()
            if items.next_symbol[caller] in climbs
        )

    def _climbs(self, table: LrTable, corner: int) -> dict[int, int]:
        """For each nonterminal that can begin with `corner`, the fewest tokens to finish it."""
        if corner not in self._corners:
            found = self._corners[corner] = {}
            ready = [(0, corner)]
            while ready:
                length, symbol = heappop(ready)
                if symbol not in found:
                    found[symbol] = length
                    for rule in table.analysis.productions:
                        if rule.rhs[:1] == (symbol,):
                            rest = self._rest(table.automaton.items.starts[rule.number] + 1)
                            heappush(ready, (length + rest, rule.lhs))
        return self._corners[corner]

    def _rest(self, point: int) -> int:
        """The fewest tokens for what is left of an item, a procedure or a prediction."""
        table = self._table
        if point not in self._rests:
            if isinstance(table, LrTable):
                items = table.automaton.items
                rest = table.grammar.productions[items.production[point]].rhs[items.dot(point) :]
                self._rests[point] = sum(self._lengths[symbol] for symbol in rest)
            elif isinstance(table, RllTable):
                self._rests[point] = self._to_return(table, point)
            else:
                self._rests[point] = self._lengths[point]
        return self._rests[point]

    def _to_return(self, table: RllTable, start: int) -> int:
        ready, seen = [(0, start)], set()
        while True:
            length, number = heappop(ready)
            instruction = table.instructions[number]
            if instruction.operation in (Operation.RETURN, Operation.ACCEPT):
                return length
            if number not in seen:
                seen.add(number)
                for arm in instruction.arms:
                    heappush(ready, (length, arm.target))
                if not instruction.arms:
                    heappush(ready, (length + self._lengths[instruction.symbol], instruction.next))
