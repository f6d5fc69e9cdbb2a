"""Paints the first frame before Textual is imported, which takes as long as all that came before.

Keys typed meanwhile wait in the terminal. The driver takes over the screen as it is left here.
"""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from parsedbg.screen.background import Background
from parsedbg.screen.frame import draw_frame
from parsedbg.screen.screen import Screen
from parsedbg.tui.changes import Changes
from parsedbg.views.line import Line
from parsedbg.views.themes import Theme

ALTERNATE_SCREEN = "\x1b[?1049h"
_TAKE, _GIVE_BACK = f"{ALTERNATE_SCREEN}\x1b[?25l\x1b[?7l", "\x1b[?7h\x1b[?25h\x1b[?1049l"


class FirstScreen(NamedTuple):
    lines: Sequence[Line]
    modes: list[Any]
    """The terminal's, as they were found."""


class _NotYet(Background):
    def result(self, key: object, work: Callable[..., object]) -> None:
        return None


def terminal_size() -> tuple[int, int]:
    """Not from exported COLUMNS and LINES, which Textual prefers: they do not follow a resize."""
    with suppress(OSError):
        columns, lines = os.get_terminal_size(0)
        return columns or 80, lines or 24
    return 80, 24


@contextmanager
def first_screen(screen: Screen, theme: Theme) -> Iterator[FirstScreen | None]:
    """Not for a view that a script has opened: that may be slow, and need a way to cancel."""
    if sys.platform == "win32" or screen.views[1:]:
        yield None
        return
    import termios

    screen.context.background = _NotYet()
    found = FirstScreen(draw_frame(screen, *terminal_size()), termios.tcgetattr(0))
    raw = termios.tcgetattr(0)
    raw[0] &= ~(termios.IXON | termios.ICRNL)
    raw[3] &= ~(termios.ECHO | termios.ICANON | termios.IEXTEN | termios.ISIG)
    termios.tcsetattr(0, termios.TCSANOW, raw)
    try:
        print(_TAKE, Changes(theme).between((), found.lines), sep="", end="", flush=True)
        yield found
    except BaseException:
        termios.tcsetattr(0, termios.TCSANOW, found.modes)
        print(_GIVE_BACK, end="", flush=True)
        raise
