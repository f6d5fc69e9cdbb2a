"""LaTeX tables and `forest` trees, to be put into a document."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from parsedbg.views.formats.latex_text import text
from parsedbg.views.grid import ROWS_MEASURED, Grid
from parsedbg.views.line import Line
from parsedbg.views.trees import TreeRow

_DEEPEST_INDENT = 20
_LONGEST_SOURCE_LINE = 2000
_NARROW_EMS = 8
_WIDEST_WORD_EMS = 14
_LINE_EMS = 30
"""What a line of the standard article class leaves for the text of a table."""


def table(grid: Grid) -> Iterator[str]:
    columns = ["r" if at in grid.right_aligned else "l" for at in range(len(grid.header))]
    yield rf"\begin{{tabular}}{{{_divided(grid, columns)}}}"
    yield _row(grid.header) + r" \hline"
    yield from map(_row, grid.rows)
    yield r"\end{tabular}"


def long_table(grid: Grid) -> Iterator[str]:
    """Breaks over pages, and wraps its wide columns if they would not fit the line."""
    rest = iter(grid.rows)
    rows = list(islice(rest, ROWS_MEASURED))
    yield r"% \usepackage{array,longtable}"
    yield rf"\begin{{longtable}}{{{_divided(grid, _columns(grid, rows))}}}"
    yield _row(grid.header) + r" \hline \endhead"
    yield from map(_row, chain(rows, rest))
    yield r"\end{longtable}"


def _columns(grid: Grid, rows: Sequence[Sequence[Line]]) -> Iterator[str]:
    """Every width is given, or `longtable` would need a second run to line its header up."""
    columns = [[cell.plain for cell in column] for column in zip(grid.header, *rows, strict=True)]
    ems = [max(map(_ems, column)) for column in columns]
    wide = {
        at: ems[at] ** 0.75
        for at, column in enumerate(columns)
        if sum(ems) > _LINE_EMS
        and ems[at] > (_NARROW_EMS if " " in "".join(column) else _WIDEST_WORD_EMS)
    }
    fixed = sum(width for at, width in enumerate(ems) if at not in wide)
    room = rf"\linewidth-{fixed + 0.3:.1f}em-{2 * len(ems)}\tabcolsep"
    for at, width in enumerate(ems):
        share = int(100 * wide[at] / sum(wide.values())) if at in wide else 0
        size = rf"\dimexpr({room})*{share}/100\relax" if share else f"{width:.1f}em"
        ragged = r"\raggedleft" if at in grid.right_aligned else r"\raggedright"
        yield f"\n  >{{{ragged}\\arraybackslash}}p{{{size}}}"


def _ems(plain: str) -> float:
    """A generous guess at the width of a text in print."""
    return round(sum(1 if not c.isascii() else 0.8 if c.isupper() else 0.55 for c in plain), 1)


def _divided(grid: Grid, columns: Iterable[str]) -> str:
    return "".join("|" * (at in grid.dividers) + each for at, each in enumerate(columns))


def _row(cells: Sequence[Line]) -> str:
    """TeX reads a line into a buffer of fixed size, so a long row is spread over lines."""
    row = " & ".join(map(text, cells)) + r" \\"
    return row if len(row) < _LONGEST_SOURCE_LINE else "\n".join(row.split())


def forest(nodes: Iterable[TreeRow]) -> Iterator[str]:
    """A picture for each tree. Braces keep a label's commas and brackets from `forest`."""
    yield r"% \usepackage{forest}"
    waiting, depth = "", 0
    for node in nodes:
        if waiting:
            yield waiting + "]" * (depth - node.depth + 1)
        if not node.depth:
            yield from [r"\end{forest}"] * bool(waiting)
            yield r"\begin{forest}"
        depth = node.depth
        waiting = f"{'  ' * min(depth, _DEEPEST_INDENT)}[{{{text(node.label)}}}"
    if waiting:
        yield waiting + "]" * (depth + 1)
        yield r"\end{forest}"
