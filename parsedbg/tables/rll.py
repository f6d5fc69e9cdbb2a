"""RLL(1): regular right sides compiled to recursive-descent procedures, with no helper rules.

Each instruction is a dotted item. Those that decide on the lookahead are the table's rows, so the
table and the program are two views of one structure and cannot disagree.
"""

from dataclasses import dataclass, field
from enum import Enum, auto

from parsedbg.analysis.sets import Analysis
from parsedbg.grammar import expressions
from parsedbg.grammar.expressions import Choice, Expression, Reference, Repeat, Sequence
from parsedbg.grammar.model import TerminalSet
from parsedbg.tables.table import Action, Method, Table, Verb, overlap

Path = tuple[int, ...]
"""Where a subexpression is in a right side: at each level, its index among the subexpressions."""


class Operation(Enum):
    MATCH = auto()
    CALL = auto()
    RETURN = auto()
    ACCEPT = auto()
    CHOICE = auto()
    OPTION = auto()
    WHILE = auto()
    REPEAT = auto()
    """The test after the body of a `+` loop."""


_REPETITIONS = {"?": Operation.OPTION, "*": Operation.WHILE, "+": Operation.REPEAT}


@dataclass(slots=True)
class Arm:
    """One way on from a decision. An option or loop has two: enter the body, and leave."""

    first: TerminalSet
    selection: TerminalSet
    body: list["Instruction"]
    index: int = 0
    """Which alternative this is as written; useless alternatives get no arm."""
    production: int = -1
    """Set where the decision is between a rule's top-level alternatives."""
    target: int = -1


@dataclass(slots=True)
class Instruction:
    number: int
    operation: Operation
    rule: int
    production: int
    """-1 for the choice between a rule's alternatives."""
    path: Path
    """What the dot stands before; empty at the start and the end of a rule."""
    symbol: int = -1
    next: int = -1
    arms: list[Arm] = field(default_factory=list)


