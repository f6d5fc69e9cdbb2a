"""The tokens of an input, found as they are asked for and kept in flat arrays."""

from abc import ABC, abstractmethod
from array import array
from bisect import bisect_right

from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.model import Grammar
from parsedbg.grammar.source import Source, Span

UNKNOWN = -1
"""The terminal of text that no rule matches. No table has a column for it."""

_BATCH = 512


class Tokens(ABC):
    """Once `complete`, the last token is the end marker, or UNKNOWN if there is a `failure`."""

    def __init__(self, grammar: Grammar, source: Source) -> None:
        self.grammar = grammar
        self.source = source
        self.terminals = array("i")
        self.starts = array("i")
        self.ends = array("i")
        self.complete = False
        self.failure: ParsedbgError | None = None
        self.passed_over: dict[int, int] = {}
        """By token, the terminal that would have won if the parser could take it there."""

    @abstractmethod
    def _scan(self, count: int) -> None:
        """Read on by at most `count` tokens."""

    @abstractmethod
    def read_again(self, grammar: Grammar) -> "Tokens":
        """The same text in the same way. `grammar` may differ in its token rules only."""

    def _add(self, terminal: int, start: int, end: int) -> None:
        self.terminals.append(terminal)
        self.starts.append(start)
        self.ends.append(end)
        self.complete = terminal == self.grammar.end

    def _add_end(self) -> None:
        # Right after the last token, so that an early end is not reported on a blank line.
        offset = self.ends[-1] if self.ends else 0
        self._add(self.grammar.end, offset, offset)

    def has(self, index: int) -> bool:
        """Whether there is a token `index`, reading as far as it takes to tell."""
        while index >= len(self.terminals) and not self.complete:
            self._scan(_BATCH)
        return index < len(self.terminals)

    def terminal(self, index: int) -> int:
        """The terminal of a token; past the last token, the end marker."""
        return self.terminals[index] if self.has(index) else self.grammar.end

    def span(self, index: int) -> Span:
        index = index if self.has(index) else -1
        return Span(self.starts[index], self.ends[index])

    def text(self, index: int) -> str:
        start, end = self.span(index)
        return self.source.text[start:end]

    def name(self, index: int) -> str:
        """The terminal's name, or the text itself where no rule matched."""
        terminal = self.terminal(index)
        return self.text(index) if terminal == UNKNOWN else self.grammar.names[terminal]

    def index_at(self, offset: int) -> int:
        """The token that covers `offset`, or else the first one after it."""
        while not self.complete and not (self.ends and self.ends[-1] > offset):
            self._scan(_BATCH)
        return min(bisect_right(self.ends, offset), len(self.ends) - 1)
