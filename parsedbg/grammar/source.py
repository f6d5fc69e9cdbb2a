"""The text of a user's file, and places in it."""

import re
from array import array
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple


class Span(NamedTuple):
    """Character offsets into a `Source`; `end` is exclusive."""

    start: int
    end: int


NOWHERE = Span(0, 0)


@dataclass(frozen=True)
class Source:
    """Decoded text whose lines end in LF. `encoding` and `newline` say how it was stored."""

    name: str
    text: str
    encoding: str = "utf-8"
    newline: str = "\n"

    @cached_property
    def line_starts(self) -> "array[int]":
        starts = array("q", [0])
        starts.extend(match.end() for match in re.finditer("\n", self.text))
        return starts

    def locate(self, offset: int) -> tuple[int, int]:
        """Line and column of `offset`, both counted from 1."""
        line = bisect_right(self.line_starts, offset)
        return line, offset - self.line_starts[line - 1] + 1

    def line_span(self, line: int) -> Span:
        """The extent of a line without its line end."""
        starts = self.line_starts
        return Span(starts[line - 1], starts[line] - 1 if line < len(starts) else len(self.text))
