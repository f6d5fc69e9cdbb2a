import json

import pytest

from parsedbg.analysis.lookahead_k import lookahead_sets
from parsedbg.explain.classes import classify
from parsedbg.limits import Limits
from parsedbg.tables.methods import LR0, LR1, SLR, Tables, method_named
from parsedbg.views.classes import class_data, class_lines, lookahead_data, lookahead_lines
from tests.support import oracles, textbook
from tests.support.driving import grammar_of, tables_of
from tests.support.lookahead import LL2, LL2_NOT_STRONG, is_ll


def classes_of(tables, **options):
    tables = tables_of(tables) if isinstance(tables, str) else tables
    return json.loads(json.dumps(class_data(tables, classify(tables, **options))))


@pytest.mark.parametrize(
    ("grammar", "expected"),
    [
        (textbook.EXPR, "slr lalr lr1"),
        (textbook.TUPLES, "lr0 slr lalr lr1"),
        (textbook.ASSIGN, "lalr lr1"),
        (textbook.BRACKETS, "ll1 rll1 strong_llk llk slr lalr lr1"),
        (textbook.LR1_NOT_LALR, "strong_llk llk lr1"),
        (textbook.NO_LLK, "lr0 slr lalr lr1"),
        (textbook.NO_LRK, ""),
        (textbook.DANGLING_ELSE, ""),
    ],
)
def test_textbook_grammars(grammar, expected):
    answers = {key: each["member"] for key, each in classes_of(grammar).items()}
    assert answers == {key: key in expected.split() for key in answers}


def test_ll2_is_strong():
    classes = classes_of(LL2)
    assert (classes["strong_llk"]["k"], classes["llk"]["k"]) == (2, 2)
    assert (
        classes["ll1"]["reason"] == "with a next, both S → a a (line 1) and S → a b (line 1) apply"
    )


def test_ll2_that_is_not_strong():
    classes = classes_of(LL2_NOT_STRONG, most_k=2)
    strong = classes["strong_llk"]
    assert (strong["member"], strong["lookahead"], strong["lines"]) == (False, ["b", "a"], [2])
    assert classes["llk"]["k"] == 2
    assert classes_of(LL2_NOT_STRONG)["strong_llk"]["k"] == 3


@pytest.mark.parametrize(
    ("grammar", "reason"),
    [
        (textbook.EXPR, "E is left recursive through E → E + T (line 1)"),
        ("S -> x\nS -> N A y\nA -> S\nN -> ε", "S is left recursive through S → N A y (line 2)"),
        (textbook.NO_LLK, "can both begin with a repeated without limit"),
        (f"S -> A x | A y\nA -> {'a ' * 20} A | b", "begin with the same input of any length"),
    ],
)
def test_ll_for_no_k(grammar, reason):
    verdict = classes_of(grammar)["llk"]
    assert verdict["for_no_k"]
    assert verdict["reason"].endswith(f"{reason}, so LL(k) for no k")


def test_verdicts_agree_with_the_definitions_and_the_full_tables():
    seen = set()
    for seed in range(400):
        rules = oracles.random_rules(seed, terminals="ab" if seed % 2 else "abc")
        tables = tables_of(oracles.as_text(rules))
        classes = classes_of(tables)
        for key in ("ll1", "rll1", "lr0", "slr", "lalr", "lr1"):
            assert classes[key]["member"] == (not tables.get(method_named(key)).clashes), seed
        for key, strong in (("strong_llk", True), ("llk", False)):
            if "left recursive" not in classes[key]["reason"] or seed < 60:
                least = next((k for k in (1, 2, 3) if is_ll(rules, k, strong)), None)
                assert (classes[key]["member"], classes[key]["k"]) == (bool(least), least), seed
                seen.add((least, classes[key]["for_no_k"]))
    assert seen == {(1, False), (2, False), (3, False), (None, False), (None, True)}


@pytest.mark.parametrize(
    ("grammar", "reason"),
    [
        ("S -> a* a", "with a next, a loop in S (line 1) could go on or end"),
        ("S -> a? a", "with a next, an option in S (line 1) could be taken or skipped"),
        (
            "S -> x (a | b | a c)+",
            "with a next, alternatives 1 and 3 of a choice in S (line 1) both apply",
        ),
        (
            "S -> a b*\nS -> a",
            "with a next, alternatives 1 (line 1) and 2 (line 2) of S both apply",
        ),
    ],
)
def test_rll1_reasons_speak_of_what_was_written(grammar, reason):
    assert classes_of(grammar)["rll1"]["reason"] == reason


def test_lr_reasons():
    assert classes_of(textbook.ASSIGN)["slr"]["reason"] == (
        "with = next, state 2 could shift for S → L • = R (line 1) or reduce by R → L (line 3)"
    )
    assert classes_of(textbook.LR1_NOT_LALR)["lalr"]["reason"].endswith("states were merged")


def test_says_when_only_precedence_makes_a_table_conflict_free():
    mended = classes_of("%left '+'\nE -> E '+' E | x")["lalr"]
    assert (mended["member"], mended["with_precedence"]) == (False, True)
    assert mended["reason"].startswith("only precedence makes the table conflict-free")
    assert not classes_of("%left '+'\nE -> E '+' E | E E | x")["lalr"]["with_precedence"]


def test_inclusions_spare_tables():
    tables = tables_of(textbook.DANGLING_ELSE)
    classify(tables)
    assert not {LR0, SLR, LR1} & set(tables.built)


def test_bounds_give_not_decided():
    classes = classes_of(Tables(grammar_of(LL2_NOT_STRONG), Limits(states=3)), work=10)
    undecided = [key for key, each in classes.items() if each["member"] is None]
    assert undecided == ["strong_llk", "llk", "lr0", "slr", "lalr", "lr1"]


@pytest.mark.parametrize("width", [30, 80, 200])
def test_the_view_fits_and_loses_nothing(width):
    tables = tables_of(textbook.ASSIGN)
    lines = class_lines(tables, classify(tables), width)
    assert max(line.width for line in lines) <= width
    text = " ".join(" ".join(line.plain for line in lines).split())
    reason = classes_of(tables)["lr0"]["reason"]
    assert f"LR(0) ✗ no {reason} SLR ✗ no for the same reason LALR ✓ yes" in text


def test_views_of_the_sets():
    sets = lookahead_sets(tables_of(LL2_NOT_STRONG).analysis, 2)
    assert [line.plain for line in lookahead_lines(sets, 80, most=2)] == [
        "S  FIRST_2   a a | a b and 1 more",
        "   FOLLOW_2  $",
        "A  FIRST_2   ε | b",
        "   FOLLOW_2  a a | b a",
    ]
    entry = lookahead_data(sets)["A"]
    assert (entry["nullable"], entry["first"]) == (True, [["b"]])
    assert entry["follow"] == [["a", "a"], ["b", "a"]]
