"""Token rules that might get the lexer past a dead end. Nothing here tries them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from parsedbg.explain.rejection.findings import quoted
from parsedbg.explain.rejection.remedies import takes_flags
from parsedbg.grammar.definition import TokenRule
from parsedbg.grammar.model import Grammar, TerminalSet, members
from parsedbg.grammar.source import NOWHERE, Span
from parsedbg.lexer.tokens import UNKNOWN, Tokens
from parsedbg.notation.comment_styles import COMMENT_STYLES
from parsedbg.notation.patterns import matches
from parsedbg.notation.spellings import (
    CHARACTER,
    CLASSES,
    DECIMAL,
    DIGIT,
    HEXADECIMAL,
    INTEGER,
    LETTER,
    NAME,
    STRING,
)
from parsedbg.notation.tokens.names import sense_of

BLANKS_IN_LINE = r"[^\S\n]+"
_TOKENS_IN_A_COMMENT = 40
"""How far back a comment may have begun, if the parser took its first words for code."""
_TOKENS_IN_A_WORD = 4
_SIGN = re.compile(r"[^\w\s]{1,3}")
_NUMBERS = (
    CLASSES[INTEGER],
    r"[0-9]+(?:\.[0-9]+)?",
    f"{CLASSES[DECIMAL]}|{CLASSES[INTEGER]}",
    f"{CLASSES[HEXADECIMAL]}|{CLASSES[INTEGER]}",
)
_STRINGS = CLASSES[STRING], CLASSES[CHARACTER]
_WIDER = {
    ("1", "1.5"): _NUMBERS,
    ('"a"', "'ab'"): _STRINGS,
    ("'a'",): (CLASSES[CHARACTER],),
    ("z", "Z", "zy"): (CLASSES[NAME],),
}
"""What a pattern that matches one of these texts may be too narrow for, the simplest first."""


class Mend(NamedTuple):
    problem: str
    rule: TokenRule
    span: Span
    """The text that the rule is to match."""


def with_rule(grammar: Grammar, rule: TokenRule) -> Grammar:
    """A quick stand-in for declaring the rule, which displaces what its terminal implied."""
    rules = grammar.definition.lexicon.rules
    declared = [each for each in rules if not each.implied]
    implied = [each for each in rules if each.implied]
    if rule.terminal:
        implied = [each for each in implied if each.terminal != rule.terminal]
    first = [rule, *declared] if takes_flags(grammar) else [*declared, rule]
    return with_rules(grammar, [*first, *implied])


def with_rules(grammar: Grammar, rules: list[TokenRule]) -> Grammar:
    lexicon = replace(grammar.definition.lexicon, rules=tuple(rules))
    return replace(grammar, definition=replace(grammar.definition, lexicon=lexicon))


def skip_mends(tokens: Tokens, failure: int) -> Iterator[Mend]:
    """For white space at the token that fails, or a comment there or shortly before."""
    text = tokens.source.text
    if tokens.terminal(failure) == UNKNOWN and tokens.text(failure).isspace():
        for pattern in (r"\s+", BLANKS_IN_LINE):
            rule = TokenRule(None, pattern)
            yield Mend("this white space is not skipped", rule, tokens.span(failure))
    for position in range(max(0, failure - _TOKENS_IN_A_COMMENT), failure + 1):
        start = tokens.span(position).start
        for style in COMMENT_STYLES:
            if not text.startswith(style.opener, start):
                continue
            comment = re.compile(style.pattern).match(text, start)
            if comment is None or comment.end() < tokens.span(max(0, failure - 1)).end:
                continue
            # In `a // b` the first sign fits, so the second is a slip. A closer is no accident.
            if position == failure or style.has_closer or begins_line(tokens, start):
                problem = f"{style.name} comments are not skipped"
                yield Mend(problem, TokenRule(None, style.pattern), Span(*comment.span()))


def begins_line(tokens: Tokens, offset: int) -> bool:
    text = tokens.source.text
    return not text[text.rfind("\n", 0, offset) + 1 : offset].strip()


def word_starts(tokens: Tokens, failure: int) -> range:
    """The token that fails and those that touch it from the left: `1.5` may be read as three."""
    first = failure
    while first > max(0, failure - _TOKENS_IN_A_WORD):
        if tokens.span(first - 1).end != tokens.span(first).start:
            break
        first -= 1
    return range(failure, first - 1, -1)


def token_mends(tokens: Tokens, start: int, failure: int, expected: TerminalSet) -> Iterator[Mend]:
    """Rules that make one expected terminal of the text from token `start` into `failure`."""
    grammar, text, offset = tokens.grammar, tokens.source.text, tokens.span(start).start
    unbound = unbound_names(tokens)
    for terminal in members(expected & ~(1 << grammar.end)):
        name = grammar.names[terminal]
        rules = [each for each in grammar.definition.lexicon.rules if each.terminal == name]
        wider = _wider_rules(name, rules)
        lack = "pattern that matches" if wider else "pattern for"
        for rule in wider or (_first_rules(name, text, offset) if name in unbound else []):
            found = re.compile(re.escape(rule.pattern) if rule.literal else rule.pattern)
            end = match.end() if (match := found.match(text, offset)) else offset
            # Text that is a token already is of the wrong kind, and no fault of the lexer.
            is_token = end == tokens.span(start).end and tokens.terminal(start) != UNKNOWN
            if end > tokens.span(failure).start and (not is_token or spelt_at(grammar, name)):
                problem = f"{name} has no {lack} {quoted(text[offset:end])}"
                yield Mend(problem, _keeping_implied(rule, rules), Span(offset, end))


def spelt_at(grammar: Grammar, name: str | None) -> Span | None:
    """The rule that spells the token character by character, if there is one."""
    definition = grammar.definition
    if name is None or "rules made tokens" not in dict(definition.reading.habits):
        return None
    rules = (each for each in definition.lexicon.rules if each.terminal == name)
    return next((each.span for each in rules if not each.implied and each.span != NOWHERE), None)


def unbound_names(tokens: Tokens) -> list[str]:
    """The tokens whose text nothing settles. One that the input spells out is a keyword."""
    text, definition = tokens.source.text, tokens.grammar.definition
    names = [each for each in definition.unbound if each not in definition.undefined]
    return [each for each in names if not re.search(rf"(?i)\b{re.escape(each)}\b", text)]


def _wider_rules(name: str, rules: list[TokenRule]) -> list[TokenRule]:
    # A class such as `[a-z]`, or an implied digit or letter, is meant to be one character.
    if not re.match(r"<?\w", name) or sense_of(name).meanings in ((DIGIT,), (LETTER,)):
        return []
    patterns = [each.pattern for each in rules if not each.literal]
    return [
        TokenRule(name, wider)
        for samples, kind in _WIDER.items()
        if any(matches(pattern, sample) for pattern in patterns for sample in samples)
        for wider in kind
    ]


def _first_rules(name: str, text: str, offset: int) -> list[TokenRule]:
    """None is for a name, since any misspelt keyword would pass for one."""
    sign = _SIGN.match(text, offset)
    ends = range(sign.end(), offset, -1) if sign else ()
    signs = [TokenRule(name, text[offset:end], literal=True) for end in ends]
    return [*(TokenRule(name, pattern) for pattern in (*_NUMBERS, *_STRINGS)), *signs]


def _keeping_implied(rule: TokenRule, rules: list[TokenRule]) -> TokenRule:
    """A `%token` ends the terminal's implied patterns, so it includes those that it lacks."""
    implied = [each.pattern for each in rules if each.implied and each.pattern in CLASSES.values()]
    lacking = [each for each in implied if each not in rule.pattern and not rule.literal]
    return replace(rule, pattern="|".join([*lacking, rule.pattern]))
