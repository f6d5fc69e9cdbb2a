"""Runs commands from a file, one a line."""

from collections.abc import Iterator

from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.source import Source
from parsedbg.screen import chrome
from parsedbg.screen.screen import Screen
from parsedbg.session.registry import CommandError, first_word
from parsedbg.views.line import Line

_PRINTED_SIZE = (100, 40)


def script_lines(script: Source) -> list[tuple[int, str]]:
    """The commands with their line numbers. A line that starts with `#` is a comment."""
    lines = enumerate((line.strip() for line in script.text.split("\n")), 1)
    return [(number, line) for number, line in lines if line and not line.startswith("#")]


def ends_in_quit(screen: Screen, script: Source) -> bool:
    words = [first_word(line.removeprefix(":"))[0] for _, line in script_lines(script)]
    return any(word in ("quit", *screen.lookup("quit").aliases) for word in words)


def status_line(screen: Screen) -> Line:
    if activity := screen.context.activity:
        return chrome.activity_status(activity).extend("  ", activity.narration())
    return chrome.status(screen.session).extend("  ", chrome.narration(screen.session))


def run_script(screen: Screen, script: Source) -> Iterator[Line]:
    """Gives a transcript: each command, its message, and the step that it led to."""
    for number, line in script_lines(script):
        before = status_line(screen).plain, screen.session.run
        yield Line(f":{line.removeprefix(':')}", "keyword")
        screen.message = []
        try:
            screen.apply(line)
        except CommandError as error:
            raise ParsedbgError(str(error), script, script.line_span(number)) from None
        yield from screen.message
        if before != (status_line(screen).plain, screen.session.run):
            yield status_line(screen)
        requests, screen.requests = screen.requests, []
        for kind, text in requests:
            if kind == "quit":
                return
            if kind != "print":
                raise ParsedbgError("a script cannot do this", script, script.line_span(number))
            pane = screen.pane(text)
            pane.draw(*_PRINTED_SIZE, focused=False)
            yield from pane.text()
