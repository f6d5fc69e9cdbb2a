"""The strong LL(k) table, and the conflicts of strong and of full LL(k).

A strong LL(k) parser chooses by the nonterminal and the lookahead. A full one also knows what
follows the nonterminal this time, its context, so its conflicts are among the strong ones. For one
lookahead, all that matters of a context is which of the lookahead's suffixes it can begin with.
That leaves few contexts to try, where the full table would need exponentially many.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from parsedbg.analysis.lookahead_k import (
    LookaheadSets,
    String,
    Strings,
    bounded,
    contains,
    each_string,
    size_of,
    unpadded,
)
from parsedbg.analysis.sets import Analysis
from parsedbg.grammar.model import Production
from parsedbg.limits import Budget, Limits, Progress
from parsedbg.tables.table import Action, Method, Table, Verb

_WORK_PER_COLUMN = 8


def _union_and_overlap(sets: Iterable[Strings]) -> tuple[Strings, Strings]:
    """The strings that are in any of `sets`, and those that are in at least two."""
    seen: Strings = {}
    shared: Strings = {}
    for strings in sets:
        for prefix, terminals in strings.items():
            before = seen.get(prefix, 0)
            seen[prefix] = before | terminals
            if before & terminals:
                shared[prefix] = shared.get(prefix, 0) | before & terminals
    return seen, shared


class StrongLlTable(Table):
    """Columns number the strings that select some production. Wherever another table takes or
    gives a terminal, as in `cell` and `clashes`, this one has such a number."""

    def __init__(
        self, method: Method, analysis: Analysis, k: int, limits: Limits, progress: Progress
    ) -> None:
        super().__init__(method, analysis)
        self.k = k
        self.rows = analysis.nonterminals
        with bounded(analysis, f"a strong {method.title} table", limits, progress) as budget:
            self.sets = LookaheadSets(analysis, k, budget)
            self.selection = {
                production.number: self.sets.selection(production)
                for row in self.rows
                for production in analysis.alternatives[row]
            }
            """The lookaheads that select each production."""
            used, _ = _union_and_overlap(self.selection.values())
            budget.spend(size_of(used) * _WORK_PER_COLUMN)
            self._strings = list(each_string(used))
            self._numbers = {string: column for column, string in enumerate(self._strings)}
            self.columns = range(len(self._strings))
            for row in self.rows:
                rivals = (self.selection[each.number] for each in analysis.alternatives[row])
                if shared := _union_and_overlap(rivals)[1]:
                    budget.spend(size_of(shared))
                    self.clashes[row] = self._column_set(shared)

    def _column_set(self, strings: Strings) -> int:
        bits = bytearray(len(self._strings) // 8 + 1)
        for column in map(self._numbers.__getitem__, each_string(strings)):
            bits[column // 8] |= 1 << column % 8
        return int.from_bytes(bits, "little")

    def column_symbols(self, column: int) -> String:
        """A column's heading: k terminals, or fewer that end in the end marker."""
        return unpadded(self._strings[column], self.grammar.end)

    def column_of(self, lookahead: String) -> int:
        """The column for exactly k terminals, padded with end markers; -1 if there is none."""
        return self._numbers.get(lookahead, -1)

    def cell(self, row: int, symbol: int) -> tuple[Action, ...]:
        return tuple(
            Action(Verb.EXPAND, production.number)
            for production in self.analysis.alternatives[row]
            if symbol >= 0 and contains(self.selection[production.number], self._strings[symbol])
        )


class Clash(NamedTuple):
    """Two productions that one lookahead selects."""

    lookahead: String
    one: int
    other: int


def strong_clashes(sets: LookaheadSets, nonterminals: Iterable[int]) -> Iterator[Clash]:
    for nonterminal in nonterminals:
        productions = sets.analysis.alternatives[nonterminal]
        selection = {each.number: sets.selection(each) for each in productions}
        for string in each_string(_union_and_overlap(selection.values())[1]):
            sets.budget.spend(len(selection))
            rivals = [number for number, strings in selection.items() if contains(strings, string)]
            yield Clash(string, *rivals[:2])


