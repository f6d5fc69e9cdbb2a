"""Each machine as if it could take any action of a cell, also one that precedence removed."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

from parsedbg.engine.descent import DescentMachine
from parsedbg.engine.machine import ACCEPTED, Machine
from parsedbg.engine.shift_reduce import ShiftReduceMachine
from parsedbg.engine.trial import Trial
from parsedbg.explain.rejection.spans import Spans
from parsedbg.tables.lr.items import COMPLETE
from parsedbg.tables.rll import Operation
from parsedbg.tables.table import Action, Verb


class Configuration(NamedTuple):
    top: int
    """Equal stacks are the same cell. ACCEPTED once the parser has accepted."""
    position: int


class Ways(ABC):
    def __init__(self, machine: Machine, spans: Spans, length: int) -> None:
        """`machine` is a fresh one, for this alone. `length` leaves out the end marker."""
        self.machine = machine
        self.push = Trial(machine).push
        self._spans = spans
        self._length = length
        self._labels, self._below = machine.timeline.labels, machine.timeline.below

    def actions(self, row: int, column: int) -> tuple[Action, ...]:
        return self.machine.table.cell(row, column)

    @abstractmethod
    def after(self, at: Configuration, action: Action) -> Configuration: ...

    @abstractmethod
    def leaps(self, at: Configuration) -> Iterator[Configuration]:
        """Where the parser can be once it is done with what is on top of the stack.

        No leap makes the stack deeper, so there are few, however many ways lead through each.
        """

    def _ending(self, position: int) -> Iterator[Configuration]:
        if position >= self._length:
            yield Configuration(ACCEPTED, position)


class PredictiveWays(Ways):
    def after(self, at: Configuration, action: Action) -> Configuration:
        top = self._below[at.top]
        for symbol in reversed(self.machine.grammar.productions[action.target].rhs):
            top = self.push(top, symbol)
        return Configuration(top, at.position)

    def leaps(self, at: Configuration) -> Iterator[Configuration]:
        if not at.top:
            yield from self._ending(at.position)
            return
        for end in self._spans.ends([self._labels[at.top]], at.position):
            yield Configuration(self._below[at.top], end)


class DescentWays(Ways):
    machine: DescentMachine

    def after(self, at: Configuration, action: Action) -> Configuration:
        arm = self.machine.instruction(at.top).arms[action.target]
        return Configuration(self.push(self._below[at.top], arm.target), at.position)

    def leaps(self, at: Configuration) -> Iterator[Configuration]:
        instruction, below = self.machine.instruction(at.top), self._below[at.top]
        if instruction.arms:
            for arm in instruction.arms:
                yield Configuration(self.push(below, arm.target), at.position)
        elif instruction.operation is Operation.ACCEPT:
            yield from self._ending(at.position)
        elif instruction.operation is Operation.RETURN:
            yield Configuration(self.machine.trial_drop(at.top, self.push), at.position)
        else:
            for end in self._spans.ends([instruction.symbol], at.position):
                yield Configuration(self.push(below, instruction.next), end)


class ShiftReduceWays(Ways):
    machine: ShiftReduceMachine

    def actions(self, row: int, column: int) -> tuple[Action, ...]:
        table = self.machine.table
        actions = list(table.cell(row, column))
        for _, production, winner in table.resolutions(row, column):
            if winner != "shift":
                actions.append(self._shift(row, column))
            if winner != "reduce":
                actions.append(Action(Verb.REDUCE, production))
        return tuple(actions)

    def _shift(self, state: int, terminal: int) -> Action:
        table = self.machine.table
        if state == table.accepting and terminal == table.grammar.end:
            return Action(Verb.ACCEPT, table.grammar.augmenting)
        return Action(Verb.SHIFT, table.automaton.moves[state][terminal])

    def after(self, at: Configuration, action: Action) -> Configuration:
        if action.verb is Verb.SHIFT:
            return Configuration(self.push(at.top, action.target), at.position + 1)
        if action.verb is Verb.ACCEPT:
            return Configuration(ACCEPTED, at.position)
        return Configuration(self.push(*self.machine.uncover(at.top, action.target)), at.position)

    def leaps(self, at: Configuration) -> Iterator[Configuration]:
        automaton, grammar = self.machine.table.automaton, self.machine.grammar
        # Reading on comes first, or a deep stack would be unwound anew at every token.
        kernel = automaton.kernels[self._labels[at.top]]
        for item in sorted(kernel, key=lambda item: automaton.items.next_symbol[item] == COMPLETE):
            production = grammar.productions[automaton.items.production[item]]
            dot, under = automaton.items.dot(item), at.top
            for _ in range(dot):
                under = self._below[under]
            for end in self._spans.ends(production.rhs[dot:], at.position):
                if production.number == grammar.augmenting:
                    yield from self._ending(end)
                else:
                    state = automaton.moves[self._labels[under]][production.lhs]
                    yield Configuration(self.push(under, state), end)


def ways_of(machine: Machine, spans: Spans, length: int) -> Ways:
    if isinstance(machine, ShiftReduceMachine):
        return ShiftReduceWays(machine, spans, length)
    if isinstance(machine, DescentMachine):
        return DescentWays(machine, spans, length)
    return PredictiveWays(machine, spans, length)
