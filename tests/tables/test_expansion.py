"""The left expansion of EBNF, and the choice between it and the right one."""

from collections import Counter

import pytest

from parsedbg.engine.glr import all_parses
from parsedbg.grammar import left_expansion
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.source import Source
from parsedbg.lexer.scanner import tokenize
from parsedbg.limits import Limits
from parsedbg.tables.methods import LALR, LL1, METHODS, RLL1, Tables, strong_ll
from tests.support.driving import finished_run, grammar_of, table_of, tables_of
from tests.support.oracles import sentences
from tests.support.regular_grammars import language, random_ebnf

EBNF = "%notation ebnf\n"
LAST_ITEM = EBNF + "s -> ('x' ',')* 'x'"

INVENTED = {
    "last item": ("s -> ('x' ',')* 'x'", ["x", "x , x , x"]),
    "trailing separator": ("s -> 'x' (';' 'x')* ';'?", ["x ;", "x ; x ;", "x ; x"]),
    "nested options": ("s -> ('x' ('.' 'x')? ':')? 'x' '.' 'y'", ["x . y", "x . x : x . y"]),
    "group": ("s -> ('x' | 'y') '=' 'y' | 'x' '=' 'z'", ["x = y", "x = z"]),
    "options in a row": ("s -> 'a'? 'b'? 'c'? 'x' | 'a' 'b' 'y' | 'c' 'z'", ["a b x", "c x"]),
    "plus": ("s -> ('x' 'y')+ 'x' 'z'", ["x y x z", "x y x y x z"]),
    "option in a loop": ("s -> (('x' ':')? 'x' ';')*", ["", "x ; x : x ;"]),
    "loops before a prefix": ("s -> 'a'* 'x' 'y' | 'b'* 'x' 'z'", ["x y", "x z", "b b x z"]),
    "two loops": ("s -> d* t*\nd -> 'x' 'x'\nt -> 'x' '='", ["", "x =", "x x x x x = x ="]),
    "two loops in rules": (
        "s -> ds ts\nds -> ('x' 'x')*\nts -> ('x' '=')*",
        ["", "x =", "x x x x x = x ="],
    ),
    "a loop that ends a rule": (
        "s -> (path '/')? 'x' ':' path | path\npath -> 'x' ('/' 'x' | '!')*",
        ["x : x", "x / x ! / x : x / x", "x / x"],
    ),
}


def productions(grammar):
    return [grammar.describe(each.number) for each in grammar.productions[1:]]


def left_of(text):
    return tables_of(text, "left").analysis_for(LALR).grammar


@pytest.mark.parametrize(("rules", "inputs"), INVENTED.values(), ids=INVENTED)
def test_helpers_invent_no_conflict(rules, inputs):
    assert table_of(EBNF + rules, expansion="right").conflict_count
    table = table_of(EBNF + rules)
    assert (table.grammar.expansion, table.conflict_count) == ("left", 0)
    assert all(finished_run(table, text).accepted for text in inputs)


def test_variants_stand_where_their_alternative_does():
    assert productions(left_of(EBNF + "s -> 'x' t* ';'?\nt -> 'y'\ns -> 'z'")) == [
        *("s → x s_rep ;", "s → x s_rep", "s → x ;", "s → x", "t → y", "s → z"),
        *("s_rep → t", "s_rep → s_rep t"),
    ]


def test_only_lr_methods_take_the_left_expansion():
    for tables in (tables_of(LAST_ITEM), tables_of(LAST_ITEM, "left")):
        methods = [*METHODS, strong_ll(2)]
        right = [each for each in methods if tables.get(each).grammar is tables.grammar]
        assert right == [LL1, RLL1, strong_ll(2)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (LAST_ITEM, ("left", LALR, 2, 0)),
        (EBNF + "s -> 'x' (',' 'x')*", ("right", LALR, 0, None)),
        (EBNF + "s -> 'if' s ('else' s)? | 'x'", ("right", LALR, 1, 1)),
        (EBNF + "s -> s s | 'x'", ("right", LALR, None, None)),
        ("%expect 2\n" + LAST_ITEM, ("right", LALR, 2, None)),
    ],
)
def test_the_left_expansion_needs_strictly_fewer_conflicts(text, expected):
    assert tables_of(text).choice() == expected


