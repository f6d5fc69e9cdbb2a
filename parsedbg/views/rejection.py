"""Why an input was rejected, in one sentence."""

from parsedbg.engine.run import Run
from parsedbg.explain.rejection.findings import Cause, Diagnosis, Turn
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.table import Action, Verb
from parsedbg.views.line import Line
from parsedbg.views.tables import table_view

_WIDEST_ACTION = 44


def diagnosis_message(run: Run, diagnosis: Diagnosis) -> str:
    turn = diagnosis.turn
    if turn is None:
        return diagnosis.reason
    if turn.stops:
        loop = "endless reductions" if run.machine.bottom_up else "a loop"
        what = f"a conflict leads into {loop}, and the parser stops"
    elif turn.step in run.choices:
        what = f"you chose to {_action(run, turn, turn.taken)}"
    else:
        culprit = _declaration(run, turn) if diagnosis.cause is Cause.PRECEDENCE else "a conflict"
        what = f"{culprit} makes the parser {_action(run, turn, turn.taken)}"
    needed = needed_action(run, turn)
    return f"the input is in the language, but at step {turn.step} {what} where it must {needed}"


def diagnosis_sentence(run: Run, diagnosis: Diagnosis) -> Line:
    """For the screen. It gets no full stop where that would look like part of a pattern."""
    message = diagnosis_message(run, diagnosis)
    role = "dim" if diagnosis.cause is Cause.INPUT and diagnosis.in_language is False else "warning"
    return Line("Why: ", "strong").add(message, role).add("." if diagnosis.turn else "", role)


def needed_action(run: Run, turn: Turn) -> str:
    return _action(run, turn, turn.needed) if turn.needed else "go on"


def _action(run: Run, turn: Turn, action: Action | None) -> str:
    if action is None:
        return "give up"
    if action.verb is Verb.SHIFT:
        return f"shift {run.grammar.names[turn.column]}"
    words = table_view(run.table).describe(turn.row, action)
    return words.clipped(_WIDEST_ACTION).plain


def _declaration(run: Run, turn: Turn) -> str:
    """The one that removed the needed action: that of the side which binds tighter."""
    assert isinstance(run.table, LrTable)
    grammar, resolutions = run.grammar, run.table.resolutions(turn.row, turn.column)
    # Reductions are settled in order, so the last is the one to which a shift lost.
    lost = (each for each in resolutions if Action(Verb.REDUCE, each.production) == turn.needed)
    resolution = next(lost, resolutions[-1])
    own = grammar.precedence[turn.column]
    other = grammar.productions[resolution.production].precedence or own
    tighter = other if other.level > own.level else own
    return f"%{tighter.associativity} {tighter.terminal} (line {grammar.line_of(tighter.span)})"
