"""What the panes of one screen share."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from parsedbg.screen.activity import Activity
from parsedbg.screen.background import Background
from parsedbg.session.registry import Command
from parsedbg.session.session import Session


@dataclass
class Context:
    session: Session
    commands: Sequence[Command[Any]] = ()
    background: Background = field(default_factory=Background)
    activity: Activity | None = None
    topics: dict[str, Any] = field(default_factory=dict)
    """What a command has given a pane to show, by the pane's name. Lasts as long as the table."""
    hide_empty: bool = False
    selected_entry: int | None = None
    """The stack cell whose text the input marks, in place of the top one or the handle."""
    selected_row: int | None = None
    """The table row being looked at, in place of the one in use."""

    def follow_cursor(self) -> None:
        self.selected_entry = self.selected_row = None

    @property
    def row_in_use(self) -> int:
        """-1 where the parser consults no row."""
        run = self.session.run
        return -1 if run is None else run.machine.row(run.timeline.tops[self.session.cursor])

    @property
    def shown_row(self) -> int:
        return self.row_in_use if self.selected_row is None else self.selected_row
