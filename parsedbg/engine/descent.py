"""The RLL(1) machine. A cell is a call frame, and its label the instruction it has reached."""

from array import array
from collections.abc import Callable, Iterator

from parsedbg.engine.machine import ACCEPTED, REJECTED, Machine, Node, Push
from parsedbg.engine.predictive import describe_left_recursion
from parsedbg.engine.timeline import NO_CELL, Move, StepLog
from parsedbg.tables.rll import Instruction, Operation, RllTable
from parsedbg.tables.table import Action

_NEVER = 2**31 - 1


class DescentMachine(Machine):
    table: RllTable

    def __init__(self, table: RllTable) -> None:
        super().__init__(table)
        self.timeline.tops.append(self.timeline.push(NO_CELL, 0))
        self.calls = array("i", [-1])
        """For each cell, the step that called its procedure."""
        self._node_log = StepLog(self.timeline)
        self.node_steps = self._node_log.steps
        """The calls and matches: the tree's nodes, in preorder."""
        self.sibling_steps = array("i")
        """For each node, the step that gave it a right sibling."""
        self._right_edge: list[int] = []
        self._displaced: list[tuple[int, list[int]]] = []
        """For each node since the last match, its depth and what it took off the right edge."""
        self._detour_siblings: dict[int | None, dict[int, int]] = {}
        """For each detour, where `sibling_steps` is different inside it."""

    def instruction(self, cell: int) -> Instruction:
        return self.table.instructions[self.timeline.labels[cell]]

    def step(self, terminal: int, advance: int, chosen: Action | None = None) -> bool:
        timeline = self.timeline
        top = timeline.tops[-1]
        instruction = self.instruction(top)
        if instruction.arms:
            return self._branch(top, chosen or self.decide(instruction.number, terminal))
        after, _ = self.trial_step(top, terminal, timeline.push)
        if after == REJECTED:
            return False
        if after == ACCEPTED:
            timeline.record(Move.ACCEPT, 0, top)
        elif instruction.operation is Operation.RETURN:
            self.calls.append(self.calls[timeline.below[top]])
            timeline.record(Move.RETURN, instruction.rule, after)
        elif instruction.operation is Operation.MATCH:
            self._add_node(len(timeline))
            self._displaced.clear()
            self.calls.append(self.calls[top])
            timeline.record(Move.MATCH, terminal, after, advance)
        else:
            self._add_node(len(timeline))
            self.calls.append(len(timeline))
            if (only := self.instruction(after).production) >= 0:
                timeline.emit(only)
            timeline.record(Move.CALL, instruction.symbol, after)
        return True

    def _branch(self, top: int, action: Action | None) -> bool:
        if action is None:
            return False
        timeline = self.timeline
        arm = self.instruction(top).arms[action.target]
        if arm.production >= 0:
            timeline.emit(arm.production)
        self.calls.append(self.calls[top])
        timeline.record(Move.BRANCH, action.target, timeline.push(timeline.below[top], arm.target))
        return True

    def add_nodes(self, steps: list[int]) -> None:
        """For recorded calls and matches. Only those after the last match can be taken back."""
        moves, depths, tops = self.timeline.moves, self.timeline.depths, self.timeline.tops
        final = len(steps)
        while final and moves[steps[final - 1]] != Move.MATCH:
            final -= 1
        if final:
            self._displaced.clear()
        edge, siblings = self._right_edge, self.sibling_steps
        siblings.fromlist([_NEVER] * final)
        for node, step in enumerate(steps[:final], len(self.node_steps)):
            if (depth := depths[tops[step]] - 1) < len(edge):
                siblings[edge[depth]] = step
                del edge[depth:]
            edge.append(node)
        self.node_steps.fromlist(steps[:final])
        for step in steps[final:]:
            self._add_node(step)

    def _add_node(self, step: int) -> None:
        depth = self.timeline.depths[self.timeline.tops[step]] - 1
        if depth < len(self._right_edge):
            self.sibling_steps[self._right_edge[depth]] = step
        self._displaced.append((depth, self._right_edge[depth:]))
        self._right_edge[depth:] = [len(self.node_steps)]
        self.node_steps.append(step)
        self.sibling_steps.append(_NEVER)

    def go_back(self, configuration: int) -> None:
        undone, kept = self._node_log.undo(configuration), len(self.node_steps)
        siblings = dict(enumerate(self.sibling_steps[kept:], kept))
        del self.sibling_steps[kept:]
        for _ in undone:
            depth, edge = self._displaced.pop()
            self._right_edge[depth:] = edge
            if edge and edge[0] < kept:
                siblings[edge[0]] = self.sibling_steps[edge[0]]
                self.sibling_steps[edge[0]] = _NEVER
        self._detour_siblings[len(self.timeline)] = siblings
        super().go_back(configuration)

    def drop(self) -> None:
        timeline = self.timeline
        top = timeline.tops[-1]
        self.calls.append(self.calls[timeline.below[top]])
        timeline.record(Move.POP, self.symbol(top), self.trial_drop(top, timeline.push))

    def trial_drop(self, top: int, push: Push) -> int:
        """The caller goes on after the call."""
        caller = self.timeline.below[top]
        return push(self.timeline.below[caller], self.instruction(caller).next)

    def trial_step(self, top: int, terminal: int, push: Push) -> tuple[int, bool]:
        instruction, below = self.instruction(top), self.timeline.below[top]
        if instruction.arms:
            action = self.decide(instruction.number, terminal)
            after = push(below, instruction.arms[action.target].target) if action else REJECTED
            return after, False
        if instruction.operation is Operation.CALL:
            return push(top, self.table.entries[instruction.symbol]), False
        if instruction.operation is Operation.RETURN:
            return self.trial_drop(top, push), False
        if instruction.symbol != terminal:
            return REJECTED, False
        if instruction.operation is Operation.ACCEPT:
            return ACCEPTED, True
        return push(below, instruction.next), True

    def describe_loop(self, labels: list[int], grows: bool) -> str:
        rules = dict.fromkeys(self.table.instructions[label].rule for label in labels)
        names = [self.grammar.names[rule] for rule in rules]
        if grows:
            return describe_left_recursion(names)
        return f"a loop in {names[0]} would go round for ever: its body read no token"

    def row(self, top: int) -> int:
        return self.timeline.labels[top] if self.instruction(top).arms else -1

    def symbol(self, cell: int) -> int:
        return self.instruction(cell).rule

    def extent(self, cell: int, cursor: int) -> range:
        return self.edits.read_between(self.calls[cell] + 1, cursor)

    def rule_finished(self, cursor: int) -> Callable[[int], bool]:
        depths, tops = self.timeline.depths, self.timeline.tops
        return lambda at: depths[tops[at]] < depths[tops[cursor]]

    def rule_start(self, cursor: int) -> int:
        return max(0, self.calls[self.timeline.tops[cursor]])

    def node_count(self, cursor: int) -> int:
        return self._node_log.count(cursor)

    def newest_node(self, cursor: int) -> int:
        return max(0, self.node_count(cursor) - 1)

    def nodes(self, cursor: int, first: int = 0) -> Iterator[Node]:
        timeline = self.timeline
        siblings = self._detour_siblings.get(timeline.detour_end(cursor), {})
        for index, step in enumerate(self._node_log.at(cursor, first), first):
            sibling = siblings[index] if index in siblings else self.sibling_steps[index]
            depth = timeline.depths[timeline.tops[step]] - 1
            yield Node(timeline.values[step], depth, sibling >= cursor, step)
