"""Examples for the cells of an LR table."""

from collections.abc import Sequence

from parsedbg.explain.conflicts.builder import ANYTHING, Builder
from parsedbg.explain.conflicts.derivation import Node, TooLarge
from parsedbg.explain.conflicts.examples import Example, Finder, Pair
from parsedbg.explain.conflicts.prefixes import Need, Prefixes
from parsedbg.explain.conflicts.stacks import StateSets
from parsedbg.explain.conflicts.unifying import Proof, Search
from parsedbg.grammar.model import TerminalSet, members
from parsedbg.limits import Progress
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.table import Action, Conflict, Verb


class LrFinder(Finder):
    """`exact` is the table itself or, where that has no lookaheads of its own, the LALR table."""

    table: LrTable

    def __init__(self, table: LrTable, exact: LrTable, builder: Builder) -> None:
        super().__init__(table, builder, len(exact.clashes))
        self.automaton = exact.automaton
        self.prefixes = Prefixes(table, self.automaton, builder)
        self._stacks = StateSets(self.automaton, builder)
        self._lookaheads: dict[tuple[int, int], TerminalSet] = {}
        self._spines: dict[tuple[tuple[int, ...], int, int], list[int] | None] = {}

    def item_of(self, action: Action) -> int:
        """The complete item of a reduction, or of accepting."""
        length = len(self.table.grammar.productions[action.target].rhs)
        return self.builder.items.starts[action.target] + length

    def lookaheads(self, state: int, action: Action) -> TerminalSet:
        """The terminals with which `action` is right after some prefix."""
        if action.verb is Verb.SHIFT:
            return (1 << self.table.grammar.end) - 1
        key = state, self.item_of(action)
        if key not in self._lookaheads:
            found = (on for item, on in self.automaton.state_items(state) if item == key[1])
            self._lookaheads[key] = next(found)
        return self._lookaheads[key]

    def possible(self, cell: Conflict) -> list[Action]:
        return [a for a in cell.actions if self.lookaheads(cell.row, a) >> cell.terminal & 1]

    def prefix(
        self, cell: Conflict, actions: Sequence[Action], at_least: int, progress: Progress
    ) -> list[int] | None:
        """The states on a shortest way to the cell after which `at_least` actions are right."""
        needs: tuple[Need, ...] = tuple(
            None
            if action.verb is Verb.SHIFT
            else self.prefixes.need(cell.row, [self.item_of(action)], cell.terminal)
            for action in actions
        )
        return self.prefixes.shortest([(cell.row, needs)], cell.terminal, at_least, progress)

    def examples(self, cell: Conflict, progress: Progress) -> list[Example]:
        possible = self.possible(cell)
        try:
            common = self.prefix(cell, possible, len(possible), progress)
        except TooLarge:
            common = None
        examples = []
        for action in cell.actions:
            if action in possible:
                path = common or self.prefix(cell, [action], 1, progress)
                assert path
                root = self._derivation(path, action, cell.terminal)
            else:
                root = self._elsewhere(common or self.prefixes.path_to(cell.row), action)
            example = Example(self.table, self.builder, cell.row, action, root, action in possible)
            examples.append(example)
        return examples

    def _derivation(self, path: list[int], action: Action, terminal: int) -> Node:
        builder, shifts = self.builder, action.verb is Verb.SHIFT
        kernel = self.automaton.kernels[path[-1]]
        starts = [self.item_of(action)] if not shifts else kernel
        choices = []
        for item in starts:
            if not shifts or builder.shifts(item) >> terminal & 1:
                above = self._above(path, item, ANYTHING if shifts else terminal)
                choices.append([item, *above])
        item, *above = min(choices, key=lambda items: sum(map(builder.item_cost, items)))
        return builder.show_lookahead(builder.under(above, builder.marked(item)), terminal, shifts)

    def _elsewhere(self, path: list[int], action: Action) -> Node:
        """A reduction with a lookahead that it does have."""
        item = self.item_of(action)
        return self.builder.under(self._above(path, item, ANYTHING), self.builder.marked(item))

    def _above(self, path: list[int], item: int, owed: int) -> list[int]:
        items = self.builder.items
        above = self._climb(path[: len(path) - items.dot(item)], items.lhs(item), owed)
        assert above is not None
        return above

    def _climb(self, path: list[int], symbol: int, owed: int) -> list[int] | None:
        key = tuple(path), symbol, owed
        if key not in self._spines:
            parents = self.prefixes.along(path)
            self._spines[key] = self.builder.climb(len(path) - 1, symbol, owed, parents)
        return self._spines[key]

    def _search(self, row: int, pair: Pair, effort: int) -> Search:
        entries, terminals = self.table.action_rows[row], self.table.clashes[row]
        for action in pair:
            on = entries.reductions[action.target] if action.verb is Verb.REDUCE else entries.shifts
            terminals &= on & self.lookaheads(row, action)
        shifts = pair[0].verb is Verb.SHIFT
        search = Search(self.builder, self._stacks, shifts, effort)
        for item in self.automaton.kernels[row] if shifts else [self.item_of(pair[0])]:
            on = terminals & self.builder.shifts(item) if shifts else terminals
            search.start(row, (item, self.item_of(pair[1])), [], on)
        return search

    def _context(self, proof: Proof, owed: int, progress: Progress) -> list[int] | None:
        prefixes = self.prefixes
        path: list[int] | None
        if owed == ANYTHING:
            path = prefixes.path_to(min(members(proof.states), key=prefixes.distance.__getitem__))
        else:
            first = self.builder.analysis.alternatives[proof.root][0]
            item = self.builder.items.starts[first.number]
            starts = [(at, (prefixes.need(at, [item], owed),)) for at in members(proof.states)]
            path = prefixes.shortest(starts, owed, 1, progress)
        return self._climb(path, proof.root, owed) if path else None
