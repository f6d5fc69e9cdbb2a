"""Editing a text: in place, or in the user's own editor."""

import os
import re
import shlex
import subprocess
import tempfile
from pathlib import Path
from typing import ClassVar, NamedTuple

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen
from textual.widgets import TextArea

from parsedbg.grammar.source import Source
from parsedbg.notation.decoding import read_source
from parsedbg.session.registry import CommandError
from parsedbg.tui.painting import Canvas
from parsedbg.views.line import Line
from parsedbg.views.themes import Theme

# TextArea would take these for line ends, so they hide in a private-use plane while being edited.
_ODD_BREAKS = "\x0b\x0c\x1c\x1d\x1e\x85\u2028\u2029"
_HIDE = {ord(each): 0x10_0000 + ord(each) for each in _ODD_BREAKS}
_RESTORE = {hidden: plain for plain, hidden in _HIDE.items()}


class Edited(NamedTuple):
    text: str
    save: bool


class _SafeTextArea(TextArea):
    def get_line(self, line_index: int) -> Text:
        """Control characters stay in the text, but must not reach the terminal."""
        line = self.document.get_line(line_index)
        shown = re.sub(r"[^\t -~]", lambda m: m[0] if m[0].isprintable() else "\ufffd", line)
        return Text(shown, end="", no_wrap=True)


class Editor(Screen[Edited]):
    CSS = """
    Editor Canvas { height: 1; }
    Editor TextArea, Editor TextArea:focus { border: none; padding: 0; scrollbar-size: 0 0; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "finish(False)", priority=True),
        Binding("ctrl+s", "finish(True)", priority=True),
    ]

    def __init__(self, source: Source, place: tuple[int, int], theme: Theme) -> None:
        super().__init__()
        self._source, self._place, self._theme = source, place, theme
        self._area = _SafeTextArea(source.text.translate(_HIDE), show_line_numbers=True)
        self._area.cursor_blink = False

    @property
    def text(self) -> str:
        return self._area.text.translate(_RESTORE)

    def compose(self) -> ComposeResult:
        keys = Line(" Esc", "key").add(" run  ").add("Ctrl+S", "key").add(" save and run  ")
        keys.add("Ctrl+Z", "key").add(" undo")
        title = Line(" Editing ").add(self._source.name.strip("<>"), "heading")
        yield Canvas(self._theme, [title.pad(1000).underlaid("bar")])
        yield self._area
        yield Canvas(self._theme, [keys.pad(1000).underlaid("bar")])

    def on_mount(self) -> None:
        line, column = self._place
        self._area.move_cursor((line - 1, column - 1), center=True)
        self._area.focus()

    def action_finish(self, save: bool) -> None:
        self.dismiss(Edited(self.text, save))


def edit_outside(source: Source) -> str:
    """Runs `$VISUAL` or `$EDITOR` on a copy, so that saving keeps the rules of our own editor."""
    command = os.environ.get("VISUAL") or os.environ.get("EDITOR") or "vi"
    with tempfile.TemporaryDirectory(prefix="parsedbg-") as folder:
        copy = Path(folder, Path(source.name.strip("<>")).name)
        copy.write_text(source.text, encoding="utf-8", errors="replace")
        try:
            status = subprocess.call([*shlex.split(command), str(copy)])
        except (OSError, ValueError) as error:
            raise CommandError(f"cannot run the editor {command}: {error}") from None
        if status:
            raise CommandError(f"{command} ended with status {status}, so nothing was changed")
        return read_source(str(copy)).text
