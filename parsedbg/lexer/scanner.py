"""The two ways to read an input: by the grammar's token rules, or as terminal names."""

import re
from bisect import bisect_right
from time import monotonic, thread_time
from weakref import WeakKeyDictionary

from parsedbg.grammar.definition import INITIAL
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.model import Grammar
from parsedbg.grammar.source import Source
from parsedbg.lexer.patterns import SKIP, Matcher, Patterns, marker_spellings
from parsedbg.lexer.tokens import UNKNOWN, Tokens
from parsedbg.limits import DEFAULT_LIMITS, Limits, how_to_raise

_SLOW_SECONDS = 1e-4
_CHARACTERS_PER_LIMIT = 100_000
"""Slow matches may take `match_seconds` in all, and that again for each this many characters."""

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
        self.limits = limits
        self._seconds = limits.match_seconds
        self._slow_seconds = 0.0
        self._offset = 0
        self._conditions = [(0, INITIAL)]

    def read_again(self, grammar: Grammar) -> Tokens:
        return Scanner(grammar, self.source, self.limits)

    def matches(self, index: int) -> list[tuple[Matcher, int]]:
        """Every rule that matches where token `index` starts, with its length, winner first."""
        start = self.span(index).start
        if start == self.span(index).end or (self.failure and index == len(self.ends) - 1):
            return []
        return self.matches_at(start)

    def matches_at(self, start: int) -> list[tuple[Matcher, int]]:
        switch = bisect_right(self._conditions, start, key=lambda each: each[0]) - 1
        candidates = self._patterns[self._conditions[switch][1]][self.source.text[start]]
        found = [(each, self._match_end(each, start) - start) for each in candidates]
        return sorted((each for each in found if each[1]), key=lambda each: -each[1])

    def starting_with(self, character: str) -> list[Matcher]:
        """The rules for tokens that can begin with it."""
        found = self._patterns[INITIAL][character]
        return [each for each in found if each.terminal not in (SKIP, self.grammar.end)]

    def after_skipped(self, offset: int) -> int:
        """Where the next token starts."""
        while offset < len(self.source.text):
            found = self.matches_at(offset)
            if not (found[0][0].terminal == SKIP if found else self._is_harmless(offset)):
                break
            offset += found[0][1] if found else 1
        return offset

    def resume_at(self, offset: int) -> None:
        self._offset = offset

    def _match_end(self, matcher: Matcher, offset: int) -> int:
        rule, _, pattern, timed = matcher
        text = self.source.text
        if pattern is None:
            return offset + len(rule.pattern) if text.startswith(rule.pattern, offset) else offset
        try:
            began = monotonic()
            # By position, which is quicker: the end, `concurrent`, `partial` and `timeout`.
            match = pattern.match(
                text, offset, None, False, False, self._seconds if timed else None
            )
            end = match.end() if match else offset
            if timed and monotonic() - began > _SLOW_SECONDS and offset == self._offset:
                self._charge(matcher, offset, end)
        except (TimeoutError, MemoryError):
            advice = "look for a repetition inside a repetition"
            raise self._too_slow(matcher, offset, "at", advice) from None
        return end

    def _charge(self, matcher: Matcher, offset: int, end: int) -> None:
        """Many slow matches must not add up to a hang, so their total is limited too.

        The match is timed again in CPU time, or a busy machine would be taken for a slow pattern.
        """
        assert matcher.pattern is not None
        began = thread_time()
        matcher.pattern.match(self.source.text, offset, timeout=self._seconds)
        self._slow_seconds += thread_time() - began
        if self._slow_seconds > self._seconds * (1 + end / _CHARACTERS_PER_LIMIT):
            advice = "look for a comment or string that is opened many times and never closed"
            raise self._too_slow(matcher, offset, "in all, up to", advice)

    def _too_slow(self, matcher: Matcher, offset: int, where: str, advice: str) -> ParsedbgError:
        line, column = self.source.locate(offset)
        message = (
            f"this pattern ran for over {self._seconds:g} s {where} {self.source.name}:{line}:"
            f"{column}; {advice}, or {how_to_raise('match_seconds')}"
        )
        return ParsedbgError(message, self.grammar.definition.lexicon.source, matcher.rule.span)

    def _scan(self, count: int) -> None:
        try:
            self._scan_matches(count)
        except ParsedbgError as error:
            self._add(UNKNOWN, self._offset, self._offset + 1)
            self.failure, self.complete = error, True

    def _scan_matches(self, count: int) -> None:
        text, terminals, starts, ends = self.source.text, self.terminals, self.starts, self.ends
        candidates = self._patterns[self._conditions[-1][1]]
        end, size, marker = self._offset, len(text), self.grammar.end
        for _ in range(count):
            start = self._offset = end
            if start == size:
                self._add_end()
                return
            if (terminal := candidates.singles.get(text[start])) is not None:
                end += 1
            else:
                best = None
                for matcher in candidates[text[start]]:
                    # Of hundreds of keywords most fail, and this spares each a call.
                    if matcher.pattern is None and not text.startswith(matcher.rule.pattern, start):
                        continue
                    if (reach := self._match_end(matcher, start)) > end:
                        best, end = matcher, reach
                if best is None:
                    end, terminal = end + 1, SKIP if self._is_harmless(start) else UNKNOWN
                else:
                    terminal = best.terminal
                    if best.rule.begin is not None:
                        self._conditions.append((end, best.rule.begin))
                        candidates = self._patterns[best.rule.begin]
            if terminal == marker:
                self._add(terminal, start, end)
                return
            if terminal != SKIP:
                terminals.append(terminal)
                starts.append(start)
                ends.append(end)
        self._offset = end

    def _is_harmless(self, offset: int) -> bool:
        """An editor's last newline, ε for no input, or a no-break space among skipped spaces."""
        character = self.source.text[offset]
        if character == "\n":
            return offset == len(self.source.text) - 1
        if character in "εϵ":
            return len(self.source.text) < 9 and self.source.text.strip() == character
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

    def read_again(self, grammar: Grammar) -> Tokens:
        return NameScanner(grammar, self.source)

    def _scan(self, count: int) -> None:
        markers = ("$", *marker_spellings(self.grammar))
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
