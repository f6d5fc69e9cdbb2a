"""Styled lines as a Textual widget, and our themes for Textual's own widgets."""

from collections.abc import Sequence

from rich.cells import cell_len
from rich.segment import Segment
from textual.color import Color
from textual.filter import LineFilter
from textual.geometry import Region
from textual.strip import Strip
from textual.theme import Theme as TextualTheme
from textual.widget import Widget

from parsedbg.views.line import Line
from parsedbg.views.themes import Theme


class Canvas(Widget):
    """Whenever Textual paints it, it shows `lines` as they are then."""

    ALLOW_SELECT = False

    def __init__(self, theme: Theme, lines: Sequence[Line] = ()) -> None:
        super().__init__()
        self._theme = theme
        self.lines = lines

    def render_lines(self, crop: Region) -> list[Strip]:
        return [self.render_line(y).crop(*crop.column_span) for y in crop.line_range]

    def render_line(self, y: int) -> Strip:
        pieces = self.lines[y].pieces if y < len(self.lines) else []
        strip = Strip([Segment(piece.text, self._theme[piece.role]) for piece in pieces])
        return strip.simplify().adjust_cell_length(self.size.width, self._theme.base)


class AsciiFilter(LineFilter):
    """Keeps each character's width, so that the editor's caret stays on it."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [
            each if each.text.isascii() else each._replace(text="".join(map(_plain, each.text)))
            for each in segments
        ]


def _plain(character: str) -> str:
    return character if character.isascii() else "?" * cell_len(character)


class ColourlessFilter(LineFilter):
    """Textual's own filter for NO_COLOR still sends the codes for the default colours."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [each._replace(style=each.style and each.style.without_color) for each in segments]


def textual_theme(theme: Theme) -> TextualTheme:
    """For a theme with colours of its own."""

    def colour(role: str, background: bool = False) -> str:
        found = theme[role].bgcolor if background else theme[role].color
        assert found is not None
        return found.get_truecolor().hex

    return TextualTheme(
        "parsedbg",
        primary=colour("accent"),
        foreground=colour(""),
        background=colour("", background=True),
        surface=colour("", background=True),
        dark=theme.name != "light",
    )
