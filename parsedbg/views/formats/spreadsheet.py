"""CSV in which a spreadsheet finds no formula."""

import csv
import io
from collections.abc import Iterator
from itertools import chain

from parsedbg.views.grid import Grid
from parsedbg.views.line import Line

_FORMULA_SIGNS = "=+-@＝＋－＠"


def table(grid: Grid) -> Iterator[str]:
    for row in chain([grid.header], grid.rows):
        record = io.StringIO()
        csv.writer(record, lineterminator="").writerow(map(_cell, row))
        yield record.getvalue()


def _cell(line: Line) -> str:
    """An apostrophe marks a cell as text. A sign by itself is no formula, and needs none."""
    text = line.plain.strip()
    return f"'{text}" if len(text) > 1 and text[0] in _FORMULA_SIGNS else text
