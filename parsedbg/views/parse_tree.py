"""The tree of a run as rows for `trees` to draw."""

from collections.abc import Iterator

from parsedbg.engine.machine import Node
from parsedbg.engine.run import Run
from parsedbg.views import symbols
from parsedbg.views.line import Line, Target
from parsedbg.views.trees import TreeRow
from parsedbg.views.values import values_of

_LONGEST_TEXT = 40


def is_empty(run: Run, node: Node) -> bool:
    """Whether the node was made by a production with an empty right side."""
    if node.step < 0 or run.grammar.is_terminal(node.symbol) or run.edits.is_made_up(node.step):
        return False
    # A procedure with several alternatives chooses one in the step after its call.
    numbers = map(run.timeline.production, (node.step, node.step + 1))
    return not run.grammar.productions[next((each for each in numbers if each >= 0), 0)].rhs


def node_label(run: Run, node: Node, longest_text: int = _LONGEST_TEXT) -> Line:
    line = symbols.symbol(run.grammar, node.symbol)
    if node.step < 0:
        return line.overlaid("pending")
    if run.edits.is_made_up(node.step):
        line = symbols.made_up(line)
    elif run.grammar.is_terminal(node.symbol):
        text = run.tokens.text(run.timeline.positions[node.step])
        if text != run.grammar.names[node.symbol]:
            line.extend(" ", Line(text[: longest_text + 1], "strong").clipped(longest_text))
    return line.aimed_at(Target("step", node.step))


def node_value(run: Run, node: Node, cursor: int, width: int = _LONGEST_TEXT) -> Line:
    """What follows the label of a node once its annotation has given it a value."""
    value = (values := values_of(run)) and values.of_node(node.step, cursor, width)
    return Line(" = ", "dim").extend(value) if value else Line()


def tree_rows(run: Run, cursor: int, first: int = 0) -> Iterator[TreeRow]:
    for node in run.machine.nodes(cursor, first):
        label = node_label(run, node)
        label.add(" ?" if node.step < 0 else " → ε" if is_empty(run, node) else "", "dim")
        yield TreeRow(label.extend(node_value(run, node, cursor)), node.depth, node.last)
