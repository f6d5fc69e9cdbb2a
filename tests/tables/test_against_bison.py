import pytest

from parsedbg.tables.table import Verb
from tests.support.bison import bison_states, needs_bison, random_yacc
from tests.support.driving import table_of


def their_row(state):
    """For each symbol its entries, the one that Bison takes first; and the moves to follow."""
    cells, moves = {}, {}
    for error in state.iter("error"):
        cells[error.get("symbol")] = ["error"]
    for transition in state.iter("transition"):
        cells[transition.get("symbol")] = ["move"]
        moves[transition.get("symbol")] = int(transition.get("state"))
    for reduction in state.iter("reduction"):
        cells.setdefault(reduction.get("symbol"), []).append(int(reduction.get("rule")))
    moves.pop("$end", None)
    return {name.replace("$end", "$"): entries for name, entries in cells.items()}, moves


def our_row(table, state):
    cells = {}
    for symbol in table.columns:
        entries = [a.target if a.verb is Verb.REDUCE else "move" for a in table.cell(state, symbol)]
        if entries := ["error"] * table.is_blocked(state, symbol) + entries:
            cells[table.grammar.names[symbol]] = entries
    return cells


@needs_bison
@pytest.mark.parametrize(("parser", "kind"), [("lalr", "lalr"), ("lr1", "canonical-lr")])
def test_every_cell_equals_bisons(parser, kind, tmp_path):
    settled = 0
    for seed in range(60):
        text = random_yacc(seed)
        table, theirs = table_of(text, parser), bison_states(text, kind, tmp_path)
        pairs = [(0, 0)]
        for ours, their in pairs:
            cells, moves = their_row(theirs[their])
            assert our_row(table, ours) == cells, f"state {ours} of\n{text}"
            for name, target in moves.items():
                pair = table.automaton.moves[ours][table.grammar.symbols[name]], target
                if pair not in pairs:
                    pairs.append(pair)
        assert len(pairs) == len(table.rows) - len(table.unreachable) == len(theirs) - 1, text
        settled += sum(len(row.resolutions) for row in table.action_rows)
    assert settled > 40
