"""A session with its panes, and the one door through which commands reach both."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.limits import Cancelled
from parsedbg.screen.activity import MOVING
from parsedbg.screen.arrangement import Arrangement
from parsedbg.screen.context import Context
from parsedbg.screen.keys import key_map
from parsedbg.screen.lecture import Lecture
from parsedbg.screen.panes.pane import Pane
from parsedbg.screen.prompt import Prompt
from parsedbg.screen.trail import Trail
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


class Screen(Arrangement):
    def __init__(
        self,
        session: Session,
        commands: Sequence[Command[Any]],
        panes: Mapping[str, type[Pane]],
    ) -> None:
        super().__init__(Context(session, commands), panes)
        self.commands = commands
        self.keys = key_map(commands)
        self.message: list[Line] = []
        self.requests: list[Request] = []
        self.interactive = False
        """Whether there is someone to answer a question."""
        self.answers: dict[str, str] = {}
        """While the message is a question: the command that each key gives."""
        self.prompt: Prompt | None = None
        self.histories: dict[str, list[str]] = {}
        self.last_search = ""
        self.playing = self.exporting = False
        self.pace = 2.0
        """Steps a second while playing."""
        self.recorder: Recorder | None = None
        self.recording_failure = ""
        self.lecture: Lecture | None = None
        self.restart(session)

    def restart(self, session: Session) -> None:
        """Drops all that commands have done, for a replay to do it again."""
        self._arrange_afresh(Context(session, self.commands, self.context.background))
        self.files = Files(session)
        self.earlier: list[Setup] = []
        """What `undo` goes back to."""
        self.trail = Trail(0)
        self._cursor = session.cursor

    def reset_view(self) -> None:
        """After a pane was cancelled while working out its content."""
        self.close_all()
        self.message = [Line("Cancelled", "warning")]

    def lookup(self, word: str) -> Command[Any]:
        by_name = {command.name: command for command in self.commands}
        aliased = (command for command in self.commands if word in command.aliases)
        return next(aliased, None) or by_name[pick(word, by_name, "command")]

    def receiver(self, command: Command[Any]) -> object:
        return self.session if command in SESSION_COMMANDS else self

    def apply(self, line: str) -> None:
        """The one door for every action. Raises `CommandError` or `ParsedbgError`."""
        word, arguments = first_word(line.lstrip().removeprefix(":"))
        if not word:
            return
        command = self.lookup(word)
        before, run, cursor = self.session.setup, self.session.run, self.session.cursor
        activity = self.context.activity if command.name in MOVING else None
        try:
            if activity:
                activity.move(command.name, arguments, self.session.progress)
            elif message := command.handler(self.receiver(command), arguments):
                self.message = [Line(message)]
        finally:
            self._catch_up()
        if not command.recorded:
            return
        if run is not None and (run.choices or run.adopted) and before is not self.session.setup:
            self.message.append(Line("Your other choices and adopted attempts are dropped.", "dim"))
        if any(before.text(which) != self.session.setup.text(which) for which in TEXTS):
            self.earlier.append(before)
        done = command.recorded_form(self.receiver(command), arguments)
        if not self.views[1:]:
            self.trail = Trail(self.session.cursor)
        elif activity or (self.receiver(command) is self and command.name != "columns"):
            self.trail.commands.append(done)
        elif self.session.run is not run or before is not self.session.setup:
            self.trail.is_broken = True
        elif self.session.cursor != cursor:
            self.trail.is_broken = self.context.activity is not None or self.trail.is_broken
            self.trail.cursor = self.session.cursor
        self._record(done)

    def change(self, setup: Setup, undoable: bool = True) -> None:
        """Like the `setup` command, which it records, but the texts keep their files."""
        old = self.session.setup
        if undoable and setup.input != old.input and self.files.is_unsaved("input"):
            raise CommandError("the input has unsaved edits: W saves them, U undoes them")
        self.session.change(setup)
        self.earlier += [old] * undoable
        self._catch_up()
        self.trail.is_broken = bool(self.views[1:])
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
        session = self.session
        pairing.align(session)
        if not self._drop_outdated():
            if self._cursor == session.cursor:
                return
            self._compute_values()
        self._cursor = session.cursor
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
