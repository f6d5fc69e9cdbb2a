"""Makes tokens of the rules that spell names, numbers and strings character by character.

That is right where the rest of the grammar is about tokens. A grammar that spells out its white
space too, or an exercise on digits, keeps every rule.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from parsedbg.grammar.definition import Alternative, TokenRule
from parsedbg.grammar.diagnostics import ParsedbgError, listed
from parsedbg.grammar.expressions import Choice, Part, Reference, Repeat, Sequence, references
from parsedbg.grammar.source import Span
from parsedbg.notation.bnf.words import Kind
from parsedbg.notation.characters import Characters, characters_of, contains, difference, size
from parsedbg.notation.context import Context
from parsedbg.notation.dialect import weighed
from parsedbg.notation.patterns import check_pattern, literal_pattern, matches
from parsedbg.notation.spellings import CLASSES, DECIMAL, DIGIT, INTEGER, LETTER
from parsedbg.notation.tokens.names import sense_of
from parsedbg.notation.tokens.regular import RegularRules, Rules, rules_of

_ALPHANUMERIC = ((48, 57), (65, 90), (97, 122), (0xC0, 0x10FFFF))
_GLUE = characters_of("._'$#@?!\\")
_COMMENT = re.compile("(?i)[ck]omm?ent")
_SKIPPED = re.compile(r"(?i).*(?:[ck]omm?ent|white.?space).*|ws|blanks?|spaces?")
_QUOTES = "\"'`"
_MOST_STRING_RULES = 8


class _Described(Exception):
    """The inside of a string is given in words."""


class Folded(NamedTuple):
    alternatives: list[Alternative]
    tokens: dict[str, TokenRule]
    """By the key of the rule that each replaces."""
    skipped: list[TokenRule]


def fold_characters(
    context: Context, alternatives: list[Alternative], start: str, declares: bool
) -> Folded:
    rules, as_written = rules_of(alternatives), Folded(alternatives, {}, [])
    finder = _TokenFinder(context, rules)
    if context.overrides.version_1 or not finder.has_characters:
        return as_written
    places = {each.lhs: each.lhs_span for each in reversed(alternatives)}
    used = {
        ref.name for each in alternatives for ref in references(each.body) if ref.name != each.lhs
    }
    tops = [key for key in rules if key not in used and key != start]
    skipped = [key for key in tops if _SKIPPED.fullmatch(key[1:])]
    phrases, tokens = finder.divide([start])
    more_phrases, more_tokens = finder.divide(key for key in tops if key not in skipped)
    if start in tokens or not (tokens or skipped or finder.has_inner_strings):
        return as_written
    terminals = {ref.name for sides in phrases.values() for s in sides for ref in references(s)}
    terminals -= rules.keys()
    has_words = any(
        key[0] not in (Kind.CLASS, Kind.PATTERN) and key[1:3].isalpha() and key[2:]
        for key in terminals
    )
    has_blanks = any(map(_is_blank, terminals)) or any(matches(p, " ") for p in tokens.values())
    as_rules = weighed(
        "rules",
        (has_words, 4, "the other rules are about keywords and tokens"),
        (
            any(matches(each, '""') or matches(each, '"a"') for each in tokens.values()),
            4,
            "strings hold spaces",
        ),
    )
    as_tokens = weighed(
        "tokens",
        (not has_words and not as_rules.cost, 2, "the grammar has no keywords"),
        (has_blanks, as_rules.cost + 2, "the grammar spells out its white space"),
        (declares, 6, "the grammar declares its tokens"),
    )
    place = min((places[key] for key in (*tokens, *skipped)), default=places[start])
    if not context.prefers("rules of characters", place, as_rules, as_tokens, is_new=True):
        return as_written
    # Rules that only use each other have no top, and stay to be reported as unreachable.
    below = finder.below([*tokens, *more_tokens, *skipped, *finder.inside_strings])
    kept = {key: sides for key, sides in rules.items() if key not in below} | more_phrases | phrases
    sides = {key: iter(each) for key, each in kept.items() if key not in tokens}
    remaining = [
        replace(each, body=next(sides[each.lhs])) for each in alternatives if each.lhs in sides
    ]
    wanted = {ref.name for each in remaining for ref in references(each.body)} - sides.keys()
    patterns = {key: each for key, each in (more_tokens | tokens).items() if key in wanted}
    context.habits["rules made tokens"] = listed([key[1:] for key in patterns], "and") or "strings"
    # Of equal matches the earlier wins, and names may well begin with a digit.
    ordered = sorted(patterns, key=lambda key: matches(patterns[key], "a"))
    comments = ((finder.pattern(key), places[key]) for key in skipped if _COMMENT.search(key))
    return Folded(
        remaining,
        {key: TokenRule(None, patterns[key], span=places[key]) for key in ordered},
        [TokenRule(None, each, implied=True, span=span) for each, span in comments if each],
    )


def _string_character(mark: str) -> str:
    return rf"(?:\\.|[^{mark}\\\n])"


def _is_blank(key: str) -> bool:
    if key[0] == Kind.CLASS:
        return matches(key[1:], " ") and not matches(key[1:], "a")
    return key[0] == Kind.QUOTED and key[1:].strip(" ") == ""


def _is_wide(members: Characters) -> bool:
    """Letters or digits, and not a handful of signs."""
    count = size(members) - size(difference(members, _ALPHANUMERIC))
    return count > 4 or (count > 1 and contains(members, "0") and contains(members, "1"))


class _TokenFinder:
    def __init__(self, context: Context, rules: Rules) -> None:
        self._context, self._rules = context, rules
        self._plain = RegularRules(context, rules, self._letter_or_digit)
        self._quoted = {
            mark: RegularRules(context, rules, partial(self._text, mark=mark), mark)
            for mark in _QUOTES
        }
        self._is_spelt: dict[str, bool] = {}
        self.inside_strings: list[str] = []
        self.has_inner_strings = False
        keys = {ref.name for sides in rules.values() for side in sides for ref in references(side)}
        self.has_characters = any(
            key[1:] in _QUOTES or self._is_alphabet(Reference(key)) for key in keys
        ) or any(_SKIPPED.fullmatch(key[1:]) for key in rules)

    def _letter_or_digit(self, reference: Reference) -> str:
        name = reference.name[1:]
        meanings = sense_of(name).meanings
        if re.fullmatch(r"\\[dwsS]|\\\W", name):
            return name
        if re.fullmatch(r"(?i)al(?:pha)?_?num\w*", name):
            return r"\w"
        if re.search("(?i)emoji|non.?ascii", name):
            return r"[^\x00-\x7f]"
        if meanings not in ((LETTER,), (DIGIT,)):
            raise self._context.error(f"{name} is no character", reference.span)
        return CLASSES[meanings[0]]

    def _text(self, reference: Reference, mark: str) -> str:
        """Between quotes, what has no rule can only describe a character, or the whole text."""
        with suppress(ParsedbgError):
            return self._letter_or_digit(reference)
        if not re.fullmatch(r"(?i)\w*(?:ch?ar(?:ac?tere?)?|symbol)", reference.name[1:]):
            raise _Described
        return _string_character(mark)

    def divide(self, roots: Iterable[str]) -> tuple[Rules, dict[str, str]]:
        """From `roots` down: the rules that stay, and the patterns of those that are tokens."""
        phrases: Rules = {}
        tokens: dict[str, str] = {}
        pending = list(roots)
        for key in pending:
            if key in phrases or key in tokens or key not in self._rules:
                continue
            if self._is_token(key) and (pattern := self.pattern(key)):
                tokens[key] = pattern
            else:
                phrases[key] = [self._with_strings(side) for side in self._rules[key]]
                pending += (ref.name for side in phrases[key] for ref in references(side))
        return phrases, tokens

    def below(self, roots: list[str]) -> set[str]:
        found, pending = set(roots), list(roots)
        for key in pending:
            names = (ref.name for side in self._rules.get(key, ()) for ref in references(side))
            fresh = [name for name in dict.fromkeys(names) if name not in found]
            found.update(fresh)
            pending += fresh
        return found

    def pattern(self, key: str) -> str | None:
        """None unless the rule is regular and never empty."""
        if comment := self._comment(key):
            return comment
        strings = [self._string(side.parts) for side in self._rules[key]]
        with suppress(ParsedbgError):
            pattern = "|".join(filter(None, strings)) if all(strings) else None
            pattern = pattern or self._plain.pattern(Reference(key))
            check_pattern(self._context, pattern, Span(0, 0))
            return pattern
        return None

    def _comment(self, key: str) -> str | None:
        """Of a rule for comments only the marks count: what lies between is any text."""
        patterns = []
        for side in self._rules[key] if _COMMENT.search(key) else ():
            ends = [*side.parts[:1], *side.parts[1:][-1:]]
            marks = [each.name[1:] for each in ends if isinstance(each, Reference)]
            if not marks or ends[0] != Reference(Kind.QUOTED + marks[0]) or marks[0].isspace():
                return None
            is_block = (
                marks[1:] and ends[1] == Reference(Kind.QUOTED + marks[1]) and marks[1].strip()
            )
            rest = f"(?s:.*?){literal_pattern(marks[1])}" if is_block else r"[^\n]*"
            patterns.append(literal_pattern(marks[0]) + rest)
        return "|".join(patterns) or None

    def _mark(self, part: Part) -> str | None:
        members = self._plain.characters(part)
        return next((mark for mark in _QUOTES if members == characters_of(mark)), None)

    def _string(self, parts: tuple[Part, ...]) -> str | None:
        """The pattern for characters between quotation marks."""
        mark = self._mark(parts[0]) if parts[1:] else None
        if mark and mark == self._mark(parts[-1]) and not any(map(self._mark, parts[1:-1])):
            try:
                return mark + self._quoted[mark].pattern(Sequence(parts[1:-1])) + mark
            except _Described:
                is_phrase = any(map(self._is_phrase, references(Sequence(parts))))
                return None if is_phrase else f"{mark}{_string_character(mark)}*{mark}"
            except ParsedbgError:
                return None
        return None

    def _is_phrase(self, reference: Reference) -> bool:
        """As an expression in an interpolated string is, unlike a list of characters."""
        return len(self.below([reference.name]) & self._rules.keys()) > _MOST_STRING_RULES

    def _with_strings(self, side: Sequence) -> Sequence:
        """A string that is spelt out within a longer alternative becomes a pattern there."""
        parts = list(side.parts)
        marks = [at for at, part in enumerate(parts) if self._mark(part)]
        for left, right in reversed(list(zip(marks[::2], marks[1::2], strict=False))):
            if right > left + 1 and (pattern := self._string(tuple(parts[left : right + 1]))):
                inner = references(Sequence(tuple(parts[left : right + 1])))
                self.inside_strings += (each.name for each in inner)
                self.has_inner_strings = True
                span = Span(parts[left].span.start, parts[right].span.end)
                parts[left : right + 1] = [Reference(Kind.PATTERN + pattern, span)]
        return replace(side, parts=tuple(parts))

    def _is_alphabet(self, part: Part) -> bool:
        """Whether `part` is one letter or digit out of many, or a pattern."""
        if members := self._plain.characters(part):
            return _is_wide(members)
        if isinstance(part, Repeat):
            return self._is_alphabet(part.body)
        if isinstance(part, Choice):
            return any(self._is_alphabet(p) for side in part.alternatives for p in side.parts)
        if part.name in self._rules:
            parts = [each for side in self._rules[part.name] for each in side.parts]
            is_described = len(parts) == 1 and isinstance(parts[0], Reference)
            return is_described and sense_of(part.name[1:]).meanings in ((LETTER,), (DIGIT,))
        with suppress(ParsedbgError):
            return part.name[0] == Kind.PATTERN or bool(self._letter_or_digit(part))
        return False

    def _is_token(self, key: str) -> bool:
        sides = self._rules[key]
        if self._comment(key) or all(self._string(side.parts) for side in sides):
            return True
        only = sides[0].parts[0] if len(sides) == len(sides[0].parts) == 1 else None
        if isinstance(only, Reference) and only.name[0] == Kind.PATTERN:
            return True
        if self._plain.characters(Reference(key)) or not self._spelt(key):
            return False
        longer = [
            s for s in sides if s.parts[1:] or not all(isinstance(p, Reference) for p in s.parts)
        ]
        if any(self._is_alphabet(part) for side in longer for part in side.parts):
            return True
        # `float -> digits '.' digits`, but a sign before a number may stay a token of its own.
        is_number = not {INTEGER, DECIMAL}.isdisjoint(sense_of(key[1:]).meanings)
        return is_number and any(ref.name[1:] == "." for s in longer for ref in references(s))

    def _spelt(self, key: str, depth: int = 0) -> bool:
        """Whether the rule has only what stands inside a name or a number."""
        if key not in self._is_spelt:
            self._is_spelt[key] = True
            parts = (each for side in self._rules[key] for each in self._inner(side, True))
            self._is_spelt[key] = depth < 20 and all(self._fits(*each, depth) for each in parts)
        return self._is_spelt[key]

    def _inner(self, side: Sequence, is_top: bool) -> Iterator[tuple[Part, bool]]:
        """Each symbol or choice of characters, and whether a plus or minus may stand there."""
        for at, part in enumerate(side.parts):
            may_be_sign = (is_top and not at) or (isinstance(part, Repeat) and part.operator == "?")
            while isinstance(part, Repeat):
                part = part.body
            if isinstance(part, Choice) and not self._plain.characters(part):
                for branch in part.alternatives:
                    is_lone = len(branch.parts) == 1
                    yield from self._inner(branch, is_lone or (is_top and not at))
            else:
                yield part, may_be_sign

    def _fits(self, part: Part, may_be_sign: bool, depth: int) -> bool:
        if members := self._plain.characters(part):
            signs = difference(difference(members, _ALPHANUMERIC), _GLUE)
            is_sign = may_be_sign and not difference(signs, characters_of("+-"))
            return _is_wide(members) or not signs or is_sign
        assert isinstance(part, Reference)
        if part.name in self._rules:
            return self._spelt(part.name, depth + 1)
        return self._is_alphabet(part) or bool(
            re.fullmatch(r"'(?:0[a-zA-Z]|\\.|[eE][-+])", part.name)
        )
