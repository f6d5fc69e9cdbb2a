"""Productive and reachable symbols, nullable, FIRST and FOLLOW, round by round.

A round goes through the productions in order, and what one adds is seen by the next. A rule none
of whose sources has grown cannot add anything, so it is skipped: the rounds stay those of the plain
loop, but a long chain of rules does not take quadratic time.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from heapq import heappop, heappush
from typing import NamedTuple

from parsedbg.analysis.sets import Analysis
from parsedbg.explain.construction.phase import Phase
from parsedbg.limits import Progress

_EVERYTHING = -1


class Rule(NamedTuple):
    """`symbol` gets what `given` and the sets of all its `sources` have in common.

    Being productive, reachable or nullable is having the set 1.
    """

    symbol: int
    given: int
    sources: tuple[int, ...] = ()
    production: int = -1
    position: int = -1


class Growth(NamedTuple):
    rule: Rule
    added: int


class Rounds(Phase):
    """The last round has one step, which finds nothing to add."""

    def __init__(self, rules: Iterable[Rule], sets: list[int], progress: Progress) -> None:
        self._growths: list[Growth] = []
        self._history = [[(0, each)] for each in sets]
        """For each symbol, the steps at which its set grew, with what it then was."""
        sizes = Counter(self._iterate(list(rules), sets, progress))
        super().__init__([*sizes.values(), 1])

    def _iterate(self, rules: list[Rule], sets: list[int], progress: Progress) -> Iterator[int]:
        """Gives the round of each growth."""
        users: dict[int, list[int]] = {}
        for index, rule in enumerate(rules):
            for source in rule.sources:
                users.setdefault(source, []).append(index)
        due = [(0, index) for index in range(len(rules))]
        is_due = [True] * len(rules)
        while due:
            round_, index = heappop(due)
            rule, is_due[index] = rules[index], False
            added = rule.given & ~sets[rule.symbol]
            for source in rule.sources:
                added &= sets[source]
            if not added:
                continue
            progress.report(len(self._growths), "steps")
            sets[rule.symbol] |= added
            self._growths.append(Growth(rule, added))
            self._history[rule.symbol].append((len(self._growths), sets[rule.symbol]))
            for user in users.get(rule.symbol, ()):
                if not is_due[user]:
                    is_due[user] = True
                    heappush(due, (round_ + (user <= index), user))
            yield round_

    def growth(self, step: int) -> Growth | None:
        return self._growths[step - 1] if 0 < step < self.last else None

    def value(self, symbol: int, step: int) -> int:
        """A symbol's set once `step` is done."""
        history = self._history[symbol]
        return history[bisect_right(history, step, key=lambda entry: entry[0]) - 1][1]


def _productive(analysis: Analysis) -> Iterator[Rule]:
    for each in analysis.grammar.productions[1:]:
        yield Rule(each.lhs, 1, each.rhs, each.number)


def _reachable(analysis: Analysis) -> Iterator[Rule]:
    grammar = analysis.grammar
    yield Rule(grammar.start, 1)
    for each in grammar.productions[1:]:
        for position, symbol in enumerate(each.rhs * analysis.productive.issuperset(each.rhs)):
            if not grammar.is_terminal(symbol):
                yield Rule(symbol, 1, (each.lhs,), each.number, position)


def _nullable(analysis: Analysis) -> Iterator[Rule]:
    for each in analysis.productions:
        if each.number:
            yield Rule(each.lhs, 1, each.rhs, each.number)


def _first(analysis: Analysis) -> Iterator[Rule]:
    for each in analysis.productions:
        for position, symbol in enumerate(each.rhs if each.number else ()):
            yield Rule(each.lhs, _EVERYTHING, (symbol,), each.number, position)
            if symbol not in analysis.nullable:
                break


def _follow(analysis: Analysis) -> Iterator[Rule]:
    grammar = analysis.grammar
    yield Rule(grammar.start, 1 << grammar.end)
    for each in analysis.productions:
        for position, symbol in enumerate(each.rhs if each.number else ()):
            if not grammar.is_terminal(symbol):
                first, at_end = analysis.first_of(each.rhs[position + 1 :])
                yield Rule(symbol, first, (), each.number, position)
                if at_end:
                    yield Rule(symbol, _EVERYTHING, (each.lhs,), each.number, position)


RULES: dict[str, Callable[[Analysis], Iterator[Rule]]] = {
    "productive": _productive,
    "reachable": _reachable,
    "nullable": _nullable,
    "first": _first,
    "follow": _follow,
}


def rounds_of(name: str, analysis: Analysis, progress: Progress) -> Rounds:
    grammar = analysis.grammar
    sets = [0] * len(grammar.names)
    for terminal in grammar.terminals:
        sets[terminal] = {"productive": 1, "first": 1 << terminal}.get(name, 0)
    return Rounds(RULES[name](analysis), sets, progress)
