"""Facts about a grammar and its table, and the links that lead from one to another."""

from enum import Enum, auto
from typing import NamedTuple

from parsedbg.grammar.model import TerminalSet
from parsedbg.tables.table import Action


class Kind(Enum):
    NULLABLE = auto()
    FIRST = auto()
    FOLLOW = auto()
    ITEM = auto()
    LOOKAHEAD = auto()
    CELL = auto()

    # Facts are hashed by the hundred thousand, and Enum's own hash is written in Python.
    __hash__ = object.__hash__


class Fact(NamedTuple):
    """Something that may or may not hold. A cell holds if it has an entry."""

    kind: Kind
    subject: int
    """A nonterminal, an item, or for a cell its row."""
    member: int = -1
    """A terminal, or for a cell its column."""
    state: int = -1


class Cause(Enum):
    """The rule that a link applies."""

    ALL_VANISH = auto()
    BEGINS = auto()
    START_SYMBOL = auto()
    FOLLOWED = auto()
    ENDS = auto()
    START_ITEM = auto()
    GOTO = auto()
    CLOSURE = auto()
    GENERATED = auto()
    INHERITED = auto()
    ON_FOLLOW = auto()
    DOT_BEFORE = auto()
    COMPLETE = auto()
    DERIVES_EMPTY = auto()
    REACHES = auto()
    RETURNS = auto()
    PRECEDENCE = auto()
    # Each of these rules out one way in which the fact could have held.
    USELESS = auto()
    CANNOT_VANISH = auto()
    BEGINS_OTHERWISE = auto()
    FOLLOWED_OTHERWISE = auto()
    ONLY_END = auto()
    OTHER_KERNEL = auto()
    NOT_PREDICTED = auto()
    ABSENT = auto()
    NO_DOT_BEFORE = auto()
    NONE_COMPLETE = auto()
    OTHER_LOOKAHEADS = auto()
    OTHER_SELECTION = auto()

    @property
    def denies(self) -> bool:
        return self.value >= Cause.USELESS.value


class Link(NamedTuple):
    """One step of reasoning. If its cause denies, its premise does not hold either."""

    fact: Fact
    cause: Cause
    production: int = -1
    position: int = -1
    """In the right side: the dot of the item cited, or else the symbol that matters."""
    premise: Fact | None = None
    vanishing: tuple[int, ...] = ()
    """The symbols that must be nullable for this step."""
    place: int = -1
    """The state of the item cited, or the RLL(1) instruction."""
    action: Action | None = None
    """For a cell: the entry that this speaks for. Precedence may have removed it."""
    terminals: TerminalSet = 0
    """In a denial: what there is instead."""


Chain = list[Link]


class Explanation(NamedTuple):
    fact: Fact
    holds: bool
    chains: list[Chain]
    """One for each entry of a cell; then one for the symbols that had to vanish on the way."""


class Unanswerable(Exception):
    """The table has no such thing to ask about."""
