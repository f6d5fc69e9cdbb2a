"""Left factoring through nonterminals: where alternatives start alike only further down.

Each set of right sides that must be told apart becomes one rule. Leading nonterminals are replaced
by their alternatives until the right sides start with the same symbol or with different terminals;
what follows a common beginning is the next set. A set that comes back reuses its rule, which closes
loops. This need not end, since no method finds every LL(1) grammar, so each rule gets a fixed
allowance and stays as it was if that runs out. The grammar must be free of left recursion.
"""

from functools import reduce
from operator import or_

from parsedbg.analysis.digraph import components
from parsedbg.analysis.sets import Analysis
from parsedbg.analysis.transform.factoring import by_first_symbol, common_length, empty_last
from parsedbg.analysis.transform.rules import Rules, Sides, substituted
from parsedbg.grammar.expansion import Words
from parsedbg.grammar.model import TerminalSet

_MOST_NEW_RULES = 24
_SYMBOLS_PER_RULE = 5_000

Plan = list[list[tuple[Words, int | None]]]
"""Rules, the first being the one to replace. A right side may end in another, given by index."""


def factor_through_rules(rules: Rules, analysis: Analysis) -> None:
    """`analysis` is of the same rules."""
    planner = _Planner(dict(rules.sides), analysis, rules.limits.allowance(_SYMBOLS_PER_RULE))
    changed: list[str] = []
    for name in list(rules.sides):
        rules.progress.report(len(changed), "rules factored")
        plan = planner.plan(name)
        if plan is None or plan == [[(side, None) for side in rules.sides[name]]]:
            continue
        changed.append(name)
        names = [name, *(rules.fresh(name) for _ in plan[1:])]
        for each, sides in zip(names, plan, strict=True):
            rules.define(each, (side if at is None else (*side, names[at]) for side, at in sides))
    rules.note("substituted rules into {} to bring out common beginnings", changed)
    rules.note("no longer needed: {}", rules.keep_only(rules.reachable([rules.start])))


class _Planner:
    def __init__(self, sides: Sides, analysis: Analysis, most_symbols: int) -> None:
        self._sides, self._analysis, self._most_symbols = sides, analysis, most_symbols
        self._symbols = analysis.grammar.symbols
        order = enumerate(components(analysis.left_corners))
        self._heights = {analysis.grammar.names[each]: at for at, group in order for each in group}
        """A rule is higher than its left corners."""
        self._allowance = 0

    def plan(self, name: str) -> Plan | None:
        self._allowance = self._most_symbols
        pending, indices = [self._sides[name]], {frozenset(self._sides[name]): 0}
        plan: Plan = []
        for sides in pending:
            if len(pending) > _MOST_NEW_RULES or (exposed := self._exposed(sides)) is None:
                return None
            plan.append([])
            for group in by_first_symbol(exposed):
                length = common_length(group)
                length = next((at for at in range(1, length) if self._doubts(group, at)), length)
                rests = empty_last(side[length:] for side in group)
                if rests != [()] and frozenset(rests) not in indices:
                    indices[frozenset(rests)] = len(pending)
                    pending.append(rests)
                plan[-1].append(
                    (group[0][:length], indices[frozenset(rests)] if rests[0] else None)
                )
        return plan

    def _first(self, side: Words) -> TerminalSet:
        return self._analysis.first_of(self._symbols[word] for word in side)[0]

    def _doubts(self, group: list[Words], at: int) -> bool:
        """Whether the symbol that all have at `at` is nullable and starts as what follows does."""
        symbol = self._symbols[group[0][at]]
        return symbol in self._analysis.nullable and any(
            self._analysis.first[symbol] & self._first(side[at + 1 :]) for side in group
        )

    def _exposed(self, sides: list[Words]) -> list[Words] | None:
        """Substitutes for the highest leading nonterminal in a clash, until there is none."""
        while heads := self._clashing_heads(sides):
            head, longer = max(heads, key=self._heights.__getitem__), {}
            for side in substituted(sides, head, self._sides):
                longer[side] = True
                self._allowance -= 1 + len(side)
                if self._allowance < 0:
                    return None
            sides = empty_last(longer)
        return sides

    def _clashing_heads(self, sides: list[Words]) -> list[str]:
        groups = [group for group in by_first_symbol(sides) if group[0]]
        firsts = [reduce(or_, map(self._first, group)) for group in groups]
        seen = shared = 0
        for first in firsts:
            seen, shared = seen | first, shared | seen & first
        return [
            group[0][0]
            for group, first in zip(groups, firsts, strict=True)
            if group[0][0] in self._sides and (first & shared or self._doubts(group, 0))
        ]
