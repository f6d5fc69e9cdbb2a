"""Phrases, actions and places as styled lines."""

import re
from collections.abc import Iterable, Iterator, Sequence

from parsedbg.explain.conflicts.derivation import MARK
from parsedbg.explain.conflicts.examples import Example
from parsedbg.explain.conflicts.groups import Rival
from parsedbg.explain.conflicts.phrases import Code, Part, Phrase, Rule, Symbols, Terminals
from parsedbg.grammar.model import Grammar
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.rll import Operation, RllTable
from parsedbg.tables.table import Action, Conflict, Table, Verb
from parsedbg.views import symbols
from parsedbg.views.line import Line, Piece, Target, joined

_MOST_TERMINALS = 8
_MOST_SYMBOLS = 60
_SPACE, _GLUE = Piece(" ", 1), Piece("_", 1, "glue")


def leaf(grammar: Grammar, symbol: int) -> Line:
    return Line("•", "dot") if symbol == MARK else symbols.symbol(grammar, symbol)


def form(grammar: Grammar, string: Sequence[int]) -> Line:
    """A string of symbols; of a very long one, the part round the mark."""
    middle = string.index(MARK) if MARK in string else 0
    start = max(0, min(middle - _MOST_SYMBOLS // 2, len(string) - _MOST_SYMBOLS))
    words = [leaf(grammar, each) for each in string[start : start + _MOST_SYMBOLS]]
    more = [Line("…", "dim")]
    words = more * bool(start) + words + more * (start + _MOST_SYMBOLS < len(string))
    return joined(words) if words else symbols.empty_word()


def quotation(grammar: Grammar, part: Part) -> Line:
    if isinstance(part, Symbols):
        return form(grammar, part.symbols)
    if isinstance(part, Rule):
        return symbols.production(grammar, *part)
    if isinstance(part, Terminals):
        return symbols.terminal_set(grammar, part.terminals, _MOST_TERMINALS)
    return Line(part.text, "keyword") if isinstance(part, Code) else Line(part)


def prose(grammar: Grammar, text: Phrase) -> Line:
    """Pieces of the grammar stand in backquotes, as `,` would be lost in a sentence."""
    line = Line()
    for part in text:
        quote = "" if isinstance(part, str) else "`"
        line.add(quote, "dim").extend(quotation(grammar, part)).add(quote, "dim")
    return line


def paragraph(line: Line, width: int, indent: int = 0, hanging: int = 0) -> list[Line]:
    """Wrapped to `width`; a word that is longer still is cut short."""
    wrapped = line.wrapped(max(8, width - indent), hanging)
    return [Line(" " * indent).extend(each).clipped(width) for each in wrapped]


def wrapped_prose(
    grammar: Grammar, text: Phrase, width: int, indent: int = 0, hanging: int = 0
) -> list[Line]:
    """A quotation stays on one line unless it is long: its spaces are disguised meanwhile."""
    line = Line()
    for part in text:
        shown = prose(grammar, (part,))
        if not isinstance(part, str) and shown.width <= width * 2 // 3:
            shown = Line.of(_GLUE if piece.text == " " else piece for piece in _spaced(shown))
        line.extend(shown)
    lines = paragraph(line, width, indent, hanging)
    return [Line.of(_SPACE if piece == _GLUE else piece for piece in x.pieces) for x in lines]


def _spaced(line: Line) -> Iterator[Piece]:
    """Each space as a piece of its own."""
    for text, _, role, target in line.pieces:
        for word in re.split("( )", text):
            yield from Line(word, role, target).pieces


def numbers(noun: str, values: Iterable[int], most: int = 6) -> str:
    """`lines 3, 7–9`."""
    runs: list[list[int]] = []
    for value in sorted(values):
        if runs and runs[-1][-1] == value - 1:
            runs[-1].append(value)
        else:
            runs.append([value])
    words = [f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in runs]
    plural = "s" if sum(map(len, runs)) > 1 else ""
    return f"{noun}{plural} {', '.join(words[:most])}{', …' if words[most:] else ''}"


def row_name(table: Table, row: int) -> Line:
    if isinstance(table, LrTable):
        return Line(f"state {row}", "state", Target("state", row))
    rule = table.instructions[row].rule if isinstance(table, RllTable) else row
    return symbols.symbol(table.grammar, rule)


def cell_name(table: Table, cell: Conflict) -> Line:
    return row_name(table, cell.row).extend(" on ", symbols.symbol(table.grammar, cell.terminal))


def rival_line(grammar: Grammar, rival: Rival) -> Line:
    if rival.verb is not Verb.BRANCH:
        return symbols.production(grammar, rival.production, rival.dot)
    right = symbols.written_side(grammar, rival.production, rival.path)
    return symbols.rule(grammar, grammar.productions[rival.production].lhs, right)


def verb_of(table: Table, row: int, action: Action) -> str:
    """`shift`, `reduce`, `accept`, `expand`, or for RLL(1) `choose`, `enter`, `skip`, `leave`."""
    if not isinstance(table, RllTable):
        return action.verb.name.lower()
    operation = table.instructions[row].operation
    if operation is Operation.CHOICE:
        return "choose"
    return "enter" if not action.target else "skip" if operation is Operation.OPTION else "leave"


def action_line(example: Example, terminal: int) -> Line:
    grammar, verb = example.table.grammar, example.action.verb
    line = Line(verb_of(example.table, example.row, example.action), "strong")
    if verb is Verb.SHIFT:
        return line.extend(" ", symbols.symbol(grammar, terminal))
    if verb is Verb.ACCEPT:
        return line
    return line.extend(" ", symbols.production(grammar, example.spine[-1].production))
