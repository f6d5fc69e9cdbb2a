"""Asciicast version 2: a header, then timed output and markers, all as JSON lines."""

import json
from collections.abc import Iterable, Iterator
from itertools import groupby

from parsedbg.export.frames import Frame, Size
from parsedbg.views.line import Line
from parsedbg.views.themes import Theme

# With wrapping off, a character that a player takes for wider cannot scroll the screen.
_BEGIN = "\x1b[?25l\x1b[?7l\x1b[2J"
_END = "\x1b[?7h\x1b[?25h"
_LAST_FRAME_SECONDS = 3


def cast(frames: Iterable[Frame], size: Size, theme: Theme, title: str) -> Iterator[str]:
    yield json.dumps({"version": 2, "width": size.width, "height": size.height, "title": title})
    yield _event(0, "o", _BEGIN)
    shown, time = [""] * size.height, 0.0
    for frame in frames:
        time, rows = frame.time, [_coloured(line, theme) for line in frame.lines]
        if frame.chapter:
            yield _event(time, "m", frame.chapter)
        if changed := [f"\x1b[{y + 1};1H{row}" for y, row in enumerate(rows) if row != shown[y]]:
            yield _event(time, "o", "".join(changed))
        shown = rows
    yield _event(round(time + _LAST_FRAME_SECONDS, 3), "o", _END)


def _event(time: float, code: str, data: str) -> str:
    return json.dumps([time, code, data], ensure_ascii=False)


def _coloured(line: Line, theme: Theme) -> str:
    runs = groupby(line.pieces, lambda piece: theme[piece.role])
    return "".join(style.render("".join(piece.text for piece in run)) for style, run in runs)
