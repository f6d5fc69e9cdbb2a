"""Plays a recording on a screen. Going back starts afresh and applies the commands again."""

from collections.abc import Iterator
from typing import NamedTuple

from parsedbg.grammar.diagnostics import Diagnostic, ParsedbgError
from parsedbg.limits import Progress
from parsedbg.screen.catalogue import open_screen
from parsedbg.screen.lecture import Beat, Lecture, beats_of
from parsedbg.screen.migration import Departure, migrated
from parsedbg.screen.screen import Screen
from parsedbg.session.recording import Entry, Recording, check_of
from parsedbg.session.registry import CommandError, first_word
from parsedbg.session.session import Session
from parsedbg.session.setup import Settled
from parsedbg.views.line import Line


def open_player(recording: Recording, progress: Progress | None = None) -> "Player":
    if recording.setup.overrides.version_1:
        recording = migrated(recording, lambda each: _first_departure(each, progress))
    return Player(recording, progress)


def _first_departure(recording: Recording, progress: Progress | None) -> Departure | None:
    try:
        player = Player(recording, progress)
    except ParsedbgError:
        return Departure(0, 1, ())
    session, grammar_line = player.screen.session, 1
    for entry in recording.entries:
        if player.problems:
            break
        before = session.setup.grammar
        player.play([entry])
        grammar_line = grammar_line if session.setup.grammar == before else entry.line
    guesses = session.grammar.definition.reading.guesses
    return Departure(min(player.problems), grammar_line, guesses) if player.problems else None


class Player(Lecture):
    def __init__(self, recording: Recording, progress: Progress | None = None) -> None:
        self.recording = recording
        session = Session(recording.setup, progress)
        self._tables = session.tables
        self.screen = open_screen(session)
        self._refuse_unsafe()
        super().__init__(beats_of(recording))
        self.problems: dict[int, Diagnostic] = {}
        """Where this version does not do what was recorded, by line."""
        self.screen.lecture = self
        self.play(recording.opening)
        self.screen.message += (Line(each.message, "warning") for each in recording.notices)

    def _refuse_unsafe(self) -> None:
        recorded = {command.name for command in self.screen.commands if command.recorded}
        source = self.recording.source
        for entry in (*self.recording.opening, *self.recording.entries):
            if entry.command and (name := first_word(entry.command)[0]) not in recorded:
                message = (
                    f"a recording cannot hold the command {name[:40]}; it is damaged, or newer"
                )
                raise ParsedbgError(message, source, source.line_span(entry.line))

    def seek(self, position: int) -> None:
        screen, position = self.screen, max(0, min(position, len(self.beats)))
        if position < self.position or self.exploring:
            screen.restart(Session(self.recording.setup, screen.session.progress, self._tables))
            self.position = 0
            self.play(self.recording.opening)
        while self.position < position:
            screen.session.progress.report(self.position, "commands")
            self.play(self.beats[self.position].entries)
            self.position += 1

    def play(self, entries: list[Entry]) -> None:
        screen = self.screen
        screen.message, self.exploring = [], True
        for entry in entries:
            setup = screen.session.setup
            in_force = Settled(setup.overrides.dialect, setup.expansion or "right")
            screen.session.dictated = entry.settled or in_force
            try:
                screen.apply(entry.command)
                differs = entry.check and entry.check != check_of(screen.session)
                problem = "this version of parsedbg parses differently here" if differs else ""
            except (CommandError, ParsedbgError) as error:
                problem = f"this version of parsedbg cannot follow: {error}"
            finally:
                screen.session.dictated = None
            if problem:
                source = self.recording.source
                found = Diagnostic("warning", problem, source, source.line_span(entry.line))
                self.problems[entry.line], self.differs = found, True
                screen.message = [Line(f"Not as recorded: {problem}", "error")]
        self.exploring = False


class Scene(NamedTuple):
    time: float
    """Seconds from the start, with idle time capped."""
    screen: Screen
    """The same object in every scene: draw it before taking the next."""
    caption: str
    chapter: str
    """The title of the chapter that begins here, if one does."""
    problems: list[Diagnostic]
    """Where this version has departed from the recording since the scene before."""


def scenes(recording: Recording, presenting: bool = False) -> Iterator[Scene]:
    """The opening, and the screen after each advance of a replay."""
    player = open_player(recording)
    screen, time, reported = player.screen, 0.0, 0
    screen.presenting, screen.exporting = presenting, True
    for position, beat in enumerate([Beat([], 0, screen.session.chapter), *player.beats]):
        player.seek(position)
        time += beat.wait
        # Messages mostly name keys, which mean nothing outside the debugger.
        screen.message = screen.message if len(player.problems) > reported else []
        problems = list(player.problems.values())
        yield Scene(time, screen, screen.session.caption, beat.chapter, problems[reported:])
        reported = len(problems)
