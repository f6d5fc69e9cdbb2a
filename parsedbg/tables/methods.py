"""The parsing methods by name, and the tables of one grammar, built when first asked for."""

import re
from dataclasses import replace
from typing import NamedTuple

from parsedbg.analysis.recurring import recurring_rules
from parsedbg.analysis.sets import Analysis
from parsedbg.grammar.build import build_grammar
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.model import Expansion, Grammar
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


def is_lr(method: Method) -> bool:
    return method in (LR0, SLR, LALR, IELR, LR1)


class ExpansionChoice(NamedTuple):
    """The expansion of EBNF that the LR methods use, with the evidence for it."""

    expansion: Expansion
    method: Method
    """The default parser, whose conflicts decide."""
    right_conflicts: int | None = None
    left_conflicts: int | None = None
    """A count is None if it was not needed, or if the table is past a limit."""


class Tables:
    """The tables of a grammar. Each has its own `grammar`, the expansion that it was built on.

    Top-down methods use `grammar`, the right expansion. The LR methods all use `expansion`, or
    without one the left expansion if that gives the default parser fewer conflicts.
    """

    def __init__(
        self, grammar: Grammar, limits: Limits = DEFAULT_LIMITS, expansion: Expansion | None = None
    ) -> None:
        self.grammar = grammar
        self.limits = limits
        self.expansion = expansion
        self.analysis = Analysis(grammar)
        self.built: dict[Method, Table] = {}
        self._builders: dict[Expansion, _Builder] = {"right": _Builder(self.analysis)}
        self._choice: ExpansionChoice | None = None

    def after_edit(self, grammar: Grammar, expansion: Expansion = "right") -> "Tables":
        """For an edited grammar, in that expansion. It takes over what the edit leaves valid."""
        tables = Tables(grammar, self.limits, expansion)
        tables._builder(expansion).take_over(self._builder(expansion))
        return tables

    def choice(self, progress: Progress | None = None) -> ExpansionChoice:
        """Made when first needed, so that top-down parsers do not pay for it."""
        if self._choice is None:
            self._choice = self._choose(progress)
        return self._choice

    def _choose(self, progress: Progress | None) -> ExpansionChoice:
        method = default_method(self.grammar)
        if not self.grammar.helpers:
            return ExpansionChoice("right", method)
        if self.expansion:
            return ExpansionChoice(self.expansion, method)
        right = self._attempt(method, "right", progress)
        if right is None or not right.has_unexpected_conflicts:
            return ExpansionChoice("right", method, right.conflict_count if right else None)
        left = self._attempt(method, "left", progress)
        if left is None:
            return ExpansionChoice("right", method, right.conflict_count)
        better: Expansion = "left" if left.conflict_count < right.conflict_count else "right"
        return ExpansionChoice(better, method, right.conflict_count, left.conflict_count)

    def _attempt(
        self, method: Method, expansion: Expansion, progress: Progress | None
    ) -> Table | None:
        try:
            return self.in_expansion(method, expansion, progress)
        except ParsedbgError:
            return None

    def analysis_for(self, method: Method, progress: Progress | None = None) -> Analysis:
        """Of the expansion that `method` uses."""
        return self._builder(self._expansion_for(method, progress)).analysis

    def get(
        self, method: Method, progress: Progress | None = None, limits: Limits | None = None
    ) -> Table:
        """Raises `ParsedbgError` past a limit, and `Cancelled` if `progress` is."""
        if method not in self.built:
            expansion = self._expansion_for(method, progress)
            self.built[method] = self.in_expansion(method, expansion, progress, limits)
        return self.built[method]

    def lr(self, method: Method, progress: Progress | None = None) -> LrTable:
        table = self.get(method, progress)
        assert isinstance(table, LrTable)
        return table

    def in_expansion(
        self,
        method: Method,
        expansion: Expansion,
        progress: Progress | None = None,
        limits: Limits | None = None,
    ) -> Table:
        """Like `get`, whatever the choice is."""
        return self._builder(expansion).table(method, progress or Progress(), limits or self.limits)

    def _expansion_for(self, method: Method, progress: Progress | None) -> Expansion:
        return self.choice(progress).expansion if is_lr(method) else "right"

    def _builder(self, expansion: Expansion) -> "_Builder":
        if expansion not in self._builders:
            recurring = recurring_rules(self.analysis)
            try:
                grammar = build_grammar(self.grammar.definition, self.limits, "left", recurring)
            except RecursionError:
                # Only a nesting limit raised far past its default gets here.
                message = "nested too deeply for --expansion left"
                raise ParsedbgError(message, self.grammar.source) from None
            self._builders.setdefault(expansion, _Builder(Analysis(grammar)))
        return self._builders[expansion]


class _Builder:
    """Builds the tables of one expansion, sharing the LR(0) and LALR automata between them."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self._tables: dict[Method, Table] = {}
        self._lr0: Automaton | None = None
        self._lalr: Automaton | None = None

    def take_over(self, other: "_Builder") -> None:
        """Precedence has no say in the automata, so they hold if the productions are the same."""
        if other._lr0 and _shape(other.analysis.grammar) == _shape(self.analysis.grammar):
            items = Items(self.analysis)
            self._lr0 = replace(other._lr0, items=items)
            self._lalr = other._lalr and replace(other._lalr, items=items)

    def table(self, method: Method, progress: Progress, limits: Limits) -> Table:
        if method not in self._tables:
            with collector_paused():
                table = self._build(method, progress, limits)
            self._tables.setdefault(method, table)
        return self._tables[method]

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
