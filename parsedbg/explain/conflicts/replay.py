"""Turns the trail of a successful search into its two trees."""

from collections import deque
from typing import NamedTuple

from parsedbg.explain.conflicts.builder import Builder
from parsedbg.explain.conflicts.derivation import MARK, Node, applied
from parsedbg.explain.conflicts.unifying import BOTH, Move, Step, Trail


class _Slot(NamedTuple):
    """A pending leaf; as a goal, with the corner that has been derived for it so far."""

    leaf: Node
    corner: Node


def replay(builder: Builder, trail: Trail | None) -> tuple[Node, Node]:
    steps: list[Step] = []
    while trail:
        steps.extend(reversed(trail.steps))
        trail = trail.earlier
    growths = _Growth(builder), _Growth(builder)
    for side, move, subject in reversed(steps):
        for growth in growths if side == BOTH else (growths[side],):
            growth.apply(move, subject)
    return growths[0].root, growths[1].root


class _Growth:
    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self._pending: deque[_Slot] = deque()
        self.root = Node(MARK)

    def apply(self, move: Move, subject: int) -> None:
        if move in (Move.START, Move.CLIMB, Move.LEAP):
            self._climb(move, subject)
            return
        leaf, corner = self._pending.popleft()
        if move is Move.CLOSE:
            leaf.production, leaf.children = corner.production, corner.children
        elif move is Move.ERASE:
            self._builder.erase(leaf)
        elif move is Move.HIDE:
            self._pending.appendleft(_Slot(leaf, self._builder.erase(Node(subject))))
        elif move is Move.GROW:
            grown = applied(self._builder.grammar.productions[subject])
            grown.children[0] = corner
            self._pending.appendleft(_Slot(leaf, grown))
            self._pending.extendleft(_Slot(each, each) for each in reversed(grown.children[1:]))
        elif self._builder.corners.rest(leaf.symbol, subject):
            self._pending.appendleft(_Slot(leaf, Node(subject)))

    def _climb(self, move: Move, item: int) -> None:
        builder, dot = self._builder, self._builder.items.dot(item)
        if move is Move.START:
            self.root = builder.marked(item)
        elif move is Move.CLIMB:
            self.root = builder.under([item], self.root)
        else:
            corner, self.root = self.root, builder.node_of(item)
            self._pending.append(_Slot(self.root.children[dot], corner))
        self._pending.extend(_Slot(each, each) for each in self.root.children[dot + 1 :])
