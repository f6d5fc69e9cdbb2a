"""Conflicting cells, gathered by what competes in them.

Only operations on sets of terminals are used, so the list is there at once even where a table
has a hundred thousand such cells.
"""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from parsedbg.analysis.digraph import on_cycles
from parsedbg.explain.conflicts.decisions import Decision, decision_at
from parsedbg.grammar.model import Production, TerminalSet, members
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.rll import Path, RllTable
from parsedbg.tables.table import Action, Conflict, Table, Verb

_SHIFT = Action(Verb.SHIFT, -1)
"""Any shift, or accept."""
_FEW_ITEMS = 3


class Block(NamedTuple):
    """Cells of one row in which the same actions compete."""

    row: int
    terminals: TerminalSet
    actions: tuple[Action, ...]


class Rival(NamedTuple):
    """A competing production or item. `path` places the dot in a regular right side."""

    verb: Verb
    production: int
    dot: int | None = None
    path: Path | None = None


@dataclass(frozen=True, eq=False)
class Group:
    table: Table
    number: int
    """From 1, largest first."""
    kind: str
    blocks: tuple[Block, ...]
    conflicts: int
    """Counted as the table counts them; a cell with three actions is two LR conflicts."""

    @property
    def size(self) -> int:
        return sum(block.terminals.bit_count() for block in self.blocks)

    @cached_property
    def rows(self) -> list[int]:
        return list(dict.fromkeys(block.row for block in self.blocks))

    @cached_property
    def terminals(self) -> TerminalSet:
        union = 0
        for block in self.blocks:
            union |= block.terminals
        return union

    def cells(self) -> Iterator[Conflict]:
        for row, terminals, _ in self.blocks:
            for terminal in members(terminals):
                yield Conflict(row, terminal, self.table.cell(row, terminal))

    def holds(self, row: int, terminal: int) -> bool:
        return any(block.row == row and block.terminals >> terminal & 1 for block in self.blocks)

    @cached_property
    def rivals(self) -> list[Rival]:
        """Reductions before shifts, each in file order."""
        found = {rival for block in self.blocks for rival in _rivals(self.table, block)}
        return sorted(found, key=lambda r: (r.verb is not Verb.REDUCE, r.production, r.dot or 0))

    @property
    def reduced(self) -> list[Production]:
        productions = self.table.grammar.productions
        return [productions[each.production] for each in self.rivals if each.verb is Verb.REDUCE]

    @cached_property
    def lines(self) -> list[int]:
        grammar = self.table.grammar
        spans = (grammar.productions[rival.production].span for rival in self.rivals)
        return sorted(set(map(grammar.line_of, spans)))


def find_groups(table: Table) -> list[Group]:
    gathered: dict[tuple[str, Hashable], list[Block]] = {}
    for key, block in _lr_blocks(table) if isinstance(table, LrTable) else _ll_blocks(table):
        gathered.setdefault(key, []).append(block)
    sized = [
        (sum(block.terminals.bit_count() * weight(table, block) for block in blocks), kind, blocks)
        for (kind, _), blocks in gathered.items()
    ]
    sized.sort(key=lambda entry: -entry[0])
    return [
        Group(table, number, kind, tuple(blocks), conflicts)
        for number, (conflicts, kind, blocks) in enumerate(sized, 1)
    ]


def weight(table: Table, block: Block) -> int:
    """How many conflicts each cell of `block` counts as."""
    return len(block.actions) - 1 if isinstance(table, LrTable) else 1


def _split(row: int, clash: TerminalSet, sets: Iterable[tuple[Action, int]]) -> list[Block]:
    blocks = [Block(row, clash, ())]
    for action, terminals in sets:
        if terminals & clash:
            blocks = [
                Block(row, part, actions)
                for _, whole, before in blocks
                for part, actions in (
                    (whole & terminals, (*before, action)),
                    (whole & ~terminals, before),
                )
                if part
            ]
    return sorted(blocks, key=lambda block: block.terminals & -block.terminals)


