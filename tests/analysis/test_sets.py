import pytest

from parsedbg.analysis.warnings import diagnose
from parsedbg.grammar.diagnostics import ParsedbgError
from tests.support import oracles, textbook
from tests.support.driving import tables_of


def named(analysis, sets):
    grammar = analysis.grammar
    return {
        grammar.names[each]: set(grammar.names_in(sets[each])) for each in analysis.nonterminals
    }


def warnings(text):
    return [(each.line, each.message) for each in diagnose(tables_of(text).analysis)]


def test_follow_sets_of_the_ll_expression_grammar():
    analysis = tables_of(textbook.EXPR_LL).analysis
    follow = named(analysis, analysis.follow)
    assert follow["E"] == {")", "$"}
    assert follow["T"] == {"+", ")", "$"}
    assert follow["F"] == {"*", "+", ")", "$"}


def test_first_and_nullable_agree_with_the_definition():
    for seed in range(300):
        rules = oracles.random_rules(seed)
        analysis = tables_of(oracles.as_text(rules)).analysis
        first = named(analysis, analysis.first)
        for name, strings in oracles.first_k(rules, 1).items():
            assert first[name] == {string[0] for string in strings if string}
            assert (analysis.grammar.symbols[name] in analysis.nullable) == (() in strings)


def test_follow_is_the_union_of_the_lr1_lookaheads():
    for seed in range(100):
        rules = oracles.random_rules(seed)
        expected = {}
        for number, _, lookahead in set().union(*oracles.canonical_lr1(rules)):
            if number:
                expected.setdefault(rules[number - 1][0], set()).add(lookahead)
        analysis = tables_of(oracles.as_text(rules)).analysis
        assert named(analysis, analysis.follow) == expected


def test_unproductive_symbols_go_before_unreachable_ones():
    analysis = tables_of(textbook.USELESS).analysis
    assert list(named(analysis, analysis.first)) == ["S", "Y"]
    (x_line, x), (z_line, z) = warnings(textbook.USELESS)
    assert (x_line, z_line) == (2, 4)
    assert x.startswith("X is unreachable once the unproductive")
    assert z.startswith("Z is unproductive")


def test_a_start_symbol_that_derives_nothing_is_an_error():
    with pytest.raises(ParsedbgError, match=r"test.bnf:1:1: error: the start symbol S derives no"):
        tables_of("S -> a S")


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("S -> a\nB -> b", 2, "B is unreachable"),
        ("S -> A | a\nA -> B S\nB -> ε", 1, "S ⇒ A ⇒ S"),
        ("S -> ('a'?)* 'b'", 1, "its body can be empty"),
        ("S -> a b\n | c\n | a b", 3, "duplicate production: S → a b is also on line 1"),
        ("expr -> term + expr\n | trem\nterm -> id", 2, "did you mean term?"),
        ("block -> { statment } | statement\nstatement -> x", 1, "did you mean statement?"),
        ("Expr -> Expr + Term | term\nTerm -> id", 1, "did you mean Term?"),
        ("E -> T E'\nE' -> + T E' | ε\nT -> id T1\nT' -> * id T' | ε", 3, "T1 is not defined"),
        ("E -> E1 + T | T\nT -> id", 1, "did you mean E?"),
        ("S' -> S\nS -> a", 1, "write S' → S $ to make it the augmenting rule"),
        ("0. Z -> S $\n1. S -> a", 1, "productions count from 1 here"),
        ("%token NUMBER /[0-9]+/\nS -> NUMBR", 2, "did you mean NUMBER?"),
    ],
)
def test_warns_with_the_line(text, line, words):
    assert any(at == line and words in message for at, message in warnings(text)), warnings(text)


@pytest.mark.parametrize(
    "text",
    [
        textbook.EXPR,
        textbook.CALCULATOR,
        textbook.BALANCED_ELSE,
        "S -> If | number\nIf -> if c S\nnumber -> NUMBER",
    ],
)
def test_sound_grammars_get_no_warning(text):
    assert warnings(text) == []


def test_a_long_chain_of_rules_needs_no_recursion():
    text = "".join(f"n{i} -> n{i + 1} 'x'\n" for i in range(3000)) + "n3000 -> 'y'"
    analysis = tables_of(text).analysis
    assert named(analysis, analysis.first)["n0"] == {"y"}
