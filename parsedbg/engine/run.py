"""One parser on one input. Steps are taken when first asked for, and kept."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from parsedbg.engine.descent import DescentMachine
from parsedbg.engine.loops import LoopGuard
from parsedbg.engine.machine import Machine
from parsedbg.engine.predictive import PredictiveMachine
from parsedbg.engine.shift_reduce import ShiftReduceMachine
from parsedbg.engine.timeline import Move
from parsedbg.engine.trial import Trial
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.model import TerminalSet
from parsedbg.lexer.tokens import Tokens
from parsedbg.limits import DEFAULT_LIMITS, Limits, Progress, how_to_raise
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.rll import RllTable
from parsedbg.tables.table import Action, Table

BATCH = 2048
"""Steps taken at a time: enough to finish a small input at once, too few to be felt."""


class Step(NamedTuple):
    number: int
    move: Move
    value: int
    top: int
    """The top cell before the step."""
    position: int
    lookahead: int
    row: int
    """The table row consulted, or -1."""
    production: int
    """The production applied, or -1."""


@dataclass
class InputError:
    """A token that cannot come next, or where the parser had to stop."""

    step: int
    position: int
    expected: TerminalSet
    reason: str = ""
    """Set where the parser stopped itself, in place of looping or passing a limit."""


def machine_for(table: Table) -> Machine:
    if isinstance(table, LrTable):
        return ShiftReduceMachine(table)
    return DescentMachine(table) if isinstance(table, RllTable) else PredictiveMachine(table)


class Run:
    """`choices` names, by step, the entries to take in place of a conflict's default."""

    def __init__(
        self,
        table: Table,
        tokens: Tokens,
        limits: Limits = DEFAULT_LIMITS,
        choices: Mapping[int, Action] | None = None,
    ) -> None:
        self.table = table
        self.grammar = table.grammar
        self.tokens = tokens
        self.limits = limits
        self.choices = dict(choices or {})
        self.machine = machine_for(table)
        self.timeline = self.machine.timeline
        self.errors: list[InputError] = []
        self.finished = False
        self.failure: ParsedbgError | None = None
        """Set where a limit, not the input, ended the run."""
        self._guard = LoopGuard(self.machine)

    def __len__(self) -> int:
        """The steps taken so far."""
        return len(self.timeline)

    @property
    def accepted(self) -> bool:
        return self.finished and not self.errors

    def reach(self, cursor: int) -> int:
        """Parse until there are `cursor` steps or no more; gives the nearest configuration."""
        while len(self) < cursor and not self.finished:
            self.extend()
        return max(0, min(cursor, len(self)))

    def finish(self, progress: Progress | None = None) -> None:
        while not self.finished:
            if progress:
                progress.report(len(self), "steps")
            self.extend()

    def extend(self) -> None:
        """Take one more batch of steps."""
        timeline, end = self.timeline, self.grammar.end
        for number in range(len(self), len(self) + BATCH):
            position, top = timeline.positions[-1], timeline.tops[-1]
            terminal = self.tokens.terminal(position)
            chosen = self.choices.get(number)
            if number >= self.limits.steps:
                self._exceed_limit(position)
            elif not chosen and self._guard.repeats(top):
                self._fail(Move.STOP, 0, self._guard.reason(top))
            elif not self.machine.step(terminal, terminal != end, chosen):
                self._reject(position)
            elif chosen or timeline.positions[-1] != position:
                self._guard.reset()
            elif timeline.moves[-1] == Move.ACCEPT:
                self.finished = True
            if self.finished:
                return

    def _exceed_limit(self, position: int) -> None:
        reason = f"more than {self.limits.steps:,} steps; {how_to_raise('steps')}"
        self.failure = ParsedbgError(reason, self.tokens.source, self.tokens.span(position))
        self._fail(Move.STOP, 0, reason)

    def _reject(self, position: int) -> None:
        if self.tokens.failure and not self.tokens.has(position + 1):
            self.failure = self.tokens.failure
            self._fail(Move.STOP, 0, self.failure.diagnostic.message)
            return
        # Steps already taken on the bad token have narrowed the choice, so ask before them.
        top = self.timeline.tops[self.arrival(position)]
        with Trial(self.machine) as trial:
            expected = trial.expected(top)
        self._fail(Move.ERROR, expected)

    def _fail(self, move: Move, expected: TerminalSet, reason: str = "") -> None:
        timeline = self.timeline
        self.errors.append(InputError(len(self), timeline.positions[-1], expected, reason))
        timeline.record(move, len(self.errors) - 1, timeline.tops[-1])
        self.finished = True

    def arrival(self, position: int) -> int:
        """The first configuration, of those so far, in which that token is the lookahead."""
        return min(bisect_left(self.timeline.positions, position), len(self))

    def output_length(self, cursor: int) -> int:
        return bisect_left(self.timeline.output_steps, cursor)

    def step(self, number: int) -> Step:
        """A step that has been taken."""
        timeline = self.timeline
        top, position = timeline.tops[number], timeline.positions[number]
        before = self.output_length(number)
        applies = before < len(timeline.output) and timeline.output_steps[before] == number
        return Step(
            number,
            Move(timeline.moves[number]),
            timeline.values[number],
            top,
            position,
            self.tokens.terminal(position),
            self.machine.row(top),
            timeline.output[before] if applies else -1,
        )

    def next_step(self, cursor: int) -> Step | None:
        """The step that leads on from a configuration; None from the last one."""
        return self.step(cursor) if self.reach(cursor + 1) > cursor else None

    def stack(self, cursor: int) -> Iterator[int]:
        """The cells of a configuration's stack, from the top down."""
        return self.timeline.cells(self.timeline.tops[cursor])

    def depth(self, cursor: int) -> int:
        return self.timeline.depths[self.timeline.tops[cursor]]

    def is_conflict(self, step: Step) -> bool:
        return self.table.has_conflict(step.row, step.lookahead)