class RllTable(Table):
    def __init__(self, method: Method, analysis: Analysis) -> None:
        super().__init__(method, analysis)
        grammar = self.grammar
        self.instructions: list[Instruction] = []
        self._add(Operation.CALL, 0, (0,), grammar.start).next = 1
        self._add(Operation.ACCEPT, 0, (), grammar.end)
        self.procedures = {
            rule: self._procedure(rule)
            for rule in analysis.nonterminals
            if rule not in grammar.helpers
        }
        self.entries = {rule: _link(body, -1) for rule, body in self.procedures.items()}
        self.rows = [each.number for each in self.instructions if each.arms]
        for row in self.rows:
            if shared := overlap([arm.selection for arm in self.instructions[row].arms]):
                self.clashes[row] = shared

    def cell(self, row: int, symbol: int) -> tuple[Action, ...]:
        return tuple(
            Action(Verb.BRANCH, index)
            for index, arm in enumerate(self.instructions[row].arms)
            if symbol >= 0 and arm.selection >> symbol & 1
        )

    def body(self, production: int) -> Sequence:
        """The right side of a production as written."""
        written = self.grammar.productions[production].written
        start = Reference(self.grammar.names[self.grammar.start])
        return written.body if written else Sequence((start,))

    def expression_at(self, instruction: Instruction) -> Expression:
        expression: Expression = self.body(instruction.production)
        for index in instruction.path:
            expression = expressions.subexpressions(expression)[index]
        return expression

    def subexpression(self, decision: Instruction, index: int) -> Expression:
        """An alternative of a choice inside a rule, or the body of an option or loop."""
        return expressions.subexpressions(self.expression_at(decision))[index]

    def _add(
        self, operation: Operation, production: int, path: Path, symbol: int = -1
    ) -> Instruction:
        rule = self.grammar.productions[production].lhs
        number = len(self.instructions)
        self.instructions.append(Instruction(number, operation, rule, production, path, symbol))
        return self.instructions[-1]

    def _procedure(self, rule: int) -> list[Instruction]:
        productions = self.analysis.alternatives[rule]
        follow = self.analysis.follow[rule]
        if len(productions) == 1:
            number = productions[0].number
            body = self._compile(self.body(number), follow, number, ())
            return [*body, self._add(Operation.RETURN, number, ())]
        choice = self._add(Operation.CHOICE, productions[0].number, ())
        choice.production = -1
        for index, production in enumerate(productions):
            arm = self._arm(self.body(production.number), follow, production.number, ())
            arm.body.append(self._add(Operation.RETURN, production.number, ()))
            arm.index, arm.production = index, production.number
            choice.arms.append(arm)
        return [choice]

    def _arm(self, body: Expression, follow: TerminalSet, production: int, path: Path) -> Arm:
        first, nullable = self._first(body)
        code = self._compile(body, follow, production, path)
        return Arm(first, first | follow if nullable else first, code)

    def _compile(
        self, expression: Expression, follow: TerminalSet, production: int, path: Path
    ) -> list[Instruction]:
        """The code for one occurrence of `expression`, whose FOLLOW is `follow`."""
        if isinstance(expression, Reference):
            symbol = self.grammar.symbols[expression.name]
            operation = Operation.MATCH if self.grammar.is_terminal(symbol) else Operation.CALL
            return [self._add(operation, production, path, symbol)]
        if isinstance(expression, Sequence):
            return self._compile_sequence(expression, follow, production, path)
        if isinstance(expression, Choice):
            return self._compile_choice(expression, follow, production, path)
        if not self._is_productive(expression.body):
            return []
        decision = self._add(_REPETITIONS[expression.operator], production, path)
        again = 0 if expression.operator == "?" else self._first(expression.body)[0]
        enter = self._arm(expression.body, follow | again, production, (*path, 0))
        decision.arms = [enter, Arm(0, follow, [], index=1)]
        return [decision]

    def _compile_sequence(
        self, sequence: Sequence, follow: TerminalSet, production: int, path: Path
    ) -> list[Instruction]:
        follows = [follow]
        for part in reversed(sequence.parts):
            first, nullable = self._first(part)
            follows.append(first | follows[-1] if nullable else first)
        return [
            instruction
            for index, part in enumerate(sequence.parts)
            for instruction in self._compile(part, follows[-2 - index], production, (*path, index))
        ]

    def _compile_choice(
        self, choice: Choice, follow: TerminalSet, production: int, path: Path
    ) -> list[Instruction]:
        live = [pair for pair in enumerate(choice.alternatives) if self._is_productive(pair[1])]
        if len(live) == 1:
            return self._compile(live[0][1], follow, production, (*path, live[0][0]))
        decision = self._add(Operation.CHOICE, production, path)
        for index, alternative in live:
            decision.arms.append(self._arm(alternative, follow, production, (*path, index)))
            decision.arms[-1].index = index
        return [decision]

    def _is_productive(self, expression: Expression) -> bool:
        if isinstance(expression, Reference):
            return self.grammar.symbols[expression.name] in self.analysis.productive
        if isinstance(expression, Repeat):
            return expression.operator != "+" or self._is_productive(expression.body)
        combine = any if isinstance(expression, Choice) else all
        return combine(map(self._is_productive, expressions.subexpressions(expression)))

    def _first(self, expression: Expression) -> tuple[TerminalSet, bool]:
        """FIRST of a productive subexpression, and whether it is nullable."""
        if isinstance(expression, Reference):
            return self.analysis.first_of([self.grammar.symbols[expression.name]])
        first = 0
        if isinstance(expression, Sequence):
            for part in expression.parts:
                part_first, nullable = self._first(part)
                first |= part_first
                if not nullable:
                    return first, False
            return first, True
        nullable = isinstance(expression, Repeat) and expression.operator != "+"
        for inner in filter(self._is_productive, expressions.subexpressions(expression)):
            inner_first, inner_nullable = self._first(inner)
            first, nullable = first | inner_first, nullable or inner_nullable
        return first, nullable


def _link(code: list[Instruction], following: int) -> int:
    """Point each instruction at its successors, and return where `code` is entered."""
    for instruction in reversed(code):
        instruction.next = following
        loops = instruction.operation in (Operation.WHILE, Operation.REPEAT)
        for index, arm in enumerate(instruction.arms):
            arm.target = _link(arm.body, instruction.number if loops and not index else following)
        repeats = instruction.operation is Operation.REPEAT
        following = instruction.arms[0].target if repeats else instruction.number
    return following
