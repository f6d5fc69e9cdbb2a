import random

import pytest

from parsedbg.engine.recovery.strategies import Recovery
from parsedbg.tables.methods import method_named
from parsedbg.views.abstract import abstract_rows, abstract_stack
from tests.support.driving import GRAMMARS, finished_run, run_of, tables_of
from tests.support.regular_grammars import language, random_ebnf
from tests.support.screens import user_of

LEFT = "E -> E '-' T | E '+' T | T\nT -> T '*' F | F\nF -> '(' E ')' | id\n"
LOOPS = "E -> T (('-' | '+') T)*\nT -> F ('*' F)*\nF -> '(' E ')' | id\n"
SIGNS = "E -> E add T | T\nadd -> '+' | '-'\nT -> F ('*' F)+ | F\nF -> '(' E ')' | id\n"


def bracketed(run, most=None):
    text, depth = "", 0
    for row in abstract_rows(abstract_stack(run), len(run), most):
        text += ("(" if row.depth > depth else ")" * (depth - row.depth) + " ") + row.label.plain
        depth = row.depth
    return text.strip() + ")" * depth


@pytest.mark.parametrize(
    ("grammar", "parser"),
    [(LEFT, "lalr"), (SIGNS, "lalr"), (LOOPS, "ll1"), (LOOPS, "rll1"), (LOOPS, "slr")],
)
def test_loops_and_left_recursion_give_one_tree(grammar, parser):
    assert bracketed(run_of(grammar, "a - b - c", parser)) == "-(-(a b) c)"
    tree = bracketed(run_of(grammar, "((a)) - (b + c) * d * e + f", parser))
    assert tree == "+(-(a *(*(+(b c) d) e)) f)"


@pytest.mark.parametrize("rule", ["L -> L ',' x | x", "L -> x (',' x)*"])
def test_a_list_is_flat_but_keeps_its_nesting(rule):
    grammar = f"{rule}\nx -> id | '(' L ')'\n"
    assert bracketed(run_of(grammar, "(a, b), c, (d, e)")) == "L(L(a b) c L(d e))"


@pytest.mark.parametrize("parser", ["ll1", "rll1", "lalr"])
def test_json_keeps_its_arrays(parser):
    run = run_of((GRAMMARS / "json.bnf").read_text(), '{"a": [1], "b": [true, []]}', parser)
    assert bracketed(run) == 'object(member("a" array(1)) member("b" array(true array)))'


def test_keywords_name_a_node():
    grammar = "S -> 'if' id 'then' S ('else' S)? | id\n"
    assert bracketed(run_of(grammar, "if a then b else c")) == "if then else(a b c)"


def test_all_parsers_without_a_conflict_agree():
    compared = 0
    for seed in range(500):
        tables = tables_of(random_ebnf(seed) + "S -> 'd'\n")
        built = [tables.get(method_named(each)) for each in ("ll1", "rll1", "lalr")]
        if any(table.conflict_count for table in built):
            continue
        for words in sorted(language(tables.grammar.definition, 4))[:20]:
            trees = {bracketed(finished_run(table, " ".join(words))) for table in built}
            assert len(trees) == 1, (seed, words)
            compared += 1
    assert compared > 400


@pytest.mark.parametrize("parser", ["ll1", "rll1", "lalr"])
@pytest.mark.parametrize("strategy", ["panic", "local", "repair"])
def test_recovery_keeps_the_operands_in_order(parser, strategy):
    rng = random.Random(1)
    table = tables_of(LOOPS).get(method_named(parser))
    for _ in range(40):
        words = [rng.choice([f"x{at}", f"x{at}", *"-*()"]) for at in range(9)]
        run = finished_run(table, " ".join(words), recovery=Recovery(strategy))
        stack = abstract_stack(run)
        for cursor in range(len(run) + 1):
            names = [r.label.plain for r in abstract_rows(stack, cursor) if r.label.plain[0] == "x"]
            assert names == sorted(set(names))
        if strategy == "repair" and not any(error.fell_back for error in run.errors):
            dropped = run.edits.discarded()
            assert names == [w for at, w in enumerate(words) if w[0] == "x" and at not in dropped]


@pytest.mark.parametrize(
    ("grammar", "parser", "text"),
    [
        (LEFT, "lalr", "a" + " - a" * 5000),
        (LOOPS, "ll1", "a" + " - a" * 5000),
        (LOOPS, "rll1", "a - (" * 5000 + "a" + ")" * 5000),
    ],
    ids=["left", "loop", "nested"],
)
def test_a_deep_tree_is_cut_and_says_by_how_much(grammar, parser, text):
    run = run_of(grammar, text, parser)
    stack = abstract_stack(run)
    labels = [row.label.plain for row in abstract_rows(stack, len(run), 100)]
    hidden = [int(each.split()[1].replace(",", "")) for each in labels if each[0] == "…"]
    assert len(labels) < 110
    assert len(labels) - len(hidden) + sum(hidden) == 10_001
    assert len(list(abstract_rows(stack, len(run) // 2, 100))) < 300


def test_the_pane_follows_the_cursor():
    user = user_of(LOOPS, "a - b - c", "rll1")
    user.press("G")
    assert user.pane("abstract") == "-\n├─ -\n│  ├─ a\n│  └─ b\n└─ c"
    assert "The abstract tree grows here" in user.press("g")
