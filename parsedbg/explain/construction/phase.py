"""What the phases of a construction have in common."""

from bisect import bisect_left
from collections.abc import Iterable
from itertools import accumulate


class Phase:
    """Step 0 introduces the phase. The others come in groups: rounds, states or rows.

    Only the sizes of the groups are kept, as a large grammar has a million steps.
    """

    def __init__(self, sizes: Iterable[int]) -> None:
        self.ends = list(accumulate(sizes, initial=0))
        """Step 0, then the last step of each group."""

    @property
    def last(self) -> int:
        return self.ends[-1]

    def locate(self, step: int) -> tuple[int, int]:
        """The group of a step other than 0, and how many of its steps come before it."""
        group = bisect_left(self.ends, step) - 1
        return group, step - self.ends[group] - 1
