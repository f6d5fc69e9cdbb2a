"""Chooses the clearest picture that fits: the whole automaton, or one state's neighbourhood."""

from parsedbg.tables.lr.table import LrTable
from parsedbg.views.automaton.shapes import ARROW_WIDTH, Marks, Shapes
from parsedbg.views.automaton.whole import STYLES, Layout
from parsedbg.views.line import Line

_MOST_STATES_WHOLE = 80
_NARROWEST_CAPTION = 9
_ROOM_FOR_SPACES = 56


class Picture:
    def __init__(self, table: LrTable, width: int, height: int) -> None:
        self._table, self._width, self._height = table, width, height
        styles = STYLES if len(table.rows) <= _MOST_STATES_WHOLE else ()
        layouts = (Layout(table, style) for style in styles)
        fitting = (each for each in layouts if each.width <= width and each.height <= height)
        self._whole = next(fitting, None)

    @property
    def is_whole(self) -> bool:
        return self._whole is not None

    def draw(self, marks: Marks) -> list[Line]:
        if self._whole:
            return self._whole.draw(marks)
        return _Neighbourhood(self._table, marks).draw(self._width, self._height)


class _Neighbourhood(Shapes):
    """The states that move to the shown one, its box, and the states that it moves to."""

    def draw(self, width: int, height: int) -> list[Line]:
        state, marks = self.marks.shown, self.marks
        widest_label, spaced = max(3, width // 7), width >= _ROOM_FOR_SPACES
        moves = [
            each for each in self.automaton.moves[state].items() if marks.is_drawn(state, each[0])
        ]
        moves.sort(key=lambda move: (state, move[0]) not in marks.moves)
        labels = [self.label(symbol, widest_label, spaced) for symbol, _ in moves]
        tags = [self.tag(target) for _, target in moves]
        gap = max((label.width + ARROW_WIDTH for label in labels), default=0)
        widest_tag = max((tag.width for tag in tags), default=0)

        entered_on = self.label(self.automaton.symbol(state), widest_label, spaced)
        left = self._sources(state, entered_on, height - 1)
        items = self.items(state, max(9, width - left - gap - widest_tag - 4))
        right = left + max(self.tag(state).width, *(item.width for item in items)) + 4
        self.box(state, (left, 0), items, right - left)
        room = width - right - gap - widest_tag - 1
        for y, ((symbol, target), label, tag) in enumerate(
            zip(moves, labels, tags, strict=True), 1
        ):
            heavy = (state, symbol) in marks.moves
            # Each arrow draws only its own piece of the trunk: there can be hundreds.
            start = (right - 1, 1) if heavy or y == 1 else (right + 1, y - 1)
            self.arrow(start, right + 1, (right + gap, y), label, heavy)
            if room >= _NARROWEST_CAPTION:
                tag.pad(widest_tag + 1).extend(self.items(target, room)[0])
            self.canvas.write(right + gap, y, tag)
        return self.canvas.lines()

    def _sources(self, state: int, label: Line, rows: int) -> int:
        """Draws as many as there are rows for, and gives the column after their arrow."""
        symbol, marks = self.automaton.symbol(state), self.marks
        sources = [
            each for each in self.automaton.predecessors[state] if marks.is_drawn(each, symbol)
        ]
        if not sources:
            return 0
        sources.sort(key=lambda source: (source, symbol) not in marks.moves)
        shown = sources if len(sources) <= rows else sources[: max(1, rows - 1)]
        tags = [self.tag(source) for source in shown]
        trunk = max(tag.width for tag in tags) + 1
        left = trunk + label.width + ARROW_WIDTH - 1
        # Upwards, so that the stack's source, which is the first, gives the arrow its head.
        for y, (source, tag) in reversed(list(enumerate(zip(shown, tags, strict=True), 1))):
            self.canvas.write(0, y, tag)
            self.arrow((0, y), trunk, (left, 1), label, (source, symbol) in marks.moves)
        if more := len(sources) - len(shown):
            self.canvas.write(0, len(shown) + 1, Line(f"+{more} more", "dim"))
        return left
