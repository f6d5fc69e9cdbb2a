"""Draws a whole screen as lines of exactly its width."""

from collections.abc import Iterator

from parsedbg.screen import chrome
from parsedbg.screen.boxes import compose, scroll_note, title_rule
from parsedbg.screen.layout import SMALLEST, Area, Box, arrange
from parsedbg.screen.rejection import rejection_line
from parsedbg.screen.screen import Screen
from parsedbg.views.glyphs import width_of
from parsedbg.views.line import Line

BODY_TOP = 1
_ROOM_FOR_CAPTIONS = 30
_MOST_MESSAGE_ROWS = 6
_MOST_REJECTION_ROWS = 4


def draw_frame(screen: Screen, width: int, height: int) -> list[Line]:
    screen.size, screen.boxes = (width, height), []
    if width < SMALLEST[0] or height < SMALLEST[1]:
        return _too_small(width, height)
    bottom = [line.fitted(width) for line in _bottom(screen, width, height)]
    body = _body(screen, width, height - len(bottom) - BODY_TOP)
    header = chrome.header(screen.context, _flags(screen), width, screen.presenting)
    frame = [header, *body, *bottom]
    _lay_message_over(frame, screen, BODY_TOP + len(body))
    return frame


def _lay_message_over(frame: list[Line], screen: Screen, body_end: int) -> None:
    """In the spare row under the sentence, else over the footer, else over the panes' last rows."""
    width = frame[0].width
    message = [part for line in _messages(screen) for part in line.wrapped(width - 2)]
    shown = [Line(" ").extend(line).fitted(width).underlaid("message") for line in message]
    shown = shown[: min(_MOST_MESSAGE_ROWS, body_end - BODY_TOP)]
    spare = [y for y in range(body_end, min(body_end + 3, len(frame))) if frame[y].plain.isspace()]
    footer = [len(frame) - 1] * (not screen.prompt and not screen.exporting)
    spare = spare + footer if spare[-1:] == [len(frame) - 2] else spare or footer
    rows = spare if len(shown) <= len(spare) else range(body_end - len(shown), body_end)
    for y, line in zip(rows, shown, strict=False):
        frame[y] = line


def _too_small(width: int, height: int) -> list[Line]:
    text = f"Terminal too small: {width}x{height}, needs {SMALLEST[0]}x{SMALLEST[1]}. q quits."
    lines = [*Line(text, "warning").wrapped(width), *[Line()] * height]
    return [line.fitted(width) for line in lines[:height]]


def _flags(screen: Screen) -> list[Line]:
    forks, lecture = screen.session.forks, screen.lecture
    away = forks and not forks[-1].command.startswith("adopt")
    flags = {
        ("▶ playing", "good"): screen.playing,
        ("branch", "warning"): away,
        ("● rec", "error"): screen.recorder,
        ("exploring", "warning"): lecture and lecture.exploring,
        ("not as recorded", "error"): lecture and lecture.differs,
        ("broken edit", "error"): screen.files.drafts,
        ("unsaved", "warning"): not lecture and screen.files.unsaved,
    }
    activity = screen.context.activity
    first = [Line(activity.title, "keyword")] if activity else []
    if lecture and not screen.exporting and not _has_lecture_bar(screen):
        first.append(chrome.lecture_status(lecture))
    return first + [Line(*flag) for flag, shown in flags.items() if shown]


def _messages(screen: Screen) -> list[Line]:
    return [screen.prompt.offer()] if screen.prompt and screen.prompt.offered else screen.message


def _bottom(screen: Screen, width: int, height: int) -> Iterator[Line]:
    session, lecture = screen.session, screen.lecture
    if screen.context.activity or "input" in screen.pane_names():
        yield chrome.run_timeline(screen.context, width)
        yield from (Line(" ").extend(line) for line in _sentences(screen, width - 2))
    if (watches := chrome.watches(session)).width:
        yield Line(" ").extend(watches)
    said = width_of(session.chapter + session.caption)
    if longest := max(said, lecture.longest_caption if lecture else 0):
        # Wrapping at words wastes about a sixth of each row.
        needed = -(-longest * 6 // (5 * (width - 4))) + (height >= _ROOM_FOR_CAPTIONS)
        fewest = 2 + (height >= _ROOM_FOR_CAPTIONS)
        yield from chrome.caption(session, width, max(fewest, min(needed, (height - 12) // 2)))
    if lecture and not screen.exporting and _has_lecture_bar(screen):
        yield chrome.lecture_timeline(lecture, width)
    if screen.prompt:
        yield screen.prompt.line(width).underlaid("bar")
    elif lecture and not screen.exporting:
        yield chrome.lecture_footer(lecture, screen.context.activity, width)
    elif screen.focused.footer and not screen.exporting:
        yield chrome.key_bar(screen.focused.footer, width)
    elif not screen.exporting:
        yield chrome.footer(screen.context, width)


def _has_lecture_bar(screen: Screen) -> bool:
    return screen.size[1] > SMALLEST[1] + 4 and not screen.presenting


def _sentences(screen: Screen, width: int) -> list[Line]:
    session, activity = screen.session, screen.context.activity
    if session.other and not activity:
        return [chrome.paired_narration(each) for each in (session, session.other)]
    first, *rest = (activity.narration() if activity else chrome.narration(session)).wrapped(
        width, 6
    )
    second = Line().extend(*rest[:1], *(line.plain.lstrip() for line in rest[1:2]))
    why = None if activity else rejection_line(screen.context, not screen.exporting)
    if why is None:
        return [first, second]
    rows = why.wrapped(width, 5)[: min(_MOST_REJECTION_ROWS, screen.size[1] // 5)]
    return [first, second, *rows] if rest else [first, *rows]


def _body(screen: Screen, width: int, height: int) -> list[Line]:
    focused, layout = screen.focused, screen.layout
    if screen.zoomed:
        layout = Area(tuple(screen.pane_names()))
    whole = Box((), 0, 0, width, height)
    screen.boxes = list(
        arrange(layout, whole, lambda name: screen.pane(name).wanted_height(height), screen.applies)
    )
    drawn = []
    for box in screen.boxes:
        name = screen.active(box.panes)
        pane = screen.pane(name)
        has_focus = pane is focused and not screen.exporting
        lines = pane.draw(box.width, box.height - 1, has_focus)
        tabs = {
            each: screen.pane_types[each].label() for each in box.panes if not screen.presenting
        }
        paired = screen.session.other and name.endswith("stack")
        tabs[name] = f"{pane.session.table.method.title} stack" if paired else pane.title
        drawn.append([title_rule(tabs, name, has_focus, scroll_note(pane), box.width), *lines])
    return compose(screen.boxes, drawn, height)
