"""Gives symbols their final names, and terminals their token rules."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from parsedbg.grammar.definition import END, Alternative, PrecedenceLevel, TokenRule
from parsedbg.grammar.expressions import Choice, Part, Reference, Repeat, Sequence, references
from parsedbg.grammar.source import Span
from parsedbg.notation.bnf.alphabet import Alphabet, split_alphabet
from parsedbg.notation.bnf.declarations import Declarations
from parsedbg.notation.bnf.right_sides import key_of
from parsedbg.notation.bnf.words import Kind
from parsedbg.notation.characters import needs_quotes, quote
from parsedbg.notation.context import Context
from parsedbg.notation.patterns import any_case, check_pattern, check_size
from parsedbg.notation.spellings import ERROR, IDENTIFIER, blank_rule, implied_rules


class Naming:
    def __init__(
        self,
        context: Context,
        alternatives: list[Alternative],
        declarations: Declarations,
        exact: bool,
    ) -> None:
        self._context = context
        self._declarations = declarations
        self._exact = exact
        self._pieces = 0
        self._names: dict[str, str] = {}
        self._defined = dict.fromkeys(each.lhs for each in alternatives)
        self._places: dict[str, Span] = {}
        for each in alternatives:
            for reference in references(each.body):
                if reference.name not in self._defined:
                    self._places.setdefault(reference.name, reference.span)
        tokens = [(word, rule) for word, rule in declarations.tokens if word]
        self._patterned = {word.text for word, rule in tokens if rule}
        # With `%token PLUS "+"`, a rule may write either PLUS or "+".
        self._aliases = {
            Kind.QUOTED + rule.pattern: key_of(word)
            for word, rule in reversed(tokens)
            if rule and rule.literal and rule.pattern not in self._patterned and not exact
        }
        self._aliases |= {
            Kind.NAME + key[1:]: to for key, to in self._aliases.items() if not key[1].isalpha()
        }
        self._free = [
            key
            for key in self._places
            if key not in self._aliases and key[1:] not in self._patterned
        ]
        self._alphabet = Alphabet() if exact else split_alphabet(alternatives, self._free)
        keys = [*self._defined, *self._places]
        self._bare = {key[1:] for key in keys if key[0] == Kind.NAME}
        self._not_terminals = {key[1:] for key in self._defined if key[0] == Kind.NAME}
        self._not_terminals |= {
            key[1:] for key in keys if key[0] == Kind.ANGLE and key[1:] not in self._bare
        }

    def name(self, key: str) -> str:
        if key not in self._names:
            self._names[key] = self._final_name(key)
        return self._names[key]

    def _final_name(self, key: str) -> str:
        key = key if key in self._defined else self._aliases.get(key, key)
        kind, text = key[0], key[1:]
        if self._exact and kind != Kind.QUOTED:
            return text
        if kind == Kind.ANGLE:
            return f"<{text}>" if text in self._bare or text == END else text
        if kind == Kind.PATTERN:
            return f"/{text}/"
        if kind == Kind.CLASS or (key in self._defined and text != END):
            return text
        if kind == Kind.PROSE:
            return f"?{text}?"
        if kind == Kind.ANY_CASE:
            clashes = text in self._not_terminals or Kind.QUOTED + text in self._places
            return f"{quote(text)}i" if clashes else text
        clashes = kind == Kind.QUOTED and (
            text in self._not_terminals or Kind.CLASS + text in self._places
        )
        return quote(text) if clashes or needs_quotes(text) else text

    def alternative(self, written: Alternative) -> Alternative:
        precedence = written.precedence and self.name(written.precedence)
        if precedence and not any(precedence in level.terminals for level in self.precedence):
            message = f"%prec {precedence} has no effect: no %left, %right or %nonassoc names it"
            self._context.warn(message, written.span)
        body = self._sequence(written.body)
        if written.annotation:
            body = Sequence(tuple(map(self._as_one, written.body.parts)), body.span)
        return replace(written, lhs=self.name(written.lhs), body=body, precedence=precedence)

    @cached_property
    def precedence(self) -> tuple[PrecedenceLevel, ...]:
        levels = []
        seen: set[str] = set()
        for associativity, words, span in self._declarations.levels:
            names = tuple(self.name(key_of(word)) for word in words)
            for word, name in zip(words, names, strict=True):
                if key_of(word) in self._defined:
                    raise self._context.error(
                        f"{name} has rules, so it cannot have a precedence", word.span
                    )
                if name in seen:
                    raise self._context.error(f"{name} has a precedence already", word.span)
                seen.add(name)
            levels.append(PrecedenceLevel(associativity, names, span))
        return tuple(levels)

    @property
    def declared(self) -> tuple[str, ...]:
        keys = [key for key in self._terminals() if key[0] not in (Kind.NAME, Kind.ANGLE)]
        keys += [key_of(word) for word, _ in self._declarations.tokens if word]
        keys += [key_of(word) for level in self._declarations.levels for word in level.terminals]
        return tuple(dict.fromkeys(map(self.name, keys)))

    def token_rules(self, compact: bool) -> list[TokenRule]:
        rules = list(self._declared_rules())
        if self._exact:
            return rules
        spellings, quoted, classes = {}, set(), []
        for key in self._terminals():
            kind, text, name = key[0], key[1:], self.name(key)
            span = self._places.get(key, Span(0, 0))
            if key in self._alphabet.reserved:
                rules.append(TokenRule(name, self._alphabet.reserved[key], implied=True, span=span))
            elif kind == Kind.PATTERN:
                check_pattern(self._context, text, span)
                classes.append(TokenRule(name, text, span=span))
            elif kind in (Kind.CLASS, Kind.ANY_CASE):
                pattern = text if kind == Kind.CLASS else any_case(text)
                rules.insert(0, TokenRule(name, pattern, implied=True, span=span))
            elif key != Kind.NAME + ERROR:
                spellings[name] = text
                quoted |= {name} if kind == Kind.QUOTED else set()
        implied = implied_rules(spellings, quoted, rules)
        if compact and any(len(text) == 1 and text.isalpha() for text in spellings.values()):
            # Letters run together in the input too, and `id` would swallow them.
            implied = [each for each in implied if each.pattern != IDENTIFIER]
        rules += classes + implied
        ignored = {word.text for word in self._declarations.ignored}
        if ignored - self._patterned or all(rule.terminal for rule in rules):
            rules += blank_rule(rules)
        return rules

    def _declared_rules(self) -> Iterator[TokenRule]:
        defined = {key[1:] for key in self._defined}
        ignored = {word.text for word in self._declarations.ignored}
        for word, rule in self._declarations.tokens:
            if word and word.kind != Kind.QUOTED and word.text in defined:
                raise self._context.error(
                    f"{word.text} is declared a token, but has rules", word.span
                )
            if rule:
                named = word and word.text not in ignored
                yield replace(rule, terminal=self.name(key_of(word)) if word and named else None)

    def _terminals(self) -> list[str]:
        """The keys of the terminals that need a rule, once the alphabet is split."""
        pieces = self._alphabet.choices | self._alphabet.spelt_out
        return list(dict.fromkeys(each for key in self._free for each in pieces.get(key, [key])))

    def _sequence(self, sequence: Sequence) -> Sequence:
        return Sequence(
            tuple(each for part in sequence.parts for each in self._parts(part)), sequence.span
        )

    def _as_one(self, part: Part) -> Part:
        inner = tuple(self._parts(part))
        return inner[0] if len(inner) == 1 else Choice((Sequence(inner, part.span),), part.span)

    def _parts(self, part: Part) -> list[Part]:
        if isinstance(part, Choice):
            branches = [self._sequence(each) for each in part.alternatives]
            return [Choice(tuple(branches), part.span)]
        if isinstance(part, Repeat):
            return [Repeat(self._as_one(part.body), part.operator, part.span)]
        keys = self._alphabet.choices.get(part.name) or self._alphabet.spelt_out.get(part.name)
        if not keys:
            return [Reference(self.name(part.name), part.span)]
        self._pieces += len(keys) - 1
        check_size(self._context, self._pieces, part.span)
        symbols: list[Part] = [Reference(self.name(key), part.span) for key in keys]
        if len(symbols) > 1 and part.name in self._alphabet.choices:
            return [Choice(tuple(Sequence((each,), part.span) for each in symbols), part.span)]
        return symbols
