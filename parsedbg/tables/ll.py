"""The LL(1) table: a row for each nonterminal."""

from parsedbg.analysis.sets import Analysis
from parsedbg.grammar.model import TerminalSet
from parsedbg.tables.table import Action, Method, Table, Verb, overlap


class LlTable(Table):
    def __init__(self, method: Method, analysis: Analysis) -> None:
        super().__init__(method, analysis)
        self.rows = analysis.nonterminals
        self.selection: dict[int, TerminalSet] = {}
        """The lookaheads that select each production."""
        for nonterminal in self.rows:
            productions = analysis.alternatives[nonterminal]
            for production in productions:
                first, nullable = analysis.first_of(production.rhs)
                follow = analysis.follow[nonterminal] if nullable else 0
                self.selection[production.number] = first | follow
            if shared := overlap([self.selection[each.number] for each in productions]):
                self.clashes[nonterminal] = shared

    def cell(self, row: int, symbol: int) -> tuple[Action, ...]:
        return tuple(
            Action(Verb.EXPAND, production.number)
            for production in self.analysis.alternatives[row]
            if symbol >= 0 and self.selection[production.number] >> symbol & 1
        )
