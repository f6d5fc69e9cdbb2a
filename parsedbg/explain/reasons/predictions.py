"""The rules behind the cells of the LL(1) and RLL(1) tables."""

from collections import deque
from collections.abc import Iterator

from parsedbg.explain.reasons.facts import Cause, Fact, Kind, Link
from parsedbg.explain.reasons.sets import SetRules
from parsedbg.tables.ll import LlTable
from parsedbg.tables.rll import Operation, RllTable
from parsedbg.tables.table import Action, Verb


class LlRules:
    def __init__(self, table: LlTable, sets: SetRules) -> None:
        self.table = table
        self.sets = sets

    def entries(self, cell: Fact) -> Iterator[Link]:
        follows = Fact(Kind.FOLLOW, cell.subject, cell.member)
        for action in self.table.cell(cell.subject, cell.member):
            production = self.table.grammar.productions[action.target]
            links = list(self.sets.openings(cell, Cause.BEGINS, production))
            if self.table.analysis.first_of(production.rhs)[1] and self.sets.holds(follows):
                cause = Cause.DERIVES_EMPTY
                links.append(Link(cell, cause, production.number, -1, follows, production.rhs))
            yield from (link._replace(action=action) for link in links)

    def vacancy(self, cell: Fact) -> Iterator[Link]:
        analysis = self.table.analysis
        for production in analysis.alternatives[cell.subject]:
            first, nullable = analysis.first_of(production.rhs)
            if nullable:
                premise: Fact | None = Fact(Kind.FOLLOW, cell.subject, cell.member)
            else:
                premise = self.sets.first_premise(production.rhs[0], cell.member)
            yield Link(
                cell, Cause.BEGINS_OTHERWISE, production.number, -1, premise, terminals=first
            )


class RllRules:
    """A terminal selects an arm if the procedure can run from there to where it is read, reading
    nothing else: to a match of it, a call that can begin with it, or a return that it can follow.
    """

    def __init__(self, table: RllTable, sets: SetRules) -> None:
        self.table = table
        self.sets = sets

    def entries(self, cell: Fact) -> Iterator[Link]:
        arms = self.table.instructions[cell.subject].arms
        for action in self.table.cell(cell.subject, cell.member):
            for link in self._readings(cell, arms[action.target].target):
                yield link._replace(action=action)

    def _readings(self, cell: Fact, start: int) -> Iterator[Link]:
        analysis, terminal = self.table.analysis, cell.member
        queue: deque[tuple[int, tuple[int, ...]]] = deque([(start, ())])
        seen: set[int] = set()
        while queue:
            at, passed = queue.popleft()
            if at in seen:
                continue
            seen.add(at)
            step = self.table.instructions[at]
            if step.arms:
                queue.extend((arm.target, passed) for arm in step.arms)
            elif step.operation is Operation.RETURN:
                if self.sets.holds(follows := Fact(Kind.FOLLOW, step.rule, terminal)):
                    yield Link(cell, Cause.RETURNS, step.production, -1, follows, passed, at)
            else:
                if analysis.first[step.symbol] >> terminal & 1:
                    premise = self.sets.first_premise(step.symbol, terminal)
                    yield Link(cell, Cause.REACHES, step.production, -1, premise, passed, at)
                if step.symbol in analysis.nullable:
                    queue.append((step.next, (*passed, step.symbol)))

    def vacancy(self, cell: Fact) -> Iterator[Link]:
        decision = self.table.instructions[cell.subject]
        for index, arm in enumerate(decision.arms):
            production, action = (
                max(arm.production, decision.production),
                Action(Verb.BRANCH, index),
            )
            yield Link(
                cell, Cause.OTHER_SELECTION, production, action=action, terminals=arm.selection
            )
