"""The second parser's panes."""

from collections.abc import Hashable

from parsedbg.screen.context import Context
from parsedbg.screen.panes.history import TracePane
from parsedbg.screen.panes.pane import Pane
from parsedbg.screen.panes.stack import StackPane
from parsedbg.screen.panes.table import TablePane
from parsedbg.screen.panes.tree import TreePane
from parsedbg.session.session import Session
from parsedbg.views.line import Target


class _Other(Pane):
    def __init__(self, context: Context) -> None:
        assert context.session.other is not None
        super().__init__(Context(context.session.other))
        self._followed: Hashable = None

    @classmethod
    def applies(cls, session: Session) -> bool:
        return session.other is not None

    @classmethod
    def label(cls) -> str:
        return cls.name.removeprefix("other-").capitalize()

    def sync(self) -> None:
        if self._followed != self.session.cursor:
            self._followed = self.session.cursor
            self.context.follow_cursor()
        super().sync()

    @property
    def target(self) -> Target | None:
        """Commands act on the first parser, whose steps and states are numbered otherwise."""
        return None


class OtherStack(_Other, StackPane):
    name = "other-stack"


class OtherTrace(_Other, TracePane):
    name = "other-trace"
    opens_on_click = False


class OtherTree(_Other, TreePane):
    name = "other-tree"


class OtherTable(_Other, TablePane):
    name = "other-table"
