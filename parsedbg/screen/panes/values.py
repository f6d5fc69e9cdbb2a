"""What a parse makes: the abstract tree."""

from abc import abstractmethod
from collections.abc import Hashable, Iterator
from functools import cached_property

from parsedbg.engine.value_stack import ValueStack
from parsedbg.limits import Progress
from parsedbg.screen.panes.pane import ListPane, Pane, Row
from parsedbg.views.abstract import abstract_rows, abstract_stack
from parsedbg.views.line import Line
from parsedbg.views.small_trees import drawing
from parsedbg.views.trees import outline

_MOST_STEPS_A_FRAME = 5000
_MOST_NODES = 400


class _OfMeanings(Pane):
    """After a long jump the steps between are read in the background, so frames stay quick."""

    needs_run = True

    @property
    @abstractmethod
    def _stack(self) -> ValueStack: ...

    @cached_property
    def _key(self) -> object:
        """Stands for the stack among the background's results, without keeping it alive."""
        return object()

    def _is_ready(self) -> bool:
        stack, cursor = self._stack, self.session.cursor

        def work(progress: Progress) -> bool:
            stack.reach(cursor, progress)
            return True

        is_near = stack.backlog(cursor) <= _MOST_STEPS_A_FRAME
        return is_near or bool(self.context.background.result((self._key, cursor), work))

    def draw(self, width: int, height: int, focused: bool) -> list[Line]:
        if not self.is_blank and not self._is_ready():
            return [Line("   Working…", "dim")]
        return super().draw(width, height, focused)

    def moment(self) -> Hashable:
        return self.session.cursor, self._is_ready()


class AbstractPane(_OfMeanings, ListPane):
    name = "abstract"
    placeholder = "The abstract tree grows here"

    @cached_property
    def _stack(self) -> ValueStack:
        return abstract_stack(self.run)

    def version(self) -> Hashable:
        return self.moment(), self.height

    def make(self) -> list[Line]:
        if not self._is_ready():
            return []
        nodes = list(abstract_rows(self._stack, self.session.cursor, _MOST_NODES))
        return drawing(nodes, self.width, self.height)

    def follow(self) -> int:
        """The root of the latest tree: in an outline, the last row that is not indented."""
        rows = enumerate(self.all_rows)
        roots = (at for at, row in rows if row.line.pieces[0].role not in ("border", "dim", ""))
        return max(roots, default=0) if self.count() > self.height else 0

    def row_role(self, row: Row, selected: bool) -> str:
        return super().row_role(row, selected and self.count() > self.height)

    def text(self) -> Iterator[Line]:
        if not self.is_blank:
            self._stack.reach(self.session.cursor, self.session.progress)
            yield from outline(abstract_rows(self._stack, self.session.cursor))
