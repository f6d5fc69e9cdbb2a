"""Each strategy on inputs whose recovery can be worked out on paper."""

import pytest

from parsedbg.engine.recovery import recoverer
from parsedbg.engine.recovery.brackets import bracket_pairs
from parsedbg.engine.recovery.comparison import compare
from parsedbg.engine.recovery.strategies import Recovery, default_strategy, sync_terminals
from parsedbg.engine.recovery.text import repaired_text
from parsedbg.engine.timeline import Move
from parsedbg.engine.tree import flat_tree
from parsedbg.grammar.source import Source
from parsedbg.lexer.scanner import tokenize
from parsedbg.limits import Limits
from tests.support import textbook
from tests.support.driving import finished_run, grammar_of, run_of, table_of, tables_of
from tests.support.recovering import (
    JSON,
    PARSERS,
    STATEMENTS,
    edits_of,
    leaves,
    recovered,
    snapshot,
    taken,
)

LOOKAHEAD_PARSERS = [each for each in PARSERS if each != "lr0"]
ERROR_RULES = "P -> P S | ε\nS -> id '=' num ';' | error ';'"


def moves(run):
    return [run.step(number).move for number in range(len(run))]


def test_a_bare_run_stops_at_the_first_error_and_names_the_opener():
    run = run_of(textbook.EXPR, "a * (b + c")
    (error,) = run.errors
    assert (error.recovered, error.attempts, error.opener) == (False, (), 2)
    assert moves(run)[-1] is Move.ERROR


@pytest.mark.parametrize("parser", LOOKAHEAD_PARSERS)
def test_all_cheapest_repairs_are_ranked(parser):
    run = recovered(STATEMENTS, "begin a = (b + c ; print a ; end", parser)
    (error,) = run.errors
    assert [edits_of(run, each) for each in error.attempts] == ["+)"]
    assert (error.recovered, error.opener, run.reached_end, run.accepted) == (True, 3, True, False)
    run = recovered(JSON, "[1 2]", parser)
    assert [edits_of(run, each) for each in run.errors[0].attempts] == ["+,", "-2"]


@pytest.mark.parametrize("parser", ["ll1", "rll1", "slr"])
def test_a_repair_starts_from_before_the_steps_on_the_bad_token(parser):
    run = recovered(textbook.EXPR_LL, "a ) * b", parser)
    assert taken(run) == ["-)"]
    assert Move.BACK in moves(run)
    clean = run_of(textbook.EXPR_LL, "a * b", parser)
    assert list(run.timeline.output) == list(clean.timeline.output)
    shapes = [[node[:2] for node in flat_tree(each, len(each))] for each in (run, clean)]
    assert shapes[0] == shapes[1]


def test_a_prediction_covers_what_it_reads_after_the_repair():
    run = recovered(textbook.EXPR_LL, "a ) * b", "ll1")
    for cursor in (run.arrival(1), run.timeline.back_steps[0] + 1):
        assert run.machine.extent(run.timeline.tops[cursor], cursor) == range(2, 4)


@pytest.mark.parametrize("parser", LOOKAHEAD_PARSERS)
def test_an_inserted_token_is_the_lookahead_until_it_is_consumed(parser):
    run = recovered(JSON, "[1 2 @ ]", parser)
    comma, first = run.grammar.symbols[","], moves(run).index(Move.INSERT)
    steps = [n for n in range(len(run)) if run.step(n).lookahead == comma]
    assert steps == list(range(first + 1, steps[-1] + 1))
    assert [n for n in range(len(run)) if run.edits.is_made_up(n)] == [first, steps[-1]]
    cell = run.timeline.tops[steps[-1] + 1]
    assert run.edits.is_made_up_cell(cell) == run.machine.bottom_up
    assert run.edits.added(first, range(9)) == run.edits.added(len(run), range(3, 9)) == []
    assert run.edits.added(first + 1, range(2, 3)) == [(first, 2, comma, False)]
    skip = moves(run).index(Move.SKIP)
    assert (run.edits.skipped(skip, range(9)), run.edits.skipped(skip + 1, range(9))) == ([], [3])
    tokens = [node.token for node in flat_tree(run, len(run)) if node.children is None]
    assert tokens == [0, 1, None, 2, 4]


@pytest.mark.parametrize("strategy", ["panic", "local", "repair"])
def test_adopting_an_attempt_changes_nothing_before_its_error(strategy):
    text = "[[1 2], 3, 4, [5, , 6], 7]"
    best = recovered(JSON, text, strategy=strategy)
    other = recovered(JSON, text, strategy=strategy, adopted={1: 1})
    fork = best.errors[1].step + 1
    assert all(snapshot(best, at) == snapshot(other, at) for at in range(fork + 1))
    assert other.errors[1].attempts == best.errors[1].attempts
    assert taken(other)[1] == edits_of(best, best.errors[1].attempts[1]) != taken(best)[1]
    assert other.reached_end


