"""A line as SVG elements, each placed by its column so that no font can shift it."""

from collections.abc import Iterator
from html import escape
from itertools import groupby
from typing import NamedTuple

import regex
from rich.cells import cell_len
from rich.color import Color, blend_rgb
from rich.color_triplet import ColorTriplet
from rich.terminal_theme import TerminalTheme

from parsedbg.export.shapes import (
    BOX_CHARACTERS,
    CELL_HEIGHT,
    CELL_WIDTH,
    HORIZONTALS,
    box_attributes,
)
from parsedbg.views.line import Line
from parsedbg.views.themes import THEMES, Theme

FONTS = "'DejaVu Sans Mono',Menlo,Consolas,'Liberation Mono',monospace"
_BASELINE = 15
_FONT_SIZE = 15
_DIMMED = 0.4
_ANSI_ROLES = ("border", "removed", "added", "warning", "reduce", "state", "accent", "")
# A horizontal line, ASCII words, or any other single character with its marks.
_MARK = regex.compile(rf"([{HORIZONTALS}])\1*|(?:[!-~](?!\p{{M}})(?: (?=[!-~]))?)+| +|\X")


def _triplet(colour: Color | None) -> ColorTriplet:
    return (colour or Color.default()).get_truecolor()


# The dark theme's colours stand in for a terminal's own.
_TERMINAL = TerminalTheme(
    _triplet(THEMES["dark"].base.bgcolor),
    _triplet(THEMES["dark"].base.color),
    [_triplet(THEMES["dark"][role].color) for role in _ANSI_ROLES],
)


class Ink(NamedTuple):
    colour: str
    background: str
    bold: bool
    italic: bool
    underline: bool


def ink_of(theme: Theme, role: str) -> Ink:
    style = theme[role]
    colour = (style.color or Color.default()).get_truecolor(_TERMINAL)
    background = (style.bgcolor or Color.default()).get_truecolor(_TERMINAL, foreground=False)
    colour = blend_rgb(colour, background, _DIMMED) if style.dim else colour
    if style.reverse:
        colour, background = background, colour
    return Ink(colour.hex, background.hex, *map(bool, (style.bold, style.italic, style.underline)))


class Painter:
    """Draws lines at the top of the picture, and collects the style rules that they use.

    Browsers stretch a word to its cells, which `for_browser` relies on to keep a page small.
    Other renderers ignore that, so otherwise each character is centred in its own cell.
    """

    def __init__(self, theme: Theme, for_browser: bool = False) -> None:
        self.paper = ink_of(theme, "").background
        self._theme = theme
        self._for_browser = for_browser
        self._inks: dict[str, Ink] = {}
        self._classes: dict[str, str] = {}

    def style_sheet(self) -> str:
        text = f"font-family:{FONTS};font-size:{_FONT_SIZE}px;text-anchor:middle"
        shared = (
            f"text{{{text};font-variant-ligatures:none}}path{{fill:none;stroke-linejoin:bevel}}"
        )
        own = "".join(f".{name}{{{rule}}}" for rule, name in self._classes.items())
        return f"{shared}rect{{shape-rendering:crispEdges}}{own}"

    def elements(self, line: Line) -> Iterator[str]:
        """Backgrounds come first, so that none covers a character's overhang."""
        inked = [(self._ink(piece.role), column, piece) for column, piece in line.placed()]
        for background, group in groupby(inked, lambda each: each[0].background):
            if background != self.paper:
                run = list(group)
                cells = sum(piece.width for *_, piece in run)
                yield self._bar(run[0][1], cells, background, f'height="{CELL_HEIGHT}"')
        for ink, group in groupby(inked, lambda each: each[0]):
            run = list(group)
            yield from self._marks("".join(piece.text for *_, piece in run), run[0][1], ink)

    def _ink(self, role: str) -> Ink:
        if role not in self._inks:
            self._inks[role] = ink_of(self._theme, role)
        return self._inks[role]

    def _class(self, rule: str) -> str:
        name = self._classes.setdefault(rule, f"c{len(self._classes)}")
        return f'class="{name}"'

    def _bar(self, column: int, cells: int, colour: str, extent: str) -> str:
        place = f'x="{column * CELL_WIDTH}" width="{cells * CELL_WIDTH}" {extent}'
        return f"<rect {place} {self._class(f'fill:{colour}')}/>"

    def _marks(self, text: str, column: int, ink: Ink) -> Iterator[str]:
        if ink.underline:
            yield self._bar(column, cell_len(text), ink.colour, f'y="{_BASELINE + 2}" height="1"')
        for match in _MARK.finditer(text):
            mark, cells = match[0], cell_len(match[0])
            if mark[0] in BOX_CHARACTERS:
                stroke = self._class(f"stroke:{ink.colour}")
                yield f"<path {box_attributes(mark[0], column, cells)} {stroke}/>"
            elif not mark.isspace():
                yield self._text(mark, column, cells, ink)
            column += cells

    def _text(self, mark: str, column: int, cells: int, ink: Ink) -> str:
        rule = (
            f"fill:{ink.colour}{';font-weight:bold' * ink.bold}{';font-style:italic' * ink.italic}"
        )
        start = f'<text y="{_BASELINE}" {self._class(rule)}'
        word = mark.rstrip(" ")
        if len(word) > 1 and word.isascii() and not self._for_browser:
            letters = (
                f'<tspan x="{_centre(at, 1)}">{escape(letter)}</tspan>'
                for at, letter in enumerate(word, column)
            )
            return f"{start}>{''.join(letters)}</text>"
        cells -= len(mark) - len(word)
        length = f' textLength="{cells * CELL_WIDTH}"' * (len(word) > 1 and word.isascii())
        return f'{start} x="{_centre(column, cells)}"{length}>{escape(word)}</text>'


def _centre(column: int, cells: int) -> str:
    return f"{(column + cells / 2) * CELL_WIDTH:g}"
