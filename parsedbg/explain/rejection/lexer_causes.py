"""Rejections that a token rule mends. Each rule is proved by reading the input again with it."""

from collections.abc import Iterator
from typing import NamedTuple

from parsedbg.explain.rejection import mends
from parsedbg.explain.rejection.findings import DeadEnd, Finding
from parsedbg.explain.rejection.mends import Mend
from parsedbg.explain.rejection.probe import Probe, is_well_past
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
        """How much of the text was read."""
        if self.failure is None or not self.tokens.has(self.failure + 1):
            return len(self.tokens.source.text) + (2 if self.failure is None else 1)
        return self.tokens.span(self.failure).start


def missing_rules(probe: Probe, tokens: Tokens, dead_end: DeadEnd) -> Finding | None:
    """The rules to add, and the text that needs the first. One fault may hide the next."""
    found: list[_Outcome] = []
    while len(found) < _MOST_RULES and (best := _best(probe, tokens, dead_end)):
        found.append(best)
        if best.failure is None:
            break
        tokens = best.tokens
        dead_end = DeadEnd(best.failure, probe.expected(tokens, best.failure))
    while found and not _is_convincing(probe, found[-1]):
        found.pop()
    if not found:
        return None
    grammar = probe.analysis.grammar
    lines = "  and  ".join(mends.written(grammar, each.mend.rule) for each in found)
    verb = "give" if mends.takes_flags(grammar) else "add to the grammar"
    return Finding(f"{found[0].mend.problem}; {verb}  {lines}", found[0].mend.span)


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
