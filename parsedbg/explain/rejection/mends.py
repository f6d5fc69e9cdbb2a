"""Token rules that might get the lexer past a dead end. Nothing here tries them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import regex

from parsedbg.explain.rejection import shapes
from parsedbg.explain.rejection.findings import quoted
from parsedbg.grammar.definition import TokenRule
from parsedbg.grammar.model import Grammar, TerminalSet, members
from parsedbg.grammar.source import Span
from parsedbg.lexer.patterns import compile_pattern
from parsedbg.lexer.tokens import UNKNOWN, Tokens
from parsedbg.notation.comment_styles import COMMENT_STYLES
from parsedbg.notation.spellings import ERROR

BLANKS_IN_LINE = r"[^\S\n]+"
_TOKENS_IN_A_COMMENT = 40
"""How far back a comment may have begun, if the parser took its first words for code."""
_TOKENS_IN_A_WORD = 4
_SIGN = re.compile(r"[^\w\s]{1,3}")


class Mend(NamedTuple):
    problem: str
    rule: TokenRule
    span: Span
    """The text that the rule is to match."""


def takes_flags(grammar: Grammar) -> bool:
    """Whether the grammar's file has no place for token rules."""
    definition = grammar.definition
    return definition.reading.notation == "yacc" or definition.lexicon.source != definition.source


def written(grammar: Grammar, rule: TokenRule) -> str:
    """The rule as a line of the grammar, or as a flag."""
    if takes_flags(grammar):
        pattern = regex.escape(rule.pattern, special_only=True) if rule.literal else rule.pattern
        # This escape spares the shell a quote inside quotes.
        pattern = pattern.replace("'", r"\x27")
        return f"--token '{rule.terminal}={pattern}'" if rule.terminal else f"--skip '{pattern}'"
    if rule.literal:
        text = '"' + re.sub(r'["\\]', r"\\\g<0>", rule.pattern) + '"'
    else:
        text = "/" + re.sub(r"(\\.)|/", lambda found: found[1] or r"\/", rule.pattern) + "/"
    if rule.terminal is None:
        return f"%skip {text}"
    is_bare = re.fullmatch(r"[\w-]+|<.+>", rule.terminal)
    return f"%token {rule.terminal if is_bare else f'<{rule.terminal}>'} {text}"


def with_rule(grammar: Grammar, rule: TokenRule) -> Grammar:
    """As if `written` had been followed. A declaration displaces what was only implied."""
    rules = grammar.definition.lexicon.rules
    if takes_flags(grammar):
        return with_rules(grammar, [rule, *rules])
    declared = [each for each in rules if not each.implied]
    implied = [each for each in rules if each.implied and each.terminal != rule.terminal]
    return with_rules(grammar, [*declared, rule, *implied])


def with_rules(grammar: Grammar, rules: list[TokenRule]) -> Grammar:
    lexicon = replace(grammar.definition.lexicon, rules=tuple(rules))
    return replace(grammar, definition=replace(grammar.definition, lexicon=lexicon))


def skip_mends(tokens: Tokens, failure: int) -> Iterator[Mend]:
    """For white space at the token that fails, or a comment there or shortly before."""
    text, grammar = tokens.source.text, tokens.grammar
    if tokens.terminal(failure) == UNKNOWN and tokens.text(failure).isspace():
        for pattern in (r"\s+", BLANKS_IN_LINE):
            rule = _skip_rule(grammar, pattern)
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
            is_closed = style.name != style.opener
            if position == failure or is_closed or begins_line(tokens, start):
                problem = f"{style.name} comments are not skipped"
                yield Mend(problem, _skip_rule(grammar, style.pattern), Span(*comment.span()))


def begins_line(tokens: Tokens, offset: int) -> bool:
    text = tokens.source.text
    return not text[text.rfind("\n", 0, offset) + 1 : offset].strip()


