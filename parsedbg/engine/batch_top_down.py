"""Many LL(1) or RLL(1) steps at once, for speed. The timeline is the same as `step` makes.

What a step does depends only on the top label and the lookahead, so it is looked up ready made,
and most columns are filled afterwards from the steps taken. Nothing here watches for loops: these
are used only for grammars without left recursion, where a top-down parser cannot loop.
"""

from abc import ABC, abstractmethod
from array import array
from collections.abc import Callable
from functools import partial
from itertools import accumulate, compress
from typing import NamedTuple

from parsedbg.engine.descent import DescentMachine
from parsedbg.engine.machine import Machine
from parsedbg.engine.predictive import PredictiveMachine
from parsedbg.engine.timeline import Move
from parsedbg.lexer.tokens import Tokens
from parsedbg.tables.rll import Operation

_MATCH, _CALL, _RETURN = Move.MATCH, Move.CALL, Move.RETURN


class Transition(NamedTuple):
    move: Move
    value: int
    pushed: tuple[int, ...]
    """The labels of the new cells. That of a return depends on the caller, so it is not here."""
    production: int = -1


class _Row(dict[int, Transition | None]):
    """One label's transitions by terminal; None for an error and for reading the end marker."""

    def __init__(self, find: Callable[[int], Transition | None]) -> None:
        super().__init__()
        self._find = find

    def __missing__(self, terminal: int) -> Transition | None:
        self[terminal] = self._find(terminal)
        return self[terminal]


class TopDownBatcher(ABC):
    def __init__(self, machine: Machine, tokens: Tokens, labels: int) -> None:
        self._timeline = machine.timeline
        self._tokens = tokens
        self._rows = [_Row(partial(self._transition, label)) for label in range(labels)]

    def take(self, most: int) -> int:
        """Record at most `most` steps, and say how many."""
        timeline = self._timeline
        position = timeline.positions[-1]
        self._tokens.has(position)
        taken = self._parse(self._tokens.terminals[position : position + most], most)
        if not taken:
            return 0
        steps = range(len(timeline), len(timeline) + len(taken))
        moves, values, _, productions = zip(*taken, strict=True)
        applies = [production >= 0 for production in productions]
        positions = accumulate([move is _MATCH for move in moves], initial=position)
        timeline.moves.frombytes(bytes(moves))
        timeline.values.fromlist(list(values))
        timeline.positions.fromlist(list(positions)[1:])
        timeline.output.fromlist(list(compress(productions, applies)))
        timeline.output_steps.fromlist(list(compress(steps, applies)))
        depths = timeline.depths
        for under in timeline.below[len(depths) :]:
            depths.append(depths[under] + 1 if under >= 0 else 1)
        self._finish(steps, taken)
        return len(taken)

    @abstractmethod
    def _transition(self, label: int, terminal: int) -> Transition | None: ...

    @abstractmethod
    def _parse(self, terminals: "array[int]", most: int) -> list[Transition]:
        """Takes the steps, and notes what it needs to go on: each cell's `below` at least."""

    @abstractmethod
    def _finish(self, steps: range, taken: list[Transition]) -> None:
        """Fills the columns that are left."""


class PredictiveBatcher(TopDownBatcher):
    def __init__(self, machine: PredictiveMachine, tokens: Tokens) -> None:
        super().__init__(machine, tokens, len(machine.grammar.names))
        self._machine = machine

    def _transition(self, label: int, terminal: int) -> Transition | None:
        grammar = self._machine.grammar
        if grammar.is_terminal(label):
            return Transition(_MATCH, terminal, ()) if label == terminal != grammar.end else None
        if (action := self._machine.decide(label, terminal)) is None:
            return None
        number = action.target
        return Transition(Move.EXPAND, number, grammar.productions[number].rhs[::-1], number)

    def _parse(self, terminals: "array[int]", most: int) -> list[Transition]:
        timeline, rows, levels = self._timeline, self._rows, self._machine.levels
        labels, below, tops = timeline.labels, timeline.below, timeline.tops
        top, cell = tops[-1], len(labels)
        taken: list[Transition] = []
        for terminal in terminals:
            while most and (transition := rows[labels[top]][terminal]):
                most -= 1
                taken.append(transition)
                level, top = levels[top] + 1, below[top]
                for symbol in transition[2]:
                    labels.append(symbol)
                    below.append(top)
                    levels.append(level)
                    top = cell
                    cell += 1
                tops.append(top)
                if transition[0] is _MATCH:
                    break
            else:
                break
        return taken

    def _finish(self, steps: range, taken: list[Transition]) -> None:
        origins = [step for step, each in zip(steps, taken, strict=True) for _ in each.pushed]
        self._timeline.origins.fromlist(origins)
        self._machine.node_steps.fromlist(list(steps))


class DescentBatcher(TopDownBatcher):
    """Every step makes exactly one cell, which is the new top."""

    def __init__(self, machine: DescentMachine, tokens: Tokens) -> None:
        super().__init__(machine, tokens, len(machine.table.instructions))
        self._machine = machine
        self._after_call = [each.next for each in machine.table.instructions]

    def _transition(self, label: int, terminal: int) -> Transition | None:
        table = self._machine.table
        instruction = table.instructions[label]
        if instruction.arms:
            if (action := self._machine.decide(label, terminal)) is None:
                return None
            arm = instruction.arms[action.target]
            return Transition(Move.BRANCH, action.target, (arm.target,), arm.production)
        if instruction.operation is Operation.CALL:
            entry = table.instructions[table.entries[instruction.symbol]]
            return Transition(_CALL, instruction.symbol, (entry.number,), entry.production)
        if instruction.operation is Operation.RETURN:
            return Transition(_RETURN, instruction.rule, ())
        matches = instruction.symbol == terminal != table.grammar.end
        return Transition(_MATCH, terminal, (instruction.next,)) if matches else None

    def _parse(self, terminals: "array[int]", most: int) -> list[Transition]:
        timeline, rows, calls = self._timeline, self._rows, self._machine.calls
        labels, below, after_call = timeline.labels, timeline.below, self._after_call
        top, step = timeline.tops[-1], len(timeline)
        label, under, call, last = labels[top], below[top], calls[top], step + most
        taken: list[Transition] = []
        for terminal in terminals:
            while step < last and (transition := rows[label][terminal]):
                move = transition[0]
                if move is _RETURN:
                    label, call, under = after_call[labels[under]], calls[under], below[under]
                else:
                    label = transition[2][0]
                    if move is _CALL:
                        under, call = len(labels) - 1 if taken else top, step
                taken.append(transition)
                labels.append(label)
                below.append(under)
                calls.append(call)
                step += 1
                if move is _MATCH:
                    break
            else:
                break
        return taken

    def _finish(self, steps: range, taken: list[Transition]) -> None:
        timeline = self._timeline
        timeline.tops.fromlist(list(range(len(timeline.origins), len(timeline.labels))))
        timeline.origins.fromlist(list(steps))
        makes_node = [each[0] is _MATCH or each[0] is _CALL for each in taken]
        self._machine.add_nodes(list(compress(steps, makes_node)))
