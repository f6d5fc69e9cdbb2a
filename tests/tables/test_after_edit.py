"""Tables that take over an automaton, against tables built from nothing."""

import pytest

from parsedbg.tables.methods import IELR, LALR, SLR, Tables
from tests.support.driving import grammar_of, tables_of

RULES = "E -> E + E | E * E | id"


def cells(table):
    return [table.cell(row, column) for row in table.rows for column in table.columns]


@pytest.mark.parametrize("method", [SLR, LALR, IELR])
@pytest.mark.parametrize(
    ("text", "shared"), [("%left +\n%right *\n" + RULES, True), ("E -> E + E | id * E | id", False)]
)
def test_only_unchanged_productions_share_the_automaton(method, text, shared):
    before, grammar = tables_of(RULES), grammar_of(text)
    original = cells(before.get(method))
    after = before.after_edit(grammar)
    assert cells(after.get(method)) == cells(Tables(grammar).get(method)) != original
    assert (after.lr(SLR).automaton.moves is before.lr(SLR).automaton.moves) == shared
