"""Parse tables, a cell at a time."""

from collections.abc import Iterator, Sequence

from parsedbg.grammar.diagnostics import counted
from parsedbg.tables.lr.items import COMPLETE
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.rll import Instruction, Operation, RllTable
from parsedbg.tables.table import Action, Table, Verb
from parsedbg.views import symbols
from parsedbg.views.grid import Grid, grid_lines
from parsedbg.views.line import Line, joined

_MOST_CELLS_SPELT_OUT = 1000
_WAYS = {
    Operation.OPTION: ("take", "skip"),
    Operation.WHILE: ("loop", "exit"),
    Operation.REPEAT: ("loop", "exit"),
}


class TableView:
    """The LL(1) table; the other families override what differs.

    While `brief`, an entry is a number instead of a right side.
    """

    corner = ""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.grammar = table.grammar
        self.rows: Sequence[int] = table.rows
        self.brief = False

    def row_label(self, row: int) -> Line:
        return symbols.symbol(self.grammar, row)

    def row_name(self, row: int) -> int | str:
        return self.grammar.names[row]

    def column_label(self, column: int) -> Line:
        return symbols.symbols(self.grammar, self.table.column_symbols(column))

    def is_goto(self, column: int) -> bool:
        return False

    def entry(self, row: int, action: Action) -> Line:
        if self.brief:
            return Line(str(action.target), "reduce")
        return symbols.right_side(self.grammar, action.target)

    def describe(self, row: int, action: Action) -> Line:
        """An entry in words."""
        return Line("expand ").extend(symbols.production(self.grammar, action.target))

    def cell(self, row: int, column: int) -> Line:
        """A conflict is marked by `!` before its entries."""
        entries = [self.entry(row, action) for action in self.table.cell(row, column)]
        if self.table.is_blocked(row, column):
            entries.insert(0, Line("err", "error"))
        if len(entries) < 2:
            return entries[0] if entries else Line()
        line = joined(entries, "/" if self.brief else " / ")
        return Line("!").extend(line).overlaid("conflict")

    def filled(self, row: int) -> list[int]:
        """The columns with something in this row."""
        return [each for each in self.table.columns if self.table.cell(row, each)]

    def fit(self, width: int) -> None:
        """Spell entries out if the whole table is then no wider than `width`."""
        self.brief = len(self.rows) * len(self.table.columns) > _MOST_CELLS_SPELT_OUT
        self.brief = self.brief or next(grid_lines(self.grid())).width > width

    def grid(self, hide_empty: bool = False) -> Grid:
        columns = list(self.table.columns)
        if hide_empty:
            used = {column for row in self.rows for column in self.filled(row)}
            columns = [column for column in columns if column in used]
        gotos = [at for at, column in enumerate(columns, 1) if self.is_goto(column)]
        return Grid(
            [Line(self.corner), *map(self.column_label, columns)],
            ([self.row_label(row), *(self.cell(row, c) for c in columns)] for row in self.rows),
            right_aligned=(0,) if isinstance(self.table, LrTable) else (),
            dividers=(1, *gotos[:1]),
        )

    def sparse_lines(self) -> Iterator[Line]:
        """A line for each row with only its entries, for tables too wide for a grid."""
        for row in self.rows:
            cells = (self.column_label(c).extend(" ", self.cell(row, c)) for c in self.filled(row))
            yield self.row_label(row).add(": ").extend(joined(cells, ", ", "dim"))


class RllTableView(TableView):
    table: RllTable

    def row_label(self, row: int) -> Line:
        return dotted(self.table, self.table.instructions[row])

    def row_name(self, row: int) -> int | str:
        return self.row_label(row).plain

    def entry(self, row: int, action: Action) -> Line:
        instruction = self.table.instructions[row]
        arm = instruction.arms[action.target]
        if instruction.operation in _WAYS:
            return Line(_WAYS[instruction.operation][arm.index], ("shift", "reduce")[arm.index])
        if self.brief:
            return Line(f"#{arm.index + 1}", "reduce")
        return arm_body(self.table, instruction, action.target)

    def describe(self, row: int, action: Action) -> Line:
        instruction = self.table.instructions[row]
        if instruction.operation is Operation.CHOICE:
            return Line("choose ").extend(arm_body(self.table, instruction, action.target))
        option = instruction.operation is Operation.OPTION
        verbs = ("take ", "skip ") if option else ("enter the loop ", "leave the loop ")
        whole = symbols.expression(self.grammar, self.table.expression_at(instruction))
        return Line(verbs[action.target]).extend(whole)


