"""Rejections where a token rule matches what the parser needs, but another rule wins the text."""

from collections.abc import Iterator
from dataclasses import replace

from parsedbg.explain.rejection import mends
from parsedbg.explain.rejection.findings import DeadEnd, Finding, quoted
from parsedbg.explain.rejection.probe import Probe, is_well_past, reach_of
from parsedbg.explain.rejection.remedies import Remedies, add_lines, takes_flags
from parsedbg.grammar.definition import TokenRule
from parsedbg.grammar.model import Grammar
from parsedbg.grammar.source import NOWHERE, Source, Span
from parsedbg.lexer.fixed import fixed_spellings
from parsedbg.lexer.patterns import Matcher
from parsedbg.lexer.scanner import Scanner, tokenize
from parsedbg.lexer.tokens import Tokens
from parsedbg.notation.dialect import declaration
from parsedbg.notation.patterns import matches
from parsedbg.notation.tokens.lexicon import OVERLAPS
from parsedbg.notation.writer import token_line


def swallowed_token(
    probe: Probe, remedies: Remedies, tokens: Tokens, dead_end: DeadEnd
) -> Finding | None:
    """The token that was swallowed may have fitted as it was, so the one before is tried too."""
    if not isinstance(tokens, Scanner):
        return None
    failure = dead_end.position
    for position in range(failure, max(-1, failure - 2), -1):
        for winner, loser, length in _contests(probe, tokens, dead_end, position):
            if length < len(tokens.text(position)):
                reason = _longer_match(probe, tokens, position, failure, length)
            else:
                reason = _tie(probe, remedies, tokens, position, failure, winner, loser)
            if reason:
                return Finding(reason, tokens.span(position))
    return _skipped_newline(probe, tokens, dead_end)


def _contests(
    probe: Probe, tokens: Scanner, dead_end: DeadEnd, position: int
) -> Iterator[tuple[Matcher, Matcher, int]]:
    """The rule that won a token, each that lost it though it was expected, and its length."""
    found = tokens.matches(position)
    if len(found) < 2:
        return
    is_last = position == dead_end.position
    expected = dead_end.expected if is_last else probe.expected(tokens, position)
    winner = found[0][0]
    for loser, length in found[1:]:
        if 0 <= loser.terminal != winner.terminal and expected >> loser.terminal & 1:
            yield winner, loser, length


def _longer_match(
    probe: Probe, tokens: Tokens, position: int, failure: int, length: int
) -> str | None:
    """As `>>` swallows two `>`. Words that run together are a slip in the input."""
    word, cut = tokens.text(position), tokens.span(position).start + length
    if word[length - 1 : length + 1].isalnum():
        return None
    text = tokens.source.text
    spaced = tokenize(tokens.grammar, Source("", f"{text[:cut]} {text[cut:]}"), limits=probe.limits)
    if not is_well_past(spaced, probe.failure(spaced), tokens.span(failure).end + 1):
        return None
    return (
        f"the longest match makes one token of {quoted(word)}, where the parser needs "
        f"{quoted(word[:length])}; put a space after that, or narrow {tokens.name(position)}"
    )


def _tie(
    probe: Probe,
    remedies: Remedies,
    tokens: Tokens,
    position: int,
    failure: int,
    winner: Matcher,
    loser: Matcher,
) -> str | None:
    grammar, word = tokens.grammar, quoted(tokens.text(position))
    won, lost = grammar.names[winner.terminal], grammar.names[loser.terminal]
    past = tokens.span(failure).end
    spelling = fixed_spellings(grammar).get(winner.terminal, "")
    is_keyword = spelling.lower() == tokens.text(position).lower() or winner.rule.literal
    if not is_keyword:
        reordered = probe.read_again(_ranked_first(grammar, loser.rule, winner.rule), tokens)
        stop = probe.failure(reordered)
        if is_well_past(reordered, stop, past):
            remedy: str | None = f"put  {token_line(loser.rule, (), ())}  before it"
            if not (_is_line(grammar, winner.rule) and _is_line(grammar, loser.rule)):
                remedy = remedies.as_flags([loser.rule], reach_of(reordered, stop))
            if remedy:
                order = f"whose pattern comes before that of {lost}"
                return f"{word} is read as {won}, {order}; {remedy}"
    # A keyword that fits where it stands is taken at its word, and the slip is what follows it.
    if is_keyword and position < failure:
        return None
    renamed = probe.read_as(tokens, position, loser.terminal)
    stop = probe.failure(renamed)
    if not is_well_past(renamed, stop, past):
        return None
    read, remedy = (
        ("a keyword", "use another word") if is_keyword else (won, "make their patterns differ")
    )
    line = declaration(*OVERLAPS)
    if remedies.reach(remedies.overrides, [line]) >= reach_of(renamed, stop):
        remedy += f", or {add_lines([line])}"
    elif is_keyword:
        remedy += f", or let the rule take {won} too"
    return f"{word} is read as {read}, where the parser needs {lost}; {remedy}"


def _is_line(grammar: Grammar, rule: TokenRule) -> bool:
    """Whether the rule is a `%token` or `%skip` line of the grammar."""
    if rule.implied or rule.span == NOWHERE or takes_flags(grammar):
        return False
    text = grammar.source.text
    return text[text.rfind("\n", 0, rule.span.start) + 1 :].lstrip().startswith(("%token", "%skip"))


def _ranked_first(grammar: Grammar, rule: TokenRule, rival: TokenRule) -> Grammar:
    rules = [each for each in grammar.definition.lexicon.rules if each != rule]
    rules.insert(0 if takes_flags(grammar) else rules.index(rival), rule)
    return mends.with_rules(grammar, rules)


def _skipped_newline(probe: Probe, tokens: Tokens, dead_end: DeadEnd) -> Finding | None:
    """Where the end of a line is a token, and a skipped pattern takes it as white space."""
    grammar, text, failure = tokens.grammar, tokens.source.text, dead_end.position
    rules = grammar.definition.lexicon.rules
    stop = tokens.span(failure).start if tokens.has(failure + 1) else len(text)
    offset = text.find("\n", tokens.span(failure - 1).end if failure else 0, stop)
    expected = grammar.names_in(dead_end.expected)
    needed = [each for each in rules if each.terminal in expected and _takes_newline(each)]
    skips = [each for each in rules if each.terminal is None and _takes_newline(each)]
    if offset < 0 or not needed or not skips or skips[0].span == NOWHERE:
        return None
    pattern = skips[0].pattern.replace(r"\s+", mends.BLANKS_IN_LINE)
    narrow = replace(skips[0], pattern=mends.BLANKS_IN_LINE if matches(pattern, "\n") else pattern)
    narrowed = mends.with_rules(grammar, [narrow if each is skips[0] else each for each in rules])
    mended = probe.read_again(narrowed, tokens)
    if not is_well_past(mended, probe.failure(mended), offset):
        return None
    line = grammar.definition.lexicon.source.locate(narrow.span.start)[0]
    remedy = f"change the pattern in line {line} to  {narrow.pattern}"
    if _is_line(grammar, narrow):
        remedy = f"change line {line} to  {token_line(narrow, (), ())}"
    reason = f"the end of this line is skipped, where the parser needs {needed[0].terminal}"
    return Finding(f"{reason}; {remedy}", Span(offset, offset + 1))


def _takes_newline(rule: TokenRule) -> bool:
    return rule.pattern == "\n" if rule.literal else matches(rule.pattern, "\n")
