"""Every guess about the grammar and its tokens, to be flipped or declared."""

from collections.abc import Hashable, Iterator
from typing import ClassVar

from parsedbg.screen.layout import across, down
from parsedbg.screen.panes.lists import ListPane
from parsedbg.screen.panes.pane import Row
from parsedbg.session.guesses import guesses_of
from parsedbg.views.line import Line, Target
from parsedbg.views.reading import guess_lines


class GuessesPane(ListPane):
    name = "guesses"
    layouts = (
        down((0, "input"), (1, "guesses")),
        down((0, "input"), (1, across((3, "guesses"), (2, "grammar")))),
    )
    footer: ClassVar = {
        "enter": "flip",
        "D": "declare",
        "U": "undo",
        "?": "help",
        "escape": "close",
    }
    placeholder = "Nothing is guessed: the grammar declares it all"

    def moment(self) -> Hashable:
        return None

    def note(self) -> Line:
        run = self.session.run
        if run is None or not (run.finished or run.errors):
            return Line()
        if run.needs_no_repair:
            return Line("stopped by a conflict", "warning")
        return Line("input accepted", "good") if run.accepted else Line("input rejected", "error")

    def make(self) -> Iterator[Row]:
        for guess in guesses_of(self.session.setup, self.session.tables):
            target = Target("command", f"flip {guess.topic}")
            for line in guess_lines(guess, self.grammar.source, self.width):
                yield Row(line, target)

    def follow(self) -> int:
        """The guess that was flipped last."""
        wanted = Target("command", f"flip {self.context.topics.get('guesses')}")
        return next((at for at, row in enumerate(self.all_rows) if row.target == wanted), 0)

    def move(self, rows: int) -> None:
        """From guess to guess, whatever lines each takes."""
        targets = [row.target for row in self.all_rows]
        starts = [at for at, each in enumerate(targets) if not at or each != targets[at - 1]]
        if abs(rows) != 1 or not starts:
            super().move(rows)
        elif rows > 0:
            self.select(next((at for at in starts if at > self.row), starts[-1]))
        else:
            self.select(max((at for at in starts if at < self.row), default=0))
