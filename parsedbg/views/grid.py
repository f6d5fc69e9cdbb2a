"""A table of lines with a header: the printed form of sets, parse tables and traces."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from parsedbg.views.line import Line

ROWS_MEASURED = 2000


class Grid(NamedTuple):
    header: Sequence[Line]
    rows: Iterable[Sequence[Line]]
    """May be a generator, so that a long trace is printed as it is made."""
    right_aligned: tuple[int, ...] = ()
    dividers: tuple[int, ...] = ()
    """The columns with a vertical line on their left."""


def grid_lines(grid: Grid) -> Iterator[Line]:
    rows = iter(grid.rows)
    header = [cell.underlaid("strong") for cell in grid.header]
    first = list(islice(rows, ROWS_MEASURED))
    widths = [max(row[at].width for row in (header, *first)) for at in range(len(header))]

    def laid_out(row: Sequence[Line], divider: str = " │ ", gap: str = "  ") -> Line:
        line = Line()
        for at, (cell, width) in enumerate(zip(row, widths, strict=True)):
            line.add(divider if at in grid.dividers else gap if at else "", "border")
            line.extend(cell.right_aligned(width) if at in grid.right_aligned else cell)
            line.add("" if at in grid.right_aligned else " " * (width - cell.width))
        return line

    yield laid_out(header)
    yield laid_out([Line("─" * width, "border") for width in widths], "─┼─", "──")
    yield from map(laid_out, chain(first, rows))
