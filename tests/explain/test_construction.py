"""Doing what the steps say, and nothing else, must give the sets and tables of the parser."""

from dataclasses import replace
from itertools import product

import pytest

from parsedbg.explain.construction.phases import Construction
from parsedbg.grammar.model import members
from parsedbg.limits import DEFAULT_LIMITS, Progress
from parsedbg.tables.methods import IELR, LALR, LL1, LR0, LR1, RLL1, SLR
from tests.support import textbook
from tests.support.oracles import as_text, random_rules
from tests.support.screens import setup_of

GRAMMARS = [
    textbook.EXPR_LL,
    textbook.EXPR_EBNF,
    textbook.USELESS,
    textbook.CALCULATOR,
    textbook.LR1_NOT_LALR,
    *(as_text(random_rules(seed)) for seed in range(60)),
]


def phases_of(text, method, **more):
    tables = setup_of(text, **more).read()
    construction = Construction(tables, tables.get(method))
    while not construction.is_complete:
        construction.extend(Progress())
    return construction.table, dict(zip(construction.names, construction.phases, strict=True))


def test_the_rounds_end_at_the_sets_of_the_analysis():
    for text in GRAMMARS:
        table, phases = phases_of(text, LL1)
        analysis, nonterminals = table.analysis, table.grammar.nonterminals
        expected = {
            "productive": [each in analysis.productive for each in nonterminals],
            "reachable": [each in analysis.useful for each in nonterminals],
            "nullable": [each in analysis.nullable for each in nonterminals],
            "first": [analysis.first[each] for each in nonterminals],
            "follow": [analysis.follow[each] for each in nonterminals],
        }
        for name, sets in expected.items():
            rounds, found = phases[name], dict.fromkeys(nonterminals, 0)
            for step in range(1, rounds.last):
                rule, added = rounds.growth(step)
                assert added and not added & found[rule.symbol]
                assert all(added & ~rounds.value(each, step - 1) == 0 for each in rule.sources)
                found[rule.symbol] |= added
                assert found == {each: rounds.value(each, step) for each in nonterminals}
            assert list(found.values()) == sets


def test_the_rounds_are_those_of_the_plain_loop():
    for text in GRAMMARS:
        table, phases = phases_of(text, LL1)
        grammar, rounds = table.grammar, phases["first"]
        first = [
            {each} if grammar.is_terminal(each) else set() for each in range(len(grammar.names))
        ]
        for end in rounds.ends[1:]:
            before = [set(each) for each in first]
            for production in (each for each in table.analysis.productions if each.number):
                for symbol in production.rhs:
                    first[production.lhs] |= first[symbol]
                    if symbol not in table.analysis.nullable:
                        break
            assert first == [set(members(rounds.value(each, end))) for each in range(len(first))]
            assert (first == before) == (end == rounds.last)


@pytest.mark.parametrize("method", [LL1, RLL1], ids=lambda each: each.key)
def test_the_entries_make_the_predictive_table(method):
    for text in GRAMMARS:
        table, phases = phases_of(text, method)
        entries, cells = phases["table"], {row: {} for row in table.rows}
        for step in range(1, entries.last):
            row, terminal, option = entries.entry(step)
            cells[row].setdefault(terminal, []).append(option.action)
            assert [entries.row_at(at, step) for at in range(len(cells))] == list(cells.values())
        for row, terminal in product(table.rows, table.columns):
            assert tuple(cells[row].get(terminal, ())) == table.cell(row, terminal)


@pytest.mark.parametrize("method", [LR0, SLR, LALR, IELR, LR1], ids=lambda each: each.key)
def test_closure_and_goto_make_the_automaton(method):
    for text in GRAMMARS:
        table, phases = phases_of(text, method)
        subsets, items = phases["states"], table.automaton.items
        kernels, states, moves = [{items.starts[table.grammar.augmenting]}], [], []
        for work in map(subsets.work, range(1, subsets.last + 1)):
            if work.moves:
                symbol, target = work.moves[-1]
                moved = {item + 1 for item in states[-1] if items.next_symbol[item] == symbol}
                kernels += [moved] * work.is_new
                assert moved and kernels[target] == moved
                moves[-1][symbol] = target
            elif work.closed:
                assert work.closed[-1] in {items.next_symbol[item] for item in states[-1]}
                alternatives = table.analysis.alternatives[work.closed[-1]]
                states[-1] |= {items.starts[each.number] for each in alternatives}
            else:
                states.append(set(kernels[work.state]))
                moves.append({})
            assert work.found == len(kernels)
        assert moves == table.automaton.moves
        assert states == [set(dict(table.automaton.state_items(each))) for each in table.rows]


def test_merging_takes_each_lr1_state_once_and_ends_at_the_lalr_lookaheads():
    for text in GRAMMARS:
        table, phases = phases_of(text, LALR)
        merging = phases["merge"]
        merges = [merging.merge(step) for step in range(1, merging.last + 1)]
        assert sorted(each.copies[-1] for each in merges) == list(merging.canonical.rows)
        assert (
            list({each.state: each.after for each in merges}.values()) == table.automaton.lookaheads
        )


def test_a_conflict_that_merging_makes_is_noticed():
    table, phases = phases_of(textbook.LR1_NOT_LALR, LALR)
    merges = map(phases["merge"].merge, range(1, phases["merge"].last + 1))
    assert [table.grammar.names_in(each.clashes) for each in merges if each.clashes] == [["d", "f"]]


def test_without_room_for_lr1_the_lookaheads_are_still_given():
    table, phases = phases_of(textbook.EXPR, LALR, limits=replace(DEFAULT_LIMITS, states=15))
    merging = phases["merge"]
    assert merging.canonical is None
    assert [merging.merge(1 + each).after for each in table.rows] == table.automaton.lookaheads
