"""Runs the recogniser over one reading of an input after another."""

from collections.abc import Sequence

from parsedbg.analysis.earley import Recogniser
from parsedbg.analysis.sets import Analysis
from parsedbg.explain.rejection.flattening import flattened
from parsedbg.grammar.model import Grammar, TerminalSet
from parsedbg.lexer.tokens import UNKNOWN, Tokens
from parsedbg.limits import Budget, Limits

_TOKEN_COST = 80
"""In items. It also bounds the memory, as the recogniser keeps a set for each token."""
WELL_PAST = 3
"""Tokens read after a change, beyond which it is no luck that they fit."""


class Probe:
    """Readings mostly begin alike, and what they share is recognised only once."""

    def __init__(self, analysis: Analysis, budget: Budget, limits: Limits) -> None:
        self.analysis = analysis
        self.budget = budget
        self.limits = limits
        self._recogniser = Recogniser(flattened(analysis), budget)
        self._read: list[int] = []

    def failure(self, tokens: Tokens) -> int | None:
        """The first token with which no sentence goes on; None for a sentence."""
        position = self._read_up_to(tokens, None)
        is_whole = tokens.terminal(position) == self.analysis.grammar.end
        return None if is_whole and self._recogniser.accepts() else position

    def expected(self, tokens: Tokens, position: int) -> TerminalSet:
        """What can come in place of a token that is no later than the `failure`."""
        self._read_up_to(tokens, position)
        return self._recogniser.expected()

    def fits(self, tokens: Tokens, position: int, terminals: Sequence[int]) -> bool:
        """Whether a sentence goes on with these, in place of the tokens from `position` on."""
        self._read_up_to(tokens, position)
        for terminal in terminals:
            if terminal == tokens.grammar.end:
                return self._recogniser.accepts()
            if terminal == UNKNOWN or not self._recogniser.read(terminal):
                return False
        return True

    def read_again(self, grammar: Grammar, tokens: Tokens) -> Tokens:
        """`grammar` differs from the one being recognised only in its token rules."""
        self.budget.spend(len(grammar.definition.lexicon.rules))
        return tokens.read_again(grammar)

    def read_as(self, tokens: Tokens, position: int, terminal: int) -> Tokens:
        """That token, and the same word wherever it does not fit later, become `terminal`."""
        copy, word = tokens.read_again(tokens.grammar), tokens.text(position)
        at: int | None = position
        while at is not None and copy.text(at) == word and copy.terminals[at] != terminal:
            copy.terminals[at] = terminal
            at = self.failure(copy)
        return copy

    def _read_up_to(self, tokens: Tokens, stop: int | None) -> int:
        read, position = self._read, 0
        shared = len(read) if stop is None else min(stop, len(read))
        while position < shared and read[position] == tokens.terminal(position):
            position += 1
        self.budget.spend(1 + position)
        del read[position:]
        self._recogniser.go_back(position)
        while position != stop:
            terminal = tokens.terminal(position)
            if terminal in (UNKNOWN, tokens.grammar.end) or not self._recogniser.read(terminal):
                break
            self.budget.spend(_TOKEN_COST)
            read.append(terminal)
            position += 1
        return position


def is_well_past(tokens: Tokens, failure: int | None, offset: int) -> bool:
    """Whether a reading is a sentence, or fails only clearly later than `offset`."""
    return failure is None or failure >= tokens.index_at(offset) + WELL_PAST


def reach_of(tokens: Tokens, failure: int | None) -> int:
    """How much of the text was read. A sentence gets further than a text that ends too early."""
    if failure is None or not tokens.has(failure + 1):
        return len(tokens.source.text) + (2 if failure is None else 1)
    return tokens.span(failure).start
