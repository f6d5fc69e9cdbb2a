"""A session with its panes: applies commands, and draws frames."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.limits import Cancelled
from parsedbg.screen.activity import MOVING, Activity
from parsedbg.screen.background import Background
from parsedbg.screen.context import Context
from parsedbg.screen.keys import key_map
from parsedbg.screen.layout import MAIN, Box, Layout, Layouts, fitting, panes_in
from parsedbg.screen.panes.pane import Pane
from parsedbg.screen.prompt import Prompt
from parsedbg.session.commands import SESSION_COMMANDS
from parsedbg.session.files import Files
from parsedbg.session.registry import Command, CommandError, first_word, pick
from parsedbg.session.session import Session
from parsedbg.views.errors import diagnostic_lines
from parsedbg.views.line import Line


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
        background: Background | None = None,
    ) -> None:
        self.session = session
        self.commands = commands
        self.pane_types = panes
        self.keys = key_map(commands)
        self.context = Context(session, commands, background or Background())
        self.size = (100, 30)
        self.boxes: list[Box] = []
        """Where the panes were in the last frame."""
        self.views: list[Layouts] = [MAIN]
        """Layouts opened over one another; `close` goes back by one."""
        self._activity_view = 0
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
        self._subject = (session.table, session.run)
        self._cursor = session.cursor
        self._tables = session.tables

    def applies(self, name: str) -> bool:
        return name in self.pane_types and self.pane_types[name].applies(self.session)

    def pane(self, name: str) -> Pane:
        if name not in self._panes:
            self._panes[name] = self.pane_types[name](self.context)
        return self._panes[name]

    @property
    def layout(self) -> Layout:
        return fitting(self.views[-1], *self.size)

    def pane_names(self) -> list[str]:
        """Those of the current layout, in reading order."""
        return list(filter(self.applies, panes_in(self.layout)))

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
        try:
            if self.context.activity and command.name in MOVING:
                self.context.activity.move(command.name, arguments, self.session.progress)
            elif message := command.handler(self.receiver(command), arguments):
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
            if session.table is not self._subject[0]:
                self.context.topics.clear()
                self._keep_views(self._activity_view or len(self.views))
            self._panes.clear()
        elif self._cursor == session.cursor:
            return
        self._subject, self._cursor = (session.table, session.run), session.cursor
        self._tables = session.tables
        self.context.follow_cursor()
