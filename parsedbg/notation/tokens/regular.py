"""Writes rules that are regular as patterns."""

import re
from collections.abc import Callable, Iterable
from itertools import accumulate

from parsedbg.grammar.definition import Alternative
from parsedbg.grammar.expressions import Choice, Expression, Reference, Repeat, Sequence
from parsedbg.grammar.source import Span
from parsedbg.notation.bnf.words import Kind
from parsedbg.notation.characters import (
    Characters,
    characters_of,
    contains,
    difference,
    read_class,
    size,
    union,
    write_class,
)
from parsedbg.notation.context import Context
from parsedbg.notation.patterns import any_case, check_size, literal_pattern

Rules = dict[str, list[Sequence]]


def rules_of(alternatives: Iterable[Alternative]) -> Rules:
    rules: Rules = {}
    for each in alternatives:
        rules.setdefault(each.lhs, []).append(each.body)
    return rules


class RegularRules:
    """`undefined` gives the pattern for a name without a rule, or raises `ParsedbgError`.

    Inside a string, `quote` is the mark that closes it, which no class then matches.
    """

    def __init__(
        self, context: Context, rules: Rules, undefined: Callable[[Reference], str], quote: str = ""
    ) -> None:
        self._context = context
        self._rules = rules
        self._undefined = undefined
        self._quote = quote
        self._patterns: dict[str, str] = {}
        self._sets: dict[str, Characters | None] = {}
        self._open: list[str] = []

    def characters(self, expression: Expression, depth: int = 0) -> Characters | None:
        """What `expression` is a choice of, if that is single characters."""
        if isinstance(expression, Sequence):
            parts = expression.parts
            return self.characters(parts[0], depth) if len(parts) == 1 else None
        if isinstance(expression, Choice):
            sets = [self.characters(each, depth) for each in expression.alternatives]
            return union(span for each in sets for span in each or ()) if all(sets) else None
        if isinstance(expression, Repeat) or depth > 20:
            return None
        key = expression.name
        if key not in self._rules:
            if key[0] == Kind.CLASS:
                return read_class(key[1:])
            return characters_of(key[1]) if len(key) == 2 and key[0] != Kind.ANGLE else None
        if key not in self._sets:
            self._sets[key] = None
            self._sets[key] = self.characters(Choice(tuple(self._rules[key])), depth + 1)
        return self._sets[key]

    def pattern(self, expression: Expression) -> str:
        """Raises `ParsedbgError` unless it is regular."""
        if members := self.characters(expression):
            return self._class(members)
        if isinstance(expression, Reference):
            return self._symbol(expression)
        if isinstance(expression, Choice):
            return self._either(expression.alternatives)
        if not isinstance(expression, Repeat):
            return "".join(map(self.pattern, expression.parts))
        body = self.pattern(expression.body)
        # `x*?` is lazy here, as it is in a pattern.
        lazy = isinstance(expression.body, Repeat) and expression.operator == "?"
        return (body if lazy else _atom(body)) + expression.operator

    def _either(self, sides: Iterable[Sequence]) -> str:
        patterns = list(map(self.pattern, sides))
        return f"(?:{'|'.join(patterns)})" if patterns[1:] else "".join(patterns)

    def _class(self, members: Characters) -> str:
        if not self._quote or not contains(members, self._quote):
            is_single = size(members) == 1 and chr(members[0][0]).isprintable()
            return literal_pattern(chr(members[0][0])) if is_single else write_class(members)
        inside = difference(members, characters_of(self._quote))
        if contains(members, "\\") and contains(members, "n"):
            return rf"(?:\\.|{write_class(difference(inside, characters_of(chr(92))))})"
        return write_class(inside) if inside else rf"\\{self._quote}"

    def _symbol(self, reference: Reference) -> str:
        kind, text = reference.name[0], reference.name[1:]
        if reference.name in self._rules:
            return self._rule(reference.name, reference.span)
        if kind in (Kind.QUOTED, Kind.ANY_CASE):
            return any_case(text) if kind == Kind.ANY_CASE else literal_pattern(text)
        pattern = text if kind == Kind.PATTERN else self._undefined(reference)
        return _atom(pattern) if "|" in pattern else pattern

    def _rule(self, key: str, span: Span) -> str:
        if key in self._open:
            raise self._context.unsupported("recursive token rules", span)
        if key not in self._patterns:
            self._open.append(key)
            try:
                self._context.check_depth(len(self._open), span)
                pattern = self._without_recursion(key)
            finally:
                self._open.pop()
            check_size(self._context, len(pattern), span)
            self._patterns[key] = pattern
        return self._patterns[key]

    def _without_recursion(self, key: str) -> str:
        """`A → γ A | α | A β` is `γ* α β*`."""
        own, (heads, cores, tails) = Reference(key), (list[Sequence]() for _ in range(3))
        for side in self._rules[key]:
            parts = side.parts
            if parts[1:] and parts[-1] in (own, Repeat(own, "?"), Repeat(own, "*")):
                heads.append(Sequence(parts[:-1]))
                cores += [] if parts[-1] == own else heads[-1:]
            elif parts[1:] and parts[0] in (own, Repeat(own, "?")):
                tails.append(Sequence(parts[1:]))
                cores += [] if parts[0] == own else tails[-1:]
            else:
                cores.append(side)
        if heads == cores and not tails:
            return self.pattern(Repeat(Choice(tuple(cores)), "+"))
        before, after = (Repeat(Choice(tuple(each)), "*") for each in (heads, tails))
        whole: list[Expression] = [
            *([before] if heads else ()),
            Choice(tuple(cores)),
            *([after] if tails else ()),
        ]
        return "".join(map(self.pattern, whole))


def _atom(pattern: str) -> str:
    """`pattern` in a form that an operator can follow."""
    pieces = re.findall(r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|.", pattern, re.DOTALL)
    depths = list(accumulate((piece == "(") - (piece == ")") for piece in pieces))
    return pattern if pieces and all(depths[:-1]) else f"(?:{pattern})"
