"""The strong LL(k) machine: the predictive one, choosing its column by the next k tokens."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import chain, repeat

from parsedbg.engine.predictive import PredictiveMachine
from parsedbg.grammar.model import TerminalSet
from parsedbg.lexer.tokens import Tokens
from parsedbg.tables.llk import StrongLlTable
from parsedbg.tables.table import Action


class StrongLlMachine(PredictiveMachine):
    table: StrongLlTable

    def __init__(self, table: StrongLlTable, tokens: Tokens) -> None:
        super().__init__(table)
        self._tokens = tokens

    def column(self, position: int, terminal: int) -> int:
        """The column consulted when `terminal` stands at `position`; -1 if there is none."""
        further = range(position + 1, position + self.table.k)
        return self.table.column_of((terminal, *map(self._tokens.terminal, further)))

    def decide(self, row: int, terminal: int) -> Action | None:
        return super().decide(row, self.column(self.timeline.positions[-1], terminal))

    def locate_error(self) -> tuple[int, TerminalSet]:
        """Once the machine is stuck: the first token that cannot come, and what could have.

        Any of the k tokens in view may be the one. It may have misled the machine since it came
        into view, so each is judged by the stack as it was just before that.
        """
        for top, start, suspect in self._suspects():
            expected = self._expected(top, start, suspect)
            terminal = self._tokens.terminal(suspect)
            if expected and (terminal < 0 or not expected >> terminal & 1):
                break
        reserved = self.grammar.symbols.get("error")
        return suspect, expected if reserved is None else expected & ~(1 << reserved)

    def _suspects(self) -> Iterator[tuple[int, int, int]]:
        """A stack, the token that was next when it stood, and a token to judge by it."""
        positions, tops, k = self.timeline.positions, self.timeline.tops, self.table.k
        in_view = range(positions[-1], positions[-1] + k)
        for suspect in in_view:
            start = max(0, suspect - k + 1)
            yield tops[bisect_left(positions, start)], start, suspect
        # None of them is at fault, so the default of a conflict led the machine astray.
        for suspect in in_view:
            yield tops[-1], positions[-1], suspect

    def _expected(self, top: int, start: int, suspect: int) -> TerminalSet:
        predicted = map(self.symbol, self.timeline.cells(top))
        read = tuple(map(self._tokens.terminal, range(start, suspect)))
        return self.table.sets.next_terminals(chain(predicted, repeat(self.grammar.end)), read)
