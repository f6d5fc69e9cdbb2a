"""Rejections that a token rule mends. Each rule is proved by reading the input again with it."""

from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from parsedbg.explain.rejection import mends
from parsedbg.explain.rejection.findings import Cause, DeadEnd, Finding, place, quoted
from parsedbg.explain.rejection.guessed import untaken_guesses
from parsedbg.explain.rejection.mends import Mend
from parsedbg.explain.rejection.probe import Probe, is_well_past, reach_of
from parsedbg.explain.rejection.remedies import Remedies
from parsedbg.explain.rejection.swallowed import swallowed_token
from parsedbg.grammar.source import Span
from parsedbg.lexer.tokens import UNKNOWN, Tokens

_MOST_RULES = 3
_MOST_TRIES = 24
"""For one dead end."""


class _Outcome(NamedTuple):
    mend: Mend
    tokens: Tokens
    failure: int | None

    @property
    def reach(self) -> int:
        return reach_of(self.tokens, self.failure)


def lexer_cause(probe: Probe, tokens: Tokens, dead_end: DeadEnd) -> tuple[Cause, Finding] | None:
    """Token rules say more than guesses do, and so win unless the guesses get further."""
    remedies = Remedies(probe, tokens.source)
    found = _missing_rules(probe, tokens, dead_end)
    usable = list(
        takewhile(
            lambda each: mends.spelt_at(tokens.grammar, each.mend.rule.terminal) is None, found
        )
    )
    reach = usable[-1].reach if usable else reach_of(tokens, dead_end.position)
    if reach < reach_of(tokens, None):
        guessed = untaken_guesses(probe, remedies, tokens.source)
        if guessed and guessed[1] > reach:
            return Cause.LEXER, Finding(guessed[0], tokens.span(dead_end.position))
    if swallowed := swallowed_token(probe, remedies, tokens, dead_end):
        return Cause.LEXER, swallowed
    if usable and (remedy := remedies.for_rules([each.mend.rule for each in usable], reach)):
        return Cause.LEXER, Finding(f"{usable[0].mend.problem}; {remedy}", usable[0].mend.span)
    if found and (rule := mends.spelt_at(tokens.grammar, found[0].mend.rule.terminal)):
        return Cause.INPUT, _too_narrow(tokens, found[0].mend, rule)
    return None


def _too_narrow(tokens: Tokens, mend: Mend, rule: Span) -> Finding:
    """The grammar's own rule excludes the text, so the lexer is not at fault."""
    start, end = mend.span
    text, where = quoted(tokens.source.text[start:end]), place(tokens, tokens.index_at(start))
    name, line = mend.rule.terminal, tokens.grammar.line_of(rule)
    reason = f"the rule {name} (line {line}) does not derive {text} at {where}; change one of them"
    return Finding(reason, mend.span)


def _missing_rules(probe: Probe, tokens: Tokens, dead_end: DeadEnd) -> list[_Outcome]:
    """The rules to add, in the order in which the input needs them. One fault may hide the next."""
    found: list[_Outcome] = []
    while len(found) < _MOST_RULES and (best := _best(probe, tokens, dead_end)):
        found.append(best)
        if best.failure is None:
            break
        tokens = best.tokens
        dead_end = DeadEnd(best.failure, probe.expected(tokens, best.failure))
    while found and not _is_convincing(probe, found[-1]):
        found.pop()
    return found


def _best(probe: Probe, tokens: Tokens, dead_end: DeadEnd) -> _Outcome | None:
    """Of the rules that get past the dead end, the first that gets furthest."""
    outcomes: list[_Outcome] = []
    for mend in _candidates(probe, tokens, dead_end):
        mended = probe.read_again(mends.with_rule(tokens.grammar, mend.rule), tokens)
        outcomes.append(_Outcome(mend, mended, probe.failure(mended)))
        if outcomes[-1].failure is None or len(outcomes) == _MOST_TRIES:
            break
    stuck = tokens.span(dead_end.position).start
    passing = [each for each in outcomes if each.reach >= max(each.mend.span.end, stuck + 1)]
    return max(passing, key=lambda each: each.reach, default=None)


def _candidates(probe: Probe, tokens: Tokens, dead_end: DeadEnd) -> Iterator[Mend]:
    failure = dead_end.position
    if not tokens.has(failure + 1):
        return
    yield from mends.skip_mends(tokens, failure)
    for start in mends.word_starts(tokens, failure):
        expected = dead_end.expected if start == failure else probe.expected(tokens, start)
        yield from mends.token_mends(tokens, start, failure, expected)


def _is_convincing(probe: Probe, outcome: _Outcome) -> bool:
    """A line that begins with a comment is no accident, whatever is wrong after it."""
    mend, tokens, failure = outcome
    if mend.rule.terminal is None and mends.begins_line(tokens, mend.span.start):
        original = probe.read_again(probe.analysis.grammar, tokens)
        if original.terminal(original.index_at(mend.span.start)) == UNKNOWN:
            return True
    return is_well_past(tokens, failure, mend.span.end)
