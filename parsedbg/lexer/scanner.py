"""The two ways to read an input: by the grammar's token rules, or as terminal names."""

import re
from bisect import bisect_right
from weakref import WeakKeyDictionary

from parsedbg.grammar.definition import INITIAL
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.model import Grammar
from parsedbg.grammar.source import Source
from parsedbg.lexer.patterns import SKIP, Matcher, Patterns
from parsedbg.lexer.tokens import UNKNOWN, Tokens
from parsedbg.limits import DEFAULT_LIMITS, Limits, how_to_raise

_compiled: WeakKeyDictionary[Grammar, Patterns] = WeakKeyDictionary()


def tokenize(
    grammar: Grammar, source: Source, names: bool = False, limits: Limits = DEFAULT_LIMITS
) -> Tokens:
    return NameScanner(grammar, source) if names else Scanner(grammar, source, limits)


class Scanner(Tokens):
    """Takes the longest match; of equal ones a literal, then the earlier rule."""

    def __init__(self, grammar: Grammar, source: Source, limits: Limits) -> None:
        super().__init__(grammar, source)
        if grammar not in _compiled:
            _compiled[grammar] = Patterns(grammar)
        self._patterns = _compiled[grammar]
        self._seconds = limits.match_seconds
        self._offset = 0
        self._conditions = [(0, INITIAL)]

    def matches(self, index: int) -> list[tuple[Matcher, int]]:
        """Every rule that matches where token `index` starts, with its length, winner first."""
        text, start = self.source.text, self.span(index).start
        if start == self.span(index).end or (self.failure and index == len(self.ends) - 1):
            return []
        switch = bisect_right(self._conditions, start, key=lambda each: each[0]) - 1
        candidates = self._patterns[self._conditions[switch][1]][text[start]]
        found = [(each, self._match_end(each, start) - start) for each in candidates]
        return sorted((each for each in found if each[1]), key=lambda each: -each[1])

    def _match_end(self, matcher: Matcher, offset: int) -> int:
        if matcher.pattern is None:
            literal = matcher.rule.pattern
            return offset + len(literal) if self.source.text.startswith(literal, offset) else offset
        try:
            match = matcher.pattern.match(self.source.text, offset, timeout=self._seconds)
        except (TimeoutError, MemoryError):
            line, column = self.source.locate(offset)
            message = (
                f"this pattern ran for over {self._seconds:g} s at {self.source.name}:{line}:"
                f"{column}; look for a repetition inside a repetition, or "
                f"{how_to_raise('match_seconds')}"
            )
            lexicon = self.grammar.definition.lexicon
            raise ParsedbgError(message, lexicon.source, matcher.rule.span) from None
        return match.end() if match else offset

    def _scan(self, count: int) -> None:
        try:
            self._scan_matches(count)
        except ParsedbgError as error:
            self._add(UNKNOWN, self._offset, self._offset + 1)
            self.failure, self.complete = error, True

    def _scan_matches(self, count: int) -> None:
        text = self.source.text
        candidates = self._patterns[self._conditions[-1][1]]
        for _ in range(count):
            start = end = self._offset
            if start == len(text):
                self._add_end()
                return
            best = None
            for matcher in candidates[text[start]]:
                if (reach := self._match_end(matcher, start)) > end:
                    best, end = matcher, reach
            if best is None:
                self._offset += 1
                if not self._is_harmless(start):
                    self._add(UNKNOWN, start, start + 1)
                continue
            self._offset = end
            if best.rule.begin is not None:
                self._conditions.append((end, best.rule.begin))
                candidates = self._patterns[best.rule.begin]
            if best.terminal != SKIP:
                self._add(best.terminal, start, end)
                if self.complete:
                    return

    def _is_harmless(self, offset: int) -> bool:
        """An editor's last newline, or a pasted no-break space where spaces are skipped."""
        character = self.source.text[offset]
        if character == "\n":
            return offset == len(self.source.text) - 1
        at_space = self._patterns[self._conditions[-1][1]][" "]
        return character in "\xa0\u2007\u202f" and any(each.terminal == SKIP for each in at_space)


class NameScanner(Tokens):
    """Reads terminal names, or their literal spellings, separated by white space."""

    def __init__(self, grammar: Grammar, source: Source) -> None:
        super().__init__(grammar, source)
        self._words = re.finditer(r"(\S+)\s*", source.text)
        self._by_word = {
            rule.pattern: grammar.symbols[rule.terminal]
            for rule in reversed(grammar.definition.lexicon.rules)
            if rule.literal and rule.terminal is not None
        }
        self._by_word.update((grammar.names[each], each) for each in range(grammar.end))

    def _scan(self, count: int) -> None:
        markers = ("$", self.grammar.definition.end_marker)
        for _ in range(count):
            word = next(self._words, None)
            if word is None:
                self._add_end()
                return
            spells_end = word[1] in markers and word.end() == len(self.source.text)
            fallback = self.grammar.end if spells_end else UNKNOWN
            self._add(self._by_word.get(word[1], fallback), *word.span(1))
            if self.complete:
                return
