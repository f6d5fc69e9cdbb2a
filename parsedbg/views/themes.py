"""How each role of a piece of text looks.

Whatever a colour says, a glyph or an attribute says too, so the `mono` theme loses no meaning.
"""

from dataclasses import astuple, dataclass, fields

from rich.style import Style


@dataclass(frozen=True)
class Palette:
    """Each field is a Rich style. The defaults use no colour."""

    base: str = ""
    plain: str = ""
    """The colour of `base`, to lay over other colours."""
    muted: str = "dim"
    faint: str = "dim"
    accent: str = ""
    blue: str = ""
    green: str = ""
    yellow: str = ""
    red: str = ""
    violet: str = ""
    bar: str = ""
    message: str = "bold"
    current: str = "bold"
    selected: str = "bold underline"


_ROLES = {
    "dim": "{muted}",
    "border": "{faint}",
    "strong": "bold",
    "heading": "bold {accent}",
    "focus": "bold reverse {accent}",
    "key": "bold {accent}",
    "accent": "{accent}",
    "bar": "{bar}",
    "current": "{current}",
    "selected": "{selected}",
    "message": "{message}",
    "picked": "not dim reverse {plain}",
    "terminal": "{green}",
    "nonterminal": "{blue}",
    "helper": "italic {blue}",
    "keyword": "{violet}",
    "state": "{violet}",
    "dot": "bold {yellow}",
    "consumed": "{muted}",
    "lookahead": "not dim bold reverse {yellow}",
    "span": "not dim underline {blue}",
    "handle": "bold {yellow}",
    "pending": "italic {muted}",
    "shift": "{green}",
    "reduce": "{blue}",
    "good": "bold {green}",
    "warning": "bold {yellow}",
    "error": "bold {red}",
    "conflict": "bold {red}",
    "breakpoint": "{red}",
    "added": "{green}",
    "removed": "{red}",
}


class Theme(dict[str, Style]):
    """Maps a piece's roles to its style."""

    def __init__(self, name: str, palette: Palette) -> None:
        super().__init__()
        self.name = name
        self.base = Style.parse(palette.base)
        self.uses_terminal_colours = palette.base == Palette.base
        self._palette = dict(zip((f.name for f in fields(palette)), astuple(palette), strict=True))

    def __missing__(self, roles: str) -> Style:
        styles = (Style.parse(_ROLES[role].format_map(self._palette)) for role in roles.split())
        self[roles] = Style.chain(self.base, *styles)
        return self[roles]


# The backgrounds are close enough to grey to stay so on a terminal with 256 colours.
_PALETTES = {
    "dark": Palette(
        base="#d8dbe2 on #1d1f23",
        plain="#d8dbe2",
        muted="#8b919c",
        faint="#4c515a",
        accent="#6cc5d6",
        blue="#82b1f5",
        green="#a3d183",
        yellow="#f0c674",
        red="#f27d84",
        violet="#c7a0ec",
        bar="on #2b2e34",
        message="on #383c44",
        current="on #32353c",
        selected="on #424750",
    ),
    "light": Palette(
        base="#24272d on #fafafa",
        plain="#24272d",
        muted="#666b74",
        faint="#b4b8bf",
        accent="#08707f",
        blue="#1f56b8",
        green="#2a6e1c",
        yellow="#8f5700",
        red="#bd2130",
        violet="#7a37b0",
        bar="on #e8e9eb",
        message="on #dfe1e4",
        current="on #ebecee",
        selected="on #d5d7db",
    ),
    # The terminal's own colours, leaving out those that vanish on a light or a dark background.
    "ansi": Palette(
        plain="default", accent="cyan", blue="cyan", green="green", yellow="default", red="red"
    ),
    "mono": Palette(),
}
THEMES = {name: Theme(name, palette) for name, palette in _PALETTES.items()}
