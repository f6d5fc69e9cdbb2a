"""Finds the shortest chain of reasons.

Each link has at most one premise besides symbols that vanish, so links are the edges of a graph of
facts, and a link with no premise stands on the grammar alone. A breadth-first search from the fact
asked about therefore finds a chain with the fewest links, and looks only at facts near it.
"""

from collections import deque
from collections.abc import Iterable, Iterator

from parsedbg.explain.reasons.facts import Chain, Explanation, Fact, Kind, Link, Unanswerable
from parsedbg.explain.reasons.predictions import LlRules, RllRules
from parsedbg.explain.reasons.sets import SetRules
from parsedbg.explain.reasons.states import StateRules
from parsedbg.limits import Progress
from parsedbg.tables.ll import LlTable
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.rll import RllTable
from parsedbg.tables.table import Action, Table


class Reasoner:
    def __init__(self, table: Table, progress: Progress | None = None) -> None:
        self.table = table
        self._progress = progress or Progress()
        self._sets = SetRules(table.analysis)
        self._states = StateRules(table, self._sets) if isinstance(table, LrTable) else None

    def explain(self, fact: Fact) -> Explanation:
        """Raises `Unanswerable`."""
        if fact.kind is Kind.CELL:
            holds, chains = self._cell(fact)
        elif not (holds := self._rules(fact).holds(fact)):
            chains = [list(self._rules(fact).denials(fact))]
        elif fact.kind is Kind.NULLABLE:
            return Explanation(fact, True, [self._sets.vanishing([fact.subject])])
        else:
            chains = [self._shortest(self._rules(fact).links(fact))]
        vanishing = (symbol for chain in chains for link in chain for symbol in link.vanishing)
        return Explanation(
            fact, holds, list(filter(None, [*chains, self._sets.vanishing(vanishing)]))
        )

    def _rules(self, fact: Fact) -> SetRules | StateRules:
        if fact.state < 0:
            return self._sets
        if self._states is None:
            raise Unanswerable(f"{self.table.method.title} has no states")
        return self._states

    def _cell_rules(self) -> LlRules | RllRules | StateRules:
        if isinstance(self.table, LlTable):
            return LlRules(self.table, self._sets)
        if isinstance(self.table, RllTable):
            return RllRules(self.table, self._sets)
        if self._states is None:
            raise Unanswerable("only cells with one token of lookahead have reasons")
        return self._states

    def _cell(self, cell: Fact) -> tuple[bool, list[Chain]]:
        rules = self._cell_rules()
        by_action: dict[Action | None, list[Link]] = {}
        for link in rules.entries(cell):
            by_action.setdefault(link.action, []).append(link)
        if not by_action:
            vacancy = list(rules.vacancy(cell))
            return False, [vacancy, *self._missing_followers(vacancy)]
        verdicts = list(self._states.verdicts(cell)) if self._states else []
        blocked = self.table.is_blocked(cell.subject, cell.member)
        return not blocked, [verdicts, *map(self._shortest, by_action.values())]

    def _missing_followers(self, vacancy: Chain) -> Iterator[Chain]:
        """Why a reduction or an empty alternative is not taken: that is seldom plain to see."""
        for premise in dict.fromkeys(link.premise for link in vacancy):
            if premise and premise.kind is not Kind.FIRST:
                yield list(self._rules(premise).denials(premise))

    def _shortest(self, firsts: Iterable[Link]) -> Chain:
        """The shortest chain that begins with one of these links."""
        needed_by: dict[Fact, Link] = {}
        searched: set[Fact] = set()
        queue = deque([firsts])
        asked = None
        while queue:
            self._progress.report(len(needed_by), "facts")
            for link in queue.popleft():
                asked = asked or link.fact
                if (premise := link.premise) is None:
                    chain = [link]
                    while chain[-1].fact != asked:
                        chain.append(needed_by[chain[-1].fact])
                    return chain[::-1]
                if premise not in needed_by and premise != asked:
                    needed_by[premise] = link
                    rules = self._rules(premise)
                    alike = rules.representative(premise) if rules is self._states else premise
                    if alike not in searched:
                        searched.add(alike)
                        queue.append(rules.links(premise))
        raise AssertionError("every member of a least solution has a chain")
