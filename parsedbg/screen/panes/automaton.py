"""The LR automaton as a picture, with the path of the stack in heavy lines."""

from collections.abc import Hashable, Iterator
from itertools import groupby, islice, pairwise
from typing import TYPE_CHECKING

from parsedbg.screen.panes.lists import ListPane
from parsedbg.screen.panes.pane import Row
from parsedbg.session.session import Session
from parsedbg.tables.lr.table import LrTable
from parsedbg.views.line import Line

if TYPE_CHECKING:
    from parsedbg.views.automaton.picture import Picture
    from parsedbg.views.automaton.shapes import Marks

_DEEPEST_MARKED = 2000


class AutomatonPane(ListPane):
    name = "automaton"
    _picture: "Picture | None" = None
    _room: Hashable = None

    @classmethod
    def applies(cls, session: Session) -> bool:
        return isinstance(session.table, LrTable)

    @property
    def table(self) -> LrTable:
        assert isinstance(self.session.table, LrTable)
        return self.session.table

    @property
    def picture(self) -> "Picture":
        from parsedbg.views.automaton.picture import Picture

        if self._picture is None or self._room != (self.width, self.height):
            self._room = self.width, self.height
            self._picture = Picture(self.table, self.width, self.height)
        return self._picture

    def note(self) -> Line:
        legend = Line("━", "dot").add(" stack", "dim") if self.session.run is not None else Line()
        return legend if self.picture.is_whole else Line("part of it ", "dim").extend(legend)

    def moment(self) -> Hashable:
        return self.session.cursor, self.context.shown_row, self.width, self.height

    def marks(self) -> "Marks":
        from parsedbg.views.automaton.shapes import Marks

        run, table = self.session.run, self.table
        path = []
        if run is not None:
            cells = islice(run.stack(self.session.cursor), _DEEPEST_MARKED)
            path = [table.accepting if row < 0 else row for row in map(run.machine.row, cells)]
        moves = {(below, table.automaton.symbol(above)) for above, below in pairwise(path)}
        shown = self.context.shown_row
        return Marks(shown if shown >= 0 else path[0] if path else 0, set(path), moves)

    def make(self) -> Iterator[Row]:
        return map(Row, self.picture.draw(self.marks()))

    def follow(self) -> int:
        """Selects the shown state, whose number comes after its mark."""
        self.top, mark = 0, Line("●").plain
        for at, row in enumerate(self.all_rows):
            for x, piece in row.line.placed():
                if piece.role == "dot" and mark in piece.text:
                    self.column = _count_states(row.line.cut(0, x))
                    return at
        return 0

    def move(self, rows: int) -> None:
        """To the nearest row in that direction that has a state in it."""
        stops = (at for at, row in enumerate(self.all_rows) if _count_states(row.line))
        onward = [at for at in stops if (at - self.row) * rows > 0]
        if onward:
            self.select(min(onward, key=lambda at: abs(self.row + rows - at)))
            self.column = 0

    def row_role(self, row: Row, selected: bool) -> str:
        """A bar across the picture would hide what is selected in it."""
        return ""


def _count_states(line: Line) -> int:
    return sum(bool(target) for target, _ in groupby(piece.target for piece in line.pieces))
