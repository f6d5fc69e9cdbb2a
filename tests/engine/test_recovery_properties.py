"""What holds of recovery on any grammar and any input."""

from functools import cache

import pytest

from parsedbg.engine.recovery.strategies import STRATEGIES, Recovery
from parsedbg.engine.recovery.text import repaired_text
from parsedbg.engine.run import Run
from parsedbg.engine.timeline import Move
from parsedbg.engine.tree import flat_tree
from parsedbg.tables.methods import METHODS
from tests.support import oracles
from tests.support.driving import finished_run, tables_of
from tests.support.recovering import applied, edits_of, leaves, random_cases, recovered, snapshot


@pytest.fixture(autouse=True)
def small_searches(monkeypatch):
    """Where conflicts leave no way to accept, every search would run to its limit."""
    monkeypatch.setattr("parsedbg.engine.recovery.recoverer.MOST_WORK", 8000)
    monkeypatch.setattr("parsedbg.engine.recovery.recoverer.LEAST_WORK", 8000)
    monkeypatch.setattr("parsedbg.engine.recovery.foresight.MOST_COST", 20)


def conflict_free(tables):
    return [table for table in map(tables.get, METHODS) if not table.clashes]


def earley(rules):
    """A function from a string to None if no sentence starts so, or else whether it is one."""
    rules = [("", (rules[0][0],)), *rules]

    @cache
    def column(word):
        items = {(0, 0, 0)}
        if word:
            items = {
                (r, d + 1, o)
                for r, d, o in column(word[:-1])
                if rules[r][1][d : d + 1] == word[-1:]
            }
        while True:
            size = len(items)
            for rule, dot, origin in list(items):
                lhs, rhs = rules[rule]
                items |= {
                    (r, 0, len(word))
                    for r, (x, _) in enumerate(rules)
                    if rhs[dot : dot + 1] == (x,)
                }
                if dot == len(rhs):
                    waiting = items if origin == len(word) else column(word[:origin])
                    items |= {
                        (r, d + 1, o) for r, d, o in waiting if rules[r][1][d : d + 1] == (lhs,)
                    }
            if size == len(items):
                return items

    return lambda word: (0, 1, 0) in column(tuple(word)) if column(tuple(word)) else None


def brute_force(judge, read, rest, cost, shifts=0, may_insert=True):
    """Every repair of exactly this cost, as a tuple of (tokens left, edit)."""
    if judge(read) is None:
        return
    if not cost and (shifts == 3 or (not rest and judge(read))):
        yield ()
    elif shifts < 3:
        if rest:
            yield from brute_force(judge, read + rest[:1], rest[1:], cost, shifts + 1)
        for letter in "abc" if cost and may_insert else "":
            for more in brute_force(judge, [*read, letter], rest, cost - 1):
                yield ((len(rest), "+" + letter), *more)
        if cost and rest:
            for more in brute_force(judge, read, rest[1:], cost - 1, 0, False):
                yield ((len(rest), "-" + rest[0]), *more)


@pytest.mark.parametrize("strategy", STRATEGIES[1:])
def test_recovery_ends_on_any_string(strategy):
    finished = 0
    for rules, tables, words in random_cases(range(40), 5, 8, "abc?"):
        if strategy == "error-token":
            text = oracles.as_text([*rules, (rules[-1][0], ("error", "a"))])
            tables = tables_of(text.replace("'error'", "error"))
        for method in METHODS:
            for word in words:
                run = recovered(tables.get(method), " ".join(word), strategy=strategy)
                places = [error.position for error in run.errors if not error.reason]
                assert places == sorted(set(places))
                assert run.failure is None
                loops = run.timeline.moves[-1] == Move.STOP and run.table.clashes
                assert run.reached_end or loops or (run.gave_up and strategy == "error-token")
                finished += run.reached_end and bool(run.errors)
    assert finished > 300


@pytest.mark.parametrize("strategy", ["repair", "local"])
def test_the_tree_derives_the_repaired_input(strategy):
    checked = 0
    for rules, tables, words in random_cases(range(60), 3, 6, "abc?"):
        judge, productions = earley(rules), tables.grammar.productions
        for table in map(tables.get, METHODS if strategy == "repair" else METHODS[:2]):
            for word in words:
                run = recovered(table, " ".join(word), strategy=strategy)
                if not run.reached_end or any(error.fell_back for error in run.errors):
                    continue
                checked += bool(run.errors)
                assert judge(leaves(run))
                assert repaired_text(run).split() == leaves(run)
                output = [productions[number] for _, number in run.output(len(run))]
                in_output = [(each.lhs, each.rhs) for each in output]
                assert sorted(applied(run, len(run))) == sorted(in_output)
                real = [node.token for node in flat_tree(run, len(run)) if node.token is not None]
                assert real == sorted({*range(len(word))} - {*run.edits.skips})
    assert checked > 50


