"""Trees as text: a picture with the root on top, or an outline with a row for each node."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from parsedbg.views.line import Line

_GAP = 2
_JUNCTIONS = {
    # up, down, left, right
    "1100": "│",
    "1001": "└",
    "1010": "┘",
    "1011": "┴",
    "0101": "┌",
    "0110": "┐",
    "0111": "┬",
    "1101": "├",
    "1110": "┤",
    "1111": "┼",
}


class TreeRow(NamedTuple):
    """A node of a tree or forest that is listed in preorder."""

    label: Line
    depth: int
    last: bool = False
    """Whether no sibling follows; only outlines need it."""


class Picture:
    """Places the nodes once, so that they stay put while more and more of them are shown.

    With `bottom_up` the leaves stand on one base line and the tree grows upwards.
    """

    def __init__(self, nodes: Sequence[TreeRow], bottom_up: bool = False) -> None:
        self._labels = [node.label for node in nodes]
        self.children: list[list[int]] = [[] for _ in nodes]
        self.roots: list[int] = []
        path: list[int] = []
        for index, node in enumerate(nodes):
            path[node.depth :] = [index]
            (self.children[path[-2]] if node.depth else self.roots).append(index)
        levels = self._levels_from_below() if bottom_up else [node.depth for node in nodes]
        self.rows = [2 * level for level in levels]
        self.height = max(self.rows, default=-1) + 1
        self._centres, self.width = self._place()

    def _levels_from_below(self) -> list[int]:
        heights = [0] * len(self.children)
        for index in reversed(range(len(heights))):
            heights[index] = max((heights[each] + 1 for each in self.children[index]), default=0)
        tallest = max(heights, default=0)
        return [tallest - height for height in heights]

    def _place(self) -> tuple[list[int], int]:
        """Each subtree gets a strip of columns to itself, so nothing can overlap."""
        count = len(self._labels)
        widths, centres, offsets = [0] * count, [0] * count, [0] * count
        for index in reversed(range(count)):
            children, label = self.children[index], self._labels[index].width
            edge = -_GAP
            for child in children:
                offsets[child] = edge + _GAP
                edge += _GAP + widths[child]
            anchors = [offsets[child] + centres[child] for child in children] or [0]
            middle = (anchors[(len(anchors) - 1) // 2] + anchors[len(anchors) // 2]) // 2
            shift = max(0, (label - 1) // 2 - middle)
            for child in children:
                offsets[child] += shift
            centres[index] = middle + shift
            widths[index] = max(edge + shift, centres[index] + label // 2 + 1)
        edge = -_GAP
        for root in self.roots:
            offsets[root] = edge + _GAP
            edge += _GAP + widths[root]
        for index in range(count):
            for child in self.children[index]:
                offsets[child] += offsets[index]
        return [offset + centre for offset, centre in zip(offsets, centres, strict=True)], edge

    def draw(self, labels: Sequence[Line | None] | None = None) -> list[Line]:
        """`labels`, no wider than the first ones, replace them; None hides a node."""
        labels = self._labels if labels is None else labels
        marks: list[list[tuple[int, Line]]] = [[] for _ in range(self.height)]
        for index, label in enumerate(labels):
            if label is None:
                continue
            row, centre = self.rows[index], self._centres[index]
            marks[row].append((centre - (label.width - 1) // 2, label))
            shown = [child for child in self.children[index] if labels[child] is not None]
            if shown:
                marks[row + 1].append(_fork(centre, [self._centres[child] for child in shown]))
            for child in shown:
                for between in range(row + 2, self.rows[child]):
                    marks[between].append((self._centres[child], Line("│", "dim")))
        lines = [Line() for _ in marks]
        for line, row_marks in zip(lines, marks, strict=True):
            for column, mark in sorted(row_marks, key=lambda pair: pair[0]):
                line.pad(column).extend(mark)
        return lines


def _fork(parent: int, children: list[int]) -> tuple[int, Line]:
    left, right = min(parent, children[0]), max(parent, children[-1])
    keys = (
        f"{x == parent:d}{x in children:d}{x > left:d}{x < right:d}" for x in range(left, right + 1)
    )
    return left, Line("".join(_JUNCTIONS.get(key, "─") for key in keys), "dim")


def outline(nodes: Iterable[TreeRow], most_levels: int = 40) -> Iterator[Line]:
    """A row for each node. A list of nodes may start in the middle of a tree.

    Indentation stops at `most_levels`; deeper rows show their nearest levels and their depth.
    """
    guides = _guides_from_above(nodes, most_levels) if isinstance(nodes, list) else {}
    for label, depth, last in nodes:
        guides[depth] = "   " if last else "│  "
        line = Line(f"‹{depth}› ", "dim") if depth > most_levels else Line()
        levels = range(max(1, depth - most_levels + 1), depth)
        branch = ("└─ " if last else "├─ ") if depth else ""
        indent = "".join(guides.get(level, "┊  ") for level in levels)
        yield line.add(indent + branch, "border").extend(label)


def _guides_from_above(nodes: list[TreeRow], most_levels: int) -> dict[int, str]:
    """An ancestor that is out of sight has a line if the next node so shallow is its sibling."""
    guides: dict[int, str] = {}
    floor = nodes[0].depth if nodes else 0
    for node in nodes:
        if node.depth < floor:
            guides |= dict.fromkeys(range(max(node.depth, floor - 2 * most_levels), floor), "   ")
            guides[node.depth], floor = "│  ", node.depth
    return guides
