"""Something other than the parse that has a timeline, such as the construction of a table."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import ClassVar

from parsedbg.limits import Progress
from parsedbg.session.registry import whole_number
from parsedbg.views.line import Line

_FORWARDS = ("step", "next", "finish", "continue", "last")
_BACKWARDS = ("back", "reverse-next", "reverse-finish", "reverse-continue", "first")
MOVING = (*_FORWARDS, *_BACKWARDS, "goto")


class Activity(ABC):
    """While it is open, the commands in `MOVING` move its cursor and leave the parse where it is.

    So it is stepped, rewound, played and recorded just as a parse is. It ends when its layout is
    closed, or the table or the input changes.
    """

    title: ClassVar[str]
    keys: ClassVar[Mapping[str, str]] = {}
    """Keys that give another command line while it is open."""
    footer: ClassVar[Mapping[str, str]] = {}
    """Keys with their labels, in place of the usual footer."""
    cursor = 0

    @abstractmethod
    def length(self) -> int:
        """The steps known so far."""

    @property
    def is_complete(self) -> bool:
        return True

    def reach(self, cursor: int, progress: Progress) -> None:
        """Work out the steps up to `cursor` and one more, where that is done lazily."""
        return

    def is_landmark(self, cursor: int, major: bool) -> bool:
        """Where `next` stops, or with `major` where `finish` and `continue` do."""
        return not major

    @abstractmethod
    def narration(self) -> Line:
        """One sentence on the step at the cursor."""

    def move_to(self, cursor: int, progress: Progress) -> None:
        self.reach(cursor, progress)
        self.cursor = max(0, min(cursor, self.length()))

    def move(self, command: str, arguments: str, progress: Progress) -> None:
        sign = 1 if command in _FORWARDS else -1
        if command == "goto":
            self.move_to(whole_number(arguments), progress)
        elif command in ("first", "last"):
            self.move_to(sign * sys.maxsize, progress)
        elif command in ("step", "back"):
            self.move_to(self.cursor + sign * whole_number(arguments, 1), progress)
        else:
            self._to_landmark(sign, whole_number(arguments, 1), "next" not in command, progress)

    def _to_landmark(self, sign: int, count: int, major: bool, progress: Progress) -> None:
        at = self.cursor
        while count and 0 <= at + sign <= self.length():
            at += sign
            self.reach(at, progress)
            count -= self.is_landmark(at, major)
        self.move_to(at, progress)
