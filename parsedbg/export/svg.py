"""One frame as a picture that needs no other file and has no script."""

from collections.abc import Iterator
from html import escape

from parsedbg.export.drawing import Painter
from parsedbg.export.frames import Frame, Size
from parsedbg.export.shapes import CELL_HEIGHT, CELL_WIDTH
from parsedbg.views.themes import Theme

MARGIN = 12


def outer_size(size: Size) -> tuple[int, int]:
    return size.width * CELL_WIDTH + 2 * MARGIN, size.height * CELL_HEIGHT + 2 * MARGIN


def svg(frame: Frame, size: Size, theme: Theme, title: str) -> Iterator[str]:
    painter, (width, height) = Painter(theme), outer_size(size)
    rows = ["".join(painter.elements(line)) for line in frame.lines]
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" role="img" xml:space="preserve">'
    )
    yield f"<title>{escape(frame.caption or title)}</title>"
    yield f"<style>{painter.style_sheet()}</style>"
    paper = f'rx="8" fill="{painter.paper}" style="shape-rendering:auto"'
    yield f'<rect width="{width}" height="{height}" {paper}/>'
    for y, row in enumerate(rows):
        yield f'<g transform="translate({MARGIN} {MARGIN + y * CELL_HEIGHT})">{row}</g>'
    yield "</svg>"
