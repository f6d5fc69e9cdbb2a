"""Where the user is in the conflict inspector."""

from dataclasses import dataclass
from functools import partial
from itertools import islice

from parsedbg.explain.conflicts.findings import Explanation, Survey
from parsedbg.explain.conflicts.fixes import Fix
from parsedbg.explain.conflicts.groups import Group
from parsedbg.explain.conflicts.inspector import Inspector
from parsedbg.screen.context import Context
from parsedbg.tables.table import Conflict


@dataclass
class Inspection:
    """Surveys, explanations and fixes are None while they are being worked out."""

    context: Context
    inspector: Inspector
    index: int = 0
    """Of the selected group."""
    cell_number: int = 0
    """Which of its cells is shown, from 1; with 0, one for each cause."""
    effort: int = 1

    @property
    def group(self) -> Group:
        return self.inspector.groups[self.index]

    @property
    def cell(self) -> Conflict | None:
        if not self.cell_number:
            return None
        return next(islice(self.group.cells(), self.cell_number - 1, None))

    def survey(self, group: Group) -> Survey | None:
        effort = self.effort if group is self.group else 1
        return self.context.background.result(
            (group, effort, "survey"),
            lambda progress: self.inspector.survey(group, effort, progress),
        )

    def explanation(self, cell: Conflict) -> Explanation | None:
        effort = self.effort
        return self.context.background.result(
            (self.group, effort, cell),
            lambda progress: self.inspector.explain(cell, effort, progress),
        )

    def fixes(self) -> list[Fix] | None:
        group, effort = self.group, self.effort
        return self.context.background.result(
            (group, effort, "fixes"), lambda progress: self.inspector.fixes(group, effort, progress)
        )


def inspection_of(context: Context) -> Inspection:
    if "conflicts" not in context.topics:
        session, setup = context.session, context.session.setup
        inspector = Inspector(
            session.tables,
            session.table,
            partial(setup.read_edited, session.grammar),
        )
        context.topics["conflicts"] = Inspection(context, inspector)
    found: Inspection = context.topics["conflicts"]
    return found
