"""What a parse makes: the abstract tree, and the stack of values."""

from abc import abstractmethod
from collections.abc import Hashable, Iterator
from functools import cached_property
from itertools import islice

from parsedbg.engine.value_stack import ValueStack
from parsedbg.engine.values import is_annotated
from parsedbg.limits import Progress
from parsedbg.screen.panes.lists import ListPane
from parsedbg.screen.panes.pane import Pane, Row
from parsedbg.session.session import Session
from parsedbg.views.abstract import abstract_rows, abstract_stack
from parsedbg.views.line import Line, Target
from parsedbg.views.small_trees import drawing
from parsedbg.views.trees import outline
from parsedbg.views.values import entry_line, values_of

_MOST_STEPS_A_FRAME = 5000
_MOST_NODES = 400
_WIDEST_SYMBOL = 16
_WIDEST_VALUE = 500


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


class ValuesPane(_OfMeanings):
    """Top first. Under a top-down parser it holds what is complete in the rules still open."""

    name = "values"
    placeholder = "No value yet"

    @classmethod
    def applies(cls, session: Session) -> bool:
        return is_annotated(session.grammar)

    @property
    def _stack(self) -> ValueStack:
        values = values_of(self.run)
        assert values is not None
        return values.stack

    def count(self) -> int:
        return self._stack.depth(self.session.cursor) if self._is_ready() else 0

    def follow(self) -> int:
        return 0

    @cached_property
    def _symbol_width(self) -> int:
        return min(_WIDEST_SYMBOL, max(map(len, self.grammar.names)))

    def rows(self, first: int) -> Iterator[Row]:
        cursor = self.session.cursor
        for entry in islice(self._stack.entries(cursor), first, None):
            line = self.view.symbol(entry.symbol).pad(self._symbol_width).add("  ")
            line.extend(entry_line(entry, min(_WIDEST_VALUE, self.left + 2 * self.width)))
            yield Row(line, Target("step", entry.step), entry.step == cursor - 1)
