"""The subset construction of an LR automaton, and the merging of LR(1) states.

States are numbered in the order that they are found and worked through, and their closures and
moves are kept in order of discovery. So any step can be read back from the finished automaton.
"""

from dataclasses import replace
from itertools import accumulate, islice
from typing import NamedTuple

from parsedbg.explain.construction.phase import Phase
from parsedbg.grammar.model import TerminalSet
from parsedbg.limits import Progress
from parsedbg.tables.lr.automaton import TooManyStates
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.methods import LR1, Tables

MOST_MERGED = 3000


class Work(NamedTuple):
    """How far a state has been worked through."""

    state: int
    closed: list[int]
    """The nonterminals whose items closure has added."""
    moves: list[tuple[int, int]]
    found: int
    """How many states there are so far."""
    is_new: bool
    """Whether the last of the moves found its state."""


class Subsets(Phase):
    """For each state a step for its kernel, for each nonterminal closed, and for each move."""

    def __init__(self, table: LrTable) -> None:
        self.table = table
        self.automaton = automaton = table.automaton
        parts = zip(automaton.closures, automaton.moves, strict=True)
        super().__init__(1 + len(closure.nonterminals) + len(moves) for closure, moves in parts)
        highest = (max(moves.values(), default=0) for moves in automaton.moves)
        self._highest_before = list(accumulate(highest, max, initial=0))

    def work(self, step: int) -> Work:
        state, done = self.locate(max(1, step))
        closed = self.automaton.closures[state].nonterminals[:done]
        moves = list(islice(self.automaton.moves[state].items(), done - len(closed)))
        before = max([self._highest_before[state], *(target for _, target in moves[:-1])])
        is_new = bool(moves) and moves[-1][1] > before
        return Work(state, closed, moves, before + 1 + is_new, is_new)


class Merge(NamedTuple):
    state: int
    copies: list[int]
    """The LR(1) states merged into it so far. None are where there is no LR(1) automaton."""
    before: tuple[TerminalSet, ...]
    after: tuple[TerminalSet, ...]
    clashes: TerminalSet
    """After the last copy: the conflicts of the state that none of its copies had."""


class Merging(Phase):
    """A step for each LR(1) state, core by core. Without `canonical`, one for each state."""

    def __init__(self, table: LrTable, canonical: LrTable | None) -> None:
        self.table = table
        self.canonical = canonical
        self._copies: list[list[int]] = [[] for _ in table.rows]
        for state, core in enumerate((canonical.automaton.cores or ()) if canonical else ()):
            self._copies[core].append(state)
        super().__init__(max(1, len(copies)) for copies in self._copies)

    def merge(self, step: int) -> Merge:
        state, earlier = self.locate(max(1, step))
        before = after = (0,) * len(self.table.automaton.kernels[state])
        if self.canonical is None:
            assert self.table.automaton.lookaheads is not None
            return Merge(state, [], before, self.table.automaton.lookaheads[state], 0)
        assert self.canonical.automaton.lookaheads is not None
        copies = self._copies[state][: earlier + 1]
        clashes = self.table.clashes.get(state, 0) if copies == self._copies[state] else 0
        for copy in copies:
            own = self.canonical.automaton.lookaheads[copy]
            before, after = after, tuple(map(int.__or__, after, own))
            clashes &= ~self.canonical.clashes.get(copy, 0)
        return Merge(state, copies, before, after, clashes)


def bounded_canonical(tables: Tables, table: LrTable, progress: Progress) -> LrTable | None:
    """The LR(1) table unless it is too large. That it was built before must make no difference."""
    limits = replace(tables.limits, states=min(MOST_MERGED, tables.limits.states))
    if len(table.rows) > limits.states:
        return None
    try:
        canonical = tables.get(LR1, progress, limits)
    except TooManyStates:
        return None
    assert isinstance(canonical, LrTable)
    return canonical if len(canonical.rows) <= limits.states else None
