"""Formulas about the parser at one step: the conditions of breakpoints, and watches."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from parsedbg.engine.run import Run, Step
from parsedbg.engine.timeline import Move
from parsedbg.formula.evaluation import evaluate, names_in
from parsedbg.formula.syntax import Formula, FormulaError, parse_formula
from parsedbg.grammar.model import Grammar
from parsedbg.session.registry import CommandError, no_such

_ACTIONS = [move.name.lower() for move in Move]


class StackSymbols(Sequence[str]):
    """The names on a stack from the top down, read no further than needed."""

    def __init__(self, run: Run, cursor: int) -> None:
        self._run, self._cursor = run, cursor

    def __iter__(self) -> Iterator[str]:
        symbols = map(self._run.machine.symbol, self._run.stack(self._cursor))
        return (self._run.grammar.names[symbol] if symbol >= 0 else "" for symbol in symbols)

    def __len__(self) -> int:
        return self._run.depth(self._cursor)

    def __getitem__(self, index: Any) -> Any:
        return next(islice(self, index % len(self), None))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, StackSymbols) or len(other) != len(self):
            return False
        return all(mine == theirs for mine, theirs in zip(self, other, strict=True))

    def __str__(self) -> str:
        return " ".join(islice(self, 12)).rstrip() + " …" * (len(self) > 12)


class Variable(NamedTuple):
    meaning: str
    value: Callable[[Run, int], object]


def _of_step(value: Callable[[Run, Step], object], at_end: object) -> Callable[[Run, int], object]:
    return lambda run, cursor: value(run, step) if (step := run.next_step(cursor)) else at_end


def _position(run: Run, cursor: int) -> int:
    return run.timeline.positions[cursor]


def _lookahead(run: Run, cursor: int) -> str:
    inserted = run.edits.pending_at(cursor)
    return (
        run.tokens.name(_position(run, cursor)) if inserted is None else run.grammar.names[inserted]
    )


def _place(run: Run, cursor: int) -> tuple[int, int]:
    return run.tokens.source.locate(run.tokens.span(_position(run, cursor)).start)


def _rule(run: Run, step: Step) -> str:
    if step.move in (Move.CALL, Move.RETURN):
        return run.grammar.names[step.value]
    applied = run.grammar.productions[step.production]
    return run.grammar.names[applied.lhs] if step.production >= 0 else ""


VARIABLES = {
    "step": Variable("the number of steps taken", lambda _, cursor: cursor),
    "state": Variable(
        "the LR state on top; under LL, the number of the table row",
        lambda run, cursor: run.machine.row(run.timeline.tops[cursor]),
    ),
    "lookahead": Variable("the name of the next terminal", _lookahead),
    "text": Variable("the lookahead's text", lambda run, at: run.tokens.text(_position(run, at))),
    "line": Variable("the lookahead's line", lambda run, cursor: _place(run, cursor)[0]),
    "column": Variable("the lookahead's column", lambda run, cursor: _place(run, cursor)[1]),
    "position": Variable("the number of tokens read", _position),
    "depth": Variable("the number of stack entries", Run.depth),
    "stack": Variable("the symbols on the stack: stack[0] is the top", StackSymbols),
    "top": Variable("the same as stack[0]", lambda run, cursor: StackSymbols(run, cursor)[0]),
    "action": Variable(
        "what the next step does: shift, reduce, expand, match, call and so on",
        _of_step(lambda _, step: _ACTIONS[step.move], ""),
    ),
    "production": Variable(
        "the number of the production that the next step applies, or 0",
        _of_step(lambda _, step: max(0, step.production), 0),
    ),
    "rule": Variable("its left side, or the procedure called or left", _of_step(_rule, "")),
    "conflict": Variable("whether the next step is a conflict", _of_step(Run.is_conflict, False)),
}


class Condition:
    """A bare symbol or action stands for its own name, so `lookahead == id` needs no quotes."""

    def __init__(self, text: str, grammar: Grammar | None) -> None:
        """Names are checked against `grammar`, if there is one."""
        self.text = text
        try:
            self._formula = parse_formula(text)
        except FormulaError as error:
            raise self._failure(error) from None
        known = [*VARIABLES, *_ACTIONS, *(grammar.names if grammar else ())]
        for name in names_in(self._formula):
            if name.kind == "call":
                raise CommandError(f"there are no functions, so {name.text}(…) means nothing")
            if grammar and name.text not in known:
                raise no_such(name.text, known, "variable or symbol")

    def value(self, run: Run, cursor: int) -> object:
        def scope(name: Formula, _: list[object]) -> object:
            return VARIABLES[name.text].value(run, cursor) if name.text in VARIABLES else name.text

        try:
            return evaluate(self._formula, scope)
        except FormulaError as error:
            raise self._failure(error) from None

    def _failure(self, error: FormulaError) -> CommandError:
        return CommandError(f"{error}, at column {error.offset + 1} of: {self.text}")
