"""The command palette: the registry's commands, narrowed by typing, laid over a frame."""

from collections.abc import Sequence
from typing import Any

from parsedbg.screen import keyboard
from parsedbg.screen.chrome import key_bar
from parsedbg.screen.keys import key_label
from parsedbg.screen.prompt import Prompt
from parsedbg.screen.screen import Screen
from parsedbg.session.registry import Command
from parsedbg.views.line import Line, Target

_MOST_ROWS = 14
_MOVES = {"up": -1, "shift+tab": -1, "down": 1, "tab": 1, "pageup": -10, "pagedown": 10}
_KEYS = {"down": "choose", "enter": "run", "escape": "close"}


class Palette:
    def __init__(self, screen: Screen) -> None:
        self._screen = screen
        self._prompt = Prompt("› ", "", [])
        self._selected = self._top = 0
        self.is_open = True

    def _matches(self) -> list[Command[Any]]:
        """Those with every word typed; first those whose name starts with the first word."""
        words = self._prompt.text.casefold().split() or [""]
        found = (
            command
            for command in self._screen.commands
            if all(word in f"{command.usage} {command.summary}".casefold() for word in words)
        )
        first = words[0]
        return sorted(
            found,
            key=lambda c: (c.name != first, not c.name.startswith(first), first not in c.name),
        )

    def press(self, key: str) -> None:
        if key in ("escape", "ctrl+c"):
            self.is_open = False
        elif key == "enter":
            self._run()
        elif key in _MOVES:
            self._selected = max(0, min(self._selected + _MOVES[key], len(self._matches()) - 1))
        else:
            self._prompt.press(key)
            self._selected = 0

    def paste(self, text: str) -> None:
        self._prompt.insert(" ".join(text.split()))
        self._selected = 0

    def click(self, target: Target | None) -> None:
        if target and target.kind == "palette":
            self._selected = target.detail
            self._run()
        else:
            self.press(str(target.subject) if target and target.kind == "key" else "escape")

    def _run(self) -> None:
        """A command that needs arguments opens the prompt."""
        for command in self._matches()[self._selected : self._selected + 1]:
            self.is_open = False
            if command.arguments and not command.arguments.startswith("["):
                keyboard.open_prompt(self._screen, ":", f"{command.name} ")
            else:
                self._screen.execute(command.name)

    def laid_over(self, frame: Sequence[Line]) -> list[Line]:
        width, rows = frame[0].width, min(_MOST_ROWS, len(frame) - 7)
        if rows < 1:
            return list(frame)
        matches = self._matches()
        self._top = min(self._selected, max(self._top, self._selected + 1 - rows))
        shown = [self._row(each, at, width) for at, each in enumerate(matches)][self._top :]
        shown = shown or [Line("   No command has these words", "dim")]
        title = Line("─ ", "border").add(" Commands ", "focus").add(" ")
        summary = Line(f" {matches[self._selected].summary}." if matches else "")
        lines = [
            title.add("─" * (width - title.width), "border"),
            self._prompt.line(width),
            *[*shown, *[Line()] * rows][:rows],
            Line("─" * width, "border"),
            *[*summary.wrapped(width - 1, 1), Line()][:2],
            key_bar(_KEYS, width),
        ]
        return [*frame[: -len(lines)], *(line.fitted(width) for line in lines)]

    def _row(self, command: Command[Any], at: int, width: int) -> Line:
        keys = [key_label(key) for key, passed in command.keys.items() if not passed]
        line = Line(" ▸ " if at == self._selected else "   ", "dot").add(command.name, "keyword")
        line.pad(20).add(" " + " ".join(keys[:1]), "key").pad(27).add(command.summary)
        line = line.fitted(width).underlaid("selected" * (at == self._selected))
        return line.aimed_at(Target("palette", detail=at))
