"""The quick loops against the machines' own single steps."""

from array import array

import pytest

from parsedbg.engine.recovery.strategies import Recovery
from parsedbg.engine.run import Run
from parsedbg.limits import Limits
from parsedbg.tables.methods import LALR, LL1, LR0, LR1, RLL1
from tests.support import textbook
from tests.support.driving import finished_run, table_of, tables_of
from tests.support.recovering import JSON, random_cases


def columns(run):
    fields = vars(run.timeline) | vars(run.machine)
    arrays = {name: each for name, each in fields.items() if isinstance(each, array)}
    return arrays, fields.get("_detour_siblings"), run.errors


def assert_same(monkeypatch, table, text, **options):
    quick = finished_run(table, text, **options)
    with monkeypatch.context() as patch:
        patch.setattr("parsedbg.engine.run.batcher_for", lambda *_: None)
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


@pytest.mark.parametrize("batch", [3, 2048])
@pytest.mark.parametrize("method", [LL1, RLL1])
def test_top_down_parsers_with_conflicts_and_repairs(batch, method, monkeypatch):
    monkeypatch.setattr("parsedbg.engine.run.BATCH", batch)
    cases = [
        (tables, " ".join(w)) for _, tables, words in random_cases(range(60), 3) for w in words
    ]
    cases += [(tables_of(JSON), text) for text in ('[{"a": [1 2]}, {"b" }, [[]]', "{]", "[1,,@]")]
    detours = 0
    for tables, text in cases:
        run = assert_same(monkeypatch, tables.get(method), text, recovery=Recovery("repair"))
        detours += len(run.timeline.back_steps)
    assert detours


@pytest.mark.parametrize("method", [LALR, LL1, RLL1])
def test_a_long_list_is_nearly_all_parsed_the_quick_way(method, monkeypatch):
    table, text = tables_of(JSON).get(method), "[" + '{"a": 1}, ' * 2000 + "null]"
    assert assert_same(monkeypatch, table, text).accepted
    singly, parse = [], Run._parse
    monkeypatch.setattr(Run, "_parse", lambda *given: singly.append(parse(*given)))
    assert len(finished_run(table, text)) > 100 * len(singly)


def test_choices_and_the_step_limit_end_a_batch(monkeypatch):
    table, text = table_of(textbook.EXPR_AMBIGUOUS), "id + id * id + id"
    plain = finished_run(table, text)
    step = next(filter(plain.is_conflict, map(plain.step, range(len(plain)))))
    choices = {step.number: table.cell(step.row, step.lookahead)[1]}
    assert columns(assert_same(monkeypatch, table, text, choices=choices)) != columns(plain)
    assert len(assert_same(monkeypatch, table, text, limits=Limits(steps=5))) == 6
