"""What the three machines show alike. Nothing here reads more of a run than fits its width."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import count, takewhile

from parsedbg.engine.run import Run, Step
from parsedbg.engine.timeline import Move
from parsedbg.grammar.diagnostics import counted
from parsedbg.lexer.tokens import UNKNOWN
from parsedbg.views import symbols
from parsedbg.views.errors import error_diagnostic
from parsedbg.views.line import Line, joined, sentence
from parsedbg.views.recovery import recovery_sentence
from parsedbg.views.tables import table_view
from parsedbg.views.values import values_of

_WORDS_KEPT = 256
_RECOVERY_WORDS = {
    Move.BACK: "take back",
    Move.DEFAULT: "reduce by default ",
    Move.QUIET: "error, not reported",
    Move.GIVE_UP: "give up",
}


def within(words: Iterable[Line], width: int, backwards: bool = False) -> Line:
    """As many words as fit, then an ellipsis. `backwards` fills the line from its right end."""
    taken, used = [], -1
    for word in words:
        taken.append(word)
        used += word.width + 1
        if used > width:
            break
    return joined(taken[::-1]).clipped_left(width) if backwards else joined(taken).clipped(width)


class MachineView(ABC):
    as_written = False
    """Whether the machine works on regular right sides."""
    predicts = False
    """Whether a node is in the tree from the moment its parent is expanded."""
    derives = "⇒"

    def __init__(self, run: Run) -> None:
        self.run = run
        self.grammar = run.grammar
        self.timeline = run.timeline
        self.cells = table_view(run.table)
        # Neighbouring rows of a trace share nearly all their words.
        self._kept_word = lru_cache(_WORDS_KEPT)(self.word)

    @abstractmethod
    def entry(self, cell: int, cursor: int) -> Line:
        """A stack entry in full."""

    def made_at(self, cell: int) -> int:
        """The step that made a stack entry; -1 if it was there from the start."""
        return self.timeline.origins[cell]

    def handle_size(self, step: Step) -> int:
        """How many stack entries a step is about to reduce."""
        return 0

    def word(self, cell: int) -> Line:
        """A stack entry as the trace has it."""
        line = self.symbol(self.run.machine.symbol(cell))
        inserted = self.run.machine.bottom_up and self.run.edits.is_made_up_cell(cell)
        return symbols.made_up(line) if inserted else line

    @abstractmethod
    def _action(self, step: Step) -> Line: ...

    @abstractmethod
    def _explained(self, step: Step) -> Line: ...

    @abstractmethod
    def form(self, cursor: int, width: int) -> Line:
        """The sentential form at the start, or just after a production was applied."""

    def current_production(self, step: Step) -> int:
        """The production that a step applies or is inside; -1 if there is no single one."""
        return step.production

    def symbol(self, number: int) -> Line:
        return symbols.symbol(self.grammar, number)

    def production(self, number: int) -> Line:
        side = symbols.written_side if self.as_written else symbols.right_side
        lhs = self.grammar.productions[number].lhs
        return symbols.rule(self.grammar, lhs, side(self.grammar, number))

    def token(self, position: int) -> Line:
        terminal = self.run.tokens.terminal(position)
        if terminal == UNKNOWN:
            return Line(self.run.tokens.text(position)[:40], "error")
        return self.symbol(terminal)

    def covered_text(self, tokens: range, most: int = 60) -> Line:
        if not tokens:
            return Line()
        start, end = self.run.tokens.span(tokens[0]).start, self.run.tokens.span(tokens[-1]).end
        text = " ".join(self.run.tokens.source.text[start : min(end, start + 4 * most)].split())
        return Line(text[:most] + "…" * (len(text) > most or end > start + 4 * most), "dim")

    def unread(self, cursor: int, marker: bool = True) -> Iterator[Line]:
        """The lookahead and the tokens after it, with or without the end marker."""
        if (inserted := self.run.edits.pending_at(cursor)) is not None:
            yield symbols.made_up(self.symbol(inserted))
        positions = count(self.timeline.positions[cursor])
        yield from map(
            self.token, takewhile(lambda at: self.run.tokens.has(at + (not marker)), positions)
        )

    def read(self, cursor: int) -> Iterator[Line]:
        """What has been consumed, last first, as recovery left it."""
        edits, position = self.run.edits, self.timeline.positions[cursor]
        for at in range(position, -1, -1):
            here = range(at, at + 1)
            if at < position and not edits.skipped(cursor, here):
                yield self.token(at)
            added = edits.added(cursor, here)
            if at == position and edits.pending_at(cursor) is not None:
                added.pop()
            yield from (symbols.made_up(self.symbol(each.symbol)) for each in reversed(added))

    def after_output(self, applied: int, cursor: int) -> int:
        """The configuration after that many of the productions in the output at `cursor`."""
        return next(self.run.output(cursor, applied - 1))[0] + 1 if applied else 0

    def stack_line(self, cursor: int, width: int) -> Line:
        """The stack with its top on the right."""
        return within(map(self._kept_word, self.run.stack(cursor)), width, backwards=True)

    def action(self, step: Step) -> Line:
        """A step in a few words."""
        if step.move is Move.ACCEPT:
            line = Line("accept", "good")
        elif step.move in (Move.ERROR, Move.STOP):
            line = Line("error" if step.move is Move.ERROR else "stop", "error")
        elif step.move.is_recovery:
            line = self._recovery_action(step)
        else:
            line = self._action(step)
        return line.add(" (conflict)" if self.run.is_conflict(step) else "", "conflict")

    def _recovery_action(self, step: Step) -> Line:
        line = Line(_RECOVERY_WORDS.get(step.move, f"{step.move.name.lower()} "), "warning")
        if step.move is Move.DEFAULT:
            return line.extend(self.production(step.value))
        if step.move is Move.SKIP:
            return line.extend(self.token(step.position))
        return line if step.move in _RECOVERY_WORDS else line.extend(self.symbol(step.value))

    def narration(self, cursor: int) -> Line:
        """One sentence on what happens next and why; at the last step, on the outcome."""
        step = self.run.next_step(cursor)
        if step is None:
            fatal = self.timeline.moves[-1] in (Move.ERROR, Move.STOP)
            line = self._error(len(self.run.errors) - 1) if fatal else self.verdict()
            value = (values := values_of(self.run)) and values.result()
            return line.extend(". Value: ", value) if value else line
        line = Line("Next: ", "strong")
        if step.move in (Move.ERROR, Move.STOP):
            return line.extend(self._error(step.value))
        if step.move.is_recovery:
            return line.extend(recovery_sentence(self.run, step))
        if self.run.is_conflict(step):
            return line.extend(self._conflict(step))
        chosen = self.run.choices.get(step.number)
        if chosen and chosen not in self.run.table.cell(step.row, step.column):
            return line.extend(self.cells.describe(step.row, chosen), ", against the precedence")
        if step.move is Move.ACCEPT:
            whole = sentence(": the whole input is one ", self.symbol(self.grammar.start))
            return line.add("accept", "good").extend(whole)
        line.extend(self._explained(step))
        usual = self.run.tokens.passed_over.get(step.position)
        if usual is not None and step.move in (Move.SHIFT, Move.MATCH):
            line.extend("; the text also reads as ", self.symbol(usual), ", which does not fit")
        return line

    def _error(self, index: int) -> Line:
        error = self.run.errors[index]
        report = error_diagnostic(self.run, error)
        line = Line("stop" if error.reason else "error", "error")
        return line.add(f" at {report.line}:{report.column}: {report.message}")

    def verdict(self) -> Line:
        """The outcome of a finished run."""
        run = self.run
        totals = f"{counted(self.timeline.positions[-1], 'token')}, {counted(len(run), 'step')}"
        if run.accepted:
            return Line("Input accepted", "good").add(f": {totals}")
        line = Line(f"Input rejected with {counted(len(run.errors), 'error')}", "error")
        if run.reached_end:
            return line.add(f": recovery by {run.strategy} reached the end; {totals}")
        return line.add(
            f": {run.gave_up}; {totals}" if run.gave_up else f": stopped after {totals}"
        )

    def _conflict(self, step: Step) -> Line:
        entries = self.run.table.cell(step.row, step.column)
        chosen = self.run.choices.get(step.number, entries[0])
        others = [self.cells.describe(step.row, each) for each in entries if each != chosen]
        rule = "as you chose" if chosen != entries[0] else self._default_rule(step)
        line = self.cells.describe(step.row, chosen).add(", in a ").add("conflict", "conflict")
        line.extend(
            " on ", self.cells.column_label(step.column), " with ", joined(others[:3], " and ")
        )
        return line.add(f" and {len(others) - 3} more" * (len(others) > 3)).add(f": {rule}")

    def _default_rule(self, step: Step) -> str:
        return "the shift wins" if step.move is Move.SHIFT else "the earlier one wins"


class TopDownView(MachineView):
    def _selected_because(self, lookahead: int, in_first: bool, body: Line, after: Line) -> Line:
        line = sentence(", because ", self.symbol(lookahead))
        if in_first:
            return line.extend(" is in FIRST(", body, ")")
        return line.extend(" is in FOLLOW(", after, ") and this can be empty")

    @abstractmethod
    def _predicted(self, cursor: int) -> Iterator[Line]:
        """What is still to be derived, from the left."""

    def form(self, cursor: int, width: int) -> Line:
        if not cursor:
            return self.symbol(self.grammar.start)
        return around(self.read(cursor), self._predicted(cursor), width)


def around(before: Iterable[Line], after: Iterable[Line], width: int) -> Line:
    """Words on both sides of a point, `before` nearest first, cut at the far ends to fit."""
    right = within(after, width)
    left = within(before, max(width // 2, width - right.width - 1), backwards=True)
    line = joined(part for part in (left, right) if part.width).clipped(width)
    return line if line.width else symbols.empty_word()
