"""Says why a run rejected its input, and finds the choices with which it would have accepted."""

from collections.abc import Mapping
from difflib import get_close_matches
from weakref import WeakKeyDictionary

from parsedbg.engine.run import Run
from parsedbg.explain.rejection import grammar_causes
from parsedbg.explain.rejection.findings import Cause, DeadEnd, Diagnosis, place, quoted
from parsedbg.explain.rejection.probe import Probe
from parsedbg.explain.rejection.route import Route, Turn
from parsedbg.explain.rejection.ways import has_choices
from parsedbg.grammar.model import members
from parsedbg.lexer.fixed import fixed_spellings
from parsedbg.lexer.scanner import NameScanner, tokenize
from parsedbg.lexer.tokens import Tokens
from parsedbg.limits import Budget, OutOfWork, Progress, collector_paused, how_to_raise
from parsedbg.tables.table import Action, Method, Table

_WORK = 3_000_000
"""Items, for each of the searches: the verdict, the wrong turn, and the remedy."""
_LIKENESS = 0.7

_Question = tuple[Method, frozenset[tuple[int, Action]]]
_diagnoses: WeakKeyDictionary[Tokens, dict[_Question, Diagnosis]] = WeakKeyDictionary()
"""Recovery has no say before the first error, so runs that differ only in it share one."""


def is_rejected(run: Run) -> bool:
    """Whether the run has met an error, rather than only a limit."""
    return len(run.errors) > (1 if run.failure else 0)


def diagnose(run: Run, progress: Progress | None = None) -> Diagnosis | None:
    """None unless `is_rejected`. It reads nothing that changes as the run goes on."""
    if not is_rejected(run):
        return None
    known = _diagnoses.setdefault(run.tokens, {})
    question = run.table.method, frozenset(run.choices.items())
    if question not in known:
        with collector_paused():
            known[question] = _diagnosis(run, progress)
    return known[question]


def successful_turns(
    run: Run, choices: Mapping[int, Action], progress: Progress | None = None
) -> list[Turn] | None:
    """Where a run with these choices must be steered to accept; None if it cannot be.

    Raises `OutOfWork`.
    """
    tokens = _own_tokens(run)
    with collector_paused():
        if Probe(run.table.analysis, _budget(run, progress)).failure(tokens) is not None:
            return None
        return list(Route(run.table, tokens, _budget(run, progress)).turns(choices))


def _budget(run: Run, progress: Progress | None) -> Budget:
    return Budget(run.limits.allowance(_WORK), progress)


def _own_tokens(run: Run) -> Tokens:
    """The run's are read on demand, maybe by another thread."""
    by_name = isinstance(run.tokens, NameScanner)
    return tokenize(run.grammar, run.tokens.source, by_name, run.limits)


def _diagnosis(run: Run, progress: Progress | None) -> Diagnosis:
    tokens, error = _own_tokens(run), run.errors[0]
    probe = Probe(run.table.analysis, _budget(run, progress))
    dead_end = DeadEnd(error.position, error.expected)
    if has_choices(run.table):
        try:
            position = probe.failure(tokens)
            if position is None:
                return _wrong_turn(run, tokens, _budget(run, progress))
            dead_end = DeadEnd(position, probe.expected(tokens, position))
        except OutOfWork:
            return _undecided(run, tokens, how_to_raise("work"))
    if tokens.failure and not tokens.has(dead_end.position + 1):
        return _undecided(run, tokens, tokens.failure.diagnostic.message)
    cause, reason = _fault(run, probe, tokens, dead_end)
    if dead_end.position > error.position:
        reason = f"{_culprit(run.table)} stopped the parser before the real error: {reason}"
    return Diagnosis(cause, False, error.step, tokens.span(dead_end.position), reason)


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
    cause = Cause.PRECEDENCE if is_removed(table, turn) else Cause.CONFLICT
    return Diagnosis(cause, True, turn.step, tokens.span(turn.position), turn=turn)


def is_removed(table: Table, turn: Turn) -> bool:
    """Whether precedence keeps the parser from the action that it needs."""
    if turn.needed is None:
        return False
    entries = table.cell(turn.row, turn.column)
    return table.is_blocked(turn.row, turn.column) or turn.needed not in entries


def _fault(run: Run, probe: Probe, tokens: Tokens, dead_end: DeadEnd) -> tuple[Cause, str]:
    """For an input outside the language. What has been tried out comes before what is likely."""
    analysis, is_thorough = probe.analysis, True
    try:
        if reason := grammar_causes.other_start(analysis, tokens, probe.budget):
            return Cause.GRAMMAR, reason
    except OutOfWork:
        is_thorough = False
    if reason := (
        grammar_causes.useless_rule(analysis, tokens, dead_end)
        or grammar_causes.undefined_rule(analysis, tokens, dead_end)
    ):
        return Cause.GRAMMAR, reason
    reason = _wrong_input(tokens, dead_end)
    if not is_thorough:
        reason += f"; the search for another cause ran out, and {how_to_raise('work')}"
    return Cause.INPUT, reason


def _wrong_input(tokens: Tokens, dead_end: DeadEnd) -> str:
    position = dead_end.position
    if not tokens.has(position + 1):
        return "the input is unfinished: it is only the beginning of a sentence"
    reason = f"no parser of this grammar gets past {place(tokens, position)}"
    spellings = fixed_spellings(tokens.grammar)
    keywords = [spellings[each] for each in members(dead_end.expected) if each in spellings]
    word = tokens.text(position)[:40]
    alike = get_close_matches(word, keywords, 1, _LIKENESS) if word.isalpha() else []
    return f"{reason}; did you mean {quoted(alike[0])}?" if alike else reason
