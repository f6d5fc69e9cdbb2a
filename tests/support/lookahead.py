"""LL(k) straight from its definition, on the plain rules of `oracles`."""

from tests.support import oracles

LL2 = "S -> a a | a b"
LL2_NOT_STRONG = "S -> a A a a | b A b a\nA -> b | ε"


def _beginnings(symbols, context, first, k):
    for symbol in reversed(symbols):
        context = {(x + y)[:k] for x in first.get(symbol, {(symbol,)}) for y in context}
    return frozenset(context)


def contexts(rules, k):
    """Each nonterminal with each set of k terminals that follows it in some leftmost derivation."""
    first = oracles.first_k(rules, k)
    places = [(rules[0][0], frozenset({("$",) * k}))]
    for nonterminal, context in places:
        found = {
            (symbol, _beginnings(rhs[at:], context, first, k))
            for lhs, rhs in rules
            for at, symbol in enumerate(rhs, 1)
            if lhs == nonterminal and symbol in first
        }
        places += found.difference(places)
    return places


def selections(rules, nonterminal, context, k):
    """By production number, the lookaheads that select it."""
    first = oracles.first_k(rules, k)
    return {
        number: _beginnings(rhs, context, first, k)
        for number, (lhs, rhs) in enumerate(rules, 1)
        if lhs == nonterminal
    }


def is_ll(rules, k, strong):
    places = contexts(rules, k)
    if strong:
        places = [
            (name, {each for lhs, context in places if lhs == name for each in context})
            for name in {lhs for lhs, _ in rules}
        ]
    rows = (selections(rules, *place, k).values() for place in places)
    return all(sum(map(len, row)) == len(set().union(*row)) for row in rows)
