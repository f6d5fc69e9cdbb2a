"""The productions and the sets."""

from bisect import bisect_left
from collections.abc import Iterator
from functools import partial

from parsedbg.screen.context import Context
from parsedbg.screen.panes.pane import WHOLE_ROW, Pane, Row
from parsedbg.tables.rll import RllTable
from parsedbg.views.glyphs import width_of
from parsedbg.views.grid import grid_lines
from parsedbg.views.line import Line, Target
from parsedbg.views.productions import ProductionList
from parsedbg.views.sets import HEADINGS, set_cells, sets_grid

_MEASURED_ROWS = 60


def current_production(pane: Pane) -> int:
    step = pane.session.next_step
    return pane.view.current_production(step) if step else -1


class GrammarPane(Pane):
    name = "grammar"
    _sought = ""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.resized()

    def resized(self) -> None:
        table = self.session.table
        self.productions = ProductionList(
            table.analysis, isinstance(table, RllTable), self.width // 5
        )

    def note(self) -> Line:
        return Line("left expansion" if self.grammar.expansion == "left" else "", "dim")

    def count(self) -> int:
        return len(self.productions.numbers)

    def row_of(self, production: int) -> int:
        return bisect_left(self.productions.numbers, production)

    def find(self, text: str) -> bool:
        """The name of a rule goes to the rule first, and from there to where it is used."""
        productions = self.grammar.alternatives[self.grammar.symbols.get(text, self.grammar.end)]
        if text == self._sought or not productions:
            return super().find(text)
        self._sought, self.left = text, 0
        self.select(self.row_of(productions[0].number))
        return True

    def follow(self) -> int | None:
        number = current_production(self)
        return self.row_of(number) if number > 0 else None

    def rows(self, first: int) -> Iterator[Row]:
        current = current_production(self)
        for index in range(first, self.count()):
            number = self.productions.numbers[index]
            key = number, index > self.top
            line = self.kept(key, partial(self.productions.line, *key))
            yield Row(line, Target("production", number), number == current)


class SetsPane(Pane):
    """A table where there is room, and otherwise two rows for each nonterminal."""

    name = "sets"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.analysis = analysis = self.session.table.analysis
        hidden = self.grammar.helpers if isinstance(self.session.table, RllTable) else ()
        self.nonterminals = [each for each in analysis.nonterminals if each not in hidden]
        sample = [set_cells(analysis, each, 40) for each in self.nonterminals[:_MEASURED_ROWS]]
        sample.append([Line(heading) for heading in HEADINGS])
        self._widths = [max(cells[at].width for cells in sample) + 2 for at in range(4)]

    @property
    def _rows_each(self) -> int:
        return 1 if sum(self._widths) - 2 <= self.width else 2

    def count(self) -> int:
        return len(self.nonterminals) * self._rows_each

    def _current(self) -> int:
        number = current_production(self)
        return self.grammar.productions[number].lhs if number > 0 else -1

    def follow(self) -> int | None:
        current = self._current()
        return bisect_left(self.nonterminals, current) * self._rows_each if current >= 0 else None

    def resized(self) -> None:
        self.row = self.follow() or 0

    def header(self) -> list[Line]:
        return [self._across([Line(each, "dim") for each in HEADINGS])] * (self._rows_each == 1)

    def _across(self, cells: list[Line]) -> Line:
        return Line().extend(*map(Line.pad, cells, [*self._widths[:3], 0]))

    def rows(self, first: int) -> Iterator[Row]:
        current = self._current()
        for index in range(first, self.count()):
            at, half = divmod(index, self._rows_each)
            symbol = self.nonterminals[at]
            # Sets can have hundreds of members: list them all only where the user walks along one.
            most = None if index == self.row and self.column != WHOLE_ROW else self.width // 2
            key = symbol, half if self._rows_each == 2 else None, most
            line = self.kept(key, partial(self._make_line, *key))
            yield Row(line, Target("symbol", symbol), symbol == current and not half)

    def text(self) -> Iterator[Line]:
        return grid_lines(sets_grid(self.analysis))

    def find(self, text: str) -> bool:
        """A nonterminal by its name first, since most names also occur in some set."""
        names = [self.grammar.names[each].casefold() for each in self.nonterminals]
        if text.casefold() not in names:
            return super().find(text)
        self.select(names.index(text.casefold()) * self._rows_each)
        return True

    def _make_line(self, symbol: int, half: int | None, most: int | None) -> Line:
        cells = set_cells(self.analysis, symbol, most)
        return self._across(cells) if half is None else self._half(symbol, cells, half)

    def _half(self, symbol: int, cells: list[Line], half: int) -> Line:
        name, nullable, first, follow = cells
        indent = max(min(self._widths[0], self.width // 3), width_of(name.plain) + 1)
        if half:
            return Line(" " * indent).add("FOLLOW ", "dim").extend(follow)
        line = name.pad(indent).add("FIRST  ", "dim").extend(first)
        if symbol in self.analysis.nullable:
            line.add("  " * bool(first.width)).add("nullable", "keyword", nullable.pieces[0].target)
        return line
