import pytest

from parsedbg.analysis.transform.rules import TooLarge
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.expressions import Reference
from parsedbg.limits import Cancelled, Limits, Progress
from parsedbg.tables.methods import LALR, LL1, Tables
from parsedbg.views.transformation import TRANSFORMATIONS, before_and_after, summary, transform
from tests.support import oracles, textbook
from tests.support.driving import finished_run, grammar_of, tables_of
from tests.support.regular_grammars import language, random_ebnf


def outcome_of(text, name, method=LL1):
    return transform(tables_of(text), name, method)


def shown(text, name):
    """The rules of the result, one string for each, without quotes."""
    grammar = outcome_of(text, name).after.grammar
    return [
        f"{grammar.names[symbol]} -> "
        + " | ".join(
            " ".join(grammar.names[each] for each in production.rhs) or "ε"
            for production in grammar.alternatives[symbol]
        )
        for symbol in grammar.nonterminals
    ]


def pairs(grammar):
    rules = [
        (grammar.names[each.lhs], tuple(grammar.names[symbol] for symbol in each.rhs))
        for each in grammar.productions[1:]
    ]
    return sorted(rules, key=lambda rule: rule[0] != grammar.definition.start)


def is_left_recursive(rules):
    nullable = {name for name, strings in oracles.first_k(rules, 1).items() if () in strings}
    corners = {
        (lhs, word)
        for lhs, rhs in rules
        for at, word in enumerate(rhs)
        if nullable.issuperset(rhs[:at])
    }
    while more := {(a, d) for a, b in corners for c, d in corners if b == c} - corners:
        corners |= more
    return any(a == b for a, b in corners)


def reaches_aim(name, outcome):
    grammar = outcome.after.grammar
    rules = pairs(grammar)
    if name == "reduced":
        return oracles.reduced(rules) == rules
    if name == "left-factored":
        heads = [(lhs, rhs[:1]) for lhs, rhs in rules]
        return len(heads) == len(set(heads))
    if name == "bnf":
        parts = (part for each in grammar.definition.alternatives for part in each.body.parts)
        return all(isinstance(part, Reference) for part in parts)
    if name == "left-corner":
        goals = {lhs for lhs, _ in rules if "-" not in lhs and "'" not in lhs}
        if any(rhs and rhs[0] not in "abc" for lhs, rhs in rules if lhs in goals):
            return False
    if name == "ll1":
        claimed = outcome.notes[-1] in ("the result is LL(1)", "already LL(1)")
        if claimed != (outcome.after.get(LL1).conflict_count == 0):
            return False
    return not is_left_recursive(rules)


def random_grammars(count):
    for seed in range(count):
        yield tables_of(oracles.as_text(oracles.random_rules(seed, terminals="ab")))
        try:
            yield tables_of(random_ebnf(seed))
        except ParsedbgError as error:
            assert "derives no sentence" in str(error)


@pytest.mark.parametrize("name", TRANSFORMATIONS)
def test_keeps_the_language_and_reaches_its_aim(name):
    changed = 0
    for tables in random_grammars(60):
        outcome, text = transform(tables, name), tables.grammar.source.text
        before, after = tables.grammar.definition, outcome.after.grammar.definition
        assert language(after, 4) == language(before, 4), text
        assert reaches_aim(name, outcome), text
        changed += outcome.changed
    assert changed > 10


def test_unproductive_symbols_go_before_unreachable_ones():
    assert shown(textbook.USELESS, "reduced") == ["S -> Y", "Y -> b a"]
    notes = outcome_of(textbook.USELESS, "reduced").notes
    assert notes == ["removed as unproductive: Z", "removed as unreachable: X"]


def test_reducing_trims_inside_groups_and_loops():
    assert "S -> a (b | c)+\n" in outcome_of("S -> a Z* (b | Z | c)+\nZ -> z Z", "reduced").text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            textbook.EXPR,
            "E -> T E'; E' -> + T E' | ε; T -> F T'; T' -> * F T' | ε; F -> ( E ) | id",
        ),
        (
            "S -> A a | b\nA -> A c | S d | ε",
            "S -> A a | b; A -> b d A' | A'; A' -> c A' | a d A' | ε",
        ),
        (
            "A -> B A c | d\nB -> b | ε",
            "A -> B_nonempty A c A' | d A'; A' -> c A' | ε; B_nonempty -> b",
        ),
        ("A -> B | a\nB -> A | b", "A -> B | a; B -> a | b"),
        ("A -> A x | A'\nA' -> y", "A -> A' A''; A'' -> x A'' | ε; A' -> y"),
        ("S -> s | Z\nZ -> Z z", "S -> s"),
        ("S -> s\nU -> U u | v", "S -> s; U -> v U'; U' -> u U' | ε"),
    ],
)
def test_left_recursion(text, expected):
    assert "; ".join(shown(text, "no-left-recursion")) == expected


def test_ebnf_survives_in_rewritten_and_untouched_rules():
    text = outcome_of("E -> E ('+' | '-') T+ | T\nT -> x (',' x)*", "no-left-recursion").text
    assert text.endswith("E -> T E'\nE' -> ('+' | '-') T+ E' | ε\nT -> x (',' x)*\n")


