import random
import re

import pytest

from parsedbg.engine.timeline import Move
from parsedbg.engine.tree import flat_tree
from parsedbg.limits import Limits
from parsedbg.tables.methods import LL1, METHODS, RLL1
from tests.support import oracles, textbook
from tests.support.driving import finished_run, run_of, table_of, tables_of

PARSERS = [method.key for method in METHODS]


def leaves_if_valid(run, rules):
    """Checks every inner node against the rules, by rewriting the tree from its last node."""
    names, stack, leaves = run.grammar.names, [], []
    for node in reversed(flat_tree(run, len(run))):
        if node.children is None:
            leaves.append(names[node.symbol])
        else:
            assert (names[node.symbol], tuple(stack.pop() for _ in range(node.children))) in rules
        stack.append(names[node.symbol])
    assert stack == [rules[0][0]]
    return tuple(reversed(leaves))


def expected_names(run):
    return set(run.grammar.names_in(run.errors[0].expected))


def test_parsers_agree_with_the_definition_on_random_grammars():
    exact = dict.fromkeys(METHODS, 0)
    for seed in range(70):
        rules = oracles.random_rules(seed)
        tables, language = tables_of(oracles.as_text(rules)), oracles.sentences(rules, 5)
        for method in METHODS:
            table = tables.get(method)
            exact[method] += not table.clashes
            for word in {*oracles.words(3), *language}:
                run = finished_run(table, " ".join(word), names=True)
                if run.accepted:
                    assert leaves_if_valid(run, rules) == word
                assert table.clashes or run.accepted == (word in language), (rules, word)
    assert min(exact.values()) > 10


def test_the_expected_tokens_are_exactly_those_that_continue_a_sentence():
    for seed in range(100):
        rules = oracles.random_rules(seed)
        tables, beginnings = tables_of(oracles.as_text(rules)), oracles.first_k(rules, 4)["S"]
        viable = {(*word, "$")[:size] for word in beginnings for size in range(5)}
        for table in (t for t in map(tables.get, METHODS) if not t.clashes):
            for word in oracles.words(3):
                run = finished_run(table, " ".join(word), names=True)
                if run.errors:
                    read = word[: run.errors[0].position]
                    assert read in viable
                    assert expected_names(run) == {t for t in "abc$" if (*read, t) in viable}


def random_regular(rng, depth):
    """One expression twice: in the grammar notation, and as a Python pattern."""
    kind = rng.choice("t" if not depth else "tssc?*+")
    if kind == "t":
        letter = rng.choice("abc")
        return f"'{letter}'", letter
    (x, px), (y, py) = random_regular(rng, depth - 1), random_regular(rng, depth - 1)
    if kind in "sc":
        bar = "|" * (kind == "c")
        return f"({x} {bar} {y})", f"({px}{bar}{py})"
    return f"({x}){kind}", f"({px}){kind}"


def test_regular_right_sides_agree_with_regular_expressions():
    exact = 0
    for seed in range(100):
        body, pattern = random_regular(random.Random(seed), 3)
        tables = tables_of(f"S -> {body}")
        assert bool(tables.get(LL1).clashes) == bool(tables.get(RLL1).clashes), body
        for table in map(tables.get, METHODS):
            exact += not table.clashes
            for word in oracles.words(3):
                accepted = finished_run(table, " ".join(word), names=True).accepted
                matches = bool(re.fullmatch(pattern, "".join(word)))
                assert accepted == matches or (table.clashes and not accepted), (body, word)
    assert exact > 200


def test_any_part_of_the_tree_is_a_slice_of_the_whole():
    for parser in ("ll1", "rll1", "lalr"):
        run = run_of(textbook.EXPR_EBNF, "a * (b + c) - d", parser)
        for cursor in range(len(run) + 1):
            whole = list(run.machine.nodes(cursor))
            assert len(whole) == run.machine.node_count(cursor)
            for first in range(len(whole)):
                assert list(run.machine.nodes(cursor, first)) == whole[first:]


