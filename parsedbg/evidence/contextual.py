"""Tokens where text fits several: each match is a candidate, and the parser's state picks.

The parser that picks is Earley's, so that every table gets the same tokens, conflicts or not.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from parsedbg.analysis.earley import Recogniser
from parsedbg.analysis.sets import Analysis
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.model import Grammar
from parsedbg.grammar.source import Source
from parsedbg.lexer.patterns import SKIP, Matcher
from parsedbg.lexer.scanner import Scanner
from parsedbg.lexer.tokens import Tokens
from parsedbg.limits import Budget, Limits, OutOfWork

_WORK = 1_000_000
_WORK_PER_CHARACTER = 30
LOOK_BACK = 6
"""How many tokens back a pick can be taken back."""


class Lexeme(NamedTuple):
    terminal: int
    start: int
    end: int


def scanner_for(analysis: Analysis, source: Source, limits: Limits, work: int = 0) -> Scanner:
    """Without `work`, picking gets enough for the whole of an ordinary input."""
    lexicon = analysis.grammar.definition.lexicon
    if not (lexicon.is_contextual or lexicon.spare_newlines):
        return Scanner(analysis.grammar, source, limits)
    work = work or limits.allowance(_WORK + _WORK_PER_CHARACTER * len(source.text))
    return ContextualScanner(analysis.grammar, source, limits, analysis, work)


class ContextualScanner(Scanner):
    """From the first error on, or once `work` is spent, the longest match wins as usual."""

    def __init__(
        self, grammar: Grammar, source: Source, limits: Limits, analysis: Analysis, work: int
    ) -> None:
        super().__init__(grammar, source, limits)
        self._analysis, self._work, budget = analysis, work, Budget(work)
        self._lexicon = grammar.definition.lexicon
        self._declared = set(grammar.definition.declared)
        self._newline = next((each.terminal for each in self.starting_with("\n")), SKIP)
        self._best: list[Lexeme] = []
        # A pattern that is too slow is met again, and reported, by the plain scan.
        with suppress(OutOfWork, ParsedbgError):
            self._pick(Recogniser(analysis, budget), budget)
        for terminal, start, end in self._best:
            if terminal != SKIP:
                usual = self.matches_at(start)[0][0].terminal if end > start else terminal
                if usual != terminal:
                    self.passed_over[len(self.terminals)] = usual
                self._add(terminal, start, end)
        self.resume_at(self._best[-1].end if self._best else 0)

    def matches(self, index: int) -> list[tuple[Matcher, int]]:
        picked = self.terminal(index), len(self.text(index))
        return sorted(
            super().matches(index), key=lambda each: (each[0].terminal, each[1]) != picked
        )

    def read_again(self, grammar: Grammar) -> Tokens:
        return ContextualScanner(grammar, self.source, self.limits, self._analysis, self._work)

    def _pick(self, recogniser: Recogniser, budget: Budget) -> None:
        path = self._best
        untried = [self._candidates(path)]
        while untried and len(path) + LOOK_BACK >= len(self._best):
            budget.spend(1)
            lexeme = next(untried[-1], None)
            if lexeme is None:
                # The best path stays as it is while others are tried.
                path = path[:] if path is self._best else path
                untried.pop()
                if path and path.pop().terminal != SKIP:
                    recogniser.go_back(len(recogniser) - 1)
            elif lexeme.terminal == self.grammar.end:
                if recogniser.accepts():
                    self._best = path
                    return
            elif lexeme.terminal == SKIP or recogniser.read(lexeme.terminal):
                path.append(lexeme)
                self._best = path if lexeme.end > self._best[-1].end else self._best
                untried.append(self._candidates(path))

    def _candidates(self, path: list[Lexeme]) -> Iterator[Lexeme]:
        """What can come after `path`, the usual winner first."""
        text, start = self.source.text, self.after_skipped(path[-1].end if path else 0)
        begins_line = not path or path[-1].terminal in (self._newline, SKIP)
        if start == len(text):
            is_open = self._lexicon.spare_newlines and not begins_line
            last_line = [Lexeme(self._newline, start, start)] if is_open else []
            return iter([Lexeme(self.grammar.end, start, start), *last_line])
        found = self.matches_at(start)
        lexemes = [
            Lexeme(matcher.terminal, start, start + length)
            for matcher, length in found
            if matcher is found[0][0] or self._may_replace(found[0], matcher, start, length)
        ]
        if self._lexicon.spare_newlines and begins_line and text[start] == "\n":
            lexemes.append(Lexeme(SKIP, start, start + 1))
        return iter(dict.fromkeys(lexemes))

    def _may_replace(
        self, winner: tuple[Matcher, int], matcher: Matcher, start: int, length: int
    ) -> bool:
        if not self._lexicon.is_contextual or matcher.terminal == SKIP:
            return False
        rule, text = winner[0].rule, self.source.text
        if rule.literal and rule.pattern.isalpha() and len(rule.pattern) == 1:
            # The bare letters of a formal language are no names.
            return rule.terminal in self._declared
        around = text[start + length - 1 : start + length + 1].replace("_", "a")
        # `"I" number` may be written I1.
        is_prefix = matcher.rule.literal and length == 1 and around[1:].isdigit()
        cuts_word = length < winner[1] and around.isalnum() and not is_prefix
        # Only a keyword falls apart into letters, in a grammar that spells its names out.
        is_letter = matcher.rule.pattern in (text[start], matcher.rule.terminal) and length == 1
        return not cuts_word or (is_letter and rule.implied and "[^" not in rule.pattern)
