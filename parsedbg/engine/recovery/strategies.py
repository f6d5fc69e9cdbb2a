"""The recovery strategies by name, and which of them fit a parser."""

from collections.abc import Callable
from dataclasses import dataclass

from parsedbg.grammar.model import Grammar, TerminalSet
from parsedbg.lexer.fixed import terminals_by_word
from parsedbg.lexer.tokens import Tokens
from parsedbg.limits import Limits, Progress
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.table import Table

STRATEGIES = ("none", "panic", "error-token", "local", "repair")
MAX_ERRORS = 100


@dataclass(frozen=True)
class Recovery:
    strategy: str = "none"
    sync: tuple[str, ...] = ()
    """Names or spellings of the tokens that panic skips to; by default FOLLOW sets decide."""
    max_errors: int = MAX_ERRORS
    """The error with this number is the last: it is reported, and the run gives up."""
    is_allowed: Callable[[Table, Tokens, int, Limits, Progress], bool] | None = None
    """Asked of the token at the first error. If the rules allow it there, the run ends."""

    def __post_init__(self) -> None:
        if self.strategy not in STRATEGIES:
            known = ", ".join(STRATEGIES)
            raise ValueError(f"there is no recovery strategy {self.strategy}; choose from {known}")


NO_RECOVERY = Recovery()


def error_terminal(grammar: Grammar) -> int | None:
    """Yacc's `error`, if a rule uses it."""
    symbol = grammar.symbols.get("error")
    if symbol is None or not grammar.is_terminal(symbol):
        return None
    return symbol if any(symbol in each.rhs for each in grammar.productions) else None


def default_strategy(grammar: Grammar) -> str:
    return "repair" if error_terminal(grammar) is None else "error-token"


def misfit(strategy: str, table: Table) -> str:
    """Why a strategy cannot be used with this table; empty if it can."""
    if strategy != "error-token":
        return ""
    if not isinstance(table, LrTable):
        return "error-token needs an LR parser"
    return "no rule uses the token error" if error_terminal(table.grammar) is None else ""


def sync_terminals(grammar: Grammar, words: tuple[str, ...]) -> TerminalSet:
    """Raises ValueError for a word that neither names nor spells a terminal."""
    known = terminals_by_word(grammar)
    terminals = 0
    for word in words:
        if word not in known:
            raise ValueError(f"cannot synchronise on {word}: the grammar has no such terminal")
        terminals |= 1 << known[word]
    return terminals
