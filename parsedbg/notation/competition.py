"""Lets the readings of a file compete on one score, and says what was guessed.

A reading's score is the cost of its answers plus that of the faults in the grammar they give.
Starting from the cheapest answers, one answer is changed at a time while that lowers the score.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf
from typing import Generic, Protocol, TypeVar

from parsedbg.grammar.diagnostics import Diagnostic, ParsedbgError, Severity
from parsedbg.grammar.guesses import CLOSE, OPEN, Basis, Guess, Rival
from parsedbg.grammar.model import Grammar
from parsedbg.grammar.source import Span
from parsedbg.notation.context import Context
from parsedbg.notation.dialect import Candidate, Question, declaration
from parsedbg.notation.score import Fault, faults_of

_CHARACTERS_REREAD = 80_000
"""Bounds the competition. In a file longer than this, the cheapest answers stand."""
_MOST_WARNINGS = 8


class Rules(Protocol):
    """What a reader makes of a file. Readings that give the same grammar are equal."""

    def grammar(self, context: Context) -> Grammar: ...


Read = TypeVar("Read", bound=Rules)
Retried = dict[tuple[str, str], Candidate]
"""By topic and answer, the candidates that were read: their cost is the margin they lost by."""


@dataclass
class _Attempt(Generic[Read]):
    context: Context
    outcome: Read | ParsedbgError

    @cached_property
    def faults(self) -> list[Fault]:
        if isinstance(self.outcome, ParsedbgError):
            return [Fault(inf, self.outcome.diagnostic.message, [])]
        return faults_of(self.outcome.grammar(self.context))

    @cached_property
    def score(self) -> float:
        answers = sum(chosen.cost for _, chosen in self.context.asked.values())
        return answers + sum(fault.cost for fault in self.faults)

    def contenders(self) -> Iterator[tuple[str, Candidate]]:
        """The candidates that might win or come close."""
        for topic, (question, chosen) in self.context.asked.items():
            given = self.context.given(topic)
            if given and given.basis is not Basis.FILE:
                continue
            for each in question.candidates:
                margin = each.cost - chosen.cost
                if each is not chosen and margin < 2 * OPEN and margin < self._reach(question):
                    yield topic, each

    def _reach(self, question: Question) -> float:
        """How much dearer a candidate can be and still come close, by mending faults."""
        if isinstance(self.outcome, ParsedbgError):
            return OPEN
        faults = self.faults
        if question.is_local:
            faults = [each for each in faults if _touches(each, question)]
        return CLOSE + sum(each.cost for each in faults)


def _touches(fault: Fault, question: Question) -> bool:
    spans = ((ours, theirs) for ours in fault.places for theirs in question.places)
    return any(ours.start < theirs.end and theirs.start < ours.end for ours, theirs in spans)


def score_of(blank: Context, read: Callable[[Context], Read]) -> float:
    """Of the best reading."""
    context, rules, _ = best_reading(blank, read)
    return _Attempt(context, rules).score


def best_reading(blank: Context, read: Callable[[Context], Read]) -> tuple[Context, Read, Retried]:
    def attempt(trial: Mapping[str, str]) -> _Attempt[Read]:
        context = Context(blank.source, blank.overrides, blank.limits, trial)
        try:
            return _Attempt(context, read(context))
        except ParsedbgError as error:
            return _Attempt(context, error)

    best = attempt({})
    retried: Retried = {}
    left = blank.limits.allowance(_CHARACTERS_REREAD) // max(len(blank.source.text), 500)
    while left > 0 and not blank.overrides.version_1:
        untried = (each for each in best.contenders() if (each[0], each[1].answer) not in retried)
        topic, candidate = min(untried, key=lambda each: each[1].cost, default=("", None))
        if candidate is None:
            break
        rival, left = attempt({**best.context.trial, topic: candidate.answer}), left - 1
        is_free = not (blank.overrides.dialect.is_complete or best.context.given(topic))
        if is_free and rival.score < best.score:
            best, retried = rival, {}
        else:
            retried[topic, candidate.answer] = _as_loser(candidate, rival, best)
    if isinstance(best.outcome, ParsedbgError):
        raise best.outcome
    return best.context, best.outcome, retried


def _as_loser(candidate: Candidate, rival: _Attempt[Read], best: _Attempt[Read]) -> Candidate:
    known = {fault.wording for fault in best.faults}
    added = [(each.cost, each.wording) for each in rival.faults if each.wording not in known]
    _, objection = max([(candidate.cost, candidate.objection), *added])
    margin = rival.score - best.score
    if isinstance(rival.outcome, ParsedbgError):
        margin, objection = 3 * OPEN, f"otherwise: {objection}"
    elif rival.outcome == best.outcome:
        margin, objection = OPEN, "it makes no difference"
    return candidate._replace(cost=margin, objection=objection)


def guesses_made(context: Context, retried: Retried) -> tuple[Guess, ...]:
    """Also warns of the close ones."""
    guesses, doubts = [], dict[Span, str]()
    for topic, (question, chosen) in context.asked.items():
        rivals = [
            retried.get((topic, each.answer)) or each._replace(cost=each.cost - chosen.cost)
            for each in question.candidates
            if each is not chosen
        ]
        rivals.sort(key=lambda each: each.cost)
        given = context.given(topic)
        is_plain = chosen is question.candidates[0] and not given
        if not rivals or (question.is_minor and is_plain and rivals[0].cost >= OPEN):
            continue
        margins = tuple(Rival(each.answer, each.cost) for each in rivals)
        evidence = rivals[0].objection or "it is the usual reading"
        guess = Guess(topic, chosen.answer, Basis.FILE, evidence, margins, question.places[0])
        if given and given.text == chosen.answer:
            guess = replace(guess, basis=given.basis, evidence=given.evidence)
        if guess.basis is Basis.FILE and (rivals[0].cost < CLOSE or chosen.warns):
            # Of two questions on one place, the later is the narrower.
            doubts[guess.span] = _doubt(guess, rivals[0])
        elif guess.basis is Basis.INPUT:
            message, place = (
                f"{guess}, since {guess.evidence}",
                guess.span if guess.span.end else None,
            )
            severity: Severity = "note" if question.is_minor and question.is_new else "warning"
            context.warnings[message] = Diagnostic(severity, message, context.source, place)
        guesses.append(guess)
    for span, message in list(doubts.items())[:_MOST_WARNINGS]:
        context.warn(message, span)
    if len(doubts) > _MOST_WARNINGS:
        message = f"{len(doubts) - _MOST_WARNINGS} more guesses are close calls, from here on"
        context.warn(message, list(doubts)[_MOST_WARNINGS])
    return tuple(guesses)


def _doubt(guess: Guess, rival: Candidate) -> str:
    line = declaration(guess.topic, rival.answer)
    remedy = f"give {rival.flag}" if rival.flag else f"add the line {line}"
    return f"{guess}; for {rival.answer}, {remedy}"
