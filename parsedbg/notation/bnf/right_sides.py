"""Builds expressions from words whose operators have been marked.

Besides brackets, bars and `* + ?` there are two operators for counted repetition: `^2,5` before
its operand and `$2,5` after it, with nothing after the comma if there is no upper bound.
"""

from itertools import chain
from typing import Literal, NamedTuple, cast

from parsedbg.grammar.definition import Alternative, Annotation
from parsedbg.grammar.expressions import Choice, Part, Reference, Repeat, Sequence
from parsedbg.grammar.source import NOWHERE, Span
from parsedbg.notation.bnf.formulas import MISPLACED
from parsedbg.notation.bnf.words import CLOSERS, POSTFIX, Body, Kind, Word
from parsedbg.notation.context import Context
from parsedbg.notation.patterns import check_size

EMPTY = "ε"
"""The operator that every spelling of the empty word has been turned into."""


def key_of(word: Word) -> str:
    return (Kind.NAME if word.kind == Kind.SIGN else word.kind) + word.text


class _Parts(NamedTuple):
    """Expressions side by side, with the measures that limits apply to."""

    parts: tuple[Part, ...]
    size: int
    depth: int


class RightSides:
    def __init__(self, context: Context, formulas: list[Annotation]) -> None:
        self._formulas = formulas[::-1]
        self._context = context
        self._copied = 0
        self._words: list[Word] = []
        self._at = 0
        self._precedence: str | None = None

    def alternatives(self, body: Body) -> list[Alternative]:
        self._words, self._at = body.words, 0
        found = []
        place = body.lhs.span
        while True:
            self._precedence, first = None, self._at
            terms = self._terms(0)
            span = self._span_from(first) if self._at > first else place
            bar = self._take()
            formula = self._formula_before(bar.span.start if bar else body.end, terms)
            # A group is one part to `$n`, even if it has a single branch.
            parts = _joined([*map(_as_one, terms)] if formula else terms).parts
            lhs, sequence = body.lhs, Sequence(parts, span)
            found.append(
                Alternative(key_of(lhs), sequence, span, lhs.span, self._precedence, False, formula)
            )
            if bar is None:
                return found
            if not bar.is_operator("|"):
                raise self._context.error(f"this {bar.text} closes nothing", bar.span)
            place = bar.span

    def _formula_before(self, end: int, terms: list[_Parts]) -> Annotation | None:
        formula = None
        while self._formulas and self._formulas[-1].span.start <= end:
            last = _joined(terms).parts[-1:]
            if formula or (last and last[0].span.end > self._formulas[-1].span.start):
                raise self._context.error(MISPLACED, self._formulas[-1].span)
            formula = self._formulas.pop()
        return formula

    def _peek(self) -> Word | None:
        return self._words[self._at] if self._at < len(self._words) else None

    def _take(self) -> Word | None:
        word = self._peek()
        self._at += 1
        return word

    def _span_from(self, first: int) -> Span:
        return Span(self._words[first].span.start, self._words[self._at - 1].span.end)

    def _terms(self, level: int) -> list[_Parts]:
        terms = []
        while (word := self._peek()) and not word.is_operator("|", *CLOSERS.values()):
            if word.kind in (Kind.NAME, Kind.SIGN) and word.text == "%prec":
                self._read_precedence(word, level)
            else:
                terms.append(self._term(word, level))
        return terms

    def _read_precedence(self, directive: Word, level: int) -> None:
        self._take()
        terminal = self._take()
        if terminal is None or terminal.is_operator("|") or level:
            message = "%prec takes one terminal, and stands outside all brackets"
            raise self._context.error(message, directive.span)
        kind = Kind.SIGN if terminal.kind == Kind.OPERATOR else terminal.kind
        self._precedence = key_of(terminal._replace(kind=kind))

    def _term(self, word: Word, level: int) -> _Parts:
        first, after = self._at, self._words[self._at + 1 : self._at + 2]
        if word.kind != Kind.OPERATOR and not (after and after[0].text[:1] in "*+?$"):
            # Most terms are one symbol.
            self._at += 1
            return _Parts((Reference(key_of(word), word.span),), 1, 0)
        prefix = self._take() if word.kind == Kind.OPERATOR and word.text[0] == "^" else None
        term = self._operand(word, level)
        while (last := self._peek()) and last.kind == Kind.OPERATOR and last.text[0] in "*+?$":
            self._take()
            term = self._repeated(term, last.text, self._span_from(first))
        return self._repeated(term, prefix.text, self._span_from(first)) if prefix else term

    def _operand(self, place: Word, level: int) -> _Parts:
        first, word = self._at, self._take()
        if word and word.kind != Kind.OPERATOR:
            return _Parts((Reference(key_of(word), word.span),), 1, 0)
        if word and word.text == EMPTY:
            return _Parts((), 0, 0)
        if not word or word.text not in CLOSERS:
            raise self._context.error("this operator has nothing to repeat", place.span)
        self._context.check_depth(level + 1, word.span)
        group = self._choice(word, level + 1)
        # `{x}+` and `[x]*` use their brackets only to group.
        if word.text == "(" or ((after := self._peek()) and after.is_operator(*POSTFIX)):
            return group
        return self._repeated(group, "?" if word.text == "[" else "*", self._span_from(first))

    def _choice(self, opener: Word, level: int) -> _Parts:
        first, branches = self._at - 1, []
        while True:
            branches.append(_joined(self._terms(level)))
            after = self._take()
            if after and after.text == CLOSERS[opener.text]:
                break
            if not after or after.text != "|":
                raise self._context.error(f"this {opener.text} is never closed", opener.span)
        if len(branches) == 1:
            return branches[0]
        span = self._span_from(first)
        sequences = tuple(_sequence_of(branch.parts, span) for branch in branches)
        whole = _joined(branches)
        return _Parts((Choice(sequences, span),), whole.size, whole.depth + 1)

    def _repeated(self, term: _Parts, operator: str, span: Span) -> _Parts:
        if not term.parts:
            return term
        if operator not in POSTFIX:
            return self._counted(term, operator[1:], span)
        single = len(term.parts) == 1
        body = term.parts[0] if single else Choice((_sequence_of(term.parts, span),), span)
        depth = term.depth + (not single or not isinstance(body, Choice))
        self._context.check_depth(depth, span)
        repeat = Repeat(body, cast(Literal["?", "*", "+"], operator), span)
        return _Parts((repeat,), term.size, depth)

    def _counted(self, term: _Parts, bounds: str, span: Span) -> _Parts:
        """`x{1,3}` is `x (x x?)?`: nested, because `x x? x?` would be ambiguous."""
        least, most = (int(bound[:12]) if bound else None for bound in bounds.split(","))
        least = least or 0
        if most is not None and most < least:
            raise self._context.error(f"at least {least} but at most {most} repetitions", span)
        self._copied += term.size * max(max(least, most or 0) - 1, 0)
        check_size(self._context, self._copied, span)
        if most is None:
            return _joined(
                [*[term] * (least - 1), self._repeated(term, "+" if least else "*", span)]
            )
        tail = _Parts((), 0, 0)
        for _ in range(most - least):
            tail = self._repeated(_joined([term, tail]), "?", span)
        return _joined([*[term] * least, tail])


def _joined(terms: list[_Parts]) -> _Parts:
    if not terms:
        return _Parts((), 0, 0)
    parts, sizes, depths = zip(*terms, strict=True)
    return _Parts(tuple(chain.from_iterable(parts)), sum(sizes), max(depths))


def _as_one(term: _Parts) -> _Parts:
    if len(term.parts) < 2:
        return term
    sequence = _sequence_of(term.parts, NOWHERE)
    return term._replace(parts=(Choice((sequence,), sequence.span),))


def _sequence_of(parts: tuple[Part, ...], fallback: Span) -> Sequence:
    return Sequence(parts, Span(parts[0].span.start, parts[-1].span.end) if parts else fallback)
