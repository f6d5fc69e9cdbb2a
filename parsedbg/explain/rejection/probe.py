"""Runs the recogniser over one reading of an input after another."""

from parsedbg.analysis.earley import Recogniser
from parsedbg.analysis.sets import Analysis
from parsedbg.grammar.model import TerminalSet
from parsedbg.lexer.tokens import UNKNOWN, Tokens
from parsedbg.limits import Budget


class Probe:
    """Readings mostly begin alike, and what they share is recognised only once."""

    def __init__(self, analysis: Analysis, budget: Budget) -> None:
        self.analysis = analysis
        self.budget = budget
        self._recogniser = Recogniser(analysis, budget)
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
            read.append(terminal)
            position += 1
        return position
