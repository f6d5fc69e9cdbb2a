"""Commands that move the selection in the focused pane, or act on it.

What is selected depends on the size of the terminal, so none of these is recorded. Those that
change anything do it through a command that names its object.
"""

import sys
from itertools import islice

from parsedbg.grammar.diagnostics import counted
from parsedbg.screen.panes.pane import Pane
from parsedbg.screen.screen import Request, Screen
from parsedbg.screen.targets import opening, subject_of
from parsedbg.session.registry import CommandError, Group, pick
from parsedbg.session.subjects import subject_text

commands: Group[Screen] = Group("Selecting", recorded=False)
breakpoint_commands: Group[Screen] = Group("Breakpoints", recorded=False)

_MOST_COPIED = 70_000
"""Characters: terminals drop an OSC 52 sequence of more than about 100,000 bytes."""


def _filled_pane(screen: Screen) -> Pane:
    if screen.focused.is_blank:
        raise CommandError("there is no input yet: press i to type one")
    return screen.focused


@commands.add("down [page|end]", keys={"down": "", "j": "", "pagedown": "page", "end": "end"})
def down(screen: Screen, distance: str) -> None:
    """Select the next row."""
    _move(screen, distance, 1)


@commands.add("up [page|end]", keys={"up": "", "k": "", "pageup": "page", "home": "end"})
def up(screen: Screen, distance: str) -> None:
    """Select the previous row."""
    _move(screen, distance, -1)


def _move(screen: Screen, distance: str, sign: int) -> None:
    pane = _filled_pane(screen)
    rows = {"page": pane.height, "end": sys.maxsize}
    pane.move(sign * (rows[pick(distance, rows, "distance")] if distance else 1))
    screen.apply(pane.selection_command() or "")


@commands.add("right", keys="l")
def right(screen: Screen, _: str) -> None:
    """Select the next symbol, cell or token in the row."""
    _filled_pane(screen).move_sideways(1)


@commands.add("left", keys="h")
def left(screen: Screen, _: str) -> None:
    """Select the previous one."""
    _filled_pane(screen).move_sideways(-1)


@commands.add("open", keys="enter")
def open_(screen: Screen, _: str) -> None:
    """Go to the step that made or consumes what is selected, or to the state or rule it names."""
    line = opening(_filled_pane(screen).target, screen.session)
    if line is None:
        raise CommandError("there is nothing to open here")
    screen.apply(line)


@breakpoint_commands.add("toggle", keys="b", footer="break")
def toggle(screen: Screen, _: str) -> None:
    """Set or delete a breakpoint on what is selected."""
    session, target = screen.session, _filled_pane(screen).target
    subject = subject_of(target, session)
    if target and target.kind == "breakpoint":
        screen.apply(f"delete {target.detail}")
    elif existing := session.breakpoints.on(subject):
        screen.apply(f"delete {existing.number}")
    elif subject:
        screen.apply(f"break {subject_text(subject, session.table)}")
    else:
        raise CommandError("select a production, symbol, state, cell or token first, or use :break")


@commands.add("search [TEXT]")
def search(screen: Screen, text: str) -> None:
    """Find text in the focused pane; with none, the same again."""
    screen.last_search = text or screen.last_search
    if not screen.last_search:
        raise CommandError("search for what?")
    if not _filled_pane(screen).find(screen.last_search):
        raise CommandError(f"not found in {screen.focused.title}: {screen.last_search}")


@commands.add("copy", keys="y")
def copy(screen: Screen, _: str) -> str:
    """Copy the text of the focused pane to the clipboard, also over SSH."""
    lines, size, rest = [], 0, _filled_pane(screen).text()
    for line in rest:
        lines.append(line.plain.rstrip())
        size += len(lines[-1].encode(errors="replace")) + 1
        if size > _MOST_COPIED:
            break
    screen.requests.append(Request("copy", "\n".join(lines)[:_MOST_COPIED] + "\n"))
    cut = "the first " if list(islice(rest, 1)) else ""
    return f"Copied {cut}{counted(len(lines), 'line')} of {screen.focused.title}"
