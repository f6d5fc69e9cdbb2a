"""Questions, verdicts and the score of predict mode."""

from collections.abc import Iterator
from itertools import islice

from parsedbg.engine.by_hand import Option
from parsedbg.engine.run import Step
from parsedbg.engine.timeline import Move
from parsedbg.grammar.model import TerminalSet
from parsedbg.lexer.tokens import UNKNOWN
from parsedbg.session.quiz import Quiz, taken
from parsedbg.tables.ll import LlTable
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.rll import Operation, RllTable
from parsedbg.tables.table import Action, Verb
from parsedbg.views import symbols
from parsedbg.views.line import Line, Target, joined, sentence
from parsedbg.views.machines import machine_view
from parsedbg.views.tables import dotted

_MOST_MEMBERS = 12
_MOST_MISTAKES_LISTED = 30
_WORDS = {
    Move.SHIFT: ("shift", "shift"),
    Move.MATCH: ("match", "shift"),
    Move.CALL: ("call", "keyword"),
    Move.RETURN: ("return", "reduce"),
    Move.ACCEPT: ("accept", "good"),
    Move.ERROR: ("error", "error"),
}


class QuizView:
    def __init__(self, quiz: Quiz) -> None:
        self.quiz = quiz
        self.run = quiz.active_run
        self.grammar = quiz.grammar
        self.view = machine_view(self.run)

    def option(self, option: Option, cursor: int) -> Line:
        if option.move in _WORDS:
            return Line(*_WORDS[option.move])
        if option.move is Move.BRANCH:
            row = self.run.machine.row(self.run.timeline.tops[cursor])
            return self.view.cells.describe(row, Action(Verb.BRANCH, option.subject))
        line = Line(f"{option.move.name.lower()} ", "reduce")
        return line.extend(self.view.production(option.subject))

    def listed(self, option: Option, cursor: int) -> Line:
        """A reduction also has the name that the table gives it."""
        entry = f"  r{option.subject}" if option.move is Move.REDUCE else ""
        return self.option(option, cursor).add(entry, "dim")

    def score(self) -> Line:
        asked = len(self.quiz.answers)
        return Line(f"{asked - len(self.quiz.mistakes)} of {asked} right", "strong")

    def narration(self) -> Line:
        quiz = self.quiz
        if quiz.is_asking:
            question = Line("What does the parser do", "strong")
            lookahead = joined(islice(self.view.unread(quiz.cursor), quiz.table.k))
            return question.extend(" ", self._place(quiz.cursor), " and lookahead ", lookahead, "?")
        if quiz.cursor < quiz.frontier:
            return self.view.narration(quiz.cursor)
        return sentence("Score: ", self.score(), ". ", self.view.narration(quiz.cursor))

    def _place(self, cursor: int) -> Line:
        top = self.run.timeline.tops[cursor]
        if isinstance(self.run.table, LrTable):
            return sentence("with state ", symbols.state(self.run.machine.row(top)), " on top")
        if isinstance(self.run.table, RllTable):
            return sentence("with ", self.view.entry(top, cursor).clipped_around_dot(50))
        return sentence("with ", self.view.word(top), " on top")

    def summary(self) -> Iterator[Line]:
        quiz = self.quiz
        asked, mistakes = len(quiz.answers), quiz.mistakes
        share = f" ({100 * (asked - len(mistakes)) // asked}%)" if asked else ""
        yield Line("Score: ", "heading").extend(self.score(), share)
        if mistakes:
            links = (
                Line(str(step), "key", Target("command", f"goto {step}"))
                for step in mistakes[:_MOST_MISTAKES_LISTED]
            )
            line = sentence(f"Missed step{'s' * (len(mistakes) > 1)} ", joined(links, ", "))
            line.add(", …" if mistakes[_MOST_MISTAKES_LISTED:] else "")
            yield line.add("; ").add("F", "key").add(" goes back to each")

    def verdict(self, number: int) -> Iterator[Line]:
        """On the answer that was given for a step."""
        step, given = self.run.step(number), self.quiz.answers[number]
        if given != taken(step):
            named = self.option(given, number)
            yield Line("✗ Not ", "error").extend(named, ": ", self._objection(step, given), ".")
        said = Line.of(p for p in self.view.narration(number).pieces if p.text != "Next: ")
        lead = Line("✓ Right: ", "good") if given == taken(step) else Line("Instead: ", "strong")
        yield lead.extend(said, ".")
        if step.move is Move.ERROR:
            yield sentence("That is because ", self._evidence(step), ".")

    def _evidence(self, step: Step) -> Line:
        """What the table or the stack says at a step."""
        if step.lookahead == UNKNOWN and step.move is Move.ERROR:
            return sentence(self.view.token(step.position), " is no token of the grammar")
        if step.row < 0:
            return self._without_table(step)
        if step.column < 0:
            return Line("the table has no column for the lookahead")
        cells = self.view.cells
        row = cells.row_label(step.row).clipped_around_dot(40)
        line = sentence("the cell in row ", row, ", column ", cells.column_label(step.column))
        if self.run.table.is_blocked(step.row, step.column):
            return line.add(" is an error by %nonassoc")
        entry = cells.cell(step.row, step.column)
        return line.extend(" holds ", entry) if entry.width else line.add(" is empty")

    def _without_table(self, step: Step) -> Line:
        table, awaited = self.run.table, self.run.machine.symbol(step.top)
        line = sentence("the top prediction is ", self.view.symbol(awaited))
        if isinstance(table, RllTable):
            instruction = table.instructions[self.run.timeline.labels[step.top]]
            item, awaited = dotted(table, instruction), instruction.symbol
            if instruction.operation is Operation.RETURN:
                return sentence("the dot is at the end of ", item)
            if instruction.operation is Operation.CALL:
                return sentence("the dot stands before the nonterminal ", self.view.symbol(awaited))
            line = sentence("the item ", item, " needs ", self.view.symbol(awaited))
        if awaited != step.lookahead:
            return line.extend(", but the lookahead is ", next(self.view.unread(step.number)))
        ends = step.move is Move.ACCEPT
        return line.add(", and the input is used up" if ends else ", which is the lookahead")

    def _objection(self, step: Step, given: Option) -> Line:
        table = self.run.table
        if given.move is Move.ACCEPT and step.lookahead != self.grammar.end:
            return Line("the input is not used up")
        if step.row < 0 or step.lookahead == UNKNOWN or given.move is Move.ERROR:
            return self._evidence(step)
        if given in self.quiz.entries(step):
            loses = "" if step.move is Move.ERROR else "it loses a conflict, as "
            return sentence(loses, self._evidence(step))
        if isinstance(table, LrTable):
            return self._against_lr(table, step, given)
        if given.move in (Move.ACCEPT, Move.MATCH):
            rule = self.view.symbol(self.run.machine.symbol(step.top))
            return sentence("the nonterminal ", rule, " is on top, and has yet to be derived")
        if isinstance(table, RllTable):
            selection = table.instructions[step.row].arms[given.subject].selection
            return self._not_in(step, Line("its selection set "), selection)
        if isinstance(table, LlTable):
            return self._against_expansion(step, given.subject)
        return self._evidence(step)

    def _set(self, terminals: TerminalSet) -> Line:
        members = symbols.terminal_set(self.grammar, terminals, _MOST_MEMBERS)
        return Line("{ ", "dim").extend(members).add(" }" if terminals else "}", "dim")

    def _not_in(self, step: Step, name: Line, terminals: TerminalSet) -> Line:
        return self.view.symbol(step.lookahead).extend(" is not in ", name, self._set(terminals))

    def _follow(self, number: int) -> tuple[Line, TerminalSet]:
        lhs = self.grammar.productions[number].lhs
        name = sentence("FOLLOW(", self.view.symbol(lhs), ") = ")
        return name, self.run.table.analysis.follow[lhs]

    def _against_expansion(self, step: Step, number: int) -> Line:
        rhs = self.grammar.productions[number].rhs
        first, nullable = self.run.table.analysis.first_of(rhs)
        name, follow = self._follow(number)
        if not rhs:
            return self._not_in(step, name, follow)
        side = sentence("FIRST(", symbols.right_side(self.grammar, number), ") = ")
        line = self._not_in(step, side, first)
        return line.extend(", nor in ", name, self._set(follow)) if nullable else line

    def _against_lr(self, table: LrTable, step: Step, given: Option) -> Line:
        state = sentence("state ", symbols.state(step.row))
        settled = table.resolutions(step.row, step.lookahead)
        if given.move is Move.ACCEPT:
            return self._lacks(state, self.grammar.augmenting)
        if any(given.move is Move.SHIFT or given.subject == each.production for each in settled):
            return sentence("precedence took it out, and ", self._evidence(step))
        if given.move is Move.SHIFT:
            lookahead = self.view.symbol(step.lookahead)
            return sentence("no item of ", state, " has the dot before ", lookahead)
        lookaheads = table.action_rows[step.row].reductions.get(given.subject)
        if lookaheads is None:
            return self._against_handle(state, step, given.subject)
        if table.reduces_on_follow:
            return self._not_in(step, *self._follow(given.subject))
        return self._not_in(step, Line("the item's lookaheads "), lookaheads)

    def _against_handle(self, state: Line, step: Step, number: int) -> Line:
        rhs = self.grammar.productions[number].rhs
        cells = islice(filter(None, self.run.stack(step.number)), len(rhs))
        if tuple(map(self.run.machine.symbol, cells)) == rhs[::-1]:
            return self._lacks(state, number)
        return sentence("the stack does not end in ", symbols.symbols(self.grammar, rhs))

    def _lacks(self, state: Line, number: int) -> Line:
        dot = len(self.grammar.productions[number].rhs)
        return sentence(state, " has no item ", symbols.production(self.grammar, number, dot))