class _Suffixes(dict[tuple[int, int], int]):
    """Maps a symbol and a context to the context that they make together.

    A context is a bit set of offsets into the lookahead: the suffixes that it can begin with.
    """

    def __init__(self, sets: LookaheadSets, lookahead: String) -> None:
        super().__init__()
        self._sets, self._lookahead = sets, lookahead

    def __missing__(self, key: tuple[int, int]) -> int:
        (symbol, context), sets, lookahead = key, self._sets, self._lookahead
        sets.budget.spend(sets.k * (1 + context.bit_count()))
        self[key] = sum(
            1 << offset
            for offset in range(sets.k)
            if contains(sets.starts[sets.k - offset][symbol], lookahead[offset:])
            or any(
                context >> end & 1 and sets.derives(symbol, lookahead[offset:end])
                for end in range(offset, sets.k)
            )
        )
        return self[key]


def clash_in_one_context(sets: LookaheadSets, lookahead: String) -> Clash | None:
    """A conflict of full LL(k) on this lookahead."""
    grammar, suffixes = sets.grammar, _Suffixes(sets, lookahead)
    at_end = sum(1 << at for at in range(sets.k) if set(lookahead[at:]) == {grammar.end})
    places = [(grammar.goal, at_end)]
    seen = set(places)
    for nonterminal, after in places:
        selected = []
        for production in sets.analysis.alternatives[nonterminal]:
            sets.budget.spend(1 + len(production.rhs))
            context = after
            for symbol in reversed(production.rhs):
                if not grammar.is_terminal(symbol) and (symbol, context) not in seen:
                    seen.add((symbol, context))
                    places.append((symbol, context))
                context = suffixes[symbol, context]
            if context & 1:
                selected.append(production.number)
        if len(selected) > 1:
            return Clash(lookahead, *selected[:2])
    return None


class EndlessPrefix(NamedTuple):
    """Two productions that can both begin with `lead` and then any number of `loop`."""

    one: int
    other: int
    lead: tuple[int, ...]
    loop: tuple[int, ...]


_Pair = tuple[tuple[int, ...], tuple[int, ...]]
"""What is left to read of two right sides."""
_Step = tuple[_Pair, tuple[int, ...]]
"""A pair, and what both read on the way there."""


def endless_prefix(
    analysis: Analysis, nonterminals: Iterable[int], budget: Budget
) -> EndlessPrefix | None:
    """A proof that no k is enough, for a grammar without left recursion. None proves nothing.

    Both right sides are read in step, entering nonterminals and never leaving them. Without left
    recursion, coming back to the same pair must have read something, and can be repeated.
    """
    explored: set[_Pair] = set()
    for nonterminal in nonterminals:
        for one, other in combinations(analysis.alternatives[nonterminal], 2):
            if found := _lasso(analysis, one, other, explored, budget):
                return found
    return None


def _lasso(
    analysis: Analysis, one: Production, other: Production, explored: set[_Pair], budget: Budget
) -> EndlessPrefix | None:
    path: dict[_Pair, tuple[int, ...]] = {}
    branches: list[Iterator[_Step]] = [iter([((one.rhs, other.rhs), ())])]
    while branches:
        step = next(branches[-1], None)
        if step is None:
            branches.pop()
            if path:
                explored.add(path.popitem()[0])
            continue
        pair, read = step
        budget.spend(1 + (len(pair[0]) + len(pair[1])) // 8)
        if pair in path:
            reads, entry = [*path.values(), read], list(path).index(pair) + 1
            lead, loop = (
                tuple(symbol for each in part for symbol in each)
                for part in (reads[:entry], reads[entry:])
            )
            return EndlessPrefix(one.number, other.number, lead, loop)
        if pair not in explored and analysis.first_of(pair[0])[0] & analysis.first_of(pair[1])[0]:
            path[pair] = read
            branches.append(_steps_from(analysis, *pair))
    return None


def _steps_from(
    analysis: Analysis, left: tuple[int, ...], right: tuple[int, ...]
) -> Iterator[_Step]:
    if left[0] == right[0]:
        yield (left[1:], right[1:]), left[:1]
    yield from (((each, right), ()) for each in _entered(analysis, left))
    yield from (((left, each), ()) for each in _entered(analysis, right))


def _entered(analysis: Analysis, symbols: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    yield from (production.rhs for production in analysis.alternatives[symbols[0]])
    if symbols[0] in analysis.nullable:
        yield symbols[1:]
