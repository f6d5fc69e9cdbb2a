"""The LL(1) machine. A cell's label is a predicted symbol."""

from array import array
from collections.abc import Callable, Iterator
from itertools import islice

from parsedbg.engine.machine import ACCEPTED, REJECTED, Machine, Node, Push
from parsedbg.engine.timeline import NO_CELL, Move, StepLog
from parsedbg.tables.table import Action, Table


class PredictiveMachine(Machine):
    def __init__(self, table: Table) -> None:
        super().__init__(table)
        bottom = self.timeline.push(NO_CELL, self.grammar.end)
        self.timeline.tops.append(self.timeline.push(bottom, self.grammar.start))
        self.levels = array("i", [-1, 0])
        """For each cell, its depth in the tree."""
        self._node_log = StepLog(self.timeline)
        self.node_steps = self._node_log.steps
        """The steps that turned the top prediction into a node; they come in preorder."""

    def step(self, terminal: int, advance: int, chosen: Action | None = None) -> bool:
        timeline = self.timeline
        top = timeline.tops[-1]
        symbol = timeline.labels[top]
        if symbol <= self.grammar.end:
            if symbol != terminal:
                return False
            if not top:
                timeline.record(Move.ACCEPT, 0, top)
                return True
            self.node_steps.append(len(timeline))
            timeline.record(Move.MATCH, terminal, timeline.below[top], advance)
            return True
        action = chosen or self.decide(symbol, terminal)
        if action is None:
            return False
        self.node_steps.append(len(timeline))
        predicted = self._expand(top, action.target, timeline.push)
        self.levels.extend([self.levels[top] + 1] * (len(timeline.labels) - len(self.levels)))
        timeline.emit(action.target)
        timeline.record(Move.EXPAND, action.target, predicted)
        return True

    def go_back(self, configuration: int) -> None:
        self._node_log.undo(configuration)
        super().go_back(configuration)

    def drop(self) -> None:
        """The prediction stays in the tree, as a leaf."""
        timeline = self.timeline
        top = timeline.tops[-1]
        self.node_steps.append(len(timeline))
        timeline.record(Move.ASSUME, timeline.labels[top], timeline.below[top])

    def _expand(self, top: int, production: int, push: Push) -> int:
        top = self.timeline.below[top]
        for symbol in reversed(self.grammar.productions[production].rhs):
            top = push(top, symbol)
        return top

    def trial_step(self, top: int, terminal: int, push: Push) -> tuple[int, bool]:
        symbol = self.timeline.labels[top]
        if symbol > self.grammar.end:
            action = self.decide(symbol, terminal)
            return self._expand(top, action.target, push) if action else REJECTED, False
        if symbol != terminal:
            return REJECTED, False
        return self.timeline.below[top] if top else ACCEPTED, True

    def describe_loop(self, labels: list[int], grows: bool) -> str:
        return describe_left_recursion([self.grammar.names[symbol] for symbol in labels])

    def row(self, top: int) -> int:
        symbol = self.timeline.labels[top]
        return -1 if self.grammar.is_terminal(symbol) else symbol

    def symbol(self, cell: int) -> int:
        return self.timeline.labels[cell]

    def extent(self, cell: int, cursor: int) -> range:
        """A prediction covers nothing yet; this is what it will cover, as far as is known."""
        timeline = self.timeline
        if timeline.detour_end(timeline.origins[cell] + 1) is not None:
            return self.edits.read_between(cursor, cursor)
        begin = self._next_on_top(cell, cursor)
        return self.edits.read_between(begin, self._next_on_top(timeline.below[cell], begin))

    def _next_on_top(self, cell: int, cursor: int) -> int:
        """The next configuration, outside detours, with this top; or else the last one."""
        while True:
            try:
                cursor = self.timeline.tops.index(cell, cursor)
            except ValueError:
                return len(self.timeline)
            if (back := self.timeline.detour_end(cursor)) is None:
                return cursor
            cursor = back + 1

    def rule_finished(self, cursor: int) -> Callable[[int], bool]:
        timeline = self.timeline
        top = timeline.tops[cursor]
        if self.row(top) < 0:
            return lambda at: self.levels[timeline.tops[at]] < self.levels[top]
        return lambda at: timeline.depths[timeline.tops[at]] < timeline.depths[top]

    def rule_start(self, cursor: int) -> int:
        return max(0, self.timeline.origins[self.timeline.tops[cursor]])

    def node_count(self, cursor: int) -> int:
        predictions = self.timeline.depths[self.timeline.tops[cursor]] - 1
        return self._node_log.count(cursor) + predictions

    def newest_node(self, cursor: int) -> int:
        return min(self._node_log.count(cursor), self.node_count(cursor) - 1)

    def nodes(self, cursor: int, first: int = 0) -> Iterator[Node]:
        timeline = self.timeline
        made = self._node_log.count(cursor)
        for step in self._node_log.at(cursor, first):
            yield self._node(timeline.tops[step], step)
        # The predictions, from the top down, are the rest of the preorder.
        for cell in islice(timeline.cells(timeline.tops[cursor]), max(0, first - made), None):
            if cell:
                yield self._node(cell, -1)

    def _node(self, cell: int, step: int) -> Node:
        level = self.levels[cell]
        last = self.levels[self.timeline.below[cell]] < level
        return Node(self.timeline.labels[cell], level, last, step)


def describe_left_recursion(cycle: list[str]) -> str:
    path = cycle[0] + "".join(f" ⇒ {name} …" for name in [*cycle[1:], cycle[0]])
    return f"left recursion: {cycle[0]} leads to itself without reading a token ({path})"
