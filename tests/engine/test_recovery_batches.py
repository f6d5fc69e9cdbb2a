"""The quick loop for LR tables against the machine's own single steps."""

from array import array

import pytest

from parsedbg.engine.batch import Batcher
from parsedbg.engine.recovery.strategies import Recovery
from parsedbg.limits import Limits
from parsedbg.tables.methods import LALR, LR0, LR1
from tests.support import textbook
from tests.support.driving import finished_run, table_of
from tests.support.recovering import JSON, random_cases


def columns(run):
    arrays = {name: each for name, each in vars(run.timeline).items() if isinstance(each, array)}
    return arrays, run.machine.forest_sizes, run.errors


def assert_same(monkeypatch, table, text, **options):
    quick = finished_run(table, text, **options)
    with monkeypatch.context() as patch:
        patch.setattr(Batcher, "take", lambda self, most: 0)
        assert columns(quick) == columns(finished_run(table, text, **options))
    return quick


@pytest.mark.parametrize("batch", [3, 2048])
def test_random_grammars_with_conflicts_loops_and_errors(batch, monkeypatch):
    monkeypatch.setattr("parsedbg.engine.run.BATCH", batch)
    loops = 0
    for _, tables, words in random_cases(range(60), 3):
        for method in (LR0, LALR, LR1):
            for word in words:
                options = {"recovery": Recovery("local")}
                run = assert_same(monkeypatch, tables.get(method), " ".join(word), **options)
                loops += any(error.reason for error in run.errors)
    assert loops


def test_a_long_list_is_nearly_all_parsed_the_quick_way(monkeypatch):
    counts, take = [], Batcher.take
    monkeypatch.setattr(Batcher, "take", lambda *given: counts.append(take(*given)) or counts[-1])
    run = assert_same(monkeypatch, table_of(JSON), "[" + '{"a": 1}, ' * 5000 + "null]")
    assert run.accepted
    assert sum(counts) > 0.99 * len(run)


def test_choices_and_the_step_limit_end_a_batch(monkeypatch):
    table, text = table_of(textbook.EXPR_AMBIGUOUS), "id + id * id + id"
    plain = finished_run(table, text)
    step = next(filter(plain.is_conflict, map(plain.step, range(len(plain)))))
    choices = {step.number: table.cell(step.row, step.lookahead)[1]}
    assert columns(assert_same(monkeypatch, table, text, choices=choices)) != columns(plain)
    assert len(assert_same(monkeypatch, table, text, limits=Limits(steps=5))) == 6
