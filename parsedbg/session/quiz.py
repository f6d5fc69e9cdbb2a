"""Predict mode: the steps of a run as questions.

The actions offered depend on the top of the stack alone, never on the lookahead or on the step that
follows, so the list says nothing of which one is right.
"""

from dataclasses import replace
from itertools import chain, islice

from parsedbg.engine.by_hand import Option
from parsedbg.engine.run import Step
from parsedbg.engine.timeline import Move
from parsedbg.session.session import Session
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.rll import RllTable
from parsedbg.tables.table import Action

_REDUCTIONS_OFFERED = 4
_WITH_SUBJECT = (Move.REDUCE, Move.EXPAND, Move.BRANCH)


def taken(step: Step) -> Option:
    return Option(step.move, step.value if step.move in _WITH_SUBJECT else -1)


def _as_option(action: Action) -> Option:
    move = Move[action.verb.name]
    return Option(move, action.target if move in _WITH_SUBJECT else -1)


class Quiz(Session):
    """A second cursor on a session's run, which does not tell the next step until it is answered.

    The questions begin at the session's step, or at step 0 if none is left after it.
    """

    def __init__(self, session: Session) -> None:
        super().__init__(replace(session.setup, input=None), session.progress, session.tables)
        self.setup, self.table, self.run = session.setup, session.table, session.run
        self.answers: dict[int, Option] = {}
        self.mistakes: list[int] = []
        self.frontier = 0
        """The first step not yet answered, or the end of the run."""
        if self.run is not None:
            self.cursor = self.frontier = self._next_question(session.cursor)
            if self.is_over:
                self.cursor, self.frontier = 0, self._next_question(0)

    @property
    def next_step(self) -> Step | None:
        return super().next_step if self.cursor < self.frontier else None

    @property
    def is_over(self) -> bool:
        return self.active_run.next_step(self.frontier) is None

    @property
    def is_asking(self) -> bool:
        return self.run is not None and self.cursor == self.frontier and not self.is_over

    def _next_question(self, cursor: int) -> int:
        while (step := self.active_run.next_step(cursor)) and not self._is_question(step):
            cursor += 1
        return cursor

    def _is_question(self, step: Step) -> bool:
        """What recovery does, or a limit, cannot be read off the table."""
        if step.move.is_recovery or step.move is Move.STOP:
            return False
        return step.move is not Move.REDUCE or taken(step) in self.entries(step)

    def entries(self, step: Step) -> list[Option]:
        """Those of the cell that decides a step."""
        return [_as_option(each) for each in self.table.cell(step.row, step.column)]

    def options(self, cursor: int) -> list[Option]:
        run, table = self.active_run, self.table
        row = run.machine.row(run.timeline.tops[cursor])
        if isinstance(table, LrTable):
            reductions = (Option(Move.REDUCE, each) for each in _reductions(table, row))
            own = [Option(Move.SHIFT), *reductions]
        elif not isinstance(table, RllTable):
            productions = table.analysis.alternatives[row] if row >= 0 else []
            own = [Option(Move.MATCH), *(Option(Move.EXPAND, each.number) for each in productions)]
        elif row >= 0:
            own = [Option(Move.BRANCH, at) for at in range(len(table.instructions[row].arms))]
        else:
            own = [Option(Move.MATCH), Option(Move.CALL), Option(Move.RETURN)]
        return [*own, Option(Move.ACCEPT), Option(Move.ERROR)]

    def answer(self, option: Option) -> bool:
        """Answers the question at the frontier, and says whether that was right."""
        number = self.frontier
        self.answers[number] = option
        self.frontier = self._next_question(number + 1)
        right = option == taken(self.active_run.step(number))
        self.mistakes += [] if right else [number]
        return right


def _reductions(table: LrTable, state: int) -> list[int]:
    """Those complete in the state, filled up with the likeliest wrong ones."""
    automaton, grammar = table.automaton, table.grammar
    useful = [each for each in table.analysis.productions if each.number != grammar.augmenting]
    top = (automaton.symbol(state),) if state else ()
    complete = table.action_rows[state].reductions
    candidates = chain(
        complete,
        (automaton.items.production[item] for item in automaton.kernels[state]),
        (each.number for each in useful if each.rhs[-1:] == top),
        (each.number for each in useful),
    )
    distinct = (each for each in dict.fromkeys(candidates) if each != grammar.augmenting)
    return sorted(islice(distinct, max(_REDUCTIONS_OFFERED, len(complete))))
