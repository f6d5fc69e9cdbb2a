"""The boxes and arrows that pictures of an automaton are made of."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from parsedbg.tables.lr.table import LrTable
from parsedbg.views import symbols
from parsedbg.views.automaton.canvas import Canvas, Point
from parsedbg.views.line import Line, Target

ARROW_WIDTH = 5
"""Between two boxes, apart from the label."""
_MOST_ITEMS = 5
_MOST_LOOKAHEADS = 5


class Marks(NamedTuple):
    """What to draw with heavy lines, and what to leave out. A move is a state and a symbol."""

    shown: int = -1
    states: Collection[int] = ()
    moves: Collection[tuple[int, int]] = ()
    is_drawn: Callable[[int, int], bool] = lambda _state, _symbol: True


class Shapes:
    def __init__(self, table: LrTable, marks: Marks) -> None:
        self.table = table
        self.automaton = table.automaton
        self.marks = marks
        self.canvas = Canvas()

    def items(self, state: int, widest: int) -> list[Line]:
        """The kernel, with lookaheads where other states may have the same items."""
        automaton, grammar, lines = self.automaton, self.table.grammar, []
        kernel, items = automaton.kernels[state], automaton.items
        shown = kernel if len(kernel) <= _MOST_ITEMS else kernel[: _MOST_ITEMS - 1]
        for index, item in enumerate(shown):
            line = symbols.production(grammar, items.production[item], items.dot(item))
            if automaton.cores and automaton.lookaheads:
                lookaheads = automaton.lookaheads[state][index]
                line.add(", ", "dim").extend(
                    symbols.terminal_set(grammar, lookaheads, _MOST_LOOKAHEADS)
                )
            lines.append(line.clipped_around_dot(widest))
        if more := len(kernel) - len(shown):
            lines.append(Line(f"and {more} more", "dim").clipped(widest))
        return [line.aimed_at(None) for line in lines]

    def label(self, symbol: int, widest: int, spaced: bool = False) -> Line:
        """Spaces keep a `+` or a `-` from looking like a piece of its wire."""
        name = symbols.symbol(self.table.grammar, symbol).clipped(widest).aimed_at(None)
        return Line(" " * spaced).extend(name.overlaid("strong"), " " * spaced)

    def name(self, state: int) -> Line:
        """A state's number, with `!` if it has a conflict."""
        line = Line(str(state), "strong state").add("!" * (state in self.table.clashes), "conflict")
        return line.aimed_at(Target("state", state))

    def _pointer(self, state: int) -> Line:
        return Line("●", "dot") if state == self.marks.shown else Line(" ")

    def tag(self, state: int) -> Line:
        """A box of one row."""
        left, right, role = ("⟦", "⟧", "dot") if state in self.marks.states else ("[", "]", "dim")
        line = Line(left, role).extend(self._pointer(state), self.name(state), " ")
        return line.add(right, role)

    def box(self, state: int, corner: Point, items: list[Line], width: int) -> None:
        x, y = corner
        right, bottom = x + width - 1, y + len(items) + 1
        corners = (corner, (right, y), (right, bottom), (x, bottom), corner)
        self.canvas.wire(*corners, heavy=state in self.marks.states)
        title = Line(" ● " if state == self.marks.shown else " ", "dot").extend(
            self.name(state), " "
        )
        accepts = Line("accept ", "good")
        if state == self.table.accepting and title.width + accepts.width + 2 <= width:
            title.extend(accepts)
        self.canvas.write(x + 1, y, title)
        for row, item in enumerate(items, y + 1):
            self.canvas.write(x + 2, row, item)

    def arrow(self, start: Point, trunk: int, end: Point, label: Line, heavy: bool) -> None:
        """Across to the column `trunk`, up or down it, and across to just before `end`."""
        (_, from_y), (x, y) = start, end
        self.canvas.wire(start, (trunk, from_y), (trunk, y), (x - 1, y), heavy=heavy)
        self.canvas.write(trunk + 2, y, label)
        self.canvas.write(x - 1, y, Line("▶", "dot" if heavy else "dim"))