def _lr_blocks(table: LrTable) -> Iterator[tuple[tuple[str, Hashable], Block]]:
    for state, clash in table.clashes.items():
        row = table.action_rows[state]
        reductions = [(Action(Verb.REDUCE, p), on) for p, on in row.reductions.items()]
        for block in _split(state, clash, [(_SHIFT, row.shifts), *reductions]):
            kind = "shift/reduce" if block.actions[0] == _SHIFT else "reduce/reduce"
            operators = 0
            if kind == "shift/reduce" and len(block.actions) == 2:
                production = table.grammar.productions[block.actions[1].target]
                operators = block.terminals & _operators_after(table, state, production)
                if operators:
                    yield (kind, production.lhs), block._replace(terminals=operators)
            if others := block.terminals & ~operators:
                yield (kind, block.actions), block._replace(terminals=others)


def _operators_after(table: LrTable, state: int, production: Production) -> TerminalSet:
    """Where `production` is `E → … X`: the terminals that go on with some `E → X • …`."""
    items, operators = table.automaton.items, 0
    if len(production.rhs) > 1 and not table.grammar.is_terminal(production.rhs[-1]):
        for item in table.automaton.kernels[state]:
            if items.dot(item) == 1 and items.lhs(item) == production.lhs:
                operators |= items.first_after[item - 1]
    return operators


def left_recursive(table: Table) -> set[int]:
    """The productions that can begin with their own left side."""
    analysis = table.analysis
    cycles = on_cycles(analysis.left_corners)
    cycle_of = {symbol: index for index, cycle in enumerate(cycles) for symbol in cycle}
    found = set()
    for production in analysis.productions:
        for symbol in production.rhs if production.lhs in cycle_of else ():
            if cycle_of.get(symbol) == cycle_of[production.lhs]:
                found.add(production.number)
            if symbol not in analysis.nullable:
                break
    return found


def _ll_blocks(table: Table) -> Iterator[tuple[tuple[str, Hashable], Block]]:
    recursive = left_recursive(table)
    for row, clash in table.clashes.items():
        decision = decision_at(table, row)
        sets = [(action, option.selection) for action, option in decision.options.items()]
        looping = {
            action
            for action, option in decision.options.items()
            if any(each.number in recursive for each in option.productions)
        }
        firsts = {action: _first(table, decision, action) for action in decision.options}
        for block in _split(row, clash, sets):
            key = row, None if looping.intersection(block.actions) else block.actions
            once = twice = 0
            for action in block.actions:
                once, twice = once | firsts[action], twice | once & firsts[action]
            for kind, terminals in (("FIRST/FIRST", twice), ("FIRST/FOLLOW", ~twice)):
                if terminals & block.terminals:
                    yield (kind, key), block._replace(terminals=terminals & block.terminals)


def _first(table: Table, decision: Decision, action: Action) -> TerminalSet:
    first = 0
    for production in decision.options[action].productions:
        first |= table.analysis.first_of(production.rhs)[0]
    return first


def _rivals(table: Table, block: Block) -> Iterator[Rival]:
    for verb, target in block.actions:
        if verb is Verb.SHIFT:
            assert isinstance(table, LrTable)
            yield from _shifting(table, block)
        elif isinstance(table, RllTable):
            decision = table.instructions[block.row]
            if decision.production < 0:
                yield Rival(verb, decision.arms[target].production)
            else:
                yield Rival(verb, decision.production, path=decision.path)
        else:
            dot = len(table.grammar.productions[target].rhs) if verb is Verb.REDUCE else None
            yield Rival(verb, target, dot)


def _shifting(table: LrTable, block: Block) -> Iterator[Rival]:
    """The kernel items on whose behalf the parser shifts.

    Those may also lead to a competing empty reduction; then the few items that shift say more.
    """
    automaton, grammar = table.automaton, table.grammar
    items, moves, terminals = automaton.items, automaton.moves[block.row], block.terminals
    if terminals >> grammar.end:
        accepting = grammar.productions[grammar.augmenting]
        yield Rival(Verb.ACCEPT, accepting.number, len(accepting.rhs))
        terminals ^= 1 << grammar.end
    found = [item - 1 for each in members(terminals) for item in automaton.kernels[moves[each]]]
    beside_empty = any(not grammar.productions[each.target].rhs for each in block.actions[1:])
    if block.row and (len(found) > _FEW_ITEMS or not beside_empty):
        found = [
            item
            for item in automaton.kernels[block.row]
            if items.next_symbol[item] >= 0
            and table.analysis.first[items.next_symbol[item]] & terminals
        ]
    yield from (Rival(Verb.SHIFT, items.production[item], items.dot(item)) for item in found)
