"""Past a limit the refusal names its flag; within the limits nothing overflows or hangs."""

import inspect
import subprocess
import sys
from dataclasses import fields

import pytest

from parsedbg.engine.recovery.strategies import Recovery
from parsedbg.engine.run import Run
from parsedbg.grammar.source import Source
from parsedbg.lexer.scanner import tokenize
from parsedbg.limits import DEFAULT_LIMITS, Cancelled, Limits, Progress
from tests.support import textbook
from tests.support.driving import GRAMMARS, ROOT, finished_run, table_of
from tests.support.recovering import JSON

DOUBLING = "S -> A0 x\n" + "".join(f"A{n} -> A{n + 1} A{n + 1}\n" for n in range(40)) + "A40 -> ε"
"""Needs 2 to the 40 steps before its one token."""
SUBSETS = f"S -> {' | '.join(f'A{n}' for n in range(20))}\n" + "".join(
    f"A{n} -> {' | '.join(f'a{other} A{n}' for other in range(20) if other != n)} | b{n}\n"
    for n in range(20)
)
"""Has an LR(0) state for each set of the `a`s read so far."""
STATEMENTS = "%%\nlist: | list 'x' ';' | list error ';' ;"

# For each limit: a grammar, a command, a value too low for it, and one that will do.
CASES = {
    "file_bytes": (textbook.EXPR, "check", 10, 1000),
    "productions": (textbook.EXPR, "check", 5, 10),
    "nesting": ("S ::= " + '( "a" ' * 9 + ")?" * 9, "check", 8, 9),
    "states": (textbook.EXPR, "check -p lr1", 15, 22),
    "steps": (textbook.EXPR, "parse -e a+b", 5, 20),
    "steps_per_token": ("S -> A A A A x\nA -> ε", "parse -e x", 1, 10),
    "match_seconds": (
        "S -> X | Y\n%token X /(a|aa)+b/\n%token Y /a+!b/",
        "parse -e " + "a" * 24 + "!b",
        0.001,
        60,
    ),
    "work": ("S -> A x | A y\nA -> B B B B B B B\nB -> a | b | c", "check -p ll8", 0.001, 1),
}


@pytest.fixture
def on_grammar(cli, tmp_path):
    def run(text, command, *more):
        path = tmp_path / "grammar.txt"
        path.write_text(text, "utf-8")
        name, *options = command.split()
        return cli(name, path, *options, *more)

    return run


@pytest.fixture
def few_spare_steps(monkeypatch):
    monkeypatch.setattr("parsedbg.limits.SPARE_STEPS", 0)


@pytest.mark.usefixtures("few_spare_steps")
@pytest.mark.parametrize("limit", [each.name for each in fields(Limits)])
def test_a_refusal_names_the_flag_that_lifts_it(limit, on_grammar):
    text, command, low, enough = CASES[limit]
    flag = "--max-" + limit.replace("_", "-")
    refused = on_grammar(text, command, flag, low)
    assert refused.status == 2
    assert f"{flag} raises this limit" in refused.err
    assert on_grammar(text, command, flag, enough).status == 0


@pytest.mark.parametrize("limit", [each.name for each in fields(Limits)])
def test_the_manual_gives_each_default(limit):
    row = f"| `--max-{limit.replace('_', '-')}` | {getattr(DEFAULT_LIMITS, limit):,.0f} |"
    assert row in (ROOT / "docs" / "limits.md").read_text("utf-8")


@pytest.mark.parametrize("value", ["0", "nan", "inf", "much"])
def test_a_limit_must_be_a_positive_number(value, on_grammar):
    assert on_grammar(textbook.EXPR, "check --max-work", value).status == 2


def test_exponentially_many_states_are_refused(on_grammar):
    assert "more than 500 states" in on_grammar(SUBSETS, "check --max-states 500").err


@pytest.mark.usefixtures("few_spare_steps")
@pytest.mark.parametrize("parser", ["ll1", "rll1", "lalr"])
def test_exponentially_many_steps_are_refused(parser, on_grammar):
    assert "more than 200 steps for 1 token" in on_grammar(DOUBLING, "parse -e x -p", parser).err


def test_trying_many_endless_tokens_at_an_error_ends(monkeypatch):
    monkeypatch.setattr("parsedbg.engine.trial._MOST_STALLED", 2000)
    text = DOUBLING.replace("A0 x", "A0 T\nT -> " + " | ".join(f"t{n}" for n in range(30)))
    assert len(finished_run(table_of(text, "ll1"), "?").errors) == 1


@pytest.mark.parametrize(
    ("grammar", "strategy"), [(JSON, "panic"), (JSON, "repair"), (STATEMENTS, "error-token")]
)
def test_recovery_gives_up_on_endless_junk(grammar, strategy):
    def run(work):
        options = {"recovery": Recovery(strategy), "limits": Limits(work=work)}
        return finished_run(table_of(grammar), "@" * 500 + ";", **options)

    assert "too many tokens to skip; --max-work" in run(0.001).gave_up
    assert run(0.01).reached_end


class CancelledInSearch(Progress):
    def report(self, done, unit):
        if unit != "steps":
            raise Cancelled


@pytest.mark.parametrize("parser", ["ll1", "rll1", "lalr"])
def test_a_run_goes_on_unharmed_after_its_repair_is_cancelled(parser):
    table, text, repair = table_of(JSON, parser), '[1, {"a" 2}, 3 4]', Recovery("repair")
    run = Run(table, tokenize(table.grammar, Source("input", text)), recovery=repair)
    with pytest.raises(Cancelled):
        run.extend(CancelledInSearch())
    assert not run.finished
    run.finish()
    whole = finished_run(table, text, recovery=repair)
    assert (run.timeline.moves, run.errors) == (whole.timeline.moves, whole.errors)


@pytest.mark.parametrize("parser", ["ll1", "rll1", "lalr"])
@pytest.mark.parametrize("command", ["parse --tree --repaired --compare", "parse --format json"])
def test_input_nested_deeper_than_the_interpreter_recurses(parser, command, cli):
    name, *options = command.split()
    text, usual = "[" * 160 + "1 2" + "]" * 160, sys.getrecursionlimit()
    sys.setrecursionlimit(len(inspect.stack(0)) + 150)
    try:
        result = cli(name, GRAMMARS / "json.bnf", "-e", text, "-p", parser, *options)
    finally:
        sys.setrecursionlimit(usual)
    assert result.status == 1
    assert result.err.count("error:") == 1


def test_an_error_on_a_long_line_shows_only_its_surroundings(cli):
    result = cli("parse", GRAMMARS / "json.bnf", "-e", '["' + "a" * 100_000 + '" 1]')
    assert ":1:100005: error" in result.err
    assert len(result.err) < 1000


def test_check_imports_only_what_it_uses():
    program = "import sys, parsedbg.cli as cli; cli.main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", program, "check", GRAMMARS / "expr.bnf", "-p", "lalr"]
    loaded = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout.split()
    assert "parsedbg.tables.lr.lalr" in loaded
    assert not {"parsedbg.api", "parsedbg.explain", "parsedbg.screen"}.intersection(loaded)
