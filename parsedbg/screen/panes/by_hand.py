"""The panes of an automaton that the user drives."""

from abc import abstractmethod
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace

from parsedbg.engine.by_hand import Automaton
from parsedbg.screen.choosing import ByHand
from parsedbg.screen.context import Context
from parsedbg.screen.layout import Layouts, across, down
from parsedbg.screen.panes.grammar import GrammarPane
from parsedbg.screen.panes.lists import ListPane
from parsedbg.screen.panes.pane import Row
from parsedbg.session.session import Session
from parsedbg.views import by_hand
from parsedbg.views.line import Line, Target
from parsedbg.views.productions import ProductionList
from parsedbg.views.small_trees import drawing

_LAYOUTS: Layouts = (
    down(
        (0, "hand-input"),
        (
            1,
            across(
                (1, down((1, "hand"), (1, "hand-stack"))), (1, "hand-tree hand-grammar hand-moves")
            ),
        ),
    ),
    down(
        (0, "hand-input"),
        (
            1,
            across(
                (1, down((1, "hand"), (2, "hand-stack"))),
                (1, down((1, "hand-grammar"), (2, "hand-moves"))),
                (2, "hand-tree"),
            ),
        ),
    ),
)


def numbered(lines: Iterable[Line]) -> list[Row]:
    """A list to choose from."""
    entries = list(lines)
    digits = len(str(len(entries)))
    return [
        Row(
            Line(f"{at:>{digits}}  ", "key").extend(line.aimed_at(None)),
            Target("command", f"choose {at}"),
        )
        for at, line in enumerate(entries, 1)
    ]


class _HandPane(ListPane):
    layouts = _LAYOUTS
    heading: str

    @classmethod
    def label(cls) -> str:
        return cls.heading

    @property
    def automaton(self) -> Automaton | None:
        activity = self.context.activity
        return activity.automaton if isinstance(activity, ByHand) else None

    def moment(self) -> Hashable:
        return self.automaton and (self.automaton.here, self.automaton.path[-1])

    def make(self) -> Iterable[Row | Line]:
        if self.automaton is None:
            return [Line("Press H to parse by hand", "dim")]
        return self.content(self.automaton)

    @abstractmethod
    def content(self, automaton: Automaton) -> Iterable[Row | Line]: ...


class OptionsPane(_HandPane):
    name = "hand"
    heading = "Possible moves"
    opens_on_click = True
    placeholder = "None"

    def note(self) -> Line:
        return Line(self.automaton.title if self.automaton else "", "dim")

    def content(self, automaton: Automaton) -> list[Row]:
        return numbered(by_hand.option_lines(automaton))


class HandInputPane(_HandPane):
    name = "hand-input"
    heading = "Input"

    def content(self, automaton: Automaton) -> list[Line]:
        return by_hand.input_lines(automaton, self.width)


class HandStackPane(_HandPane):
    name = "hand-stack"
    heading = "Stack"
    placeholder = "Empty"

    def content(self, automaton: Automaton) -> Iterator[Row]:
        for index, cell in enumerate(automaton.here.stack()):
            line = by_hand.entry_line(automaton, cell).clipped_around_dot(self.width)
            yield Row(line.aimed_at(None), None, index == 0)


class HandTreePane(_HandPane):
    name = "hand-tree"
    heading = "Tree"
    placeholder = "The tree grows here"

    def version(self) -> Hashable:
        return self.moment(), self.height

    def content(self, automaton: Automaton) -> Iterator[Line]:
        nodes = list(by_hand.tree_rows(automaton))
        lines = drawing(nodes, self.width, self.height, automaton.bottom_up)
        return (line.aimed_at(None) for line in lines)

    def follow(self) -> int:
        """The last row with something already read or built."""
        made = (
            at
            for at, row in enumerate(self.all_rows)
            if row.line.pieces and "pending" not in row.line.pieces[-1].role
        )
        return max(made, default=0)


class HandMovesPane(_HandPane):
    name = "hand-moves"
    heading = "Moves"
    placeholder = "None yet"

    def content(self, automaton: Automaton) -> Iterator[Row]:
        for at, option in enumerate(automaton.taken):
            move = by_hand.move_line(automaton, option, automaton.path[at].position)
            line = Line(f"{at:>3}  ", "dim").extend(move).aimed_at(None)
            line = line if at < automaton.cursor else line.overlaid("pending")
            yield Row(line, Target("command", f"goto {at}"), at == automaton.cursor - 1)


class HandGrammarPane(GrammarPane):
    """In plain BNF and with no input, so that the parser's own step is not marked."""

    name = "hand-grammar"
    layouts = _LAYOUTS

    def __init__(self, context: Context) -> None:
        session = context.session
        idle = Session(replace(session.setup, input=None), session.progress, session.tables)
        super().__init__(Context(idle))

    def resized(self) -> None:
        self.productions = ProductionList(self.session.table.analysis, False, self.width // 5)

    @classmethod
    def label(cls) -> str:
        return "Grammar"

    @property
    def target(self) -> None:
        """Opening a rule would leave the automaton."""
        return None
