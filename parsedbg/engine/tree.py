"""A parse tree as a flat list in preorder, which no reader can overflow on."""

from collections.abc import Iterator
from typing import NamedTuple

from parsedbg.engine.run import Run


class FlatNode(NamedTuple):
    symbol: int
    children: int | None
    """None for a leaf: a terminal, or a nonterminal that is not expanded or was assumed."""
    token: int | None = None
    """Where a terminal was read from an input, its index there."""


def flat_tree(run: Run, cursor: int) -> list[FlatNode]:
    """The tree at `cursor`; for an unfinished LR parse, the trees of the forest in order."""
    nodes = list(run.machine.nodes(cursor))
    children = [0] * len(nodes)
    ancestors: list[int] = []
    for index, node in enumerate(nodes):
        ancestors[node.depth :] = [index]
        if node.depth:
            children[ancestors[-2]] += 1
    return [
        FlatNode(node.symbol, None)
        if node.step < 0 or run.edits.is_made_up(node.step)
        else FlatNode(node.symbol, None, run.timeline.positions[node.step])
        if run.grammar.is_terminal(node.symbol)
        else FlatNode(node.symbol, count)
        for node, count in zip(nodes, children, strict=True)
    ]


def with_depths(tree: list[FlatNode]) -> Iterator[tuple[FlatNode, int, bool]]:
    """Each node with its depth, and whether it is the last of its siblings."""
    remaining: list[int] = []
    for node in tree:
        while remaining and not remaining[-1]:
            remaining.pop()
        if remaining:
            remaining[-1] -= 1
        yield node, len(remaining), not remaining or not remaining[-1]
        if node.children:
            remaining.append(node.children)
