"""The attempts to recover from the current error, and the strategies compared."""

from collections.abc import Hashable, Iterator

from parsedbg.engine.recovery.comparison import compare
from parsedbg.screen.layout import always, down
from parsedbg.screen.panes.lists import ListPane, TextPane
from parsedbg.screen.panes.pane import Row
from parsedbg.views.errors import error_diagnostic, opener_diagnostic
from parsedbg.views.line import Line, Target, in_columns, joined
from parsedbg.views.recovery import attempt_cells, comparison_lines

_NOTHING_TO_REPAIR = "The rules allow this token here, so there is nothing to repair."


class RecoveryPane(ListPane):
    name = "recovery"
    needs_run = True
    placeholder = "No error so far"

    def moment(self) -> Hashable:
        return self.run.error_at(self.session.cursor)

    def note(self) -> Line:
        return Line(self.run.strategy, "keyword")

    @property
    def target(self) -> Target | None:
        """On the words around the attempts, the one that is followed."""
        rows = () if self.is_blank else self.all_rows
        followed = next((row.target for row in rows if row.current), None)
        return super().target or followed

    def make(self) -> Iterator[Row | Line]:
        index = self.run.error_at(self.session.cursor)
        if index is None:
            return
        run, error = self.run, self.run.errors[index]
        report = error_diagnostic(run, error)
        heading = Line(f"Error {index + 1} at {report.line}:{report.column}: ", "error")
        # A long list of expected tokens must not crowd out the attempts.
        room = self.width * max(2, self.height // 4) * 4 // 5
        yield from heading.add(report.message).clipped(room).wrapped(self.width, 2)
        if run.needs_no_repair:
            yield from Line(_NOTHING_TO_REPAIR).wrapped(self.width)
            return
        if opener := opener_diagnostic(run, error):
            yield from Line(f"{opener.line}:{opener.column}: {opener.message}", "dim").wrapped(
                self.width
            )
        for note in filter(None, (run.strategy_note, error.note)):
            yield from Line(note, "warning").wrapped(self.width, 2)
        cells = [attempt_cells(run, error, at) for at in range(len(error.attempts))]
        table = in_columns(cells)
        fits = all(line.width <= self.width for line in table)
        for at, (row, line) in enumerate(zip(cells, table, strict=True)):
            folded = [
                joined(row[:2]),
                *Line("    ").extend(joined(row[2:], ", ")).wrapped(self.width, 4),
            ]
            for part, text in enumerate([line] if fits else folded):
                target = Target("attempt", f"try {at + 1}", at + 1)
                yield Row(text.aimed_at(None), target, at == error.taken and not part)
        hint = (
            "Enter steps through one, a adopts it, R compares strategies"
            if cells
            else "r chooses a strategy"
        )
        yield from Line(hint, "dim").wrapped(self.width)


class StrategiesPane(TextPane):
    name = "strategies"
    layouts = always(down((0, "input"), (1, "strategies")))
    needs_run = True

    def note(self) -> Line:
        return Line("r switches, Esc closes", "dim")

    def moment(self) -> Hashable:
        return None

    def make(self) -> Iterator[Line]:
        run = self.run
        run.reach_error(self.session.progress)
        if run.needs_no_repair:
            yield from Line(_NOTHING_TO_REPAIR).wrapped(self.width)
            return
        outcomes = compare(run.table, run.tokens, run.recovery, run.limits, self.session.progress)
        for line in comparison_lines(run.tokens, outcomes, self.width):
            yield from line.wrapped(self.width, 2)
