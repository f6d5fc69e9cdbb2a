"""Finds the cause of a rejection, and the choices with which the run would have accepted."""

from collections.abc import Mapping

from parsedbg.engine.run import Run
from parsedbg.explain.rejection import grammar_causes, input_causes
from parsedbg.explain.rejection.diagnosis import has_choices
from parsedbg.explain.rejection.findings import Cause, DeadEnd, Diagnosis, Finding, Turn
from parsedbg.explain.rejection.lexer_causes import lexer_cause
from parsedbg.explain.rejection.probe import Probe
from parsedbg.explain.rejection.route import Route
from parsedbg.explain.rejection.undefined import undefined_rule
from parsedbg.grammar.model import members
from parsedbg.lexer.scanner import NameScanner
from parsedbg.lexer.tokens import Tokens
from parsedbg.limits import Budget, Limits, OutOfWork, Progress, collector_paused, how_to_raise
from parsedbg.tables.table import Action, Table

_VERDICT_WORK = 12_000_000
"""The recogniser's items, for the verdict and the remedies that are tried."""
_ROUTE_WORK = 4_000_000
"""Spans and configurations, for the way to acceptance."""


def successful_turns(
    run: Run, choices: Mapping[int, Action], progress: Progress | None = None
) -> list[Turn] | None:
    """Where a run with these choices must be steered to accept; None if it cannot be.

    Raises `OutOfWork`.
    """
    tokens = run.tokens.read_again(run.tokens.grammar)
    with collector_paused():
        if _probe(run.table, run.limits, progress).failure(tokens) is not None:
            return None
        return list(Route(run.table, tokens, _route_budget(run, progress)).turns(choices))


def goes_on(table: Table, tokens: Tokens, at: int, limits: Limits, progress: Progress) -> bool:
    """False too if the search runs out."""
    probe = _probe(table, limits, progress)
    try:
        with collector_paused():
            return tokens.terminal(at) in members(probe.expected(tokens, at))
    except OutOfWork:
        return False


def _route_budget(run: Run, progress: Progress | None) -> Budget:
    return Budget(run.limits.allowance(_ROUTE_WORK), progress)


def _probe(table: Table, limits: Limits, progress: Progress | None) -> Probe:
    return Probe(table.analysis, Budget(limits.allowance(_VERDICT_WORK), progress), limits)


def find_cause(run: Run, progress: Progress | None) -> Diagnosis:
    # The run's own tokens are read on demand, maybe by another thread.
    tokens, error = run.tokens.read_again(run.tokens.grammar), run.errors[0]
    probe = _probe(run.table, run.limits, progress)
    dead_end = DeadEnd(error.position, error.expected)
    if has_choices(run.table):
        try:
            position = probe.failure(tokens)
            if position is None:
                return _wrong_turn(run, tokens, _route_budget(run, progress))
            dead_end = DeadEnd(position, probe.expected(tokens, position))
        except OutOfWork:
            return _undecided(run, tokens, how_to_raise("work"))
    if tokens.failure and not tokens.has(dead_end.position + 1):
        return _undecided(run, tokens, tokens.failure.diagnostic.message)
    cause, (reason, span) = _fault(probe, tokens, dead_end)
    if dead_end.position > error.position:
        reason = f"{_culprit(run.table)} stopped the parser before the real error: {reason}"
    return Diagnosis(cause, False, error.step, span, reason)


def _undecided(run: Run, tokens: Tokens, advice: str) -> Diagnosis:
    error = run.errors[0]
    reason = f"it is not decided whether the input or {_culprit(run.table)} is at fault; {advice}"
    return Diagnosis(Cause.INPUT, None, error.step, tokens.span(error.position), reason)


def _culprit(table: Table) -> str:
    """What can have misled this parser."""
    if not table.clashes:
        return "a precedence"
    return "a conflict or a precedence" if table.grammar.precedence else "a conflict"


def _wrong_turn(run: Run, tokens: Tokens, budget: Budget) -> Diagnosis:
    table = run.table
    try:
        turn = next(Route(table, tokens, budget).turns(run.choices))
    except OutOfWork:
        reason = (
            f"the input is in the language, but {_culprit(table)} misled the parser at a step "
            f"that the search did not find; {how_to_raise('work')}"
        )
        cause = Cause.CONFLICT if table.clashes else Cause.PRECEDENCE
        return Diagnosis(cause, True, None, tokens.span(run.errors[0].position), reason)
    cause = Cause.PRECEDENCE if _is_removed(table, turn) else Cause.CONFLICT
    return Diagnosis(cause, True, turn.step, tokens.span(turn.position), turn=turn)


def _is_removed(table: Table, turn: Turn) -> bool:
    """Whether precedence keeps the parser from the action that it needs."""
    if turn.needed is None:
        return False
    entries = table.cell(turn.row, turn.column)
    return table.is_blocked(turn.row, turn.column) or turn.needed not in entries


def _fault(probe: Probe, tokens: Tokens, dead_end: DeadEnd) -> tuple[Cause, Finding]:
    """For an input outside the language. What has been tried out comes before what is likely."""
    analysis, span = probe.analysis, tokens.span(dead_end.position)
    verdict = input_causes.wrong_input(tokens, dead_end)
    try:
        if analysis.grammar.definition.undefined and dead_end.position:
            before = probe.expected(tokens, dead_end.position - 1)
            verdict = input_causes.wrong_input(tokens, dead_end, before)
        if reason := grammar_causes.other_start(probe, tokens):
            return Cause.GRAMMAR, Finding(reason, span)
        is_text = not isinstance(tokens, NameScanner)
        if is_text and (found := lexer_cause(probe, tokens, dead_end)):
            return found
        if reason := undefined_rule(probe, tokens, dead_end):
            return Cause.GRAMMAR, Finding(reason, span)
        if hint := input_causes.misspelt_keyword(probe, tokens, dead_end):
            verdict = hint
    except OutOfWork:
        verdict += f"; whether the lexer is at fault is not decided, and {how_to_raise('work')}"
    if reason := grammar_causes.useless_rule(analysis, tokens, dead_end):
        return Cause.GRAMMAR, Finding(reason, span)
    return Cause.INPUT, Finding(verdict, span)
