"""Trying tokens on a stack without recording anything."""

from types import TracebackType
from typing import Self

from parsedbg.engine.loops import LoopGuard
from parsedbg.engine.machine import REJECTED, Machine
from parsedbg.grammar.model import TerminalSet

_UNGUARDED_STEPS = 64
_MOST_STEPS = 2_000_000
"""For one token."""
_MOST_STALLED, _LEAST_STALLED = 100_000, 1000
"""Steps that neither read nor unwind the stack: nested nullable rules need exponentially many.
A trial that has met that once has less patience with the next token."""
_STRIDE = 32
"""Cells of a deep stack between two shortcuts."""


class Trial:
    """Borrows room for cells at the end of the timeline, and gives it back on leaving `with`.

    Equal stacks pushed within one trial are the same cell, so they compare by number.
    """

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._size = len(machine.timeline.labels)
        self._cells: dict[tuple[int, int], int] = {}
        self._guard = LoopGuard(machine)
        self._patience = _MOST_STALLED
        self.work = 0
        """The tokens fed so far, plus the steps of those that took many."""

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        timeline = self._machine.timeline
        for column in (timeline.labels, timeline.below, timeline.depths, timeline.origins):
            del column[self._size :]

    def push(self, below: int, label: int) -> int:
        cell = self._cells.get((below, label))
        if cell is None:
            cell = self._cells[below, label] = self._machine.timeline.push(below, label)
        return cell

    def feed(self, top: int, terminal: int) -> int:
        """The top after `terminal` is consumed, or REJECTED or ACCEPTED."""
        self.work += 1
        top, consumed = self._machine.trial_steps(top, terminal, self.push, _UNGUARDED_STEPS)
        return top if consumed or top < 0 else self._feed_far(top, terminal)

    def _feed_far(self, top: int, terminal: int) -> int:
        """Watches for loops, and leaves shortcuts so that no deep stack is unwound twice.

        A shortcut joins two stacks that are each one label on a recorded cell, and so it holds
        for as long as the timeline does.
        """
        machine, timeline = self._machine, self._machine.timeline
        self._guard.reset()
        self.work += _UNGUARDED_STEPS
        passed: list[tuple[int, int, int]] = []
        floor = timeline.depths[top] // _STRIDE * _STRIDE
        lowest, sank = timeline.depths[top], 0
        for step in range(_MOST_STEPS):
            self.work += 1
            top, consumed = machine.trial_step(top, terminal, self.push)
            if consumed or top < 0 or self._guard.repeats(top):
                break
            if timeline.depths[top] < lowest:
                lowest, sank = timeline.depths[top], step
            elif step - sank > self._patience:
                self._patience = _LEAST_STALLED
                break
            if timeline.depths[top] < floor and 0 < timeline.below[top] < self._size:
                passed.append((timeline.below[top], timeline.labels[top], terminal))
                if passed[-1] in machine.shortcuts:
                    top = self.push(*machine.shortcuts[passed[-1]])
                    passed.append((timeline.below[top], timeline.labels[top], terminal))
                    self._guard.reset()
                floor = timeline.depths[top] // _STRIDE * _STRIDE
        machine.shortcuts.update((each, passed[-1][:2]) for each in passed[:-1])
        return top if consumed else REJECTED

    def expected(self, top: int) -> TerminalSet:
        """The terminals that could be consumed next.

        A table row can list more: the reductions it allows may end in an error further down.
        """
        names = self._machine.grammar.names
        return sum(
            1 << terminal
            for terminal in self._machine.table.analysis.terminals
            if self.feed(top, terminal) != REJECTED and names[terminal] != "error"
        )
