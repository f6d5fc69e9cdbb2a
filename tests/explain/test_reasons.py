"""Every link of every chain is checked against rules that are written out again, forwards."""

from itertools import pairwise, product

import pytest

from parsedbg.explain.reasons.facts import Cause, Fact, Kind
from parsedbg.explain.reasons.search import Reasoner
from parsedbg.tables.methods import IELR, LALR, LL1, LR0, LR1, RLL1, SLR
from parsedbg.tables.table import Verb
from parsedbg.views.reasons.chains import ChainView
from parsedbg.views.reasons.questions import question_text, read_question
from tests.support import textbook
from tests.support.deduction import Deduction
from tests.support.oracles import as_text, random_rules
from tests.support.screens import setup_of

GRAMMARS = [textbook.EXPR_LL, textbook.ASSIGN, textbook.LR1_NOT_LALR]
GRAMMARS += [as_text(random_rules(seed)) for seed in range(25)]
REGULAR = [
    textbook.EXPR_EBNF,
    "S -> (A | 'b'?)* B+ 'c'?\nA -> 'a'?\nB -> A A | 'b' S 'd'",
    "S -> (A B)? ('c' | A)+\nA -> 'a'*\nB -> ('b' | 'c' S)?",
]


class Checker:
    def __init__(self, text, method):
        self.table = setup_of(text).read().get(method)
        self.grammar, self.method = self.table.grammar, method
        self.automaton = getattr(self.table, "automaton", None)
        moves = self.automaton.moves if self.automaton else ()
        self.truth = Deduction(self.grammar, moves, method == SLR)
        self.reasoner = Reasoner(self.table)

    def plain(self, fact):
        if fact is None:
            return None
        kind = fact.kind.name.lower()
        if fact.state < 0:
            return kind, fact.subject, fact.member
        items = self.automaton.items
        item = fact.state, items.production[fact.subject], items.dot(fact.subject)
        return (kind, *item, fact.member) if kind == "lookahead" else (kind, *item)

    def is_true(self, fact):
        if fact.kind is Kind.NULLABLE:
            return fact.subject in self.truth.heights
        plain = self.plain(fact)
        return plain in self.truth.lengths and (fact.state < 0 or plain[1:4] in self.truth.items)

    def explain(self, fact):
        """Checks what all explanations share, and gives the chains that prove something."""
        explanation = self.reasoner.explain(fact)
        assert explanation.chains and explanation.chains[0][0].fact == fact
        links = [link for chain in explanation.chains for link in chain]
        emptied = {link.fact.subject: link for link in links if link.cause is Cause.ALL_VANISH}
        assert {symbol for link in links for symbol in link.vanishing} <= emptied.keys()
        for symbol, link in emptied.items():
            production, heights = self.grammar.productions[link.production], self.truth.heights
            assert (production.lhs, production.rhs) == (symbol, link.vanishing)
            assert heights[symbol] == 1 + max(map(heights.get, production.rhs), default=0)
        for link in links:
            if link.cause.denies:
                assert not explanation.holds
                assert link.premise is None or not self.is_true(link.premise)
                assert not link.terminals >> max(fact.member, 0) & 1
        proofs = (each for each in explanation.chains if each[0].cause is not Cause.ALL_VANISH)
        return explanation.holds, [chain for chain in proofs if not chain[0].cause.denies]

    def check_chain(self, chain):
        """True, unbroken, and as short as any."""
        assert all(link.premise == after.fact for link, after in pairwise(chain))
        assert chain[-1].premise is None
        for link in chain:
            step = self.plain(link.premise), link.production, link.vanishing
            assert step in self.truth.steps[self.plain(link.fact)]
        assert len(chain) == self.truth.lengths[self.plain(chain[0].fact)]

    def check_fact(self, fact):
        holds, chains = self.explain(fact)
        assert holds == self.is_true(fact)
        assert len(chains) == (holds and fact.kind is not Kind.NULLABLE)
        for chain in chains:
            self.check_chain(chain)

    def check_cell(self, row, column):
        holds, chains = self.explain(Fact(Kind.CELL, row, column))
        assert holds == bool(chains)
        assert sorted(chain[0].action.target for chain in chains) == sorted(
            action.target for action in self.table.cell(row, column)
        )
        for first, *rest in chains:
            assert first.premise == (rest[0].fact if rest else None)
            if rest:
                self.check_chain(rest)
            ways = dict(self.ways(row, column, first.action))
            lengths = {None: 0} | self.truth.lengths
            assert self.plain(first.premise) in ways
            assert len(rest) == min(lengths[way] for way in ways if way in lengths)

    def ways(self, row, column, action):
        """The premises that would each put `action` in the cell."""
        productions, truth = self.grammar.productions, self.truth
        if action.verb is Verb.BRANCH:
            yield from self.readings(
                self.table.instructions[row].arms[action.target].target, column
            )
        elif action.verb is Verb.EXPAND:
            rhs = productions[action.target].rhs
            yield from truth.beginnings(rhs, column)
            yield from [(("follow", row, column), rhs)] * truth.vanishes(rhs)
        elif action.verb in (Verb.SHIFT, Verb.GOTO):
            for state, number, dot in truth.items:
                if state == row and productions[number].rhs[dot : dot + 1] == (column,):
                    yield ("item", state, number, dot), ()
        else:
            production = productions[action.target]
            item = row, production.number, len(production.rhs)
            assert item in truth.items
            if action.verb is Verb.ACCEPT or self.method == LR0:
                yield ("item", *item), ()
            else:
                slr = self.method == SLR
                yield (
                    ("follow", production.lhs, column) if slr else ("lookahead", *item, column),
                    (),
                )

    def readings(self, at, terminal, passed=()):
        step = self.table.instructions[at]
        onward = [arm.target for arm in step.arms]
        if step.symbol >= 0:
            yield from self.truth.beginnings((step.symbol,), terminal)
            onward = [step.next] * self.truth.vanishes([step.symbol])
        elif not step.arms:
            yield ("follow", step.rule, terminal), ()
        for following in set(onward) - set(passed):
            yield from self.readings(following, terminal, (*passed, following))


