"""Breakpoints, watches and bookmarks."""

from collections.abc import Hashable, Iterator

from parsedbg.grammar.diagnostics import counted
from parsedbg.screen.panes.lists import ListPane
from parsedbg.screen.panes.pane import Row
from parsedbg.session.breakpoints import Breakpoint
from parsedbg.session.registry import CommandError
from parsedbg.session.session import Session
from parsedbg.views.line import Line, Target


def watch_line(watch: Breakpoint, session: Session) -> Line:
    assert watch.condition is not None
    line = Line(watch.condition.text).add(" = ", "dim")
    try:
        value = watch.condition.value(session.active_run, session.cursor)
    except CommandError as error:
        return line.add(str(error), "error")
    return line.add(str(value).lower() if isinstance(value, bool) else str(value)[:200], "handle")


class BreakpointsPane(ListPane):
    name = "breakpoints"
    placeholder = "None: b sets one on what is selected"

    def note(self) -> Line:
        return Line("Enter disables, b deletes" if self.session.breakpoints else "", "dim")

    def moment(self) -> Hashable:
        return None

    def version(self) -> Hashable:
        session = self.session
        states = tuple((b.number, b.enabled, b.hits, b.ignore) for b in session.breakpoints)
        return session.cursor, states, tuple(session.bookmarks.items())

    def make(self) -> Iterator[Row]:
        for each in self.session.breakpoints:
            line = Line("● " if each.enabled else "○ ", "breakpoint").add(f"{each.number}  ", "dim")
            line.extend(watch_line(each, self.session) if each.is_watch else str(each))
            notes = {
                counted(each.hits, "hit"): each.hits,
                f"ignoring {each.ignore}": each.ignore,
                "disabled": not each.enabled,
                "not in this table": each.subject is None,
            }
            line.add("  " + ", ".join(note for note, holds in notes.items() if holds), "dim")
            switch = f"{'disable' if each.enabled else 'enable'} {each.number}"
            yield Row(line.aimed_at(None), Target("breakpoint", switch, each.number))
        for name, place in self.session.bookmarks.items():
            source = self.session.active_run.tokens.source
            at, column = source.locate(min(place.offset, len(source.text)))
            line = Line("◆ ", "accent").add(name).add(f"  bookmark at {at}:{column}", "dim")
            yield Row(line, Target("command", f"jump {name}"))
