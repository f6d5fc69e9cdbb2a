"""The ACTION and GOTO table of any LR automaton."""

from collections.abc import Callable, Iterator

from parsedbg.grammar.model import TerminalSet, members
from parsedbg.limits import Progress
from parsedbg.tables.lr.automaton import Automaton
from parsedbg.tables.lr.items import COMPLETE
from parsedbg.tables.lr.precedence import Resolution, Row, settle
from parsedbg.tables.table import Action, Method, Table, Verb, overlap


class LrTable(Table):
    """`reduce_on` gives the lookaheads of a nonterminal where the automaton has none."""

    def __init__(
        self,
        method: Method,
        automaton: Automaton,
        progress: Progress,
        reduce_on: Callable[[int], TerminalSet] | None = None,
    ) -> None:
        super().__init__(method, automaton.items.analysis)
        grammar = self.grammar
        self.automaton = automaton
        self.rows = range(len(automaton))
        gotos = [each for each in self.analysis.nonterminals if each != grammar.goal]
        self.columns = [*self.analysis.terminals, *gotos]
        self.accepting = 0
        for symbol in grammar.productions[grammar.augmenting].rhs:
            self.accepting = automaton.moves[self.accepting][symbol]
        self._reduce_on = reduce_on
        self.action_rows: list[Row] = []
        for state in self.rows:
            progress.report(state, "table rows")
            self.action_rows.append(self._row(state))
        self.unreachable = self._cut_off_by_precedence()
        self.shift_reduce = self.reduce_reduce = 0
        for state, row in enumerate(self.action_rows):
            if row.reductions and state not in self.unreachable:
                self._count_conflicts(state, row)

    def _row(self, state: int) -> Row:
        items, end = self.automaton.items, self.grammar.end
        shifts = self.automaton.closures[state].terminals
        for item in self.automaton.kernels[state]:
            if 0 <= items.next_symbol[item] <= end:
                shifts |= 1 << items.next_symbol[item]
        if state == self.accepting:
            shifts |= 1 << end
        row = Row(shifts, dict(sorted(self._reductions(state))))
        row.reductions.pop(self.grammar.augmenting, None)
        settle(row, self.grammar)
        return row

    def _reductions(self, state: int) -> Iterator[tuple[int, TerminalSet]]:
        automaton, items = self.automaton, self.automaton.items
        productions, empty = self.grammar.productions, automaton.closures[state].empty
        own = automaton.lookaheads[state] if automaton.lookaheads else ()
        for index, item in enumerate(automaton.kernels[state]):
            if items.next_symbol[item] == COMPLETE:
                lookaheads = self._reduce_on(items.lhs(item)) if self._reduce_on else own[index]
                yield items.production[item], lookaheads
        if empty:
            of_lhs = self._reduce_on or automaton.closure_lookaheads(state, own).__getitem__
            yield from ((number, of_lhs(productions[number].lhs)) for number in empty)

    def _cut_off_by_precedence(self) -> set[int]:
        if not any(row.resolutions for row in self.action_rows):
            return set()
        unreached = set(self.rows) - {0}
        pending = [0]
        while pending:
            state = pending.pop()
            moves = self.automaton.moves[state]
            lost = (each for each in self.action_rows[state].resolutions if each.winner != "shift")
            fresh = unreached.intersection(moves.values())
            fresh.difference_update(moves.get(each.terminal) for each in lost)
            unreached -= fresh
            pending.extend(fresh)
        return unreached

    def _count_conflicts(self, state: int, row: Row) -> None:
        reduced = 0
        for lookaheads in row.reductions.values():
            self.reduce_reduce += (reduced & lookaheads).bit_count()
            reduced |= lookaheads
        self.shift_reduce += (row.shifts & reduced).bit_count()
        if shared := overlap([row.shifts, *row.reductions.values()]):
            self.clashes[state] = shared

    def cell(self, row: int, symbol: int) -> tuple[Action, ...]:
        moves, actions = self.automaton.moves[row], self.action_rows[row]
        if symbol < 0 or symbol > self.grammar.end:
            return (Action(Verb.GOTO, moves[symbol]),) if symbol in moves else ()
        reductions = tuple(
            Action(Verb.REDUCE, production)
            for production, lookaheads in actions.reductions.items()
            if lookaheads >> symbol & 1
        )
        if not actions.shifts >> symbol & 1:
            return reductions
        if row == self.accepting and symbol == self.grammar.end:
            return Action(Verb.ACCEPT, self.grammar.augmenting), *reductions
        return Action(Verb.SHIFT, moves[symbol]), *reductions

    def is_blocked(self, row: int, terminal: int) -> bool:
        return terminal >= 0 and bool(self.action_rows[row].errors >> terminal & 1)

    def resolutions(self, state: int, terminal: int) -> list[Resolution]:
        return [each for each in self.action_rows[state].resolutions if each.terminal == terminal]

    def completed_lookaheads(self, item: int) -> TerminalSet:
        """Under SLR, what a completed item reduces on; under other methods nothing."""
        items = self.automaton.items
        complete = items.next_symbol[item] == COMPLETE
        return self.analysis.follow[items.lhs(item)] if complete and self.reduces_on_follow else 0

    @property
    def reduces_on_follow(self) -> bool:
        return self._reduce_on == self.analysis.follow.__getitem__

    def used_terminals(self, state: int) -> Iterator[int]:
        """The terminals whose cell in this row is not empty."""
        row = self.action_rows[state]
        terminals = row.shifts | row.errors
        for lookaheads in row.reductions.values():
            terminals |= lookaheads
        return members(terminals)

    @property
    def conflict_count(self) -> int:
        return self.shift_reduce + self.reduce_reduce

    @property
    def has_unexpected_conflicts(self) -> bool:
        definition = self.grammar.definition
        return (
            self.shift_reduce > definition.expected_shift_reduce
            or self.reduce_reduce > definition.expected_reduce_reduce
        )

    def figures(self) -> dict[str, int]:
        return {
            "states": len(self.automaton),
            "conflicts": self.conflict_count,
            "shift_reduce": self.shift_reduce,
            "reduce_reduce": self.reduce_reduce,
        }
