"""Whether the rules derive an input, whatever conflicts a table would have.

This is Earley's recogniser, with Aycock and Horspool's step over nullable symbols and Leo's
shortcut through right recursion. It reads one terminal at a time and can take terminals back, so a
caller can try several readings of the same text.
"""

from typing import NamedTuple

from parsedbg.analysis.sets import Analysis
from parsedbg.grammar.model import TerminalSet, members
from parsedbg.limits import Budget

_COMPLETE = -1
_MOST_END_MARKERS = 3
"""A yacc grammar may shift the end marker, and the lexer then returns it again."""

Item = tuple[int, int]
"""A dotted production, and the number of the set in which it began."""


class _ItemSet(NamedTuple):
    """Items are filed under the symbol that they wait for, with the dot already past it."""

    carried: dict[int, list[Item]]
    predicted: dict[int, list[int]]
    """Those that begin here. Sets that want the same nonterminals share them."""
    topmost: dict[int, Item]
    """Leo's items: where a chain of completions that leaves no choice ends."""
    is_sentence: bool


class Recogniser:
    """Raises `OutOfWork` when `budget`, which counts items, is used up."""

    def __init__(self, analysis: Analysis, budget: Budget) -> None:
        self._analysis = analysis
        self._budget = budget
        self._end = analysis.grammar.end
        self._next: list[int] = []
        self._lhs: list[int] = []
        self._first_items: dict[int, list[int]] = {}
        goal = analysis.grammar.productions[0]
        for production in [goal, *(each for each in analysis.productions if each is not goal)]:
            self._first_items.setdefault(production.lhs, []).append(len(self._next))
            self._next += [*production.rhs, _COMPLETE]
            self._lhs += [production.lhs] * (len(production.rhs) + 1)
        self._goal = goal.lhs
        self._predictions: dict[int, dict[int, list[int]]] = {}
        is_empty = analysis.grammar.start in analysis.nullable
        self._sets = [_ItemSet({}, self._predict(1 << self._goal), {}, is_empty)]

    def __len__(self) -> int:
        """The terminals read so far."""
        return len(self._sets) - 1

    def read(self, terminal: int) -> bool:
        """False, and nothing changes, if no sentence goes on with `terminal`."""
        pending = self._waiting_for(terminal, len(self))
        if not pending:
            return False
        seen, wanted, is_sentence = set(pending), 0, False
        carried: dict[int, list[Item]] = {}
        for item, origin in pending:
            symbol = self._next[item]
            if symbol == _COMPLETE:
                is_sentence = is_sentence or self._lhs[item] == self._goal
                fresh = self._complete(self._lhs[item], origin)
                self._budget.spend(len(fresh))
            else:
                carried.setdefault(symbol, []).append((item + 1, origin))
                if symbol > self._end:
                    wanted |= 1 << symbol
                fresh = [(item + 1, origin)] if symbol in self._analysis.nullable else []
            for each in fresh:
                if each not in seen:
                    seen.add(each)
                    pending.append(each)
        self._budget.spend(len(pending))
        self._sets.append(_ItemSet(carried, self._predict(wanted), {}, is_sentence))
        return True

    def go_back(self, count: int) -> None:
        """Keeps only the first `count` terminals."""
        del self._sets[count + 1 :]

    def accepts(self) -> bool:
        """Whether the input may end here."""
        count = len(self)
        for _ in range(_MOST_END_MARKERS):
            if self._sets[-1].is_sentence or not self.read(self._end):
                break
        is_sentence = self._sets[-1].is_sentence
        self.go_back(count)
        return is_sentence

    def expected(self) -> TerminalSet:
        """The terminals that can come next, the end marker among them."""
        last = self._sets[-1]
        symbols = {*last.carried, *last.predicted}
        terminals = sum(1 << symbol for symbol in symbols if symbol < self._end)
        return terminals | self.accepts() << self._end

    def _waiting_for(self, symbol: int, number: int) -> list[Item]:
        found = self._sets[number]
        begun_here = [(item, number) for item in found.predicted.get(symbol, ())]
        return [*found.carried.get(symbol, ()), *begun_here]

    def _complete(self, nonterminal: int, origin: int) -> list[Item]:
        """The items that move on once `nonterminal` is found to have begun in that set."""
        chain: list[tuple[dict[int, Item], int]] = []
        top = None
        while nonterminal not in (known := self._sets[origin].topmost):
            waiting = self._waiting_for(nonterminal, origin)
            if len(waiting) != 1 or self._next[waiting[0][0]] != _COMPLETE:
                if top is None:
                    return waiting
                break
            chain.append((known, nonterminal))
            top = waiting[0]
            nonterminal, origin = self._lhs[top[0]], top[1]
        else:
            top = known[nonterminal]
        for known, nonterminal in chain:
            known[nonterminal] = top
        return [top]

    def _predict(self, wanted: int) -> dict[int, list[int]]:
        """`wanted` has a bit for each nonterminal."""
        if wanted not in self._predictions:
            predicted: dict[int, list[int]] = {}
            pending = list(members(wanted))
            seen = set(pending)
            for nonterminal in pending:
                for item in self._first_items.get(nonterminal, ()):
                    while (symbol := self._next[item]) != _COMPLETE:
                        item += 1
                        predicted.setdefault(symbol, []).append(item)
                        if symbol > self._end and symbol not in seen:
                            seen.add(symbol)
                            pending.append(symbol)
                        if symbol not in self._analysis.nullable:
                            break
            self._budget.spend(sum(map(len, predicted.values())))
            self._predictions[wanted] = predicted
        return self._predictions[wanted]
