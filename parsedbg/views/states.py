"""An LR state: its items with their lookaheads, and its neighbours."""

from collections.abc import Iterator
from itertools import islice

from parsedbg.tables.lr.table import LrTable
from parsedbg.views import symbols
from parsedbg.views.line import Line, Target, joined
from parsedbg.views.tables import LrTableView

_WIDEST_ITEM = 48
_MOST_SOURCES = 40


class StateView:
    """Lines are made on request: a state of a large grammar has thousands of items."""

    def __init__(self, table: LrTable, state: int) -> None:
        self.table = table
        self.state = state
        automaton = table.automaton
        self.items = list(automaton.state_items(state))
        self.kernel_size = len(automaton.kernels[state])
        self.moves = list(automaton.moves[state].items())
        widths = (self._dotted(item).width for item, _ in self.items[:40])
        self._item_width = min(_WIDEST_ITEM, max(widths))
        moves = map(self.move, range(min(20, len(self.moves))))
        self.move_width = max((line.width for line in moves), default=1)

    def _dotted(self, item: int) -> Line:
        items = self.table.automaton.items
        return symbols.production(self.table.grammar, items.production[item], items.dot(item))

    def lookaheads(self, index: int) -> int:
        """Under SLR only a completed item has any, and under LR(0) none has."""
        item, lookaheads = self.items[index]
        return lookaheads or self.table.completed_lookaheads(item)

    def item(self, index: int, most_lookaheads: int | None = None) -> Line:
        line = self._dotted(self.items[index][0])
        if lookaheads := self.lookaheads(index):
            grammar, item = self.table.grammar, self.items[index][0]
            shown = symbols.terminal_set(grammar, lookaheads, most_lookaheads, "lookahead", item)
            line.pad(self._item_width).add("  { ", "dim").extend(shown).add(" }", "dim")
        return line

    def move(self, index: int) -> Line:
        symbol, target = self.moves[index]
        line = Line("on ", "dim").extend(symbols.symbol(self.table.grammar, symbol))
        return line.add(" → ", "dim").extend(symbols.state(target))

    def sources(self) -> Line:
        automaton = self.table.automaton
        sources = automaton.predecessors[self.state]
        if not sources:
            return Line("the start state", "dim")
        line = Line("from ", "dim").extend(joined(map(symbols.state, sources[:_MOST_SOURCES])))
        line.add(" …" if sources[_MOST_SOURCES:] else "", "dim").add(" on ", "dim")
        return line.extend(symbols.symbol(self.table.grammar, automaton.symbol(self.state)))

    def settled(self) -> Iterator[Line]:
        grammar = self.table.grammar
        for terminal, production, winner in self.table.action_rows[self.state].resolutions:
            line = Line("on ", "dim").extend(symbols.symbol(grammar, terminal))
            yield line.add(f" precedence chose {winner} (production {production})", "dim")


def state_lines(table: LrTable, state: int) -> Iterator[Line]:
    """The printed form. Closure items are marked with `+`."""
    view, cells = StateView(table, state), LrTableView(table)
    heading = Line(f"State {state}", "heading", Target("state", state)).extend("  ", view.sources())
    yield heading.add("  (precedence makes it unreachable)" * (state in table.unreachable), "dim")
    for index in range(len(view.items)):
        yield Line("    " if index < view.kernel_size else "  + ", "dim").extend(view.item(index))
    yield Line()
    entries = (cells.column_label(c).extend(" ", cells.cell(state, c)) for c in cells.filled(state))
    while batch := list(islice(entries, 8)):
        yield Line("    ").extend(joined(batch, "   "))
    yield from (Line("    ").extend(line) for line in view.settled())
    yield Line()
