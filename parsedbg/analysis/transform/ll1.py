"""Tries the other transformations, the mildest first, until the grammar is LL(1)."""

from collections.abc import Iterator
from contextlib import suppress

from parsedbg.analysis.sets import Analysis
from parsedbg.analysis.transform.assembly import plain_grammar
from parsedbg.analysis.transform.factoring import left_factor
from parsedbg.analysis.transform.left_corner import to_left_corner
from parsedbg.analysis.transform.left_recursion import remove_left_recursion
from parsedbg.analysis.transform.reduction import remove_useless
from parsedbg.analysis.transform.rules import Rules, TooLarge
from parsedbg.analysis.transform.substitution import factor_through_rules

_LARGEST_FOR_LEFT_CORNER = 200
"""In productions. The form squares a grammar's size, and is of use only if it can still be read."""


def towards_ll1(rules: Rules) -> Rules:
    """The attempt with the fewest conflicts. None has left recursion."""
    remove_useless(rules)
    original = rules.fork()
    remove_left_recursion(rules)
    best, fewest = rules, _conflicts(rules)
    if fewest:
        attempts = [*_factorings(rules.fork()), (best, fewest)]
        best, fewest = min(attempts, key=lambda attempt: attempt[1])
    if fewest and _size(original) <= _LARGEST_FOR_LEFT_CORNER:
        with suppress(TooLarge):
            to_left_corner(original)
            return next((each for each, count in _factorings(original) if not count), best)
    return best


def _factorings(rules: Rules) -> Iterator[tuple[Rules, int]]:
    deep = rules.fork()
    left_factor(rules)
    yield rules, _conflicts(rules)
    with suppress(TooLarge):
        factor_through_rules(deep, Analysis(plain_grammar(deep)))
        left_factor(deep)
        count = _conflicts(deep)
        # Short of LL(1), fewer conflicts are not worth a grammar that its author no longer knows.
        if not count or _size(deep) <= 2 * _size(rules):
            yield deep, count


def _size(rules: Rules) -> int:
    return sum(map(len, rules.sides.values()))


def _conflicts(rules: Rules) -> int:
    """The cells of the LL(1) table with more than one entry."""
    analysis, count = Analysis(plain_grammar(rules)), 0
    for nonterminal in analysis.nonterminals:
        seen = shared = 0
        for production in analysis.alternatives[nonterminal]:
            first, nullable = analysis.first_of(production.rhs)
            selection = first | analysis.follow[nonterminal] if nullable else first
            seen, shared = seen | selection, shared | seen & selection
        count += shared.bit_count()
    return count
