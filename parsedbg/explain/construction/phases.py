"""The phases of one parser's construction on one timeline, each worked out when first reached."""

from bisect import bisect_right

from parsedbg.explain.construction.filling import Entries, Rows
from parsedbg.explain.construction.phase import Phase
from parsedbg.explain.construction.rounds import RULES, rounds_of
from parsedbg.explain.construction.subsets import Merging, Subsets, bounded_canonical
from parsedbg.limits import Progress
from parsedbg.tables.ll import LlTable
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.methods import IELR, LALR, Tables
from parsedbg.tables.rll import RllTable
from parsedbg.tables.table import Table


def phase_names(table: Table) -> list[str]:
    """A strong LL(k) table has no phase of its own."""
    if not isinstance(table, LrTable):
        return [*RULES, *["table"] * isinstance(table, LlTable | RllTable)]
    lookaheads = {LALR: ["merge"], IELR: ["lookaheads"]}.get(table.method, [])
    return [*RULES, "states", *lookaheads, "table"]


class Construction:
    def __init__(self, tables: Tables, table: Table) -> None:
        self._tables = tables
        self.table = table
        self.names = phase_names(table)
        self.phases: list[Phase] = []
        self.starts = [0]
        """The step at which each phase so far begins, and then the next would."""

    @property
    def is_complete(self) -> bool:
        return len(self.phases) == len(self.names)

    @property
    def last(self) -> int:
        return self.starts[-1] - 1

    def extend(self, progress: Progress) -> None:
        phase = self._phase(self.names[len(self.phases)], progress)
        self.phases.append(phase)
        self.starts.append(self.starts[-1] + phase.last + 1)

    def _phase(self, name: str, progress: Progress) -> Phase:
        table = self.table
        if name in RULES:
            return rounds_of(name, table.analysis, progress)
        if isinstance(table, LlTable | RllTable):
            return Entries(table)
        assert isinstance(table, LrTable)
        if name in ("states", "table"):
            return Subsets(table) if name == "states" else Rows(table)
        merges = name == "merge"
        return Merging(table, bounded_canonical(self._tables, table, progress) if merges else None)

    def locate(self, step: int) -> tuple[int, int]:
        """The index of the phase that a step is in, and its number there."""
        index = bisect_right(self.starts, step) - 1
        return index, step - self.starts[index]
