"""The line that commands and searches are typed on, with history and completion."""

from collections.abc import Callable, Iterable
from os.path import commonprefix

from parsedbg.views.line import Line, joined

_MOST_OFFERED = 40


class Prompt:
    def __init__(
        self,
        sign: str,
        text: str,
        history: list[str],
        candidates: Callable[[str], Iterable[str]] = lambda _: (),
    ) -> None:
        """`candidates` takes the text before the word being typed."""
        self.sign = sign
        self.before, self.after = text, ""
        """The text on either side of the caret."""
        self.offered: list[str] = []
        self._history = history
        self._recalled = len(history)
        self._typed = text
        self._candidates = candidates

    @property
    def text(self) -> str:
        return self.before + self.after

    def accept(self) -> str:
        if self.text.strip() and self._history[-1:] != [self.text]:
            self._history.append(self.text)
        return self.text

    def insert(self, text: str) -> None:
        self.before += text

    def press(self, key: str) -> None:
        before, after, offered = self.before, self.after, self.offered
        self.offered = []
        edits = {
            "left": (before[:-1], before[-1:] + after),
            "right": (before + after[:1], after[1:]),
            "home ctrl+a": ("", self.text),
            "end ctrl+e": (self.text, ""),
            "backspace": (before[:-1], after),
            "delete ctrl+d": (before, after[1:]),
            "ctrl+u": ("", after),
            "ctrl+k": (before, ""),
            "ctrl+w": (before[: before.rstrip().rfind(" ") + 1], after),
            "space": (before + " ", after),
        }
        if len(key) == 1:
            self.insert(key)
        elif key == "tab":
            self._complete(offered)
        elif key in ("up", "down"):
            self._recall(-1 if key == "up" else 1)
        else:
            found = (edit for keys, edit in edits.items() if key in keys.split())
            self.before, self.after = next(found, (before, after))

    def _recall(self, direction: int) -> None:
        if self._recalled == len(self._history):
            self._typed = self.text
        self._recalled = max(0, min(self._recalled + direction, len(self._history)))
        self.before, self.after = [*self._history, self._typed][self._recalled], ""

    def _complete(self, offered: list[str]) -> None:
        """Add what all candidates share; pressed again, go through them."""
        cut = self.before.rfind(" ") + 1
        start, word = self.before[:cut], self.before[cut:]
        if offered:
            self.offered = offered
            following = offered.index(word) + 1 if word in offered else 0
            self.before = start + offered[following % len(offered)]
            return
        found = list(
            dict.fromkeys(each for each in self._candidates(start) if each.startswith(word))
        )
        self.before = start + (commonprefix(found) or word) + " " * (len(found) == 1)
        self.offered = found if found[1:] else []

    def line(self, width: int) -> Line:
        line = Line(f" {self.sign}", "key").extend(Line(self.before).clipped_left(width - 4))
        return line.add(self.after[:1] or " ", "picked").add(self.after[1:]).fitted(width)

    def offer(self) -> Line:
        word = self.before.rpartition(" ")[2]
        shown = (Line(each, "picked" * (each == word)) for each in self.offered[:_MOST_OFFERED])
        return joined(shown, "  ").add("  …" * bool(self.offered[_MOST_OFFERED:]), "dim")
