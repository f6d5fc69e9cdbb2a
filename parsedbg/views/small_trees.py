"""A tree that is made whole for each frame, in the form that suits the room."""

from collections.abc import Sequence

from parsedbg.views.line import Line
from parsedbg.views.trees import Picture, TreeRow, outline


def drawing(
    nodes: Sequence[TreeRow], width: int, height: int, bottom_up: bool = False
) -> list[Line]:
    """A centred picture if one fits, and otherwise an outline."""
    if nodes and max(node.depth for node in nodes) <= height // 2 and len(nodes) <= width * height:
        picture = Picture(nodes, bottom_up)
        if picture.width <= width and picture.height <= height:
            indent = " " * ((width - picture.width) // 2)
            return [Line(indent).extend(line) for line in picture.draw()]
    return list(outline(nodes, max(2, (width - 20) // 3)))
