"""The search for one sentence with two trees (Isradisaikul and Myers, PLDI 2015).

Two derivations grow outwards from the point of choice, one for each action. To the left they must
cover the same stack, and to the right yield the same symbols. Each side keeps the symbols that it
has promised but not yet matched; when it has none left it climbs into a parent item. Once both
have matched everything and stand under the same nonterminal at the same depth, that nonterminal
has two derivations of one string. They differ, since they take different actions at the mark.

It departs from the paper in three ways. The stack is a set of states (`stacks`). Nonterminals are
opened from their left corner (`corners`). And one search serves all the lookaheads on which two
actions compete: a configuration carries the set of those that it could still be a proof for.
"""

from collections.abc import Iterator
from enum import Enum, auto
from heapq import heappop, heappush
from itertools import islice
from typing import NamedTuple

from parsedbg.explain.conflicts.builder import Builder
from parsedbg.explain.conflicts.corners import SYMBOL_COST, growth_cost
from parsedbg.explain.conflicts.stacks import States, StateSets
from parsedbg.grammar.model import TerminalSet
from parsedbg.limits import Progress

_SYMBOLS_IN_A_STEP = 16
_MEETINGS = 8
"""How many common first symbols are tried for two nonterminals, at effort 1."""


class Move(Enum):
    START = auto()
    """The subject is the item that holds the mark."""
    CLIMB = auto()
    """Into a parent item."""
    LEAP = auto()
    """Into a kernel item, leaving the way there to a goal."""
    GROW = auto()
    """A goal takes a production."""
    CLOSE = auto()
    ERASE = auto()
    HIDE = auto()
    """The next symbol begins with a corner that is erased."""
    MATCH = auto()
    """The next symbol begins with a corner that becomes a leaf."""


BOTH = 2
Step = tuple[int, Move, int]
"""The side, 0, 1 or BOTH; the move; and its item, production or symbol."""


class Side(NamedTuple):
    root: int
    depth: int
    """How much further down the stack the root begins."""
    pending: tuple[int, ...]


class Configuration(NamedTuple):
    one: Side
    other: Side
    states: States
    begun: bool
    """Whether a leaf has been matched after the mark."""


class Trail(NamedTuple):
    steps: tuple[Step, ...]
    earlier: "Trail | None"


class Proof(NamedTuple):
    """Unless `begun`, the lookahead has yet to be found after the root."""

    trail: Trail
    root: int
    states: States
    begun: bool
    terminals: TerminalSet


_Successor = tuple[Configuration, Step, int, TerminalSet]
_Climb = tuple[Move, int, States, tuple[int, ...]]
_ALL = -1


