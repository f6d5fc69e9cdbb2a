"""Where the panes go at each size of terminal."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

SMALLEST = (50, 16)
_ROOMY = (120, 34)


class Area(NamedTuple):
    """A place that several panes share as tabs."""

    panes: tuple[str, ...]


class Split(NamedTuple):
    across: bool
    parts: tuple[tuple[int, "Area | Split"], ...]
    """Each with its share of the room. A share of 0 leaves the height to the pane."""


Layout = Area | Split


class Box(NamedTuple):
    """Its first row is the title."""

    panes: tuple[str, ...]
    x: int
    y: int
    width: int
    height: int

    def holds(self, x: int, y: int) -> bool:
        return self.x <= x < self.x + self.width and self.y <= y < self.y + self.height


def _parts(parts: tuple[tuple[int, Layout | str], ...]) -> tuple[tuple[int, Layout], ...]:
    return tuple((n, Area(tuple(p.split())) if isinstance(p, str) else p) for n, p in parts)


def across(*parts: tuple[int, Layout | str]) -> Split:
    return Split(True, _parts(parts))


def down(*parts: tuple[int, Layout | str]) -> Split:
    return Split(False, _parts(parts))


Layouts = tuple[Layout, Layout]
"""For a small terminal, and for a roomy one."""

_EXTRAS = "recovery breakpoints values abstract tokens profile notes"
MAIN: Layouts = (
    down(
        (0, "input"),
        (7, across((7, "stack"), (10, "table"))),
        (
            9,
            across(
                (7, "grammar state predict program sets"),
                (10, f"tree trace derivation output automaton {_EXTRAS}"),
            ),
        ),
    ),
    down(
        (0, "input"),
        (
            29,
            across(
                (9, down((13, "grammar"), (14, "sets"))),
                (9, down((13, "stack"), (14, "state predict program"))),
                (14, down((14, "table"), (13, "tree automaton"))),
            ),
        ),
        (10, across((18, "trace"), (14, f"derivation output {_EXTRAS}"))),
    ),
)
_IN_VIEW = f"tree table state predict program sets trace derivation output automaton {_EXTRAS}"
_BESIDE_VIEW = down((1, "stack"), (1, "grammar"))
PRESENTATION: Layouts = (
    down((0, "input"), (1, across((3, _BESIDE_VIEW), (5, _IN_VIEW)))),
    down((0, "input"), (1, across((2, _BESIDE_VIEW), (5, _IN_VIEW)))),
)
_OWN_SIDE = "trace table tree grammar state predict program sets derivation output automaton"
BESIDE: Layouts = (
    down(
        (0, "input"),
        (7, across((1, "stack"), (1, "other-stack"))),
        (9, across((1, f"{_OWN_SIDE} {_EXTRAS}"), (1, "other-trace other-table other-tree"))),
    ),
    down(
        (0, "input"),
        (1, across((1, "stack"), (1, "other-stack"))),
        (
            1,
            across(
                (1, f"{_OWN_SIDE.replace(' tree', '')} {_EXTRAS}"), (1, "other-trace other-table")
            ),
        ),
        (1, across((1, "tree"), (1, "other-tree"))),
    ),
)


def always(layout: Layout | str) -> Layouts:
    layout = Area((layout,)) if isinstance(layout, str) else layout
    return layout, layout


def fitting(layouts: Layouts, width: int, height: int) -> Layout:
    return layouts[width >= _ROOMY[0] and height >= _ROOMY[1]]


def areas_in(layout: Layout) -> list[Area]:
    if isinstance(layout, Area):
        return [layout]
    return [area for _, part in layout.parts for area in areas_in(part)]


def panes_in(layout: Layout) -> list[str]:
    return [name for area in areas_in(layout) for name in area.panes]


def arrange(
    layout: Layout, box: Box, wanted: Callable[[str], int], applies: Callable[[str], bool]
) -> Iterator[Box]:
    """Boxes side by side have a column between them for the dividing line."""
    if isinstance(layout, Area):
        yield box._replace(panes=tuple(filter(applies, layout.panes)))
        return
    shares = [share for share, _ in layout.parts]
    fixed = [0 if share else 1 + wanted(panes_in(part)[0]) for share, part in layout.parts]
    gap = int(layout.across)
    room = (box.width if layout.across else box.height) + gap - sum(fixed)
    start = taken = 0
    for (share, part), own in zip(layout.parts, fixed, strict=True):
        size = own or room * (taken + share) // sum(shares) - room * taken // sum(shares)
        if layout.across:
            inner = box._replace(x=box.x + start, width=size - gap)
        else:
            inner = box._replace(y=box.y + start, height=size)
        yield from arrange(part, inner, wanted, applies)
        start, taken = start + size, taken + share