def test_left_corner_form_of_expressions():
    after = outcome_of(textbook.EXPR, "left-corner").after
    assert len(after.grammar.nonterminals) == 9
    assert len(after.grammar.productions[1:]) == 15
    assert after.get(LL1).conflict_count == 0


def test_left_factoring():
    assert shown("S -> E + S | E\nE -> n", "left-factored")[:2] == ["S -> E S'", "S' -> + S | ε"]
    assert shown("S -> a b c | a b d | a e | f", "left-factored") == [
        "S -> a S' | f",
        "S' -> b S'' | e",
        "S'' -> c | d",
    ]


@pytest.mark.parametrize(
    "text",
    [
        textbook.EXPR,
        textbook.TUPLES,
        textbook.CALCULATOR,
        textbook.ASSIGN,
        textbook.LR1_NOT_LALR,
        "S -> A | B\nA -> a A | b\nB -> a B | c",
        "S -> x A a b\nA -> a | ε",
        "L -> (x ',')* x",
    ],
)
def test_ll1_is_reached(text):
    outcome = outcome_of(text, "ll1")
    assert outcome.conflicts[0].before > 0 == outcome.conflicts[0].after
    assert language(outcome.after.grammar.definition, 5) == language(grammar_of(text).definition, 5)


def test_ll1_says_what_remains():
    notes = outcome_of(textbook.DANGLING_ELSE, "ll1").notes
    assert notes[-2].startswith("not LL(1): 1 conflict left in 1 rule")
    assert notes[-1] == "on else, S' could be else S or ε"
    assert not outcome_of(textbook.NO_LLK, "ll1").changed
    assert not outcome_of(textbook.BALANCED_ELSE, "ll1").changed
    assert outcome_of(textbook.BRACKETS, "ll1").notes == ["already LL(1)"]


@pytest.mark.parametrize("name", TRANSFORMATIONS)
def test_token_rules_and_the_end_marker_are_kept(name):
    text = "%token n /0x[0-9]+/\n%skip /[ _]+/\nP -> L $$\nL -> L ',' n+ | n | n id\nU -> 'if'"
    table = outcome_of(text, name).after.get(LALR)
    assert finished_run(table, "0x1 word_,0x2 0x3 $$").accepted
    assert not finished_run(table, "0x1 if").accepted


def test_precedence_stays_where_rules_do_and_its_loss_is_noted():
    text = "%left '+'\n%left U\n%expect 1\nS -> a E | a b\nE -> E '+' E | '-' E %prec U | x"
    kept = outcome_of(text, "left-factored", LALR)
    assert "%prec U" in kept.text and "%expect" not in kept.text
    assert kept.conflicts[0] == (LALR, 0, 0)
    assert not any("precedence" in note for note in kept.notes)
    lost = outcome_of(text, "no-left-recursion").notes
    assert any(note.startswith("precedence does not carry over") for note in lost)


def test_exponential_growth_is_avoided_and_other_growth_refused():
    doubling = "".join(f"A{n} -> A{n + 1} a | A{n + 1} b\n" for n in range(40)) + "A40 -> A0 | c"
    assert len(outcome_of(doubling, "no-left-recursion").after.grammar.productions) < 100
    optional = "S -> X\nX -> " + "A " * 40 + "\nA -> a | ε"
    with pytest.raises(TooLarge, match=r"test.bnf:2:\d+: .*rewriting X.*--max-productions"):
        transform(Tables(grammar_of(optional), Limits(productions=2000)), "left-corner")


@pytest.mark.parametrize("name", ["reduced", "no-left-recursion", "ll1"])
def test_a_long_chain_does_not_overflow(name):
    chain = "".join(f"A{n} -> A{n + 1}\n" for n in range(1100)) + "A1100 -> A0 x | y\nU -> u"
    assert outcome_of(chain, name).changed


def test_can_be_cancelled():
    progress = Progress()
    progress.cancel()
    with pytest.raises(Cancelled):
        transform(tables_of(textbook.EXPR), "ll1", LL1, progress)


def test_before_and_after_is_side_by_side_when_it_fits():
    outcome = outcome_of("S -> L ;\nL -> L , x | x", "no-left-recursion", LALR)
    assert [line.plain.rstrip() for line in before_and_after(outcome, 60)] == [
        "before            │ after",
        "  S → L ;         │   S → L ;",
        "- L → L , x | x   │ + L → x L'",
        "                  │ + L' → , x L' | ε",
    ]
    assert [line.plain for line in before_and_after(outcome, 30)] == [
        "  S → L ;",
        "- L → L , x | x",
        "+ L → x L'",
        "+ L' → , x L' | ε",
    ]
    assert [line.plain for line in summary(outcome, 60)] == [
        "LALR conflicts: 0 → 0",
        "LL(1) conflicts: 1 → 0",
        "• removed left recursion from L",
    ]


@pytest.mark.parametrize("width", [1, 12, 40, 80])
def test_views_fit_their_width(width):
    outcome = outcome_of(textbook.CALCULATOR, "left-corner")
    lines = before_and_after(outcome, width) + summary(outcome, width)
    assert max(line.width for line in lines) <= width
