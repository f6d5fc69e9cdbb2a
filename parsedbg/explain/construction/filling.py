"""Filling in a table: an LL(1) or RLL(1) one entry by entry, an LR one row by row."""

from collections.abc import Iterator
from itertools import accumulate, islice
from typing import NamedTuple

from parsedbg.explain.construction.phase import Phase
from parsedbg.grammar.model import TerminalSet, members
from parsedbg.tables.ll import LlTable
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.rll import RllTable
from parsedbg.tables.table import Action, Verb


class Option(NamedTuple):
    """A production or an arm, with the terminals it begins with and all that select it."""

    action: Action
    first: TerminalSet
    selection: TerminalSet


class Entry(NamedTuple):
    row: int
    terminal: int
    option: Option


class Entries(Phase):
    """Row by row, each option goes into the cells that select it. One more step ends it."""

    def __init__(self, table: LlTable | RllTable) -> None:
        self.table = table
        sizes = (
            sum(each.selection.bit_count() for each in self.options(row)) for row in table.rows
        )
        super().__init__([*sizes, 1])

    def options(self, row: int) -> Iterator[Option]:
        table = self.table
        if isinstance(table, RllTable):
            for index, arm in enumerate(table.instructions[row].arms):
                yield Option(Action(Verb.BRANCH, index), arm.first, arm.selection)
            return
        for each in table.analysis.alternatives[row]:
            first, _ = table.analysis.first_of(each.rhs)
            yield Option(Action(Verb.EXPAND, each.number), first, table.selection[each.number])

    def entry(self, step: int) -> Entry | None:
        if not 0 < step < self.last:
            return None
        index, before = self.locate(step)
        row = self.table.rows[index]
        options = list(self.options(row))
        ends = accumulate(option.selection.bit_count() for option in options)
        end, option = next(pair for pair in zip(ends, options, strict=True) if before < pair[0])
        before -= end - option.selection.bit_count()
        return Entry(row, next(islice(members(option.selection), before, None)), option)

    def row_at(self, index: int, step: int) -> dict[int, list[Action]]:
        """The filled cells of the table's row number `index`, once `step` is done."""
        options = self.options(self.table.rows[index])
        entries = ((t, each.action) for each in options for t in members(each.selection))
        cells: dict[int, list[Action]] = {}
        for terminal, action in islice(entries, max(0, step - self.ends[index])):
            cells.setdefault(terminal, []).append(action)
        return cells


class Rows(Phase):
    """Step n + 1 fills the row of state n. One more step ends it."""

    def __init__(self, table: LrTable) -> None:
        self.table = table
        super().__init__([1] * (len(table.rows) + 1))
