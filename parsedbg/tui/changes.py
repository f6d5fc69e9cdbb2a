"""The escape sequences that turn one frame into the next, as few as is cheap to find.

Textual would repaint each changed row from its first column, with all colours for every piece.
"""

import os
from collections.abc import Iterable, Sequence
from itertools import accumulate, filterfalse, zip_longest
from typing import NamedTuple

from rich.color import Color, ColorSystem

from parsedbg.views.line import Line
from parsedbg.views.themes import Theme

_ATTRIBUTES = {"bold": "1", "dim": "2", "italic": "3", "underline": "4", "reverse": "7"}


def terminal_colours() -> ColorSystem:
    """By the rule that Rich, and so Textual, goes by."""
    if os.environ.get("COLORTERM", "").lower() in ("truecolor", "24bit") or os.name == "nt":
        return ColorSystem.TRUECOLOR
    has_256 = os.environ.get("TERM", "").endswith(("-256color", "-kitty"))
    return ColorSystem.EIGHT_BIT if has_256 else ColorSystem.STANDARD


class _Pen(NamedTuple):
    """Parameters of SGR, the sequence that sets the look of text. Empty is the default."""

    attributes: str = ""
    colour: str = ""
    background: str = ""

    @property
    def shows_on_spaces(self) -> bool:
        return "4" in self.attributes or "7" in self.attributes

    def after(self, before: "_Pen") -> str:
        if self.attributes != before.attributes:
            codes = ["0", *self]
        else:
            codes = [
                (self.colour or "39") * (self.colour != before.colour),
                (self.background or "49") * (self.background != before.background),
            ]
        return f"\x1b[{';'.join(filter(None, codes))}m"


class Changes:
    def __init__(self, theme: Theme) -> None:
        self._theme, self._colours = theme, terminal_colours()
        self._pens: dict[str, _Pen] = {}

    def between(self, old: Sequence[Line], new: Sequence[Line]) -> str:
        """A piece is sent unless the old frame has the very same in the same place."""
        parts, pen = [], _Pen()
        for y, (before, line) in enumerate(zip_longest(old, new, fillvalue=Line()), 1):
            if before.pieces == line.pieces:
                continue
            kept, column = set(_placed(before)), None
            for x, text, width, role in filterfalse(kept.__contains__, _placed(line)):
                if x != column:
                    parts.append(f"\x1b[{y};{x + 1}H")
                wanted = self._pens.get(role) or self._pen(role)
                if wanted != pen and not (text.isspace() and _same_on_spaces(wanted, pen)):
                    parts.append(wanted.after(pen))
                    pen = wanted
                parts.append(text)
                # Terminals disagree on some widths; a fresh position keeps the rest in line.
                column = x + width if len(text) == width else None
        return "".join(parts) + "\x1b[0m" * bool(parts)

    def _pen(self, role: str) -> _Pen:
        style = self._theme[role]
        attributes = ";".join(code for name, code in _ATTRIBUTES.items() if getattr(style, name))
        pen = _Pen(attributes, self._code(style.color, True), self._code(style.bgcolor, False))
        return self._pens.setdefault(role, pen)

    def _code(self, colour: Color | None, foreground: bool) -> str:
        return (
            ";".join(colour.downgrade(self._colours).get_ansi_codes(foreground)) if colour else ""
        )


def _placed(line: Line) -> Iterable[tuple[int, str, int, str]]:
    """Each piece's column, text, width and role, without a loop in Python."""
    if not line.pieces:
        return ()
    texts, widths, roles, _ = zip(*line.pieces, strict=True)
    return zip(accumulate(widths, initial=0), texts, widths, roles, strict=False)


def _same_on_spaces(one: _Pen, other: _Pen) -> bool:
    return one.background == other.background and not (one.shows_on_spaces or other.shows_on_spaces)
