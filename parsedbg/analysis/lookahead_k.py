"""FIRST_k and FOLLOW_k, computed one length at a time.

A string of length n either lies within one symbol's set for length n, or is pieced together from
shorter strings. The shorter ones are already known, so each length needs one pass over the
productions and one over a graph of inclusions, just as for k = 1.

What follows a symbol is padded with end markers, so it always has the full length.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from parsedbg.analysis.digraph import Edges, components
from parsedbg.analysis.sets import Analysis
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.model import Production, TerminalSet, members
from parsedbg.limits import DEFAULT_LIMITS, Budget, Limits, OutOfWork, Progress, how_to_raise

String = tuple[int, ...]
Strings = dict[String, TerminalSet]
"""Strings of one length: all but the last terminal, and the terminals that can come last."""
Derived = dict[int, Strings]
"""The short strings that some symbols derive, by length. The key 0 stands for ε."""

_MOST_WORK = 4_000_000


def each_string(strings: Strings) -> Iterator[String]:
    """In the order of the grammar's terminals."""
    for prefix in sorted(strings):
        yield from ((*prefix, last) for last in members(strings[prefix]))


def size_of(strings: Strings) -> int:
    return sum(map(int.bit_count, strings.values()))


def contains(strings: Strings, string: String) -> bool:
    return bool(strings.get(string[:-1], 0) >> string[-1] & 1)


def unpadded(string: String, end: int) -> String:
    """`string` with at most one end marker at its end."""
    length = len(string)
    while length > 1 and string[length - 2] == string[length - 1] == end:
        length -= 1
    return string[:length]


