"""A recording as drawn frames, which the cast, the page and the pictures are made from."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from parsedbg.screen.frame import draw_frame
from parsedbg.screen.replay import Scene
from parsedbg.views.line import Line


class Size(NamedTuple):
    width: int
    height: int


class Frame(NamedTuple):
    time: float
    lines: list[Line]
    caption: str
    chapter: str
    """The title of the chapter that begins here, if one does."""


def frames(scenes: Iterable[Scene], size: Size) -> Iterator[Frame]:
    """Panes scroll from where they last were, so no frame can be skipped."""
    for scene in scenes:
        lines = draw_frame(scene.screen, *size)
        yield Frame(
            round(scene.time, 3), lines, Line(scene.caption).plain, Line(scene.chapter).plain
        )
