"""A grid in the format that the user names."""

from collections.abc import Iterator

from parsedbg.views.formats import latex, markdown, spreadsheet
from parsedbg.views.grid import Grid

GRID_FORMATS = ("markdown", "latex", "csv")


def formatted(grid: Grid, format_: str, long: bool = False) -> Iterator[str]:
    """A `long` grid may break over pages."""
    if format_ == "latex":
        return latex.long_table(grid) if long else latex.table(grid)
    return markdown.table(grid) if format_ == "markdown" else spreadsheet.table(grid)
