"""How far a general parser gets in an input under one reading."""

from dataclasses import dataclass
from typing import NamedTuple

from parsedbg.analysis.earley import Recogniser
from parsedbg.analysis.sets import Analysis
from parsedbg.evidence.contextual import scanner_for
from parsedbg.grammar.model import Grammar, TerminalSet
from parsedbg.grammar.source import Source
from parsedbg.lexer.scanner import Scanner
from parsedbg.limits import Budget, Limits, OutOfWork, Progress

_WORK = 300_000
"""Earley items for one attempt. Of a longer input only the beginning is evidence."""
_TOKENS_BACK = 2


class Stop(NamedTuple):
    """A token at or just before the failure."""

    terminal: int
    start: int
    end: int
    expected: TerminalSet


@dataclass(frozen=True)
class Attempt:
    grammar: Grammar
    tokens: Scanner
    count: int
    """The tokens that fit."""
    stops: list[Stop]
    """The token that does not fit, then those that touch it from the left. Empty if all fit."""

    @property
    def text(self) -> str:
        return self.tokens.source.text

    @property
    def reach(self) -> int:
        """The offset of the failure. A sentence gets further than any text that fails."""
        if not self.stops:
            return len(self.text) + 1
        return len(self.text) if self.stops[0].terminal == self.grammar.end else self.stops[0].start


def attempt_input(
    analysis: Analysis, source: Source, limits: Limits, progress: Progress
) -> Attempt:
    grammar, work = analysis.grammar, limits.allowance(_WORK)
    tokens = scanner_for(analysis, source, limits, 2 * work)
    count, stops = 0, list[Stop]()
    try:
        recogniser = Recogniser(analysis, Budget(work, progress))
        while (terminal := tokens.terminal(count)) != grammar.end and recogniser.read(terminal):
            count += 1
        if terminal == grammar.end and recogniser.accepts():
            return Attempt(grammar, tokens, count, stops)
        for index in range(count, max(count - _TOKENS_BACK - 1, -1), -1):
            if stops and tokens.span(index).end != stops[-1].start:
                break
            recogniser.go_back(index)
            stops.append(Stop(tokens.terminal(index), *tokens.span(index), recogniser.expected()))
    except OutOfWork:
        pass
    return Attempt(grammar, tokens, count, stops)