def _skip_rule(grammar: Grammar, pattern: str) -> TokenRule:
    """The first `%skip` ends the skipping that was implied, so it has to include that."""
    rules = () if takes_flags(grammar) else grammar.definition.lexicon.rules
    implied = [each.pattern for each in rules if each.terminal is None and each.implied]
    return TokenRule(None, "|".join([*implied, pattern]))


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
    for terminal in members(expected & ~(1 << grammar.end)):
        name = grammar.names[terminal]
        rules = [each for each in grammar.definition.lexicon.rules if each.terminal == name]
        has_pattern = any(not each.implied or _is_shaped(each) for each in rules)
        lack = "pattern that matches" if has_pattern else "pattern for"
        for rule, end in _candidates(tokens, terminal, rules, has_pattern, offset):
            # Text that is a token already is of the wrong kind, and no fault of the lexer.
            is_token = end == tokens.span(start).end and tokens.terminal(start) != UNKNOWN
            if end > tokens.span(failure).start and not is_token:
                problem = f"{name} has no {lack} {quoted(text[offset:end])}"
                yield Mend(problem, rule, Span(offset, end))


def _is_shaped(rule: TokenRule) -> bool:
    return any(shape.is_begun_by([rule]) for shape in shapes.SHAPES)


def _candidates(
    tokens: Tokens, terminal: int, rules: list[TokenRule], has_pattern: bool, offset: int
) -> Iterator[tuple[TokenRule, int]]:
    """Each with the end of its match at `offset`."""
    name, text = tokens.grammar.names[terminal], tokens.source.text
    if name == ERROR or shapes.name_parts(name) in (["digit"], ["letter"]):
        return
    if name in tokens.grammar.definition.undefined:
        return
    if not has_pattern and not _may_be_a_class(tokens, terminal):
        return
    is_open = not has_pattern and _has_no_spelling(tokens.grammar, name, rules)
    hinted = [shape for shape in shapes.SHAPES if shape.is_suggested_by(name)]
    if has_pattern:
        kinds = [shape for shape in shapes.SHAPES if shape.is_begun_by(rules)]
    elif hinted and not shapes.is_keyword(name):
        kinds = hinted
    else:
        # Any misspelt keyword would pass for a name, so that kind needs a hint.
        kinds = [shape for shape in shapes.SHAPES if is_open and shape is not shapes.NAME]
    for shape in kinds:
        for pattern in shape.patterns:
            if found := compile_pattern(pattern).match(text, offset):
                yield TokenRule(name, _keeping_implied(pattern, rules)), found.end()
    sign = _SIGN.match(text, offset)
    for end in range(sign.end(), offset, -1) if sign and not has_pattern else ():
        if text[offset:end] in shapes.usual_signs(name) or (is_open and not hinted):
            yield TokenRule(name, text[offset:end], literal=True), end


def _may_be_a_class(tokens: Tokens, terminal: int) -> bool:
    """Not if it stands for itself: in the grammar's quotes, or anywhere in the input."""
    name, source = tokens.grammar.names[terminal], tokens.grammar.source.text
    if not name.isupper() and (f'"{name}"' in source or f"'{name}'" in source):
        return False
    return terminal not in tokens.terminals


def _has_no_spelling(grammar: Grammar, name: str, rules: list[TokenRule]) -> bool:
    """Whether nothing says what text the terminal stands for, as `PLUS` and `"GO"` do."""
    if f'"{name}"' in grammar.source.text:
        return False
    has_sign = any(each.literal and _SIGN.fullmatch(each.pattern) for each in rules)
    return shapes.looks_like_token_name(name) and not has_sign


def _keeping_implied(pattern: str, rules: list[TokenRule]) -> str:
    """A `%token` ends the terminal's implied patterns, so it includes those that it lacks."""
    samples = [each for shape in shapes.SHAPES for group in shape.samples for each in group]
    lacking = [each for each in samples if not shapes.matches(pattern, each)]
    implied = [each.pattern for each in rules if each.implied and _is_shaped(each)]
    kept = [old for old in implied if any(shapes.matches(old, each) for each in lacking)]
    return "|".join([*kept, pattern])
