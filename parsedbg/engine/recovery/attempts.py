"""One way to go on after an error, and the words for why it ranks where it does."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from parsedbg.engine.timeline import Move
from parsedbg.grammar.diagnostics import counted
from parsedbg.limits import how_to_raise


class Edit(NamedTuple):
    """A step that recovery takes once the parser has come to token `position`."""

    position: int
    move: Move
    value: int


class Reach(NamedTuple):
    """How far the parser gets after an attempt, with no more help."""

    position: int
    outcome: Literal["error", "horizon", "accept"]
    """What stops it at that token: the next error, the end of the look ahead, or success."""

    @property
    def distance(self) -> int:
        return self.position + (self.outcome != "error")


@dataclass(frozen=True)
class Attempt:
    strategy: str
    edits: tuple[Edit, ...]
    reach: Reach
    verdict: str = ""
    """Why it won or lost."""
    item: tuple[int, int] | None = None
    """For a local correction of an LR parser, the production and dot that it goes on from."""
    is_fallback: bool = False
    """Made by panic, because the strategy in use found nothing."""

    @property
    def cost(self) -> int:
        """One for each symbol inserted, assumed, skipped or dropped."""
        return sum(edit.move in _PAID for edit in self.edits)


_PAID = (Move.INSERT, Move.ASSUME, Move.SKIP, Move.POP)


def too_far(strategy: str, position: int) -> Attempt:
    """Gives up at `position`, in place of skipping more than the limit allows."""
    why = f"there are too many tokens to skip; {how_to_raise('work')}"
    return Attempt(strategy, (Edit(position, Move.GIVE_UP, 0),), Reach(position, "error"), why)


def judged(ranked: Sequence[Attempt]) -> tuple[Attempt, ...]:
    """Adds verdicts to attempts that are ranked by reach, then cost, then plausibility."""
    best, *others = ranked
    return (
        replace(best, verdict=_why_won(best, others[0] if others else None)),
        *(replace(each, verdict=_why_lost(each, best)) for each in others),
    )


def _why_won(best: Attempt, second: Attempt | None) -> str:
    if second is None:
        return "the only one this cheap" if best.strategy == "repair" else "the only one that fits"
    if best.reach.distance > second.reach.distance:
        return "gets furthest"
    if best.cost < second.cost:
        return "the cheapest of those that get furthest"
    return "first among equals"


def _why_lost(attempt: Attempt, best: Attempt) -> str:
    if attempt.reach.distance < best.reach.distance:
        if best.reach.outcome != "error":
            return "runs into another error"
        sooner = best.reach.position - attempt.reach.position
        return f"meets the next error {counted(sooner, 'token')} sooner"
    if attempt.cost > best.cost:
        return "gets as far, but costs more"
    return "as good, but later in the order of ties"
