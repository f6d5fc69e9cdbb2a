import pytest

from parsedbg.limits import Limits
from parsedbg.tables.lr.automaton import TooManyStates
from parsedbg.tables.methods import LR1, Tables, method_named
from parsedbg.tables.rll import Operation
from parsedbg.tables.table import Verb
from tests.support import textbook
from tests.support.driving import grammar_of, table_of


def conflict_cells(table):
    return [(each.row, table.grammar.names[each.terminal]) for each in table.conflicts()]


def test_states_have_the_dragon_books_numbers():
    table = table_of(textbook.EXPR, "lr0")

    def state_after(path):
        state = 0
        for name in path.split():
            state = table.automaton.moves[state][table.grammar.symbols[name]]
        return state

    paths = ["", "E", "T", "F", "(", "id", "E +", "T *", "( E", "E + T", "T * F", "( E )"]
    assert [state_after(path) for path in paths] == list(table.rows)
    assert conflict_cells(table) == [(2, "*"), (9, "*")]


@pytest.mark.parametrize(
    ("text", "parser", "states", "shift_reduce", "reduce_reduce"),
    [
        (textbook.EXPR, "slr", 12, 0, 0),
        (textbook.EXPR, "lr1", 22, 0, 0),
        (textbook.TUPLES, "lr0", 9, 0, 0),
        (textbook.ASSIGN, "slr", 10, 1, 0),
        (textbook.ASSIGN, "lalr", 10, 0, 0),
        (textbook.LR1_NOT_LALR, "lr0", 13, 0, 6),
        (textbook.LR1_NOT_LALR, "lalr", 13, 0, 2),
        (textbook.LR1_NOT_LALR, "lr1", 14, 0, 0),
        (textbook.CALCULATOR, "slr", 26, 0, 0),
        (textbook.USELESS, "lr0", 5, 0, 0),
        (textbook.NO_LLK, "lr0", 12, 0, 0),
        (textbook.NO_LRK, "lr1", 11, 1, 0),
        (textbook.DANGLING_ELSE, "lr1", 16, 1, 0),
        (textbook.BALANCED_ELSE, "lr0", 13, 1, 0),
        (textbook.BALANCED_ELSE, "slr", 13, 0, 0),
    ],
)
def test_lr_figures(text, parser, states, shift_reduce, reduce_reduce):
    assert table_of(text, parser).figures() == {
        "states": states,
        "conflicts": shift_reduce + reduce_reduce,
        "shift_reduce": shift_reduce,
        "reduce_reduce": reduce_reduce,
    }


def test_the_slr_conflict_of_assignments_is_in_state_2():
    assert conflict_cells(table_of(textbook.ASSIGN, "slr")) == [(2, "=")]


@pytest.mark.parametrize(
    ("text", "conflicts"),
    [(textbook.EXPR, 4), (textbook.EXPR_LL, 0), (textbook.BRACKETS, 0), (textbook.NO_LLK, 1)],
)
@pytest.mark.parametrize("parser", ["ll1", "rll1"])
def test_ll_conflicts_are_cells(text, conflicts, parser):
    assert table_of(text, parser).conflict_count == conflicts


def test_a_start_rule_with_an_end_marker_augments_the_grammar():
    table = table_of(textbook.CALCULATOR, "slr")
    assert table.grammar.augmenting == 1
    assert table.cell(table.accepting, table.grammar.end) == ((Verb.ACCEPT, 1),)


def test_rll_loops_continue_and_end_on_the_right_terminals():
    table = table_of(textbook.EXPR_EBNF, "rll1")
    grammar = table.grammar
    loops = {
        grammar.names[each.rule]: [set(grammar.names_in(arm.selection)) for arm in each.arms]
        for each in table.instructions
        if each.operation is Operation.WHILE
    }
    assert loops == {"E": [{"+", "-"}, {")", "$"}], "T": [{"*", "/"}, {"+", "-", ")", "$"}]}
    assert [grammar.names[rule] for rule in table.procedures] == ["E", "T", "F"]


@pytest.mark.parametrize(
    ("text", "cells"),
    [("S -> ('a'?)* 'b'", {"a", "b"}), ("S -> 'a'* 'a'", {"a"}), ("S -> ('a' 'a'?)+", {"a"})],
)
def test_rll_conflicts_in_loops(text, cells):
    assert {name for _, name in conflict_cells(table_of(text, "rll1"))} == cells


def test_helpers_are_named_after_their_rule_and_numbered_last():
    grammar = grammar_of("list -> '[' (item (',' item)*)? ']'\nitem -> 'x'")
    assert [grammar.describe(each.number) for each in grammar.productions[1:]] == [
        "list → [ list_opt ]",
        "item → x",
        "list_rep → , item list_rep",
        "list_rep → ε",
        "list_opt → item list_rep",
        "list_opt → ε",
    ]


def test_equal_loops_share_a_helper_and_so_add_no_conflict():
    assert table_of("S -> 'a'* 'b' | 'a'* 'c'").conflict_count == 0


@pytest.mark.parametrize(
    ("spelling", "key"),
    [("LL(1)", "ll1"), ("lalr1", "lalr"), ("SLR(1)", "slr"), ("Lr0", "lr0"), ("LR(1)", "lr1")],
)
def test_parser_names(spelling, key):
    assert method_named(spelling).key == key


@pytest.mark.parametrize("spelling", ["lr01", "ll0", "glr", ""])
def test_unknown_parser_names(spelling):
    with pytest.raises(ValueError, match="choose from ll1"):
        method_named(spelling)


def test_the_state_limit_names_its_flag():
    with pytest.raises(TooManyStates, match=r"more than 15 states.*--max-states"):
        Tables(grammar_of(textbook.EXPR), Limits(states=15)).get(LR1)
