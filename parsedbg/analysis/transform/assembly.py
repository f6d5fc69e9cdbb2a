"""Turns rewritten rules back into a `Definition`, keeping all it can of what the user wrote."""

from collections.abc import Iterator
from dataclasses import replace

from parsedbg.analysis.transform.rules import Rules
from parsedbg.grammar.build import build_grammar
from parsedbg.grammar.definition import INITIAL, Alternative, Definition, TokenRule
from parsedbg.grammar.expansion import Words
from parsedbg.grammar.expressions import Choice, Part, Reference, Repeat, Sequence, references
from parsedbg.grammar.model import Grammar
from parsedbg.lexer.patterns import Patterns


def plain_grammar(rules: Rules) -> Grammar:
    """The rules as they stand, helpers too, for analysis."""
    alternatives = tuple(
        Alternative(name, Sequence(tuple(map(Reference, side))), rules.span(name))
        for name, sides in rules.sides.items()
        for side in sides
    )
    definition = replace(rules.grammar.definition, alternatives=alternatives, start=rules.start)
    return build_grammar(definition, replace(rules.limits, productions=len(alternatives)))


def assemble(rules: Rules) -> Definition:
    """Untouched rules stay where they were, and a new rule follows the one it came from."""
    definition = rules.grammar.definition
    made = _alternatives(rules)
    written: dict[str, list[Alternative]] = {}
    for each in definition.alternatives:
        written.setdefault(each.lhs, []).append(each)
    offspring: dict[str, list[Alternative]] = {}
    for name in made:
        if made[name] != written.get(name):
            offspring.setdefault(rules.origins[name], []).extend(made[name])
    untouched = {name for name in written if made.get(name) == written[name]}
    alternatives = []
    for each in definition.alternatives:
        alternatives += [each] if each.lhs in untouched else []
        alternatives += offspring.get(each.lhs, []) if each is written[each.lhs][-1] else []
    used = {reference.name for each in alternatives for reference in references(each.body)}
    return replace(
        definition,
        alternatives=tuple(alternatives),
        start=rules.start,
        lexicon=replace(definition.lexicon, rules=tuple(_token_rules(rules.grammar, used))),
        diagnostics=(),
    )


def _alternatives(rules: Rules) -> dict[str, list[Alternative]]:
    """An alternative that came through unchanged is the user's own, with its `%prec`."""
    grammar = rules.grammar
    before, after = _Folder(Rules(grammar, rules.limits, rules.progress)), _Folder(rules)
    own: dict[tuple[str, Words], list[Alternative]] = {}
    for production in reversed(grammar.productions):
        if production.written:
            side = tuple(grammar.names[symbol] for symbol in production.rhs)
            own.setdefault((production.written.lhs, side), []).append(production.written)

    def alternative(name: str, side: Words) -> Alternative:
        body = after.sequence(side)
        if not own.get((name, side)):
            return Alternative(name, body, rules.span(name))
        written = own[name, side].pop()
        return written if body == before.sequence(side) else replace(written, body=body)

    return {
        name: [alternative(name, side) for side in sides]
        for name, sides in rules.sides.items()
        if name not in rules.regular
    }


class _Folder:
    """Writes the helpers that no rewriting touched as EBNF again."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._folded: dict[str, tuple[Part, ...]] = {}

    def sequence(self, side: Words) -> Sequence:
        parts: list[Part] = []
        at = len(side)
        while at:
            at -= 1
            folded, body = self._parts(side[at]), self._loop_body(side[at])
            if body and side[:at][-len(body) :] == body and isinstance(folded[0], Repeat):
                folded, at = (replace(folded[0], operator="+"),), at - len(body)
            parts += reversed(folded)
        return Sequence(tuple(reversed(parts)))

    def _loop_body(self, word: str) -> Words:
        sides = self._rules.sides[word] if word in self._rules.regular else []
        return sides[0][:-1] if len(sides) == 2 and sides[0][-1:] == (word,) else ()

    def _parts(self, word: str) -> tuple[Part, ...]:
        if word not in self._rules.regular:
            return (Reference(word),)
        if word not in self._folded:
            self._folded[word] = self._fold(word, self._rules.sides[word])
        return self._folded[word]

    def _fold(self, helper: str, sides: list[Words]) -> tuple[Part, ...]:
        if len(sides) == 1:
            return self.sequence(sides[0]).parts
        if sides[-1]:
            return (self._group(sides),)
        if sides[0][-1:] == (helper,):
            return (Repeat(self._group([side[:-1] for side in sides[:-1]]), "*"),)
        return (Repeat(self._group(sides[:-1]), "?"),)

    def _group(self, sides: list[Words]) -> Part:
        first, *others = map(self.sequence, sides)
        bare = not others and len(first.parts) == 1 and not isinstance(first.parts[0], Repeat)
        return first.parts[0] if bare else Choice((first, *others))


def _token_rules(grammar: Grammar, used: set[str]) -> Iterator[TokenRule]:
    """A terminal that is gone keeps its spelling if another rule might read that text instead."""
    patterns = Patterns(grammar)[INITIAL]
    for rule in grammar.definition.lexicon.rules:
        if not (rule.implied and rule.literal and rule.terminal) or rule.terminal in used:
            yield rule
        elif any(each.rule != rule for each in patterns[rule.pattern[0]]):
            yield replace(rule, implied=False)
