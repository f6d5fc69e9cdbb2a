"""Editing a text in place."""

import re
from collections.abc import Iterator

from rich.style import Style
from rich.text import Text
from textual.app import ComposeResult
from textual.screen import Screen
from textual.widgets import TextArea
from textual.widgets.text_area import Document, DocumentNavigator, TextAreaTheme, WrappedDocument

from parsedbg.grammar.source import Source
from parsedbg.notation.decoding import text_source
from parsedbg.screen.chrome import key_bar
from parsedbg.screen.commands.editing import Opening
from parsedbg.tui.painting import Canvas
from parsedbg.views.line import Line
from parsedbg.views.themes import Theme

_KEYS = {"escape": "run", "ctrl+s": "save and run", "ctrl+z": "undo", "ctrl+y": "redo"}
_TYPED = {"enter": "\n", "tab": "\t", "space": " "}
_UNUSUAL = re.compile(r"[^\t\n -~]")
_WIDEST_TERMINAL = 1000


class _StandIns:
    """Private-use characters in place of those that are unsafe to show.

    TextArea would send them to the terminal, take some for line ends, and give others no cell.
    """

    def __init__(self) -> None:
        self._for: dict[str, str] = {}
        self._free: Iterator[str] = map(chr, range(0xF_0000, 0x11_0000))

    def hidden(self, text: str) -> str:
        """Private-use characters are unprintable too, so the user's own never pass for ours."""
        return _UNUSUAL.sub(self._stand_in, text)

    def _stand_in(self, match: re.Match[str]) -> str:
        character = match[0]
        if not character.isprintable() and character not in self._for:
            self._for[character] = next(self._free)
        return self._for.get(character, character)

    def restored(self, text: str) -> str:
        return text.translate({ord(ours): theirs for theirs, ours in self._for.items()})


class _QuickWrapping(WrappedDocument):
    """Textual's goes through every line for each row that it draws, and wraps all at any excuse."""

    @property
    def height(self) -> int:
        return len(self._offset_to_line_info)

    def wrap(self, width: int, tab_width: int | None = None) -> None:
        if not width or width != self._width:
            super().wrap(width, tab_width)


class _SafeTextArea(TextArea):
    def __init__(self, text: str) -> None:
        super().__init__(show_line_numbers=True)
        self.cursor_blink = False
        self.document = Document(text)
        self.wrapped_document = _QuickWrapping(self.document, tab_width=self.indent_width)
        self.navigator = DocumentNavigator(self.wrapped_document)

    def get_line(self, line_index: int) -> Text:
        line = self.document.get_line(line_index)
        return Text(re.sub("[\U000f0000-\U0010ffff]", "\ufffd", line), end="", no_wrap=True)


def _area_theme(theme: Theme) -> TextAreaTheme:
    own_colours = not theme.uses_terminal_colours
    return TextAreaTheme(
        "parsedbg",
        gutter_style=theme["dim"],
        cursor_style=Style(reverse=True, underline=not own_colours),
        cursor_line_style=theme["current"] if own_colours else Style(),
        cursor_line_gutter_style=theme["current dot"],
        bracket_matching_style=Style(bold=True, underline=True),
        selection_style=theme["selected" if own_colours else "picked"],
    )


class Editor(Screen[None]):
    CSS = """
    Editor TextArea, Editor TextArea:focus { border: none; padding: 0; scrollbar-size: 0 0; }
    """

    def __init__(self, source: Source, opening: Opening, theme: Theme) -> None:
        super().__init__()
        self._source, self._opening, self._theme = source, opening, theme
        self._stand_ins = _StandIns()
        self._area = _SafeTextArea(self._stand_ins.hidden(source.text))
        self._area.register_theme(_area_theme(theme))
        self._area.theme = "parsedbg"

    @property
    def text(self) -> str:
        return self._stand_ins.restored(self._area.text)

    @property
    def selected_text(self) -> str:
        return self._stand_ins.restored(self._area.selected_text)

    def compose(self) -> ComposeResult:
        name = self._source.name.strip("<>").rsplit("/", 1)[-1]
        title = Line(" Editing ").add(name, "heading").pad(_WIDEST_TERMINAL).underlaid("bar")
        bottom = [key_bar(_KEYS, _WIDEST_TERMINAL)]
        if self._opening.problem:
            parts = Line(f" {self._opening.problem}", "error").wrapped(self.app.size.width, 1)
            bottom[:0] = (part.pad(_WIDEST_TERMINAL).underlaid("message") for part in parts[:3])
        yield self._bar([title])
        yield self._area
        yield self._bar(bottom)

    def _bar(self, lines: list[Line]) -> Canvas:
        canvas = Canvas(self._theme, lines)
        canvas.styles.height = len(lines)
        return canvas

    def on_mount(self) -> None:
        self._area.move_cursor((self._opening.line - 1, self._opening.column - 1))
        self.set_focus(self._area)
        self.call_after_refresh(self._area.scroll_cursor_visible, center=True)

    async def press(self, key: str) -> None:
        """Textual would deliver letters and editing keys by two routes, and so out of order."""
        if key == "ctrl+v":
            self.paste(self._stand_ins.restored(self.app.clipboard))
        elif len(key) == 1 or key in _TYPED:
            self.paste(_TYPED.get(key, key))
        elif (active := self.active_bindings.get(key)) and active.node is self._area:
            await self.app.run_action(active.binding.action, self._area)

    def paste(self, text: str) -> None:
        hidden = self._stand_ins.hidden(text_source("", text).text)
        self._area.replace(hidden, *self._area.selection, maintain_selection_offset=False)
