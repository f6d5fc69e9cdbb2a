"""Nullable, FIRST and FOLLOW."""

from parsedbg.analysis.sets import Analysis
from parsedbg.views import symbols
from parsedbg.views.grid import Grid
from parsedbg.views.line import Line, Target

HEADINGS = ("", "nullable", "FIRST", "FOLLOW")


def set_cells(analysis: Analysis, nonterminal: int, most: int | None = None) -> list[Line]:
    grammar = analysis.grammar
    nullable = nonterminal in analysis.nullable
    mark = Target("nullable", nonterminal)
    return [
        symbols.symbol(grammar, nonterminal),
        Line("yes", "keyword", mark) if nullable else Line("no", "dim", mark),
        symbols.terminal_set(grammar, analysis.first[nonterminal], most, "first", nonterminal),
        symbols.terminal_set(grammar, analysis.follow[nonterminal], most, "follow", nonterminal),
    ]


def sets_grid(analysis: Analysis) -> Grid:
    rows = (set_cells(analysis, nonterminal) for nonterminal in analysis.nonterminals)
    return Grid([Line(heading) for heading in HEADINGS], rows, dividers=(1, 2, 3))