@pytest.mark.parametrize("text", GRAMMARS + REGULAR)
def test_sets_and_predictive_cells(text):
    for method in (LL1, RLL1):
        checker = Checker(text, method)
        for cell in product(checker.table.rows, checker.table.columns):
            checker.check_cell(*cell)
    for symbol in checker.grammar.nonterminals:
        checker.check_fact(Fact(Kind.NULLABLE, symbol))
        for kind, terminal in product((Kind.FIRST, Kind.FOLLOW), checker.grammar.terminals):
            checker.check_fact(Fact(kind, symbol, terminal))


@pytest.mark.parametrize("method", [LR0, SLR, LALR, IELR, LR1], ids=lambda each: each.key)
def test_items_lookaheads_and_lr_cells(method):
    for text in GRAMMARS:
        checker = Checker(text, method)
        table, items = checker.table, checker.automaton.items
        for cell in product(table.rows, table.columns):
            checker.check_cell(*cell)
        for state, item in product(table.rows[:25], range(len(items.production))):
            checker.check_fact(Fact(Kind.ITEM, item, state=state))
            if checker.automaton.lookaheads or table.completed_lookaheads(item):
                for terminal in checker.grammar.terminals:
                    checker.check_fact(Fact(Kind.LOOKAHEAD, item, terminal, state))


@pytest.mark.parametrize(
    "text",
    [
        textbook.CALCULATOR,
        textbook.USELESS,
        REGULAR[1],
        "%nonassoc '<'\n%left '+'\nE -> E '<' E | E '+' E | 'a b' | ' ' | '.'",
    ],
)
@pytest.mark.parametrize("method", [LL1, RLL1, SLR, LALR], ids=lambda each: each.key)
def test_every_answer_has_words_and_links_that_can_be_followed(text, method):
    table = setup_of(text).read().get(method)
    reasoner = Reasoner(table)
    facts = [Fact(Kind.CELL, *cell) for cell in product(table.rows[:8], table.columns)]
    facts += [Fact(Kind.NULLABLE, symbol) for symbol in table.grammar.nonterminals]
    for fact in facts:
        assert read_question(question_text(fact, table), table) == fact
        rows = list(ChainView(table, reasoner.explain(fact), 100).rows())
        assert any("because" in line.plain for line, _ in rows)
        for command in (str(target.subject) for _, target in rows if target):
            if command.startswith("why ") and (asked := read_question(command[4:], table)):
                facts += [asked] * (asked not in facts)


def test_a_long_chain_of_rules_does_not_recurse():
    text = "\n".join(f"N{n} -> N{n + 1}" for n in range(3000)) + "\nN3000 -> 'a' | ε"
    table = setup_of(text).read().get(LL1)
    for question in ("first N0 a", "nullable N0", "follow N3000 $"):
        explanation = Reasoner(table).explain(read_question(question, table))
        assert len(explanation.chains[0]) == 3001
