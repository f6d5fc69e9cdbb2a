"""LaTeX tables and `forest` trees, to be put into a document."""

from collections.abc import Iterable, Iterator, Sequence

from parsedbg.views.formats.latex_text import text
from parsedbg.views.grid import Grid
from parsedbg.views.line import Line
from parsedbg.views.trees import TreeRow

_DEEPEST_INDENT = 20
_LONGEST_SOURCE_LINE = 2000
_NARROW = 24
"""A column of at most so many characters is never wrapped."""
_PAGE_CHARACTERS = 85


def table(grid: Grid) -> Iterator[str]:
    columns = ["r" if at in grid.right_aligned else "l" for at in range(len(grid.header))]
    yield rf"\begin{{tabular}}{{{_divided(grid, columns)}}}"
    yield _row(grid.header) + r" \hline"
    yield from map(_row, grid.rows)
    yield r"\end{tabular}"


def long_table(grid: Grid) -> Iterator[str]:
    """Breaks over pages, and wraps its wide columns if they would not fit the line."""
    rows = list(grid.rows)
    yield r"% \usepackage{array,longtable}"
    yield rf"\begin{{longtable}}{{{_divided(grid, _columns(grid, rows))}}}"
    yield _row(grid.header) + r" \hline \endhead"
    yield from map(_row, rows)
    yield r"\end{longtable}"


def _columns(grid: Grid, rows: Sequence[Sequence[Line]]) -> Iterator[str]:
    count = len(grid.header)
    widths = [max(row[at].width for row in (grid.header, *rows)) + 3 for at in range(count)]
    fits = sum(widths) <= _PAGE_CHARACTERS
    wide = {at: width**0.5 for at, width in enumerate(widths) if width > _NARROW and not fits}
    room = 1 - sum(width for at, width in enumerate(widths) if at not in wide) / _PAGE_CHARACTERS
    for at in range(count):
        right = at in grid.right_aligned
        if at in wide:
            share = room * wide[at] / sum(wide.values())
            ragged = r"\raggedleft" if right else r"\raggedright"
            yield rf">{{{ragged}\arraybackslash}}p{{\dimexpr{share:.2f}\linewidth-2\tabcolsep}}"
        else:
            yield "r" if right else "l"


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
