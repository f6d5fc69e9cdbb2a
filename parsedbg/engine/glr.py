"""All parses of an input: generalised LR, which takes every entry of every cell.

The stacks of all branches form one graph with a vertex for each state at each token. An edge
carries the forest node for the symbol between its ends. Nodes are shared by edge, not by symbol and
extent, because precedence can allow a subtree in one state and forbid it in another.

A reduction walks down one edge at a time, and walks that meet at a vertex go on as one, which keeps
the work cubic. Empty rules add edges to vertices that a walk has already passed, so such a vertex
remembers its walks and resumes them along each new edge. Every walk thus meets every edge exactly
once, in whichever order they arise, and each tree is in the forest exactly once.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from parsedbg.engine.glr_forest import Forest
from parsedbg.engine.tree import FlatNode
from parsedbg.lexer.tokens import Tokens
from parsedbg.limits import DEFAULT_LIMITS, Budget, Limits, OutOfWork, Progress, collector_paused
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.table import Action, Verb

DEFAULT_WORK = 1_000_000


@dataclass(frozen=True)
class Parses:
    count: int | None
    """Exact; None if it is `infinite` or not `decided`."""
    trees: list[list[FlatNode]] = field(default_factory=list)
    """The first few. Fewer than were asked for if they are too large for the work allowed."""
    infinite: bool = False
    position: int = 0
    """The last token looked at: with no parse, the one that no branch could take."""

    @property
    def decided(self) -> bool:
        return self.count is not None or self.infinite


@dataclass(eq=False, slots=True)
class _Vertex:
    state: int
    position: int
    edges: dict["_Vertex", int] = field(default_factory=dict)
    """The vertices under this one, each with its forest node."""


class _Walk(NamedTuple):
    """A reduction that has come down to `vertex` and has `left` symbols still to pop."""

    production: int
    left: int
    vertex: _Vertex


class _Level:
    """The tops of all stacks while one token is the lookahead."""

    def __init__(self, parser: "_Parser", position: int) -> None:
        self._parser, self._forest = parser, parser.forest
        self.position = position
        self.terminal = parser.tokens.terminal(position)
        self.tops: dict[int, _Vertex] = {}
        self.shifts: list[tuple[_Vertex, int]] = []
        self.root: int | None = None
        self._popped: dict[_Walk, int] = {}
        """The forest node for the symbols that each walk has passed."""
        self._passed: dict[_Vertex, list[_Walk]] = {}
        self._walks: list[_Walk] = []

    def top(self, state: int) -> _Vertex:
        if state not in self.tops:
            vertex = self.tops[state] = _Vertex(state, self.position)
            for verb, target in self._parser.actions(state, self.terminal):
                if verb is Verb.SHIFT:
                    self.shifts.append((vertex, target))
                else:
                    length = len(self._parser.grammar.productions[target].rhs)
                    self._reach(_Walk(target, length, vertex), ())
        return self.tops[state]

    def push(
        self, below: _Vertex, state: int, label: FlatNode | None, parts: tuple[int, ...]
    ) -> None:
        vertex = self.top(state)
        if below in vertex.edges:
            self._forest.derivations[vertex.edges[below]].append(parts)
            return
        node = vertex.edges[below] = self._forest.add(label, parts)
        for walk in self._passed.get(vertex, ()):
            self._descend(walk, below, node)

    def reduce(self) -> None:
        """Makes every reduction. A rule may spell the end marker, which is never used up."""
        at_end = self.terminal == self._parser.grammar.end
        done = 0
        while done < len(self._walks) or (at_end and self.shifts):
            if done < len(self._walks):
                self._continue(self._walks[done])
                done += 1
            else:
                self.push(*self.shifts.pop(), FlatNode(self.terminal, None, self.position), ())

    def _continue(self, walk: _Walk) -> None:
        if not walk.left:
            self._finish(walk)
            return
        if walk.vertex.position == self.position:
            self._passed.setdefault(walk.vertex, []).append(walk)
        for below, node in walk.vertex.edges.items():
            self._descend(walk, below, node)

    def _descend(self, walk: _Walk, below: _Vertex, node: int) -> None:
        self._reach(_Walk(walk.production, walk.left - 1, below), (node, self._popped[walk]))

    def _reach(self, walk: _Walk, parts: tuple[int, ...]) -> None:
        self._parser.budget.spend(1)
        if walk in self._popped:
            self._forest.derivations[self._popped[walk]].append(parts)
        else:
            self._popped[walk] = self._forest.add(self._parser.label(walk), parts)
            self._walks.append(walk)

    def _finish(self, walk: _Walk) -> None:
        grammar, node = self._parser.grammar, self._popped[walk]
        if walk.production == grammar.augmenting:
            self.root = node
        else:
            moves = self._parser.table.automaton.moves[walk.vertex.state]
            self.push(walk.vertex, moves[grammar.productions[walk.production].lhs], None, (node,))


class _Parser:
    def __init__(self, table: LrTable, tokens: Tokens, budget: Budget) -> None:
        self.table, self.grammar, self.tokens, self.budget = table, table.grammar, tokens, budget
        self.forest = Forest()
        self.position = 0
        self._cells: dict[tuple[int, int], tuple[Action, ...]] = {}
        self._labels = [FlatNode(each.lhs, len(each.rhs)) for each in self.grammar.productions]

    def actions(self, state: int, terminal: int) -> tuple[Action, ...]:
        if (state, terminal) not in self._cells:
            blocked = self.table.is_blocked(state, terminal)
            self._cells[state, terminal] = () if blocked else self.table.cell(state, terminal)
        return self._cells[state, terminal]

    def label(self, walk: _Walk) -> FlatNode | None:
        """A finished walk is a node of the tree, unless it is for the added production 0."""
        return self._labels[walk.production] if walk.production and not walk.left else None

    def parse(self) -> int | None:
        """The root of the forest, if the input is a sentence."""
        level = _Level(self, 0)
        level.top(0)
        level.reduce()
        while level.shifts:
            shifts, leaf = level.shifts, FlatNode(level.terminal, None, self.position)
            self.budget.spend(len(shifts))
            self.position += 1
            level = _Level(self, self.position)
            for below, state in shifts:
                level.push(below, state, leaf, ())
            level.reduce()
        if self.tokens.failure and not self.tokens.has(self.position + 1):
            raise self.tokens.failure
        return level.root


def all_parses(
    table: LrTable,
    tokens: Tokens,
    most_trees: int = 4,
    work: int = DEFAULT_WORK,
    progress: Progress | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Parses:
    """What precedence has settled stays settled. Counting and listing each get `work` steps."""
    work = limits.allowance(work)
    parser = _Parser(table, tokens, Budget(work, progress))
    with collector_paused():
        try:
            root = parser.parse()
            if root is None:
                return Parses(0, position=parser.position)
            count = parser.forest.count(root, parser.budget)
        except OutOfWork:
            return Parses(None, position=parser.position)
        trees: list[list[FlatNode]] = []
        with suppress(OutOfWork):
            for tree in parser.forest.trees(root, most_trees, Budget(work, progress)):
                trees.append(tree)
    return Parses(count, trees, count is None, parser.position)
