"""Useless symbols, nullable, FIRST and FOLLOW."""

from collections.abc import Iterable, Sequence

from parsedbg.analysis.digraph import components, propagate
from parsedbg.grammar.diagnostics import ParsedbgError, listed
from parsedbg.grammar.model import Grammar, Production, TerminalSet
from parsedbg.grammar.source import Span


def deriving(productions: Sequence[Production], given: Iterable[int]) -> set[int]:
    """`given`, and the nonterminals that derive some string of only those symbols.

    From the terminals this finds the productive symbols; from nothing, the nullable ones.
    """
    found = set(given)
    missing = [0] * len(productions)
    waiting: dict[int, list[int]] = {}
    for index, production in enumerate(productions):
        for symbol in production.rhs:
            if symbol not in found:
                missing[index] += 1
                waiting.setdefault(symbol, []).append(index)
    ready = [index for index, count in enumerate(missing) if not count]
    for index in ready:
        lhs = productions[index].lhs
        found.add(lhs)
        for user in waiting.pop(lhs, ()):
            missing[user] -= 1
            if not missing[user]:
                ready.append(user)
    return found


def reachable(alternatives: Sequence[Sequence[Production]], root: int) -> set[int]:
    found = {root}
    pending = [root]
    while pending:
        for production in alternatives[pending.pop()]:
            fresh = set(production.rhs) - found
            found |= fresh
            pending.extend(fresh)
    return found


def defined_at(grammar: Grammar, nonterminal: int) -> Span:
    production = grammar.alternatives[nonterminal][0]
    return production.written.lhs_span if production.written else production.span


def _no_sentence(grammar: Grammar, productive: set[int]) -> ParsedbgError:
    """Blames rules that need only each other: mending those comes first."""
    needs = [
        {symbol for each in productions for symbol in each.rhs} - productive
        for productions in grammar.alternatives
    ]
    used = reachable(grammar.alternatives, grammar.start) - productive
    culprits = sorted(next(each for each in components(needs) if each[0] in used))
    names = [grammar.names[each] for each in culprits]
    cycle = listed(names if len(names) < 7 else [*names[:5], f"{len(names) - 5} more"], "and")
    again = "one of them" if len(names) > 1 else cycle
    message = (
        f"the start symbol {grammar.names[grammar.start]} derives no sentence: every alternative "
        f"of {cycle} needs {again} again, so an alternative that ends the recursion is missing"
    )
    span = defined_at(grammar, culprits[0])
    return ParsedbgError(message, grammar.source, span, grammar.definition.diagnostics)


class Analysis:
    """The useful part of a grammar and its sets. Useless symbols have empty sets."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.productive = deriving(grammar.productions, grammar.terminals)
        if grammar.start not in self.productive:
            raise _no_sentence(grammar, self.productive)
        # Unproductive symbols go first: their removal can cut others off from the start.
        finishing = [
            [each for each in productions if self.productive.issuperset(each.rhs)]
            for productions in grammar.alternatives
        ]
        self.useful = reachable(finishing, grammar.goal) | {grammar.end}
        self.alternatives = [
            productions if symbol in self.useful else []
            for symbol, productions in enumerate(finishing)
        ]
        """The useful productions of each symbol."""
        self.productions = sorted(
            (each for productions in self.alternatives for each in productions),
            key=lambda production: production.number,
        )
        self.terminals = [each for each in grammar.terminals if each in self.useful]
        self.nonterminals = [each for each in grammar.nonterminals if each in self.useful]
        self.nullable = deriving(self.productions, ())
        self.left_corners = self._left_corners()
        """For each symbol, those that can stand first in one of its right sides, ε aside."""
        self.first = [0] * len(grammar.names)
        for terminal in self.terminals:
            self.first[terminal] = 1 << terminal
        propagate(self.first, self.left_corners)
        self.follow = self._follow()

    def first_of(self, symbols: Iterable[int]) -> tuple[TerminalSet, bool]:
        """FIRST of a string of symbols, and whether it is nullable."""
        first = 0
        for symbol in symbols:
            first |= self.first[symbol]
            if symbol not in self.nullable:
                return first, False
        return first, True

    def _left_corners(self) -> list[dict[int, None]]:
        corners: list[dict[int, None]] = [{} for _ in self.grammar.names]
        for production in self.productions:
            for symbol in production.rhs:
                corners[production.lhs][symbol] = None
                if symbol not in self.nullable:
                    break
        return corners

    def _follow(self) -> list[TerminalSet]:
        grammar = self.grammar
        follow = [0] * len(grammar.names)
        follow[grammar.goal] = 1 << grammar.end
        includes: list[list[int]] = [[] for _ in grammar.names]
        for production in self.productions:
            after, at_end = 0, True
            for symbol in reversed(production.rhs):
                if not grammar.is_terminal(symbol):
                    follow[symbol] |= after
                    if at_end:
                        includes[symbol].append(production.lhs)
                if symbol in self.nullable:
                    after |= self.first[symbol]
                else:
                    after, at_end = self.first[symbol], False
        propagate(follow, includes)
        return follow
