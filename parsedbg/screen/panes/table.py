"""The parse table, scrolled to the cell in use, with its header and row names frozen."""

from bisect import bisect_left
from collections.abc import Hashable, Iterator, Sequence
from functools import partial
from itertools import chain

from parsedbg.screen.context import Context
from parsedbg.screen.panes.pane import Pane, Row
from parsedbg.session.subjects import Subject, cells_used
from parsedbg.tables.lr.table import LrTable
from parsedbg.views.grid import grid_lines
from parsedbg.views.line import Line, Target
from parsedbg.views.tables import table_view

_MEASURED_CELLS = 5000
"""A table up to this size is measured whole; in a larger one, columns widen as rows are seen."""
_WIDEST_CELL = 24
_STEPS_LOOKED_BACK = 100


class TablePane(Pane):
    name = "table"
    margin = 1

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.table = self.session.table
        self.cells = table_view(self.table)
        self.symbol = self.table.columns[0]
        """The selected column."""
        self._first_symbol = self.symbol
        self._widths: dict[int, int] = {}
        self._measured: set[tuple[int, int]] = set()
        self._label_width = 1
        self._shown: list[int] = []
        self._more = (False, False)
        self._in_use: list[tuple[int, int]] = []
        self._focused = False

    def count(self) -> int:
        return len(self.table.rows)

    def note(self) -> Line:
        left, right = self._more
        note = Line("empty columns hidden " if self.context.hide_empty else "", "dim")
        return note.add("◂" * left + "▸" * right, "accent")

    def resized(self) -> None:
        self.cells.fit(self.width)
        small = len(self.table.rows) * len(self.table.columns) <= _MEASURED_CELLS
        sample = self.table.rows if small else [*self.table.rows[:100], self.table.rows[-1]]
        widest = max((self.cells.row_label(row).width for row in sample), default=1)
        self._label_width = min(widest, self.width * 2 // 5)
        self._widths.clear()
        self._measured.clear()
        for column in self.table.columns if small else ():
            self._column_width(column, sample)

    def moment(self) -> Hashable:
        return self.session.cursor, self.context.selected_row

    def follow(self) -> int | None:
        step = self.session.next_step
        self._in_use = cells_used(self.run, step.number) if step else []
        if self._in_use and self.context.selected_row is None and self._in_use[0][1] >= 0:
            self.symbol = self._in_use[0][1]
        row = self.context.shown_row
        if row < 0 and self.session.run is not None:
            # A match or a call reads no cell, so stay with the last one that was read.
            earlier = range(self.session.cursor - 1, -1, -1)[:_STEPS_LOOKED_BACK]
            cells = (cell for number in earlier for cell in cells_used(self.run, number))
            row, column = next(cells, (-1, -1))
            self.symbol = column if column >= 0 else self.symbol
        return bisect_left(self.table.rows, row) if row >= 0 else None

    def selected(self) -> None:
        self.context.selected_row = self.table.rows[self.row] if self.table.rows else None

    def _columns(self) -> Sequence[int]:
        if not self.context.hide_empty:
            return self.table.columns
        rows = self.table.rows[self.top : self.top + self.height]
        return sorted({self.symbol, *(c for row in rows for c in self.cells.filled(row))})

    def move_sideways(self, steps: int) -> None:
        columns = self._columns()
        at = bisect_left(columns, self.symbol) + steps
        self.symbol = columns[max(0, min(at, len(columns) - 1))]
        self.selected()

    def click(self, x: int, y: int) -> None:
        super().click(x, y)
        target = self._selected_row().line.target_at(x)
        self.symbol = target.detail if target and target.kind == "cell" else self.symbol
        self.column = -1

    @property
    def target(self) -> Target | None:
        return Target("cell", self.table.rows[self.row], self.symbol) if self.table.rows else None

    def find(self, text: str) -> bool:
        """A column by its name, else a row by its name, else a cell by its entry."""
        wanted, rows = text.casefold(), self.table.rows
        names = {c: self.cells.column_label(c).plain.casefold() for c in self.table.columns}
        order = [*range(self.row + 1, len(rows)), *range(min(len(rows), self.row + 1))]

        def labelled(exactly: bool) -> Iterator[tuple[int, int]]:
            test = wanted.__eq__ if exactly else lambda name: wanted in name
            onward = sorted(names, key=lambda column: column <= self.symbol)
            yield from ((self.row, column) for column in onward if test(names[column]))
            labels = ((at, self.cells.row_label(rows[at]).plain.casefold()) for at in order)
            yield from ((at, self.symbol) for at, label in labels if test(label))

        def entered() -> Iterator[tuple[int, int]]:
            for at in order:
                self.session.progress.report(at, "rows")
                for column in self.cells.filled(rows[at]):
                    if wanted in self.cells.cell(rows[at], column).plain.casefold():
                        yield at, column

        for at, column in chain(labelled(True), labelled(False), entered()):
            self.symbol = column
            self.select(at)
            return True
        return False

    def text(self) -> Iterator[Line]:
        return (
            grid_lines(self.cells.grid())
            if len(self.table.columns) < 80
            else self.cells.sparse_lines()
        )

    def _column_width(self, column: int, rows: Sequence[int] = ()) -> int:
        if rows or column not in self._widths:
            fresh = [row for row in rows if (row, column) not in self._measured]
            self._measured.update((row, column) for row in fresh)
            lines = [self.cells.column_label(column), *(self.cells.cell(r, column) for r in fresh)]
            widest = min(_WIDEST_CELL, max(line.width for line in lines))
            self._widths[column] = max(widest, self._widths.get(column, 1))
        return self._widths[column]

    def _place_columns(self) -> None:
        """Scroll sideways no further than brings the selected column into sight."""
        columns, rows = self._columns(), self.table.rows[self.top : self.top + self.height]
        room, selected = self.width - self._label_width - 2, bisect_left(columns, self.symbol)

        def fitting(order: range) -> list[int]:
            found: list[int] = []
            used = 0
            for at in order:
                used += self._column_width(columns[at], rows) + 2
                if used > room and found:
                    break
                found.append(at)
            return found

        earliest = fitting(range(selected, -1, -1))[-1]
        first = max(earliest, min(selected, bisect_left(columns, self._first_symbol)))
        first = first if earliest else 0
        shown = fitting(range(first, len(columns)))
        self._first_symbol, self._shown = columns[first], [columns[at] for at in shown]
        self._more = first > 0, shown[-1] < len(columns) - 1

    def draw(self, width: int, height: int, focused: bool) -> list[Line]:
        self._focused = focused
        self._fit(width, height)
        self._place_columns()
        return super().draw(width, height, focused)

    def _across(self, label: Line, cells: Sequence[Line]) -> Line:
        line = label.add("│", "border")
        for at, (column, cell) in enumerate(zip(self._shown, cells, strict=True)):
            goto = self.cells.is_goto
            divides = at and goto(column) and not goto(self._shown[at - 1])
            line.add("│" if divides else "", "border").extend(cell)
        return line

    def header(self) -> list[Line]:
        in_use = [column for _, column in self._in_use]
        labels = []
        for column in self._shown:
            label = self.cells.column_label(column).fitted(self._column_width(column))
            label = Line(" ").extend(label.overlaid("dot" if column in in_use else "strong"), " ")
            labels.append(label)
        return [self._across(Line(" " * (self._label_width + 1)), labels)]

    def rows(self, first: int) -> Iterator[Row]:
        states = isinstance(self.table, LrTable)
        stops = [each.subject for each in self.session.breakpoints if each.subject]
        marked = {row for row, _ in self._in_use} | {s.first for s in stops if s.kind == "cell"}
        columns = tuple((column, self._column_width(column)) for column in self._shown)
        for index in range(first, self.count()):
            row = self.table.rows[index]
            make = partial(self._line, row, index == self.row)
            line = make() if row in marked or index == self.row else self.kept((row, columns), make)
            yield Row(
                line, Target("state", row) if states else None, row == self.context.row_in_use
            )

    def _line(self, row: int, is_selected: bool) -> Line:
        label = self.cells.row_label(row).clipped_around_dot(self._label_width)
        if isinstance(self.table, LrTable):
            label = label.right_aligned(self._label_width)
        cells = [self._cell(row, column, is_selected) for column in self._shown]
        return self._across(Line().extend(label).pad(self._label_width + 1), cells)

    def _cell(self, row: int, column: int, in_selected_row: bool) -> Line:
        width = self._column_width(column)
        entry = self.cells.cell(row, column).clipped(width)
        stop = self.session.breakpoints.on(Subject("cell", row, column))
        if self._in_use[:1] == [(row, column)]:
            cell = Line("●" if stop else "[").extend(entry.pad(1), "]").overlaid("lookahead")
        elif (row, column) in self._in_use:
            cell = Line("●" if stop else "(").extend(entry, ")").overlaid("dot")
        else:
            cell = Line("●" if stop else " ", "breakpoint").extend(entry.pad(width), " ")
            if self._focused and in_selected_row and column == self.symbol:
                cell = cell.overlaid("picked")
        return cell.pad(width + 2).aimed_at(Target("cell", row, column))
