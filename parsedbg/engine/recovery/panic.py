"""Panic mode: skip to a synchronising token, and give up stack entries until it can be used.

By default a token synchronises if it follows a nonterminal that the parser gives up on, here and
now and not just somewhere in the grammar, so the parser is sure to read it. The end of the input
always does: it follows the start symbol.
"""

from collections.abc import Iterator

from parsedbg.engine.machine import REJECTED, Machine
from parsedbg.engine.predictive import PredictiveMachine
from parsedbg.engine.recovery.attempts import Attempt, Edit, too_far
from parsedbg.engine.recovery.probe import HORIZON, Probe
from parsedbg.engine.shift_reduce import ShiftReduceMachine
from parsedbg.engine.timeline import Move
from parsedbg.grammar.diagnostics import counted
from parsedbg.grammar.model import TerminalSet
from parsedbg.lexer.tokens import UNKNOWN

_MOST_ATTEMPTS = 4
_NEARBY = 40
"""The losing attempts are looked for within this many more tokens, and cells of the stack."""

Resumption = tuple[int, tuple[int, ...], int]
"""The cells to give up, the symbols to assume then, and the resulting top."""


class Panic:
    def __init__(self, machine: Machine, sync: TerminalSet) -> None:
        self._machine = machine
        self._sync = sync
        self._useless: dict[int, TerminalSet] = {}
        """For a cell, the terminals that nothing under it can use: no stack is searched twice."""

    def attempts(self, probe: Probe) -> tuple[Attempt, ...]:
        found: list[Attempt] = []
        first = deepest = None
        for position in range(probe.position, probe.furthest + 1):
            terminal = probe.tokens.terminal(position)
            if self._may_resume(probe, position) and (
                way := self._resume(probe, terminal, deepest)
            ):
                if first is None:
                    first, deepest = position, way[0] + _NEARBY
                verdict = "the nearest token to synchronise on"
                if found:
                    verdict = f"skips {counted(position - first, 'more token')}"
                reach = probe.reach(way[2], position, first + HORIZON)
                found.append(Attempt("panic", self._edits(probe, position, way), reach, verdict))
            far = first is not None and position >= first + _NEARBY
            if far or terminal == probe.end or len(found) == _MOST_ATTEMPTS:
                break
        return tuple(found) or (too_far("panic", probe.position),)

    def _may_resume(self, probe: Probe, position: int) -> bool:
        """At one of the user's tokens, or else just after it: it may end what was given up."""
        terminal = probe.tokens.terminal(position)
        if not self._sync or terminal in (probe.end, UNKNOWN):
            return terminal != UNKNOWN
        previous = probe.tokens.terminal(position - 1) if position > probe.position else UNKNOWN
        return any(each >= 0 and self._sync >> each & 1 for each in (terminal, previous))

    def _resume(self, probe: Probe, terminal: int, deepest: int | None) -> Resumption | None:
        machine, top = self._machine, probe.top
        searched = []
        for dropped, cell in enumerate(machine.timeline.cells(probe.top)):
            if deepest is not None and dropped > deepest:
                return None
            for assumed, after in self._ways_on(probe, top, terminal, dropped):
                if probe.read(after, terminal) != REJECTED:
                    return dropped, assumed, after
            if machine.timeline.below[cell] < 0 or self._useless.get(cell, 0) >> terminal & 1:
                break
            searched.append(cell)
            top = machine.trial_drop(cell, probe.push)
        for cell in searched:
            self._useless[cell] = self._useless.get(cell, 0) | 1 << terminal
        return None

    def _ways_on(
        self, probe: Probe, top: int, terminal: int, dropped: int
    ) -> Iterator[tuple[tuple[int, ...], int]]:
        machine = self._machine
        if not (machine.bottom_up and dropped) or self._sync:
            yield (), top
        if not isinstance(machine, ShiftReduceMachine):
            return
        grammar, moves = machine.grammar, machine.table.automaton.moves
        follow = machine.table.analysis.follow
        for symbol, state in moves[machine.timeline.labels[top]].items():
            if follow[symbol] >> terminal & 1 and not grammar.is_terminal(symbol):
                yield (symbol,), probe.push(top, state)
        if not top and terminal == grammar.end:
            # A start rule that ends in the marker has no goto of its own.
            whole = grammar.productions[grammar.augmenting].rhs
            for symbol in whole:
                top = probe.push(top, moves[machine.timeline.labels[top]][symbol])
            yield whole, top

    def _edits(self, probe: Probe, position: int, way: Resumption) -> tuple[Edit, ...]:
        machine, (dropped, assumed, _) = self._machine, way
        drop = Move.ASSUME if isinstance(machine, PredictiveMachine) else Move.POP
        cells = zip(range(dropped), machine.timeline.cells(probe.top), strict=False)
        skipped = range(probe.position, position)
        return (
            *(Edit(at, Move.SKIP, probe.tokens.terminal(at)) for at in skipped),
            *(Edit(position, drop, machine.symbol(cell)) for _, cell in cells),
            *(Edit(position, Move.ASSUME, symbol) for symbol in assumed),
        )
