"""What the inspector finds out about a cell, and about a group of cells."""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from parsedbg.explain.conflicts.examples import Example
from parsedbg.explain.conflicts.groups import Group
from parsedbg.explain.conflicts.phrases import Phrase
from parsedbg.grammar.model import Production
from parsedbg.tables.table import Conflict


class Verdict(Enum):
    AMBIGUOUS = "ambiguous"
    """Proven by two trees."""
    NO_AMBIGUITY = "no ambiguity"
    """Proven too: a stronger parser or more lookahead always tells the actions apart."""
    DUPLICATE = "written twice"
    """Two derivations, but their trees cannot be told apart."""
    UNDECIDED = "not decided"


class Kind(Enum):
    PRECEDENCE = "operator precedence"
    ASSOCIATIVITY = "associativity"
    DANGLING = "dangling else"
    NULLABLE_LIST = "a list of nullable items"
    CYCLE = "a cycle"
    TWO_READINGS = "two readings"
    SPECIAL_CASE = "a redundant production"
    OPEN_END = "no clear boundary"
    DUPLICATE = "a duplicate production"
    NO_LOOKAHEAD = "LR(0) does not look ahead"
    FOLLOW = "FOLLOW is too coarse"
    MERGING = "merged LR(1) states"
    LOOKAHEAD = "more lookahead needed"
    MID_RULE = "a mid-rule action"
    HELPER = "an EBNF helper"
    UNKNOWN = "one token is not enough"
    LEFT_RECURSION = "left recursion"
    NULLABLE_LOOP = "a nullable loop body"
    COMMON_PREFIX = "a common prefix"
    FIRST_FIRST = "overlapping FIRST sets"
    FIRST_FOLLOW = "FIRST overlaps FOLLOW"
    TWO_EMPTY = "two nullable alternatives"


WEAK_METHOD = frozenset({Kind.NO_LOOKAHEAD, Kind.FOLLOW, Kind.MERGING})
OPERATORS = frozenset({Kind.PRECEDENCE, Kind.ASSOCIATIVITY})


class Cause(NamedTuple):
    kind: Kind
    text: Phrase
    redundant: Production | None = None
    """A production that the language is proven not to need."""


@dataclass(frozen=True, eq=False)
class Explanation:
    cell: Conflict
    verdict: Verdict
    causes: list[Cause]
    """The main one first."""
    examples: list[Example]
    """One for each action; where the cell is ambiguous, the first two are the proof.

    Empty only if even the smallest example has tens of thousands of nodes."""
    lacking: Phrase = ()
    """Why precedence did not settle the cell."""

    @property
    def ambiguous(self) -> bool:
        return self.verdict is Verdict.AMBIGUOUS


@dataclass(frozen=True, eq=False)
class Survey:
    """The cells of a group, sorted by verdict and main cause. A huge group is sampled."""

    group: Group
    classes: list[list[Explanation]]
    """Largest first; in each, the cell with the clearest example first."""

    @property
    def examined(self) -> int:
        return sum(map(len, self.classes))

    @property
    def kinds(self) -> list[Kind]:
        return list(dict.fromkeys(each[0].causes[0].kind for each in self.classes))

    def count(self, verdict: Verdict) -> int:
        return sum(len(each) for each in self.classes if each[0].verdict is verdict)
