"""Says why a run rejected its input. An accepted input does not even import the search."""

from functools import lru_cache
from weakref import WeakKeyDictionary

from parsedbg.engine.run import Run
from parsedbg.explain.rejection.findings import Diagnosis
from parsedbg.lexer.tokens import Tokens
from parsedbg.limits import Limits, Progress, collector_paused
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.table import Table

_diagnoses: WeakKeyDictionary[Run, Diagnosis] = WeakKeyDictionary()


def is_rejected(run: Run) -> bool:
    """Whether the run has met an error, rather than only a limit."""
    return len(run.errors) > (1 if run.failure else 0)


def diagnose(run: Run, progress: Progress | None = None) -> Diagnosis | None:
    """None unless `is_rejected`. It reads nothing that changes as the run goes on."""
    if not is_rejected(run):
        return None
    if run not in _diagnoses:
        from parsedbg.explain.rejection.search import find_cause

        with collector_paused():
            _diagnoses[run] = find_cause(run, progress)
    return _diagnoses[run]


def is_allowed(table: Table, tokens: Tokens, at: int, limits: Limits, progress: Progress) -> bool:
    """Whether some sentence is known to go on with a token that `table` rejects."""
    if not has_choices(table):
        return False
    from parsedbg.explain.rejection.search import goes_on

    return goes_on(table, tokens, at, limits, progress)


@lru_cache(maxsize=4)
def has_choices(table: Table) -> bool:
    """If not, the parser accepts exactly the language. Kept, as every frame asks."""
    rows = table.action_rows if isinstance(table, LrTable) else []
    return bool(table.clashes) or any(row.resolutions for row in rows)
