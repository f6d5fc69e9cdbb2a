"""Writes a rule's alternatives in place of its uses, so that the parser can choose later.

The language cannot change if the productions read back are those that `expected` lists.
"""

from collections.abc import Collection, Iterator
from itertools import product
from math import prod

from parsedbg.explain.conflicts.decisions import width
from parsedbg.explain.conflicts.edits import (
    Edit,
    GrammarFile,
    edited,
    is_yacc,
    line_start,
)
from parsedbg.grammar.definition import Alternative
from parsedbg.grammar.expressions import Choice, Part, Reference, Repeat
from parsedbg.grammar.model import Production
from parsedbg.grammar.source import Span

_MOST_COPIES = 40

Words = tuple[str, ...]


class Inlining:
    """Of nonterminals of the user's, or of the helpers behind options and groups."""

    def __init__(self, file: GrammarFile, symbols: Collection[int]) -> None:
        self._grammar = grammar = file.grammar
        self._text = grammar.source.text
        self._file = file
        self._symbols = symbols
        self._users = [p for p in grammar.productions if any(each in symbols for each in p.rhs)]
        self._rules = [p for symbol in symbols for p in grammar.alternatives[symbol]]

    @property
    def is_possible(self) -> bool:
        sizes = (prod(map(len, self._choices(production))) for production in self._users)
        return (
            all(each.written and each.lhs not in self._symbols for each in self._users)
            and not any(each.written and each.written.mid_rule for each in self._rules)
            and sum(sizes) <= _MOST_COPIES
        )

    @property
    def touches_actions(self) -> bool:
        return any(self._file.extent(each) != each.span for each in self._users + self._rules)

    def _choices(self, production: Production) -> list[list[tuple[int, ...]]]:
        alternatives = self._grammar.alternatives
        return [
            [each.rhs for each in alternatives[symbol]] if symbol in self._symbols else [(symbol,)]
            for symbol in production.rhs
        ]

    def expected(self) -> set[Words]:
        """Each production that should result, as its left side followed by its right side."""
        return {
            tuple(self._grammar.names[symbol] for symbol in (production.lhs, *sum(parts, ())))
            for production in self._grammar.productions
            if production.lhs not in self._symbols
            for parts in product(*self._choices(production))
        }

    def text(self) -> str:
        edits = [self._copies(each, each.written) for each in self._users if each.written]
        # A rule with actions or a declared type stays, unused, so that no code is lost.
        declared = {word.text for word in self._file.yacc_words[0]}
        names = (self._grammar.names[symbol] for symbol in self._symbols)
        if not self.touches_actions and declared.isdisjoint(names):
            edits += self._removals()
        return edited(self._text, edits)

    def _copies(self, production: Production, written: Alternative) -> Edit:
        start, end = self._file.extent(production)
        options, offset = [], 0
        for part in written.body.parts:
            offset += width(part)
            if width(part) == 1 and production.rhs[offset - 1] in self._symbols:
                options.append(list(self._replacements(part, production.rhs[offset - 1], start)))
        copies = [edited(self._text[start:end], edits).strip() for edits in product(*options)]
        bar = self._file.bar
        before = self._text[line_start(self._text, start) : start]
        separator = f"\n{before}" if before.strip() == bar else f" {bar} "
        if self._file.extent(production) != production.span and before.strip() != bar:
            separator = f"\n\t{bar} "
        empty = "%empty" if is_yacc(self._grammar) else "ε"
        return Edit(Span(start, end), separator.join(copy or empty for copy in copies))

    def _replacements(self, part: Part, symbol: int, origin: int) -> Iterator[Edit]:
        start, end = part.span
        for text in self._spellings(part, symbol):
            takes_space = not text and self._text[end : end + 1] == " "
            yield Edit(Span(start - origin, end + takes_space - origin), text)

    def _spellings(self, part: Part, symbol: int) -> list[str]:
        if isinstance(part, Repeat):
            return [*self._spellings(part.body, -1), ""]
        if isinstance(part, Reference) and symbol < 0:
            return [self._text[slice(*part.span)]]
        if isinstance(part, Choice):
            bodies = list(part.alternatives)
        else:
            bodies = [p.written.body for p in self._grammar.alternatives[symbol] if p.written]
        return [
            self._text[b.parts[0].span.start : b.parts[-1].span.end] if b.parts else ""
            for b in bodies
        ]

    def _removals(self) -> list[Edit]:
        ends = {each.written.lhs_span.start: each.span.end for each in self._rules if each.written}
        return [Edit(self._file.whole_rule(start, end), "") for start, end in ends.items()]
