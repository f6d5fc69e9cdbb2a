"""Panes whose content is small enough to make whole."""

from abc import abstractmethod
from collections.abc import Hashable, Iterable
from itertools import islice

from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.screen.panes.pane import Pane, Row
from parsedbg.views.line import Line


class ListPane(Pane):
    """Its rows are made anew whenever the moment or the width changes."""

    _made: tuple[Hashable, list[Row]] | None = None

    @abstractmethod
    def make(self) -> Iterable[Row | Line]: ...

    def version(self) -> Hashable:
        """When this changes, the rows are made again."""
        return self.moment()

    @property
    def all_rows(self) -> list[Row]:
        key = self.version(), self.width
        if self._made is None or self._made[0] != key:
            try:
                made = list(self.make())
            except ParsedbgError as refusal:
                made = [*Line(refusal.diagnostic.message, "warning").wrapped(self.width)]
            self._made = key, [each if isinstance(each, Row) else Row(each) for each in made]
        return self._made[1]

    def count(self) -> int:
        return len(self.all_rows)

    def rows(self, first: int) -> Iterable[Row]:
        return islice(self.all_rows, first, None)

    def follow(self) -> int | None:
        return next((at for at, row in enumerate(self.all_rows) if row.current), 0)


class TextPane(ListPane):
    """For reading: the keys scroll at once, and a row is marked only when a search found it."""

    _found = False

    def move(self, rows: int) -> None:
        self.scroll(rows)
        self.row, self._found = self.top, False

    def selected(self) -> None:
        self._found = True

    def row_role(self, row: Row, selected: bool) -> str:
        return super().row_role(row, selected and self._found)
