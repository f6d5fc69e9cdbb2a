"""FIRST_k and FOLLOW_k, the strong LL(k) table, and the machine that runs on it."""

import pytest

from parsedbg.analysis.lookahead_k import each_string, lookahead_sets
from parsedbg.engine.predictive_k import StrongLlMachine
from parsedbg.engine.timeline import Move
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.source import Source
from parsedbg.lexer.scanner import tokenize
from parsedbg.limits import Limits
from parsedbg.tables.methods import LL1, Tables, method_named, strong_ll
from tests.support import oracles, textbook
from tests.support.driving import grammar_of, table_of, tables_of
from tests.support.lookahead import LL2, LL2_NOT_STRONG, contexts, selections


def named(grammar, strings):
    return {tuple(grammar.names[each] for each in string) for string in strings}


@pytest.mark.parametrize("k", [1, 2, 3])
def test_sets_agree_with_their_definitions(k):
    for seed in range(100):
        rules = oracles.random_rules(seed)
        analysis = tables_of(oracles.as_text(rules)).analysis
        grammar, sets = analysis.grammar, lookahead_sets(analysis, k)
        places = contexts(rules, k)
        for name, first in oracles.first_k(rules, k).items():
            symbol = grammar.symbols[name]
            strings = [each for level in sets.first(symbol) for each in each_string(level)]
            assert named(grammar, strings) == first - {()}, seed
            follow = {each for lhs, context in places if lhs == name for each in context}
            assert named(grammar, each_string(sets.follow(symbol))) == follow, seed


def test_cells_agree_with_their_definition():
    for seed in range(100):
        rules = oracles.random_rules(seed)
        table = table_of(oracles.as_text(rules), "ll2")
        expected = {
            (number, string)
            for lhs, context in contexts(rules, 2)
            for number, strings in selections(rules, lhs, context, 2).items()
            for string in strings
        }
        names, found = table.grammar.names, set()
        for row in table.rows:
            for column in table.columns:
                string = (*(names[each] for each in table.column_symbols(column)), "$")[:2]
                found.update((action.target, string) for action in table.cell(row, column))
                assert table.has_conflict(row, column) == (len(table.cell(row, column)) > 1)
        assert found == expected, seed


def test_textbook_values():
    assert [table_of(LL2, parser).conflict_count for parser in ("ll1", "ll2")] == [1, 0]
    table = table_of(LL2_NOT_STRONG, "ll2")
    (conflict,) = table.conflicts()
    assert table.grammar.names[conflict.row] == "A"
    assert named(table.grammar, [table.column_symbols(conflict.terminal)]) == {("b", "a")}


def test_names():
    assert method_named("LL(2)") == strong_ll(2) == ("ll2", "LL(2)")
    assert strong_ll(1) == LL1
    with pytest.raises(ValueError, match="no parser ll0"):
        method_named("ll0")


@pytest.mark.parametrize(("text", "k"), [(textbook.EXPR, 12), ("S -> a S | b", 9999)])
def test_too_many_strings_are_refused(text, k):
    tables = Tables(grammar_of(text), Limits(work=0.01))
    with pytest.raises(ParsedbgError, match=rf"LL\({k}\) table; try a smaller k"):
        tables.get(strong_ll(k))
    with pytest.raises(ParsedbgError, match=f"FIRST_{k} and FOLLOW_{k}"):
        lookahead_sets(tables.analysis, k, tables.limits)


def error_in(table, word):
    """None if the machine accepts; else where the error is, and what was expected there."""
    tokens = tokenize(table.grammar, Source("input", " ".join(word)), True)
    machine = StrongLlMachine(table, tokens)
    while machine.step(tokens.terminal(machine.timeline.positions[-1]), 1):
        if machine.timeline.moves[-1] == Move.ACCEPT:
            return None
    position, expected = machine.locate_error()
    return position, set(table.grammar.names_in(expected))


@pytest.mark.parametrize("k", [2, 3])
def test_the_machine_accepts_sentences_and_blames_the_first_impossible_token(k):
    candidates = (oracles.random_rules(seed, terminals="ab") for seed in range(250))
    not_strong = [("S", tuple("aAaa")), ("S", tuple("bAba")), ("A", ("b",)), ("A", ())]
    beyond_ll1 = 0
    for rules in (not_strong, *candidates):
        tables = tables_of(oracles.as_text(rules))
        table = tables.get(strong_ll(k))
        if table.clashes or not {"a", "b"} <= set(table.grammar.names):
            continue
        beyond_ll1 += bool(tables.get(LL1).clashes)
        beginnings = {(*each, "$") for each in oracles.first_k(rules, 6)["S"]}
        viable = {each[:length] for each in beginnings for length in range(7)}
        for word in oracles.words(4, "ab"):
            bad = next((at for at in range(5) if (*word, "$")[: at + 1] not in viable), None)
            expected = {each for each in "ab$" if (*word[:bad], each) in viable}
            assert error_in(table, word) == (None if bad is None else (bad, expected)), rules
    assert beyond_ll1 >= 5


def test_an_error_that_comes_of_a_conflict_is_still_located():
    assert error_in(table_of("S -> a a b | a a c", "ll2"), "aac") == (2, {"b"})
    assert error_in(table_of(LL2_NOT_STRONG, "ll2"), "bba") == (2, {"b"})
