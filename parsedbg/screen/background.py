"""Results that a frame can do without until they are ready."""

from collections.abc import Callable, Hashable
from typing import TypeVar, cast

from parsedbg.limits import Progress

Result = TypeVar("Result")


class Background:
    """This one works at once, so that frames without a terminal are always complete.

    The application substitutes one that works in a thread. Work may only read what never changes,
    such as tables.
    """

    def __init__(self) -> None:
        self._results: dict[Hashable, object] = {}

    def result(self, key: Hashable, work: Callable[[Progress], Result]) -> Result | None:
        """What `work` gives, or None while it is under way."""
        if key not in self._results:
            self._results[key] = work(Progress())
        return cast(Result, self._results[key])

    def forget(self) -> None:
        self._results.clear()
