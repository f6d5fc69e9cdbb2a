"""The panes of predict mode. The usual ones serve, given a session that hides the next step."""

from collections.abc import Hashable, Iterator

from parsedbg.screen.choosing import Predicting
from parsedbg.screen.context import Context
from parsedbg.screen.layout import Layouts, across, down
from parsedbg.screen.panes.by_hand import numbered
from parsedbg.screen.panes.decision import ProgramPane, StatePane
from parsedbg.screen.panes.grammar import GrammarPane, SetsPane
from parsedbg.screen.panes.input import InputPane
from parsedbg.screen.panes.lists import ListPane, TextPane
from parsedbg.screen.panes.pane import Pane, Row
from parsedbg.screen.panes.stack import StackPane
from parsedbg.screen.panes.table import TablePane
from parsedbg.session.quiz import Quiz, taken
from parsedbg.views.line import Line, Target
from parsedbg.views.quiz import QuizView

_LAYOUTS: Layouts = (
    down(
        (0, "quiz-input"),
        (
            1,
            across(
                (7, "quiz-stack"),
                (10, "quiz-table quiz-grammar quiz-state quiz-program quiz-sets"),
            ),
        ),
        (1, across((7, "quiz"), (10, "quiz-verdict"))),
    ),
    down(
        (0, "quiz-input"),
        (
            2,
            across(
                (9, down((1, "quiz-grammar"), (1, "quiz-state quiz-program quiz-sets"))),
                (9, "quiz-stack"),
                (14, "quiz-table"),
            ),
        ),
        (1, across((9, "quiz"), (23, "quiz-verdict"))),
    ),
)


class _OfQuiz(Pane):
    layouts = _LAYOUTS

    def __init__(self, context: Context) -> None:
        activity = context.activity
        self.is_open = isinstance(activity, Predicting)
        predicting = activity if isinstance(activity, Predicting) else Predicting(context.session)
        self.quiz: Quiz = predicting.quiz
        super().__init__(predicting.context)

    @classmethod
    def label(cls) -> str:
        return cls.name.removeprefix("quiz-").capitalize()

    def moment(self) -> Hashable:
        return super().moment(), self.quiz.frontier


class _ToReadFrom(_OfQuiz):
    @property
    def target(self) -> Target | None:
        """Opening a rule or a state would leave the quiz."""
        return None


class QuizInputPane(_ToReadFrom, InputPane):
    name = "quiz-input"

    def _span(self) -> range:
        """The text that a prediction will cover tells which way it is expanded."""
        return super()._span() if self.run.machine.bottom_up else range(0)


class QuizStackPane(_ToReadFrom, StackPane):
    name = "quiz-stack"


class QuizTablePane(_ToReadFrom, TablePane):
    name = "quiz-table"

    def follow(self) -> int | None:
        """A wide table is scrolled to the lookahead's column, though no cell is marked."""
        if self.quiz.is_asking and self.context.selected_row is None:
            column = self.run.step(self.quiz.cursor).column
            self.symbol = column if column in self.table.columns else self.symbol
        return super().follow()

    def draw(self, width: int, height: int, focused: bool) -> list[Line]:
        """The selected cell shows only once the user has moved it."""
        return super().draw(width, height, focused and self.context.selected_row is not None)


class QuizGrammarPane(_ToReadFrom, GrammarPane):
    name = "quiz-grammar"


class QuizSetsPane(_ToReadFrom, SetsPane):
    name = "quiz-sets"


class QuizStatePane(_ToReadFrom, StatePane):
    name = "quiz-state"


class QuizProgramPane(_ToReadFrom, ProgramPane):
    name = "quiz-program"


class ActionsPane(_OfQuiz, ListPane):
    name = "quiz"
    needs_run = opens_on_click = True
    margin = 1

    @classmethod
    def label(cls) -> str:
        return "Your answer"

    def make(self) -> Iterator[Row | Line]:
        quiz, cursor = self.quiz, self.quiz.cursor
        if not self.is_open or (cursor == quiz.frontier and quiz.is_over):
            again = "Start again" if self.is_open else "Begin"
            yield Row(Line("Q  ", "key").add(again), Target("command", "predict"))
            return
        view = QuizView(quiz)
        if quiz.is_asking:
            yield from numbered(view.listed(each, cursor) for each in quiz.options(cursor))
            return
        if cursor in quiz.answers:
            right, given = taken(self.run.step(cursor)), quiz.answers[cursor]
            yield from [Line("✗  ", "error").extend(view.listed(given, cursor))] * (given != right)
            yield Line("✓  ", "good").extend(view.listed(right, cursor))
        yield Row(Line("s  ", "key").add("Go on"), Target("command", "step"))

    def follow(self) -> int:
        return 0 if self.quiz.is_asking else self.count() - 1

    @property
    def target(self) -> Target | None:
        return None if self.is_blank else self.all_rows[self.row].target


class VerdictPane(_ToReadFrom, TextPane):
    name = "quiz-verdict"
    needs_run = True

    def note(self) -> Line:
        return QuizView(self.quiz).score()

    def make(self) -> Iterator[Line]:
        for paragraph in self._paragraphs():
            yield from paragraph.wrapped(self.width, 2)

    def _paragraphs(self) -> Iterator[Line]:
        quiz, view = self.quiz, QuizView(self.quiz)
        if quiz.is_over and quiz.cursor == quiz.frontier:
            yield from view.summary()
        if quiz.cursor in quiz.answers:
            yield from view.verdict(quiz.cursor)
        elif quiz.cursor - 1 in quiz.answers:
            yield Line(f"Step {quiz.cursor - 1}", "dim")
            yield from view.verdict(quiz.cursor - 1)
        elif quiz.is_asking:
            yield Line("Choose the next action by its number, or with ↑ ↓ and Enter.", "dim")
        elif quiz.cursor < quiz.frontier:
            yield Line("This step is not asked.", "dim")
