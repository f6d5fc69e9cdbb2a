"""Graph algorithms, without recursion, on nodes numbered from 0."""

from collections import deque
from collections.abc import Collection, Iterator, Sequence

Edges = Sequence[Collection[int]]


def components(edges: Edges) -> Iterator[list[int]]:
    """Tarjan's strongly connected components, each after all that it reaches."""
    finished = len(edges) + 1
    low = [0] * len(edges)
    open_nodes: list[int] = []
    for root in range(len(edges)):
        if low[root]:
            continue
        open_nodes.append(root)
        low[root] = 1
        path = [(root, 1, iter(edges[root]))]
        while path:
            node, depth, successors = path[-1]
            for successor in successors:
                if not low[successor]:
                    open_nodes.append(successor)
                    low[successor] = len(open_nodes)
                    path.append((successor, len(open_nodes), iter(edges[successor])))
                    break
                if low[successor] < low[node]:
                    low[node] = low[successor]
            else:
                path.pop()
                if low[node] == depth:
                    component = open_nodes[depth - 1 :]
                    del open_nodes[depth - 1 :]
                    for member in component:
                        low[member] = finished
                    yield component
                elif low[node] < low[path[-1][0]]:
                    low[path[-1][0]] = low[node]


def propagate(sets: list[int], includes: Edges) -> None:
    """Grow the bit sets until each contains those it includes (DeRemer and Pennello's digraph).

    All members of a cycle end up equal, so one pass over the components is enough.
    """
    for component in components(includes):
        union = 0
        for node in component:
            union |= sets[node]
            for included in includes[node]:
                union |= sets[included]
        for node in component:
            sets[node] = union


def on_cycles(edges: Edges) -> list[list[int]]:
    """The components that contain a cycle, each sorted, in order of their first node."""
    cyclic = (each for each in components(edges) if len(each) > 1 or each[0] in edges[each[0]])
    return sorted(map(sorted, cyclic))


def shortest_cycle(edges: Edges, node: int) -> list[int]:
    """A shortest path from `node` back to itself, with both ends; empty if there is none."""
    came_from: dict[int, int] = {}
    queue = deque([node])
    while queue and node not in came_from:
        current = queue.popleft()
        for successor in edges[current]:
            if successor not in came_from:
                came_from[successor] = current
                queue.append(successor)
    if node not in came_from:
        return []
    path = [node, came_from[node]]
    while path[-1] != node:
        path.append(came_from[path[-1]])
    return path[::-1]
