"""Activities in which the user picks each step from a numbered list."""

from abc import abstractmethod
from collections.abc import Mapping
from typing import ClassVar

from parsedbg.engine import by_hand
from parsedbg.limits import Progress
from parsedbg.screen.activity import Activity
from parsedbg.screen.context import Context
from parsedbg.session.quiz import Quiz
from parsedbg.session.registry import CommandError
from parsedbg.session.session import Session
from parsedbg.views import by_hand as hand_view
from parsedbg.views.line import Line
from parsedbg.views.quiz import QuizView

_LEAVING = {"escape": "leave", "?": "help", "q": "quit"}


class Choosing(Activity):
    keys: ClassVar[Mapping[str, str]] = {digit: f"choose {digit}" for digit in "123456789"}

    @abstractmethod
    def choose(self, number: int) -> None:
        """Take the entry of the list with that number."""


def _chosen(options: list[by_hand.Option], number: int) -> by_hand.Option:
    if not 0 < number <= len(options):
        raise CommandError(f"there is no entry {number}: the list has {len(options)}")
    return options[number - 1]


class ByHand(Choosing):
    title = "by hand"
    footer: ClassVar[Mapping[str, str]] = {
        "enter": "move",
        "S": "undo",
        "s": "redo",
        "H": "other machine",
        **_LEAVING,
    }

    def __init__(self, session: Session, kind: str) -> None:
        self.kind = kind
        self.automaton = by_hand.AUTOMATA[kind](session.active_run.tokens)

    @property
    def cursor(self) -> int:
        return self.automaton.cursor

    @cursor.setter
    def cursor(self, cursor: int) -> None:
        self.automaton.cursor = cursor

    def length(self) -> int:
        return len(self.automaton.taken)

    @property
    def is_complete(self) -> bool:
        return self.automaton.path[-1].accepted

    def is_landmark(self, cursor: int, major: bool) -> bool:
        """`next` stops after a token, and `finish` where there is still a choice."""
        path = self.automaton.path
        if major:
            return len(path[cursor].options) > 1 and not path[cursor].is_dead
        return cursor > 0 and path[cursor].position > path[cursor - 1].position

    def narration(self) -> Line:
        return hand_view.narration(self.automaton)

    def choose(self, number: int) -> None:
        automaton = self.automaton
        if not automaton.here.options:
            raise CommandError("there is no move left: S goes back")
        automaton.take(_chosen(automaton.here.options, number))


class Predicting(Choosing):
    """Its length is the first step not yet answered. It begins anew when the run changes."""

    title = "predict"
    footer: ClassVar[Mapping[str, str]] = {
        "enter": "answer",
        "S": "review",
        "s": "go on",
        "tab": "pane",
        **_LEAVING,
    }

    def __init__(self, session: Session) -> None:
        self._session = session
        self._begin()

    def _begin(self) -> None:
        self._quiz = Quiz(self._session)
        self.context = Context(self._quiz)
        """For the panes of the quiz, which see it in place of the session."""

    @property
    def quiz(self) -> Quiz:
        if self._quiz.run is not self._session.run:
            self._begin()
        return self._quiz

    @property
    def cursor(self) -> int:
        return self.quiz.cursor

    @cursor.setter
    def cursor(self, cursor: int) -> None:
        self.quiz.cursor = cursor
        self.context.follow_cursor()

    def length(self) -> int:
        return self.quiz.frontier

    @property
    def is_complete(self) -> bool:
        return self.quiz.is_over

    def is_landmark(self, cursor: int, major: bool) -> bool:
        """`next` stops after a token, and `finish` at a wrong answer."""
        if major:
            return cursor in self.quiz.mistakes
        positions = self.quiz.active_run.timeline.positions
        return cursor > 0 and positions[cursor] > positions[cursor - 1]

    def move(self, command: str, arguments: str, progress: Progress) -> None:
        if command == "step" and self.quiz.is_asking:
            raise CommandError("choose the action first: by its number, or with ↑ ↓ and Enter")
        super().move(command, arguments, progress)

    def narration(self) -> Line:
        return QuizView(self.quiz).narration()

    def choose(self, number: int) -> None:
        quiz = self.quiz
        if not quiz.is_asking:
            way = "Q starts again" if quiz.cursor == quiz.frontier else "s goes on"
            raise CommandError(f"there is nothing to answer here: {way}")
        right = quiz.answer(_chosen(quiz.options(quiz.cursor), number))
        # After a mistake the parser waits, so that the reason can be checked on the screen.
        self.cursor += right
