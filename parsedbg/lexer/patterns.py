"""Compiled token rules, indexed by the first character they can match."""

from typing import NamedTuple

import regex

from parsedbg.grammar.definition import END, TokenRule
from parsedbg.grammar.model import Grammar

SKIP = -2
"""Stands for the terminal of a rule whose text is skipped."""

_ESCAPE_OR_CLASS = regex.compile(r"\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]", regex.DOTALL)
_LAZY = regex.compile(r"(?<!\()[*+?}]\?")
_LOOKS_BEHIND = regex.compile(r"\(\?<[=!]|\\[bBmM]|\(\?!\^")
_PLAIN = regex.compile(r"(?:\(\?i?:(?=.*\)\Z))?[^()|*+?{}]*[*+]?\)?", regex.DOTALL)


class Matcher(NamedTuple):
    rule: TokenRule
    terminal: int
    pattern: "regex.Pattern[str] | None"
    """None for a literal."""
    timed: bool = False
    """Whether the pattern could be slow. Timing a match costs more than most matches do."""


def is_plain(pattern: str) -> bool:
    """Single characters, of which only the last may repeat: `[a-z][a-z0-9]*`.

    Such a pattern has one way to match, and reads hardly further than it matches.
    """
    return _PLAIN.fullmatch(_ESCAPE_OR_CLASS.sub("x", pattern)) is not None


def compile_pattern(pattern: str) -> "regex.Pattern[str]":
    """POSIX matching finds the longest alternative rather than the first that fits.

    It would also stretch `/\\*.*?\\*/` to the last comment of a file, so a pattern with a lazy
    quantifier keeps its ordinary meaning.
    """
    lazy = _LAZY.search(_ESCAPE_OR_CLASS.sub("x", pattern))
    longest = 0 if lazy or is_plain(pattern) else regex.POSIX
    return regex.compile(pattern, regex.MULTILINE | longest)


def marker_spellings(grammar: Grammar) -> list[str]:
    """How an input may write the grammar's own end marker."""
    marker = grammar.definition.end_marker
    return [marker, f"<{marker}>"] if marker else []


def rules_of(grammar: Grammar) -> list[TokenRule]:
    """The grammar's token rules, and those that let the input spell its end marker."""

    def at_end(spelling: str) -> TokenRule:
        return TokenRule(END, regex.escape(spelling) + r"(?=\s*\Z)", implied=True)

    return [*map(at_end, marker_spellings(grammar)), *grammar.definition.lexicon.rules, at_end(END)]


class Candidates(dict[str, tuple[Matcher, ...]]):
    """For one start condition: the rules worth trying at a character, best ranked first."""

    def __init__(self, matchers: list[Matcher]) -> None:
        super().__init__()
        self._matchers = sorted(matchers, key=lambda matcher: matcher.pattern is not None)
        self.singles: dict[str, int] = {}
        """The terminals of the characters seen so far that are always a token on their own."""

    def __missing__(self, character: str) -> tuple[Matcher, ...]:
        found = self[character] = tuple(m for m in self._matchers if _may_start(m, character))
        if len(found) == 1:
            rule, terminal = found[0].rule, found[0].terminal
            alone = rule.literal and rule.pattern == character and rule.begin is None
            if alone and rule.terminal not in (None, END):
                self.singles[character] = terminal
        return found


def _may_start(matcher: Matcher, character: str) -> bool:
    if matcher.pattern is None:
        return matcher.rule.pattern.startswith(character)
    if _LOOKS_BEHIND.search(matcher.rule.pattern):
        return True
    try:
        return matcher.pattern.match(character, partial=True, timeout=0.1) is not None
    except TimeoutError:
        return True


class Patterns(dict[str, Candidates]):
    """The candidates of each start condition."""

    def __init__(self, grammar: Grammar) -> None:
        super().__init__()
        self._matchers = [
            Matcher(
                rule,
                SKIP if rule.terminal is None else grammar.symbols[rule.terminal],
                None if rule.literal else compile_pattern(rule.pattern),
                not rule.literal and not is_plain(rule.pattern),
            )
            for rule in rules_of(grammar)
        ]

    def __missing__(self, condition: str) -> Candidates:
        active = [each for each in self._matchers if condition in each.rule.conditions]
        self[condition] = Candidates(active)
        return self[condition]
