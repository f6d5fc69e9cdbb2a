"""Picks a bundled example, when no grammar is given."""

from collections.abc import Sequence
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from parsedbg.screen.chrome import key_bar
from parsedbg.session.examples import Example
from parsedbg.session.setup import Setup
from parsedbg.tables.methods import method_named
from parsedbg.tui.painting import Canvas, ThemedApp
from parsedbg.views.line import Line
from parsedbg.views.themes import Theme

_LIST_TOP = 2
_KEYS = {"down": "choose", "enter": "open", "b": "open with a broken input", "q": "quit"}


class Picker(ThemedApp):
    ENABLE_COMMAND_PALETTE = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down,j", "move(1)"),
        Binding("up,k", "move(-1)"),
        Binding("enter", "open(False)"),
        Binding("b", "open(True)"),
        Binding("q,escape", "leave(0)"),
        Binding("ctrl+c", "leave(130)"),
    ]

    def __init__(self, examples: Sequence[Example], theme: Theme) -> None:
        super().__init__(theme)
        self._examples = examples
        self._selected = 0
        self._canvas = Canvas(theme)
        self.chosen: Setup | None = None

    def compose(self) -> ComposeResult:
        yield self._canvas

    def on_resize(self, event: events.Resize) -> None:
        self._draw(*event.size)

    def on_click(self, event: events.Click) -> None:
        row = event.screen_y - _LIST_TOP
        if row == self._selected:
            self.action_open(broken=False)
        elif 0 <= row < len(self._examples):
            self.action_move(row - self._selected)

    def action_move(self, rows: int) -> None:
        self._selected = (self._selected + rows) % len(self._examples)
        self._draw(*self.size)

    def action_open(self, broken: bool) -> None:
        self.chosen = self._examples[self._selected].setup(broken)
        self.exit(0)

    def action_leave(self, status: int) -> None:
        self.exit(status)

    def _draw(self, width: int, height: int) -> None:
        title = Line(" parsedbg", "heading").add(
            " · pick an example, or run parsedbg GRAMMAR INPUT"
        )
        lines = [title.fitted(width).underlaid("bar"), Line()]
        for at, example in enumerate(self._examples):
            line = Line(" ▸ " if at == self._selected else "   ", "dot").add(example.name, "strong")
            line.pad(20).add(method_named(example.parser).title, "keyword").pad(28).add(
                example.teaches
            )
            lines.append(line.fitted(width).underlaid("selected" * (at == self._selected)))
        grammar = self._examples[self._selected].setup().grammar.text.split("\n")
        lines.append(Line("─" * width, "border"))
        lines += (
            Line(f"   {text}", "dim" if text[:1] == "#" else "nonterminal") for text in grammar
        )
        footer = key_bar(_KEYS, width)
        body = [*lines, *[Line()] * height][: height - 1]
        self._canvas.show([*(line.fitted(width) for line in body), footer])
