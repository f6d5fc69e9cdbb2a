"""What the run has produced: the productions applied, the derivation, and the trace."""

from collections.abc import Iterator
from functools import partial

from parsedbg.screen.panes.pane import Pane, Row
from parsedbg.views.grid import grid_lines
from parsedbg.views.line import Line, Target, joined
from parsedbg.views.trace import HEADINGS, trace_cells, trace_grid

_MEASURED_STEPS = 150


class OutputPane(Pane):
    name = "output"
    needs_run = True
    placeholder = "No production has been applied yet"

    def count(self) -> int:
        return self.run.output_count(self.session.cursor)

    def note(self) -> Line:
        return Line("rightmost, reversed" if self.run.machine.bottom_up else "leftmost", "dim")

    def follow(self) -> int:
        return self.count() - 1

    def rows(self, first: int) -> Iterator[Row]:
        digits, last = len(str(len(self.grammar.productions) - 1)), self.count() - 1
        for index, (step, number) in enumerate(self.run.output(self.session.cursor, first), first):
            line = Line(f"{number:>{digits}}  ", "dim").extend(self.view.production(number))
            yield Row(line, Target("step", step), index == last)


class DerivationPane(OutputPane):
    name = "derivation"

    def count(self) -> int:
        return super().count() + 1

    def rows(self, first: int) -> Iterator[Row]:
        count = self.count()
        for index in range(first, count):
            after = self.view.after_output(index, self.session.cursor)
            line = self.kept(after, partial(self._form, after))
            yield Row(line, Target("step", max(0, after - 1)), index == count - 1)

    def _form(self, cursor: int) -> Line:
        arrow = Line(f"{self.view.derives} ", "dim")
        line = arrow if cursor else Line(" " * arrow.width)
        return line.extend(self.view.form(cursor, self.width - line.width))


class TracePane(Pane):
    """Steps still to come are listed too, dimmed, so that choosing a row can jump forwards."""

    name = "trace"
    needs_run = True
    opens_on_click = True
    _widths = (4, 30, 20)

    def count(self) -> int:
        return len(self.run)

    def follow(self) -> int:
        return self.session.cursor

    def resized(self) -> None:
        steps = range(min(len(self.run), _MEASURED_STEPS))
        sample = [trace_cells(self.view, step, self.width, self.width) for step in steps]
        _, stack, unread, action = (max(cells[at].width for cells in sample) for at in range(4))
        digits = len(str(len(self.run))) if self.run.finished else 6
        room = max(12, self.width - digits - 6 - min(action, self.width * 2 // 5))
        unread = max(5, min(unread, max(room // 3, room - stack)))
        whole = len(steps) == len(self.run)
        self._widths = digits, min(max(5, stack), room - unread) if whole else room - unread, unread

    def _across(self, cells: list[Line]) -> Line:
        (number, stack, unread, action), widths = cells, self._widths
        columns = (
            number.right_aligned(widths[0]),
            stack.pad(widths[1]),
            unread.right_aligned(widths[2]),
        )
        return joined([*columns, action], "  ")

    def header(self) -> list[Line]:
        return [self._across([Line(heading, "dim") for heading in ("#", *HEADINGS[1:])])]

    def text(self) -> Iterator[Line]:
        return iter(()) if self.is_blank else grid_lines(trace_grid(self.run))

    def rows(self, first: int) -> Iterator[Row]:
        cursor = self.session.cursor
        for step in range(first, len(self.run)):
            line = self.kept((step, step > cursor), partial(self._line, step, step > cursor))
            yield Row(line, Target("step", step), step == cursor)

    def _line(self, step: int, is_ahead: bool) -> Line:
        line = self._across(trace_cells(self.view, step, *self._widths[1:])).aimed_at(None)
        return line.overlaid("dim") if is_ahead else line
