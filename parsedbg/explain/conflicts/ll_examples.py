"""Examples for the cells of an LL(1) or RLL(1) table.

All actions of a cell share one context: any will do for those that begin with the lookahead, and
the others need only that it follows.
"""

from itertools import product

from parsedbg.explain.conflicts.builder import ANYTHING, Builder
from parsedbg.explain.conflicts.decisions import Decision, decision_at
from parsedbg.explain.conflicts.examples import Example, Finder, Pair
from parsedbg.explain.conflicts.unifying import Proof, Search
from parsedbg.grammar.model import Production
from parsedbg.limits import Progress
from parsedbg.tables.table import Action, Conflict, Table


class LlFinder(Finder):
    def __init__(self, table: Table, builder: Builder, searches: int) -> None:
        super().__init__(table, builder, searches)
        self._decisions: dict[int, Decision] = {}
        self._contexts: dict[tuple[int, int], list[int] | None] = {}

    def decision(self, row: int) -> Decision:
        if row not in self._decisions:
            self._decisions[row] = decision_at(self.table, row)
        return self._decisions[row]

    def production(self, cell: Conflict, action: Action) -> Production:
        """The production by which `action` can meet the lookahead."""

        def rank(production: Production) -> tuple[bool, bool]:
            first, nullable = self.table.analysis.first_of(production.rhs)
            return not first >> cell.terminal & 1, not nullable

        return min(self.decision(cell.row).options[action].productions, key=rank)

    def begins_with(self, production: Production, terminal: int) -> bool:
        return bool(self.table.analysis.first_of(production.rhs)[0] >> terminal & 1)

    def examples(self, cell: Conflict, progress: Progress) -> list[Example]:
        builder, items, terminal = self.builder, self.builder.items, cell.terminal
        productions = [self.production(cell, action) for action in cell.actions]
        above = self._way_down(cell.row)
        paid = all(self.begins_with(each, terminal) for each in productions)
        paid = paid or any(items.first_after[item] >> terminal & 1 for item in above)
        rule = items.lhs(above[-1]) if above else productions[0].lhs
        outer = self._climb(rule, ANYTHING if paid else terminal)
        assert outer is not None
        examples = []
        for action, production in zip(cell.actions, productions, strict=True):
            root = builder.under(above + outer, builder.marked(items.starts[production.number]))
            builder.show_lookahead(root, terminal)
            examples.append(Example(self.table, builder, cell.row, action, root))
        return examples

    def _way_down(self, row: int) -> list[int]:
        starts = self.builder.items.starts
        return [starts[each.number] + position for each, position in self.decision(row).above]

    def _climb(self, symbol: int, owed: int) -> list[int] | None:
        if (symbol, owed) not in self._contexts:
            self._contexts[symbol, owed] = self.builder.climb(
                0, symbol, owed, self.builder.anywhere
            )
        return self._contexts[symbol, owed]

    def _search(self, row: int, pair: Pair, effort: int) -> Search:
        one, other = (self.decision(row).options[action] for action in pair)
        starts, above = self.builder.items.starts, self._way_down(row)
        search = Search(self.builder, None, False, effort)
        for left, right in product(one.productions, other.productions):
            items = starts[left.number], starts[right.number]
            search.start(0, items, above, one.selection & other.selection)
        return search

    def _context(self, proof: Proof, owed: int, progress: Progress) -> list[int] | None:
        return self._climb(proof.root, owed)
