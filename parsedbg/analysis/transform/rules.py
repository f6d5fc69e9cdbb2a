"""A grammar being rewritten: plain BNF over names, in which EBNF's helpers are rules too."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from copy import copy
from itertools import chain, count

from parsedbg.analysis.digraph import on_cycles
from parsedbg.analysis.sets import deriving
from parsedbg.grammar.diagnostics import ParsedbgError, listed
from parsedbg.grammar.expansion import Words
from parsedbg.grammar.model import Grammar, Production
from parsedbg.grammar.source import NOWHERE, Span
from parsedbg.limits import Limits, Progress, how_to_raise

_SYMBOLS_PER_PRODUCTION = 10
_MOST_LISTED = 8

Sides = dict[str, list[Words]]


class TooLarge(ParsedbgError):
    """A transformation would write more productions than the limit allows."""


class Rules:
    def __init__(self, grammar: Grammar, limits: Limits, progress: Progress) -> None:
        self.grammar, self.limits, self.progress = grammar, limits, progress
        names = grammar.names
        self.start = names[grammar.start]
        self.sides: Sides = {
            names[symbol]: [
                tuple(names[each] for each in production.rhs)
                for production in grammar.alternatives[symbol]
            ]
            for symbol in grammar.nonterminals
        }
        self.regular = {names[helper] for helper in grammar.helpers}
        """The helpers that can still be written as the loop, option or group they were."""
        self.origins = {name: name for name in self.sides}
        """The user's rule that each rule comes from."""
        self.origins |= {names[helper]: names[owner] for helper, owner in grammar.helpers.items()}
        self.notes: list[str] = []
        self._taken = {*names[:-1], *grammar.definition.declared, *self.sides}
        self._serials: dict[str, int] = {}
        self._written = 0

    def fork(self) -> "Rules":
        """A copy to try something on. Lists of right sides are never changed in place."""
        twin = copy(self)
        twin.sides, twin.origins = dict(self.sides), dict(self.origins)
        twin.regular, twin.notes = set(self.regular), list(self.notes)
        twin._taken, twin._serials = set(self._taken), dict(self._serials)
        return twin

    def span(self, name: str) -> Span:
        return self.grammar.alternatives[self.grammar.symbols[self.origins[name]]][0].span

    def collect(self, name: str, sides: Iterable[Words]) -> list[Words]:
        """The distinct `sides`, each counted against the limit before the next is made."""
        distinct: dict[Words, None] = {}
        for side in sides:
            distinct[side] = None
            self._written += 1 + len(side) // _SYMBOLS_PER_PRODUCTION
            if self._written > self.limits.productions:
                message = (
                    f"the grammar grows too large: rewriting {self.origins[name]} takes it past "
                    f"{self.limits.productions:,} productions; {how_to_raise('productions')}"
                )
                raise TooLarge(message, self.grammar.source, self.span(name))
        self.progress.report(self._written, "productions")
        return list(distinct)

    def define(self, name: str, sides: Iterable[Words]) -> None:
        distinct = self.collect(name, sides)
        if distinct != self.sides.get(name):
            self.sides[name] = distinct
            self.regular.discard(name)

    def fresh(self, parent: str, wish: str = "") -> str:
        """An unused name for a rule made from `parent`: the `wish`, or else one with primes."""
        stem = wish or parent.rstrip("'")
        wishes = [wish] if wish else [stem + "'" * primes for primes in (1, 2, 3)]
        numbered = (f"{stem}_{serial}" for serial in self._serials_of(stem))
        name = next(each for each in chain(wishes, numbered) if each not in self._taken)
        self._taken.add(name)
        self.origins[name] = self.origins[parent]
        return name

    def discard(self, name: str) -> None:
        """Takes back a rule made by `fresh` and `define`, so that its name is free again."""
        del self.sides[name], self.origins[name]
        self._taken.remove(name)

    def _serials_of(self, stem: str) -> Iterator[int]:
        for serial in count(self._serials.get(stem, 1)):
            self._serials[stem] = serial
            yield serial

    def nullable(self) -> set[str]:
        return self._deriving(from_terminals=False)

    def productive(self) -> set[str]:
        """Terminals included."""
        return self._deriving(from_terminals=True)

    def _deriving(self, from_terminals: bool) -> set[str]:
        numbers = {name: number for number, name in enumerate(self.sides)}
        productions = [
            Production(0, numbers[name], rhs, NOWHERE)
            for name, sides in self.sides.items()
            for rhs in (tuple(numbers.setdefault(w, len(numbers)) for w in side) for side in sides)
        ]
        terminals = range(len(self.sides), len(numbers)) if from_terminals else ()
        found = deriving(productions, terminals)
        return {name for name, number in numbers.items() if number in found}

    def reachable(self, roots: Iterable[str]) -> set[str]:
        pending = list(roots)
        found = set(pending)
        while pending:
            fresh = {word for side in self.sides.get(pending.pop(), ()) for word in side} - found
            found |= fresh
            pending += fresh
        return found

    def keep_only(self, symbols: Collection[str]) -> list[str]:
        """Drops all other rules and the alternatives that use them; gives those the user wrote."""
        gone = dict.fromkeys(name for name in self.sides if name not in symbols)
        self.sides = {
            name: [side for side in sides if gone.keys().isdisjoint(side)]
            for name, sides in self.sides.items()
            if name not in gone
        }
        return [name for name in gone if self.origins[name] == name]

    def note(self, text: str, names: Iterable[str]) -> None:
        """`text` has `{}` for the user's rules behind `names`. With none there is no note."""
        if own := list(dict.fromkeys(self.origins[name] for name in names)):
            self.notes.append(text.format(some_of(own)))


def some_of(names: list[str]) -> str:
    more = len(names) - _MOST_LISTED
    return listed([*names[:_MOST_LISTED], f"{more:,} more"] if more > 1 else names, "and")


def left_edge(side: Words, nullable: Collection[str]) -> Words:
    """The symbols that can stand first: up to the first that is not nullable."""
    solid = next((at for at, word in enumerate(side) if word not in nullable), len(side))
    return side[: solid + 1]


def substituted(sides: list[Words], head: str, rules: Sides) -> Iterator[Words]:
    """`sides`, with the alternatives of `head` in its place wherever it stands first."""
    for side in sides:
        if side[:1] == (head,):
            yield from (start + side[1:] for start in rules[head])
        else:
            yield side


def cyclic_groups(successors: dict[str, Sequence[str]]) -> list[list[str]]:
    """The groups of names that lead to one another, each in the order of `successors`."""
    names = list(successors)
    numbers = {name: number for number, name in enumerate(names)}
    edges = [[numbers[word] for word in each if word in numbers] for each in successors.values()]
    return [[names[number] for number in group] for group in on_cycles(edges)]
