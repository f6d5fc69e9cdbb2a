"""A row of an LL(1) or RLL(1) table, as a choice between productions of the plain BNF grammar.

Examples are trees of that grammar. An RLL(1) decision is one occurrence of an EBNF helper, so the
items that lead from the user's rule down to that occurrence are part of it.
"""

from typing import NamedTuple

from parsedbg.grammar.expressions import (
    Choice,
    Expression,
    Repeat,
    Sequence,
    subexpressions,
)
from parsedbg.grammar.model import Production, TerminalSet
from parsedbg.tables.ll import LlTable
from parsedbg.tables.rll import Instruction, RllTable
from parsedbg.tables.table import Action, Table, Verb


class Option(NamedTuple):
    selection: TerminalSet
    productions: list[Production]
    """Entering a loop round a choice stands for one production for each alternative."""


class Decision(NamedTuple):
    nonterminal: int
    above: list[tuple[Production, int]]
    """The productions and positions that lead down to the nonterminal, innermost first."""
    options: dict[Action, Option]


def decision_at(table: Table, row: int) -> Decision:
    alternatives = table.analysis.alternatives
    if isinstance(table, LlTable):
        options = {
            Action(Verb.EXPAND, each.number): Option(table.selection[each.number], [each])
            for each in alternatives[row]
        }
        return Decision(row, [], options)
    assert isinstance(table, RllTable)
    instruction = table.instructions[row]
    above = [] if instruction.production < 0 else _way_down(table, instruction)
    symbol = above[0][0].rhs[above[0][1]] if above else instruction.rule
    shares = [[each] for each in alternatives[symbol]]
    if above and isinstance(table.expression_at(instruction), Repeat):
        shares = [alternatives[symbol][:-1], alternatives[symbol][-1:]]
    options = {
        Action(Verb.BRANCH, index): Option(arm.selection, shares[index])
        for index, arm in enumerate(instruction.arms)
    }
    return Decision(symbol, above, options)


def width(expression: Expression) -> int:
    """How many symbols `expression` is expanded to."""
    if isinstance(expression, Sequence):
        return sum(map(width, expression.parts))
    if isinstance(expression, Choice) and len(expression.alternatives) == 1:
        return width(expression.alternatives[0])
    if isinstance(expression, Repeat) and expression.operator == "+":
        return width(expression.body) + 1
    return 1


def _way_down(table: RllTable, instruction: Instruction) -> list[tuple[Production, int]]:
    """Retraces `grammar.expansion` along the instruction's path."""
    grammar = table.grammar
    production, offset = grammar.productions[instruction.production], 0
    expression: Expression = table.body(instruction.production)
    way: list[tuple[Production, int]] = []
    merged = False
    for index in instruction.path:
        inner = subexpressions(expression)
        if isinstance(expression, Sequence):
            offset += sum(map(width, inner[:index]))
        is_helper = isinstance(expression, Repeat) and expression.operator != "+"
        is_helper |= isinstance(expression, Choice) and (merged or len(inner) > 1)
        # The alternatives of `(a | b)*` are productions of the loop's own helper.
        merged = is_helper and isinstance(expression, Repeat) and isinstance(inner[0], Choice)
        if is_helper and not merged:
            way.append((production, offset))
            production, offset = grammar.alternatives[production.rhs[offset]][index], 0
        expression = inner[index]
    way.append((production, offset + width(expression) - 1))
    return way[::-1]
