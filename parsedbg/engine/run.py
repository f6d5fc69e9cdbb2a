"""One parser on one input. Steps are taken when first asked for, and kept."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from parsedbg.engine.batch import batcher_for
from parsedbg.engine.descent import DescentMachine
from parsedbg.engine.loops import LoopGuard
from parsedbg.engine.machine import Machine
from parsedbg.engine.predictive import PredictiveMachine
from parsedbg.engine.predictive_k import StrongLlMachine
from parsedbg.engine.recovery.attempts import Attempt
from parsedbg.engine.recovery.recoverer import Recoverer
from parsedbg.engine.recovery.strategies import NO_RECOVERY, Recovery
from parsedbg.engine.shift_reduce import ShiftReduceMachine
from parsedbg.engine.timeline import Move
from parsedbg.engine.trial import Trial
from parsedbg.grammar.diagnostics import ParsedbgError, counted
from parsedbg.grammar.model import TerminalSet
from parsedbg.lexer.tokens import Tokens
from parsedbg.limits import DEFAULT_LIMITS, Limits, Progress, how_to_raise
from parsedbg.tables.llk import StrongLlTable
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
    """The terminal at `position`, or an inserted one until it is consumed."""
    row: int
    """The table row consulted, or -1."""
    column: int
    """The table column for the lookahead: the terminal itself, except under LL(k)."""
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
    recovered: bool = False
    opener: int | None = None
    """The token that opens a bracket which is never closed."""
    attempts: tuple[Attempt, ...] = ()
    """The ways to go on that recovery found, best first."""
    taken: int = 0
    """The attempt that this run follows."""
    note: str = ""
    """What the attempts do not show, such as why recovery fell back to panic."""

    @property
    def fell_back(self) -> bool:
        return bool(self.attempts) and self.attempts[0].is_fallback


def machine_for(table: Table, tokens: Tokens | None = None) -> Machine:
    """Only a machine that looks more than one token ahead needs `tokens`."""
    if isinstance(table, StrongLlTable):
        assert tokens is not None
        return StrongLlMachine(table, tokens)
    if isinstance(table, LrTable):
        return ShiftReduceMachine(table)
    return DescentMachine(table) if isinstance(table, RllTable) else PredictiveMachine(table)


class Run:
    """`choices` names, by step, the entries to take in place of a conflict's default.

    `adopted` names, by error, the attempt to follow in place of the best one.
    """

    def __init__(
        self,
        table: Table,
        tokens: Tokens,
        limits: Limits = DEFAULT_LIMITS,
        choices: Mapping[int, Action] | None = None,
        recovery: Recovery = NO_RECOVERY,
        adopted: Mapping[int, int] | None = None,
    ) -> None:
        self.table = table
        self.grammar = table.grammar
        self.tokens = tokens
        self.limits = limits
        self.choices = dict(choices or {})
        self._chosen_steps = sorted(self.choices)
        self.machine = machine_for(table, tokens)
        self.timeline = self.machine.timeline
        self.errors: list[InputError] = []
        self.finished = False
        self.failure: ParsedbgError | None = None
        """Set where a limit, not the input, ended the run."""
        self.recovery = recovery
        self.adopted = dict(adopted or {})
        self.edits = self.machine.edits
        self._recoverer = Recoverer(self.machine, tokens, recovery, limits)
        self.strategy = self._recoverer.strategy
        """The strategy in use; `strategy_note` says why if it is not the one asked for."""
        self.strategy_note = self._recoverer.note
        self.gave_up = ""
        """Why recovery ended the run, if it did."""
        self.needs_no_repair = False
        """Whether the run ended at its first error because the rules allow that token."""
        self._guard = LoopGuard(self.machine)
        self._batcher = batcher_for(self.machine, tokens)

    def __len__(self) -> int:
        """The steps taken so far."""
        return len(self.timeline)

    @property
    def accepted(self) -> bool:
        return self.finished and not self.errors

    @property
    def reached_end(self) -> bool:
        """Whether the parser accepted, with or without recovery."""
        return self.finished and self.timeline.moves[-1] == Move.ACCEPT

    def reach(self, cursor: int, progress: Progress | None = None) -> int:
        """Parse until there are `cursor` steps or no more; gives the nearest configuration."""
        while len(self) < cursor and not self.finished:
            self.extend(progress)
        return max(0, min(cursor, len(self)))

    def finish(self, progress: Progress | None = None) -> None:
        while not self.finished:
            self.extend(progress)

    def extend(self, progress: Progress | None = None) -> None:
        """Take one more batch of steps. If `progress` is cancelled, the run can go on later."""
        progress = progress or Progress()
        progress.report(len(self), "steps")
        goal = len(self) + BATCH
        while len(self) < goal and not self.finished:
            position = self.timeline.positions[-1]
            if len(self) >= (allowed := self.limits.steps_allowed(position)):
                self._exceed_limit(position, allowed)
            elif self._recoverer.is_due(position):
                self._recover(position)
            elif not self._parse_many(min(goal, allowed)):
                self._parse(position, progress)

    def reach_error(self, progress: Progress | None = None) -> None:
        """Parse until there is an error or no more steps."""
        while not self.errors and not self.finished:
            self.extend(progress)

    def _parse_many(self, goal: int) -> bool:
        """The quick way, up to the next step that needs care; False if this one does."""
        if not self._batcher or self._recoverer.plan or self.edits.pending is not None:
            return False
        if not self._guard.is_clear(self.timeline.tops[-1]):
            return False
        self._guard.reset()
        coming = bisect_left(self._chosen_steps, len(self))
        stop = min([goal, *self._chosen_steps[coming : coming + 1]])
        return self._batcher.take(stop - len(self)) > 0

    def _parse(self, position: int, progress: Progress) -> None:
        timeline, pending = self.timeline, self.edits.pending
        terminal = self.tokens.terminal(position) if pending is None else pending
        top, chosen = timeline.tops[-1], self.choices.get(len(self))
        advance = pending is None and terminal != self.grammar.end
        # A choice that is still to come can end a loop.
        is_steered = bool(self._chosen_steps) and len(self) <= self._chosen_steps[-1]
        if not is_steered and self._guard.repeats(top):
            self._fail(Move.STOP, 0, self._guard.reason(top))
        elif not self.machine.step(terminal, advance, chosen):
            # A cancelled search comes back to this configuration, which is no loop.
            self._guard.reset()
            self._reject(position, progress)
        elif timeline.moves[-1] == Move.ACCEPT:
            self.finished = True
        elif pending is not None and timeline.moves[-1] in (Move.SHIFT, Move.MATCH):
            self.edits.note_consumed()
            self._guard.reset()
        elif chosen or timeline.positions[-1] != position:
            self._guard.reset()

    def _recover(self, position: int) -> None:
        if self._stops_at_lexer_failure(position):
            return
        self._guard.reset()
        self._recoverer.take_step(len(self.errors) - 1)
        if self.timeline.moves[-1] == Move.GIVE_UP:
            self.gave_up = self._recoverer.excuse
            self.errors[-1].recovered = False
            self.finished = True

    def _exceed_limit(self, position: int, allowed: int) -> None:
        reason = f"more than {allowed:,} steps; {how_to_raise('steps')}"
        if allowed < self.limits.steps:
            tokens, advice = counted(position + 1, "token"), how_to_raise("steps_per_token")
            reason = f"more than {allowed:,} steps for {tokens}; {advice}"
        self.failure = ParsedbgError(reason, self.tokens.source, self.tokens.span(position))
        self._fail(Move.STOP, 0, reason)

    def _stops_at_lexer_failure(self, position: int) -> bool:
        if self.tokens.has(position + 1) or not self.tokens.failure:
            return False
        self.failure = self.tokens.failure
        self._fail(Move.STOP, 0, self.failure.diagnostic.message)
        return True

    def _reject(self, position: int, progress: Progress) -> None:
        if self.edits.pending is not None:
            self._fail(Move.STOP, 0, "the action chosen leaves no place for the inserted token")
        elif isinstance(self.machine, StrongLlMachine):
            position, expected = self.machine.locate_error()
            if not self._stops_at_lexer_failure(position):
                self._fail(Move.ERROR, expected)
            self.errors[-1].position = position
        elif self._stops_at_lexer_failure(position):
            return
        elif self._recoverer.is_quiet(position):
            self._recoverer.plan_quietly()
        else:
            self._report(position, progress)

    def _report(self, position: int, progress: Progress) -> None:
        # Steps already taken on the bad token have narrowed the choice, so ask before them.
        arrival = max(self.arrival(position), self.edits.settled)
        with Trial(self.machine) as trial:
            expected = trial.expected(self.timeline.tops[arrival])
        # Recovery leaves the user's own choices standing.
        start = max([arrival, *(step + 1 for step in self.choices if step < len(self))])
        is_last = len(self.errors) + 1 >= self.recovery.max_errors
        # The search comes before anything is recorded, so that cancelling it leaves no trace.
        self.needs_no_repair = self.strategy != "none" and self._is_false_alarm(position, progress)
        recovers = self.strategy != "none" and not self.needs_no_repair
        found = self._recoverer.search(start, progress) if recovers and not is_last else ((), "")
        self._fail(Move.ERROR, expected)
        error = self.errors[-1]
        error.opener = self._recoverer.brackets.unclosed(position)
        if not recovers:
            return
        self.finished = False
        if is_last:
            self._recoverer.give_up(f"gave up after {counted(len(self.errors), 'error')}")
            return
        error.attempts, error.note = found
        wanted = self.adopted.get(len(self.errors) - 1, 0)
        error.taken = wanted if 0 <= wanted < len(error.attempts) else 0
        error.recovered = True
        self._recoverer.follow(error.attempts[error.taken], start)

    def _is_false_alarm(self, position: int, progress: Progress) -> bool:
        """A token that fits needs no repair. Yacc's `error` rules are followed all the same."""
        test = self.recovery.is_allowed
        if test is None or self.errors or self.strategy == "error-token":
            return False
        return test(self.table, self.tokens, position, self.limits, progress)

    def _fail(self, move: Move, expected: TerminalSet, reason: str = "") -> None:
        timeline = self.timeline
        self.errors.append(InputError(len(self), timeline.positions[-1], expected, reason))
        timeline.record(move, len(self.errors) - 1, timeline.tops[-1])
        self.finished = True

    def arrival(self, position: int) -> int:
        """The first configuration, of those so far, in which that token is the lookahead."""
        return min(bisect_left(self.timeline.positions, position), len(self))

    def output(self, cursor: int, first: int = 0) -> Iterator[tuple[int, int]]:
        """The productions applied at `cursor`, from number `first`, each after its step."""
        for step in self.timeline.output_log.at(cursor, first):
            yield step, self.timeline.production(step)

    def output_count(self, cursor: int) -> int:
        """How many productions `output` has."""
        return self.timeline.output_log.count(cursor)

    def lookahead(self, cursor: int) -> int:
        inserted = self.edits.pending_at(cursor)
        if inserted is not None:
            return inserted
        return self.tokens.terminal(self.timeline.positions[cursor])

    def error_at(self, cursor: int) -> int | None:
        """The index of the latest error that has shown at `cursor`, or shows in the next step."""
        index = bisect_left(self.errors, cursor + 1, key=lambda error: error.step)
        return index - 1 if index else None

    def step(self, number: int) -> Step:
        """A step that has been taken."""
        timeline = self.timeline
        top, position = timeline.tops[number], timeline.positions[number]
        move, lookahead = Move(timeline.moves[number]), self.lookahead(number)
        return Step(
            number,
            move,
            timeline.values[number],
            top,
            position,
            lookahead,
            -1 if move.is_recovery else self.machine.row(top),
            self.machine.column(position, lookahead),
            timeline.production(number),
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
        return self.table.has_conflict(step.row, step.column)
