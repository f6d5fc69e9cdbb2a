"""The diagnosis of a rejected input on the screen, and the repairs that it makes pointless.

A run recovers from every error, so that its steps never depend on a search and recordings keep
playing. Where the input is in the language, the screen ends the run at its first error instead.
"""

import weakref
from contextlib import suppress
from functools import partial

from parsedbg.engine.run import Run
from parsedbg.explain.rejection.diagnosis import diagnose, has_choices, is_rejected
from parsedbg.explain.rejection.findings import Diagnosis
from parsedbg.limits import Cancelled
from parsedbg.screen.context import Context
from parsedbg.session.session import Session
from parsedbg.views.line import Line
from parsedbg.views.rejection import diagnosis_sentence


def diagnosis_of(context: Context, run: Run) -> Diagnosis | None:
    """None too while the search is under way."""
    if not is_rejected(run):
        return None
    return context.background.result(weakref.ref(run), partial(diagnose, run))


def is_sentence(context: Context, run: Run) -> bool:
    """Whether a rejected input is known to be in the language."""
    found = diagnosis_of(context, run) if run.errors and has_choices(run.table) else None
    return bool(found and found.in_language)


def shown_length(context: Context) -> int:
    """The steps of the run, but for those that would repair a sentence."""
    session, run = context.session, context.session.active_run
    if _repairs_after(run, session.cursor) and not session.other and is_sentence(context, run):
        return run.errors[0].step
    return len(run)


def _repairs_after(run: Run, cursor: int) -> bool:
    return bool(run.errors) and bool(run.errors[0].attempts) and cursor <= run.errors[0].step


def hold_at_error(session: Session) -> bool:
    """Takes the cursor back if it has gone on into the repair of a sentence, and says so.

    Beside another parser it goes on, or that one could not.
    """
    run = session.run
    if run is None or session.other or not _repairs_after(run, 0):
        return False
    if session.cursor <= run.errors[0].step or not has_choices(run.table):
        return False
    with suppress(Cancelled):
        found = diagnose(run, session.progress)
        if not (found and found.in_language):
            return False
    session.move_to(run.errors[0].step)
    return True


def rejection_line(context: Context, with_keys: bool) -> Line | None:
    """At the first error and at the end of the run."""
    session, run = context.session, context.session.run
    if run is None or not is_rejected(run):
        return None
    if session.cursor != run.errors[0].step and session.next_step is not None:
        return None
    found = diagnosis_of(context, run)
    if found is None:
        return Line("Looking for the cause…", "dim")
    line = diagnosis_sentence(run, found)
    if found.turn and with_keys:
        line.add(" ").add("!", "key").add(" goes there, ").add("O", "key")
        line.add(" follows the branches that succeed.")
    return line
