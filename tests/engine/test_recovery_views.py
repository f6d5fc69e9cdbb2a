"""Recovery in words."""

from parsedbg.engine.recovery.comparison import compare
from parsedbg.engine.timeline import Move
from parsedbg.views.line import in_columns, joined
from parsedbg.views.recovery import attempt_cells, comparison_lines, recovery_sentence
from tests.support.recovering import JSON, STATEMENTS, recovered

ERROR_RULES = "P -> P S | S\nS -> id '=' num ';' | error ';'"


def attempt_line(run, error, index):
    return joined(attempt_cells(run, error, index), "  ")


def attempt_lines(run, error):
    return in_columns([attempt_cells(run, error, at) for at in range(len(error.attempts))])


def test_an_attempt_says_what_it_tried_how_far_it_got_and_why_it_ranks_so():
    run = recovered(JSON, "[1 [] , 2]")
    assert attempt_line(run, run.errors[0], 0).plain.endswith("won: the only one this cheap")
    run = recovered(JSON, "[1, 2, 3, 4 [5, 6]", strategy="local", parser="ll1")
    assert [line.plain for line in attempt_lines(run, run.errors[0])] == [
        "✓ 1  insert , · skip [  cost 2  reaches the end     won: gets furthest",
        "  2  insert ,           cost 1  next error at 1:19  lost: runs into another error",
    ]
    run = recovered(JSON, "[1 2, 3, 4, 5 6]", adopted={0: 1})
    assert attempt_line(run, run.errors[0], 1).plain == (
        "✓ 2  skip 2  cost 1  next error at 1:15  lost: as good, but later in the order of ties"
    )


def test_a_fall_back_says_so():
    run = recovered(JSON, "[1 : : 2]", strategy="local")
    assert "won: as a fall-back to panic" in attempt_line(run, run.errors[0], 0).plain


def test_every_move_of_recovery_has_its_own_sentence():
    runs = [
        recovered(ERROR_RULES, "a = 1 ; = b ; c", strategy="error-token"),
        *(
            recovered(STATEMENTS, "begin a = b ) + \x1b ; print ( ; a = 1 end", parser, strategy)
            for parser in ("ll1", "rll1", "slr")
            for strategy in ("panic", "local", "repair")
        ),
    ]
    said = {}
    for run in runs:
        for step in map(run.step, range(len(run))):
            if step.move.is_recovery:
                said.setdefault(step.move, set()).add(recovery_sentence(run, step).plain)
    assert set(said) == {move for move in Move if move.is_recovery}
    assert "skip '\\e': no token rule matches it" in said[Move.SKIP]
    assert "insert ';' before end: it is read like any other token" in said[Move.INSERT]


def test_the_comparison_has_a_row_for_each_strategy():
    run = recovered(JSON, '{"a": [1 2], "b" 3')
    lines = comparison_lines(run.tokens, compare(run.table, run.tokens))
    assert [line.plain.rstrip() for line in lines] == [
        "strategy     errors  skipped  inserted  assumed  popped  end      at",
        "none         1       0        0         0        0       no       1:10",
        "panic        2       2        0         1        4       reached  1:10 1:18",
        "error-token  -       -        -         -        -       -",
        "local        3       0        0         3        0       reached  1:10 1:18 1:19",
        "repair       2       0        3         0        0       reached  1:10 1:18",
        "",
        "error-token: not run, as no rule uses the token error",
    ]


def test_the_comparison_says_where_a_strategy_fell_back():
    run = recovered(JSON, "[1 : : 2]")
    lines = comparison_lines(run.tokens, compare(run.table, run.tokens))
    assert lines[-1].plain.rstrip() == "local: fell back to panic at 1 error"
