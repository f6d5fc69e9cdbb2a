"""The chain of reasons for the fact last asked about."""

from collections.abc import Hashable, Iterator, Mapping
from typing import TYPE_CHECKING, ClassVar

from parsedbg.screen.context import Context
from parsedbg.screen.layout import always
from parsedbg.screen.panes.lists import ListPane
from parsedbg.screen.panes.pane import Row
from parsedbg.views.line import Line

if TYPE_CHECKING:
    from parsedbg.explain.reasons.facts import Explanation


class WhyPane(ListPane):
    """Its topic is the explanations that led here, the present one last."""

    name = "why"
    layouts = always("why")
    keys: ClassVar[Mapping[str, str]] = {"escape": "why-back"}
    footer: ClassVar[Mapping[str, str]] = {
        "down": "next link",
        "l": "within it",
        "enter": "follow it",
        "y": "copy",
        "escape": "back",
        "?": "help",
    }
    placeholder = "Select a set's member, an item or a cell, and press w"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._shown = 0
        self._left_at: dict[int, int] = {}
        """The selected row of each explanation, by how many there were when it was shown."""

    @property
    def asked(self) -> "list[Explanation]":
        asked: list[Explanation] = self.context.topics.get(self.name, [])
        return asked

    def note(self) -> Line:
        return Line(f"{len(self.asked) - 1} to go back through" * bool(self.asked[1:]), "dim")

    def moment(self) -> Hashable:
        return tuple(explanation.fact for explanation in self.asked)

    def make(self) -> Iterator[Row]:
        from parsedbg.views.reasons.chains import ChainView

        for explanation in self.asked[-1:]:
            rows = ChainView(self.session.table, explanation, self.width).rows()
            yield from (Row(line, target) for line, target in rows)

    def follow(self) -> int:
        """Coming back to a chain selects the link that was followed."""
        depth = len(self.asked)
        self._left_at[self._shown] = self.row
        row = self._left_at.get(depth, 0) if depth < self._shown else 0
        self._shown = depth
        return row