@pytest.mark.parametrize("parser", LOOKAHEAD_PARSERS)
def test_an_early_end_is_completed_however_much_is_open(parser):
    run = recovered(JSON, '{"a": [' * 30 + '{"b"', parser)
    (error,) = run.errors
    assert (error.fell_back, error.attempts[0].cost) == (False, 63)
    assert leaves(run)[-63:] == [":", "null", "}", *"]}" * 30]


def test_of_very_many_cheapest_repairs_the_best_are_listed_and_the_rest_counted():
    (error,) = recovered("S -> " + "X " * 6 + "\nX -> a | b | c", "").errors
    assert (len(error.attempts), error.note) == (200, "200 of 729 equally cheap repairs are listed")


def test_a_stretch_of_unknown_characters_is_one_error():
    run = recovered(JSON, "[1, " + "@" * 30 + " 2]")
    assert taken(run) == [" ".join(["-@"] * 30)]


def test_a_search_past_its_limit_falls_back_to_panic_and_says_so(monkeypatch):
    monkeypatch.setattr(recoverer, "MOST_WORK", 5)
    run = recovered(JSON, "[1 : : 2]")
    assert run.reached_end and run.errors[0].fell_back
    assert run.errors[0].note.endswith("reached its limit: fell back to panic")


@pytest.mark.parametrize(
    ("parser", "text", "edits"),
    [
        ("slr", "a + * b", "~T"),
        ("slr", "( a + ) * b", "~T"),
        ("ll1", "a + * b", "-*"),
        ("ll1", "( a + ) * b", "~E"),
        ("rll1", "( a + ) * b", "^F"),
        ("rll1", "( a", "^F"),
    ],
)
def test_panic_synchronises_on_what_follows(parser, text, edits):
    grammar = textbook.EXPR if parser == "slr" else textbook.EXPR_LL
    assert taken(recovered(grammar, text, parser, "panic")) == [edits]


@pytest.mark.parametrize("parser", LOOKAHEAD_PARSERS)
def test_panic_skips_to_the_users_tokens(parser):
    text = "begin a = b c + d ; print a ; end"
    run = recovered(STATEMENTS, text, parser, "panic", sync=(";",))
    assert [run.tokens.text(at) for at in run.edits.skips][:3] == ["c", "+", "d"]
    assert len(run.errors) == 1 and leaves(run)[-4:] == ["print", "id", ";", "end"]


def test_an_unknown_synchronising_token_is_named():
    with pytest.raises(ValueError, match="cannot synchronise on @"):
        sync_terminals(grammar_of(JSON), ("@",))
    assert "FOLLOW sets are used" in recovered(JSON, "1", sync=("@",)).strategy_note


@pytest.mark.parametrize(
    ("parser", "text", "edits"),
    [
        ("lalr", "begin a ; end", "~= ~sum"),
        ("lalr", "begin a = 1 + ; end", "~term"),
        ("lalr", "begin print print a ; end", "-print"),
        ("ll1", "begin a 1 ; end", "+="),
        ("ll1", "begin a + 1 ; end", "+= -+"),
        ("rll1", "begin a = = 1 ; end", "-="),
    ],
)
def test_local_corrections(parser, text, edits):
    run = recovered(STATEMENTS, text, parser, "local")
    assert taken(run) == [edits] and not run.errors[0].fell_back


@pytest.mark.parametrize(("text", "assumed"), [("[1 2]", "~,"), ("[1, 2", "~]")])
def test_a_local_correction_waits_for_reductions_that_are_the_only_way_on(text, assumed):
    run = recovered(JSON, text, strategy="local")
    assert taken(run)[0].endswith(assumed) and not run.errors[0].fell_back


@pytest.mark.parametrize("parser", ["lalr", "ll1", "rll1"])
def test_a_lost_opening_brace_is_one_error_and_not_one_for_each_key(parser):
    run = recovered(JSON, '[0, "a": 1, "b": 2, "c": 3}]', parser)
    assert len(run.errors) == 1 and "+{" in taken(run)[0]
    assert [each.cost for each in run.errors[0].attempts[:2]] == [3, 2]


def test_errors_in_the_quiet_period_are_steps_but_not_reports():
    run = recovered(ERROR_RULES, "a = ; b b ; c = 1 ; ;", strategy="error-token")
    assert [error.position for error in run.errors] == [2, 10]
    assert Move.QUIET in moves(run) and run.reached_end
    run = recovered(ERROR_RULES, "a = 1", strategy="error-token")
    assert moves(run)[-1] is Move.GIVE_UP and not run.errors[0].recovered


