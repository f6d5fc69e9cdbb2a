"""Asks a strategy for attempts at an error, and plays the chosen one onto the timeline."""

from collections import deque
from dataclasses import replace
from functools import cached_property

from parsedbg.engine.machine import Machine
from parsedbg.engine.predictive_k import StrongLlMachine
from parsedbg.engine.recovery.attempts import Attempt, Edit
from parsedbg.engine.recovery.brackets import OpenBrackets
from parsedbg.engine.recovery.error_token import QUIET_TOKENS, ErrorToken
from parsedbg.engine.recovery.foresight import LEAST_WORK, MOST_WORK, repair_attempts
from parsedbg.engine.recovery.local import local_attempts
from parsedbg.engine.recovery.panic import Panic
from parsedbg.engine.recovery.probe import Probe
from parsedbg.engine.recovery.repair import Repairing
from parsedbg.engine.recovery.strategies import Recovery, error_terminal, misfit, sync_terminals
from parsedbg.engine.recovery.vocabulary import Vocabulary
from parsedbg.engine.shift_reduce import ShiftReduceMachine
from parsedbg.engine.timeline import Move
from parsedbg.lexer.tokens import Tokens
from parsedbg.limits import Limits, Progress

_MOST_SKIPPED = 200_000
"""Tokens, in a whole run. Each skip is kept as an edit, which is far larger than a step."""
_NO_YYERROK = "actions are not run, so yyerrok does not end the three tokens without reports"


class Recoverer:
    def __init__(
        self, machine: Machine, tokens: Tokens, recovery: Recovery, limits: Limits
    ) -> None:
        self._machine = machine
        self._tokens = tokens
        self.strategy, notes = recovery.strategy, []
        if isinstance(machine, StrongLlMachine) and self.strategy != "none":
            self.strategy = "none"
            notes.append(f"the {machine.table.method.title} parser stops at the first error")
        elif why := misfit(self.strategy, machine.table):
            self.strategy = "repair"
            notes.append(f"{why}, so repair is used")
        try:
            sync = sync_terminals(machine.grammar, recovery.sync) if recovery.sync else 0
        except ValueError as error:
            sync = 0
            notes.append(f"{error}, so FOLLOW sets are used")
        self.note = "; ".join(notes)
        self._panic = Panic(machine, sync)
        self.brackets = OpenBrackets(machine.table.analysis, tokens)
        self.plan: deque[Edit] = deque()
        self.excuse = ""
        """Why the plan ends in giving up, if it does."""
        self._quiet_until = 0
        self._skips_left = limits.allowance(_MOST_SKIPPED)
        self._allowance = limits.allowance(MOST_WORK)
        self._least_allowance = limits.allowance(LEAST_WORK)

    @cached_property
    def _vocabulary(self) -> Vocabulary:
        return Vocabulary(self._machine.table.analysis)

    @cached_property
    def _error_token(self) -> ErrorToken:
        error = error_terminal(self._machine.grammar)
        assert error is not None and isinstance(self._machine, ShiftReduceMachine)
        return ErrorToken(self._machine, error)

    def search(self, start: int, progress: Progress) -> tuple[tuple[Attempt, ...], str]:
        """The attempts, of which there is at least one, and a note on them.

        `start` is the configuration in which the bad token arrived.
        """
        machine = self._machine
        with Probe(machine, self._tokens, self._skips_left) as probe:
            top = machine.timeline.tops[start]
            if self.strategy == "panic":
                return self._panic.attempts(probe), ""
            if self.strategy == "error-token":
                is_news = not self._quiet_until and "yyerrok" in machine.grammar.source.text
                return (self._error_token.attempt(probe, quiet=False),), _NO_YYERROK * is_news
            if self.strategy == "local":
                found = local_attempts(machine, probe, self._vocabulary, top)
                note = "" if found else "no local correction lets the parser read on"
            else:
                context = Repairing(probe, self._vocabulary, progress)
                found, note = repair_attempts(context, top, self._allowance)
                self._allowance = max(self._least_allowance, self._allowance - probe.work // 4)
            if found:
                return found, note
            fallback = (replace(each, is_fallback=True) for each in self._panic.attempts(probe))
            return tuple(fallback), f"{note}: fell back to panic"

    def follow(self, attempt: Attempt, start: int) -> None:
        timeline = self._machine.timeline
        self.plan = deque(attempt.edits)
        edits_input = attempt.strategy == "repair" or (
            attempt.strategy == "local" and not self._machine.bottom_up
        )
        if edits_input and timeline.tops[start] != timeline.tops[-1]:
            self.plan.appendleft(Edit(timeline.positions[-1], Move.BACK, start))
        if attempt.strategy == "error-token":
            self._quiet_until = attempt.edits[-1].position + QUIET_TOKENS
        self.excuse = f"gave up: {attempt.verdict}"

    def give_up(self, excuse: str) -> None:
        self.plan = deque([Edit(self._machine.timeline.positions[-1], Move.GIVE_UP, 0)])
        self.excuse = excuse

    def is_quiet(self, position: int) -> bool:
        return position < self._quiet_until

    def plan_quietly(self) -> None:
        with Probe(self._machine, self._tokens, self._skips_left) as probe:
            attempt = self._error_token.attempt(probe, quiet=True)
        self.follow(attempt, len(self._machine.timeline))

    def is_due(self, position: int) -> bool:
        """Whether the next step is recovery's, rather than the parser's."""
        plan = self.plan
        return bool(plan) and plan[0].position == position and self._machine.edits.pending is None

    def take_step(self, error: int) -> None:
        """Record the next edit of the plan. `error` is the index of the last one reported."""
        machine, timeline = self._machine, self._machine.timeline
        position, move, value = self.plan.popleft()
        self.brackets.read_to(position)
        if move is Move.BACK:
            machine.go_back(value)
        elif move is Move.INSERT:
            self.brackets.add(value, position)
            machine.edits.insert(value)
        elif move is Move.SKIP:
            self._skips_left = max(0, self._skips_left - 1)
            self.brackets.skip()
            machine.edits.skip(value)
        elif move is Move.POP:
            self.brackets.drop_from(machine.extent(timeline.tops[-1], len(timeline)).start)
            machine.drop()
        elif move is Move.ASSUME:
            self._assume(value, position)
        elif move in (Move.REDUCE, Move.DEFAULT) and isinstance(machine, ShiftReduceMachine):
            machine.reduce(value, move)
        else:
            timeline.record(move, error, timeline.tops[-1])
        machine.edits.settled = len(timeline)

    def _assume(self, symbol: int, position: int) -> None:
        """A bottom-up parser pushes what it assumes; a top-down one stops predicting it."""
        if isinstance(self._machine, ShiftReduceMachine):
            self._machine.assume(symbol)
        else:
            self._machine.drop()
        self._machine.edits.note_addition()
        self.brackets.add(symbol, position)
