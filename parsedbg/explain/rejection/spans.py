"""How far a string of symbols can reach from a token of the input.

This is a left-corner parser that remembers its results, and works only where it is asked. A set of
lengths is an `int` whose bit n stands for n tokens, so that a right-recursive list hands all its
ends to its parent in one operation.
"""

from collections.abc import Iterator, Sequence

from parsedbg.analysis.sets import Analysis
from parsedbg.explain.rejection.flattening import flattened
from parsedbg.grammar.model import TerminalSet, members
from parsedbg.limits import Budget

Lengths = int

_TOKENS_PER_UNIT = 10_000
"""An operation on a set of this many positions costs about as much as one more item."""

_Item = tuple[int, int]
"""A production, and the place of the dot in it."""
_Question = tuple[int, int]
"""A nonterminal, and the position at which it begins."""


class Spans:
    """Leaves out the spans whose next token is not in FOLLOW: no parse has them."""

    def __init__(self, analysis: Analysis, terminals: Sequence[int], budget: Budget) -> None:
        self._analysis = flattened(analysis)
        self._grammar = self._analysis.grammar
        # Flattening takes the operators out of FOLLOW, but the parser's own rules have them.
        self._follow = [*analysis.follow[:-1], *self._analysis.follow[len(analysis.follow) - 1 :]]
        self._terminals = terminals
        self._budget = budget
        self._cost = 1 + len(terminals) // _TOKENS_PER_UNIT
        self._known: dict[_Question, Lengths] = {}
        self._corners: dict[int, dict[int, list[_Item]]] = {}
        self._places: dict[TerminalSet, int] = {}
        self._places_of_each = [0] * (self._grammar.end + 1)
        for position, terminal in enumerate(terminals):
            self._places_of_each[terminal] |= 1 << position

    def ends(self, symbols: Sequence[int], position: int) -> Iterator[int]:
        """Where `symbols` can end if they begin at `position`, furthest first."""
        lengths = 1
        for symbol in symbols:
            for question in self._open_questions(symbol, position, lengths):
                self._answer(question)
            lengths = self._extended(symbol, position, lengths)
            if not lengths:
                break
        while lengths:
            self._budget.spend(self._cost)
            longest = lengths.bit_length() - 1
            yield position + longest
            lengths ^= 1 << longest

    def _where(self, terminals: TerminalSet, position: int) -> Lengths:
        """How far from `position` these terminals stand."""
        if terminals not in self._places:
            self._places[terminals] = sum(self._places_of_each[each] for each in members(terminals))
        return self._places[terminals] >> position

    def _open_questions(self, symbol: int, position: int, lengths: Lengths) -> list[_Question]:
        """What `_extended` needs to know and is not known yet."""
        if symbol <= self._grammar.end:
            return []
        starts = lengths & self._where(self._analysis.first[symbol], position)
        questions = [(symbol, position + start) for start in members(starts)]
        return [each for each in questions if each not in self._known]

    def _extended(self, symbol: int, position: int, lengths: Lengths) -> Lengths:
        """The lengths that one more symbol makes of these."""
        starts = lengths & self._where(self._analysis.first[symbol], position)
        if symbol <= self._grammar.end:
            return starts << 1
        self._budget.spend(self._cost * starts.bit_count())
        extended = lengths if symbol in self._analysis.nullable else 0
        for start in members(starts):
            extended |= self._known[symbol, position + start] << start
        return extended

    def _answer(self, question: _Question) -> None:
        """Each question waits only for those at later positions, so the stack has no cycle."""
        stack = [self._solve(*question)]
        while stack:
            needed = next(stack[-1], None)
            if needed is None:
                stack.pop()
            elif needed not in self._known:
                stack.append(self._solve(*needed))

    def _solve(self, goal: int, position: int) -> Iterator[_Question]:
        """Finds the spans of `goal` that are not empty, upwards from the token at `position`."""
        corners, productions = self._left_corners(goal), self._grammar.productions
        pending = [(item, 0b10) for item in corners.get(self._terminals[position], ())]
        found: dict[int, Lengths] = {goal: 0}
        for (number, dot), lengths in pending:
            self._budget.spend(self._cost)
            production = productions[number]
            for symbol in production.rhs[dot:]:
                yield from self._open_questions(symbol, position, lengths)
                lengths = self._extended(symbol, position, lengths)
                if not lengths:
                    break
            else:
                lhs = production.lhs
                lengths &= self._where(self._follow[lhs], position)
                if fresh := lengths & ~found.get(lhs, 0):
                    found[lhs] = found.get(lhs, 0) | fresh
                    pending += [(item, fresh) for item in corners.get(lhs, ())]
        self._known[goal, position] = found[goal]

    def _left_corners(self, goal: int) -> dict[int, list[_Item]]:
        """For each symbol that can stand first in `goal`, the items with the dot just past it."""
        if goal not in self._corners:
            corners: dict[int, list[_Item]] = {goal: []}
            pending = [goal]
            for nonterminal in pending:
                for production in self._analysis.alternatives[nonterminal]:
                    for dot, symbol in enumerate(production.rhs, 1):
                        if symbol not in corners:
                            pending.append(symbol)
                        corners.setdefault(symbol, []).append((production.number, dot))
                        if symbol not in self._analysis.nullable:
                            break
            self._budget.spend(sum(map(len, corners.values())))
            self._corners[goal] = corners
        return self._corners[goal]
