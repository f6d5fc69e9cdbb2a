"""Bounds on work, and the means to watch or cancel a long computation."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Limits:
    """Each field has a command-line flag: `states` is raised by `--max-states`."""

    file_bytes: int = 64 * 1024 * 1024
    productions: int = 100_000
    nesting: int = 100
    states: int = 100_000
    steps: int = 50_000_000
    match_seconds: float = 2.0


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
