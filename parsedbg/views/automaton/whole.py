"""A small automaton whole, from left to right.

The moves that first reach each state form a tree, which can be drawn with no crossing. Any other
move is an arrow to the bare number of its state, as textbooks draw it.
"""

from collections import defaultdict
from typing import NamedTuple

from parsedbg.tables.lr.table import LrTable
from parsedbg.views.automaton.shapes import ARROW_WIDTH, Marks, Shapes
from parsedbg.views.line import Line, joined

_WIDEST_ITEM = 34
_WIDEST_LABEL = 14


class Style(NamedTuple):
    boxes: bool
    """With the kernel items in them; otherwise a state takes one row."""
    gathered: bool
    """The moves outside the tree are listed under the box, and labels go above their arrows."""


STYLES = (Style(True, False), Style(True, True), Style(False, False))
"""From the clearest to the smallest."""


class _Node:
    """A state's box, or with `is_box` false a bare number."""

    def __init__(self, state: int, symbol: int, column: int, is_box: bool) -> None:
        self.state, self.symbol, self.column, self.is_box = state, symbol, column, is_box
        self.children: list[_Node] = []
        self.items: list[Line] = []
        self.gathered: list[list[int]] = []
        """The symbols of the moves listed in each row under the box."""
        self.width = 0
        self.row = 0
        """Where arrows enter and leave."""

    @property
    def above(self) -> int:
        return int(bool(self.items))

    @property
    def below(self) -> int:
        return len(self.items) + len(self.gathered)


class Layout:
    """Where everything goes. It does not depend on marks, so the picture stays still."""

    def __init__(self, table: LrTable, style: Style) -> None:
        self._table, self._style = table, style
        self._shapes = Shapes(table, Marks())
        self._nodes = [_Node(0, -1, 0, True)]
        self._grow()
        columns = range(self._nodes[-1].column + 1)
        self._widths, self._labels = [0 for _ in columns], [0 for _ in columns]
        for node in self._nodes:
            self._widths[node.column] = max(self._widths[node.column], node.width)
            label = self._shapes.label(node.symbol, _WIDEST_LABEL, not style.gathered).width
            self._labels[node.column] = max(self._labels[node.column], label)
        self._lefts = [0]
        for width, label in zip(self._widths, self._labels[1:], strict=False):
            self._lefts.append(self._lefts[-1] + width + label + ARROW_WIDTH - style.gathered)
        self._free_rows: dict[int, int] = defaultdict(int)
        self._free_trunks: dict[int, int] = defaultdict(int)
        self._place(self._nodes[0], 0)
        self.width = self._lefts[-1] + self._widths[-1]
        self.height = max(self._free_rows.values())

    def _grow(self) -> None:
        reached = {0}
        for node in self._nodes:
            if not node.is_box:
                node.width = self._shapes.name(node.state).width + 1
                continue
            others = []
            for symbol, target in self._table.automaton.moves[node.state].items():
                if target in reached and self._style.gathered:
                    others.append(symbol)
                else:
                    node.children.append(
                        _Node(target, symbol, node.column + 1, target not in reached)
                    )
                    reached.add(target)
            self._nodes += node.children
            self._measure(node, others)

    def _measure(self, node: _Node, others: list[int]) -> None:
        node.width = self._shapes.tag(node.state).width
        if not self._style.boxes:
            return
        node.items = self._shapes.items(node.state, _WIDEST_ITEM)
        node.width = max(node.width, *(item.width for item in node.items)) + 4
        for symbol in others:
            longer = [*node.gathered[-1], symbol] if node.gathered else []
            if longer and self._listing(self._shapes, node, longer).width <= node.width + 2:
                node.gathered[-1] = longer
            else:
                node.gathered.append([symbol])
        listings = (self._listing(self._shapes, node, row).width + 1 for row in node.gathered)
        node.width = max([node.width, *listings])

    def _listing(self, shapes: Shapes, node: _Node, symbols: list[int]) -> Line:
        def move(symbol: int) -> Line:
            heavy = (node.state, symbol) in shapes.marks.moves
            line = shapes.label(symbol, _WIDEST_LABEL).add("▶" if heavy else "▸", "dim")
            line.extend(shapes.name(self._table.automaton.moves[node.state][symbol]))
            return line.overlaid("lookahead") if heavy else line

        return joined(move(each) for each in symbols if shapes.marks.is_drawn(node.state, each))

    def _lowest_row(self, node: _Node) -> int:
        trunk = self._free_trunks[node.column] if node.children else 0
        return max(self._free_rows[node.column] + node.above, trunk)

    def _place(self, node: _Node, row: int) -> None:
        """Recurses no deeper than there are states, and only small automata come here."""
        node.row, eldest = max(row, self._lowest_row(node)), node
        while eldest.children and not self._style.gathered:
            eldest = eldest.children[0]
            node.row = max(node.row, self._lowest_row(eldest))
        self._free_rows[node.column] = node.row + node.below + 1
        for child in node.children:
            self._place(child, node.row)
            self._free_trunks[node.column] = child.row + 1

    def draw(self, marks: Marks) -> list[Line]:
        shapes = Shapes(self._table, marks)
        pending = [self._nodes[0]]
        for node in pending:
            right = self._draw_state(shapes, node)
            trunk = self._lefts[node.column] + self._widths[node.column] + 1 - self._style.gathered
            for child in node.children:
                if marks.is_drawn(node.state, child.symbol):
                    label = shapes.label(child.symbol, _WIDEST_LABEL, not self._style.gathered)
                    if self._style.gathered:
                        shapes.canvas.write(trunk + 2, child.row - 1, label)
                        label = Line()
                    heavy = (node.state, child.symbol) in marks.moves
                    end = self._lefts[child.column], child.row
                    shapes.arrow((right, node.row), trunk, end, label, heavy)
                    pending.append(child)
        return shapes.canvas.lines()

    def _draw_state(self, shapes: Shapes, node: _Node) -> int:
        """Gives the column that arrows start from."""
        x, canvas = self._lefts[node.column], shapes.canvas
        if not node.items:
            text = (
                shapes.tag(node.state) if node.is_box else Line(" ").extend(shapes.name(node.state))
            )
            canvas.write(x, node.row, text)
            return x + node.width - 1
        shapes.box(node.state, (x, node.row - 1), node.items, node.width)
        bottom = node.row + len(node.items)
        for y, symbols in enumerate(node.gathered, bottom + 1):
            if (listing := self._listing(shapes, node, symbols)).width:
                heavy = any((node.state, symbol) in shapes.marks.moves for symbol in symbols)
                canvas.wire((x, bottom), (x, y), (x + 1, y), heavy=heavy)
                canvas.write(x + 1, y, listing)
        return x + node.width - 1