def dotted(table: RllTable, instruction: Instruction) -> Line:
    """The dotted item that an instruction stands for."""
    grammar = table.grammar
    if instruction.production >= 0:
        right = symbols.written_side(grammar, instruction.production, instruction.path)
    else:
        sides = (symbols.written_side(grammar, arm.production) for arm in instruction.arms[:12])
        right = Line("• ", "dot").extend(joined(sides, " | ", "dim"))
        right.add(" | …" if instruction.arms[12:] else "", "dim")
    return symbols.rule(grammar, instruction.rule, right)


def arm_body(table: RllTable, decision: Instruction, index: int) -> Line:
    """The alternative that an arm takes, or the body that it enters."""
    arm = decision.arms[index]
    if arm.production >= 0:
        return symbols.written_side(table.grammar, arm.production)
    inner = table.subexpression(decision, arm.index)
    return symbols.expression(table.grammar, inner)


class LrTableView(TableView):
    """With `fused`, a move into a state that can only reduce is one entry, `b` and the production;
    such states have no row, and the others are numbered anew."""

    table: LrTable
    corner = "state"

    def __init__(self, table: LrTable, fused: bool = False) -> None:
        super().__init__(table)
        self.brief = True
        self._numbers: dict[int, int] | None = None
        if fused:
            self.rows = [state for state in table.rows if not self._only_reduces(state)]
            self._numbers = {state: number for number, state in enumerate(self.rows)}

    def _only_reduces(self, state: int) -> bool:
        first, *others = self.table.automaton.kernels[state]
        complete = self.table.automaton.items.next_symbol[first] == COMPLETE
        return complete and not others and state != self.table.accepting

    def row_label(self, row: int) -> Line:
        return symbols.state(row if self._numbers is None else self._numbers[row])

    def row_name(self, row: int) -> int | str:
        return row

    def fit(self, width: int) -> None:
        """LR entries have only one form."""

    def is_goto(self, column: int) -> bool:
        return not self.grammar.is_terminal(column)

    def entry(self, row: int, action: Action) -> Line:
        verb, target = action
        if verb is Verb.ACCEPT:
            return Line("acc", "good")
        if verb is Verb.REDUCE:
            return Line(f"r{target}", "reduce")
        if self._numbers is not None:
            if target not in self._numbers:
                automaton = self.table.automaton
                return Line(
                    f"b{automaton.items.production[automaton.kernels[target][0]]}", "reduce"
                )
            target = self._numbers[target]
        return Line(f"s{target}", "shift") if verb is Verb.SHIFT else Line(str(target), "state")

    def describe(self, row: int, action: Action) -> Line:
        verb, target = action
        if verb is Verb.REDUCE:
            return Line("reduce ").extend(symbols.production(self.grammar, target))
        if verb is Verb.ACCEPT:
            return Line("accept")
        words = "shift to state " if verb is Verb.SHIFT else "go to state "
        return Line(words).extend(symbols.state(target))

    def filled(self, row: int) -> list[int]:
        gotos = sorted(filter(self.is_goto, self.table.automaton.moves[row]))
        return [*self.table.used_terminals(row), *gotos]


def table_view(table: Table, fused: bool = False) -> TableView:
    if isinstance(table, LrTable):
        return LrTableView(table, fused)
    return RllTableView(table) if isinstance(table, RllTable) else TableView(table)


def conflict_summary(table: Table) -> Line:
    if not table.conflict_count:
        return Line("no conflicts", "good")
    role = "conflict" if table.has_unexpected_conflicts else "warning"
    if not isinstance(table, LrTable):
        return Line(counted(table.conflict_count, "conflict"), role)
    counts = {"shift/reduce": table.shift_reduce, "reduce/reduce": table.reduce_reduce}
    text = ", ".join(f"{count:,} {kind}" for kind, count in counts.items() if count)
    noun = "conflict" if table.conflict_count == 1 else "conflicts"
    definition = table.grammar.definition
    expected = definition.expected_shift_reduce + definition.expected_reduce_reduce
    remark = ", as expected" if table.conflict_count == expected else f", of {expected} expected"
    return Line(f"{text} {noun}{'' if table.has_unexpected_conflicts else remark}", role)
