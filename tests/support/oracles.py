"""Slow, plain definitions to test the product against. Nothing here imports it.

A grammar is a list of `(lhs, rhs)` pairs, and the first left side is the start symbol.
"""

import itertools
import random

TERMINALS = "abc"


def random_rules(seed, nonterminals="SABC", terminals=TERMINALS, longest=3):
    """A reduced grammar without duplicate productions."""
    rng = random.Random(seed)
    while True:
        names = nonterminals[: rng.randint(1, len(nonterminals))]
        symbols = names + terminals + terminals
        rules = [
            (lhs, tuple(rng.choices(symbols, k=rng.randint(0, longest))))
            for lhs in names
            for _ in range(rng.randint(1, 3))
        ]
        rules = reduced(list(dict.fromkeys(rules)))
        if len(rules) > 1:
            return rules


def as_text(rules):
    defined = {lhs for lhs, _ in rules}
    lines = (
        f"{lhs} -> " + (" ".join(s if s in defined else f"'{s}'" for s in rhs) or "ε")
        for lhs, rhs in rules
    )
    return f"%start {rules[0][0]}\n" + "\n".join(lines) + "\n"


def reduced(rules):
    start = rules[0][0]
    barren = {lhs for lhs, _ in rules}
    for _ in rules:
        barren -= {lhs for lhs, rhs in rules if barren.isdisjoint(rhs)}
    rules = [(lhs, rhs) for lhs, rhs in rules if barren.isdisjoint((lhs, *rhs))]
    reached = {start}
    for _ in rules:
        reached |= {symbol for lhs, rhs in rules if lhs in reached for symbol in rhs}
    return [(lhs, rhs) for lhs, rhs in rules if lhs in reached]


def words(longest, terminals=TERMINALS):
    for length in range(longest + 1):
        yield from itertools.product(terminals, repeat=length)


def _derived(rules, join):
    """The least sets of strings closed under the rules; `join` concatenates two such sets."""
    found = {lhs: set() for lhs, _ in rules}
    while True:
        size = sum(map(len, found.values()))
        for lhs, rhs in rules:
            strings = {()}
            for symbol in rhs:
                strings = join(strings, found.get(symbol, {(symbol,)}))
            found[lhs] |= strings
        if size == sum(map(len, found.values())):
            return found


def sentences(rules, longest):
    """Every sentence of at most `longest` terminals."""

    def join(left, right):
        return {x + y for x in left for y in right if len(x) + len(y) <= longest}

    return _derived(rules, join)[rules[0][0]]


def derives(rules, symbols, word):
    """Whether a string of symbols derives `word`."""
    parts = {word[start:end] for end in range(len(word) + 1) for start in range(end + 1)}

    def join(left, right):
        return {x + y for x in left for y in right} & parts

    return word in _derived([("", tuple(symbols)), *rules], join)[""]


def first_k(rules, k):
    """For each nonterminal, its sentences cut off after k terminals."""
    return _derived(rules, lambda left, right: {(x + y)[:k] for x in left for y in right})


def canonical_lr1(rules):
    """The LR(1) states, as sets of (production, dot, lookahead); production 0 augments."""
    first = first_k(rules, 1)
    rules = [("", (rules[0][0],)), *rules]

    def starters(symbols):
        for symbol in symbols:
            strings = first.get(symbol, {(symbol,)})
            yield from (string[0] for string in strings if string)
            if () not in strings:
                return

    def closure(kernel):
        items = list(kernel)
        for number, dot, lookahead in items:
            rest = rules[number][1][dot:]
            for other, (lhs, _) in enumerate(rules):
                if rest[:1] == (lhs,):
                    added = {(other, 0, each) for each in starters((*rest[1:], lookahead))}
                    items += added.difference(items)
        return frozenset(items)

    states = [closure({(0, 0, "$")})]
    for state in states:
        moves = {}
        for number, dot, lookahead in state:
            for symbol in rules[number][1][dot : dot + 1]:
                moves.setdefault(symbol, set()).add((number, dot + 1, lookahead))
        states += {closure(kernel) for kernel in moves.values()}.difference(states)
    return set(states)


def merged_by_core(states):
    merged = {}
    for state in states:
        merged.setdefault(frozenset(item[:2] for item in state), set()).update(state)
    return set(map(frozenset, merged.values()))
