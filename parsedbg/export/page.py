"""A lecture as one web page that loads nothing.

Frames repeat most of their rows, and rows most of their elements, so each is stored once and
then named by its number.
"""

import json
from collections.abc import Hashable, Iterable
from html import escape
from importlib.resources import files
from string import Template
from typing import TypeVar

from parsedbg.export.drawing import Painter, ink_of
from parsedbg.export.frames import Frame, Size
from parsedbg.export.shapes import CELL_HEIGHT
from parsedbg.export.svg import MARGIN, outer_size
from parsedbg.views.themes import Theme

Stored = TypeVar("Stored", bound=Hashable)


def page(frames: Iterable[Frame], size: Size, theme: Theme, title: str) -> list[str]:
    painter, (width, height) = Painter(theme, for_browser=True), outer_size(size)
    lecture = json.dumps(_lecture(frames, painter), ensure_ascii=False, separators=(",", ":"))
    folder = files(__package__)
    text = Template(folder.joinpath("page.html").read_text("utf-8")).substitute(
        title=escape(title),
        view=f"{-MARGIN} {-MARGIN} {width} {height}",
        paper=painter.paper,
        text=ink_of(theme, "").colour,
        muted=ink_of(theme, "dim").colour,
        accent=ink_of(theme, "accent").colour,
        inks=painter.style_sheet(),
        # Only these two can end a script element or change where it ends.
        lecture=lecture.replace("</", "<\\/").replace("<!", "\\u003c!"),
        player=folder.joinpath("player.js").read_text("utf-8"),
    )
    return [text.rstrip()]


def _lecture(frames: Iterable[Frame], painter: Painter) -> dict[str, object]:
    elements: dict[str, int] = {}
    rows: dict[tuple[int, ...], int] = {}
    steps = []
    for frame in frames:
        drawn = (
            tuple(_number(elements, each) for each in painter.elements(line))
            for line in frame.lines
        )
        steps.append(
            {
                "time": frame.time,
                "caption": frame.caption,
                "chapter": frame.chapter,
                "rows": [_number(rows, row) for row in drawn],
            }
        )
    # Text has both kinds of quote escaped, and this kind is shorter in JSON.
    markup = [each.replace('"', "'") for each in elements]
    return {"rowHeight": CELL_HEIGHT, "elements": markup, "rows": list(rows), "steps": steps}


def _number(stored: dict[Stored, int], value: Stored) -> int:
    return stored.setdefault(value, len(stored))
