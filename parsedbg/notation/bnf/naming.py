"""Gives symbols their final names, and terminals their token rules."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from parsedbg.grammar.definition import END, Alternative, Lexicon, PrecedenceLevel, TokenRule
from parsedbg.grammar.expressions import Choice, Part, Reference, Repeat, Sequence, references
from parsedbg.grammar.source import Span
from parsedbg.notation.bnf.declarations import Declarations
from parsedbg.notation.bnf.right_sides import key_of
from parsedbg.notation.bnf.words import Kind
from parsedbg.notation.characters import needs_quotes, quote
from parsedbg.notation.context import Context
from parsedbg.notation.patterns import any_case, check_pattern, check_size
from parsedbg.notation.spellings import ERROR, IDENTIFIER, NAME, blank_rule
from parsedbg.notation.tokens.alphabet import Alphabet, split_alphabet
from parsedbg.notation.tokens.folding import Folded
from parsedbg.notation.tokens.lexicon import Terminals, guessed_rules, values_and_types
from parsedbg.notation.tokens.names import KEYWORDS, sense_of

_CONSTANTS = ("true", "false", "null", "nil", ERROR)


class Naming:
    def __init__(
        self, context: Context, folded: Folded, declarations: Declarations, exact: bool
    ) -> None:
        alternatives, self._folded, self._skipped = folded
        self.unbound: tuple[str, ...] = ()
        self.undefined: tuple[str, ...] = ()
        self._context = context
        self._declarations = declarations
        self._exact = exact
        self._pieces = 0
        self._names: dict[str, str] = {}
        self._defined = dict.fromkeys([*(each.lhs for each in alternatives), *self._folded])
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
            Kind.NAME + key[1:]: to
            for key, to in self._aliases.items()
            if not key[1:].lstrip("_")[:1].isalpha()
        }
        self._free = [
            key
            for key in self._places
            if key not in self._aliases and key[1:] not in self._patterned
        ]
        # Beside tokens for names and strings, keywords are tokens too.
        letters = [key for key in self._free if not (self._folded and _is_word(key))]
        self._alphabet = Alphabet() if exact else split_alphabet(alternatives, letters)
        self._split = self._alphabet.spelt_out | self._alphabet.choices
        keys = [*self._defined, *self._places]
        self._bare = {key[1:] for key in keys if key[0] == Kind.NAME}
        self._not_terminals = {key[1:] for key in self._defined if key[0] == Kind.NAME}
        self._not_terminals |= {
            key[1:] for key in keys if key[0] == Kind.ANGLE and key[1:] not in self._bare
        }
        twice = [name for name in self._bare if Kind.QUOTED + name in self._places]
        if not (exact or context.overrides.version_1):
            self._not_terminals |= {name for name in twice if sense_of(name).is_class}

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
        lhs, formula = self.name(written.lhs), written.annotation
        return Alternative(lhs, body, written.span, written.lhs_span, precedence, False, formula)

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

    @cached_property
    def declared(self) -> tuple[str, ...]:
        keys = [key for key in self._terminals() if key[0] not in (Kind.NAME, Kind.ANGLE)]
        keys += [key_of(word) for word, _ in self._declarations.tokens if word]
        keys += [key_of(word) for level in self._declarations.levels for word in level.terminals]
        return tuple(dict.fromkeys(map(self.name, [*keys, *self._folded])))

    def lexicon(self, alternatives: list[Alternative], compact: bool) -> Lexicon:
        """`alternatives` have their final names. Also finds `unbound` and `undefined`."""
        rules = list(self._declared_rules())
        if self._exact:
            spelt = {rule.terminal for rule in rules}
            keys = [key for key in self._places if key[0] == Kind.QUOTED]
            literals = [TokenRule(self.name(key), key[1:], True, True) for key in keys]
            if not self._context.overrides.version_1:
                rules += [rule for rule in literals if rule.terminal not in spelt]
            return Lexicon(self._context.source, tuple(rules))
        spellings, quoted, classes = {}, set(), []
        places: dict[str, Span] = {}
        flagged = dict(self._context.overrides.tokens)
        for key in self._terminals():
            kind, text, name = key[0], key[1:], self.name(key)
            places.setdefault(name, span := self._places.get(key, Span(0, 0)))
            if kind == Kind.PROSE:
                message = "a description in words is read as one terminal, spelt as written"
                self._context.warn(message, span)
            if key in self._alphabet.reserved:
                rules.append(TokenRule(name, self._alphabet.reserved[key], implied=True, span=span))
            elif kind == Kind.PATTERN:
                check_pattern(self._context, text, span)
                classes.append(TokenRule(name, text, span=span))
            elif kind in (Kind.CLASS, Kind.ANY_CASE):
                pattern = text if kind == Kind.CLASS else any_case(text)
                rules.insert(0, TokenRule(name, pattern, implied=True, span=span))
            elif key != Kind.NAME + ERROR and name not in flagged:
                spellings[name] = text
                quoted |= {name} if kind == Kind.QUOTED else set()
        # Beside the keyword "string", the token string does not match its own name.
        in_order = dict(sorted(spellings.items(), key=lambda each: quote(each[1]) in spellings))
        words = [name for name, text in spellings.items() if text[1:] and text.islower()]
        bare = [name for name in words if name not in quoted and not sense_of(name).is_class]
        in_quotes = sum(name[0].isalpha() for name in quoted if name[1:])
        keywords = sum(bool(KEYWORDS.fullmatch(name)) for name in bare)
        are_quoted = (
            in_quotes >= keywords if in_quotes else bool(quoted) and not (keywords or bare[2:])
        )
        # Only a name that could be a type's as well depends on its company.
        senses = map(sense_of, spellings.values())
        is_doubtful = any(
            each.may_be_keyword or each.meanings[:1] not in ((), (NAME,)) for each in senses
        )
        company = values_and_types(alternatives if is_doubtful else [])
        terminals = Terminals(in_order, quoted, places, *company, are_quoted)
        implied, self.unbound = guessed_rules(self._context, terminals, rules)
        if compact and any(len(text) == 1 and text.isalpha() for text in spellings.values()):
            # Letters run together in the input too, and `id` would swallow them.
            implied = [each for each in implied if each.pattern != IDENTIFIER]
        self.undefined = self._undefined(terminals, implied)
        folded = [replace(rule, terminal=self.name(key)) for key, rule in self._folded.items()]
        rules += classes + implied + folded
        ignored = {word.text for word in self._declarations.ignored}
        if ignored - self._patterned or all(rule.terminal or rule.implied for rule in rules):
            rules += blank_rule(rules)
        return Lexicon(self._context.source, (*rules, *self._skipped))

    def _undefined(self, terminals: Terminals, rules: list[TokenRule]) -> tuple[str, ...]:
        """The terminals that mean nothing but their name, and are written as rules are."""
        own = terminals.spellings
        others = (rule for rule in rules if not rule.pattern.startswith("(?i:"))
        meant = {rule.terminal for rule in others if rule.pattern != own.get(rule.terminal or "")}
        names = [self.name(key) for key in self._defined]
        shapes = set(map(_shape, names))
        in_capitals = 2 * sum(map(str.isupper, names)) > len(names)
        found = []
        for key in self._free:
            name = self.name(key)
            if (
                key[0] not in (Kind.NAME, Kind.ANGLE)
                or not key[1:].lstrip("_")[:1].isalpha()
                or name in meant
            ):
                continue
            is_bare = terminals.are_quoted and key[2:] and name not in _CONSTANTS
            is_alike = shapes == {_shape(name)} != {None}
            if (
                key[0] == Kind.ANGLE
                or is_alike
                or (is_bare and (in_capitals or not name.isupper()))
            ):
                found += [name] if name in terminals.spellings and name not in self.declared else []
        return tuple(found)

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
        pieces = (each for key in self._free for each in self._split.get(key, [key]))
        return list(dict.fromkeys(pieces))

    def _sequence(self, sequence: Sequence) -> Sequence:
        parts = [each for part in sequence.parts for each in self._parts(part)]
        return Sequence(tuple(parts), sequence.span)

    def _as_one(self, part: Part) -> Part:
        inner = tuple(self._parts(part))
        return inner[0] if len(inner) == 1 else Choice((Sequence(inner, part.span),), part.span)

    def _parts(self, part: Part) -> list[Part]:
        if isinstance(part, Reference) and part.name not in self._split:
            return [Reference(self.name(part.name), part.span)]
        if isinstance(part, Choice):
            branches = [self._sequence(each) for each in part.alternatives]
            return [Choice(tuple(branches), part.span)]
        if isinstance(part, Repeat):
            return [Repeat(self._as_one(part.body), part.operator, part.span)]
        keys = self._split[part.name]
        self._pieces += len(keys) - 1
        check_size(self._context, self._pieces, part.span)
        symbols: list[Part] = [Reference(self.name(key), part.span) for key in keys]
        if len(symbols) > 1 and part.name in self._alphabet.choices:
            return [Choice(tuple(Sequence((each,), part.span) for each in symbols), part.span)]
        return symbols


def _is_word(key: str) -> bool:
    return key[0] != Kind.CLASS and len(key) > 2


def _shape(name: str) -> str | None:
    """The two ways in which blackboards tell nonterminals from terminals."""
    if re.fullmatch(r"[A-Z]['0-9]*", name):
        return "letter"
    return "word" if re.fullmatch(r"[A-Z]\w*[a-z][\w']*", name) else None
