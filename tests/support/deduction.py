"""Every fact about a small grammar with the length of its shortest proof, by forward deduction.

Only the numbered grammar and an automaton's moves are taken from the product. A fact is a tuple:
("first", A, t), ("follow", A, t), ("item", state, production, dot) or
("lookahead", state, production, dot, t).
"""

from collections import defaultdict


def empty_heights(productions):
    """For each nullable symbol, the height of its lowest tree with no leaves."""
    heights = {}
    for height in range(1, len(productions) + 1):
        ready = [each.lhs for each in productions if all(s in heights for s in each.rhs)]
        heights = dict.fromkeys(ready, height) | heights
    return heights


def items_of(grammar, moves):
    """Every (state, production, dot) that closure and the moves lead to."""
    found = [(0, 0, 0)] if moves else []
    for state, number, dot in found:
        for symbol in grammar.productions[number].rhs[dot : dot + 1]:
            begun = [(state, each.number, 0) for each in grammar.alternatives[symbol]]
            found += [
                i for i in [(moves[state][symbol], number, dot + 1), *begun] if i not in found
            ]
    return set(found)


class Deduction:
    def __init__(self, grammar, moves=(), slr=False):
        self.grammar = grammar
        self.heights = empty_heights(grammar.productions)
        self.steps = defaultdict(set)
        """For each fact: the premise, the production cited and the symbols that must vanish."""
        self.items = items_of(grammar, moves)
        self._set_rules()
        for state, row in enumerate(moves):
            self._state_rules(state, row, slr)
        self.lengths = {}
        known = {None}
        while fresh := {
            fact
            for fact, steps in self.steps.items()
            if fact not in known and any(premise in known for premise, _, _ in steps)
        }:
            self.lengths |= dict.fromkeys(fresh, max(self.lengths.values(), default=0) + 1)
            known |= fresh

    def vanishes(self, symbols):
        return all(symbol in self.heights for symbol in symbols)

    def beginnings(self, symbols, terminal):
        """The premises by which `symbols` may begin with `terminal`, with what vanishes first."""
        for at, symbol in enumerate(symbols):
            if self.vanishes(symbols[:at]) and symbol == terminal:
                yield None, symbols[:at]
            elif self.vanishes(symbols[:at]) and symbol > self.grammar.end:
                yield ("first", symbol, terminal), symbols[:at]

    def _add_beginnings(self, fact, number, symbols):
        self.steps[fact] |= {(p, number, gone) for p, gone in self.beginnings(symbols, fact[-1])}

    def _set_rules(self):
        grammar = self.grammar
        self.steps["follow", grammar.start, grammar.end].add((None, 0, ()))
        for each in grammar.productions[1:]:
            for t in grammar.terminals:
                self._add_beginnings(("first", each.lhs, t), each.number, each.rhs)
                for at, symbol in enumerate(each.rhs):
                    fact, rest = ("follow", symbol, t), each.rhs[at + 1 :]
                    self._add_beginnings(fact, each.number, rest)
                    if self.vanishes(rest):
                        self.steps[fact].add((("follow", each.lhs, t), each.number, rest))

    def _state_rules(self, state, row, slr):
        grammar, steps = self.grammar, self.steps
        steps["item", 0, 0, 0].add((None, 0, ()))
        steps["lookahead", 0, 0, 0, grammar.end].add((None, 0, ()))
        for each in grammar.productions:
            number = each.number
            for dot, symbol in enumerate(each.rhs):
                if symbol not in row:
                    continue
                here, moved = (state, number, dot), (row[symbol], number, dot + 1)
                steps["item", *moved].add((("item", *here), number, ()))
                for t in grammar.terminals if not (slr and number) else ():
                    steps["lookahead", *moved, t].add((("lookahead", *here, t), number, ()))
                for begun in grammar.alternatives[symbol]:
                    self._closure_rules(here, (state, begun.number, 0), each.rhs[dot + 1 :], slr)
            for t in grammar.terminals if slr and number else ():
                fact = "lookahead", state, number, len(each.rhs), t
                steps[fact].add((("follow", each.lhs, t), number, ()))

    def _closure_rules(self, parent, child, rest, slr):
        self.steps["item", *child].add((("item", *parent), parent[1], ()))
        if slr or parent not in self.items:
            return
        for t in self.grammar.terminals:
            self._add_beginnings(("lookahead", *child, t), parent[1], rest)
            if self.vanishes(rest):
                self.steps["lookahead", *child, t].add((("lookahead", *parent, t), parent[1], rest))
