"""Sentences of a grammar, to use as input: the shortest ones, and random ones of about a size.

The shortest are found as in Dijkstra's algorithm. Right sides are cut into pairs, and strings leave
a queue in order of length; a joined string is no shorter than its halves, so each symbol meets its
strings in order. It keeps only as many as are asked for, since a later one could be replaced by
each of those to give that many sentences that are no longer.
"""

from collections.abc import Iterator
from contextlib import suppress
from heapq import heappop, heappush
from itertools import pairwise
from random import Random
from typing import NamedTuple

from parsedbg.analysis.digraph import components
from parsedbg.analysis.sets import Analysis, deriving
from parsedbg.analysis.shortest import LONGEST_SENTENCE, Shortest
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.model import Production
from parsedbg.limits import DEFAULT_LIMITS, Budget, Limits, OutOfWork, Progress

Sentence = tuple[int, ...]

_MOST_WORK = 2_000_000
_TERMINALS_PER_UNIT_OF_WORK = 10
_EXPANSIONS_PER_TERMINAL = 100
_TRIES = 8
_EMPTY = -1
"""The left half of a right side's first pair, and both halves of an empty one."""


class ShortestSentences(NamedTuple):
    sentences: list[Sentence]
    cut_short: bool
    """If not, fewer sentences than were asked for are the whole language."""


def shortest_sentences(
    analysis: Analysis,
    count: int,
    limits: Limits = DEFAULT_LIMITS,
    progress: Progress | None = None,
) -> ShortestSentences:
    """Distinct; by length, then in the order of the grammar's terminals."""
    _refuse_huge(Shortest(analysis))
    return _Search(analysis, count, Budget(limits.allowance(_MOST_WORK), progress)).run()


def random_sentences(
    analysis: Analysis, count: int, size: int, seed: int, progress: Progress | None = None
) -> list[Sentence]:
    """Each is the best of a few tries: new if it can be, then the nearest to `size` terminals."""
    sampler = _Sampler(analysis, min(size, LONGEST_SENTENCE), seed)
    found: list[Sentence] = []
    seen: set[Sentence] = set()
    for _ in range(count):
        if progress:
            progress.report(len(found), "sentences")
        tries = []
        for _ in range(_TRIES):
            sentence = sampler.sentence()
            tries.append((sentence in seen, abs(len(sentence) - size), sentence))
            if sentence not in seen and tries[-1][1] <= size // 10:
                break
        found.append(min(tries, key=lambda each: each[:2])[2])
        seen.add(found[-1])
    return found


def _refuse_huge(shortest: Shortest) -> None:
    grammar = shortest.analysis.grammar
    if shortest.sentence([grammar.start]) is None:
        message = f"even the shortest sentence has more than {LONGEST_SENTENCE:,} terminals"
        raise ParsedbgError(message, grammar.source, grammar.productions[0].span)


def _usable(analysis: Analysis) -> list[Production]:
    """Leaves out what needs a terminal with no token rule, as `error`, unless all sentences do."""
    grammar = analysis.grammar
    spelt = {rule.terminal for rule in grammar.definition.lexicon.rules}
    terminals = [each for each in grammar.terminals if grammar.names[each] in spelt]
    finishing = deriving(analysis.productions, terminals)
    if grammar.start not in finishing:
        return analysis.productions
    return [each for each in analysis.productions if finishing.issuperset(each.rhs)]


def _pairs(analysis: Analysis) -> Iterator[tuple[int, int, int]]:
    """Rules `head → left right`. Numbers past the grammar's own stand for prefixes."""
    prefixes: dict[tuple[int, int], int] = {}
    for production in _usable(analysis):
        *leading, last = production.rhs or (_EMPTY,)
        left = leading[0] if leading else _EMPTY
        for symbol in leading[1:]:
            if (left, symbol) not in prefixes:
                prefixes[left, symbol] = len(analysis.grammar.names) + len(prefixes)
                yield prefixes[left, symbol], left, symbol
            left = prefixes[left, symbol]
        yield production.lhs, left, last


