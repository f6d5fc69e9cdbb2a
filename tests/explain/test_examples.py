"""Every example is a derivation that reaches its conflict; every ambiguity has two trees."""

import random

import pytest

from parsedbg.engine.run import Run
from parsedbg.explain.conflicts.findings import Kind, Verdict
from parsedbg.grammar.source import Source
from parsedbg.lexer.scanner import tokenize
from parsedbg.limits import Cancelled, Progress
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.methods import LR1
from parsedbg.tables.table import Verb
from tests.support import oracles, textbook
from tests.support.bison import random_yacc
from tests.support.conflicts import checked_nodes, explanations, inspector_of

SEEDS = 60


@pytest.fixture(autouse=True)
def short_searches(monkeypatch):
    monkeypatch.setattr("parsedbg.explain.conflicts.examples._MOST_WORK", 600)


def random_ebnf(seed):
    rng = random.Random(seed)

    def sequence(depth):
        return " ".join(part(depth) for _ in range(rng.randint(1, 2)))

    def part(depth):
        text = rng.choice(["'a'", "'b'", "'c'", "'a'", "A"])
        if depth and rng.random() < 0.4:
            text = f"({' | '.join(sequence(depth - 1) for _ in range(rng.randint(1, 3)))})"
        return text + rng.choice(["", "", "", "?", "*", "+"])

    return f"S -> {sequence(2)} A\nA -> {sequence(1)} | {rng.choice(['ε', repr('c')])}\n"


def check_example(table, cell, example):
    grammar = table.grammar
    leaves, nodes = checked_nodes(grammar, example.tree)
    if example.possible:
        assert [*leaves, grammar.end][example.dot] == cell.terminal
    verb, target = example.action
    if isinstance(table, LrTable):
        state = 0
        for symbol in leaves[: example.dot]:
            state = table.automaton.moves[state][symbol]
        assert state == cell.row
        ending = [node[:2] for node in nodes if node[3] <= example.dot]
        if verb is Verb.SHIFT or target == 0:
            assert not ending
        else:
            assert ending[0] == (grammar.productions[target].lhs, grammar.productions[target].rhs)
    elif verb is Verb.EXPAND:
        production = grammar.productions[target]
        assert (cell.row, production.rhs, example.dot) in [node[:3] for node in nodes]


def check_route(table, cell, example):
    """The real lexer and parser, given the example's choices, stop at the cell and accept."""
    route = example.route
    tokens = tokenize(table.grammar, Source("input", example.text))
    run = Run(table, tokens, choices=route.choices)
    step = run.next_step(route.step)
    assert (step.row, step.lookahead, step.position) == (cell.row, cell.terminal, route.position)
    assert route.choices.get(route.step, cell.actions[0]) == example.action
    run.finish()
    assert run.accepted
    assert tuple(tokens.terminals)[: len(route.terminals)] == route.terminals


def check_inspector(inspector):
    table = inspector.table
    listed = sorted(cell for group in inspector.groups for cell in group.cells())
    assert [cell[:2] for cell in listed] == sorted(cell[:2] for cell in table.conflicts())
    assert sum(group.conflicts for group in inspector.groups) == table.conflict_count
    for explanation in explanations(inspector):
        cell, examples = explanation.cell, explanation.examples
        assert len(examples) == len(cell.actions)
        assert {example.action for example in examples} == set(cell.actions)
        for example in examples:
            check_example(table, cell, example)
            if example.possible and not example.is_overruled:
                check_route(table, cell, example)
        if explanation.ambiguous:
            one, other = (example.tree for example in examples[:2])
            assert one != other
            assert checked_nodes(table.grammar, one)[0] == checked_nodes(table.grammar, other)[0]


@pytest.mark.parametrize("parser", ["lr0", "slr", "lalr", "ielr", "lr1", "ll1", "rll1"])
def test_random_grammars(parser):
    for seed in range(SEEDS):
        check_inspector(inspector_of(oracles.as_text(oracles.random_rules(seed)), parser))


@pytest.mark.parametrize("parser", ["lalr", "ll1", "rll1"])
def test_random_regular_right_sides(parser):
    for seed in range(SEEDS // 2):
        check_inspector(inspector_of(random_ebnf(seed), parser))


def test_random_precedence():
    for seed in range(SEEDS):
        check_inspector(inspector_of(random_yacc(seed), name="test.y"))


@pytest.mark.parametrize("parser", ["slr", "lalr"])
def test_weak_method_is_blamed_only_where_canonical_lr1_has_no_conflict(parser):
    blamed = 0
    grammars = [oracles.as_text(oracles.random_rules(seed)) for seed in range(SEEDS)]
    for text in [*grammars, textbook.LR1_NOT_LALR]:
        inspector = inspector_of(text, parser)
        canonical = inspector.tables.lr(LR1)
        real = {(canonical.automaton.cores[c.row], c.terminal) for c in canonical.conflicts()}
        for explanation in explanations(inspector):
            weak = explanation.causes[0].kind in (Kind.FOLLOW, Kind.MERGING)
            assert weak == (explanation.cell[:2] not in real)
            blamed += weak
    assert blamed


def test_prefix_is_as_short_as_in_canonical_lr1():
    for seed in range(SEEDS):
        inspector = inspector_of(oracles.as_text(oracles.random_rules(seed)))
        canonical = inspector.tables.lr(LR1)
        distance = {0: 0}
        for state, moves in enumerate(canonical.automaton.moves):
            for target in moves.values():
                distance.setdefault(target, distance[state] + 1)
        for explanation in explanations(inspector):
            row, terminal, actions = explanation.cell
            alike = [
                distance[cell.row]
                for cell in canonical.conflicts()
                if (canonical.automaton.cores[cell.row], cell.terminal) == (row, terminal)
                and len(cell.actions) == len(actions)
            ]
            if alike and not explanation.ambiguous:
                assert {example.dot for example in explanation.examples} == {min(alike)}


def test_order_of_asking_does_not_matter():
    for seed in range(15):
        forwards, backwards = (inspector_of(random_yacc(seed), name="test.y") for _ in range(2))
        cells = list(forwards.table.conflicts())
        expected = [[e.tree for e in forwards.explain(cell).examples] for cell in cells]
        found = [[e.tree for e in backwards.explain(cell).examples] for cell in reversed(cells)]
        assert found[::-1] == expected


def test_cancelled_search_leaves_nothing_behind():
    class Impatient(Progress):
        def report(self, done, unit):
            self.cancelled = unit == "derivations"
            super().report(done, unit)

    inspector = inspector_of(textbook.DANGLING_ELSE)
    (group,) = inspector.groups
    with pytest.raises(Cancelled):
        inspector.survey(group, progress=Impatient())
    assert not inspector._surveys
    assert inspector.survey(group).count(Verdict.AMBIGUOUS) == 1


def test_more_effort_finds_a_longer_proof():
    text = f"S -> A B | C D\nA -> a\nC -> a\nB -> {'x ' * 80}\nD -> {'X ' * 80}\nX -> x"
    inspector = inspector_of(text)
    assert [each.verdict for each in explanations(inspector)] == [Verdict.UNDECIDED]
    assert [each.verdict for each in explanations(inspector, 10)] == [Verdict.AMBIGUOUS]
