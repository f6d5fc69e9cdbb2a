"""What the formats show, where paper wants something other than a terminal does."""

import sys
from collections.abc import Iterable, Iterator
from itertools import count, takewhile

from parsedbg.engine.run import Run
from parsedbg.tables.lr.table import LrTable
from parsedbg.views import symbols
from parsedbg.views.grid import Grid
from parsedbg.views.line import Line, joined
from parsedbg.views.machines import machine_view
from parsedbg.views.parse_tree import is_empty, node_label
from parsedbg.views.states import StateView
from parsedbg.views.tables import LrTableView
from parsedbg.views.trace import trace_cells, trace_grid
from parsedbg.views.trees import TreeRow

_MOST_TOKENS_IN_FULL = 300


def full_trace(run: Run, most_tokens: int = _MOST_TOKENS_IN_FULL) -> Grid:
    """Whole stacks and inputs, unless the input is long: they grow with its square."""
    grid, view = trace_grid(run), machine_view(run)
    if run.tokens.has(most_tokens + 1):
        return grid
    numbers = takewhile(lambda number: run.reach(number + 1) > number, count())
    return grid._replace(rows=(trace_cells(view, n, sys.maxsize, sys.maxsize) for n in numbers))


def textbook_tree(run: Run) -> Iterator[TreeRow]:
    """The tree of a finished run, with ε as a leaf of its own."""
    for node in run.machine.nodes(len(run), 0):
        label = node_label(run, node).add(" ?" * (node.step < 0), "dim")
        yield TreeRow(label, node.depth, node.last)
        if is_empty(run, node):
            yield TreeRow(symbols.empty_word(), node.depth + 1, True)


def item_lines(view: StateView) -> Iterator[Line]:
    for index in range(len(view.items)):
        yield Line("  " if index < view.kernel_size else "+ ", "dim").extend(view.item(index))


def conflict_lines(view: StateView) -> Iterator[Line]:
    table, cells = view.table, LrTableView(view.table)
    for column in cells.filled(view.state):
        if table.has_conflict(view.state, column):
            actions = (cells.describe(view.state, each) for each in table.cell(view.state, column))
            line = Line("! conflict on ", "conflict").extend(cells.column_label(column), ": ")
            yield line.extend(joined(actions, " or "))


def states_grid(table: LrTable, states: Iterable[int]) -> Grid:
    """A row for each item, with the state's actions beside its first."""
    cells = LrTableView(table)

    def rows(state: int) -> Iterator[list[Line]]:
        items = item_lines(StateView(table, state))
        actions = (
            cells.column_label(column).extend(" ", cells.cell(state, column))
            for column in cells.filled(state)
        )
        yield [symbols.state(state), next(items), joined(actions, ", ")]
        yield from ([Line(), item, Line()] for item in items)

    header = [Line("state"), Line("items"), Line("actions")]
    return Grid(header, (row for state in states for row in rows(state)), (0,), (1, 2))
