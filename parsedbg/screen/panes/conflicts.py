"""The conflict inspector. Its modules load when it is first opened."""

from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING, ClassVar

from parsedbg.grammar.diagnostics import counted
from parsedbg.screen.layout import always, down
from parsedbg.screen.panes.lists import TextPane
from parsedbg.screen.panes.pane import Pane, Row
from parsedbg.session.session import Session
from parsedbg.views.line import Line, Target

if TYPE_CHECKING:
    from parsedbg.screen.inspection import Inspection


class _InspectorPane(Pane):
    layouts = always(down((0, "conflicts"), (1, "explanation settled")))
    keys: ClassVar = {
        "d": "debug",
        "m": "deeper",
        "a": "fix",
        "n": "cell next",
        "N": "cell previous",
        "x": "close",
    }
    footer: ClassVar = {
        "d": "debug it",
        "a": "apply fix",
        "tab": "details",
        "n": "cell",
        "m": "search more",
        "escape": "back",
        "q": "quit",
    }

    @classmethod
    def applies(cls, session: Session) -> bool:
        return session.table.k == 1

    @property
    def inspection(self) -> "Inspection":
        from parsedbg.screen.inspection import inspection_of

        return inspection_of(self.context)


class ConflictsPane(_InspectorPane):
    name = "conflicts"
    margin = 1
    placeholder = "None with this parser; p tries another"

    def note(self) -> Line:
        return Line(f"{counted(self.count(), 'group')}, largest first" * (self.count() > 1), "dim")

    def wanted_height(self, room: int) -> int:
        return max(1, min(self.count(), room // 4))

    def count(self) -> int:
        return len(self.inspection.inspector.groups)

    def moment(self) -> Hashable:
        return self.inspection.index

    def follow(self) -> int:
        return self.inspection.index

    def selection_command(self) -> str | None:
        return f"conflicts {self.row + 1}" if self.row != self.inspection.index else None

    def rows(self, first: int) -> Iterator[Row]:
        from parsedbg.views.conflicts.summary import group_summary

        inspection = self.inspection
        for index, group in enumerate(inspection.inspector.groups[first:], first):
            in_sight = self.top <= index < self.top + self.height
            line = group_summary(group, inspection.survey(group) if in_sight else None, self.width)
            yield Row(line.aimed_at(None), Target("conflict", "debug"), index == inspection.index)


class ExplanationPane(_InspectorPane, TextPane):
    name = "explanation"
    placeholder = "Nothing to explain; Settled lists what precedence decided"

    def note(self) -> Line:
        shown = self.inspection
        if not shown.cell_number:
            return Line()
        return Line(f"cell {shown.cell_number:,} of {shown.group.size:,}", "dim")

    def moment(self) -> Hashable:
        return self.inspection.index, self.inspection.cell_number

    def version(self) -> Hashable:
        shown = self.inspection
        if not shown.inspector.groups:
            return None
        found = shown.explanation(shown.cell) if shown.cell else shown.survey(shown.group)
        return self.moment(), shown.effort, found is not None, found and shown.fixes() is not None

    def make(self) -> Iterator[Line]:
        from parsedbg.views.conflicts import report

        shown, width = self.inspection, self.width - 1
        if not shown.inspector.groups:
            return
        yield from (*report.group_lines(shown.group, width), Line())
        if shown.cell and (explanation := shown.explanation(shown.cell)):
            yield from report.explanation_lines(self.session.table, explanation, width)
        elif not shown.cell and (survey := shown.survey(shown.group)):
            yield from report.survey_lines(survey, width)
        else:
            yield Line("Looking for examples…", "pending")
            return
        fixes = shown.fixes()
        yield Line()
        if fixes is None:
            yield Line("Trying fixes…", "pending")
        else:
            yield from report.fixes_lines(shown.group, fixes, width)


class SettledPane(_InspectorPane, TextPane):
    name = "settled"

    def moment(self) -> Hashable:
        return None

    def make(self) -> list[Line]:
        from parsedbg.views.conflicts.summary import settled_lines

        return settled_lines(self.grammar, self.inspection.inspector.settled, self.width - 1)
