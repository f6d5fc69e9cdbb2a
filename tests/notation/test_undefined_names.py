"""A name without a rule is a terminal; a warning says so where that is probably not meant."""

import pytest

from parsedbg.analysis.warnings import diagnose
from tests.support.driving import tables_of


def warnings_of(text):
    return [each.message for each in diagnose(tables_of(text).analysis)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("E -> E + T | T\nT -> T * F | F", "no rule defines F,"),
        ("<s> ::= <a> <body> <id>\n<a> ::= x", "no rule defines body,"),
        ("Stmt -> if Expr then Stmt | go", "no rule defines Expr,"),
        ("s -> 'say' value ';' | loop", "no rule defines value or loop,"),
        ("s -> s '+' summand | NUM", "no rule defines summand,"),
        ("s -> stmtList | stmt_list x\nstmt_list -> a", "did you mean stmt_list?"),
        ("%token ID /[a-z]+/\ns -> ID '=' Id", "did you mean ID?"),
    ],
)
def test_a_missing_rule_is_named(text, words):
    (warning,) = warnings_of(text)
    assert words in warning


@pytest.mark.parametrize(
    "text",
    [
        "type -> int | typeof type",
        "ids -> id , ids | id",
        "S -> if c S ELSE | x\nELSE -> else S | ε",
        "add -> add and x | x",
        "S -> ID + NUM",
    ],
)
def test_keywords_and_tokens_are_no_slips(text):
    assert warnings_of(text) == []


def test_a_missing_rule_comes_before_what_it_cuts_off():
    first, second = warnings_of("atom -> NUM\ns -> 'say' phrase\n%start s")
    assert ("no rule defines phrase" in first, "atom is unreachable" in second) == (True, True)
