from functools import cache
from math import comb, inf

import pytest

from parsedbg.engine.glr import all_parses
from parsedbg.engine.tree import flat_tree
from parsedbg.grammar.source import Source
from parsedbg.lexer.scanner import tokenize
from parsedbg.limits import Cancelled, Progress
from tests.support import oracles, textbook
from tests.support.driving import finished_run, table_of


def parses_of(table, text, **options):
    table = table_of(table) if isinstance(table, str) else table
    return all_parses(table, tokenize(table.grammar, Source("input", text), False), **options)


def count_derivations(rules, word):
    """By splitting the word in every way; `inf` where a symbol recurs on the same part of it."""
    language = {
        lhs: oracles.sentences(sorted(rules, key=lambda rule: rule[0] != lhs), len(word))
        for lhs in {lhs for lhs, _ in rules}
    }
    entered = set()

    def splits(symbols, part):
        if not symbols:
            yield from [()] * (not part)
            return
        for cut in range(len(part) + 1):
            if part[:cut] in language.get(symbols[0], {symbols[:1]}):
                yield from (
                    ((symbols[0], part[:cut]), *rest) for rest in splits(symbols[1:], part[cut:])
                )

    @cache
    def count(symbol, part):
        if symbol not in language:
            return 1
        if (symbol, part) in entered:
            return inf
        entered.add((symbol, part))
        total = 0
        for split in (each for lhs, rhs in rules if lhs == symbol for each in splits(rhs, part)):
            product = 1
            for child in split:
                product *= count(*child)
            total += product
        return total

    return count(rules[0][0], word)


def assert_is_parse(tree, grammar, rules, word):
    subtrees = []
    for symbol, children, _ in reversed(tree):
        if children is not None:
            assert (grammar.names[symbol], tuple(subtrees.pop() for _ in range(children))) in rules
        subtrees.append(grammar.names[symbol])
    assert subtrees == [rules[0][0]]
    leaves = [(node.token, grammar.names[node.symbol]) for node in tree if node.children is None]
    assert leaves == list(enumerate(word))


@pytest.mark.parametrize("parser", ["lr0", "lalr", "lr1"])
def test_counts_and_trees_agree_with_a_naive_count(parser):
    kinds = set()
    for seed in range(120):
        rules = oracles.random_rules(seed, terminals="ab"[: 1 + seed % 2])
        table = table_of(oracles.as_text(rules), parser)
        for word in oracles.words(4 - seed % 2, "ab"[: 1 + seed % 2]):
            expected = count_derivations(rules, word)
            parses = parses_of(table, " ".join(word), most_trees=12)
            assert (inf if parses.infinite else parses.count) == expected, (seed, word)
            assert len(set(map(tuple, parses.trees))) == len(parses.trees) == min(12, expected)
            for tree in parses.trees:
                assert_is_parse(tree, table.grammar, rules, word)
            kinds.add(expected if expected == inf else min(expected, 2))
    assert kinds == {0, 1, 2, inf}


def test_sums_have_a_catalan_number_of_parses():
    parses = parses_of("E -> E + E | x", " + ".join("x" * 51))
    assert parses.count == comb(100, 50) // 51


def test_hidden_left_recursion():
    assert parses_of("S -> A S b | x\nA -> ε", "x b b b").count == 1


def test_a_cycle_counts_only_where_a_parse_uses_it():
    grammar = "S -> A x | a y\nA -> A | a"
    assert parses_of(table_of(grammar, "lr0"), "a y").count == 1
    assert parses_of(grammar, "a x").infinite


def test_precedence_stays_in_force():
    grammar = "%nonassoc '<'\n%left '+'\nE -> E '+' E | E '<' E | E '?' E | x"
    counts = [parses_of(grammar, text).count for text in ("x+x+x<x", "x<x<x", "x?x?x")]
    assert counts == [1, 0, 2]


@pytest.mark.parametrize(
    ("grammar", "text"), [(textbook.EXPR, "a + b * (c)"), (textbook.CALCULATOR, "read a write a")]
)
def test_the_only_tree_is_that_of_the_deterministic_parser(grammar, text):
    run = finished_run(table_of(grammar), text)
    assert parses_of(run.table, text).trees == [flat_tree(run, len(run))]


def test_fewer_trees_are_the_first_of_more():
    few, many = (parses_of("E -> E E | x", "x x x x x", most_trees=n).trees for n in (3, 99))
    assert (few, len(many)) == (many[:3], 14)


def test_names_the_token_where_the_last_branch_ends():
    parses = parses_of(textbook.EXPR_AMBIGUOUS, "a + b + ) c")
    assert (parses.count, parses.position) == (0, 4)


def test_deep_input():
    parses = parses_of("S -> ( S ) | x", "(" * 5000 + "x" + ")" * 5000)
    assert (parses.count, len(parses.trees[0])) == (1, 15002)


def test_too_much_work_is_not_decided():
    parses = parses_of("E -> E E | x", "x " * 50, work=1000)
    assert (parses.decided, parses.count, parses.trees) == (False, None, [])


@pytest.mark.parametrize(("last", "count"), [("ε", 1), ("ε | B\nB -> ε", None)])
def test_trees_and_counts_that_double_at_each_level_are_bounded(last, count):
    grammar = "".join(f"A{n} -> A{n + 1} A{n + 1}\n" for n in range(60)) + f"A60 -> {last}"
    parses = parses_of(grammar, "", work=5000)
    assert (parses.count, parses.infinite, parses.trees) == (count, False, [])


def test_can_be_cancelled():
    progress = Progress()
    progress.cancel()
    with pytest.raises(Cancelled):
        parses_of(textbook.EXPR, "a", progress=progress)


def test_a_rule_may_spell_the_end_marker():
    table = table_of("%token END 0\n%%\nS: 'x' Stop;\nStop: ';' | END;\n")
    assert [parses_of(table, text).count for text in ("x", "x ;", "x x")] == [1, 1, 0]