def test_lr_output_is_the_rightmost_derivation_reversed():
    run = run_of(textbook.EXPR, "a + b * c")
    assert (len(run), list(run.timeline.output)) == (14, [6, 4, 2, 6, 4, 6, 3, 1])


@pytest.mark.parametrize("parser", ["ll1", "rll1"])
def test_top_down_output_is_the_leftmost_derivation(parser):
    assert list(run_of(textbook.BRACKETS, "( { } )", parser).timeline.output) == [1, 2, 3]
    run = run_of(textbook.BRACKETS, "( }", parser)
    assert (run.errors[0].position, expected_names(run)) == (1, {"(", "{", ")"})


@pytest.mark.parametrize("parser", PARSERS)
def test_the_input_may_spell_the_end_marker_or_not(parser):
    for text in ("a a b", "a a b $$", "a a b $"):
        run = run_of("P -> L $$\nL -> a L | b", text, parser)
        assert run.accepted
        assert sorted(run.timeline.output) == [1, 2, 2, 3]
        assert flat_tree(run, len(run))[0].symbol == run.grammar.start


@pytest.mark.parametrize(
    ("declaration", "output"),
    [("%left", [2, 2, 1, 2, 1]), ("%right", [2, 2, 2, 1, 1]), ("%nonassoc", [2, 2])],
)
def test_associativity(declaration, output):
    run = run_of(f"{declaration} '-'\nE -> E '-' E | id", "a - b - c")
    assert list(run.timeline.output) == output
    assert run.accepted == (declaration != "%nonassoc")


def test_in_a_conflict_the_shift_wins_unless_chosen_otherwise():
    text = "if c then if c then other else other"
    run = run_of(textbook.DANGLING_ELSE, text)
    (choice,) = [step for step in map(run.step, range(len(run))) if run.is_conflict(step)]
    assert (choice.move, list(run.timeline.output)) == (Move.SHIFT, [3, 3, 2, 1])
    other = run.table.cell(choice.row, choice.lookahead)[1]
    branch = finished_run(run.table, text, choices={choice.number: other})
    assert list(branch.timeline.output) == [3, 1, 3, 2]


@pytest.mark.parametrize(
    ("grammar", "text", "parser", "reason"),
    [
        (textbook.EXPR, "a", "ll1", "left recursion: E leads to itself"),
        (textbook.EXPR, "a", "rll1", "left recursion: E leads to itself"),
        ("S -> N A\nA -> S x | y\nN -> ε", "y", "ll1", "(S ⇒ A … ⇒ S …)"),
        ("S -> ('a'?)* 'b'", "b", "rll1", "a loop in S"),
        ("S -> N S x | y\nN -> ε", "x", "lr0", "endless empty reductions"),
        ("S -> A x\nB -> A\nA -> B | y", "y y", "lr0", "endless reductions"),
    ],
)
def test_a_loop_stops_early_with_the_reason(grammar, text, parser, reason):
    run = run_of(grammar, text, parser)
    assert reason in run.errors[-1].reason
    assert len(run) < 10


@pytest.mark.parametrize("parser", PARSERS)
def test_depth_needs_no_recursion(parser):
    run = run_of("S -> ( S ) | x", "(" * 5000 + "x" + ")" * 5000, parser)
    assert run.accepted
    assert len(flat_tree(run, len(run))) == 15002


def test_the_step_limit_names_its_flag():
    run = run_of(textbook.EXPR, "a + b", limits=Limits(steps=3))
    assert "more than 3 steps; --max-steps" in str(run.failure)


def test_the_predictive_parser_runs_with_two_tokens_of_lookahead():
    exact = 0
    for seed in range(80):
        rules = oracles.random_rules(seed)
        table, language = table_of(oracles.as_text(rules), "ll2"), oracles.sentences(rules, 4)
        exact += not table.clashes and bool(table_of(oracles.as_text(rules), "ll1").clashes)
        for word in {*oracles.words(3), *language}:
            run = finished_run(table, " ".join(word), names=True)
            assert run.accepted == (word in language) or (table.clashes and not run.accepted)
    assert exact > 3
