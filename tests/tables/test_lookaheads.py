from parsedbg.tables.methods import LALR, LR1
from tests.support import oracles
from tests.support.driving import tables_of


def item_sets(table):
    automaton, items = table.automaton, table.automaton.items
    return [
        frozenset(
            (items.production[item], items.dot(item), name)
            for item, lookaheads in automaton.state_items(state)
            for name in table.grammar.names_in(lookaheads)
        )
        for state in table.rows
    ]


def test_lr1_is_the_definition_and_lalr_is_its_merge():
    for seed in range(400):
        rules = oracles.random_rules(seed, longest=4)
        tables, canonical = tables_of(oracles.as_text(rules)), oracles.canonical_lr1(rules)
        for method, expected in ((LR1, canonical), (LALR, oracles.merged_by_core(canonical))):
            states = item_sets(tables.get(method))
            assert (set(states), len(states)) == (expected, len(expected)), rules
