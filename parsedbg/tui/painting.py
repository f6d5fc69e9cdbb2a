"""Paints styled lines with Textual."""

from collections.abc import Sequence

from rich.cells import cell_len
from rich.segment import Segment
from textual.app import App
from textual.color import Color
from textual.filter import LineFilter
from textual.geometry import Region
from textual.strip import Strip
from textual.theme import Theme as TextualTheme
from textual.widget import Widget

from parsedbg.views.glyphs import is_ascii_only
from parsedbg.views.line import Line
from parsedbg.views.themes import Theme


class Canvas(Widget):
    """Shows lines, and repaints only the cells that differ from the lines before."""

    ALLOW_SELECT = False

    def __init__(self, theme: Theme, lines: Sequence[Line] = (), id: str | None = None) -> None:
        super().__init__(id=id)
        self._theme = theme
        self.lines = lines
        self._rows = [self._segments(line) for line in lines]

    def _segments(self, line: Line) -> list[Segment]:
        pieces = (Segment(piece.text, self._theme[piece.role]) for piece in line.pieces)
        return list(Segment.simplify(pieces))

    def show(self, lines: Sequence[Line]) -> None:
        old, self.lines = self.lines, lines
        if len(old) != len(lines) or (lines and old[0].width != lines[0].width):
            self._rows = [self._segments(line) for line in lines]
            self.refresh()
            return
        regions = []
        for y, (before, line) in enumerate(zip(old, lines, strict=True)):
            if before.pieces != line.pieces:
                previous, self._rows[y] = self._rows[y], self._segments(line)
                start = _shared_cells(previous, self._rows[y])
                end = line.width - _shared_cells(previous[::-1], self._rows[y][::-1])
                regions += [Region(start, y, end - start, 1)] * (start < end)
        if regions:
            self.refresh(*regions)

    def render_line(self, y: int) -> Strip:
        row = self._rows[y] if y < len(self._rows) else []
        return Strip(row).adjust_cell_length(self.size.width, self._theme.base)


def _shared_cells(one: list[Segment], other: list[Segment]) -> int:
    cells = 0
    for mine, theirs in zip(one, other, strict=False):
        if mine != theirs:
            break
        cells += mine.cell_length
    return cells


class AsciiFilter(LineFilter):
    """For Textual's own widgets, whose borders and icons know nothing of `--ascii`."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [
            each if each.text.isascii() else each._replace(text="".join(map(_plain, each.text)))
            for each in segments
        ]


def _plain(character: str) -> str:
    if character.isascii():
        return character
    return (" " if character > "\u24ff" and not character.isalnum() else "?") * cell_len(character)


class ThemedApp(App[int]):
    """Gives Textual's widgets the colours of one of our themes."""

    def __init__(self, theme: Theme) -> None:
        super().__init__(ansi_color=theme.uses_terminal_colours)
        self.colours = theme
        self.animation_level = "none"
        if theme.uses_terminal_colours:
            self.theme = "ansi-dark"
            return

        def colour(role: str, background: bool = False) -> str:
            found = theme[role].bgcolor if background else theme[role].color
            assert found is not None
            return found.get_truecolor().hex

        self.register_theme(
            TextualTheme(
                "parsedbg",
                primary=colour("accent"),
                foreground=colour(""),
                background=colour("", background=True),
                surface=colour("", background=True),
                panel=colour("bar", background=True),
                dark=theme.name != "light",
            )
        )
        self.theme = "parsedbg"

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *[AsciiFilter()] * is_ascii_only()]
