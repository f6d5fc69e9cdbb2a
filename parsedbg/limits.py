"""Bounds on work, and the means to watch or cancel a long computation."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

SPARE_STEPS = 200_000


@dataclass(frozen=True, slots=True)
class Limits:
    """Each field has a command-line flag: `states` is raised by `--max-states`."""

    file_bytes: int = 64 * 1024 * 1024
    productions: int = 100_000
    nesting: int = 100
    states: int = 100_000
    steps: int = 50_000_000
    steps_per_token: int = 200
    """On average, beyond `SPARE_STEPS`. This stops a runaway parse of a short input early."""
    match_seconds: float = 2.0
    work: float = 1.0
    """Multiplies the allowance of every search. Each counts in its own unit, so it is a factor."""

    def allowance(self, usual: int) -> int:
        """The work allowed to a search that gets `usual` by default."""
        return max(1, round(usual * self.work))

    def steps_allowed(self, tokens_read: int) -> int:
        return min(self.steps, SPARE_STEPS + self.steps_per_token * (tokens_read + 1))


DEFAULT_LIMITS = Limits()


def how_to_raise(field: str) -> str:
    """The end of a message about the limit called `field`."""
    return f"--max-{field.replace('_', '-')} raises this limit"


class Cancelled(Exception):
    """Raised inside a computation whose `Progress` was cancelled."""


class Progress:
    """Shared by a long computation and whoever waits for it, possibly in another thread.

    Threads cannot be killed, so the computation calls `report` often and is stopped there.
    """

    def __init__(self) -> None:
        self.unit = ""
        self.done = 0
        self.cancelled = False

    def report(self, done: int, unit: str) -> None:
        if self.cancelled:
            raise Cancelled
        self.done, self.unit = done, unit

    def cancel(self) -> None:
        self.cancelled = True

    def __str__(self) -> str:
        return f"{self.done:,} {self.unit}" if self.unit else ""


class OutOfWork(Exception):
    """Raised when a `Budget` is used up."""


class Budget:
    """Counts the steps of a search, so that it gives up at the same point in every run."""

    def __init__(self, steps: int, progress: Progress | None = None) -> None:
        self._most, self._done = steps, 0
        self.progress = progress or Progress()

    def spend(self, steps: int) -> None:
        self._done += steps
        if self._done > self._most:
            raise OutOfWork
        self.progress.report(self._done, "search steps")


@contextmanager
def collector_paused() -> Iterator[None]:
    """For work that makes millions of objects and no garbage, where collecting only costs time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
