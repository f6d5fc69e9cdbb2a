"""A shared forest: all the parse trees of an input, with what they have in common stored once."""

from collections.abc import Iterator

from parsedbg.analysis.digraph import components
from parsedbg.engine.tree import FlatNode
from parsedbg.limits import Budget

Choices = dict[int, int]
"""A tree, as the derivations other than the first that it takes. The key counts the nodes with
several derivations that the tree passes before this one, in preorder."""

_BITS_PER_STEP = 256


class Forest:
    """Nodes are numbers. One with a label is a node of a tree; the others are runs of siblings.

    A node's first derivation uses only older nodes, so following first derivations always ends.
    """

    def __init__(self) -> None:
        self.labels: list[FlatNode | None] = []
        self.derivations: list[list[tuple[int, ...]]] = []

    def add(self, label: FlatNode | None, parts: tuple[int, ...] = ()) -> int:
        self.labels.append(label)
        self.derivations.append([parts])
        return len(self.labels) - 1

    def count(self, root: int, budget: Budget) -> int | None:
        """The number of trees; None if there is no end to them.

        Every node has a tree, so any cycle below the root can be taken any number of times.
        """
        nodes, edges = self._below(root)
        order = list(components(edges))
        if any(len(component) > 1 for component in order):
            return None
        counts: dict[int, int] = {}
        for (index,) in order:
            total = 0
            for parts in self.derivations[nodes[index]]:
                product = 1
                for part in parts:
                    product *= counts[part]
                total += product
            # Nested empty rules can square the count at each level.
            budget.spend(total.bit_length() // _BITS_PER_STEP)
            counts[nodes[index]] = total
        return counts[root]

    def _below(self, root: int) -> tuple[list[int], list[list[int]]]:
        """The nodes that the root's trees use, and the edges between their indexes."""
        nodes, indexes = [root], {root: 0}
        edges = []
        for node in nodes:
            used = [part for parts in self.derivations[node] for part in parts]
            for part in used:
                if indexes.setdefault(part, len(nodes)) == len(nodes):
                    nodes.append(part)
            edges.append([indexes[part] for part in used])
        return nodes, edges

    def trees(self, root: int, most: int, budget: Budget) -> Iterator[list[FlatNode]]:
        """The first tree, then those that depart from it at one node, then at two, and so on.

        Each tree is queued once: by the tree that lacks only the last of its departures.
        """
        queue: list[Choices] = [{}] if most > 0 else []
        for choices in queue:
            tree, widths = self._tree(root, choices, budget)
            yield tree
            for place in range(max(choices, default=-1) + 1, len(widths)):
                others = range(1, widths[place])[: most - len(queue)]
                queue += ({**choices, place: other} for other in others)

    def _tree(
        self, root: int, choices: Choices, budget: Budget
    ) -> tuple[list[FlatNode], list[int]]:
        """A tree, and the number of derivations at each of its points of choice."""
        tree: list[FlatNode] = []
        widths: list[int] = []
        pending = [root]
        while pending:
            node = pending.pop()
            if label := self.labels[node]:
                budget.spend(1)
                tree.append(label)
            derivations, taken = self.derivations[node], 0
            if len(derivations) > 1:
                taken = choices.get(len(widths), 0)
                widths.append(len(derivations))
            pending += reversed(derivations[taken])
        return tree, widths
