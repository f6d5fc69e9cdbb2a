"""Derivation trees whose leaves may be nonterminals, with a mark at the point of choice."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from parsedbg.engine.tree import FlatNode
from parsedbg.grammar.model import Production

MARK = -1
"""The symbol of the leaf that stands for the point of choice."""


class TooLarge(Exception):
    """The smallest example, or the search for it, is beyond all reason."""


@dataclass(eq=False, slots=True, repr=False)
class Node:
    symbol: int
    production: int = -1
    """-1 for a leaf."""
    children: list["Node"] = field(default_factory=list)

    @property
    def is_leaf(self) -> bool:
        return self.production < 0

    def expand(self, production: Production) -> "Node":
        self.production = production.number
        self.children = [Node(symbol) for symbol in production.rhs]
        return self


def applied(production: Production) -> Node:
    return Node(production.lhs).expand(production)


def preorder(root: Node) -> Iterator[Node]:
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        pending.extend(reversed(node.children))


def leaves(root: Node) -> list[Node]:
    """The mark is among them."""
    return [node for node in preorder(root) if node.is_leaf]


def frontier(root: Node) -> list[int]:
    return [leaf.symbol for leaf in leaves(root)]


def path_to(root: Node, target: Node) -> list[Node]:
    """From `root` down to the parent of `target`."""
    parents = {child: node for node in preorder(root) for child in node.children}
    path = []
    while target is not root:
        target = parents[target]
        path.append(target)
    return path[::-1]


def spine(root: Node) -> list[Node]:
    """From `root` down to the node that holds the mark."""
    return path_to(root, next(leaf for leaf in leaves(root) if leaf.symbol == MARK))


def after_mark(root: Node) -> Sequence[Node]:
    found = leaves(root)
    return found[[leaf.symbol for leaf in found].index(MARK) + 1 :]


def flattened(root: Node) -> list[FlatNode]:
    """Without the mark, and without production 0, which the user did not write."""
    return [
        FlatNode(node.symbol, None)
        if node.is_leaf
        else FlatNode(node.symbol, sum(child.symbol != MARK for child in node.children))
        for node in preorder(root)
        if node.symbol != MARK and node.production != 0
    ]
