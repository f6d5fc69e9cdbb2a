"""Yacc's recovery: pop to a state that shifts `error`, shift it, and discard what does not fit.

A Bison parser's tables are compressed: where a cell is empty, the state's most common reduction
is made anyway. That never lets a bad token through, so errors show at the same token, but it
changes which states are on the stack when popping starts. So those reductions are made here first.
"""

from parsedbg.engine.loops import LoopGuard
from parsedbg.engine.machine import REJECTED
from parsedbg.engine.recovery.attempts import Attempt, Edit, Reach, too_far
from parsedbg.engine.recovery.probe import HORIZON, Probe
from parsedbg.engine.shift_reduce import ShiftReduceMachine
from parsedbg.engine.timeline import Move
from parsedbg.tables.table import Verb

QUIET_TOKENS = 3
"""After an error, no other is reported until this many tokens have been shifted."""


class ErrorToken:
    def __init__(self, machine: ShiftReduceMachine, error: int) -> None:
        self._machine = machine
        self._error = error

    def attempt(self, probe: Probe, quiet: bool) -> Attempt:
        """Everything up to the next token that is shifted, or to where the parser aborts."""
        edits: list[Edit] = []
        top, position = probe.top, probe.position
        discards = False
        while position <= probe.furthest:
            terminal = probe.tokens.terminal(position)
            if (top := self._reduce(probe, top, position, edits)) == REJECTED:
                return _abort(edits, position, "default reductions would go on for ever")
            if quiet or discards:
                edits.append(Edit(position, Move.QUIET, 0))
            if discards:
                if terminal == probe.end:
                    return _abort(edits, position, "the input ended before a token fitted")
                edits.append(Edit(position, Move.SKIP, terminal))
                position += 1
            if (top := self._shift_error(probe, top, position, edits)) == REJECTED:
                return _abort(edits, position, "no state on the stack can shift error")
            if probe.can_read(top, position):
                reach = probe.reach(top, position, position + HORIZON)
                return Attempt("error-token", tuple(edits), reach, "the innermost error rule")
            discards = True
        return too_far("error-token", probe.position)

    def _reduce(self, probe: Probe, top: int, position: int, edits: list[Edit]) -> int:
        """The stack on which Bison's parser would find the error."""
        machine, terminal = self._machine, probe.tokens.terminal(position)
        guard = LoopGuard(machine)
        while not guard.repeats(top):
            state = machine.timeline.labels[top]
            action = machine.decide(state, terminal)
            if action and action.verb is Verb.REDUCE:
                edits.append(Edit(position, Move.REDUCE, action.target))
            elif not action and (default := self._default(state, terminal)) is not None:
                edits.append(Edit(position, Move.DEFAULT, default))
            else:
                return top
            top = probe.push(*machine.uncover(top, edits[-1].value))
        return REJECTED

    def _default(self, state: int, terminal: int) -> int | None:
        """Canonical LR has none, nor has a state that shifts `error`; `%nonassoc` overrules it."""
        table = self._machine.table
        row = table.action_rows[state]
        if table.method.key == "lr1" or row.shifts >> self._error & 1:
            return None
        if table.is_blocked(state, terminal):
            return None
        default, most, taken = None, 0, row.shifts | row.errors
        for production, lookaheads in row.reductions.items():
            if (cells := (lookaheads & ~taken).bit_count()) > most:
                default, most = production, cells
            taken |= lookaheads
        return default

    def _shift_error(self, probe: Probe, top: int, position: int, edits: list[Edit]) -> int:
        machine = self._machine
        for cell in machine.timeline.cells(top):
            action = machine.decide(machine.timeline.labels[cell], self._error)
            if action and action.verb is Verb.SHIFT:
                edits.append(Edit(position, Move.ASSUME, self._error))
                return probe.push(cell, action.target)
            if cell:
                edits.append(Edit(position, Move.POP, machine.symbol(cell)))
        return REJECTED


def _abort(edits: list[Edit], position: int, why: str) -> Attempt:
    steps = (*edits, Edit(position, Move.GIVE_UP, 0))
    return Attempt("error-token", steps, Reach(position, "error"), why)
