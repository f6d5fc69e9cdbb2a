"""Draws a whole screen as lines of exactly its width."""

from parsedbg.screen import chrome
from parsedbg.screen.boxes import compose, scroll_note, title_rule
from parsedbg.screen.layout import SMALLEST, Area, Box, arrange
from parsedbg.screen.screen import Screen
from parsedbg.views.line import Line

BODY_TOP = 1
_SENTENCE_ROWS = 2
_MOST_MESSAGE_ROWS = 6


def draw_frame(screen: Screen, width: int, height: int) -> list[Line]:
    screen.size, screen.boxes = (width, height), []
    if width < SMALLEST[0] or height < SMALLEST[1]:
        return _too_small(width, height)
    bottom = _bottom(screen, width)
    body = _body(screen, width, height - len(bottom) - BODY_TOP)
    message = [part for line in _messages(screen) for part in line.wrapped(width - 2)]
    shown = [Line(" ").extend(line).fitted(width).underlaid("bar") for line in message]
    body[len(body) - len(shown[:_MOST_MESSAGE_ROWS]) :] = shown[:_MOST_MESSAGE_ROWS]
    return [chrome.header(screen.context, _flags(screen), width), *body, *bottom]


def _too_small(width: int, height: int) -> list[Line]:
    text = f"Terminal too small: {width}x{height}, needs {SMALLEST[0]}x{SMALLEST[1]}. q quits."
    lines = [*Line(text, "warning").wrapped(width), *[Line()] * height]
    return [line.fitted(width) for line in lines[:height]]


def _flags(screen: Screen) -> list[Line]:
    forks = screen.session.forks
    away = forks and not forks[-1].command.startswith("adopt")
    flags = {
        ("▶ playing", "good"): screen.playing,
        ("branch", "warning"): away,
        ("broken edit", "error"): screen.files.drafts,
        ("unsaved", "warning"): screen.files.unsaved,
    }
    activity = screen.context.activity
    first = [Line(activity.title, "keyword")] if activity else []
    return first + [Line(*flag) for flag, shown in flags.items() if shown]


def _messages(screen: Screen) -> list[Line]:
    return [screen.prompt.offer()] if screen.prompt and screen.prompt.offered else screen.message


def _bottom(screen: Screen, width: int) -> list[Line]:
    session, activity = screen.session, screen.context.activity
    sentence = (activity.narration() if activity else chrome.narration(session)).wrapped(
        width - 2, 6
    )
    if sentence[_SENTENCE_ROWS:]:
        sentence[_SENTENCE_ROWS - 1].pad(width)
    lines = [*sentence, Line()][:_SENTENCE_ROWS]
    if (watches := chrome.watches(session)).width:
        lines.append(watches)
    return [
        chrome.run_timeline(screen.context, width).fitted(width),
        *(Line(" ").extend(line).fitted(width) for line in lines),
        screen.prompt.line(width).underlaid("bar")
        if screen.prompt
        else chrome.footer(screen.context, width),
    ]


def _body(screen: Screen, width: int, height: int) -> list[Line]:
    focused, layout = screen.focused, screen.layout
    if screen.zoomed:
        layout = Area(tuple(screen.pane_names()))
    text = screen.pane("input")
    input_height = 1 + (1 if text.is_blank else min(text.count(), max(2, height // 6)))
    screen.boxes = list(arrange(layout, Box((), 0, 0, width, height), input_height, screen.applies))
    drawn = []
    for box in screen.boxes:
        name = screen.active(box.panes)
        pane = screen.pane(name)
        lines = pane.draw(box.width, box.height - 1, pane is focused)
        tabs = {each: pane.title if each == name else each.capitalize() for each in box.panes}
        drawn.append(
            [title_rule(tabs, name, pane is focused, scroll_note(pane), box.width), *lines]
        )
    return compose(screen.boxes, drawn, height)
