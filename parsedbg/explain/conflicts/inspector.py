"""The conflicts of one table. The list is there at once; all else is worked out when asked for.

Any thread may ask, and may cancel through its `Progress`. A result is stored only once complete
and depends on nothing but the table and `effort`, so asking twice, or in another order, is safe.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice

from parsedbg.analysis.shortest import Shortest
from parsedbg.explain.conflicts.builder import Builder
from parsedbg.explain.conflicts.findings import Explanation, Kind, Survey, Verdict
from parsedbg.explain.conflicts.fixes import Fix, Fixer, Reread
from parsedbg.explain.conflicts.groups import Group, find_groups
from parsedbg.explain.conflicts.ll_causes import LlCauses
from parsedbg.explain.conflicts.ll_examples import LlFinder
from parsedbg.explain.conflicts.lr_causes import LrCauses
from parsedbg.explain.conflicts.lr_examples import LrFinder
from parsedbg.explain.conflicts.settled import Settlement, settlements
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.lexer.spelling import spell
from parsedbg.limits import Progress
from parsedbg.tables.lr.automaton import TooManyStates
from parsedbg.tables.lr.items import Items
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.methods import LALR, Tables
from parsedbg.tables.table import Conflict, Table

_ALL_EXAMPLES, _FEWEST_EXAMPLES = 60_000, 100
"""The surveys of all groups share the first number; each gets at least the second."""
_PLAIN_COST, _LITERAL_COST, _CONTESTED_COST, _UNSPELLABLE_COST = 10, 11, 14, 500


class Inspector:
    """`effort` multiplies the bounds on every search; more can turn "not decided" into a proof."""

    def __init__(self, tables: Tables, table: Table, reread: Reread) -> None:
        if table.k > 1:
            message = (
                f"conflicts are explained for one token of lookahead, not {table.method.title}"
            )
            raise ParsedbgError(
                f"{message}; check -k {table.k} names its clash", table.grammar.source
            )
        self.tables = tables
        self.table = table
        self.groups = find_groups(table)
        self._reread = reread
        self._causes: LrCauses | LlCauses | None = None
        self._explanations: dict[tuple[int, int, int], Explanation] = {}
        self._surveys: dict[tuple[Group, int], Survey] = {}
        self._fixes: dict[tuple[Group, int], list[Fix]] = {}

    @cached_property
    def settled(self) -> list[Settlement]:
        return settlements(self.table)

    def group_of(self, row: int, terminal: int) -> Group | None:
        return next((group for group in self.groups if group.holds(row, terminal)), None)

    def explain(
        self, cell: Conflict, effort: int = 1, progress: Progress | None = None, keep: bool = True
    ) -> Explanation:
        """Without `keep` the result is not stored, for a caller that goes through every cell."""
        if known := self._explanations.get((cell.row, cell.terminal, effort)):
            return known
        progress = progress or Progress()
        progress.report(len(self._explanations), "cells")
        if self._causes is None:
            self._causes = self._prepare(progress)
        explanation = self._causes.explain(cell, self.tables.limits.allowance(effort), progress)
        if keep:
            self._explanations[cell.row, cell.terminal, effort] = explanation
        return explanation

    def survey(self, group: Group, effort: int = 1, progress: Progress | None = None) -> Survey:
        if (group, effort) not in self._surveys:
            classes: dict[tuple[Verdict, Kind], list[Explanation]] = {}
            share = max(_FEWEST_EXAMPLES, _ALL_EXAMPLES // max(20, len(self.groups)))
            for cell in _sample(group, share * effort):
                found = self.explain(cell, effort, progress)
                classes.setdefault((found.verdict, found.causes[0].kind), []).append(found)
            ranked = [sorted(each, key=self._obscurity) for each in classes.values()]
            self._surveys[group, effort] = Survey(group, sorted(ranked, key=len, reverse=True))
        return self._surveys[group, effort]

    def fixes(self, group: Group, effort: int = 1, progress: Progress | None = None) -> list[Fix]:
        if (group, effort) not in self._fixes:
            survey = self.survey(group, effort, progress)
            self._fixes[group, effort] = self._fixer.fixes(survey, progress or Progress())
        return self._fixes[group, effort]

    @cached_property
    def _fixer(self) -> Fixer:
        return Fixer(self.tables, self.groups, self._reread)

    def _obscurity(self, explanation: Explanation) -> tuple[bool, int]:
        examples = explanation.examples[:2]
        overruled = bool(self.table.grammar.precedence) and any(e.is_overruled for e in examples)
        return overruled, sum(len(example.form) for example in examples)

    def _prepare(self, progress: Progress) -> LrCauses | LlCauses:
        table = self.table
        shortest = Shortest(table.analysis, _terminal_costs(table))
        if isinstance(table, LrTable):
            exact = table if table.automaton.lookaheads else self.tables.lr(LALR, progress)
            return LrCauses(LrFinder(table, exact, Builder(table.automaton.items, shortest)), exact)
        # Left recursion and common prefixes are faults whether or not they hide an ambiguity,
        # so less is spent on looking for one.
        searches = 10 * sum(len(group.blocks) for group in self.groups)
        finder = LlFinder(table, Builder(Items(table.analysis), shortest), searches)
        return LlCauses(finder, self._is_lalr(progress))

    def _is_lalr(self, progress: Progress) -> bool:
        """With no help from precedence, which proves the grammar unambiguous."""
        try:
            table = self.tables.lr(LALR, progress)
        except TooManyStates:
            return False
        return not table.clashes and not any(row.resolutions for row in table.action_rows)


def _sample(group: Group, examples: int) -> Iterator[Conflict]:
    """Evenly spread cells that need about that many examples."""
    needed = sum(block.terminals.bit_count() * len(block.actions) for block in group.blocks)
    return islice(group.cells(), 0, None, -(-needed // examples))


def _terminal_costs(table: Table) -> dict[int, int]:
    """Sentences are filled with names and numbers, and avoid what could derail the parser."""
    grammar = table.grammar
    open_classes = {r.terminal for r in grammar.definition.lexicon.rules if not r.literal}
    costs = {
        terminal: _PLAIN_COST if grammar.names[terminal] in open_classes else _LITERAL_COST
        for terminal in grammar.terminals
    }
    if isinstance(table, LrTable):
        for state, row in enumerate(table.action_rows):
            symbol = table.automaton.symbol(state)
            if symbol in costs and (row.resolutions or state in table.clashes):
                costs[symbol] = _CONTESTED_COST
    for terminal in grammar.terminals:
        if grammar.names[terminal] == "error" or spell(grammar, terminal) is None:
            costs[terminal] = _UNSPELLABLE_COST
    return costs
