"""What the parser decides from: an LR state, an LL(1) row, or the RLL(1) procedures."""

from collections.abc import Hashable, Iterator
from functools import cached_property
from itertools import islice

from parsedbg.engine.run import Step
from parsedbg.engine.timeline import Move
from parsedbg.grammar.model import Production, members
from parsedbg.screen.panes.pane import WHOLE_ROW, Pane, Row
from parsedbg.session.session import Session
from parsedbg.tables.ll import LlTable
from parsedbg.tables.llk import StrongLlTable
from parsedbg.tables.lr.items import COMPLETE
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.rll import RllTable
from parsedbg.tables.table import Verb
from parsedbg.views import symbols
from parsedbg.views.line import Line, Target, joined
from parsedbg.views.procedures import CodeLine, procedure_lines
from parsedbg.views.states import StateView
from parsedbg.views.tables import table_view

_MOST_LOOKAHEADS = 60


class StatePane(Pane):
    """The kernel, the closure, then the neighbours in the automaton."""

    name = "state"
    _content: StateView | None = None

    @classmethod
    def applies(cls, session: Session) -> bool:
        return isinstance(session.table, LrTable)

    @property
    def state(self) -> int:
        shown, table = self.context.shown_row, self.session.table
        assert isinstance(table, LrTable)
        return shown if shown >= 0 else 0 if self.session.run is None else table.accepting

    @property
    def title(self) -> str:
        return f"State {self.state}"

    @property
    def content(self) -> StateView:
        if self._content is None or self._content.state != self.state:
            assert isinstance(self.session.table, LrTable)
            self._content = StateView(self.session.table, self.state)
        return self._content

    def _sections(self) -> list[tuple[str, range]]:
        view = self.content
        closure = range(view.kernel_size, len(view.items))
        return [
            ("item", range(view.kernel_size)),
            ("closure", range(bool(closure))),
            ("item", closure),
            ("neighbours", range(1)),
            ("sources", range(1)),
            ("moves", range(0, len(view.moves), self._moves_per_row)),
            ("settled", range(len(view.table.action_rows[view.state].resolutions))),
        ]

    @property
    def _moves_per_row(self) -> int:
        return max(1, (self.width + 3) // (self.content.move_width + 3))

    def count(self) -> int:
        return sum(len(indices) for _, indices in self._sections())

    def moment(self) -> Hashable:
        return self.session.cursor, self.state

    def _acts(self, item: int, step: Step | None) -> bool:
        """Whether the next step is taken because of this item."""
        items = self.content.table.automaton.items
        if step is None or step.row != self.state:
            return False
        if items.next_symbol[item] != COMPLETE:
            return step.move is Move.SHIFT and items.next_symbol[item] == step.lookahead
        applied = self.grammar.augmenting if step.move is Move.ACCEPT else step.production
        return items.production[item] == applied

    def follow(self) -> int:
        view = self.content
        step, self.top = self.session.next_step, 0
        acting = next((at for at, (item, _) in enumerate(view.items) if self._acts(item, step)), 0)
        return acting + (acting >= view.kernel_size)

    def rows(self, first: int) -> Iterator[Row]:
        for kind, indices in self._sections():
            yield from (self._row(kind, index) for index in indices[first:])
            first = max(0, first - len(indices))

    def item_at(self, row: int) -> int | None:
        for kind, indices in self._sections():
            if row < len(indices):
                return self.content.items[indices[row]][0] if kind == "item" else None
            row -= len(indices)
        return None

    def _row(self, kind: str, index: int) -> Row:
        view = self.content
        if kind == "item":
            item = view.items[index][0]
            production = view.table.automaton.items.production[item]
            whole = self.column != WHOLE_ROW and self.item_at(self.row) == item
            return Row(
                view.item(index, None if whole else max(8, self.width // 5)),
                Target("production", production),
                self._acts(item, self.session.next_step),
            )
        if kind == "moves":
            last = min(index + self._moves_per_row, len(view.moves))
            line = joined(map(view.move, range(index, last)), "   ")
            return Row(line, Target("state", view.moves[index][1]))
        if kind == "settled":
            return Row(list(view.settled())[index])
        return Row(view.sources() if kind == "sources" else Line(f"{kind}:", "pending"))


class PredictPane(Pane):
    """The productions of the nonterminal on top, with the lookaheads that select each."""

    name = "predict"
    placeholder = "A terminal is on top: no choice"

    @classmethod
    def applies(cls, session: Session) -> bool:
        return isinstance(session.table, LlTable | StrongLlTable)

    def moment(self) -> Hashable:
        return self.session.cursor, self.context.shown_row

    def _productions(self) -> list[Production]:
        row = self.context.shown_row
        row = self.grammar.start if row < 0 and self.session.run is None else row
        return self.session.table.analysis.alternatives[row] if row >= 0 else []

    def count(self) -> int:
        """Each production takes two rows."""
        return 2 * len(self._productions())

    def _applied(self) -> int:
        step = self.session.next_step
        return step.production if step else -1

    def follow(self) -> int:
        numbers = [each.number for each in self._productions()]
        return 2 * numbers.index(self._applied()) if self._applied() in numbers else 0

    def rows(self, first: int) -> Iterator[Row]:
        productions, applied = self._productions(), self._applied()
        for index in range(first, self.count()):
            production = productions[index // 2]
            line = (
                self._selection(production)
                if index % 2
                else symbols.production(self.grammar, production.number)
            )
            yield Row(
                line,
                Target("production", production.number),
                production.number == applied and not index % 2,
            )

    def _selection(self, production: Production) -> Line:
        table, cells = self.session.table, table_view(self.session.table)
        entry = Verb.EXPAND, production.number
        if isinstance(table, LlTable):
            columns = members(table.selection[production.number])
        else:
            columns = (each for each in table.columns if entry in table.cell(production.lhs, each))
        labels = (
            cells.column_label(column).aimed_at(Target("cell", production.lhs, column))
            for column in islice(columns, _MOST_LOOKAHEADS)
        )
        return Line("  on ", "dim").extend(joined(labels, ", " if table.k > 1 else " ", "dim"))


class ProgramPane(Pane):
    name = "program"
    margin = 3

    @classmethod
    def applies(cls, session: Session) -> bool:
        return isinstance(session.table, RllTable)

    @cached_property
    def _code(self) -> list[CodeLine]:
        assert isinstance(self.session.table, RllTable)
        return procedure_lines(self.session.table)

    @cached_property
    def _row_of(self) -> dict[int, int]:
        return {line.instruction: at for at, line in enumerate(self._code) if line.instruction >= 0}

    def count(self) -> int:
        return len(self._code)

    def _current(self) -> int | None:
        run = self.session.run
        if run is None:
            return None
        return self._row_of.get(run.timeline.labels[run.timeline.tops[self.session.cursor]])

    def moment(self) -> Hashable:
        return self.session.cursor, self.context.selected_row

    def follow(self) -> int | None:
        selected = self.context.selected_row
        return self._current() if selected is None else self._row_of.get(selected)

    def rows(self, first: int) -> Iterator[Row]:
        current = self._current()
        for at in range(first, len(self._code)):
            line, instruction, production = self._code[at]
            marks = instruction >= 0 and production > 0
            yield Row(line, Target("production", production) if marks else None, at == current)
