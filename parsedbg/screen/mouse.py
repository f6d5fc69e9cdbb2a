"""Turns clicks and the wheel into commands and selections."""

from collections.abc import Sequence

from parsedbg.screen.frame import BODY_TOP
from parsedbg.screen.keyboard import press
from parsedbg.screen.layout import Box
from parsedbg.screen.panes.pane import GUTTER
from parsedbg.screen.screen import Screen
from parsedbg.views.line import Line, Target

_WHEEL_ROWS = 3


def _box_at(screen: Screen, x: int, y: int) -> Box | None:
    """None too where keys just before have closed what the last frame showed."""
    present = set(screen.pane_names())
    boxes = (box for box in screen.boxes if present.issuperset(box.panes))
    return next((box for box in boxes if box.holds(x, y - BODY_TOP)), None)


def target_at(frame: Sequence[Line], x: int, y: int) -> Target | None:
    return frame[y].target_at(x) if 0 <= y < len(frame) else None


def drag(screen: Screen, frame: Sequence[Line], x: int, y: int) -> None:
    """Along a timeline, the cursor follows the mouse."""
    if (target := target_at(frame, x, y)) and target.kind == "timeline":
        command, total = str(target.subject).split()
        screen.execute(f"{command} {round((x - 1) * int(total) / (target.detail - 1))}")


def click(screen: Screen, frame: Sequence[Line], x: int, y: int, double: bool = False) -> None:
    """A click selects and a double click opens; one in the gutter sets a breakpoint."""
    target, box = target_at(frame, x, y), _box_at(screen, x, y)
    if not (target and target.kind == "key"):
        # A question must not outlive its text, or a later key would answer it unawares.
        screen.answers, screen.message, screen.prompt, screen.playing = {}, [], None, False
    if target and target.kind == "timeline":
        drag(screen, frame, x, y)
    elif target and target.kind == "command":
        screen.execute(str(target.subject))
    elif target and target.kind == "key":
        press(screen, str(target.subject))
    elif box is not None:
        name = screen.active(box.panes)
        if screen.focused is not screen.pane(name):
            screen.execute(f"show {name}")
        pane = screen.pane(name)
        row = y - BODY_TOP - (box.y + box.height - pane.height)
        if row >= 0 and not pane.is_blank and pane.top + row < pane.count():
            pane.click(x - box.x - GUTTER, row)
            screen.execute(pane.selection_command() or "")
            if x == box.x:
                screen.execute("toggle")
            elif double or pane.opens_on_click:
                screen.execute("open")


def wheel(screen: Screen, x: int, y: int, notches: int) -> None:
    if (box := _box_at(screen, x, y)) is not None:
        pane = screen.pane(screen.active(box.panes))
        if not pane.is_blank:
            pane.scroll(notches * _WHEEL_ROWS)
