"""What recovery did to the input: tokens skipped or dropped, symbols inserted or assumed.

Steps and positions only grow along a run, so every question is answered by bisection.
"""

from array import array
from bisect import bisect_left
from typing import NamedTuple

from parsedbg.engine.timeline import Move, Timeline


class Addition(NamedTuple):
    """A symbol that is not in the input."""

    step: int
    position: int
    """The token that it stands before."""
    symbol: int
    assumed: bool
    """Put straight on the stack or in the tree, rather than inserted in the input and parsed."""


class EditLog:
    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        self.additions: list[Addition] = []
        self.skips = array("i")
        """The tokens skipped."""
        self.pending: int | None = None
        """The inserted terminal that the parser has yet to consume."""
        self.settled = 0
        """The configuration after the latest edit."""
        self._consumers: dict[int, int] = {}
        """For the step that consumed an inserted terminal, the step that inserted it."""
        self._consumed: dict[int, int] = {}
        """The same, the other way round."""
        # For each step that discarded tokens: where the tokens kept before them end.
        self._gap_steps = array("i")
        self._gap_starts = array("i")
        self._gaps_by_start: dict[int, list[int]] = {}

    def insert(self, terminal: int) -> None:
        """Record a step that makes `terminal` the lookahead."""
        self._timeline.record(Move.INSERT, terminal, self._timeline.tops[-1])
        self.note_addition()
        self.pending = terminal

    def skip(self, terminal: int) -> None:
        """Record a step that passes over the lookahead."""
        timeline = self._timeline
        start = self.last_read(len(timeline))
        self.skips.append(timeline.positions[-1])
        timeline.record(Move.SKIP, terminal, timeline.tops[-1], 1)
        self.note_gap(start)

    def note_addition(self) -> None:
        """The last step inserted or assumed its value."""
        timeline = self._timeline
        position, assumed = timeline.positions[-1], timeline.moves[-1] == Move.ASSUME
        self.additions.append(Addition(len(timeline) - 1, position, timeline.values[-1], assumed))

    def note_consumed(self) -> None:
        """The last step consumed the pending terminal."""
        step, insertion = len(self._timeline) - 1, self.additions[-1].step
        self._consumers[step], self._consumed[insertion] = insertion, step
        self.pending, self.settled = None, step + 1

    def note_gap(self, start: int) -> None:
        """Since the last step, no token from `start` up to the lookahead is in the parse."""
        step = len(self._timeline) - 1
        self._gap_steps.append(step)
        self._gap_starts.append(start)
        self._gaps_by_start.setdefault(start, []).append(step)

    def is_made_up(self, step: int) -> bool:
        """Whether the symbol of a step, or of the node it made, was inserted or assumed."""
        moves = self._timeline.moves
        return step >= 0 and (step in self._consumers or moves[step] in (Move.INSERT, Move.ASSUME))

    def is_made_up_cell(self, cell: int) -> bool:
        """Whether a cell holds an inserted or assumed symbol. Only a bottom-up stack has such."""
        step = self._timeline.origins[cell]
        return self.is_made_up(step) and self._timeline.moves[step] != Move.MATCH

    def pending_at(self, cursor: int) -> int | None:
        """The inserted terminal that is the lookahead at `cursor`, if one is."""
        count = self._additions_before(cursor)
        if not count or (latest := self.additions[count - 1]).assumed:
            return None
        return latest.symbol if cursor <= self._consumed.get(latest.step, cursor) else None

    def skipped(self, cursor: int, tokens: range) -> list[int]:
        """Those of `tokens` that have been skipped at `cursor`."""
        stop = min(tokens.stop, self._timeline.positions[cursor])
        return [*self.skips[bisect_left(self.skips, tokens.start) : bisect_left(self.skips, stop)]]

    def added(self, cursor: int, tokens: range) -> list[Addition]:
        """What has been inserted or assumed at `cursor` before any of `tokens`."""
        first, stop = (
            bisect_left(self.additions, position, key=lambda each: each.position)
            for position in (tokens.start, tokens.stop)
        )
        return self.additions[first : min(stop, self._additions_before(cursor))]

    def discarded(self) -> set[int]:
        """The tokens skipped, or dropped from the stack, so far."""
        found: set[int] = set()
        floor = self._timeline.positions[-1]
        # Backwards, since a later gap may swallow earlier ones.
        for step, start in zip(self._gap_steps[::-1], self._gap_starts[::-1], strict=True):
            found.update(range(start, min(floor, self._timeline.positions[step + 1])))
            floor = min(floor, start)
        return found

    def surviving(self) -> list[Addition]:
        """The additions that have not been dropped from the stack since."""
        timeline = self._timeline
        pops = [step for step in self._gap_steps if timeline.moves[step] == Move.POP]
        found, floor = [], len(timeline)
        for addition in reversed(self.additions):
            while pops and pops[-1] > addition.step:
                floor = min(floor, timeline.origins[timeline.tops[pops.pop() + 1]])
            if self._consumed.get(addition.step, addition.step) <= floor:
                found.append(addition)
        return found[::-1]

    def _additions_before(self, cursor: int) -> int:
        return bisect_left(self.additions, cursor, key=lambda each: each.step)

    def last_read(self, cursor: int) -> int:
        """Where the tokens that are in the parse at `cursor` end."""
        positions = self._timeline.positions
        index = bisect_left(self._gap_steps, cursor) - 1
        if index >= 0 and positions[self._gap_steps[index] + 1] == positions[cursor]:
            return self._gap_starts[index]
        return positions[cursor]

    def read_between(self, begin: int, end: int) -> range:
        """The tokens read between two configurations, without discarded ones at either edge."""
        start, stop = self.last_read(begin), self.last_read(end)
        gaps = self._gaps_by_start.get(start, ())
        if count := bisect_left(gaps, end):
            start = self._timeline.positions[gaps[count - 1] + 1]
        return range(start, max(start, stop))
