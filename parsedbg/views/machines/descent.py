"""Call frames with dotted items, calls, branches and returns."""

from collections.abc import Iterator
from itertools import islice

from parsedbg.engine.descent import DescentMachine
from parsedbg.engine.run import Step
from parsedbg.engine.timeline import Move
from parsedbg.grammar.expressions import Expression, Repeat, Sequence, subexpressions
from parsedbg.tables.rll import Instruction, Operation, RllTable
from parsedbg.tables.table import Action, Verb
from parsedbg.views import symbols
from parsedbg.views.line import Line, sentence
from parsedbg.views.machines.base import TopDownView, within
from parsedbg.views.tables import arm_body, dotted


class DescentView(TopDownView):
    as_written = True

    @property
    def table(self) -> RllTable:
        assert isinstance(self.run.table, RllTable)
        return self.run.table

    def instruction(self, cell: int) -> Instruction:
        return self.table.instructions[self.timeline.labels[cell]]

    def entry(self, cell: int, cursor: int) -> Line:
        return dotted(self.table, self.instruction(cell))

    def made_at(self, cell: int) -> int:
        assert isinstance(self.run.machine, DescentMachine)
        return self.run.machine.calls[cell]

    def stack_line(self, cursor: int, width: int) -> Line:
        """The callers by name, and the item of the procedure at work."""
        top = (
            Line("[", "dim").extend(self.entry(self.timeline.tops[cursor], cursor)).add("]", "dim")
        )
        top = top.clipped_around_dot(max(width * 3 // 4, 8))
        callers = map(self._kept_word, islice(self.run.stack(cursor), 1, None))
        line = within(callers, width - top.width - 1, backwards=True)
        return line.extend(" " * bool(line.width), top)

    def current_production(self, step: Step) -> int:
        choosing = step.move is Move.BRANCH and step.production >= 0
        return step.production if choosing else self.instruction(step.top).production

    def _action(self, step: Step) -> Line:
        if step.move is Move.BRANCH:
            return self.cells.describe(step.row, Action(Verb.BRANCH, step.value))
        word, role = {
            Move.MATCH: ("match ", "shift"),
            Move.CALL: ("call ", "keyword"),
            Move.RETURN: ("return from ", "reduce"),
        }[step.move]
        return Line(word, role).extend(self.symbol(step.value))

    def _explained(self, step: Step) -> Line:
        instruction, line = self.instruction(step.top), self._action(step)
        if step.move is Move.RETURN:
            return line.extend(", because its rule is complete: ", dotted(self.table, instruction))
        if step.move is not Move.BRANCH:
            return line.extend(", because of ", dotted(self.table, instruction))
        arm = instruction.arms[step.value]
        in_first = bool(arm.first >> step.lookahead & 1)
        if not in_first and (instruction.operation is not Operation.CHOICE or arm.production < 0):
            return line.extend(", because ", self.symbol(step.lookahead), " can follow it")
        body = arm_body(self.table, instruction, step.value)
        cause = self._selected_because(
            step.lookahead, in_first, body, self.symbol(instruction.rule)
        )
        return sentence(line, cause)

    def _predicted(self, cursor: int) -> Iterator[Line]:
        number = self.timeline.production(cursor - 1)
        if self.table.body(number).parts:
            yield symbols.written_side(self.grammar, number).overlaid("strong")
        for caller in map(self.instruction, islice(self.run.stack(cursor), 1, None)):
            body = self.table.body(caller.production)
            for part in _after(body, caller.path):
                yield symbols.expression(self.grammar, part, regular=symbols.is_regular(body))


def _after(expression: Expression, path: tuple[int, ...]) -> Iterator[Expression]:
    """What remains of `expression` once the subexpression at `path` is done."""
    if path:
        yield from _after(subexpressions(expression)[path[0]], path[1:])
        if isinstance(expression, Sequence):
            yield from expression.parts[path[0] + 1 :]
        elif isinstance(expression, Repeat) and expression.operator != "?":
            yield Repeat(expression.body, "*")
