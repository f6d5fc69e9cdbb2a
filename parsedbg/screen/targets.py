"""What it means to open, or to break on, something that is selected."""

from parsedbg.session.session import Session
from parsedbg.session.subjects import Subject
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.table import Verb
from parsedbg.views.line import Target
from parsedbg.views.machines import machine_view

_SET_MEMBERS = ("first", "follow", "lookahead")


def subject_of(target: Target | None, session: Session) -> Subject | None:
    if target is None or isinstance(target.subject, str):
        return Subject("conflict") if target and target.kind == "conflict" else None
    kind, number, detail = target.kind, target.subject, target.detail
    if kind in ("production", "state", "cell"):
        return Subject(kind, number, detail) if number or kind != "production" else None
    if kind in _SET_MEMBERS:
        return Subject("token", detail)
    if kind in ("symbol", "nullable"):
        return _symbol(number, session)
    return _in_run(kind, number, session) if kind in ("entry", "step", "token") else None


def _symbol(symbol: int, session: Session) -> Subject | None:
    grammar = session.grammar
    if grammar.is_terminal(symbol):
        return Subject("token", symbol)
    return Subject("rule", symbol) if symbol in grammar.nonterminals else None


def _in_run(kind: str, number: int, session: Session) -> Subject | None:
    run = session.active_run
    if kind == "entry":
        if not run.machine.bottom_up:
            return _symbol(run.machine.symbol(number), session)
        return Subject("state", state) if (state := run.machine.row(number)) >= 0 else None
    if kind == "step":
        if number < 0:
            return None
        if (step := run.step(number)).production > 0:
            return Subject("production", step.production)
        number = step.position
    return Subject("at", *run.tokens.source.locate(run.tokens.span(number).start))


def opening(target: Target | None, session: Session) -> str | None:
    """The command that Enter or a double click gives."""
    if target is None:
        return None
    kind, number, detail = target
    if isinstance(number, str):
        return number
    if kind == "step":
        return f"goto {number}" if number >= 0 else None
    if kind == "entry":
        return f"goto {max(0, machine_view(session.active_run).made_at(number))}"
    if kind == "token":
        tokens = session.active_run.tokens
        return "until {}:{}".format(*tokens.source.locate(tokens.span(number).start))
    if kind == "cell":
        return _opening_cell(number, detail, session)
    if kind == "symbol" and not session.grammar.is_terminal(number):
        return f"production {session.grammar.alternatives[number][0].number}"
    return f"{kind} {number}" if kind in ("state", "production") else None


def _opening_cell(row: int, column: int, session: Session) -> str | None:
    table = session.table
    if table.has_conflict(row, column):
        return "inspect"
    for verb, target in table.cell(row, column):
        if verb in (Verb.SHIFT, Verb.GOTO, Verb.REDUCE, Verb.EXPAND):
            return f"{'state' if verb in (Verb.SHIFT, Verb.GOTO) else 'production'} {target}"
    return f"state {row}" if isinstance(table, LrTable) else None
