"""The parse tree as it grows: a picture while it fits, and otherwise an outline."""

from collections.abc import Iterator
from itertools import islice

from parsedbg.engine.machine import Node
from parsedbg.screen.panes.pane import Pane, Row
from parsedbg.views import symbols
from parsedbg.views.line import Line, Target
from parsedbg.views.parse_tree import is_empty, node_label, node_value, tree_rows
from parsedbg.views.trees import Picture, TreeRow, outline

_MOST_NODES_DRAWN = 150
_TEXT_IN_PICTURE = 8


class TreePane(Pane):
    name = "tree"
    needs_run = True
    margin = 0
    placeholder = "The tree grows here"
    _picture: Picture | None = None
    _final: list[tuple[Node | None, int]]
    """The nodes of the picture, None for an ε, each with the step after which it is there."""
    _drawn: tuple[int, list[Line], int] | None = None

    def resized(self) -> None:
        """The last step's tree is laid out once and then uncovered, so that nodes never move."""
        run, self._picture, self._drawn = self.run, None, None
        if (
            not run.finished
            or run.errors[1:]
            or run.machine.node_count(len(run)) > _MOST_NODES_DRAWN
        ):
            return
        self._final, rows = [], []
        made: list[int] = []
        for node in run.machine.nodes(len(run)):
            made[node.depth :] = [node.step]
            predicted = made[-2] if node.depth else -1
            self._final.append((node, predicted if self.view.predicts else node.step))
            value = node_value(run, node, len(run), _TEXT_IN_PICTURE)
            rows.append(TreeRow(node_label(run, node, _TEXT_IN_PICTURE).extend(value), node.depth))
            if is_empty(run, node):
                self._final.append((None, node.step))
                rows.append(TreeRow(symbols.empty_word(), node.depth + 1))
        picture = Picture(rows, run.machine.bottom_up)
        if rows and picture.width <= self.width and picture.height <= 2 * self.height:
            self._picture = picture
        self._moment = None

    def _lines(self, picture: Picture) -> tuple[list[Line], int]:
        """The picture at the cursor, and the row of its newest node."""
        cursor = self.session.cursor
        if self._drawn is None or self._drawn[0] != cursor:
            labels = [self._label(node) if after < cursor else None for node, after in self._final]
            made = [
                (node.step, picture.rows[at])
                for at, (node, _) in enumerate(self._final)
                if node and 0 <= node.step < cursor
            ]
            indent = " " * ((self.width - picture.width) // 2)
            lines = [Line(indent).extend(line) for line in picture.draw(labels)]
            first_row = picture.height - 1 if self.run.machine.bottom_up else 0
            self._drawn = cursor, lines, max(made, default=(0, first_row))[1]
        return self._drawn[1:]

    def _label(self, node: Node | None) -> Line:
        if node is None:
            return symbols.empty_word()
        cursor = self.session.cursor
        label = node_label(
            self.run, node if node.step < cursor else node._replace(step=-1), _TEXT_IN_PICTURE
        )
        label.extend(node_value(self.run, node, cursor, _TEXT_IN_PICTURE))
        return label.overlaid("dot") if node.step == cursor - 1 >= 0 else label

    def count(self) -> int:
        size = self.run.machine.node_count(self.session.cursor)
        return self._picture.height if self._picture and size else size

    def follow(self) -> int:
        if self._picture:
            row = self._lines(self._picture)[1]
            # Keep the tokens on the base line in sight for as long as the newest node is too.
            self.top = row if self.run.machine.bottom_up else self.top
            return row
        newest, last = self.run.machine.newest_node(self.session.cursor), self.count() - 1
        # Under the node of a long list come its oldest items; the new one is at the far end.
        is_large = self.run.machine.bottom_up and last - newest > 2 * self.height
        return last if is_large else newest

    def row_role(self, row: Row, selected: bool) -> str:
        return super().row_role(row, selected and not (self._picture and self.column < 0))

    def text(self) -> Iterator[Line]:
        return iter(()) if self.is_blank else outline(tree_rows(self.run, self.session.cursor))

    def rows(self, first: int) -> Iterator[Row]:
        if self._picture:
            yield from map(Row, self._lines(self._picture)[0][first:])
            return
        cursor = self.session.cursor
        nodes, newest = tree_rows(self.run, cursor, first), self.run.machine.newest_node(cursor)
        while screenful := list(islice(nodes, self.height)):
            # Deep in a tree, the levels that all rows share are left out.
            deepest = max(node.depth for node in screenful)
            shallowest = min(node.depth for node in screenful)
            levels = max(2, (self.width - 20) // 3)
            hidden = shallowest - 1 if shallowest > 1 and deepest > levels // 2 else 0
            shifted = [node._replace(depth=node.depth - hidden) for node in screenful]
            for node, line in zip(screenful, outline(shifted, levels), strict=True):
                target = node.label.pieces[0].target
                lead = Line("…" if hidden else "", "dim")
                yield Row(lead.extend(line), target or Target("step", -1), first == newest)
                first += 1
