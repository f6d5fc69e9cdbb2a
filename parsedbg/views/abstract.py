"""The abstract tree, or forest so far, as rows for `trees` to draw."""

import sys
from collections import deque
from collections.abc import Iterator
from itertools import islice

from parsedbg.engine.abstract import Abstraction, AbstractNode
from parsedbg.engine.run import Run
from parsedbg.engine.value_stack import ValueStack, entries_in
from parsedbg.grammar.diagnostics import counted
from parsedbg.views import symbols
from parsedbg.views.line import Line
from parsedbg.views.trees import TreeRow

_LONGEST_TEXT = 40
_ROLES = {"text": "strong", "word": "terminal", "rule": "nonterminal"}


def abstract_stack(run: Run) -> ValueStack:
    return ValueStack(run, Abstraction(run.grammar))


def _label(node: AbstractNode) -> Line:
    if node.kind == "missing":
        return symbols.made_up(Line(node.label))
    return Line(node.label[: _LONGEST_TEXT + 1], _ROLES[node.kind]).clipped(_LONGEST_TEXT)


def abstract_rows(stack: ValueStack, cursor: int, most: int | None = None) -> Iterator[TreeRow]:
    """With `most`, only about that many nodes are looked at: the highest, and the latest."""
    entries = entries_in(stack.entries(cursor), backwards=True)
    latest = list(islice(entries, most and most // 2))
    meanings = (each.meaning for each in latest)
    roots = [m for m in meanings if isinstance(m, AbstractNode) and m.kind != "punctuation"]
    if next(entries, None):
        yield TreeRow(Line("… earlier trees", "dim"), 0)
    shown = None if most is None else _shown_children(roots, most)
    pending = [(root, 0, root is roots[0]) for root in roots]
    while pending:
        node, depth, last = pending.pop()
        yield TreeRow(_label(node), depth, last)
        children = list(islice(node.children(), sys.maxsize if shown is None else shown[node]))
        if hidden := node.size - 1 - sum(child.size for child in children):
            yield TreeRow(Line(f"… {counted(hidden, 'node')}", "dim"), depth + 1, not children)
        pending += [(child, depth + 1, not at) for at, child in enumerate(children)]


def _shown_children(roots: list[AbstractNode], most: int) -> dict[AbstractNode, int]:
    """Shares out `most` nodes breadth first; no node gets more than half of what is left."""
    shown, queue = {}, deque(roots)
    while queue:
        node = queue.popleft()
        shown[node] = min(node.count, most // 2)
        most -= shown[node]
        queue.extend(islice(node.children(), shown[node]))
    return shown
