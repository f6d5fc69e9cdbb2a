"""The parsing methods by name, and the tables of one grammar, built when first asked for."""

import re
from dataclasses import replace

from parsedbg.analysis.sets import Analysis
from parsedbg.grammar.model import Grammar
from parsedbg.limits import DEFAULT_LIMITS, Limits, Progress, collector_paused
from parsedbg.tables.ll import LlTable
from parsedbg.tables.llk import StrongLlTable
from parsedbg.tables.lr.automaton import Automaton, build_lr0
from parsedbg.tables.lr.canonical import build_lr1
from parsedbg.tables.lr.ielr import build_ielr
from parsedbg.tables.lr.items import Items
from parsedbg.tables.lr.lalr import add_lookaheads
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.rll import RllTable
from parsedbg.tables.table import Method, Table

LL1 = Method("ll1", "LL(1)")
RLL1 = Method("rll1", "RLL(1)")
LR0 = Method("lr0", "LR(0)")
SLR = Method("slr", "SLR")
LALR = Method("lalr", "LALR")
IELR = Method("ielr", "IELR")
LR1 = Method("lr1", "LR(1)")
METHODS = (LL1, RLL1, LR0, SLR, LALR, IELR, LR1)
MOST_LR0_STATES_FOR_LR1 = 500
"""Past this, canonical LR(1) is built only if the user names it."""

_ALIASES = {"ll": "ll1", "rll": "rll1", "clr": "lr1", "clr1": "lr1"}


def strong_ll(k: int) -> Method:
    """The predictive parser with a strong LL(k) table."""
    return Method(f"ll{k}", f"LL({k})")


def _lookahead_in(key: str) -> int:
    """The k of a key such as `ll2`; otherwise 0."""
    match = re.fullmatch(r"ll([1-9][0-9]{0,3})", key)
    return int(match[1]) if match else 0


def method_named(name: str) -> Method:
    """Takes any letter case, and spellings such as `LL(1)` and `lalr1`."""
    key = re.sub(r"[\s()_-]", "", name.lower())
    for method in METHODS:
        if _ALIASES.get(key, key) == method.key or (key == f"{method.key}1" and key[-2].isalpha()):
            return method
    if k := _lookahead_in(key):
        return strong_ll(k)
    known = ", ".join(method.key for method in METHODS)
    raise ValueError(f"there is no parser {name}; choose from {known}, or ll2, ll3 and so on")


def default_method(grammar: Grammar) -> Method:
    return next((m for m in METHODS if m.key == grammar.definition.preferred_parser), LALR)


class Tables:
    """Shares the analysis and the LR(0) automaton between the methods."""

    def __init__(self, grammar: Grammar, limits: Limits = DEFAULT_LIMITS) -> None:
        self.grammar = grammar
        self.limits = limits
        self.analysis = Analysis(grammar)
        self.built: dict[Method, Table] = {}
        self._lr0: Automaton | None = None
        self._lalr: Automaton | None = None

    def after_edit(self, grammar: Grammar) -> "Tables":
        """For an edited grammar. Precedence has no say in the LR(0) and LALR automata, so they
        are taken over if the productions are the same."""
        tables = Tables(grammar, self.limits)
        if self._lr0 and _shape(grammar) == _shape(self.grammar):
            items = Items(tables.analysis)
            tables._lr0 = replace(self._lr0, items=items)
            tables._lalr = self._lalr and replace(self._lalr, items=items)
        return tables

    def get(
        self, method: Method, progress: Progress | None = None, limits: Limits | None = None
    ) -> Table:
        """Raises `ParsedbgError` past a limit, and `Cancelled` if `progress` is."""
        if method not in self.built:
            with collector_paused():
                table = self._build(method, progress or Progress(), limits or self.limits)
            self.built.setdefault(method, table)
        return self.built[method]

    def lr(self, method: Method, progress: Progress | None = None) -> LrTable:
        table = self.get(method, progress)
        assert isinstance(table, LrTable)
        return table

    def _build(self, method: Method, progress: Progress, limits: Limits) -> Table:
        if method == LL1:
            return LlTable(method, self.analysis)
        if k := _lookahead_in(method.key):
            return StrongLlTable(method, self.analysis, k, limits, progress)
        if method == RLL1:
            return RllTable(method, self.analysis)
        if self._lr0 is None:
            self._lr0 = build_lr0(Items(self.analysis), limits, progress)
        if method == LR0:
            everything = sum(1 << terminal for terminal in self.analysis.terminals)
            return LrTable(method, self._lr0, progress, lambda _: everything)
        if method == SLR:
            return LrTable(method, self._lr0, progress, self.analysis.follow.__getitem__)
        if method == LR1:
            return LrTable(method, build_lr1(self._lr0, limits, progress), progress)
        self._lalr = self._lalr or add_lookaheads(self._lr0, progress)
        automaton = build_ielr(self._lalr, limits, progress) if method == IELR else self._lalr
        return LrTable(method, automaton, progress)


def _shape(grammar: Grammar) -> object:
    productions = [(each.lhs, each.rhs) for each in grammar.productions]
    return grammar.names, grammar.end, grammar.augmenting, productions
