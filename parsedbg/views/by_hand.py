"""The moves, stack, input and tree of an automaton that the user drives."""

from collections.abc import Iterator
from itertools import count, takewhile

from parsedbg.engine.by_hand import Automaton, Cell, HandNode, ItemAutomaton, Option
from parsedbg.engine.timeline import Move
from parsedbg.grammar.diagnostics import counted
from parsedbg.lexer.tokens import UNKNOWN
from parsedbg.views import symbols
from parsedbg.views.line import Line, sentence
from parsedbg.views.machines.base import within
from parsedbg.views.trees import TreeRow

_LONGEST_TEXT = 20


def _token(automaton: Automaton, position: int, role: str = "terminal") -> Line:
    tokens = automaton.tokens
    text = tokens.text(position)[: _LONGEST_TEXT + 1] or tokens.name(position)
    return Line(text, role).clipped(_LONGEST_TEXT)


def move_line(automaton: Automaton, option: Option, position: int) -> Line:
    if option.move is Move.ACCEPT:
        return Line("accept", "good")
    if option.move is Move.SHIFT:
        return Line("shift ", "shift").extend(_token(automaton, position))
    line = Line(f"{option.move.name.lower()} ", "reduce")
    return line.extend(symbols.production(automaton.grammar, option.subject))


def option_lines(automaton: Automaton) -> Iterator[Line]:
    here = automaton.here
    for option in here.options:
        line = move_line(automaton, option, here.position)
        if after := here.tried.get(option):
            line.add(*(("  ✗ dead end", "error") if after.is_dead else ("  tried", "dim")))
        yield line


def input_lines(automaton: Automaton, width: int) -> list[Line]:
    """The tokens around the position, and under them a marker, which needs no colour."""
    position = automaton.here.position
    before = (_token(automaton, at, "consumed") for at in reversed(range(position)))
    after = (
        _token(automaton, at, "lookahead" if at == position else "")
        for at in takewhile(automaton.tokens.has, count(position))
    )
    read = within(before, width // 2, backwards=True).add(" " * bool(position))
    marker = Line(" " * read.width).add("▲", "dot")
    return [sentence(read, within(after, width - read.width)), marker]


def _symbol(automaton: Automaton, cell: Cell) -> Line:
    line = symbols.symbol(automaton.grammar, cell.symbol)
    text = _token(automaton, cell.token, "strong") if cell.token >= 0 else line
    return line if text.plain == line.plain else line.extend(" ", text)


def entry_line(automaton: Automaton, cell: Cell) -> Line:
    if automaton.bottom_up:
        return _symbol(automaton, cell)
    return symbols.production(automaton.grammar, cell.production, len(cell.children))


def tree_rows(automaton: Automaton) -> Iterator[TreeRow]:
    for node in automaton.nodes():
        yield TreeRow(_label(automaton, node), node.depth, node.last)
        production = node.cell.production if node.cell else -1
        if production >= 0 and not automaton.grammar.productions[production].rhs:
            yield TreeRow(symbols.empty_word(), node.depth + 1, True)


def _label(automaton: Automaton, node: HandNode) -> Line:
    if node.cell and max(node.cell.production, node.cell.token) >= 0:
        return _symbol(automaton, node.cell)
    return symbols.symbol(automaton.grammar, node.symbol).overlaid("pending")


def narration(automaton: Automaton) -> Line:
    here, cursor = automaton.here, automaton.cursor
    if here.accepted:
        return Line("Input accepted", "good").add(f" after {counted(cursor, 'move')}")
    if here.is_dead:
        return _dead_end(automaton)
    line = Line("Your move", "strong").add(": choose by number, or with ↑ ↓ and Enter")
    if cursor < len(automaton.taken):
        again = move_line(automaton, automaton.taken[cursor], here.position)
        line.add("; ").add("s", "key").extend(" redoes ", again)
    return line


def _dead_end(automaton: Automaton) -> Line:
    if automaton.here.options:
        line = Line("Dead end", "error").add(": every move from here has failed. ")
    else:
        line = Line("No move left", "error").extend(": ", _obstacle(automaton), ". ")
    if automaton.path[0].is_dead:
        return line.add("Every way has failed, so the input is not in the language.")
    return line.add("S", "key").add(" goes back.")


def _obstacle(automaton: Automaton) -> Line:
    grammar, here = automaton.grammar, automaton.here
    found = _token(automaton, here.position)
    if automaton.tokens.terminal(here.position) == UNKNOWN:
        return sentence(found, " is no token of the grammar")
    if not isinstance(automaton, ItemAutomaton) or here.top is None:
        start = symbols.symbol(grammar, grammar.start)
        return sentence("the stack is not just ", start, ", and ends in no right side")
    if (awaited := automaton.awaited(here.top)) is None:
        return sentence("the first item is complete, but the input goes on with ", found)
    return sentence("the item needs ", symbols.symbol(grammar, awaited), ", but next is ", found)
