"""The LR machine. A cell's label is a state, and each cell is also a node of the forest."""

from array import array
from collections.abc import Callable, Iterator

from parsedbg.engine.machine import ACCEPTED, REJECTED, Machine, Node, Push, decision
from parsedbg.engine.timeline import NO_CELL, Move
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.table import Action, Verb

FINAL = -1
"""The label of the cell for the root, where the user's own start rule accepts."""
OTHER = 0
"""The code of an error, an accept or a shift of the end marker."""


class _Codes(dict[int, int]):
    """A state's decisions as numbers: the state shifted to, minus the production, or OTHER."""

    def __init__(self, table: LrTable, state: int) -> None:
        super().__init__()
        self._table, self._state = table, state

    def __missing__(self, terminal: int) -> int:
        action, code = decision(self._table, self._state, terminal), OTHER
        if action and action.verb is Verb.REDUCE:
            code = -action.target
        elif action and action.verb is Verb.SHIFT and terminal != self._table.grammar.end:
            code = action.target
        self[terminal] = code
        return code


class ShiftReduceMachine(Machine):
    bottom_up = True
    table: LrTable

    def __init__(self, table: LrTable) -> None:
        super().__init__(table)
        self.timeline.tops.append(self.timeline.push(NO_CELL, 0))
        self.forest_sizes = array("i", [0])
        """For each cell, the number of nodes in the forest of which it is the last root."""
        self.codes = [_Codes(table, state) for state in table.rows]
        self.handles = [(len(each.rhs), each.lhs) for each in self.grammar.productions[:0:-1]]
        """By a reduction's code: the length of the right side, and the left side."""

    def step(self, terminal: int, advance: int, chosen: Action | None = None) -> bool:
        timeline = self.timeline
        top = timeline.tops[-1]
        action = chosen or self.decide(timeline.labels[top], terminal)
        if action is None:
            return False
        verb, target = action
        if verb is Verb.SHIFT:
            timeline.record(Move.SHIFT, target, self._add_node(top, target), advance)
        elif verb is Verb.REDUCE:
            self.reduce(target)
        elif target:
            timeline.emit(target)
            timeline.record(Move.ACCEPT, 0, self._add_node(0, FINAL))
        else:
            timeline.record(Move.ACCEPT, 0, top)
        return True

    def reduce(self, production: int, move: Move = Move.REDUCE) -> None:
        timeline = self.timeline
        timeline.emit(production)
        cell = self._add_node(*self.uncover(timeline.tops[-1], production))
        timeline.record(move, production, cell)

    def assume(self, symbol: int) -> None:
        """Record a step that pushes a symbol which is not in the input."""
        timeline = self.timeline
        top = timeline.tops[-1]
        state = self.table.automaton.moves[timeline.labels[top]][symbol]
        timeline.record(Move.ASSUME, symbol, self._add_node(top, state))

    def drop(self) -> None:
        timeline = self.timeline
        top = timeline.tops[-1]
        under = timeline.below[top]
        timeline.record(Move.POP, self.symbol(top), under)
        self.edits.note_gap(self.edits.last_read(timeline.origins[under] + 1))

    def _add_node(self, below: int, state: int) -> int:
        self.forest_sizes.append(self.forest_sizes[self.timeline.tops[-1]] + 1)
        return self.timeline.push(below, state)

    def uncover(self, top: int, number: int) -> tuple[int, int]:
        """The cell under the handle, and the state to go to from there."""
        production = self.grammar.productions[number]
        for _ in production.rhs:
            top = self.timeline.below[top]
        return top, self.table.automaton.moves[self.timeline.labels[top]][production.lhs]

    def trial_step(self, top: int, terminal: int, push: Push) -> tuple[int, bool]:
        action = self.decide(self.timeline.labels[top], terminal)
        if action is None:
            return REJECTED, False
        if action.verb is Verb.SHIFT:
            return push(top, action.target), True
        if action.verb is Verb.REDUCE:
            return push(*self.uncover(top, action.target)), False
        return ACCEPTED, True

    def trial_steps(self, top: int, terminal: int, push: Push, most: int) -> tuple[int, bool]:
        # The top state gets no cell until it is built upon, so chains of unit rules make none.
        labels, below = self.timeline.labels, self.timeline.below
        rows, handles, gotos = self.codes, self.handles, self.table.automaton.moves
        state, under = labels[top], below[top]
        for _ in range(most):
            if (code := rows[state][terminal]) >= 0:
                break
            length, lhs = handles[code]
            if not length:
                under = push(under, state) if top == NO_CELL else top
            while length > 1:
                under, length = below[under], length - 1
            state, top = gotos[labels[under]][lhs], NO_CELL
        if code == OTHER and terminal != self.grammar.end:
            return REJECTED, False
        top = push(under, state) if top == NO_CELL else top
        return (push(top, code), True) if code > 0 else self.trial_step(top, terminal, push)

    def trial_settle(self, top: int, push: Push, most: int) -> int:
        for _ in range(most):
            row = self.table.action_rows[self.timeline.labels[top]]
            if row.shifts or row.resolutions or len(row.reductions) != 1:
                break
            top = push(*self.uncover(top, *row.reductions))
        return top

    def situation(self, top: int) -> tuple[int, int]:
        # A reduction that replaces the top reads the state under it too.
        below = self.timeline.below[top]
        return self.timeline.labels[top], self.timeline.labels[below] if top else NO_CELL

    def describe_loop(self, labels: list[int], grows: bool) -> str:
        symbols = dict.fromkeys(self.table.automaton.symbol(state) for state in labels)
        names = ", ".join(self.grammar.names[symbol] for symbol in symbols)
        if any(map(self.grammar.is_terminal, symbols)):
            return f"the end marker would be shifted for ever, in state {labels[0]}"
        kind = "empty reductions" if grows else "reductions"
        return f"endless {kind}: reducing to {names} leads back to state {labels[0]}"

    def row(self, top: int) -> int:
        return self.timeline.labels[top]

    def symbol(self, cell: int) -> int:
        state = self.timeline.labels[cell]
        return self.grammar.start if state == FINAL else self.table.automaton.symbol(state)

    def extent(self, cell: int, cursor: int) -> range:
        if not cell:
            return range(0)
        origins = self.timeline.origins
        return self.edits.read_between(origins[self.timeline.below[cell]] + 1, origins[cell] + 1)

    def rule_finished(self, cursor: int) -> Callable[[int], bool]:
        timeline = self.timeline
        depth = timeline.depths[timeline.tops[cursor]]
        return lambda at: (
            timeline.moves[at - 1] in (Move.REDUCE, Move.DEFAULT, Move.POP)
            and timeline.depths[timeline.tops[at]] <= depth
        )

    def rule_start(self, cursor: int) -> int:
        top = self.timeline.tops[cursor]
        return self.timeline.origins[self.timeline.below[top]] + 1 if top else 0

    def node_count(self, cursor: int) -> int:
        return self.forest_sizes[self.timeline.tops[cursor]]

    def newest_node(self, cursor: int) -> int:
        top = self.timeline.tops[cursor]
        return self.forest_sizes[self.timeline.below[top]] if top else 0

    def nodes(self, cursor: int, first: int = 0) -> Iterator[Node]:
        timeline, sizes = self.timeline, self.forest_sizes
        pending: list[tuple[int, int, bool]] = []

        def add_siblings(last: int, floor: int, depth: int) -> None:
            # Counting `depth` ancestors in, a subtree ends at the size of its cell's forest.
            cell = last
            while cell != floor and sizes[cell] + depth > first:
                pending.append((cell, depth, cell == last))
                cell = timeline.below[cell]

        add_siblings(timeline.tops[cursor], 0, 0)
        while pending:
            cell, depth, last = pending.pop()
            under, step = timeline.below[cell], timeline.origins[cell]
            if sizes[under] + depth >= first:
                yield Node(self.symbol(cell), depth, last, step)
            # The children are what lay between `under` and the top when the cell was made.
            add_siblings(timeline.tops[step], under, depth + 1)