def test_repairs_are_exactly_the_cheapest_that_brute_force_finds():
    checked = 0
    for rules, tables, words in random_cases(range(150), 6, 6, "aabbcc?"):
        judge = earley(rules)
        for table in conflict_free(tables)[:1]:
            for word in words:
                run = recovered(table, " ".join(word))
                if not run.errors or (error := run.errors[0]).attempts[0].cost > 4:
                    continue
                read, rest = word[: error.position], word[error.position :]
                cost = min(each.cost for each in error.attempts)
                for cheaper in range(cost):
                    assert not list(brute_force(judge, read, rest, cheaper))
                found = [
                    tuple(zip((len(word) - e.position for e in each.edits), words, strict=True))
                    for each in error.attempts
                    for words in [edits_of(run, each).split()]
                ]
                if error.attempts[0].cost > cost:
                    assert found.pop(0) in brute_force(judge, read, rest, error.attempts[0].cost)
                assert sorted(found) == sorted(brute_force(judge, read, rest, cost))
                checked += 1
    assert checked > 200


def test_a_dearer_repair_wins_only_where_the_cheapest_come_to_more(monkeypatch):
    checked = 0
    for _, tables, words in random_cases(range(200), 10, 14):
        for table in conflict_free(tables)[:1]:
            for word in words:
                errors = recovered(table, " ".join(word)).errors
                if not errors or "in all" not in (taken := errors[0].attempts[0]).verdict:
                    continue
                with monkeypatch.context() as patch:
                    patch.setattr("parsedbg.engine.recovery.foresight._MOST_EXTRA", 0)
                    greedy = recovered(table, " ".join(word)).errors
                passed = [each for each in greedy if each.position < taken.reach.distance]
                assert taken.cost < sum(each.attempts[0].cost for each in passed)
                checked += 1
    assert checked > 5


def test_all_parsers_of_a_language_report_and_repair_alike():
    later_errors = 0
    for _, tables, words in random_cases(range(120), 3, 14):
        for word in words:
            runs = [recovered(table, " ".join(word)) for table in conflict_free(tables)]
            reports = [
                [(each.position, each.expected, each.opener, each.attempts) for each in run.errors]
                for run in runs
            ]
            assert all(report == reports[0] for report in reports)
            later_errors += len(runs) > 1 and len(reports[0]) > 1
    assert later_errors > 10


def test_what_is_expected_after_a_repair_is_what_can_follow_the_repaired_input():
    for rules, tables, words in random_cases(range(80), 4, 12):
        judge = earley(rules)
        for table in conflict_free(tables)[:1]:
            for word in words:
                run = recovered(table, " ".join(word))
                for error in run.errors:
                    nodes = flat_tree(run, run.arrival(error.position))
                    made = zip(nodes, run.machine.nodes(run.arrival(error.position)), strict=True)
                    names = [run.grammar.names[n.symbol] for n, node in made if node.step >= 0]
                    read = [name for name in names if name in "abc"]
                    expected = {each for each in "abc" if judge([*read, each]) is not None}
                    expected |= {"$"} if judge(read) else set()
                    assert set(run.grammar.names_in(error.expected)) == expected


@pytest.mark.parametrize("strategy", ["panic", "local", "repair"])
def test_every_configuration_looks_as_it_did_when_it_was_the_last(strategy, monkeypatch):
    monkeypatch.setattr("parsedbg.engine.run.BATCH", 1)
    detours = 0
    for _, tables, words in random_cases(range(60), 2):
        for table in conflict_free(tables):
            for word in words:
                tokens = finished_run(table, " ".join(word)).tokens
                run, seen = Run(table, tokens, recovery=Recovery(strategy)), []
                while not run.finished:
                    seen.append(snapshot(run, len(run)))
                    run.extend()
                assert seen == [snapshot(run, cursor) for cursor in range(len(seen))]
                for cursor, (*_, nodes, output) in enumerate(seen):
                    assert run.machine.node_count(cursor) == len(nodes)
                    assert list(run.machine.nodes(cursor, 2)) == nodes[2:]
                    assert run.output_count(cursor) == len(output)
                for back in run.timeline.back_steps:
                    assert snapshot(run, back + 1) == snapshot(run, run.step(back).value)
                    detours += 1
    assert detours > 10 or strategy == "panic"


@pytest.mark.parametrize("strategy", ["panic", "local", "repair"])
def test_a_bottom_up_cell_covers_exactly_its_leaves(strategy):
    for _, tables, words in random_cases(range(60), 3, 8):
        for word in words:
            run = recovered(tables.get(METHODS[3]), " ".join(word), strategy=strategy)
            for cursor in range(min(len(run), 60) + 1):
                covered = []
                for node, flat in zip(
                    run.machine.nodes(cursor), flat_tree(run, cursor), strict=True
                ):
                    covered += [[]] * (not node.depth)
                    covered[-1] = covered[-1] + [flat.token] * (flat.token is not None)
                for cell, tokens in zip(run.stack(cursor), reversed(covered), strict=False):
                    extent = range(tokens[0], tokens[-1] + 1) if tokens else range(0)
                    assert run.machine.extent(cell, cursor) == extent
