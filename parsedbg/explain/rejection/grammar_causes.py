"""Rejections that are the grammar's doing: a rule that cannot be used."""

import shlex
from dataclasses import replace

from parsedbg.analysis.sets import Analysis
from parsedbg.explain.rejection.findings import DeadEnd, place, quoted
from parsedbg.explain.rejection.probe import Probe
from parsedbg.grammar.model import Grammar, Production
from parsedbg.lexer.tokens import Tokens

_MOST_STARTS = 20
_ANALYSIS_COST = 100
"""For each production, in items."""


def other_start(probe: Probe, tokens: Tokens) -> str | None:
    """An unreachable rule that derives the whole input."""
    grammar = probe.analysis.grammar
    for rule in _unreachable_rules(probe.analysis)[:_MOST_STARTS]:
        probe.budget.spend(_ANALYSIS_COST * len(grammar.productions))
        analysis = Analysis(_starting_at(grammar, rule))
        if Probe(analysis, probe.budget, probe.limits).failure(tokens) is None:
            name, start = grammar.names[rule], grammar.names[grammar.start]
            return (
                f"the rule {name} derives the input, but cannot be reached from the start symbol "
                f"{start}; give --start {shlex.quote(name)}"
            )
    return None


def useless_rule(analysis: Analysis, tokens: Tokens, dead_end: DeadEnd) -> str | None:
    """Where only rules that no sentence can use have the token."""
    grammar, terminal = analysis.grammar, tokens.terminal(dead_end.position)
    user = next((each for each in grammar.productions if terminal in each.rhs), None)
    if terminal in analysis.useful or user is None:
        return None
    token = f"{quoted(tokens.text(dead_end.position))} at {place(tokens, dead_end.position)}"
    used = f"{token} is used by {_rule_name(grammar, user.lhs)} (line {grammar.line_of(user.span)})"
    if (barren := _unproductive_cause(analysis, user)) is not None:
        name = _rule_name(grammar, barren)
        return f"{used}, but {name} derives no sentence; give it an alternative that ends"
    start = grammar.names[grammar.start]
    return f"{used}, which cannot be reached from {start}; use it in a rule"


def _rule_name(grammar: Grammar, nonterminal: int) -> str:
    return grammar.names[grammar.helpers.get(nonterminal, nonterminal)]


def _unproductive_cause(analysis: Analysis, user: Production) -> int | None:
    """An unproductive symbol in this production, or in one through which it would be reached."""
    users: dict[int, list[Production]] = {}
    for production in analysis.grammar.productions:
        for symbol in production.rhs:
            users.setdefault(symbol, []).append(production)
    pending = [user]
    for production in pending:
        for symbol in production.rhs:
            if symbol not in analysis.productive:
                return symbol
        if production.lhs not in analysis.useful:
            pending += users.pop(production.lhs, ())
    return None


def _unreachable_rules(analysis: Analysis) -> list[int]:
    """Those that no other rule uses come first, as a start symbol is such a one."""
    grammar = analysis.grammar
    used = {symbol for each in grammar.productions for symbol in each.rhs if symbol != each.lhs}
    rules = [
        rule
        for rule in grammar.nonterminals
        if rule in analysis.productive and rule not in analysis.useful
        if rule not in grammar.helpers
    ]
    return sorted(rules, key=lambda rule: rule in used)


def _starting_at(grammar: Grammar, rule: int) -> Grammar:
    goal, *others = grammar.productions
    productions = (replace(goal, rhs=(rule,)), *others)
    return replace(grammar, start=rule, productions=productions, augmenting=0)
