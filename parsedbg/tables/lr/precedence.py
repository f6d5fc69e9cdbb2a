"""Yacc's rules for settling shift/reduce conflicts by precedence."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from parsedbg.grammar.model import Grammar, Precedence, TerminalSet, members

Winner = Literal["shift", "reduce", "error"]

_ON_A_TIE: dict[str, Winner] = {"left": "reduce", "right": "shift", "nonassoc": "error"}


class Resolution(NamedTuple):
    terminal: int
    production: int
    winner: Winner


@dataclass(slots=True)
class Row:
    """What one state does on terminals."""

    shifts: TerminalSet
    reductions: dict[int, TerminalSet]
    """By production, in ascending order."""
    errors: TerminalSet = 0
    resolutions: list[Resolution] = field(default_factory=list)


def winner(production: Precedence | None, terminal: Precedence | None) -> Winner | None:
    """None where precedence does not decide: one side lacks it, or `%precedence` ties."""
    if production is None or terminal is None:
        return None
    if production.level == terminal.level:
        return _ON_A_TIE.get(terminal.associativity)
    return "reduce" if production.level > terminal.level else "shift"


def settle(row: Row, grammar: Grammar) -> None:
    """Reductions are taken in order, as Bison does: a shift that lost to one meets no other."""
    for production, lookaheads in row.reductions.items():
        precedence = grammar.productions[production].precedence
        for terminal in members(lookaheads & row.shifts if precedence else 0):
            outcome = winner(precedence, grammar.precedence.get(terminal))
            if outcome is None:
                continue
            row.resolutions.append(Resolution(terminal, production, outcome))
            if outcome != "shift":
                row.shifts &= ~(1 << terminal)
            if outcome != "reduce":
                row.reductions[production] &= ~(1 << terminal)
            if outcome == "error":
                row.errors |= 1 << terminal
