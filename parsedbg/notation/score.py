"""What is wrong with a grammar that a misreading would explain."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from parsedbg.analysis.digraph import on_cycles
from parsedbg.analysis.sets import deriving
from parsedbg.grammar.model import Grammar, Production
from parsedbg.grammar.source import Span

_BRACKETS = (("(", ")"), ("[", "]"), ("{", "}"))


class Fault(NamedTuple):
    cost: float
    """On the scale of `Candidate.cost`."""
    wording: str
    places: list[Span]


def faults_of(grammar: Grammar) -> list[Fault]:
    """The symbols of `grammar` are still keys: a letter for the kind of word, then its text."""
    nullable = deriving(grammar.productions, ())
    return [
        *_useless(grammar),
        *_cycles(grammar, nullable),
        *_idle_operators(grammar, nullable),
        *_odd_terminals(grammar),
    ]


def cycle_cost(grammar: Grammar) -> float:
    """The part of the score that does not depend on how symbols are named."""
    return sum(each.cost for each in _cycles(grammar, deriving(grammar.productions, ())))


def _name(grammar: Grammar, symbol: int) -> str:
    return grammar.names[grammar.helpers.get(symbol, symbol)][1:]


def _useless(grammar: Grammar) -> Iterator[Fault]:
    productive = deriving(grammar.productions, grammar.terminals)
    used = {symbol for each in grammar.productions for symbol in each.rhs if symbol != each.lhs}
    if grammar.start not in productive:
        barren = [each.span for each in grammar.productions if each.lhs not in productive]
        yield Fault(3, "the grammar would derive no sentence", barren)
    for symbol in grammar.nonterminals:
        if symbol not in used:
            yield Fault(1, f"no rule would use {_name(grammar, symbol)}", [])
        if symbol not in productive and symbol not in grammar.helpers:
            places = [each.span for each in grammar.alternatives[symbol]]
            yield Fault(0.5, f"{_name(grammar, symbol)} would never end", places)


def _cycles(grammar: Grammar, nullable: set[int]) -> Iterator[Fault]:
    derives_alone: list[dict[int, Production]] = [{} for _ in grammar.names]
    for production in grammar.productions:
        solid = [symbol for symbol in production.rhs if symbol not in nullable]
        if len(solid) < 2:
            derives_alone[production.lhs] |= dict.fromkeys(solid or production.rhs, production)
    for cycle in on_cycles(derives_alone):
        members, name = set(cycle), _name(grammar, cycle[0])
        steps = (step for symbol in cycle for step in derives_alone[symbol].items())
        places = [production.span for symbol, production in steps if symbol in members]
        if cycle[0] in grammar.helpers:
            yield Fault(2.5, f"a loop in {name} would repeat the empty word", places)
        else:
            yield Fault(4, f"{name} would derive itself", places)


def _idle_operators(grammar: Grammar, nullable: set[int]) -> Iterator[Fault]:
    for symbol in grammar.nonterminals:
        productions, name = grammar.alternatives[symbol], _name(grammar, symbol)
        empty = [each.span for each in productions if nullable.issuperset(each.rhs)]
        if empty[1:]:
            yield Fault(len(empty[1:]), f"{name} would be empty in several ways", empty)
        body = productions[0].rhs
        is_loop = symbol in grammar.helpers and len(productions) == 2 and body[1:] == (symbol,)
        if is_loop and _is_list(grammar, body[0]):
            wording = f"a loop would repeat {_name(grammar, body[0])}, which is a list already"
            yield Fault(3, wording, [productions[0].span])


def _is_list(grammar: Grammar, symbol: int) -> bool:
    """`L → x | x L`, `L → L ',' x | x` or `L → x {',' x}`."""
    sides = [each.rhs for each in grammar.alternatives[symbol]]
    if len(sides) == 1 and sides[0] and sides[0][-1] in grammar.helpers:
        loop = grammar.alternatives[sides[0][-1]][0]
        return loop.rhs[-2:] == (sides[0][0], loop.lhs) and len(sides[0]) == 2
    for side in sides:
        items = [each for each in side if grammar.names[each][1:] not in (",", ";")]
        if len(items) == 2 and symbol in items and (items[items[0] == symbol],) in sides:
            return True
    return False


def _odd_terminals(grammar: Grammar) -> Iterator[Fault]:
    """Brackets without a partner, and lone letters such as a wrong code page makes of ε."""
    texts = [name[1:] for name in grammar.names[: grammar.end]]
    brackets = {terminal for terminal, text in enumerate(texts) if text and text in "()[]{}"}
    for production in grammar.productions:
        rhs = production.rhs
        if len(rhs) < 3 and all(each < grammar.end and not texts[each].isascii() for each in rhs):
            if 0 < len(text := "".join(texts[each] for each in rhs)) < 3:
                yield Fault(1, f"{text} would be a terminal", [production.span])
        elif rhs[1:] and not brackets.isdisjoint(rhs):
            counts = Counter(texts[symbol] for symbol in rhs if symbol in brackets)
            if any(counts[opener] != counts[closer] for opener, closer in _BRACKETS):
                yield Fault(1, "a bracket would have no partner", [production.span])