class LookaheadSets:
    """Each table is indexed by length, from 1, and then by symbol.

    With `within`, the sets hold just the strings that, but for their last terminal, are made of
    those terminals. That is far cheaper, and enough to follow up one clash.
    """

    def __init__(
        self, analysis: Analysis, k: int, budget: Budget, within: TerminalSet = -1
    ) -> None:
        self.analysis, self.grammar, self.k = analysis, analysis.grammar, k
        self.budget = budget
        self._within = within
        self.whole: dict[int, list[Strings]] = {}
        """The strings that a symbol derives, for lengths below k."""
        self.starts: dict[int, list[Strings]] = {}
        """The beginnings of the strings that a symbol derives."""
        self.follows: dict[int, list[Strings]] = {}
        for length in range(1, k + 1):
            self._add_starts(length)
            self._add_follows(length)
            if length < k:
                self._add_whole(length)

    def first(self, symbol: int) -> list[Strings]:
        """FIRST_k without ε, from the shortest strings to those cut off at k."""
        return [*(level[symbol] for level in self.whole.values()), self.starts[self.k][symbol]]

    def follow(self, symbol: int) -> Strings:
        return self.follows[self.k][symbol]

    def selection(self, production: Production) -> Strings:
        """FIRST_k of the right side and then FOLLOW_k of the left side."""
        return self._beginnings(production.rhs, self.k, production.lhs)

    def derives(self, symbol: int, string: String) -> bool:
        """For a string shorter than k."""
        if not string:
            return symbol in self.analysis.nullable
        return contains(self.whole[len(string)][symbol], string)

    def next_terminals(self, symbols: Iterable[int], read: String) -> TerminalSet:
        """What can come after `read`, which is shorter than k, at the start of `symbols`."""
        terminals, offsets = 0, {0}
        for symbol in symbols:
            for offset in offsets:
                terminals |= self.starts[len(read) - offset + 1][symbol].get(read[offset:], 0)
            offsets = {
                end
                for offset in offsets
                for end in range(offset, len(read) + 1)
                if self.derives(symbol, read[offset:end])
            }
            if not offsets:
                break
        return terminals

    def _new_level(self, with_terminals: bool) -> list[Strings]:
        self.budget.spend(len(self.grammar.names))
        level: list[Strings] = [{} for _ in self.grammar.names]
        for terminal in self.analysis.terminals if with_terminals else ():
            level[terminal][()] = 1 << terminal
        return level

    def _add_starts(self, length: int) -> None:
        self.starts[length] = self._new_level(False)
        level = self._new_level(length == 1)
        for production in self.analysis.productions:
            self._merge(level[production.lhs], self._beginnings(production.rhs, length))
        self.starts[length] = self._solved(level, self.analysis.left_corners)

    def _add_whole(self, length: int) -> None:
        self.whole[length] = self._new_level(False)
        level = self._new_level(length == 1)
        includes: list[list[int]] = [[] for _ in level]
        for production in self.analysis.productions:
            derived: Derived = {0: {}}
            for symbol in production.rhs:
                derived = self._appended(derived, symbol, length)
            self._merge(level[production.lhs], derived.get(length, {}))
            solid = [each for each in production.rhs if each not in self.analysis.nullable]
            if len(solid) < 2:
                includes[production.lhs] += solid or production.rhs
        self.whole[length] = self._solved(level, includes)

    def _add_follows(self, length: int) -> None:
        grammar = self.grammar
        self.follows[length] = self._new_level(False)
        level = self._new_level(False)
        level[grammar.goal][(grammar.end,) * (length - 1)] = 1 << grammar.end
        includes: list[dict[int, None]] = [{} for _ in level]
        for production in self.analysis.productions:
            at_end = True
            for index, symbol in reversed(list(enumerate(production.rhs, 1))):
                if not grammar.is_terminal(symbol):
                    after = self._beginnings(production.rhs[index:], length, production.lhs)
                    self._merge(level[symbol], after)
                    if at_end:
                        includes[symbol][production.lhs] = None
                at_end = at_end and symbol in self.analysis.nullable
        self.follows[length] = self._solved(level, includes)

    def _solved(self, level: list[Strings], includes: Edges) -> list[Strings]:
        for component in components(includes):
            union = level[component[0]]
            for other in {*component, *(each for at in component for each in includes[at])}:
                if level[other] is not union:
                    self._merge(union, level[other])
            for symbol in component:
                level[symbol] = union
        return level

    def _beginnings(self, symbols: Sequence[int], length: int, lhs: int | None = None) -> Strings:
        """The strings of that length which begin `symbols`, followed by what follows `lhs`."""
        found: Strings = {}
        derived: Derived = {0: {}}
        for symbol in symbols:
            for used, heads in derived.items():
                self._join(found, heads, self.starts[length - used][symbol])
            if not (derived := self._appended(derived, symbol, length - 1)):
                return found
        if lhs is not None:
            for used, heads in derived.items():
                self._join(found, heads, self.follows[length - used][lhs])
        return found

    def _appended(self, derived: Derived, symbol: int, longest: int) -> Derived:
        longer: Derived = {}
        for used, heads in derived.items():
            if symbol in self.analysis.nullable:
                self._merge(longer.setdefault(used, {}), heads)
            for more in range(1, longest - used + 1):
                self._join(longer.setdefault(used + more, {}), heads, self.whole[more][symbol])
        return {used: strings for used, strings in longer.items() if strings or not used}

    def _join(self, found: Strings, heads: Strings, tails: Strings) -> None:
        """Adds each head followed by each tail. Having no heads stands for ε."""
        if not heads or not tails:
            self._merge(found, tails)
            return
        for prefix, lasts in heads.items():
            lasts &= self._within
            self.budget.spend(1 + lasts.bit_count() * len(tails) * (1 + len(prefix) // 4))
            for last in members(lasts):
                head = (*prefix, last)
                for tail, terminals in tails.items():
                    found[head + tail] = found.get(head + tail, 0) | terminals

    def _merge(self, found: Strings, more: Strings) -> None:
        self.budget.spend(1 + len(more))
        for prefix, terminals in more.items():
            found[prefix] = found.get(prefix, 0) | terminals


@contextmanager
def bounded(
    analysis: Analysis, subject: str, limits: Limits, progress: Progress | None
) -> Iterator[Budget]:
    """A budget whose end is a refusal to compute `subject`."""
    try:
        yield Budget(limits.allowance(_MOST_WORK), progress)
    except OutOfWork:
        message = f"too many lookahead strings for {subject}; try a smaller k, or "
        raise ParsedbgError(message + how_to_raise("work"), analysis.grammar.source) from None


def lookahead_sets(
    analysis: Analysis, k: int, limits: Limits = DEFAULT_LIMITS, progress: Progress | None = None
) -> LookaheadSets:
    """Raises `ParsedbgError` where the sets are too large."""
    with bounded(analysis, f"FIRST_{k} and FOLLOW_{k}", limits, progress) as budget:
        return LookaheadSets(analysis, k, budget)
