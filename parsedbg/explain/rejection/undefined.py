"""Whether a name without a rule is the cause of a rejection, or only could have come there."""

from collections.abc import Iterator

from parsedbg.explain.rejection.findings import DeadEnd, place
from parsedbg.explain.rejection.probe import WELL_PAST, Probe
from parsedbg.grammar.diagnostics import listed
from parsedbg.grammar.model import TerminalSet, members
from parsedbg.lexer.tokens import Tokens

_MOST_NAMES = 3
_LONGEST_TEXT = 40
"""Tokens that an undefined name is tried for."""
_SLIP_BACK, _SLIP_ON = 4, 6
"""How many tokens before the dead end a slip is looked for, and how many must fit after it."""


def undefined_rule(probe: Probe, tokens: Tokens, dead_end: DeadEnd) -> str | None:
    """Any text can pass for such a name, so it is blamed only where no slip explains as much."""
    grammar, failure = tokens.grammar, dead_end.position
    undefined = sum(
        1 << each
        for each in grammar.terminals
        if grammar.names[each] in grammar.definition.undefined
    )
    names = list(members(dead_end.expected & undefined))[:_MOST_NAMES]
    if dead_end.expected & ~undefined:
        # Where the parser picks the tokens, those past the dead end were never picked.
        if grammar.definition.lexicon.is_contextual:
            return None
        names = [each for each in names if _gets_further(probe, tokens, failure, each, undefined)]
        if names and any(probe.fits(tokens, *each) for each in _slips(probe, tokens, failure)):
            return None
    if not names:
        return None
    shown = listed([grammar.names[each] for each in names], "and")
    lack = "have no rules; define them" if names[1:] else "has no rule; define it"
    return f"{shown} can come at {place(tokens, failure)}, but {lack}"


def _gets_further(
    probe: Probe, tokens: Tokens, failure: int, name: int, undefined: TerminalSet
) -> bool:
    """Whether some tokens fit after a text for `name`, or all up to the next undefined name."""
    for stop in range(failure + 1, failure + _LONGEST_TEXT):
        rest = _terminals(tokens, stop, stop + WELL_PAST)
        if probe.fits(tokens, failure, [name, *rest]):
            return True
        for count, again in ((c, each) for c in (1, 2) for each in members(undefined)):
            if probe.fits(tokens, failure, [name, *rest[:count], again]):
                return True
    return False


def _slips(probe: Probe, tokens: Tokens, failure: int) -> Iterator[tuple[int, list[int]]]:
    """The terminals from some position on, with one dropped, two swapped, or one put in."""
    grammar = tokens.grammar
    for position in range(failure, max(-1, failure - _SLIP_BACK), -1):
        first, second, *rest = _terminals(tokens, position, failure + _SLIP_ON)
        yield position, [second, *rest]
        if second != grammar.end:
            yield position, [second, first, *rest]
        for each in members(probe.expected(tokens, position) & ~(1 << grammar.end)):
            if grammar.names[each] not in grammar.definition.undefined:
                yield position, [each, first, second, *rest]


def _terminals(tokens: Tokens, start: int, stop: int) -> list[int]:
    return [tokens.terminal(position) for position in range(start, stop)]
