"""Automata and trees for Graphviz."""

from collections.abc import Iterable, Iterator, Sequence

from parsedbg.tables.lr.table import LrTable
from parsedbg.views import symbols
from parsedbg.views.formats.content import conflict_lines, item_lines
from parsedbg.views.line import Line
from parsedbg.views.states import StateView
from parsedbg.views.trees import TreeRow

# Graphviz expands backslash sequences and HTML entities even in a plain label.
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
_WIDEST_LABEL = 100
_CONFLICT = ', color="#bd2130", penwidth=2.5, fillcolor="#fdecee"'


def _quoted(line: Line, ending: str = "") -> str:
    return f'"{line.clipped(10 * _WIDEST_LABEL).plain.translate(_ESCAPES)}{ending}"'


def automaton(table: LrTable, states: Sequence[int]) -> Iterator[str]:
    """States that are only reached from `states` are drawn as their numbers."""
    yield "digraph automaton {"
    yield "  rankdir=LR;"
    yield '  node [shape=box, style="rounded,filled", fillcolor="#f6f7f9", fontname="monospace"];'
    yield '  edge [fontname="monospace"];'
    for state in dict.fromkeys(states):
        view = StateView(table, state)
        marks = _CONFLICT * bool(table.clashes.get(state))
        marks += ", peripheries=2" * (state == table.accepting)
        yield f"  {state} [label={_state_label(view)}{marks}];"
        for symbol, target in view.moves:
            dashed = "" if table.grammar.is_terminal(symbol) else ", style=dashed"
            label = _quoted(symbols.symbol(table.grammar, symbol))
            yield f"  {state} -> {target} [label={label}{dashed}];"
    yield "}"


def _state_label(view: StateView) -> str:
    """A string for each line, since Graphviz limits the length of one."""
    lines = (*item_lines(view), *conflict_lines(view))
    rows = (_quoted(row, r"\l") for line in lines for row in line.wrapped(_WIDEST_LABEL, 6))
    return "\n    + ".join([rf'"State {view.state}\n"', *rows])


def tree(nodes: Iterable[TreeRow]) -> Iterator[str]:
    yield "digraph tree {"
    yield "  ordering=out; ranksep=0.3;"
    yield '  node [shape=plaintext, width=0, height=0, fontname="Helvetica"];'
    yield "  edge [arrowhead=none];"
    ancestors: list[int] = []
    for number, (label, depth, _) in enumerate(nodes):
        ancestors[depth:] = [number]
        terminal = any("terminal" in piece.role.split() for piece in label.pieces)
        box = ', shape=box, style=rounded, fontname="monospace"' * terminal
        yield f"  {number} [label={_quoted(label)}{box}];"
        if depth:
            yield f"  {ancestors[-2]} -> {number};"
    yield "}"
