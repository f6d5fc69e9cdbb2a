"""The rules behind nullable, FIRST and FOLLOW, read from a fact back to its premises."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from parsedbg.analysis.sets import Analysis
from parsedbg.explain.reasons.facts import Cause, Chain, Fact, Kind, Link
from parsedbg.grammar.model import Production


class SetRules:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.grammar = analysis.grammar

    @cached_property
    def _occurrences(self) -> dict[int, list[tuple[Production, int]]]:
        found: dict[int, list[tuple[Production, int]]] = {}
        for production in self.analysis.productions:
            for position, symbol in enumerate(production.rhs if production.number else ()):
                found.setdefault(symbol, []).append((production, position))
        return found

    @cached_property
    def _emptying(self) -> dict[int, Production]:
        """The root of each nullable symbol's lowest empty tree: a queue finds them by height."""
        missing = {each.number: len(each.rhs) for each in self.analysis.productions}
        ready = [each for each in self.analysis.productions if not each.rhs]
        found: dict[int, Production] = {}
        for production in ready:
            if found.setdefault(production.lhs, production) is production:
                for user, _ in self._occurrences.get(production.lhs, ()):
                    missing[user.number] -= 1
                    if not missing[user.number]:
                        ready.append(user)
        return found

    def holds(self, fact: Fact) -> bool:
        if fact.kind is Kind.NULLABLE:
            return fact.subject in self.analysis.nullable
        sets = self.analysis.first if fact.kind is Kind.FIRST else self.analysis.follow
        return bool(sets[fact.subject] >> fact.member & 1)

    def vanishing(self, symbols: Iterable[int]) -> Chain:
        """A link for each of these nullable symbols, and for each that those need in turn."""
        pending = list(dict.fromkeys(symbols))
        seen, chain = set(pending), []
        for symbol in pending:
            production = self._emptying[symbol]
            fact = Fact(Kind.NULLABLE, symbol)
            chain.append(Link(fact, Cause.ALL_VANISH, production.number, vanishing=production.rhs))
            pending += [each for each in dict.fromkeys(production.rhs) if each not in seen]
            seen.update(production.rhs)
        return chain

    def first_premise(self, symbol: int, terminal: int) -> Fact | None:
        return None if self.grammar.is_terminal(symbol) else Fact(Kind.FIRST, symbol, terminal)

    def openings(
        self, fact: Fact, cause: Cause, production: Production, start: int = 0
    ) -> Iterator[Link]:
        """A link for each symbol by which the right side from `start` begins with the terminal."""
        for position in range(start, len(production.rhs)):
            symbol = production.rhs[position]
            if self.analysis.first[symbol] >> fact.member & 1:
                premise = self.first_premise(symbol, fact.member)
                passed = production.rhs[start:position]
                yield Link(fact, cause, production.number, position, premise, passed)
            if symbol not in self.analysis.nullable:
                return

    def links(self, fact: Fact) -> Iterator[Link]:
        """Every way to conclude a member of FIRST or FOLLOW in one step."""
        if fact.kind is Kind.FIRST:
            for production in self.analysis.alternatives[fact.subject]:
                yield from self.openings(fact, Cause.BEGINS, production)
            return
        if (fact.subject, fact.member) == (self.grammar.start, self.grammar.end):
            yield Link(fact, Cause.START_SYMBOL, self.grammar.augmenting)
        for production, position in self._occurrences.get(fact.subject, ()):
            yield from self.openings(fact, Cause.FOLLOWED, production, position + 1)
            rest, premise = production.rhs[position + 1 :], fact._replace(subject=production.lhs)
            if self.analysis.nullable.issuperset(rest) and self.holds(premise):
                yield Link(fact, Cause.ENDS, production.number, position, premise, rest)

    def denials(self, fact: Fact) -> Iterator[Link]:
        """Each place in the grammar that could have made the fact hold."""
        if fact.subject not in self.analysis.useful:
            yield Link(fact, Cause.USELESS, self.grammar.alternatives[fact.subject][0].number)
        elif fact.kind is Kind.FOLLOW:
            yield from self._followers(fact)
        else:
            deny = self._obstacle if fact.kind is Kind.NULLABLE else self._other_beginning
            yield from (deny(fact, each) for each in self.analysis.alternatives[fact.subject])

    def _obstacle(self, fact: Fact, production: Production) -> Link:
        solid = [symbol for symbol in production.rhs if symbol not in self.analysis.nullable]
        symbol = next(filter(self.grammar.is_terminal, solid), solid[0])
        premise = None if self.grammar.is_terminal(symbol) else Fact(Kind.NULLABLE, symbol)
        position = production.rhs.index(symbol)
        return Link(fact, Cause.CANNOT_VANISH, production.number, position, premise)

    def _other_beginning(self, fact: Fact, production: Production) -> Link:
        first, _ = self.analysis.first_of(production.rhs)
        premise = self.first_premise(production.rhs[0], fact.member) if production.rhs else None
        premise = None if premise == fact else premise
        return Link(fact, Cause.BEGINS_OTHERWISE, production.number, -1, premise, terminals=first)

    def _followers(self, fact: Fact) -> Iterator[Link]:
        if fact.subject == self.grammar.start:
            yield Link(fact, Cause.ONLY_END, self.grammar.augmenting)
        for production, position in self._occurrences.get(fact.subject, ()):
            first, at_end = self.analysis.first_of(production.rhs[position + 1 :])
            premise = fact._replace(subject=production.lhs) if at_end else None
            cause = Cause.FOLLOWED_OTHERWISE
            yield Link(fact, cause, production.number, position, premise, terminals=first)
