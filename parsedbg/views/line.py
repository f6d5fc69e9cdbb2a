"""Styled lines: what every view makes, and every screen, printout and export consumes.

Text gets into a line only through `add`, which escapes control characters, and is never parsed as
markup afterwards. So a user's text cannot act on a terminal, whichever view shows it.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from operator import itemgetter
from typing import NamedTuple, Self

from rich.cells import cell_len

from parsedbg.views.glyphs import visible


class Target(NamedTuple):
    """What a piece of text stands for, so that it can be selected or clicked."""

    kind: str
    subject: int | str = 0
    detail: int = 0


class Piece(NamedTuple):
    text: str
    width: int
    role: str = ""
    """Names from `themes`, separated by spaces; later ones are laid over earlier ones."""
    target: Target | None = None


_WIDTH = itemgetter(1)
_piece: Callable[[tuple[str, int, str, Target | None]], Piece] = partial(tuple.__new__, Piece)
"""A frame makes thousands of pieces, and this skips the constructor that is written in Python."""


class Line:
    __slots__ = ("pieces", "width")

    def __init__(self, text: str = "", role: str = "", target: Target | None = None) -> None:
        self.pieces: list[Piece] = []
        self.width = 0
        if text:
            self.add(text, role, target)

    @classmethod
    def of(cls, pieces: Iterable[Piece]) -> Self:
        line = cls.__new__(cls)
        line.pieces = list(pieces)
        line.width = sum(map(_WIDTH, line.pieces))
        return line

    def copy(self) -> "Line":
        line = Line.__new__(Line)
        line.pieces, line.width = self.pieces.copy(), self.width
        return line

    def add(self, text: str, role: str = "", target: Target | None = None) -> Self:
        if text:
            text, width = visible(text)
            self.pieces.append(_piece((text, width, role, target)))
            self.width += width
        return self

    def extend(self, *parts: "Line | str") -> Self:
        for part in parts:
            if isinstance(part, str):
                self.add(part)
            else:
                self.pieces += part.pieces
                self.width += part.width
        return self

    def pad(self, width: int) -> Self:
        return self.add(" " * (width - self.width))

    @property
    def plain(self) -> str:
        return "".join(piece.text for piece in self.pieces)

    def placed(self) -> Iterator[tuple[int, Piece]]:
        """Each piece with the column where it starts."""
        column = 0
        for piece in self.pieces:
            yield column, piece
            column += piece.width

    def target_at(self, column: int) -> Target | None:
        hits = (piece for start, piece in self.placed() if start <= column < start + piece.width)
        return next((piece.target for piece in hits), None)

    def overlaid(self, role: str) -> "Line":
        return Line.of([_piece((t, w, f"{own} {role}", aim)) for t, w, own, aim in self.pieces])

    def underlaid(self, role: str) -> "Line":
        return Line.of([_piece((t, w, f"{role} {own}", aim)) for t, w, own, aim in self.pieces])

    def aimed_at(self, target: Target | None) -> "Line":
        return Line.of([_piece((t, w, role, target)) for t, w, role, _ in self.pieces])

    def cut(self, start: int, end: int) -> "Line":
        """The cells from `start` up to `end`. Half of a wide character becomes a space."""
        kept, column = [], 0
        for piece in self.pieces:
            after = column + piece.width
            if start <= column and after <= end:
                kept.append(piece)
            elif column >= end:
                break
            elif (left := max(0, start - column)) < (right := min(piece.width, end - column)):
                kept.append(Piece(_cells(piece.text, left, right), right - left, *piece[2:]))
            column = after
        return Line.of(kept)

    def clipped(self, width: int) -> "Line":
        """At most `width` cells, ending in an ellipsis if any were dropped."""
        if self.width <= width:
            return self
        return self.cut(0, width - 1).add("…", "dim") if width > 0 else Line()

    def clipped_left(self, width: int) -> "Line":
        if self.width <= width:
            return self
        return Line("…", "dim").extend(self.cut(self.width - width + 1, self.width))

    def clipped_around_dot(self, width: int) -> "Line":
        """For a dotted item: drops text after the arrow first, so that the dot stays in sight."""
        dot = next((column for column, piece in self.placed() if piece.role == "dot"), 0)
        arrow = next(
            (at + piece.width for at, piece in self.placed() if piece.role == "dim" and at), 0
        )
        excess = min(dot - width * 2 // 3, self.width - width, dot - arrow - 1)
        if excess <= 0:
            return self.clipped(width)
        tail = self.cut(arrow + excess + 1, self.width)
        return self.cut(0, arrow).add("…", "dim").extend(tail).clipped(width)

    def fitted(self, width: int) -> "Line":
        """A new line of exactly `width` cells."""
        return self.clipped(width).copy().pad(width)

    def right_aligned(self, width: int) -> "Line":
        return Line(" " * (width - self.width)).extend(self)

    def centred(self, width: int) -> "Line":
        return Line(" " * ((width - self.width) // 2)).extend(self).pad(width)

    def wrapped(self, width: int, indent: int = 0) -> list["Line"]:
        """Broken at spaces; lines after the first are indented."""
        if self.width <= width:
            return [self]
        lines = [Line()]
        for word in self._words():
            length = word.width - (len(word.plain) - len(word.plain.rstrip(" ")))
            if lines[-1].width + length > width and lines[-1].width > indent:
                lines.append(Line(" " * indent))
            lines[-1].extend(word)
        return [line.cut(0, width) if line.plain[width:].isspace() else line for line in lines]

    def _words(self) -> Iterator["Line"]:
        word = Line()
        for piece in self.pieces:
            for text in re.findall(r"[^ ]+ *| +", piece.text):
                if word.pieces and word.pieces[-1].text.endswith(" ") and text[0] != " ":
                    yield word
                    word = Line()
                word.add(text, piece.role, piece.target)
        yield word


def _cells(text: str, start: int, end: int) -> str:
    if text.isascii():
        return text[start:end]
    kept, column = [], 0
    for character in text:
        width = cell_len(character)
        if start < column + width <= end and column >= start:
            kept.append(character)
        elif column < end and column + width > start:
            kept.append(" ")
        column += width
    return "".join(kept)


def joined(parts: Iterable[Line], separator: str = " ", role: str = "") -> Line:
    pieces: list[Piece] = []
    between = Line(separator, role).pieces
    for part in parts:
        pieces += between
        pieces += part.pieces
    return Line.of(pieces[len(between) :])


def sentence(*parts: Line | str) -> Line:
    return Line().extend(*parts)


def in_columns(rows: Sequence[Sequence[Line]], gap: int = 2) -> list[Line]:
    """Pads the cells so that they line up."""
    count = max(map(len, rows), default=0)
    widths = [max(row[at].width for row in rows if at < len(row)) for at in range(count)]
    lines = []
    for row in rows:
        line, edge = Line(), 0
        for cell, width in zip(row, widths, strict=False):
            line.pad(edge).extend(cell)
            edge += width + gap
        lines.append(line)
    return lines


def side_by_side(blocks: Sequence[Sequence[Line]], gap: int = 4) -> list[Line]:
    height = max(map(len, blocks), default=0)
    rows = [[block[y] if y < len(block) else Line() for block in blocks] for y in range(height)]
    return in_columns(rows, gap)
