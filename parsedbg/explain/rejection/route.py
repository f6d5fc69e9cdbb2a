"""The way through a parser's conflicts to acceptance: its own, for as long as that can succeed.

Trying the branches one by one would take exponential time. Instead `_can_succeed` tells of any
configuration whether some branch from it accepts, so the route never has to go back.
"""

from collections import deque
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from parsedbg.engine.loops import LoopGuard
from parsedbg.engine.machine import ACCEPTED, REJECTED, decision
from parsedbg.engine.run import machine_for
from parsedbg.explain.rejection.findings import Turn
from parsedbg.explain.rejection.spans import Spans
from parsedbg.explain.rejection.ways import Configuration, ways_of
from parsedbg.lexer.tokens import Tokens
from parsedbg.limits import Budget
from parsedbg.tables.table import Action, Table

_END_MARKERS = 4
"""A yacc grammar may shift the end marker: as often as the recogniser allows, and one to follow."""


class _Move(NamedTuple):
    action: Action | None
    result: Configuration


class Route:
    """`tokens` must be a sentence. Raises `OutOfWork` when `budget` is used up."""

    def __init__(self, table: Table, tokens: Tokens, budget: Budget) -> None:
        self._table, self._tokens, self._budget = table, tokens, budget
        length = 0
        while tokens.has(length + 1):
            length += 1
        terminals = [tokens.terminal(each) for each in range(length + _END_MARKERS)]
        self._machine = machine_for(table, tokens)
        self._ways = ways_of(self._machine, Spans(table.analysis, terminals, budget), length)
        self._length = length
        self._succeeds: dict[Configuration, bool] = {}
        self._actions: dict[tuple[int, int], tuple[Action, ...]] = {}

    def turns(self, choices: Mapping[int, Action]) -> Iterator[Turn]:
        """The user's `choices` count as the parser's own, up to the first turn."""
        guard, last_choice = LoopGuard(self._machine), max(choices, default=-1)
        at, step = Configuration(self._machine.timeline.tops[0], 0), 0
        escape: deque[_Move] = deque()
        while at.top != ACCEPTED:
            self._budget.spend(1)
            row, column = self._cell(at)
            own = (choices.get(step) or decision(self._table, row, column)) if row >= 0 else None
            stops = not escape and step > last_choice and guard.repeats(at.top)
            if stops:
                escape = self._shortest_way_on(at)
            move = escape.popleft() if escape else self._preferred(at, own)
            if stops or move.action != own:
                position = min(at.position, self._length)
                yield Turn(step, position, row, column, None if stops else own, move.action, stops)
                choices, last_choice = {}, -1
            if at.position < move.result.position <= self._length:
                guard.reset()
            at, step = move.result, step + 1

    def _cell(self, at: Configuration) -> tuple[int, int]:
        terminal = self._tokens.terminal(at.position)
        return self._machine.row(at.top), self._machine.column(at.position, terminal)

    def _moves(self, at: Configuration) -> list[_Move]:
        row, column = cell = self._cell(at)
        if row < 0:
            terminal = self._tokens.terminal(at.position)
            top, consumed = self._machine.trial_step(at.top, terminal, self._ways.push)
            position = at.position + 1 if consumed else at.position
            return [] if top == REJECTED else [_Move(None, Configuration(top, position))]
        if cell not in self._actions:
            self._actions[cell] = self._ways.actions(row, column)
        return [_Move(action, self._ways.after(at, action)) for action in self._actions[cell]]

    def _preferred(self, at: Configuration, own: Action | None) -> _Move:
        """Some move from `at` succeeds, so the last needs no test."""
        *others, last = sorted(self._moves(at), key=lambda move: move.action != own)
        return next((move for move in others if self._can_succeed(move.result)), last)

    def _shortest_way_on(self, start: Configuration) -> deque[_Move]:
        """To the next token. Under `A → A` the parser's own choice can succeed for ever."""
        came_from: dict[Configuration, tuple[Configuration, _Move] | None] = {start: None}
        pending = deque([start])
        while (at := pending.popleft()).position == start.position and at.top != ACCEPTED:
            self._budget.spend(1)
            for move in self._moves(at):
                if move.result not in came_from and self._can_succeed(move.result):
                    came_from[move.result] = at, move
                    pending.append(move.result)
        way: deque[_Move] = deque()
        while link := came_from[at]:
            at, move = link
            way.appendleft(move)
        return way

    def _can_succeed(self, start: Configuration) -> bool:
        """A depth-first search through leaps, which keeps what it learns."""
        known = self._succeeds
        if start.top == ACCEPTED or start in known:
            return known.get(start, True)
        path, seen = [(start, self._ways.leaps(start))], [start]
        known[start] = False
        while path:
            self._budget.spend(1)
            at = next(path[-1][1], None)
            if at is None:
                path.pop()
            elif at.top == ACCEPTED or known.get(at):
                break
            elif at not in known:
                known[at] = False
                seen.append(at)
                path.append((at, self._ways.leaps(at)))
        # A dead end may only have led back to the path, and such a cycle reads no token.
        positions = {at.position for at, _ in path}
        for at in seen:
            if at.position in positions:
                del known[at]
        known.update((at, True) for at, _ in path)
        return bool(path)
