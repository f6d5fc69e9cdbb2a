"""Grows derivations: upwards to the start symbol, and downwards until the lookahead shows.

The way from the root of a tree to the point of choice is a list of dotted items, its *spine*. A
lookahead is really possible there if it begins what follows one of those items, and all that lies
between can be erased. So the search for a spine carries one bit: is the lookahead still owed?
"""

from collections.abc import Callable, Iterable, Sequence
from heapq import heappop, heappush

from parsedbg.analysis.shortest import Shortest
from parsedbg.explain.conflicts.corners import SYMBOL_COST, Corners
from parsedbg.explain.conflicts.derivation import (
    MARK,
    Node,
    TooLarge,
    after_mark,
    applied,
    path_to,
    spine,
)
from parsedbg.tables.lr.items import COMPLETE, Items

MOST_NODES = 20_000
ANYTHING = -1
"""In place of a lookahead: none is owed."""

Parents = Callable[[int, int], Iterable[tuple[int, int]]]
"""For a place and a nonterminal: each item that can stand above it, with that item's place."""

_Climb = tuple[int, int, bool]


class Builder:
    def __init__(self, items: Items, shortest: Shortest) -> None:
        self.items = items
        self.grammar = items.grammar
        self.analysis = items.analysis
        self.shortest = shortest
        self.corners = Corners(self.analysis)
        self.users: list[list[int]] = [[] for _ in self.grammar.names]
        """For each symbol, the items whose dot stands before it."""
        for production in self.analysis.productions:
            for item, symbol in enumerate(production.rhs, items.starts[production.number]):
                self.users[symbol].append(item)
        self._error = self.grammar.symbols.get("error")

    def rhs(self, item: int) -> tuple[int, ...]:
        return self.grammar.productions[self.items.production[item]].rhs

    def rest(self, item: int) -> tuple[int, ...]:
        """The symbols after the dot."""
        return self.rhs(item)[self.items.dot(item) :]

    def item_cost(self, item: int) -> int:
        """What standing under `item` adds to an example."""
        rhs = self.rhs(item)
        return 1 + SYMBOL_COST * (len(rhs) - 1 + (10 if self._error in rhs else 0))

    def climb(self, place: int, symbol: int, owed: int, parents: Parents) -> list[int] | None:
        """The cheapest items above `symbol`, innermost first, under which `owed` can follow it."""
        items, goal, end = self.items, self.grammar.goal, self.grammar.end
        start = place, symbol, owed != ANYTHING
        queue: list[tuple[int, int, _Climb, _Climb, int]] = [(0, 0, start, start, -1)]
        below: dict[_Climb, tuple[_Climb, int]] = {}
        while queue:
            prefix, cost, node, origin, item = heappop(queue)
            if node in below:
                continue
            below[node] = origin, item
            place, symbol, owing = node
            if symbol == goal and (not owing or owed == end):
                return _unwound(below, node)
            for item, above in parents(place, symbol):
                paid = not owing or bool(items.first_after[item] >> owed & 1)
                parent = above, items.lhs(item), not paid
                if (paid or items.ends_after[item]) and parent not in below:
                    longer = prefix + items.dot(item)
                    heappush(queue, (longer, cost + self.item_cost(item), parent, node, item))
        return None

    def anywhere(self, place: int, symbol: int) -> Iterable[tuple[int, int]]:
        """The `Parents` of a parser that has no states."""
        return ((item, place) for item in self.users[symbol])

    def node_of(self, item: int) -> Node:
        return applied(self.grammar.productions[self.items.production[item]])

    def marked(self, item: int) -> Node:
        node = self.node_of(item)
        node.children.insert(self.items.dot(item), Node(MARK))
        return node

    def under(self, items: Sequence[int], node: Node) -> Node:
        """`node` below `items`, innermost first."""
        for item in items:
            parent = self.node_of(item)
            parent.children[self.items.dot(item)] = node
            node = parent
        return node

    def erase(self, leaf: Node) -> Node:
        if self.shortest.nodes[leaf.symbol] > MOST_NODES:
            raise TooLarge
        pending = [leaf]
        while pending:
            node = pending.pop()
            pending.extend(node.expand(self.shortest.production[node.symbol]).children)
        return leaf

    def show_lookahead(self, root: Node, terminal: int, shifted: bool = False) -> Node:
        """Makes `terminal` the leaf after the mark; where it is `shifted`, also its sibling."""
        for leaf in after_mark(root):
            if self.analysis.first[leaf.symbol] >> terminal & 1:
                lookahead = self._open(leaf, terminal)
                if shifted:
                    _move_mark(root, lookahead)
                break
            self.erase(leaf)
        return root

    def _open(self, leaf: Node, terminal: int) -> Node:
        while terminal not in (descent := self.corners.descent(leaf.symbol)).costs:
            opening = self.shortest.openings(terminal)[leaf.symbol]
            children = leaf.expand(opening.production).children
            for hidden in children[: opening.position]:
                self.erase(hidden)
            leaf = children[opening.position]
        chain = []
        while terminal != leaf.symbol:
            chain.append(descent.cheapest[terminal])
            terminal = chain[-1].lhs
        for production in reversed(chain):
            leaf = leaf.expand(production).children[0]
        return leaf

    def shifts(self, item: int) -> int:
        """The terminals that can be shifted at once on behalf of `item`."""
        symbol = self.items.next_symbol[item]
        return 0 if symbol == COMPLETE else self.corners.descent(symbol).terminals


def _move_mark(root: Node, before: Node) -> None:
    holder = spine(root)[-1]
    holder.children = [child for child in holder.children if child.symbol != MARK]
    siblings = path_to(root, before)[-1].children
    siblings.insert(siblings.index(before), Node(MARK))


def _unwound(below: dict[_Climb, tuple[_Climb, int]], node: _Climb) -> list[int]:
    items = []
    while below[node][1] >= 0:
        node, item = below[node]
        items.append(item)
    return items[::-1]
