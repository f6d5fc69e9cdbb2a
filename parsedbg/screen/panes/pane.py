"""A pane is a virtual list: only the rows in sight are ever made."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import chain, groupby, islice
from typing import ClassVar, NamedTuple

from parsedbg.engine.run import Run
from parsedbg.screen.context import Context
from parsedbg.screen.layout import MAIN, Layouts
from parsedbg.screen.targets import subject_of
from parsedbg.session.session import Session
from parsedbg.views.glyphs import width_of
from parsedbg.views.line import Line, Target
from parsedbg.views.machines import machine_view
from parsedbg.views.machines.base import MachineView

GUTTER = 3
WHOLE_ROW = -1
_SIDEWAYS = 8
_LINES_KEPT = 1000


class Row(NamedTuple):
    line: Line
    target: Target | None = None
    current: bool = False


class Pane(ABC):
    """Lives as long as the table and the run that it shows."""

    name: ClassVar[str]
    layouts: ClassVar[Layouts] = MAIN
    """What the screen changes to when this pane is asked for and is not in the present layout."""
    keys: ClassVar[Mapping[str, str]] = {}
    """Keys that give another command line while this pane has the focus."""
    footer: ClassVar[Mapping[str, str]] = {}
    """Keys with their labels, in place of the usual footer."""
    needs_run: ClassVar[bool] = False
    opens_on_click: ClassVar[bool] = False
    placeholder: ClassVar[str] = "Nothing yet"
    margin: ClassVar[int] = 2
    """Rows to keep in sight beyond the selected one."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.session = context.session
        self.grammar = self.session.grammar
        self.width, self.height = 100, 20
        """The room for rows, without the gutter and the header."""
        self.top = self.left = self.row = 0
        self.column = WHOLE_ROW
        """Which of the targets within the selected row is selected."""
        self._moment: Hashable = None
        self._size = (0, 0)
        self._chosen = False
        self._kept: dict[Hashable, Line] = {}

    @classmethod
    def applies(cls, session: Session) -> bool:
        return True

    @property
    def run(self) -> Run:
        return self.session.active_run

    @cached_property
    def view(self) -> MachineView:
        return machine_view(self.run)

    @classmethod
    def label(cls) -> str:
        """For its tab, while another pane is in front."""
        return cls.name.capitalize()

    @property
    def title(self) -> str:
        return self.label()

    def note(self) -> Line:
        """A few words at the right end of the title."""
        return Line()

    def wanted_height(self, room: int) -> int:
        """The rows to give it, out of `room`, where a layout leaves that to the pane."""
        return 1 if self.is_blank else min(self.count(), max(2, room // 6))

    def kept(self, key: Hashable, make: Callable[[], Line]) -> Line:
        """A line that is the same in many frames, made once for each size of the pane."""
        if key not in self._kept:
            if len(self._kept) > _LINES_KEPT:
                self._kept.clear()
            self._kept[key] = make()
        return self._kept[key]

    def header(self) -> list[Line]:
        """Lines that stay while the rows scroll."""
        return []

    @abstractmethod
    def count(self) -> int: ...

    @abstractmethod
    def rows(self, first: int) -> Iterable[Row]:
        """The rows from `first` on, made one by one."""

    def moment(self) -> Hashable:
        """When this changes, the pane calls `follow`."""
        return self.session.cursor

    def follow(self) -> int | None:
        """The row that matters now, or None to stay."""
        return None

    def resized(self) -> None:
        """Called when `width` or `height` has changed."""
        return

    def selected(self) -> None:
        """Called when the user has moved the selection."""
        return

    def selection_command(self) -> str | None:
        """Where selecting a row is itself an action, the command that says so."""
        return None

    @property
    def is_blank(self) -> bool:
        return self.needs_run and self.session.run is None

    def sync(self) -> None:
        if not self.is_blank and self._moment != (moment := (self.moment(),)):
            self._moment, self.column, self.left, self._chosen = moment, WHOLE_ROW, 0, False
            if (row := self.follow()) is not None:
                self.row = row
            self.reveal()

    def reveal(self) -> None:
        """Scroll as little as brings the selected row into sight; from afar, centre it."""
        count, margin = self.count(), min(self.margin, (self.height - 1) // 2)
        self.row = max(0, min(self.row, count - 1))
        if not self.top - self.height <= self.row < self.top + 2 * self.height:
            self.top = self.row - self.height // 2
        self.top = max(min(self.top, self.row - margin), self.row + margin + 1 - self.height)
        self.scroll(0)

    def scroll(self, rows: int) -> None:
        self.top = max(0, min(self.top + rows, self.count() - self.height))

    def select(self, row: int) -> None:
        self.row, self.column, self._chosen = row, WHOLE_ROW, True
        self.reveal()
        self.selected()

    def move(self, rows: int) -> None:
        self.select(self.row + rows)

    def _selected_row(self) -> Row:
        rows = () if self.is_blank or self.row >= self.count() else self.rows(self.row)
        return next(iter(rows), Row(Line()))

    def move_sideways(self, steps: int) -> None:
        """Through the targets in the row; past the last of them, through the text."""
        line = self._selected_row().line
        spots = _spots(line)
        start = spots[self.column][0] if 0 <= self.column < len(spots) else 0
        scrolled_past = steps < 0 and self.left > start
        if WHOLE_ROW <= self.column + steps < len(spots) and not scrolled_past:
            self.column += steps
            start, end, _ = spots[self.column] if self.column != WHOLE_ROW else (0, 0, None)
            self.left = min(start, max(self.left, end + 1 - self.width))
        else:
            widest = max((row.line.width for row in self._in_sight()), default=0)
            self.left = max(0, min(self.left + steps * _SIDEWAYS, widest - self.width))
        self.selected()

    def click(self, x: int, y: int) -> None:
        """`y` counts from the first row in sight."""
        if self.top + y < self.count():
            self.row, x = self.top + y, x + self.left
            spots = enumerate(_spots(self._selected_row().line))
            self.column = next((at for at, (start, end, _) in spots if start <= x < end), WHOLE_ROW)
            self.column = WHOLE_ROW if self.opens_on_click else self.column
            self.selected()

    @property
    def target(self) -> Target | None:
        row = self._selected_row()
        spots = _spots(row.line)
        if 0 <= self.column < len(spots):
            return spots[self.column][2]
        return row.target or (spots[0][2] if spots else None)

    def find(self, text: str) -> bool:
        """Select the next row that holds `text`, going round at the end."""
        start, wanted = self.row + 1, text.casefold().replace("->", "→")
        ahead, behind = enumerate(self.rows(start), start), enumerate(islice(self.rows(0), start))
        for index, row in chain(ahead, behind):
            self.session.progress.report(index, "rows")
            if (at := row.line.plain.casefold().replace("->", "→").find(wanted)) >= 0:
                self.select(index)
                end = width_of(row.line.plain[: at + len(wanted)]) + 1
                self.left = end - self.width * 3 // 4 if end > self.width else 0
                return True
        return False

    def text(self) -> Iterator[Line]:
        """Every row, for printing or copying."""
        if not self.is_blank:
            yield from self.header()
            yield from (row.line for row in self.rows(0))

    def _in_sight(self) -> Iterator[Row]:
        return islice(self.rows(self.top), self.height)

    def draw(self, width: int, height: int, focused: bool) -> list[Line]:
        if self.is_blank:
            return Line("   No input yet: press i to type one", "dim").wrapped(width, 3)[:height]
        self._fit(width, height)
        if not self.count():
            return [Line(f"   {self.placeholder}", "dim")]
        lines = [Line(" " * GUTTER).extend(self._scrolled(line)) for line in self.header()]
        for index, row in enumerate(self._in_sight(), self.top):
            lines.append(self._decorated(row, focused and index == self.row))
        return lines

    def _fit(self, width: int, height: int) -> None:
        if self._size != (width, height):
            self.width, self.height = max(1, width - GUTTER), height
            self._kept.clear()
            self.resized()
            self.height, self._size = max(1, height - len(self.header())), (width, height)
            # Rows may have been laid out anew, so follow the cursor again unless one was chosen.
            self.top = 0 if self.row < self.height else self.top
            if self._chosen:
                self.reveal()
            else:
                self._moment = None
        self.sync()
        self.scroll(0)

    def _scrolled(self, line: Line) -> Line:
        return line.cut(self.left, self.left + self.width + 1) if self.left else line

    def _decorated(self, row: Row, selected: bool) -> Line:
        line = row.line
        if selected and 0 <= self.column < len(spots := _spots(line)):
            start, end, _ = spots[self.column]
            picked = line.cut(start, end).overlaid("picked")
            line = line.cut(0, start).extend(picked, line.cut(end, line.width))
        role = self.row_role(row, selected)
        # The selection needs a sign of its own only once it has left the current row.
        sign = Line("▸ ", "dot") if row.current else Line("▌ " if role else "  ", "accent")
        line = self._mark(row).extend(sign, self._scrolled(line))
        return line.fitted(self.width + GUTTER).underlaid(role) if role else line

    def row_role(self, row: Row, selected: bool) -> str:
        return "selected" if selected else "current" if row.current else ""

    def _mark(self, row: Row) -> Line:
        breakpoints = self.session.breakpoints
        found = breakpoints.on(subject_of(row.target, self.session)) if breakpoints else None
        return Line(" ") if found is None else Line("●" if found.enabled else "○", "breakpoint")


def _spots(line: Line) -> list[tuple[int, int, Target]]:
    """Where each target in a line starts and ends."""
    spots = []
    for target, group in groupby(line.placed(), key=lambda placed: placed[1].target):
        if target is not None:
            (start, first), *rest = group
            spots.append((start, start + first.width + sum(p.width for _, p in rest), target))
    return spots
