"""The panes of a construction: its phases, what a step works from, and what it has built."""

from abc import abstractmethod
from collections.abc import Hashable, Iterator, Mapping
from typing import TYPE_CHECKING, ClassVar

from parsedbg.screen.context import Context
from parsedbg.screen.layout import Layouts, across, always, down
from parsedbg.screen.panes.automaton import AutomatonPane
from parsedbg.screen.panes.lists import ListPane
from parsedbg.screen.panes.pane import Pane, Row
from parsedbg.session.session import Session
from parsedbg.views.line import Line, Target, joined

if TYPE_CHECKING:
    from parsedbg.screen.constructing import Constructing
    from parsedbg.views.automaton.shapes import Marks
    from parsedbg.views.construction.sheet import PhaseView, Sheet

_NOT_BEGUN = "B builds the sets and the table step by step"
_PLAIN = always(down((0, "phases"), (1, across((4, "basis"), (5, "construction")))))
_WITH_PICTURE: Layouts = (
    down((0, "phases"), (1, across((1, "basis"), (1, "construction states-so-far")))),
    down(
        (0, "phases"),
        (1, across((1, "basis"), (2, down((2, "construction"), (3, "states-so-far"))))),
    ),
)


def constructing(context: Context) -> "Constructing | None":
    from parsedbg.screen.constructing import Constructing

    return context.activity if isinstance(context.activity, Constructing) else None


class PhasesPane(ListPane):
    name = "phases"
    layouts = _PLAIN
    placeholder = _NOT_BEGUN

    def moment(self) -> Hashable:
        activity = constructing(self.context)
        return activity and activity.place[0]

    def wanted_height(self, room: int) -> int:
        return 1

    def make(self) -> Iterator[Line]:
        from parsedbg.views.construction.sets import heading

        if activity := constructing(self.context):
            parts, (here, _) = [], activity.place
            for index, name in enumerate(activity.construction.names):
                text = f"[{heading(name)}]" if index == here else heading(name)
                role = "heading" if index == here else "dim" * (index > here)
                parts.append(Line(text, role, Target("command", f"build {name}")))
            while joined(parts, "  ").width > self.width and here > 1:
                parts, here = parts[1:], here - 1
            yield joined(parts, "  ")


class _SheetPane(Pane):
    layouts = _PLAIN
    placeholder = _NOT_BEGUN
    keys: ClassVar[Mapping[str, str]] = {"enter": "ask"}
    _made: "tuple[Hashable, Sheet] | None" = None

    @abstractmethod
    def sheet_of(self, view: "PhaseView", step: int) -> "Sheet": ...

    @property
    def sheet(self) -> "Sheet | None":
        activity = constructing(self.context)
        if activity is None:
            return None
        if self._made is None or self._made[0] != self.moment():
            self._made = self.moment(), self.sheet_of(activity.view, activity.place[1])
        return self._made[1]

    @property
    def title(self) -> str:
        return self.sheet.title if self.sheet else self.label()

    def moment(self) -> Hashable:
        return self.context.activity and self.context.activity.cursor, self.width

    def header(self) -> list[Line]:
        return [self.sheet.header if self.sheet else Line()]

    def count(self) -> int:
        return self.sheet.size if self.sheet else 0

    def follow(self) -> int:
        return max(0, self.sheet.current) if self.sheet else 0

    def rows(self, first: int) -> Iterator[Row]:
        if sheet := self.sheet:
            yield from (Row(*sheet.row(at), at == sheet.current) for at in range(first, sheet.size))


class BasisPane(_SheetPane):
    name = "basis"

    def sheet_of(self, view: "PhaseView", step: int) -> "Sheet":
        return view.basis(step, self.width)


class ConstructionPane(_SheetPane):
    name = "construction"

    def sheet_of(self, view: "PhaseView", step: int) -> "Sheet":
        return view.result(step, self.width)


class StatesSoFarPane(AutomatonPane):
    """The picture grows with the automaton, and then marks the state in hand."""

    name = "states-so-far"
    layouts = _WITH_PICTURE
    placeholder = "The states of an LR parser come after the sets"

    @classmethod
    def applies(cls, session: Session) -> bool:
        """It has an area to itself, which must not be left without a pane."""
        return True

    @classmethod
    def label(cls) -> str:
        return "Automaton"

    def note(self) -> Line:
        return Line()

    def moment(self) -> Hashable:
        return self.context.activity and self.context.activity.cursor, self.width, self.height

    def make(self) -> Iterator[Row]:
        activity = constructing(self.context)
        if activity and "states" in activity.construction.names[: activity.place[0] + 1]:
            yield from map(Row, self.picture.draw(self._marks_at(activity)))

    @property
    def target(self) -> Target | None:
        """Opening a state goes to the step that completes it."""
        target, activity = super().target, constructing(self.context)
        if target is None or activity is None:
            return None
        construction = activity.construction
        index = construction.names.index("states")
        step = construction.starts[index] + construction.phases[index].ends[int(target.subject) + 1]
        return Target("command", f"goto {step}")

    def _marks_at(self, activity: "Constructing") -> "Marks":
        from parsedbg.explain.construction.subsets import Subsets
        from parsedbg.views.automaton.shapes import Marks

        index, step = activity.place
        phase = activity.construction.phases[index]
        state = min(phase.locate(max(1, step))[0], self.table.rows[-1])
        if not isinstance(phase, Subsets):
            return Marks(state, {state})
        moves = phase.work(step).moves
        made = {symbol for symbol, _ in moves}
        return Marks(
            state,
            {state, *(target for _, target in moves[-1:])},
            {(state, symbol) for symbol, _ in moves[-1:]},
            lambda source, symbol: source < state or (source == state and symbol in made),
        )
