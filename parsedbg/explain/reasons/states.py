"""The rules behind LR items, their lookaheads, and the cells that they fill.

LALR, IELR and LR(1) lookaheads are all the least solution of the same inclusions, each on its own
automaton. So one set of rules serves them all, and a lookahead holds just when a chain exists.
"""

from collections.abc import Iterator

from parsedbg.explain.reasons.facts import Cause, Fact, Kind, Link, Unanswerable
from parsedbg.explain.reasons.sets import SetRules
from parsedbg.grammar.model import TerminalSet
from parsedbg.tables.lr.items import COMPLETE
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.table import Action, Verb


class StateRules:
    def __init__(self, table: LrTable, sets: SetRules) -> None:
        self.table = table
        self.sets = sets
        self.grammar = table.grammar
        self.automaton = table.automaton
        self.items = table.automaton.items
        self._start = self.items.starts[self.grammar.augmenting]

    def _citing(
        self, fact: Fact, cause: Cause, state: int, item: int, premise: Fact | None = None
    ) -> Link:
        production = self.items.production[item]
        return Link(
            fact, cause, production, item - self.items.starts[production], premise, (), state
        )

    def _before(self, state: int, symbol: int) -> list[int]:
        """The items of a state whose dot is before `symbol`: the next kernel, moved back."""
        target = self.automaton.moves[state].get(symbol)
        return [] if target is None else [item - 1 for item in self.automaton.kernels[target]]

    def _lookaheads(self, state: int) -> dict[int, TerminalSet]:
        """By item. Under SLR only completed items have any."""
        found = self.automaton.state_items(state)
        return {item: own or self.table.completed_lookaheads(item) for item, own in found}

    def _takes_follow(self, item: int) -> bool:
        accepts = self.items.production[item] == self.grammar.augmenting
        return self.table.reduces_on_follow and not accepts

    def holds(self, fact: Fact) -> bool:
        lookaheads = self._lookaheads(fact.state).get(fact.subject)
        if fact.kind is Kind.ITEM:
            return lookaheads is not None
        if not self.automaton.lookaheads and not self.table.completed_lookaheads(fact.subject):
            which = "only completed items" if self.table.reduces_on_follow else "no items"
            raise Unanswerable(f"under {self.table.method.title} {which} have lookaheads")
        return bool((lookaheads or 0) >> fact.member & 1)

    def links(self, fact: Fact) -> Iterator[Link]:
        """Every way to conclude an item or a lookahead in one step, should the premise hold."""
        kind, item, terminal, state = fact
        if kind is Kind.LOOKAHEAD and self._takes_follow(item):
            premise = Fact(Kind.FOLLOW, self.items.lhs(item), terminal)
            yield self._citing(fact, Cause.ON_FOLLOW, state, item, premise)
        elif item == self._start:
            if kind is Kind.ITEM or terminal == self.grammar.end:
                yield self._citing(fact, Cause.START_ITEM, state, item)
        elif dot := self.items.dot(item):
            production = self.items.production[item]
            for source in self.automaton.predecessors[state]:
                premise = Fact(kind, item - 1, terminal, source)
                yield Link(fact, Cause.GOTO, production, dot - 1, premise, (), source)
        else:
            for parent in self._before(state, self.items.lhs(item)):
                yield from self._from_parent(fact, parent)

    def representative(self, fact: Fact) -> Fact:
        """The closure items of one nonterminal have the same premises, so one can stand for all."""
        if self.items.dot(fact.subject):
            return fact
        first = self.table.analysis.alternatives[self.items.lhs(fact.subject)][0]
        return Fact(fact.kind, self.items.starts[first.number], fact.member, fact.state)

    def _from_parent(self, fact: Fact, parent: int) -> Iterator[Link]:
        kind, _, terminal, state = fact
        same = Fact(kind, parent, terminal, state)
        if kind is Kind.ITEM:
            yield self._citing(fact, Cause.CLOSURE, state, parent, same)
            return
        production = self.grammar.productions[self.items.production[parent]]
        dot = self.items.dot(parent)
        if self.items.first_after[parent] >> terminal & 1:
            for link in self.sets.openings(fact, Cause.GENERATED, production, dot + 1):
                yield link._replace(position=dot, place=state)
        if self.items.ends_after[parent]:
            rest = production.rhs[dot + 1 :]
            yield Link(fact, Cause.INHERITED, production.number, dot, same, rest, state)

    def denials(self, fact: Fact) -> Iterator[Link]:
        kind, item, terminal, state = fact
        present = Fact(Kind.ITEM, item, state=state)
        if kind is Kind.ITEM:
            yield from self._absence(fact)
        elif not self.holds(present):
            yield self._citing(fact, Cause.ABSENT, state, item, present)
        elif self._takes_follow(item):
            premise = Fact(Kind.FOLLOW, self.items.lhs(item), terminal)
            link = self._citing(fact, Cause.OTHER_LOOKAHEADS, state, item, premise)
            yield link._replace(terminals=self.table.completed_lookaheads(item))
        elif self.items.production[item] == self.grammar.augmenting:
            yield Link(fact, Cause.ONLY_END, self.grammar.augmenting)
        else:
            yield from self._contexts(fact)

    def _absence(self, fact: Fact) -> Iterator[Link]:
        if (
            self.items.grammar.productions[self.items.production[fact.subject]]
            not in (self.table.analysis.alternatives[self.items.lhs(fact.subject)])
        ):
            yield Link(fact, Cause.USELESS, self.items.production[fact.subject])
        elif self.items.dot(fact.subject):
            for item in self.automaton.kernels[fact.state]:
                yield self._citing(fact, Cause.OTHER_KERNEL, fact.state, item)
        else:
            yield Link(fact, Cause.NOT_PREDICTED, place=fact.state)

    def _contexts(self, fact: Fact) -> Iterator[Link]:
        """The items whose closure began this one: all its lookaheads come from them."""
        origins = {fact.state}
        for _ in range(self.items.dot(fact.subject)):
            origins = {source for each in origins for source in self.automaton.predecessors[each]}
        for state in sorted(origins):
            for parent in self._before(state, self.items.lhs(fact.subject)):
                inherits = self.items.ends_after[parent]
                premise = Fact(Kind.LOOKAHEAD, parent, fact.member, state) if inherits else None
                link = self._citing(fact, Cause.FOLLOWED_OTHERWISE, state, parent, premise)
                yield link._replace(terminals=self.items.first_after[parent])

    def _completed(self, state: int) -> dict[int, TerminalSet]:
        found = self._lookaheads(state).items()
        return {item: own for item, own in found if self.items.next_symbol[item] == COMPLETE}

    def _reduction_premise(self, state: int, item: int, terminal: int) -> Fact:
        if self.table.reduces_on_follow:
            return Fact(Kind.FOLLOW, self.items.lhs(item), terminal)
        if self.automaton.lookaheads:
            return Fact(Kind.LOOKAHEAD, item, terminal, state)
        return Fact(Kind.ITEM, item, state=state)

    def entries(self, cell: Fact) -> Iterator[Link]:
        """The items that ask for an entry in a cell, before precedence has its say."""
        state, symbol = cell.subject, cell.member
        for item in self._before(state, symbol):
            verb = Verb.SHIFT if self.grammar.is_terminal(symbol) else Verb.GOTO
            premise = Fact(Kind.ITEM, item, state=state)
            link = self._citing(cell, Cause.DOT_BEFORE, state, item, premise)
            yield link._replace(action=Action(verb, self.automaton.moves[state][symbol]))
        actions = [*self.table.cell(state, symbol)]
        settled = self.table.resolutions(state, symbol)
        actions += [Action(Verb.REDUCE, each.production) for each in settled]
        for action in dict.fromkeys(actions):
            if action.verb in (Verb.REDUCE, Verb.ACCEPT):
                item = self.items.starts[action.target]
                item += len(self.grammar.productions[action.target].rhs)
                premise = self._reduction_premise(state, item, symbol)
                if action.verb is Verb.ACCEPT:
                    premise = Fact(Kind.ITEM, item, state=state)
                link = self._citing(cell, Cause.COMPLETE, state, item, premise)
                yield link._replace(action=action)

    def verdicts(self, cell: Fact) -> Iterator[Link]:
        """What precedence decided, with the winner as the action; none under `%nonassoc`."""
        state, terminal = cell.subject, cell.member
        for _, production, winner in self.table.resolutions(state, terminal):
            shift = Action(Verb.SHIFT, self.automaton.moves[state][terminal])
            action = {"shift": shift, "reduce": Action(Verb.REDUCE, production)}.get(winner)
            yield Link(cell, Cause.PRECEDENCE, production, action=action)

    def vacancy(self, cell: Fact) -> Iterator[Link]:
        state, symbol = cell.subject, cell.member
        is_terminal = self.grammar.is_terminal
        moves = self.automaton.moves[state]
        shifted = sum(1 << each for each in moves if is_terminal(each) and is_terminal(symbol))
        yield Link(cell, Cause.NO_DOT_BEFORE, place=state, terminals=shifted)
        if not is_terminal(symbol):
            return
        completed = self._completed(state)
        if not completed:
            yield Link(cell, Cause.NONE_COMPLETE, place=state)
        for item, lookaheads in completed.items():
            if self.items.production[item] == self.grammar.augmenting:
                yield Link(cell, Cause.ONLY_END, self.grammar.augmenting)
            else:
                premise = self._reduction_premise(state, item, symbol)
                link = self._citing(cell, Cause.OTHER_LOOKAHEADS, state, item, premise)
                yield link._replace(terminals=lookaheads)
