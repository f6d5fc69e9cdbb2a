"""Every command with its keys."""

from collections.abc import Hashable, Iterator
from itertools import groupby

from parsedbg.screen.keys import key_label
from parsedbg.screen.layout import always
from parsedbg.screen.panes.lists import TextPane
from parsedbg.session.conditions import VARIABLES
from parsedbg.views.line import Line

_KEYS_WIDTH = 14
_USAGE_WIDTH = 42


class HelpPane(TextPane):
    name = "help"
    layouts = always("help")

    def note(self) -> Line:
        return Line("↓ scrolls, / searches, Esc closes", "dim")

    def moment(self) -> Hashable:
        return None

    def make(self) -> Iterator[Line]:
        for group, commands in groupby(self.context.commands, key=lambda command: command.group):
            yield Line(group, "heading")
            for command in commands:
                keys = [key_label(key) for key in command.keys]
                shown = " ".join(keys) if len(keys) < 6 else f"{keys[0]} to {keys[-1]}"
                line = Line(shown, "key").pad(_KEYS_WIDTH - 1).add(f" :{command.usage}", "keyword")
                yield from self._explained(line, command.summary)
            yield Line()
        yield Line("Variables in conditions and watches", "heading")
        for name, variable in VARIABLES.items():
            yield from self._explained(
                Line(" " * _KEYS_WIDTH).add(name, "keyword"), variable.meaning
            )

    def _explained(self, line: Line, meaning: str) -> list[Line]:
        indent = min(_USAGE_WIDTH, self.width * 4 // 9)
        if line.width >= indent:
            return [line, *Line(" " * indent + meaning).wrapped(self.width, indent)]
        return line.pad(indent).add(meaning).wrapped(self.width, indent)
