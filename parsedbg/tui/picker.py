"""Picks a bundled example, when no grammar is given."""

from collections.abc import Callable, Sequence

from textual import events

from parsedbg.screen.chrome import key_bar
from parsedbg.screen.mouse import target_at
from parsedbg.session.examples import Example
from parsedbg.session.setup import Setup
from parsedbg.tables.methods import method_named
from parsedbg.tui.terminal import INTERRUPTED, TerminalApp, key_name
from parsedbg.views.line import Line, Target, in_columns
from parsedbg.views.themes import Theme

_KEYS = {"down": "choose", "enter": "open", "b": "open with a broken input", "q": "quit"}
_MOVES = {"down": 1, "j": 1, "up": -1, "k": -1}
_EXITS = {"q": 0, "escape": 0, "ctrl+c": INTERRUPTED}


class Picker(TerminalApp):
    def __init__(
        self, examples: Sequence[Example], theme: Theme, choose: Callable[[Setup], None]
    ) -> None:
        super().__init__(theme)
        self._examples = examples
        self._selected = 0
        self._choose = choose

    def on_resize(self) -> None:
        self.call_later(self._draw)

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key):
            self._press(key_name(event))
        elif isinstance(event, events.MouseScrollDown | events.MouseScrollUp):
            self._press("down" if isinstance(event, events.MouseScrollDown) else "up")
        elif isinstance(event, events.MouseDown):
            self._click(target_at(self.canvas.lines, event.x, event.y))
        else:
            await super().on_event(event)

    def _click(self, target: Target | None) -> None:
        if target and target.kind == "key":
            self._press(str(target.subject))
        elif target and target.detail == self._selected:
            self._press("enter")
        elif target:
            self._selected = target.detail
            self._draw()

    def _press(self, key: str) -> None:
        if self.return_value is not None:
            return
        if key in _MOVES:
            self._selected = (self._selected + _MOVES[key]) % len(self._examples)
            self._draw()
        elif key in ("enter", "b"):
            self._choose(self._examples[self._selected].setup(broken=key == "b"))
            self.exit(0)
        elif key in _EXITS:
            self.exit(_EXITS[key])
        elif key == "ctrl+z":
            self.stop_until_fg()

    def _draw(self) -> None:
        width, height = self.size
        title = Line(" parsedbg", "heading")
        title.add(" · pick an example, or run parsedbg GRAMMAR INPUT")
        rows = max(1, height - 2)
        top = max(0, self._selected + 1 - rows)
        body = [*self._list(width)[top:], Line("─" * width, "border"), *self._preview(width)]
        body = [*body, *[Line()] * rows][:rows]
        lines = [title.fitted(width).underlaid("bar"), *body, key_bar(_KEYS, width)]
        self.show([line.fitted(width) for line in lines[:height]])

    def _list(self, width: int) -> list[Line]:
        cells = [
            [
                Line(" ▸ " if at == self._selected else "   ", "dot").add(example.name, "strong"),
                Line(method_named(example.parser).title, "keyword"),
                Line(example.teaches),
            ]
            for at, example in enumerate(self._examples)
        ]
        return [
            line.fitted(width)
            .underlaid("selected" * (at == self._selected))
            .aimed_at(Target("example", detail=at))
            for at, line in enumerate(in_columns(cells))
        ]

    def _preview(self, width: int) -> list[Line]:
        example = self._examples[self._selected]
        grammar = example.setup().grammar.text.expandtabs().split("\n")
        return [
            *Line(f"   {example.teaches}", "strong").wrapped(width - 1, 3),
            Line(),
            *(Line(f"   {text}", "nonterminal") for text in grammar if not text.startswith("#")),
        ]
