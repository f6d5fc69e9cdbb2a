"""Least-cost repair, after CPCT+ (Diekmann and Tratt, 2020).

Inserting or skipping a token costs 1 and reading one is free. The search is repeated with a
budget of 1, 2, 3... and each round visits, cheapest first, every configuration from which a lower
bound says the budget may do. So the first round that succeeds finds all the cheapest repairs.
Equal configurations are one node with several ways in. Skipping and then inserting gives the same
input as the other order, so only that one is tried.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from heapq import heapify, heappop, heappush
from itertools import islice
from typing import NamedTuple

from parsedbg.engine.machine import ACCEPTED, REJECTED
from parsedbg.engine.recovery.attempts import Attempt, Edit, Reach
from parsedbg.engine.recovery.completion import Completion
from parsedbg.engine.recovery.estimate import ANY, SHIFTS, Estimate
from parsedbg.engine.recovery.probe import Probe
from parsedbg.engine.recovery.vocabulary import Vocabulary
from parsedbg.engine.timeline import Move
from parsedbg.limits import OutOfWork, Progress

MOST_LISTED = 200

_SKIPPED = -1
Node = tuple[int, int, int]
"""The top of the stack, the position, and the tokens read since the last edit, or `_SKIPPED`."""
Way = tuple[Node, Edit | None]
"""A node, and the edit that leads on from it; None for reading a token."""
Path = tuple[int, tuple[Edit, ...]]
"""Edits, after their oddness."""


class Ranking(NamedTuple):
    attempts: list[Attempt]
    best: Node
    total: int
    """Of the repairs, listed or not."""


@dataclass
class Repairing:
    """What the searches at one error share."""

    probe: Probe
    vocabulary: Vocabulary
    progress: Progress

    @cached_property
    def completion(self) -> Completion:
        return Completion(self.probe.machine)


class RepairSearch:
    """At the error that the stack `start` meets at token `position`.

    It stops with `OutOfWork` once the probe's work has passed `limit`.
    """

    def __init__(self, context: Repairing, start: int, position: int, limit: int) -> None:
        self._context = context
        self._probe, self._vocabulary = context.probe, context.vocabulary
        self.limit = limit
        self.insertable = ANY
        """Narrowed where one good repair is wanted, and not all."""
        self._estimate = Estimate(self._probe, self._vocabulary, position)
        self._root: Node = (start, position, 0)
        self._costs: dict[Node, int] = {}
        self._ways: dict[Node, list[Way]] = {}
        self.budget = 0
        """What the repairs of the latest round cost."""

    def cheapest(self, most: int) -> list[Node]:
        """The ends of the cheapest repairs; none if they cost more than `most`."""
        while self.budget < most:
            if goals := self.next_round():
                return goals
        return []

    def next_round(self) -> list[Node]:
        """The ends of the repairs that cost one more than those of the round before."""
        budget = self.budget = self.budget + 1
        self._costs, self._ways = {self._root: 0}, {self._root: []}
        level = [(self._root, ANY)]
        for cost in range(budget):
            self._read_on(level, cost, budget - cost)
            level = [
                (child, last)
                for node, previous in level
                for child, last, edit in self._edited(node, previous, budget - cost - 1)
                if self._link(child, (node, edit), cost + 1)
            ]
        return self._read_on(level, budget, 0)

    def _read_on(self, level: list[tuple[Node, int]], cost: int, spare: int) -> list[Node]:
        """Adds what reading leads to. With a node goes its last terminal, or ANY at the root."""
        probe, goals = self._probe, []
        for node, _ in level:
            top, position, shifts = node
            terminal, shifts = probe.tokens.terminal(position), max(shifts, 0) + 1
            if terminal < 0:
                continue
            viable = self._estimate.viable(position + 1, shifts, spare) >> terminal & 1
            if not (viable or terminal == probe.end):
                continue
            if (top := probe.read(top, terminal)) == REJECTED:
                continue
            child = (top, position + 1, shifts)
            if self._link(child, (node, None), cost):
                if top == ACCEPTED or shifts == SHIFTS:
                    goals.append(child)
                else:
                    level.append((child, terminal))
        return goals

    def _edited(self, node: Node, last: int, spare: int) -> Iterator[tuple[Node, int, Edit]]:
        probe, viable = self._probe, self._estimate.viable
        top, position, shifts = node
        skipped = probe.tokens.terminal(position)
        if skipped != probe.end and (last == ANY or viable(position + 1, 0, spare) >> last & 1):
            yield (top, position + 1, _SKIPPED), last, Edit(position, Move.SKIP, skipped)
        if shifts == _SKIPPED:
            return
        if skipped == probe.end and self._context.completion.length(top) > spare + 1:
            return
        fitting = self.insertable & (ANY if last == ANY else self._vocabulary.after[last])
        for terminal in self._vocabulary.insertions(fitting & viable(position, 0, spare)):
            if (after := probe.read(top, terminal)) != REJECTED:
                yield (after, position, 0), terminal, Edit(position, Move.INSERT, terminal)

    def _link(self, node: Node, way: Way, cost: int) -> bool:
        """Notes a way into `node`, and says whether it is the first."""
        self._probe.work += 1
        if self._probe.work > self.limit:
            raise OutOfWork
        self._context.progress.report(self._probe.work, "repairs tried")
        if node not in self._costs:
            self._costs[node], self._ways[node] = cost, [way]
            return True
        if self._costs[node] == cost:
            self._ways[node].append(way)
        return False

    def ranked(self, goals: list[Node], allowance: int) -> Ranking:
        """Goals of the latest round. Those that `allowance` leaves no work for are dropped."""
        paths, counts = self._best_paths(goals)
        reaches: dict[Node, Reach] = {}
        limit = self._probe.work + allowance
        for goal in sorted(goals, key=lambda each: paths[each]):
            self._context.progress.report(len(reaches), "repairs ranked")
            reaches[goal] = self.reach(goal)
            if self._probe.work > limit:
                break
        best = list(islice(self._in_order(reaches, paths), MOST_LISTED))
        attempts = [Attempt("repair", edits, reaches[goal]) for edits, goal in best]
        return Ranking(attempts, best[0][1], sum(counts[goal] for goal in goals))

    def _in_order(
        self, reaches: dict[Node, Reach], paths: dict[Node, Path]
    ) -> Iterator[tuple[tuple[Edit, ...], Node]]:
        """The repairs with their goals, furthest first and then most plausible first.

        Each is built from its goal backwards. Its tail is ranked with the best path to the node
        where it begins, so no tail is extended before its turn.
        """
        empty: Path = (0, ())
        tails = [(-reaches[goal].distance, paths[goal], goal, goal, empty) for goal in reaches]
        heapify(tails)
        while tails:
            distance, _, goal, node, tail = heappop(tails)
            if node == self._root:
                yield tail[1], goal
            for parent, edit in self._ways[node]:
                longer = _joined(self._path_of(edit), tail)
                heappush(tails, (distance, _joined(paths[parent], longer), goal, parent, longer))

    def _path_of(self, edit: Edit | None) -> Path:
        edits = (edit,) if edit else ()
        return self._vocabulary.oddness(edits), edits

    def reach(self, goal: Node) -> Reach:
        top, position, _ = goal
        if top == ACCEPTED:
            return Reach(position - 1, "accept")
        return self._probe.reach(top, position)

    def _best_paths(self, goals: list[Node]) -> tuple[dict[Node, Path], dict[Node, int]]:
        """The most plausible way from the root to each goal, and how many there are in all."""
        needed, pending = set(goals), list(goals)
        while pending:
            fresh = {parent for parent, _ in self._ways[pending.pop()]} - needed
            needed |= fresh
            pending += fresh
        paths: dict[Node, Path] = {self._root: (0, ())}
        counts = {self._root: 1}
        # Every way raises the cost or the position, so in this order parents come first.
        for node in sorted(needed - {self._root}, key=lambda each: (self._costs[each], each[1])):
            ways = self._ways[node]
            paths[node] = min(_joined(paths[parent], self._path_of(edit)) for parent, edit in ways)
            counts[node] = sum(counts[parent] for parent, _ in ways)
        return paths, counts


def _joined(first: Path, second: Path) -> Path:
    return first[0] + second[0], first[1] + second[1]
