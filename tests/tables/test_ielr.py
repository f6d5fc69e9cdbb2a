import random

import pytest

from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.limits import Cancelled, Limits, Progress
from parsedbg.tables.lr.automaton import TooManyStates
from parsedbg.tables.methods import IELR, LALR, LR1, Tables, method_named
from parsedbg.tables.table import Verb
from tests.support import textbook
from tests.support.bison import bison_states, needs_bison, random_yacc
from tests.support.driving import finished_run, grammar_of, tables_of

# After `b a` the parser must shift a second `a`; merged with `a a`, precedence makes it reduce.
MERGED_PRECEDENCE = "%left a\n%%\nS: a A a | b A b;\nA: a | a a;\n"


def in_contexts(seed):
    """A few short rules used between various terminals, so that LALR often merges too much."""
    rng = random.Random(seed)
    rules = {("S", f"{rng.choice('abc')} {name} {rng.choice('abcd')}") for name in "AABBC"}
    for name, later in (("A", "ABC"), ("B", "BC"), ("C", "")):
        rules.add((name, rng.choice(["d", "d", "a", "%empty"])))
        rules.add((name, " ".join(rng.choices(f"dda{later}", k=rng.randint(1, 3)))))
    kinds = ["left", "right", "nonassoc", "precedence"]
    lines = [f"%{rng.choice(kinds)} {each}" for each in rng.sample("abcd", rng.randint(0, 4))]
    written = (f"{lhs}: {rhs};" for lhs, rhs in sorted(rules))
    return "\n".join(["%token a b c d", "%start S", *lines, "%%", *written, ""])


def paired_states(moves, other_moves):
    """The pairs of states that one viable prefix leads to in two automata."""
    pairs = [(0, 0)]
    seen = set(pairs)
    for state, other in pairs:
        for symbol, target in moves(state).items():
            if symbol in other_moves(other):
                pair = target, other_moves(other)[symbol]
                pairs += {pair} - seen
                seen.add(pair)
    return pairs


def decision(table, state, terminal):
    if table.is_blocked(state, terminal):
        return "error"
    for verb, target in table.cell(state, terminal):
        return target if verb is Verb.REDUCE else "shift"
    return None


def departures(table, canonical):
    """The cells where `table` does not do what the canonical table has an action for."""
    pairs = paired_states(canonical.automaton.moves.__getitem__, table.automaton.moves.__getitem__)
    return [
        (state, terminal)
        for exact, state in pairs
        for terminal in canonical.used_terminals(exact)
        if decision(canonical, exact, terminal) != decision(table, state, terminal)
    ]


@pytest.mark.parametrize("generate", [random_yacc, in_contexts])
def test_decisions_are_those_of_canonical_lr1(generate):
    mended = 0
    for seed in range(1000):
        tables = tables_of(generate(seed))
        lalr, ielr, lr1 = map(tables.lr, (LALR, IELR, LR1))
        assert not departures(ielr, lr1), seed
        assert len(lalr.rows) <= len(ielr.rows) <= len(lr1.rows), seed
        if departures(lalr, lr1):
            mended += 1
        else:
            assert len(ielr.rows) == len(lalr.rows), seed
    assert mended >= 10


def test_lookaheads_are_the_union_of_the_canonical_states():
    for seed in range(150):
        tables = tables_of(in_contexts(seed))
        ielr, lr1 = tables.lr(IELR).automaton, tables.lr(LR1).automaton
        unions = {}
        for exact, state in paired_states(lr1.moves.__getitem__, ielr.moves.__getitem__):
            assert (ielr.cores[state] if ielr.cores else state) == lr1.cores[exact]
            before = unions.get(state, lr1.lookaheads[exact])
            unions[state] = tuple(map(int.__or__, before, lr1.lookaheads[exact]))
        assert unions == dict(enumerate(ielr.lookaheads)), seed
        entered = dict.fromkeys(target for moves in ielr.moves for target in moves.values())
        assert list(entered) == list(range(1, len(ielr))), "states are numbered breadth first"


def test_splits_only_the_state_whose_merging_made_the_conflicts():
    tables = tables_of(textbook.LR1_NOT_LALR)
    lalr, ielr = tables.lr(LALR), tables.lr(IELR)
    assert (lalr.reduce_reduce, ielr.conflict_count) == (2, 0)
    assert len(ielr.rows) == len(lalr.rows) + 1


def test_accepts_a_sentence_that_lalr_loses_without_reporting_a_conflict():
    tables = tables_of(MERGED_PRECEDENCE)
    assert tables.lr(LALR).conflict_count == 0
    assert not finished_run(tables.lr(LALR), "b a a b").accepted
    assert finished_run(tables.lr(IELR), "b a a b").accepted


def bison_decisions(state):
    """By terminal name. Bison shifts the end marker where the textbook automaton accepts."""
    found = {each.get("symbol"): "shift" for each in state.findall(".//transition[@type='shift']")}
    for each in state.findall(".//reduction[@enabled='true']"):
        found[each.get("symbol")] = each.get("rule")
    found.update({each.get("symbol"): "error" for each in state.iter("error")})
    return {"$" if name == "$end" else name: action for name, action in found.items()}


@needs_bison
def test_decisions_are_those_of_bison(tmp_path):
    compared = 0
    for seed in range(40):
        text = in_contexts(seed)
        table = tables_of(text).lr(IELR)
        states, names = bison_states(text, "ielr", tmp_path), table.grammar.names
        ours = [{names[at]: to for at, to in moves.items()} for moves in table.automaton.moves]
        theirs = {
            number: {
                each.get("symbol"): int(each.get("state")) for each in state.iter("transition")
            }
            for number, state in states.items()
        }
        for state, other in paired_states(ours.__getitem__, theirs.__getitem__):
            expected = bison_decisions(states[other])
            for terminal in table.used_terminals(state):
                if names[terminal] in expected:
                    assert str(decision(table, state, terminal)) == expected[names[terminal]], seed
                    compared += 1
    assert compared > 1000


def test_is_named_in_any_spelling():
    assert method_named("IELR(1)") == method_named("ielr") == IELR


def test_the_canonical_refusal_suggests_ielr():
    tables = Tables(grammar_of(textbook.EXPR), Limits(states=15))
    with pytest.raises(TooManyStates, match="-p ielr"):
        tables.get(LR1)
    assert len(tables.get(IELR).rows) == 12


def test_split_states_count_against_the_limit():
    states = len(tables_of(textbook.LR1_NOT_LALR).get(LALR).rows)
    with pytest.raises(ParsedbgError, match=r"IELR automaton.*--max-states"):
        Tables(grammar_of(textbook.LR1_NOT_LALR), Limits(states=states)).get(IELR)


def test_can_be_cancelled():
    tables, progress = tables_of(textbook.LR1_NOT_LALR), Progress()
    tables.get(LALR)
    progress.cancel()
    with pytest.raises(Cancelled):
        tables.get(IELR, progress)
