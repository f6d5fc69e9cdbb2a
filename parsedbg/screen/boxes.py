"""Puts drawn panes together, with title rules and the lines that divide them."""

from collections.abc import Sequence

from parsedbg.screen.chrome import clickable
from parsedbg.screen.layout import Box
from parsedbg.screen.panes.pane import Pane
from parsedbg.views.line import Line, joined

_DIVIDERS = {
    # A rule on the left, a rule on the right, the line goes on above.
    (True, True, True): "┼",
    (True, True, False): "┬",
    (True, False, True): "┤",
    (False, True, True): "├",
}


def title_rule(tabs: dict[str, str], active: str, focused: bool, note: Line, width: int) -> Line:
    """`tabs` has the title of each pane. Those that do not fit are dropped, furthest first."""
    names = list(tabs)
    first, last, here = 0, len(names), names.index(active)

    gap = "  " if sum(map(len, tabs.values())) + 2 * len(tabs) + 4 <= width else " "

    def strip() -> Line:
        parts = [
            clickable(Line(tabs[name], "dim"), f"show {name}")
            if name != active
            else Line(f" {tabs[name]} ", "focus")
            if focused
            else Line(tabs[name], "heading")
            for name in names[first:last]
        ]
        before = [clickable(Line("‹", "accent"), f"show {names[first - 1]}")] if first else []
        after = [clickable(Line("›", "accent"), f"show {name}") for name in names[last : last + 1]]
        return Line("─ ", "border").extend(joined([*before, *parts, *after], gap), " ")

    while strip().width > width and last - first > 1:
        if last - 1 > here + 1 or first == here:
            last -= 1
        else:
            first += 1
    line = strip()
    room = width - line.width - 4
    fits = note.width and (note.width <= room or room > 24)
    end = Line(" ").extend(note.clipped(room), " ").add("─", "border") if fits else Line()
    return line.add("─" * (width - line.width - end.width), "border").extend(end)


def scroll_note(pane: Pane) -> Line:
    """The pane's own note, and arrows where rows are out of sight."""
    if pane.is_blank:
        return Line()
    arrows = Line("↑" * (pane.top > 0) + "↓" * (pane.top + pane.height < pane.count()), "accent")
    return joined(part for part in (pane.note(), arrows) if part.width)


def compose(boxes: Sequence[Box], drawn: Sequence[list[Line]], height: int) -> list[Line]:
    """`drawn` has the lines of each box, title first."""
    rows = []
    above: set[int] = set()
    for y in range(height):
        line, dividers, ruled = Line(), set(), False
        crossing = [pair for pair in zip(boxes, drawn, strict=True) if pair[0].holds(pair[0].x, y)]
        for box, lines in sorted(crossing, key=lambda pair: pair[0].x):
            if box.x:
                joint = ruled, y == box.y, box.x - 1 in above
                line.add(_DIVIDERS.get(joint, "│"), "border")
                dividers.add(box.x - 1)
            ruled = y == box.y
            line.extend((lines[y - box.y] if y - box.y < len(lines) else Line()).fitted(box.width))
        for x in sorted(above - dividers):
            if line.cut(x, x + 1).plain == Line("─").plain:
                line = line.cut(0, x).add("┴", "border").extend(line.cut(x + 1, line.width))
        rows.append(line)
        above = dividers
    return rows
