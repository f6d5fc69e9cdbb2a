"""The diagnosis of a rejected input on the screen."""

import weakref
from functools import partial

from parsedbg.engine.run import Run
from parsedbg.explain.rejection.diagnosis import diagnose, is_rejected
from parsedbg.explain.rejection.findings import Diagnosis
from parsedbg.screen.context import Context
from parsedbg.views.line import Line
from parsedbg.views.rejection import diagnosis_sentence


def diagnosis_of(context: Context, run: Run) -> Diagnosis | None:
    """None too while the search is under way."""
    if not is_rejected(run):
        return None
    return context.background.result(weakref.ref(run), partial(diagnose, run))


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
