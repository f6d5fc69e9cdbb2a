"""Detects, exactly, a parser that would go on for ever without reading a token.

While the lookahead stays the same, what a machine does until its stack sinks lower depends only on
its situation. If a situation comes back and the stack has not sunk meanwhile, it must come back
again and again. Conversely an endless run has endlessly many moments after which the stack never
sinks lower, and only finitely many situations, so every loop is caught.
"""

from parsedbg.engine.machine import Machine


class LoopGuard:
    """Watches the steps taken on one lookahead."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._depths: dict[tuple[int, int], int] = {}
        """The situations since which the stack has not sunk, oldest first."""

    def reset(self) -> None:
        self._depths.clear()

    def is_clear(self, top: int) -> bool:
        """Whether nothing that was seen still counts at this depth."""
        depth = self._machine.timeline.depths[top]
        return next(iter(self._depths.values()), depth + 1) > depth

    def repeats(self, top: int) -> bool:
        seen, depth = self._depths, self._machine.timeline.depths[top]
        while seen and next(reversed(seen.values())) > depth:
            seen.popitem()
        situation = self._machine.situation(top)
        if situation in seen:
            return True
        seen[situation] = depth
        return False

    def reason(self, top: int) -> str:
        """Describes the loop that `repeats` has just found."""
        situation, situations = self._machine.situation(top), list(self._depths)
        labels = [label for label, _ in situations[situations.index(situation) :]]
        grows = self._machine.timeline.depths[top] > self._depths[situation]
        return self._machine.describe_loop(labels, grows)