def test_a_strategy_that_does_not_fit_gives_way_to_repair():
    assert default_strategy(grammar_of(ERROR_RULES)) == "error-token"
    assert default_strategy(grammar_of(JSON)) == "repair"
    for parser, why in [("ll1", "needs an LR parser"), ("lalr", "no rule uses")]:
        run = recovered(JSON, "[1 2]", parser, "error-token")
        assert run.strategy == "repair" and why in run.strategy_note


def test_error_is_never_inserted():
    assert taken(recovered(ERROR_RULES, "; a = 1 ;")) == ["-;"]


def test_recovery_gives_up_after_the_stated_number_of_errors():
    run = recovered(JSON, "[" + "1, 2, 3 " * 9 + "]", max_errors=3)
    assert [error.recovered for error in run.errors] == [True, True, False]
    assert run.gave_up == "gave up after 3 errors" and not run.reached_end


def test_a_loop_ends_the_run():
    assert moves(recovered(textbook.EXPR, "a + b", "ll1"))[-1] is Move.STOP


def test_a_token_that_the_lexer_failed_on_is_not_skipped():
    table = table_of("%token slow /(a|aa)+b/\nS -> x y")
    tokens = tokenize(
        table.grammar, Source("", "x x " + "a" * 60), limits=Limits(match_seconds=0.05)
    )
    outcomes = compare(table, tokens)
    assert not any(each.reached_end for each in outcomes)
    assert "this pattern ran" in outcomes[-1].ending


def test_a_choice_that_leads_to_an_error_stands():
    table, text = table_of(textbook.DANGLING_ELSE), "if c then other else other"
    plain = finished_run(table, text)
    step = next(filter(plain.is_conflict, map(plain.step, range(len(plain)))))
    choices = {step.number: table.cell(step.row, step.lookahead)[1]}
    run = finished_run(table, text, choices=choices, recovery=Recovery("repair"))
    assert taken(run) == ["-else -other"] and run.reached_end


@pytest.mark.parametrize("strategy", ["panic", "local", "repair"])
@pytest.mark.parametrize("parser", ["ll1", "rll1", "lr1"])
def test_a_deep_stack_is_unwound_once_rather_than_at_each_error(parser, strategy, monkeypatch):
    table = table_of("S -> '(' L ')'\nL -> x ',' L | ε | y L\n", parser)
    machine, calls = type(recovered(table, "").machine), []
    for name in ("trial_step", "trial_drop"):
        real = getattr(machine, name)
        monkeypatch.setattr(
            machine, name, lambda *given, real=real: calls.append(0) or real(*given)
        )
    counts = []
    for errors in (1, 30):
        calls.clear()
        text = "(" + "x , " * 3000 + "( x , x , x , " * errors + ")"
        assert len(recovered(table, text, strategy=strategy).errors) == errors
        counts.append(len(calls))
    assert counts[1] < counts[0] * 3 + 60_000 * (parser != "lr1")


def test_bracket_pairs_come_from_the_grammar():
    tables = tables_of("""
        B -> S B | ε
        S -> do B end | while E do B end | if E then B end | function id F | id '=' E ';'
        F -> '(' ')' B end
        E -> id | '(' E ')' | id '<' id | id '>' id | id '<' E '>' '!'
    """)
    names = tables.grammar.names
    pairs = {names[a]: names[b] for a, b in bracket_pairs(tables.analysis).items()}
    assert pairs == {"do": "end", "if": "end", "function": "end", "(": ")"}


@pytest.mark.parametrize(
    ("text", "openers"),
    [
        ("[1 2]", [None]),
        ('[{"a": 1]', [1]),
        ("[[1], [2", [5]),
        ('[{"a": 1, 2, 3, 4, 5', [1, 1]),
        ("[1 } ]", [None]),
    ],
)
def test_an_opener_is_named_only_if_it_is_never_closed(text, openers):
    assert [error.opener for error in recovered(JSON, text).errors] == openers


@pytest.mark.parametrize(
    ("strategy", "text", "repaired"),
    [
        ("repair", "begin\n  a = (b\n  print  a;\nend\n", "begin\n  a = (b);\n  print  a;\nend\n"),
        ("repair", "begin a = = 1; end", "begin a = 1; end"),
        ("repair", "begin a + 1; end", "begin a = 1; end"),
        ("repair", "begin a=1;", "begin a=1; end"),
        ("repair", "begin print@a; end", "begin print a; end"),
        ("repair", "", "begin end"),
        ("local", "begin a = ; end", "begin a = <sum> ; end"),
        ("none", "begin a = ; end", "begin a = ; end"),
    ],
)
def test_the_repaired_text_keeps_the_spacing(strategy, text, repaired):
    assert repaired_text(recovered(STATEMENTS, text, strategy=strategy)) == repaired


def test_the_repaired_text_leaves_out_what_was_popped():
    run = recovered(ERROR_RULES, "a = b c ; d = 1 ;", strategy="error-token")
    assert repaired_text(run) == "<error> ; d = 1 ;"
