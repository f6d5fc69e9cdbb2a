"""States and symbols, shifts and reductions."""

from itertools import chain, islice

from parsedbg.engine.run import Step
from parsedbg.engine.shift_reduce import FINAL
from parsedbg.engine.timeline import Move
from parsedbg.tables.lr.table import LrTable
from parsedbg.views import symbols
from parsedbg.views.line import Line, joined, sentence
from parsedbg.views.machines.base import MachineView, around


class ShiftReduceView(MachineView):
    derives = "⇐"

    @property
    def table(self) -> LrTable:
        assert isinstance(self.run.table, LrTable)
        return self.run.table

    def _state(self, cell: int) -> Line:
        label = self.timeline.labels[cell]
        return Line() if label == FINAL else symbols.state(label)

    def entry(self, cell: int, cursor: int) -> Line:
        line = self._state(cell).right_aligned(len(str(len(self.table.rows) - 1)))
        if not cell:
            return line
        symbol = self.run.machine.symbol(cell)
        text = self.covered_text(self.run.machine.extent(cell, cursor))
        line.extend("  ", super().word(cell).pad(3))
        return line if text.plain == self.grammar.names[symbol] else line.extend("  ", text)

    def handle_size(self, step: Step) -> int:
        reduces = step.move in (Move.REDUCE, Move.DEFAULT)
        return len(self.grammar.productions[step.value].rhs) if reduces else 0

    def word(self, cell: int) -> Line:
        return joined([super().word(cell), self._state(cell)]) if cell else self._state(cell)

    def _shifted_item(self, step: Step) -> int:
        return self.table.automaton.kernels[step.value][0] - 1

    def current_production(self, step: Step) -> int:
        if step.move is Move.SHIFT:
            return self.table.automaton.items.production[self._shifted_item(step)]
        return step.production

    def _action(self, step: Step) -> Line:
        if step.move is Move.SHIFT:
            return Line("shift ", "shift").extend(symbols.state(step.value))
        return Line("reduce ", "reduce").extend(self.production(step.value))

    def _explained(self, step: Step) -> Line:
        entered = sentence(" and go to state ", self._state(self.timeline.tops[step.number + 1]))
        if step.move is Move.SHIFT:
            items, item = self.table.automaton.items, self._shifted_item(step)
            cause = symbols.production(self.grammar, items.production[item], items.dot(item))
            line = Line("shift ", "strong").extend(self.symbol(step.lookahead), entered)
            return line.extend(self._settled(step) or sentence(", because of ", cause))
        line = Line("reduce ", "strong").extend(self.production(step.value), entered)
        return line.extend(self._settled(step) or self._reduces_because(step))

    def _reduces_because(self, step: Step) -> Line:
        lookahead, lhs = self.symbol(step.lookahead), self.grammar.productions[step.value].lhs
        if self.table.automaton.lookaheads:
            return sentence(", because ", lookahead, " is in its lookaheads")
        if self.table.reduces_on_follow:
            return sentence(", because ", lookahead, " is in FOLLOW(", self.symbol(lhs), ")")
        return Line(", because it is complete; LR(0) does not look ahead")

    def _settled(self, step: Step) -> Line | None:
        """Names the declaration, where precedence took another action out of the cell."""
        wanted = "shift" if step.move is Move.SHIFT else "reduce"
        for terminal, number, winner in self.table.resolutions(step.row, step.lookahead):
            own, other = (
                self.grammar.precedence[terminal],
                self.grammar.productions[number].precedence,
            )
            if winner != wanted or other is None:
                continue
            tighter, looser = (own, other) if winner == "shift" else (other, own)
            if own.level == other.level:
                cause = f"{own.terminal} is {own.associativity}-associative"
            else:
                cause = f"{tighter.terminal} binds tighter than {looser.terminal}"
            return Line(f", because {cause} (line {self.grammar.line_of(tighter.span)})")
        return None

    def form(self, cursor: int, width: int) -> Line:
        words = (MachineView.word(self, cell) for cell in self.run.stack(cursor) if cell)
        stack = chain((top.overlaid("strong") for top in islice(words, 1)), words)
        return around(stack, self.unread(cursor, marker=False), width)
