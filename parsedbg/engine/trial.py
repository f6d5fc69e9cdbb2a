"""Trying tokens on a stack without recording anything."""

from types import TracebackType
from typing import Self

from parsedbg.engine.loops import LoopGuard
from parsedbg.engine.machine import REJECTED, Machine
from parsedbg.grammar.model import TerminalSet

_UNGUARDED_STEPS = 64
_MOST_STEPS = 2_000_000
"""For one token: nested nullable rules can need exponentially many."""


class Trial:
    """Borrows room for cells at the end of the timeline, and gives it back on leaving `with`.

    Equal stacks pushed within one trial are the same cell, so they compare by number.
    """

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._size = len(machine.timeline.labels)
        self._cells: dict[tuple[int, int], int] = {}
        self._guard = LoopGuard(machine)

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
        self._guard.reset()
        for count in range(_MOST_STEPS):
            top, consumed = self._machine.trial_step(top, terminal, self.push)
            if consumed or top < 0:
                return top
            if count > _UNGUARDED_STEPS and self._guard.repeats(top):
                break
        return REJECTED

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
