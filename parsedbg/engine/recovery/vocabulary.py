"""What recovery knows of a grammar's terminals: which can be neighbours, which are plausible."""

from collections.abc import Iterable
from functools import cached_property

from parsedbg.analysis.sets import Analysis
from parsedbg.engine.recovery.attempts import Edit
from parsedbg.engine.recovery.strategies import error_terminal
from parsedbg.engine.timeline import Move
from parsedbg.grammar.model import TerminalSet, members
from parsedbg.lexer.fixed import fixed_spellings

_PUNCTUATION, _SKIP, _KEYWORD, _VALUE = range(1, 5)
"""How far-fetched an edit is: a forgotten comma is likelier than a forgotten number."""


class Vocabulary:
    def __init__(self, analysis: Analysis) -> None:
        grammar = analysis.grammar
        unwritten = (grammar.end, error_terminal(grammar))
        self.insertable = sum(1 << each for each in analysis.terminals if each not in unwritten)
        self.after = [0] * len(grammar.terminals)
        """For each terminal, those that come right after it in some sentence."""
        for production in analysis.productions:
            following = analysis.follow[production.lhs]
            for symbol in reversed(production.rhs):
                if grammar.is_terminal(symbol):
                    self.after[symbol] |= following
                following = analysis.first[symbol] | following * (symbol in analysis.nullable)
        self._before: dict[TerminalSet, TerminalSet] = {}
        self._oddness = {
            terminal: _KEYWORD if text[0].isalnum() else _PUNCTUATION
            for terminal, text in fixed_spellings(grammar).items()
        }

    def before(self, terminals: TerminalSet) -> TerminalSet:
        """The terminals that come right before one of these in some sentence."""
        if terminals not in self._before:
            found = (1 << each for each, after in enumerate(self.after) if after & terminals)
            self._before[terminals] = sum(found)
        return self._before[terminals]

    @cached_property
    def representatives(self) -> TerminalSet:
        """Of terminals with the same neighbours, such as most operators, the most plausible."""
        chosen: dict[tuple[TerminalSet, TerminalSet], int] = {}
        for each in sorted(self.insertions(), key=lambda each: self._oddness.get(each, _VALUE)):
            chosen.setdefault((self.before(1 << each), self.after[each]), each)
        return sum(1 << each for each in chosen.values())

    def insertions(self, among: TerminalSet = -1) -> Iterable[int]:
        return members(self.insertable & among)

    def oddness(self, edits: Iterable[Edit]) -> int:
        """Breaks ties between attempts, in the same way for every parser."""
        return sum(
            _SKIP if edit.move is Move.SKIP else self._oddness.get(edit.value, _VALUE)
            for edit in edits
        )
