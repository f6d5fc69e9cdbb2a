"""Looking ahead from an error: what the parser would make of the input from some stack."""

from parsedbg.engine.machine import ACCEPTED, REJECTED, Machine
from parsedbg.engine.recovery.attempts import Reach
from parsedbg.engine.trial import Trial
from parsedbg.lexer.tokens import Tokens

HORIZON = 250
"""Attempts are compared on this many tokens."""
_MOST_END_MARKERS = 16
_MOST_SETTLING = 8


class Probe(Trial):
    """A trial at the error that the timeline has come to."""

    def __init__(self, machine: Machine, tokens: Tokens, most_skipped: int) -> None:
        super().__init__(machine)
        self.machine = machine
        self.tokens = tokens
        self.position = machine.timeline.positions[-1]
        self.furthest = self.position + most_skipped
        """The last token that recovery may skip to."""
        self.top = machine.timeline.tops[-1]
        self.end = machine.grammar.end
        self._fed: dict[tuple[int, int], int] = {}
        self._reaches: dict[tuple[int, int, int], Reach] = {}

    def read(self, top: int, terminal: int) -> int:
        """`feed`, remembered. The end marker is accepted or rejected, even if rules use it."""
        after = self._fed.get((top, terminal))
        if after is None:
            after = self.feed(top, terminal)
            if terminal == self.end:
                for _ in range(_MOST_END_MARKERS):
                    after = after if after < 0 else self.feed(after, terminal)
                after = min(after, REJECTED)
            elif after >= 0:
                after = self.machine.trial_settle(after, self.push, _MOST_SETTLING)
            self._fed[top, terminal] = after
        return after

    def can_read(self, top: int, position: int) -> bool:
        return self.read(top, self.tokens.terminal(position)) != REJECTED

    def reach(self, top: int, position: int, horizon: int | None = None) -> Reach:
        """Parses on from token `position`. Attempts that come to one stack share the rest."""
        horizon = self.position + HORIZON if horizon is None else horizon
        passed = []
        while (reach := self._reaches.get((top, position, horizon))) is None:
            passed.append((top, position, horizon))
            top = self.read(top, self.tokens.terminal(position))
            if top < 0 or position >= horizon:
                reach = Reach(
                    position,
                    "accept" if top == ACCEPTED else "error" if top == REJECTED else "horizon",
                )
                break
            position += 1
        self._reaches.update(dict.fromkeys(passed, reach))
        return reach
