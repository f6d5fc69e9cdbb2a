"""What all parse tables have in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from parsedbg.analysis.sets import Analysis
from parsedbg.grammar.model import TerminalSet, members


class Method(NamedTuple):
    """A way to build a table."""

    key: str
    title: str


class Verb(Enum):
    SHIFT = auto()
    REDUCE = auto()
    ACCEPT = auto()
    GOTO = auto()
    EXPAND = auto()
    BRANCH = auto()


class Action(NamedTuple):
    verb: Verb
    target: int
    """A state to shift or go to, the index of the arm to branch to, or else a production."""


class Conflict(NamedTuple):
    row: int
    terminal: int
    actions: tuple[Action, ...]


class Table(ABC):
    """Rows are states, nonterminals or decision points; columns are symbols."""

    k = 1
    """Tokens of lookahead, at most."""

    def __init__(self, method: Method, analysis: Analysis) -> None:
        self.method = method
        self.analysis = analysis
        self.grammar = analysis.grammar
        self.rows: Sequence[int] = ()
        self.columns: Sequence[int] = analysis.terminals
        self.clashes: dict[int, TerminalSet] = {}
        """The terminals with a conflict, for each row that has any."""

    @abstractmethod
    def cell(self, row: int, symbol: int) -> tuple[Action, ...]:
        """The entries of a cell. Unless `is_blocked`, the parser takes the first."""

    def column_symbols(self, column: int) -> tuple[int, ...]:
        """A column's heading: one symbol, or in an LL(k) table a string of them."""
        return (column,)

    def column_name(self, column: int) -> str:
        return " ".join(self.grammar.names[symbol] for symbol in self.column_symbols(column))

    def is_blocked(self, row: int, terminal: int) -> bool:
        """Whether `%nonassoc` made this cell an error, whatever else is in it."""
        return False

    def has_conflict(self, row: int, terminal: int) -> bool:
        return terminal >= 0 and bool(self.clashes.get(row, 0) >> terminal & 1)

    def conflicts(self) -> Iterator[Conflict]:
        for row, terminals in self.clashes.items():
            for terminal in members(terminals):
                yield Conflict(row, terminal, self.cell(row, terminal))

    @property
    def conflict_count(self) -> int:
        return sum(terminals.bit_count() for terminals in self.clashes.values())

    @property
    def has_unexpected_conflicts(self) -> bool:
        return bool(self.clashes)

    def figures(self) -> dict[str, int]:
        return {"conflicts": self.conflict_count}


def overlap(sets: Sequence[TerminalSet]) -> TerminalSet:
    """The terminals that are in at least two of `sets`."""
    seen = shared = 0
    for terminals in sets:
        shared |= seen & terminals
        seen |= terminals
    return shared
