"""A table as it fills."""

from abc import abstractmethod
from itertools import islice

from parsedbg.explain.construction.filling import Entries, Entry, Rows
from parsedbg.grammar.diagnostics import counted
from parsedbg.tables.ll import LlTable
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.methods import LR0, SLR
from parsedbg.tables.table import Table, Verb
from parsedbg.views import symbols
from parsedbg.views.construction.sheet import PhaseView, Row, Sheet, added
from parsedbg.views.line import Line, Target, joined, sentence
from parsedbg.views.states import StateView
from parsedbg.views.tables import conflict_summary, table_view

_MOST_GRID_CELLS = 5000
_MOST_LISTED = 40
_MOST_REDUCTIONS = 2


class _Filling(PhaseView):
    """A grid where that fits, and otherwise each row's entries as a list."""

    margin = 1

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self.table = table
        self.cells = table_view(table)
        self._measured: dict[int, tuple[bool, int, list[int]]] = {}

    @abstractmethod
    def filled(self, index: int, step: int) -> dict[int, Line]:
        """The cells of a row so far, by column; the newest first."""

    def ending(self) -> Line:
        summary = conflict_summary(self.table)
        return sentence(f"The {self.method.title} table is complete, with ", summary, ".")

    def _measure(self, width: int) -> tuple[bool, int, list[int]]:
        """Whether entries are brief, and the widths of the labels and of a grid's columns."""
        table, cells = self.table, self.cells
        labels = (cells.row_label(row).width for row in (*table.rows[:100], *table.rows[-1:]))
        label = min(width * 2 // 5, max(labels, default=1))
        small = len(table.rows) * len(table.columns) <= _MOST_GRID_CELLS
        for brief in (False, True)[isinstance(table, LrTable) :] if small else ():
            cells.brief = brief
            widths = [self._column_width(column) for column in table.columns]
            if (spare := width - label - 2 - sum(widths)) >= 0:
                return brief, label, [each + (spare >= len(widths)) for each in widths]
        return True, label, []

    def _column_width(self, column: int) -> int:
        lines = (self.cells.cell(row, column) for row in self.table.rows)
        return max(line.width for line in (self.cells.column_label(column), *lines)) + self.margin

    def sheet(self, step: int, width: int, current: int) -> Sheet:
        if width not in self._measured:
            self._measured[width] = self._measure(width)
        self.cells.brief, label_width, widths = self._measured[width]
        columns = self.table.columns

        def across(label: Line, cells: dict[int, Line]) -> Line:
            line = label.clipped_around_dot(label_width).fitted(label_width).add(" │", "border")
            if widths:
                return line.extend(*map(Line.pad, (cells.get(c, Line()) for c in columns), widths))
            listed = islice(cells.items(), _MOST_LISTED)
            pairs = (
                self.cells.column_label(c).aimed_at(None).extend(" " * (cell.plain[0] != " "), cell)
                for c, cell in listed
            )
            return line.extend(" ", joined(pairs, "  "))

        def row(index: int) -> Row:
            number = self.table.rows[index]
            cells = self.filled(index, step).items()
            aimed = {c: cell.aimed_at(Target("cell", number, c)) for c, cell in cells}
            newest = next((Target("cell", number, column) for column in aimed), None)
            return across(self.cells.row_label(number), aimed), newest

        names = {c: Line(" ").extend(self.cells.column_label(c)) for c in columns if widths}
        header = across(Line(), names) if widths else Line()
        return Sheet(f"{self.method.title} table", header, len(self.table.rows), row, current)


class EntriesView(_Filling):
    margin = len("⟦⟧")

    def __init__(self, entries: Entries) -> None:
        super().__init__(entries.table)
        self._entries = entries

    def sentence(self, step: int) -> Line:
        entry = self._entries.entry(step)
        if entry is None:
            noun = "production" if isinstance(self.table, LlTable) else "way on from a decision"
            rule = f"Each {noun} goes under the terminals it can begin with, and if it can be "
            return self.ending() if step else Line(rule + "empty, under those that can follow.")
        row, terminal, option = entry
        line = sentence("At ", self.cells.row_label(row), " on ", self.symbol(terminal), ": ")
        line.extend(self.cells.describe(row, option.action), ", because ", self._cause(entry))
        if self._entries.row_at(self._entries.locate(step)[0], step)[terminal][1:]:
            line.add("; the cell is taken, so that is a conflict", "conflict")
        return line.add(".")

    def _cause(self, entry: Entry) -> Line:
        terminal = self.symbol(entry.terminal)
        if entry.option.first >> entry.terminal & 1:
            return sentence("that can begin with ", terminal)
        if isinstance(self.table, LlTable):
            follow = sentence(" is in FOLLOW(", self.symbol(entry.row), ")")
            return sentence("that can be empty and ", terminal, follow)
        return sentence(terminal, " can come next with nothing read here")

    def filled(self, index: int, step: int) -> dict[int, Line]:
        row, entry, lines = self.table.rows[index], self._entries.entry(step), {}
        newest = entry.terminal if entry and entry.row == row else -1
        cells = self._entries.row_at(index, step)
        for terminal in sorted(cells, key=newest.__ne__):
            entries = (self.cells.entry(row, action) for action in cells[terminal])
            line = joined(entries, "/" if self.cells.brief else " / ")
            line = Line("!").extend(line).overlaid("conflict") if cells[terminal][1:] else line
            lines[terminal] = added(line) if terminal == newest else Line(" ").extend(line)
        return lines

    def result(self, step: int, width: int) -> Sheet:
        current = self._entries.locate(step)[0] if 0 < step < self._entries.last else -1
        return self.sheet(step, width, current)

    def basis(self, step: int, width: int) -> Sheet:
        """The options of the row in hand, each with its FIRST and what else selects it."""
        entry = self._entries.entry(step)
        if entry is None:
            return self.productions(-1, width)
        rows: list[Row] = []
        current = -1
        for option in self._entries.options(entry.row):
            current = len(rows) if option == entry.option else current
            verb, number = option.action
            target = Target("production", number) if verb is Verb.EXPAND else None
            name = Line(f"{number}  " if target else "", "dim")
            rows.append((name.extend(self.cells.describe(entry.row, option.action)), target))
            sets = {"FIRST ": option.first, "FOLLOW": option.selection & ~option.first}
            for label in filter(sets.__getitem__, sets):
                rows.append((Line(f"   {label} ", "dim").extend(self.terminals(sets[label])), None))
        return Sheet(
            "Choices",
            Line("at ", "dim").extend(self.cells.row_label(entry.row)),
            len(rows),
            rows.__getitem__,
            current,
        )


class RowsView(_Filling):
    def __init__(self, rows: Rows) -> None:
        super().__init__(rows.table)
        self._rows = rows

    def sentence(self, step: int) -> Line:
        if step == self._rows.last:
            return self.ending()
        if not step:
            on = {LR0: "every terminal", SLR: "FOLLOW of its left side"}
            return Line(
                "Each state gives a row: its moves are shifts and gotos, and a complete item "
                f"reduces on {on.get(self.method, 'its lookaheads')}."
            )
        clauses = joined(self._clauses(step - 1), "; ")
        return Line(f"Row {step - 1}", "strong").extend(": ", clauses, ".")

    def _clauses(self, state: int) -> list[Line]:
        table, clauses = self._rows.table, []
        row, accepts = table.action_rows[state], (state == table.accepting) << self.grammar.end
        for verb, terminals in (("accept", accepts), ("shift", row.shifts & ~accepts)):
            clauses += [sentence(f"{verb} on ", self.terminals(terminals))] * bool(terminals)
        reductions = [each for each in row.reductions.items() if each[1]]
        for number, terminals in reductions[:_MOST_REDUCTIONS]:
            production = symbols.production(self.grammar, number)
            clauses.append(sentence("reduce ", production, " on ", self.terminals(terminals)))
        gotos = sum(map(self.cells.is_goto, table.automaton.moves[state]))
        counts = {
            "more reduction": len(reductions[_MOST_REDUCTIONS:]),
            "goto": gotos,
            "choice": len(row.resolutions),
        }
        for noun in filter(counts.__getitem__, counts):
            clauses.append(
                Line(counted(counts[noun], noun) + " by precedence" * (noun == "choice"))
            )
        if clashes := table.clashes.get(state):
            clauses.append(Line("a conflict on ", "conflict").extend(self.terminals(clashes)))
        return clauses

    def filled(self, index: int, step: int) -> dict[int, Line]:
        columns = self.cells.filled(index) if index < step else ()
        cells = {c: Line(" ").extend(self.cells.cell(index, c)) for c in columns}
        return {c: cell.overlaid("strong" * (index == step - 1)) for c, cell in cells.items()}

    def result(self, step: int, width: int) -> Sheet:
        return self.sheet(step, width, step - 1 if step < self._rows.last else -1)

    def basis(self, step: int, width: int) -> Sheet:
        if not 0 < step < self._rows.last:
            return self.productions(-1, width)
        view = StateView(self._rows.table, step - 1)

        def row(index: int) -> Row:
            return view.item(index, _MOST_LISTED).aimed_at(None), Target(
                "item", view.items[index][0], view.state
            )

        return Sheet(f"State {view.state}", view.sources(), len(view.items), row)