def test_a_left_expansion_past_a_limit_is_not_chosen():
    grammar = grammar_of(EBNF + "s -> 'a'? 'b'? 'c'? 'd'? 'x' | 'a' 'x' 'y'")
    assert Tables(grammar).choice().expansion == "left"
    assert Tables(grammar, Limits(productions=12)).choice().expansion == "right"
    with pytest.raises(ParsedbgError, match="--max-productions"):
        Tables(grammar, Limits(productions=12), "left").get(LALR)


def test_growth_is_bounded():
    options = " ".join(f"'t{number}'?" for number in range(30))
    grammar = left_of(EBNF + f"s -> {options}")
    assert len(grammar.alternatives[grammar.start]) == left_expansion.MOST_PER_ALTERNATIVE
    assert len(grammar.helpers) == 30 - 6
    grammar = left_of(EBNF + "".join(f"s -> 'k{number}' {options}\n" for number in range(100)))
    assert len(grammar.alternatives[grammar.start]) == 100 + left_expansion.MOST_ADDED


def test_an_ambiguity_is_not_written_away():
    for rules in ("s -> 'a'? 'a'?", "s -> 'a' 'b'? | 'a'", "s -> ('a'? | 'b'?) 'c'"):
        table = table_of(EBNF + rules, expansion="left")
        assert table.conflict_count
        assert max(Counter(productions(table.grammar)).values()) == 1


def test_only_the_part_that_would_repeat_a_right_side_keeps_its_helper():
    grammar = left_of(EBNF + "s -> 'a'? 'a'? 'b'")
    assert productions(grammar) == ["s → a s_opt b", "s → s_opt b", "s_opt → a", "s_opt → ε"]


def test_precedence_reaches_every_variant():
    declared = EBNF + "%left '+' '-'\n%left '*'\n%right NEG\n"
    table = table_of(declared + "e -> e ('+' | '-' | '*') e | ('+' | '-') e %prec NEG | 'x'")
    deciders = [each.precedence.terminal for each in table.grammar.productions[1:6]]
    assert (deciders, table.conflict_count) == (["+", "-", "*", "NEG", "NEG"], 0)


def random_tables(seeds):
    for seed in seeds:
        try:
            yield tables_of(random_ebnf(seed), "left")
        except ParsedbgError:
            continue


@pytest.mark.parametrize("most", [64, 3])
def test_the_language_stays_and_no_production_is_doubled(most, monkeypatch):
    monkeypatch.setattr(left_expansion, "MOST_PER_ALTERNATIVE", most)
    recurring = 0
    for tables in random_tables(range(400)):
        right, left = tables.grammar, tables.analysis_for(LALR).grammar
        names = left.names
        rules = [(names[p.lhs], tuple(names[each] for each in p.rhs)) for p in left.productions]
        assert sentences(rules, 4) == language(right.definition, 4), right.source.text
        if len(set(productions(right))) == len(productions(right)):
            assert len(set(rules)) == len(rules), right.source.text
        recurring += bool(left.recurring)
    assert recurring


def test_every_sentence_keeps_its_number_of_trees():
    def count(table, words):
        tokens = tokenize(table.grammar, Source("input", " ".join(words)), True)
        return all_parses(table, tokens, 1).count

    counts = set()
    for tables in random_tables(range(200)):
        right, left = (tables.in_expansion(LALR, each) for each in ("right", "left"))
        for words in sorted(language(tables.grammar.definition, 3)):
            assert count(left, words) == count(right, words), tables.grammar.source.text
            counts.add(count(left, words))
    assert {1, 2, 3} <= counts