class _Search:
    """A candidate is a pair with an index into the strings of each half."""

    def __init__(self, analysis: Analysis, count: int, budget: Budget) -> None:
        self._start, self._count = analysis.grammar.start, count
        self._pairs = list(_pairs(analysis))
        self._strings: dict[int, list[Sentence]] = {head: [] for head, _, _ in self._pairs}
        self._strings |= {terminal: [(terminal,)] for terminal in analysis.terminals}
        self._strings[_EMPTY] = [()]
        self._queue: list[tuple[int, Sentence, int, int, int]] = []
        self._waiting: dict[int, list[tuple[int, int, int]]] = {}
        """The candidates that need the next string of a symbol."""
        self._budget = budget
        self._too_long = False

    def run(self) -> ShortestSentences:
        found, unfinished = self._strings[self._start], True
        with suppress(OutOfWork):
            self._search()
            unfinished = self._too_long
        return ShortestSentences(found, unfinished and len(found) < self._count)

    def _search(self) -> None:
        for pair in range(len(self._pairs)):
            self._offer(pair, 0, 0)
        while self._queue and len(self._strings[self._start]) < self._count:
            _, string, pair, left, right = heappop(self._queue)
            head = self._pairs[pair][0]
            strings = self._strings[head]
            if len(strings) == self._count:
                continue
            if strings[-1:] != [string]:
                strings.append(string)
                for candidate in self._waiting.pop(head, ()):
                    self._offer(*candidate)
            self._offer(pair, left, right + 1)
            if not right:
                self._offer(pair, left + 1, 0)

    def _offer(self, pair: int, left: int, right: int) -> None:
        string: Sentence = ()
        for symbol, index in zip(self._pairs[pair][1:], (left, right), strict=True):
            if index == len(self._strings[symbol]):
                self._waiting.setdefault(symbol, []).append((pair, left, right))
                return
            string += self._strings[symbol][index]
        self._budget.spend(1 + len(string) // _TERMINALS_PER_UNIT_OF_WORK)
        if len(string) > LONGEST_SENTENCE:
            self._too_long = True
        else:
            heappush(self._queue, (len(string), string, pair, left, right))


class _Sampler:
    """Hands each symbol a number of terminals to yield; what it leaves over goes to the next."""

    def __init__(self, analysis: Analysis, size: int, seed: int) -> None:
        grammar = self._grammar = analysis.grammar
        self._size, self._random = size, Random(seed)
        self._alternatives: list[list[Production]] = [[] for _ in grammar.names]
        for production in _usable(analysis):
            self._alternatives[production.lhs].append(production)
        used = {symbol for each in self._alternatives for one in each for symbol in one.rhs}
        costs = {each: 1 if each in used else LONGEST_SENTENCE**2 for each in grammar.terminals}
        self._shortest = Shortest(analysis, costs)
        _refuse_huge(self._shortest)
        self._longest = self._longest_yields()
        self._bounds = {
            each.number: (self._shortest.cost_of(each.rhs), sum(self._longest[s] for s in each.rhs))
            for productions in self._alternatives
            for each in productions
        }

    def _longest_yields(self) -> list[int]:
        """Capped at the size wanted, which a symbol reaches if it can repeat with a terminal."""
        longest = [int(self._grammar.is_terminal(each)) for each in range(len(self._alternatives))]
        edges = [[symbol for one in each for symbol in one.rhs] for each in self._alternatives]
        for component in components(edges):
            sides = [each.rhs for symbol in component for each in self._alternatives[symbol]]
            if not sides:
                continue
            # The members count as 0 at first. If counting them adds more, the cycle grows.
            once = max(sum(longest[symbol] for symbol in side) for side in sides)
            for symbol in component:
                longest[symbol] = once
            grows = any(sum(longest[symbol] for symbol in side) > once for side in sides)
            for symbol in component:
                longest[symbol] = self._size if grows else min(once, self._size)
        return longest

    def sentence(self) -> Sentence:
        terminals: list[int] = []
        # Symbols, each with how long the sentence should be when it is done.
        pending = [(self._grammar.start, self._size)]
        expansions = _EXPANSIONS_PER_TERMINAL * (self._size + 1)
        while pending:
            symbol, end = pending.pop()
            room, expansions = end - len(terminals), expansions - 1
            if self._grammar.is_terminal(symbol):
                terminals.append(symbol)
            elif room <= 0 or expansions < 0 or not (production := self._choose(symbol, room)):
                terminals += self._shortest.sentence([symbol]) or ()
            else:
                pending += reversed(list(self._share(production, room, len(terminals))))
        return tuple(terminals)

    def _choose(self, symbol: int, room: int) -> Production | None:
        """Of the productions that fit into `room`, one of those that can fill the most of it."""
        reach = [
            (min(self._bounds[each.number][1], room), each)
            for each in self._alternatives[symbol]
            if self._bounds[each.number][0] <= room
        ]
        most = max((filled for filled, _ in reach), default=0)
        best = [each for filled, each in reach if filled == most]
        return self._random.choice(best) if most else None

    def _share(self, production: Production, room: int, end: int) -> Iterator[tuple[int, int]]:
        least, spare = self._shortest.cost, room - self._bounds[production.number][0]
        spans = [max(0, self._longest[symbol] - least[symbol]) for symbol in production.rhs]
        cuts = sorted([self._random.randint(0, spare) for span in spans if span][1:])
        wishes = (after - before for before, after in pairwise([0, *cuts, spare]))
        later = sum(spans)
        for symbol, span in zip(production.rhs, spans, strict=True):
            later -= span
            extra = min(span, spare, max(next(wishes), spare - later)) if span else 0
            spare, end = spare - extra, end + least[symbol] + extra
            yield symbol, end
