"""A session with its panes: applies commands, and draws frames."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.limits import Cancelled
from parsedbg.screen.background import Background
from parsedbg.screen.context import Context
from parsedbg.screen.keys import key_map
from parsedbg.screen.layout import LAYOUTS, Box, layout_for, panes_in
from parsedbg.screen.panes import PANES
from parsedbg.screen.panes.pane import Pane
from parsedbg.screen.prompt import Prompt
from parsedbg.session.commands import SESSION_COMMANDS
from parsedbg.session.files import Files
from parsedbg.session.registry import Command, CommandError, first_word, pick
from parsedbg.session.session import Session
from parsedbg.views.errors import diagnostic_lines
from parsedbg.views.line import Line

MAIN_MODE = "debug"


class Request(NamedTuple):
    """Something that only whoever hosts the screen can do, such as open a prompt or quit."""

    kind: str
    text: str = ""


class Screen:
    def __init__(
        self,
        session: Session,
        commands: Sequence[Command[Any]],
        background: Background | None = None,
    ) -> None:
        self.session = session
        self.commands = commands
        self.keys = key_map(commands)
        self.context = Context(session, commands, background or Background())
        self.size = (100, 30)
        self.boxes: list[Box] = []
        """Where the panes were in the last frame."""
        self.mode = MAIN_MODE
        self.zoomed = False
        self.recent = ["stack" if session.run is not None else "table"]
        """Pane names, last shown first. The first that is in the layout has the focus."""
        self.message: list[Line] = []
        self.requests: list[Request] = []
        self.interactive = False
        """Whether there is someone to answer a question."""
        self.answers: dict[str, str] = {}
        """While the message is a question: the command that each key gives."""
        self.prompt: Prompt | None = None
        self.histories: dict[str, list[str]] = {}
        self.files = Files(session)
        self.playing = False
        self.pace = 2.0
        """Steps a second while playing."""
        self.last_search = ""
        self._panes: dict[str, Pane] = {}
        self._subject: Hashable = (session.table, session.run)
        self._cursor = session.cursor
        self._tables = session.tables

    def applies(self, name: str) -> bool:
        return name in PANES and PANES[name].applies(self.session)

    def pane(self, name: str) -> Pane:
        if name not in self._panes:
            self._panes[name] = PANES[name](self.context)
        return self._panes[name]

    def pane_names(self) -> list[str]:
        """Those of the current layout, in reading order."""
        return list(filter(self.applies, panes_in(layout_for(self.mode, *self.size))))

    def active(self, names: Sequence[str]) -> str:
        return next((name for name in self.recent if name in names), names[0])

    @property
    def focused(self) -> Pane:
        pane = self.pane(self.active(self.pane_names()))
        pane.sync()
        return pane

    def show(self, name: str) -> None:
        """Bring a pane to the front and focus it, changing layout if need be."""
        if name not in self.pane_names():
            self.mode = next(mode for mode in LAYOUTS if name in panes_in(LAYOUTS[mode][0]))
            self.zoomed = False
        self.recent = [name, *(other for other in self.recent if other != name)]

    def lookup(self, word: str) -> Command[Any]:
        by_name = {command.name: command for command in self.commands}
        aliased = (command for command in self.commands if word in command.aliases)
        return next(aliased, None) or by_name[pick(word, by_name, "command")]

    def receiver(self, command: Command[Any]) -> object:
        return self.session if command in SESSION_COMMANDS else self

    def reset_view(self) -> None:
        """After a pane was cancelled while working out its content."""
        self.mode, self.zoomed, self.recent = MAIN_MODE, False, ["stack"]
        self.message = [Line("Cancelled", "warning")]

    def apply(self, line: str) -> None:
        """The one door for every action. Raises `CommandError` or `ParsedbgError`."""
        word, arguments = first_word(line.lstrip().removeprefix(":"))
        if not word:
            return
        command = self.lookup(word)
        try:
            if message := command.handler(self.receiver(command), arguments):
                self.message = [Line(message)]
        finally:
            self._catch_up()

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
        if self._subject != (session.table, session.run):
            if session.tables is not self._tables:
                self.context.background.forget()
            self._panes.clear()
        elif self._cursor == session.cursor:
            return
        self._subject, self._cursor = (session.table, session.run), session.cursor
        self._tables = session.tables
        self.context.follow_cursor()