class Search:
    """Without `stacks` the parser is top-down, and the two sides share all their ancestors.

    With `shifting`, side 0 must shift the lookahead before it reduces anything.
    """

    def __init__(
        self, builder: Builder, stacks: StateSets | None, shifting: bool, effort: int
    ) -> None:
        self._builder = builder
        self._items = builder.items
        self._corners = builder.corners
        self._follow = builder.analysis.follow
        self._stacks = stacks
        self._shifting = shifting
        self._meetings = _MEETINGS * effort
        self._queue: list[tuple[int, int, int, Configuration, TerminalSet, Trail]] = []
        self._seen: dict[Configuration, TerminalSet] = {}
        self._outlooks: dict[tuple[int, ...], tuple[TerminalSet, bool, int]] = {}
        self.wanted: TerminalSet = 0
        """The lookaheads still to be proven. The caller takes out those it is content with."""
        self.work = 0

    def start(self, state: int, items: tuple[int, int], above: list[int], on: TerminalSet) -> None:
        """Adds a pair of competing items, both under the items `above`, innermost first."""
        sides = []
        for item in items:
            outermost = above[-1] if above else item
            promised = [self._builder.rest(item), *(self._builder.rest(up + 1) for up in above)]
            depth = self._items.dot(item) if self._stacks else 0
            sides.append(Side(self._items.lhs(outermost), depth, sum(promised, ())))
        steps = [(side, Move.START, item) for side, item in enumerate(items)]
        steps += [(BOTH, Move.CLIMB, item) for item in above]
        self.wanted |= on
        cost = sum(map(self._builder.item_cost, items))
        begin = Configuration(sides[0], sides[1], 1 << state, False)
        self._offer(begin, cost, on, Trail(tuple(steps), None))

    def proofs(self, patience: int, progress: Progress) -> Iterator[Proof]:
        """Small proofs first, until `patience` steps pass without `wanted` getting smaller."""
        limit = self.work + patience
        while self._queue and self.wanted and self.work < limit:
            _, _, cost, current, terminals, trail = heappop(self._queue)
            terminals &= self.wanted
            one, other = current.one, current.other
            if terminals and one == other and not one.pending and not one.depth:
                wanted = self.wanted
                yield Proof(trail, one.root, current.states, current.begun, terminals)
                limit = limit if wanted == self.wanted else self.work + patience
                continue
            seen = self._seen.get(current, 0)
            if not (terminals := terminals & ~seen):
                continue
            self._seen[current] = seen | terminals
            progress.report(self.work, "derivations")
            for successor, step, price, allowed in self._successors(current, terminals):
                self._offer(successor, cost + price, terminals & allowed, Trail((step,), trail))

    def _offer(self, offered: Configuration, cost: int, on: TerminalSet, trail: Trail) -> None:
        one, other, states, begun = offered
        # A grammar like `S → x S x | ε` promises ever more, and each step takes longer.
        self.work += 1 + (len(one.pending) + len(other.pending)) // _SYMBOLS_IN_A_STEP
        first, ends, promised = self._outlook(one.pending)
        other_first, other_ends, other_promised = self._outlook(other.pending)
        common = first | self._follow[one.root] if ends else first
        common &= other_first | self._follow[other.root] if other_ends else other_first
        if not begun:
            on &= common
        if not (on and common):
            return
        if self._stacks and (shared := min(one.depth, other.depth)):
            for _ in range(shared):
                states = self._stacks.before(states)
            one = Side(one.root, one.depth - shared, one.pending)
            other = Side(other.root, other.depth - shared, other.pending)
            offered = Configuration(one, other, states, begun)
        # One side has yet to pay for what only the other covers; and little left to match is good.
        owed = abs(promised - other_promised) + SYMBOL_COST * (one.depth + other.depth)
        estimate = cost + owed + max(promised, other_promised) // 2
        heappush(self._queue, (estimate, self.work, cost, offered, on, trail))

    def _outlook(self, pending: tuple[int, ...]) -> tuple[TerminalSet, bool, int]:
        """FIRST of `pending`, whether it is nullable, and what it is expected to cost."""
        outlook = self._outlooks.get(pending)
        if outlook is None:
            first, ends, cost = 0, True, 0
            for entry in pending:
                facts = self._corners[entry]
                cost += facts.cost
                if ends:
                    first, ends = first | facts.first, facts.nullable
            outlook = self._outlooks[pending] = first, ends, cost
        return outlook

    def _successors(self, current: Configuration, terminals: TerminalSet) -> Iterator[_Successor]:
        sides = current.one, current.other
        if not (sides[0].pending and sides[1].pending):
            yield from self._climbs(current, terminals)
            for index, side in enumerate(sides):
                if side.pending and self._outlook(side.pending)[1]:
                    yield from self._rewrites(current, index, vanishing=True)
            return
        for index, side in enumerate(sides):
            if side.pending[0] >= self._corners.symbols:
                yield from self._rewrites(current, index)
                return
        yield from self._matches(current, terminals)
        yield from self._rewrites(current, 0)
        yield from self._rewrites(current, 1)

    def _rewrites(
        self, current: Configuration, index: int, vanishing: bool = False
    ) -> Iterator[_Successor]:
        """The moves of one side that match nothing."""
        if index == 0 and self._shifting and not current.begun:
            return
        root, depth, pending = current.other if index else current.one
        head, tail = pending[0], pending[1:]
        is_goal = head >= self._corners.symbols
        for move, subject, price, new in self._grown(head) if is_goal else self._emptied(head):
            if not vanishing or self._outlook(new)[1]:
                changed = _with_side(current, index, Side(root, depth, new + tail), current.states)
                yield changed, (index, move, subject), price, _ALL

    def _grown(self, goal: int) -> Iterator[tuple[Move, int, int, tuple[int, ...]]]:
        whole, corner = self._corners.parts(goal)
        if whole == corner:
            yield Move.CLOSE, 0, 0, ()
        for production in self._corners.descent(whole).steps.get(corner, ()):
            new = (*production.rhs[1:], self._corners.goal(whole, production.lhs))
            yield Move.GROW, production.number, growth_cost(production), new

    def _emptied(self, symbol: int) -> Iterator[tuple[Move, int, int, tuple[int, ...]]]:
        if self._corners[symbol].nullable:
            yield Move.ERASE, 0, 1, ()
        for corner in self._corners.empty_corners(symbol):
            yield Move.HIDE, corner, SYMBOL_COST, (self._corners.goal(symbol, corner),)

    def _matches(self, current: Configuration, terminals: TerminalSet) -> Iterator[_Successor]:
        corners = self._corners

        def allowed(corner: int) -> TerminalSet:
            if current.begun:
                return _ALL if corners[corner].first else 0
            return corners.descent(corner).terminals if self._shifting else corners[corner].first

        def after(side: Side, corner: int) -> Side:
            pending = corners.rest(side.pending[0], corner) + side.pending[1:]
            return Side(side.root, side.depth, pending)

        one, other = current.one, current.other
        meetings = corners.meetings(one.pending[0], other.pending[0])
        usable = (corner for corner in meetings if allowed(corner) & terminals)
        for corner in islice(usable, self._meetings):
            matched = Configuration(after(one, corner), after(other, corner), current.states, True)
            yield matched, (BOTH, Move.MATCH, corner), 0, allowed(corner)

    def _climbs(self, current: Configuration, terminals: TerminalSet) -> Iterator[_Successor]:
        """A side has matched all that it promised. The one that begins further right climbs."""
        one, other = current.one, current.other
        coming = self._coming(one) & self._coming(other) & (_ALL if current.begun else terminals)
        if self._stacks is None:
            yield from self._joint_climbs(current, coming)
            return
        for index, (side, rival) in enumerate(((one, other), (other, one))):
            if rival.depth or not (side.depth or side.pending):
                climbs = self._leaps if side.pending else self._steps_up
                for move, item, states, pending in climbs(self._stacks, current, side, coming):
                    above = Side(self._items.lhs(item), self._items.dot(item), pending)
                    climbed = _with_side(current, index, above, states)
                    yield climbed, (index, move, item), self._builder.item_cost(item), _ALL

    def _coming(self, side: Side) -> TerminalSet:
        first, ends, _ = self._outlook(side.pending)
        return first | self._follow[side.root] if ends else first

    def _admits(self, item: int, coming: TerminalSet) -> bool:
        """Whether one of `coming` can follow the symbol after the dot."""
        items = self._items
        inherited = self._follow[items.lhs(item)] if items.ends_after[item] else 0
        return bool((items.first_after[item] | inherited) & coming)

    def _steps_up(
        self, stacks: StateSets, current: Configuration, side: Side, coming: TerminalSet
    ) -> Iterator[_Climb]:
        for item, states in stacks.parents(current.states, side.root):
            if self._admits(item, coming):
                yield Move.CLIMB, item, states, self._builder.rest(item + 1)

    def _leaps(
        self, stacks: StateSets, current: Configuration, side: Side, coming: TerminalSet
    ) -> Iterator[_Climb]:
        for item, states in stacks.ancestors(current.states, side.root):
            goal = self._corners.goal(self._items.next_symbol[item], side.root)
            yield Move.LEAP, item, states, (*side.pending, goal, *self._builder.rest(item + 1))

    def _joint_climbs(self, current: Configuration, coming: TerminalSet) -> Iterator[_Successor]:
        for item in self._builder.users[current.one.root]:
            if self._admits(item, coming):
                root, rest = self._items.lhs(item), self._builder.rest(item + 1)
                one, other = (Side(root, 0, side.pending + rest) for side in current[:2])
                climbed = Configuration(one, other, current.states, current.begun)
                yield climbed, (BOTH, Move.CLIMB, item), self._builder.item_cost(item), _ALL


def _with_side(current: Configuration, index: int, side: Side, states: States) -> Configuration:
    if index:
        return Configuration(current.one, side, states, current.begun)
    return Configuration(side, current.other, states, current.begun)
