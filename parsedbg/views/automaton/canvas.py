"""A surface for text and for wires that join wherever they meet."""

import unicodedata
from functools import cache
from itertools import pairwise

from parsedbg.views.glyphs import is_ascii_only
from parsedbg.views.line import Line

Point = tuple[int, int]
Arms = tuple[int, ...]
"""The weight of the wire that leaves a cell upwards, to the right, downwards and to the left."""

_LIGHT, _HEAVY = 1, 2
_SIDES = {
    "UP": (0,),
    "RIGHT": (1,),
    "DOWN": (2,),
    "LEFT": (3,),
    "VERTICAL": (0, 2),
    "HORIZONTAL": (1, 3),
}


@cache
def _glyphs() -> dict[Arms, str]:
    """From Unicode's names, such as DOWN LIGHT AND RIGHT HEAVY. Round corners replace square."""
    found = {}
    for code in (*range(0x2500, 0x2504), *range(0x250C, 0x254C), *range(0x256D, 0x2571)):
        arms, weight = [0] * 4, _LIGHT
        for part in unicodedata.name(chr(code)).split(" AND "):
            weight = _HEAVY if "HEAVY" in part else _LIGHT if "LIGHT" in part else weight
            for side in (side for word in part.split() for side in _SIDES.get(word, ())):
                arms[side] = weight
        found[tuple(arms)] = chr(code)
    return found


def _glyph(arms: Arms) -> str:
    up, right, down, left = arms
    across, upright = max(left, right), max(up, down)
    if is_ascii_only():
        return " +#"[max(arms)] if across and upright else " |#"[upright].strip() or " -="[across]
    return _glyphs().get(arms) or _glyphs()[upright, across, upright, across]


class Canvas:
    """Text hides the wires under it."""

    def __init__(self) -> None:
        self._wires: dict[int, dict[int, list[int]]] = {}
        self._texts: dict[int, dict[int, Line]] = {}

    def write(self, x: int, y: int, text: Line) -> None:
        if text.width:
            self._texts.setdefault(y, {})[x] = text

    def wire(self, *corners: Point, heavy: bool = False) -> None:
        for start, end in pairwise(corners):
            (left, top), (right, bottom) = sorted((start, end))
            for x in range(left, right):
                self._arm(x, top, 1, heavy)
                self._arm(x + 1, top, 3, heavy)
            for y in range(top, bottom):
                self._arm(left, y, 2, heavy)
                self._arm(left, y + 1, 0, heavy)

    def _arm(self, x: int, y: int, side: int, heavy: bool) -> None:
        arms = self._wires.setdefault(y, {}).setdefault(x, [0] * 4)
        arms[side] = max(arms[side], _HEAVY if heavy else _LIGHT)

    def lines(self) -> list[Line]:
        return [self._line(y) for y in range(max([*self._wires, *self._texts], default=-1) + 1)]

    def _line(self, y: int) -> Line:
        line, wires, texts = Line(), self._wires.get(y, {}), self._texts.get(y, {})
        for x in sorted({*wires, *texts}):
            if x >= line.width and x in texts:
                line.pad(x).extend(texts[x])
            elif x >= line.width:
                line.pad(x).add(_glyph(tuple(wires[x])), "dot" if _HEAVY in wires[x] else "dim")
        return line
