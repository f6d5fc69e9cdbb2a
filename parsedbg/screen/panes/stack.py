"""The stack, top first."""

from collections.abc import Iterator
from itertools import islice

from parsedbg.screen.panes.pane import Pane, Row
from parsedbg.views.line import Line, Target
from parsedbg.views.values import values_of


class StackPane(Pane):
    name = "stack"
    needs_run = True

    def count(self) -> int:
        return self.run.depth(self.session.cursor)

    def _handle_size(self) -> int:
        step = self.session.next_step
        return self.view.handle_size(step) if step else 0

    def note(self) -> Line:
        if size := self._handle_size():
            return Line(f"┃ handle of {size}", "handle")
        return Line(f"depth {self.count():,}", "dim")

    def follow(self) -> int:
        return 0

    def selected(self) -> None:
        cells = islice(self.run.stack(self.session.cursor), self.row, None)
        self.context.selected_entry = next(cells, None)

    def rows(self, first: int) -> Iterator[Row]:
        cursor, handle = self.session.cursor, self._handle_size()
        values = values_of(self.run, self.session.progress)
        for index, cell in enumerate(islice(self.run.stack(cursor), first, None), first):
            line = Line(("┃ " if index < handle else "  ") * self.run.machine.bottom_up, "handle")
            entry = self.view.entry(cell, cursor)
            if values and (value := values.of_cell(cell, cursor)):
                entry = (
                    entry.clipped(max(12, self.width - value.width - 5))
                    .add(" = ", "dim")
                    .extend(value)
                )
            whole = self.left or self.column >= 0
            line.extend(entry if whole else entry.clipped_around_dot(self.width - line.width))
            yield Row(line, Target("entry", cell), index == 0)
