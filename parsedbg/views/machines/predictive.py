"""Predictions, expansions and matches."""

from collections.abc import Iterator
from functools import cached_property

from parsedbg.engine.run import Step
from parsedbg.engine.timeline import Move
from parsedbg.views import symbols
from parsedbg.views.line import Line
from parsedbg.views.machines.base import TopDownView


class PredictiveView(TopDownView):
    predicts = True

    @cached_property
    def _column(self) -> int:
        return min(12, max(map(len, self.grammar.names[:-1])))

    def _predicted_by(self, cell: int) -> int:
        origin = self.timeline.origins[cell]
        return self.timeline.production(origin) if origin >= 0 else -1

    def entry(self, cell: int, cursor: int) -> Line:
        line, number = self.word(cell), self._predicted_by(cell)
        if number < 0:
            return line
        return line.pad(self._column).add(f"  from {self.grammar.describe(number)}", "dim")

    def current_production(self, step: Step) -> int:
        return step.production if step.move is Move.EXPAND else self._predicted_by(step.top)

    def _action(self, step: Step) -> Line:
        if step.move is Move.MATCH:
            return Line("match ", "shift").extend(self.symbol(step.value))
        return Line("expand ", "reduce").extend(self.production(step.value))

    def _explained(self, step: Step) -> Line:
        if step.move is Move.MATCH:
            line = Line("match ", "strong").extend(self.symbol(step.value))
            return line.add(", because it is both the top prediction and the lookahead")
        if self.run.table.k > 1:
            line = Line("expand ", "strong").extend(self.production(step.value), ", because ")
            return line.extend(self.cells.column_label(step.column), " selects it")
        production = self.grammar.productions[step.value]
        first, _ = self.run.table.analysis.first_of(production.rhs)
        cause = self._selected_because(
            step.lookahead,
            bool(first >> step.lookahead & 1),
            symbols.right_side(self.grammar, step.value),
            self.symbol(production.lhs),
        )
        return Line("expand ", "strong").extend(self.production(step.value), cause)

    def _predicted(self, cursor: int) -> Iterator[Line]:
        for cell in self.run.stack(cursor):
            if cell:
                fresh = self.timeline.origins[cell] == cursor - 1
                yield self.word(cell).overlaid("strong" if fresh else "")
