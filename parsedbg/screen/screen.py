"""A session with its panes: applies commands, and draws frames."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.limits import Cancelled
from parsedbg.screen.activity import MOVING, Activity
from parsedbg.screen.context import Context
from parsedbg.screen.keys import key_map
from parsedbg.screen.layout import (
    BESIDE,
    MAIN,
    PRESENTATION,
    Box,
    Layout,
    Layouts,
    areas_in,
    fitting,
    panes_in,
)
from parsedbg.screen.lecture import Lecture
from parsedbg.screen.panes.pane import Pane
from parsedbg.screen.prompt import Prompt
from parsedbg.session import pairing
from parsedbg.session.commands import SESSION_COMMANDS
from parsedbg.session.files import Files
from parsedbg.session.recorder import Recorder
from parsedbg.session.registry import Command, CommandError, first_word, pick
from parsedbg.session.session import Session
from parsedbg.session.setup import TEXTS, Setup
from parsedbg.session.stored import setup_changes
from parsedbg.views.errors import diagnostic_lines
from parsedbg.views.line import Line
from parsedbg.views.values import values_of


class Request(NamedTuple):
    """Something that only whoever hosts the screen can do, such as open a prompt or quit."""

    kind: str
    text: str = ""


class Screen:
    def __init__(
        self,
        session: Session,
        commands: Sequence[Command[Any]],
        panes: Mapping[str, type[Pane]],
    ) -> None:
        self.commands = commands
        self.pane_types = panes
        self.keys = key_map(commands)
        self.size = (100, 30)
        self.boxes: list[Box] = []
        """Where the panes were in the last frame."""
        self.message: list[Line] = []
        self.requests: list[Request] = []
        self.interactive = False
        """Whether there is someone to answer a question."""
        self.answers: dict[str, str] = {}
        """While the message is a question: the command that each key gives."""
        self.prompt: Prompt | None = None
        self.histories: dict[str, list[str]] = {}
        self.last_search = ""
        self.playing = self.presenting = self.exporting = False
        self.pace = 2.0
        """Steps a second while playing."""
        self.recorder: Recorder | None = None
        self.recording_failure = ""
        self.lecture: Lecture | None = None
        self.context = Context(session, commands)
        self.restart(session)

    def restart(self, session: Session) -> None:
        """Drops all that commands have done, for a replay to do it again."""
        self.session = session
        self.context = Context(session, self.commands, self.context.background)
        self.files = Files(session)
        self.earlier: list[Setup] = []
        """What `undo` goes back to."""
        self.views: list[Layouts] = [MAIN]
        """Layouts opened over one another; `close` goes back by one."""
        self.trail: list[str] = []
        """The commands that opened them, and moved in their activity."""
        self.zoomed = False
        self.recent = ["stack" if session.run is not None else "table"]
        """Pane names, last shown first. The first that is in the layout has the focus."""
        self._activity_view = 0
        self._panes: dict[str, Pane] = {}
        self._subject = session.table, session.run, session.other
        self._cursor = session.cursor

    def applies(self, name: str) -> bool:
        return name in self.pane_types and self.pane_types[name].applies(self.session)

    def pane(self, name: str) -> Pane:
        if name not in self._panes:
            self._panes[name] = self.pane_types[name](self.context)
        return self._panes[name]

    @property
    def layout(self) -> Layout:
        layouts = self.views[-1]
        if layouts is MAIN and (self.session.other or self.presenting):
            layouts = BESIDE if self.session.other else PRESENTATION
        return fitting(layouts, *self.size)

    def is_main_pane(self, name: str) -> bool:
        return self.applies(name) and self.pane_types[name].layouts is MAIN

    def pane_names(self) -> list[str]:
        """Those of the current layout, in reading order."""
        return list(filter(self.applies, panes_in(self.layout)))

    def active(self, names: Sequence[str]) -> str:
        """The pane in front. The second parser's side shows what the first's does."""
        shown = (each for name in self.recent for each in (name, f"other-{name}"))
        return next((name for name in shown if name in names), names[0])

    @property
    def focused(self) -> Pane:
        pane = self.pane(self.active(self.pane_names()))
        pane.sync()
        return pane

    def show(self, name: str) -> None:
        """Bring a pane to the front and focus it, changing layout if need be."""
        if name not in self.pane_names():
            layouts = self.pane_types[name].layouts
            kept = self.views.index(layouts) if layouts in self.views else len(self.views)
            self._keep_views(kept + 1)
            self.views[kept:], self.zoomed = [layouts], False
        self.recent = [name, *(other for other in self.recent if other != name)]

    def close(self) -> None:
        if not self.zoomed:
            self._keep_views(max(1, len(self.views) - 1))
        self.zoomed = False

    def _keep_views(self, count: int) -> None:
        del self.views[count:]
        if count <= self._activity_view:
            self.context.activity, self._activity_view = None, 0

    def begin(self, activity: Activity, pane: str) -> None:
        """Put an activity on the timeline, in the layout of `pane`."""
        self._keep_views(1)
        self.context.activity = activity
        self._panes.clear()
        self.views.append(self.pane_types[pane].layouts)
        self._activity_view = 1
        self.show(pane)

    def lookup(self, word: str) -> Command[Any]:
        by_name = {command.name: command for command in self.commands}
        aliased = (command for command in self.commands if word in command.aliases)
        return next(aliased, None) or by_name[pick(word, by_name, "command")]

    def receiver(self, command: Command[Any]) -> object:
        return self.session if command in SESSION_COMMANDS else self

    def reset_view(self) -> None:
        """After a pane was cancelled while working out its content."""
        self._keep_views(1)
        self.zoomed, self.recent = False, ["stack"]
        self.message = [Line("Cancelled", "warning")]

    def apply(self, line: str) -> None:
        """The one door for every action. Raises `CommandError` or `ParsedbgError`."""
        word, arguments = first_word(line.lstrip().removeprefix(":"))
        if not word:
            return
        command = self.lookup(word)
        before = self.session.setup
        moves_activity = self.context.activity and command.name in MOVING
        try:
            if self.context.activity and moves_activity:
                self.context.activity.move(command.name, arguments, self.session.progress)
            elif message := command.handler(self.receiver(command), arguments):
                self.message = [Line(message)]
        finally:
            self._catch_up()
        if command.recorded:
            edited = any(before.text(each) != self.session.setup.text(each) for each in TEXTS)
            self.earlier += [before] * edited
            arguments = (
                command.canonical(self.receiver(command)) if command.canonical else arguments
            )
            done = f"{command.name} {arguments}".rstrip()
            on_view = moves_activity or (
                self.receiver(command) is self and command.name != "columns"
            )
            self.trail = [*self.trail, *[done] * bool(on_view)] if self.views[1:] else []
            self._record(done)

    def change(self, setup: Setup, undoable: bool = True) -> None:
        """Like the `setup` command, which it records, but the texts keep their files."""
        old = self.session.setup
        if undoable and setup.input != old.input and self.files.is_unsaved("input"):
            raise CommandError("the input has unsaved edits: W saves them, U undoes them")
        self.session.change(setup)
        self.earlier += [old] * undoable
        self._catch_up()
        self._record(f"setup {setup_changes(old, self.session.setup)}")

    def _record(self, line: str) -> None:
        if self.lecture:
            self.lecture.exploring = True
        try:
            if self.recorder:
                self.recorder.log(line)
        except OSError as error:
            assert self.recorder is not None
            self.recording_failure = f"recording to {self.recorder.path} stopped: {error.strerror}"
            self.recorder, self.message = None, [Line(self.recording_failure, "error")]

    def execute(self, line: str) -> None:
        """`apply`, with a failure shown as the message."""
        self.message = []
        with self.reporting():
            self.apply(line)

    @contextmanager
    def reporting(self) -> Iterator[None]:
        try:
            yield
        except CommandError as error:
            self.message = [Line(str(error), "warning")]
        except ParsedbgError as error:
            self.message = list(diagnostic_lines(error.diagnostic))
        except Cancelled:
            self.message = [Line("Cancelled", "warning")]

    def _catch_up(self) -> None:
        session, table = self.session, self._subject[0]
        pairing.align(session)
        if self._subject != (session.table, session.run, session.other):
            if session.grammar is not table.grammar:
                self.context.background.forget()
            if session.table is not table:
                self.context.topics.clear()
            if session.table is not table or (session.run is None and self._subject[1] is not None):
                self._keep_views(self._activity_view or len(self.views))
            while (
                not all(any(map(self.applies, area.panes)) for area in areas_in(self.layout))
                and self.views[1:]
            ):
                self._keep_views(len(self.views) - 1)
            self._panes.clear()
        elif self._cursor == session.cursor:
            return
        else:
            self._compute_values()
        self._subject, self._cursor = (session.table, session.run, session.other), session.cursor
        self.context.follow_cursor()

    def _compute_values(self) -> None:
        """Every frame needs them, so cancelling them must take the cursor back too."""
        session = self.session
        try:
            if values := values_of(session.active_run):
                values.stack.reach(session.cursor, session.progress)
        except Cancelled:
            session.move_to(self._cursor)
            raise
