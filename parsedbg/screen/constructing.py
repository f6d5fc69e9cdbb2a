"""The construction of the sets and the table, on the timeline in place of the parse."""

import sys
from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from typing import ClassVar

from parsedbg.explain.construction.filling import Entries, Rows
from parsedbg.explain.construction.phases import Construction
from parsedbg.explain.construction.rounds import Rounds
from parsedbg.explain.construction.subsets import Merging, Subsets
from parsedbg.limits import Progress
from parsedbg.screen.activity import Activity
from parsedbg.session.session import Session
from parsedbg.views.construction.sets import RoundsView
from parsedbg.views.construction.sheet import PhaseView
from parsedbg.views.construction.states import MergingView, SubsetsView
from parsedbg.views.construction.tables import EntriesView, RowsView
from parsedbg.views.line import Line

# For so small a grammar all phases are worked out at once, so that the timeline has its length.
_PRODUCTIONS_AT_ONCE = 60


class Constructing(Activity):
    """The cursor is on the step just done. `next` stops where a round, a state or a row is
    complete, and `finish` where a phase begins."""

    title = "building"
    footer: ClassVar[Mapping[str, str]] = {
        "s": "step",
        "S": "back",
        "n": "round or state",
        "f": "phase",
        "w": "why",
        "space": "play",
        "escape": "close",
        "?": "help",
    }

    def __init__(self, session: Session) -> None:
        self.construction = Construction(session.tables, session.table)
        self._views: dict[int, PhaseView] = {}
        is_small = len(session.grammar.productions) <= _PRODUCTIONS_AT_ONCE
        self.reach(sys.maxsize if is_small else 0, session.progress)

    def length(self) -> int:
        return self.construction.last

    @property
    def is_complete(self) -> bool:
        return self.construction.is_complete

    def reach(self, cursor: int, progress: Progress) -> None:
        while self.length() <= cursor and not self.is_complete:
            self.construction.extend(progress)

    def go_to_phase(self, name: str, progress: Progress) -> None:
        index = self.construction.names.index(name)
        while len(self.construction.phases) < index:
            self.construction.extend(progress)
        self.move_to(self.construction.starts[index], progress)

    def _to_landmark(self, sign: int, count: int, major: bool, progress: Progress) -> None:
        """By search rather than step by step: a phase can have half a million steps."""
        while count and 0 <= self.cursor + sign <= self.length():
            index, step = self.construction.locate(self.cursor - (sign < 0))
            phase = self.construction.phases[index]
            stops = [0] if major else phase.ends
            if sign < 0:
                stop = stops[bisect_left(stops, step + 1) - 1]
            else:
                stop = stops[bisect_right(stops, step)] if step < stops[-1] else phase.last + 1
            self.move_to(self.construction.starts[index] + stop, progress)
            count -= 1

    @property
    def place(self) -> tuple[int, int]:
        """The index of the phase, and the step in it."""
        return self.construction.locate(self.cursor)

    @property
    def view(self) -> PhaseView:
        index, _ = self.place
        if index not in self._views:
            self._views[index] = self._view_of(index)
        return self._views[index]

    def _view_of(self, index: int) -> PhaseView:
        phase = self.construction.phases[index]
        if isinstance(phase, Rounds):
            return RoundsView(self.construction.table, self.construction.names[index], phase)
        if isinstance(phase, Subsets):
            return SubsetsView(phase)
        if isinstance(phase, Merging):
            return MergingView(phase)
        assert isinstance(phase, Entries | Rows)
        return EntriesView(phase) if isinstance(phase, Entries) else RowsView(phase)

    def narration(self) -> Line:
        return self.view.sentence(self.place[1])
