"""The RLL(1) program as Python: what the debugger lists and what `generate` writes.

A choice tests its arms in order, so a conflict goes the way the machine takes it. An option or a
loop tests only whether to enter. Where the machine would find the lookahead in neither set, it
is outside FOLLOW, so nothing after can match it and the code fails at the same token.
"""

from collections.abc import Iterator
from typing import NamedTuple

from parsedbg.grammar.model import TerminalSet, members
from parsedbg.tables.rll import Instruction, Operation, RllTable
from parsedbg.views.generated.names import procedure_names
from parsedbg.views.line import Line, Target

_INDENT = "    "
_WRAP_COLUMN = 88
_LONGEST_ELIF_CHAIN = 200
"""Python nests each `elif` inside the one before, and cannot compile thousands."""


class CodeLine(NamedTuple):
    line: Line
    instruction: int
    """The number of the instruction that the line stands for, or -1."""
    production: int
    """The production that the line belongs to, or -1."""


class Word(NamedTuple):
    """Unlike a piece of a `Line`, its text is not adapted to the terminal."""

    text: str
    role: str = ""
    target: Target | None = None


class Statement(NamedTuple):
    depth: int
    words: list[Word]
    instruction: int = -1
    production: int = -1

    @property
    def text(self) -> str:
        return _INDENT * self.depth + "".join(word.text for word in self.words)


def procedure_lines(table: RllTable) -> list[CodeLine]:
    """`parse`, then the procedure of each rule, with empty lines between them."""
    program = Program(table)
    statements = list(program.entry())
    for rule in table.procedures:
        statements += [Statement(0, []), *program.procedure(rule)]
    return [CodeLine(_line(each), each.instruction, each.production) for each in statements]


def _line(statement: Statement) -> Line:
    line = Line(_INDENT * statement.depth)
    for word in statement.words:
        line.add(*word)
    return line


def _keyword(text: str) -> Word:
    return Word(text, "keyword")


class Program:
    def __init__(self, table: RllTable) -> None:
        self._table = table
        self._names = procedure_names(table)

    def entry(self) -> Iterator[Statement]:
        yield Statement(0, [_keyword("def "), Word("parse():")])
        yield from self._block(self._table.instructions[:2], 1, 0)

    def procedure(self, rule: int) -> Iterator[Statement]:
        body = self._table.procedures[rule]
        production = body[0].production
        yield Statement(0, [_keyword("def "), self._rule(rule), Word("():")], -1, production)
        yield from self._block(body, 1, production)

    def _rule(self, rule: int) -> Word:
        return Word(self._names[rule], "nonterminal", Target("symbol", rule))

    def _terminal(self, terminal: int) -> Word:
        name = self._table.grammar.names[terminal]
        return Word(repr(name), "terminal", Target("symbol", terminal))

    def _block(self, code: list[Instruction], depth: int, production: int) -> Iterator[Statement]:
        if not code:
            yield Statement(depth, [_keyword("pass")], -1, production)
        for instruction in code:
            if instruction.operation is Operation.CHOICE:
                yield from self._choice(instruction, depth)
            elif instruction.arms:
                yield from self._repetition(instruction, depth)
            else:
                yield Statement(depth, self._simple(instruction), instruction.number, production)

    def _simple(self, instruction: Instruction) -> list[Word]:
        if instruction.operation is Operation.RETURN:
            return [_keyword("return")]
        if instruction.operation is Operation.CALL:
            return [self._rule(instruction.symbol), Word("()")]
        return [Word("match("), self._terminal(instruction.symbol), Word(")")]

    def _choice(self, choice: Instruction, depth: int) -> Iterator[Statement]:
        # The arms of a rule's own choice all return, so they need no `elif`.
        chained = choice.production >= 0 or len(choice.arms) <= _LONGEST_ELIF_CHAIN
        for index, arm in enumerate(choice.arms):
            production = max(arm.production, choice.production)
            opening = [_keyword("elif " if index and chained else "if ")]
            start = Statement(depth, opening, -1 if index else choice.number, production)
            yield from self._test(start, choice, arm.selection)
            yield from self._block(arm.body, depth + 1, production)
        yield Statement(depth, [_keyword("else"), Word(":")], -1, choice.production)
        yield Statement(depth + 1, [Word("error()")], -1, choice.production)

    def _repetition(self, decision: Instruction, depth: int) -> Iterator[Statement]:
        enter, production = decision.arms[0], decision.production
        body = self._block(enter.body, depth + 1, production)
        if decision.operation is Operation.REPEAT:
            yield Statement(depth, [_keyword("while True"), Word(":")], -1, production)
            yield from body
            start = Statement(depth + 1, [_keyword("if ")], decision.number, production)
            yield from self._test(start, decision, enter.selection, negated=True)
            yield Statement(depth + 2, [_keyword("break")], -1, production)
        else:
            opening = _keyword("while " if decision.operation is Operation.WHILE else "if ")
            start = Statement(depth, [opening], decision.number, production)
            yield from self._test(start, decision, enter.selection)
            yield from body

    def _test(
        self, start: Statement, decision: Instruction, terminals: TerminalSet, negated: bool = False
    ) -> list[Statement]:
        """Completes `start` with a test of the lookahead, over several lines if it is long."""
        first, *others = map(self._terminal, members(terminals))
        lines = [start]
        if others:
            operator = _keyword("not in " if negated else "in ")
            start.words.extend([Word("lookahead "), operator, Word("{"), first])
        else:
            start.words.extend([Word("lookahead != " if negated else "lookahead == "), first])
        for word in others:
            if len(lines[-1].text) + len(word.text) > _WRAP_COLUMN:
                lines[-1].words.append(Word(","))
                lines.append(Statement(start.depth + 2, [word], -1, start.production))
            else:
                lines[-1].words.extend([Word(", "), word])
        lines[-1].words.append(Word("}:" if others else ":"))
        if terminals & self._table.clashes.get(decision.number, 0):
            lines[-1].words.append(Word("  # conflict", "conflict"))
        return lines
