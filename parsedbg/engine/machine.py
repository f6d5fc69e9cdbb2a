"""What the three machines have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import NamedTuple

from parsedbg.engine.edits import EditLog
from parsedbg.engine.timeline import Timeline
from parsedbg.tables.table import Action, Table

REJECTED = -1
ACCEPTED = -2

Push = Callable[[int, int], int]
"""Takes a cell and a label, and gives a cell with that label on top of it."""


class Node(NamedTuple):
    """A node of the parse tree as it stands at some step."""

    symbol: int
    depth: int
    last: bool
    """Whether no sibling follows."""
    step: int
    """The step that made the node; -1 for a prediction not yet expanded or matched."""


def decision(table: Table, row: int, terminal: int) -> Action | None:
    """The entry that the parser takes: in a conflict the shift, or the earlier production."""
    entries = () if table.is_blocked(row, terminal) else table.cell(row, terminal)
    return entries[0] if entries else None


class Machine(ABC):
    """Fills a timeline from a table, and knows what the timeline's cells mean."""

    bottom_up = False

    def __init__(self, table: Table) -> None:
        self.table = table
        self.grammar = table.grammar
        self.timeline = Timeline()
        self.edits = EditLog(self.timeline)
        self.shortcuts: dict[tuple[int, int, int], tuple[int, int]] = {}
        """Kept by `Trial`: how far a terminal unwinds a deep stack."""
        self._decisions: dict[tuple[int, int], Action | None] = {}

    def column(self, position: int, terminal: int) -> int:
        """The table column consulted when `terminal` stands at `position`."""
        return terminal

    def decide(self, row: int, terminal: int) -> Action | None:
        """`decision`, remembered."""
        try:
            return self._decisions[row, terminal]
        except KeyError:
            action = self._decisions[row, terminal] = decision(self.table, row, terminal)
            return action

    @abstractmethod
    def step(self, terminal: int, advance: int, chosen: Action | None = None) -> bool:
        """Record one step with this lookahead; False, and nothing recorded, if there is none.

        Consuming the lookahead moves `advance` tokens on. `chosen` replaces the table's decision.
        """

    @abstractmethod
    def trial_step(self, top: int, terminal: int, push: Push) -> tuple[int, bool]:
        """`step` on any stack, unrecorded: the new top, REJECTED or ACCEPTED, and whether the
        lookahead was consumed."""

    def trial_steps(self, top: int, terminal: int, push: Push, most: int) -> tuple[int, bool]:
        """`trial_step` until the lookahead is consumed or rejected, but about `most` at most."""
        for _ in range(most):
            top, consumed = self.trial_step(top, terminal, push)
            if consumed or top < 0:
                break
        return top, consumed

    def trial_settle(self, top: int, push: Push, most: int) -> int:
        """Takes up to `most` steps that any lookahead leads to, so more stacks are equal."""
        return top

    def go_back(self, configuration: int) -> None:
        """Record a step that takes back those since `configuration`, which read no token."""
        self.timeline.go_back(configuration)

    @abstractmethod
    def drop(self) -> None:
        """Record a step that gives up the top cell."""

    def trial_drop(self, top: int, push: Push) -> int:
        """`drop` on any stack, unrecorded: the new top."""
        return self.timeline.below[top]

    def situation(self, top: int) -> tuple[int, int]:
        """All that the machine looks at until the stack sinks lower than `top`."""
        return self.timeline.labels[top], 0

    @abstractmethod
    def describe_loop(self, labels: list[int], grows: bool) -> str:
        """Why the machine would go through these top labels for ever."""

    @abstractmethod
    def row(self, top: int) -> int:
        """The table row consulted with this cell on top, or -1 if none is."""

    @abstractmethod
    def symbol(self, cell: int) -> int:
        """The grammar symbol that a cell stands for, or -1."""

    @abstractmethod
    def extent(self, cell: int, cursor: int) -> range:
        """The tokens covered by a cell that is on the stack at `cursor`."""

    @abstractmethod
    def rule_finished(self, cursor: int) -> Callable[[int], bool]:
        """A test of later configurations: is the rule at work at `cursor` finished there?"""

    @abstractmethod
    def rule_start(self, cursor: int) -> int:
        """The configuration at which the rule at work at `cursor` was begun."""

    @abstractmethod
    def node_count(self, cursor: int) -> int: ...

    @abstractmethod
    def nodes(self, cursor: int, first: int = 0) -> Iterator[Node]:
        """The tree or forest at `cursor` in preorder, from its node number `first`."""

    @abstractmethod
    def newest_node(self, cursor: int) -> int:
        """The preorder number of the node where the work is at `cursor`."""
