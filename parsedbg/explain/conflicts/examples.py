"""An example for each action of a conflicting cell, and what the two families of parsers share."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

from parsedbg.engine.tree import FlatNode
from parsedbg.explain.conflicts.builder import ANYTHING, Builder
from parsedbg.explain.conflicts.derivation import (
    MARK,
    Node,
    TooLarge,
    flattened,
    frontier,
    spine,
)
from parsedbg.explain.conflicts.replay import replay
from parsedbg.explain.conflicts.route import Route, route_of
from parsedbg.explain.conflicts.unifying import Proof, Search
from parsedbg.grammar.model import members
from parsedbg.lexer.spelling import spell_sentence
from parsedbg.limits import Progress
from parsedbg.tables.table import Action, Conflict, Table, Verb

_MOST_RIVALS = 4
"""Of a cell's actions, how many are paired in the search for an ambiguity."""
_MOST_REJECTIONS = 25
"""For one lookahead, how many proofs may be passed over because precedence rules them out."""
_ALL_WORK, _LEAST_WORK, _MOST_WORK = 600_000, 300, 40_000

Pair = tuple[Action, Action]


@dataclass(frozen=True, eq=False)
class Example:
    """A derivation from the start symbol that takes `action` at the mark."""

    table: Table = field(repr=False)
    builder: Builder = field(repr=False)
    row: int
    action: Action
    derivation: Node
    possible: bool = True
    """False where the cell's lookahead can never follow: the example then has another one."""
    shared: int | None = None
    """In a proof of ambiguity, how many nodes above the ambiguous one both trees have."""

    @cached_property
    def tree(self) -> list[FlatNode]:
        return flattened(self.derivation)

    @cached_property
    def form(self) -> list[int]:
        """The leaves, with MARK among them."""
        return frontier(self.derivation)

    @property
    def dot(self) -> int:
        """The number of leaves before the point of choice."""
        return self.form.index(MARK)

    @cached_property
    def spine(self) -> list[Node]:
        return spine(self.derivation)

    @cached_property
    def route(self) -> Route | None:
        """What it takes to debug this example; None if its sentence would be far too long."""
        return route_of(self.table, self.builder, self.derivation, self.row)

    @cached_property
    def text(self) -> str | None:
        """The route's sentence as input; None if the lexer cannot spell it."""
        return spell_sentence(self.table.grammar, self.route.terminals) if self.route else None

    @property
    def is_overruled(self) -> bool:
        return bool(self.route and self.route.overruled)


class Finder(ABC):
    """Each search has a fixed share of the work, so no result depends on what was asked before."""

    def __init__(self, table: Table, builder: Builder, searches: int) -> None:
        self.table = table
        self.builder = builder
        self.patience = max(_LEAST_WORK, min(_MOST_WORK, _ALL_WORK // max(1, searches)))
        self._proofs: dict[tuple[int, Pair, int], dict[int, list[Example]]] = {}

    @abstractmethod
    def examples(self, cell: Conflict, progress: Progress) -> list[Example]:
        """One for each action, after one shortest prefix if there is one that serves all."""

    @abstractmethod
    def _search(self, row: int, pair: Pair, effort: int) -> Search:
        """Started for every lookahead on which `pair` competes."""

    @abstractmethod
    def _context(self, proof: Proof, owed: int, progress: Progress) -> list[int] | None:
        """The items above the root of `proof`, under which `owed` follows it."""

    def proof(
        self, cell: Conflict, actions: Sequence[Action], effort: int, progress: Progress
    ) -> list[Example]:
        """Two examples with the same leaves, or none."""
        fallback: list[Example] = []
        for one, other in combinations(actions[:_MOST_RIVALS], 2):
            # Shifts of different terminals are one action to the search.
            pair = one._replace(target=-1) if one.verb is Verb.SHIFT else one, other
            key = cell.row, pair, effort
            if key not in self._proofs:
                self._proofs[key] = self._prove(cell.row, pair, effort, progress)
            found = self._proofs[key].get(cell.terminal, [])
            if found and not self._is_overruled(found):
                return found
            fallback = fallback or found
        return fallback

    def _is_overruled(self, examples: list[Example]) -> bool:
        return bool(self.table.grammar.precedence) and any(each.is_overruled for each in examples)

    def _prove(
        self, row: int, pair: Pair, effort: int, progress: Progress
    ) -> dict[int, list[Example]]:
        search = self._search(row, pair, effort)
        found: dict[int, list[Example]] = {}
        rejections = dict.fromkeys(members(search.wanted), 0)
        for proof in search.proofs(self.patience * effort, progress):
            for terminal in members(proof.terminals):
                examples = self._completed(row, pair, proof, terminal, progress)
                accepted = examples and not self._is_overruled(examples)
                if accepted or (examples and terminal not in found):
                    found[terminal] = examples
                rejections[terminal] += 1
                if accepted or rejections[terminal] > _MOST_REJECTIONS * effort:
                    search.wanted &= ~(1 << terminal)
        return found

    def _completed(
        self, row: int, pair: Pair, proof: Proof, terminal: int, progress: Progress
    ) -> list[Example]:
        try:
            above = self._context(proof, ANYTHING if proof.begun else terminal, progress)
            if above is None:
                return []
            examples = []
            for action, inner in zip(pair, replay(self.builder, proof.trail), strict=True):
                shifts = action.verb is Verb.SHIFT
                taken = self.table.cell(row, terminal)[0] if shifts else action
                root = self.builder.under(above, inner)
                self.builder.show_lookahead(root, terminal, shifts)
                examples.append(
                    Example(self.table, self.builder, row, taken, root, True, len(above))
                )
        except TooLarge:
            return []
        # A production that is written twice gives two derivations, but they are one tree.
        return examples if examples[0].tree != examples[1].tree else []


def with_proof(
    finder: Finder, cell: Conflict, proof: list[Example], progress: Progress
) -> list[Example]:
    """`proof`, followed by examples for the actions that it leaves out."""
    proven = [example.action for example in proof]
    if len(proven) == len(cell.actions):
        return proof
    try:
        return proof + [e for e in finder.examples(cell, progress) if e.action not in proven]
    except TooLarge:
        return proof
