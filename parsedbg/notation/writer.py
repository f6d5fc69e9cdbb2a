"""Writes a grammar in the project's own notation.

The short form leaves out what the reader would supply. Whether it reads back the same is found
out by reading it; if not, `%notation parsedbg` turns all guessing off and everything is spelt out.
"""

import re
from collections.abc import Collection, Iterator
from itertools import groupby

from parsedbg.grammar.definition import END, INITIAL, Alternative, Definition, TokenRule
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.expressions import Choice, Expression, Reference, Repeat, Sequence
from parsedbg.grammar.source import Source
from parsedbg.notation.characters import escape, needs_quotes, quote, unescape
from parsedbg.notation.context import OWN
from parsedbg.notation.dialect import declaration
from parsedbg.notation.reader import read_definition
from parsedbg.notation.tokens.lexicon import EMPTY_LINES, OVERLAPS

_PLAIN = re.compile(r"(?!ε$)[^\W\d]\w*(?:-\w+)*'*")
_WIDTH = 80


def write_grammar(definition: Definition) -> str:
    short = _write(definition, exact=False)
    try:
        again = read_definition(Source("", short))
    except ParsedbgError:
        return _write(definition, exact=True)
    if again.diagnostics or _meaning(again) != _meaning(definition):
        return _write(definition, exact=True)
    return short


def write_symbol(name: str, nonterminals: Collection[str], quoted: Collection[str] = ()) -> str:
    """A terminal that could stand bare is put in quotes if it is among `quoted`."""
    plain = _PLAIN.fullmatch(name) and name.isprintable()
    if name == END or (plain and (name in nonterminals or name not in quoted)):
        return name
    if name not in nonterminals:
        text = unescape(name[1:-1])
        if text and name == quote(text) and (text in nonterminals or needs_quotes(text)):
            return name
        if not needs_quotes(name):
            return quote(name)
    # In a declaration, `< ` and `<=` begin bare signs.
    inside = re.sub("^[ =]", lambda first: f"\\x{ord(first[0]):x}", escape(name, "<>"))
    return f"<{inside}>"


def write_expression(
    expression: Expression, nonterminals: Collection[str], quoted: Collection[str] = ()
) -> str:
    if isinstance(expression, Reference):
        return write_symbol(expression.name, nonterminals, quoted)
    if isinstance(expression, Repeat):
        body = write_expression(expression.body, nonterminals, quoted)
        return (f"({body})" if isinstance(expression.body, Repeat) else body) + expression.operator
    if isinstance(expression, Choice):
        branches = (
            write_expression(each, nonterminals, quoted) for each in expression.alternatives
        )
        return f"({' | '.join(branches)})"
    return (
        " ".join(write_expression(part, nonterminals, quoted) for part in expression.parts) or "ε"
    )


def write_alternative(
    alternative: Alternative,
    nonterminals: Collection[str],
    quoted: Collection[str] = (),
    marker: str = "",
) -> str:
    """The right side, with its `%prec` and its formula."""
    text = write_expression(alternative.body, nonterminals, quoted) + marker
    if alternative.precedence is not None:
        text += f" %prec {write_symbol(alternative.precedence, nonterminals, quoted)}"
    return f"{text} => {formula}" if (formula := _formula(alternative)) else text


def _formula(alternative: Alternative) -> str:
    return re.sub(r"\s*\n\s*", " ", alternative.annotation.text) if alternative.annotation else ""


def _write(definition: Definition, exact: bool) -> str:
    nonterminals = {each.lhs for each in definition.alternatives}
    rules = definition.lexicon.rules
    explicit = {rule.terminal for rule in rules if not rule.implied}
    spelt = {rule.terminal for rule in rules if rule.literal and rule.terminal == rule.pattern}
    quoted = {name for name in definition.declared if name in spelt and name not in explicit}
    lines = [f"%notation {OWN}"] * exact
    lines += [token_line(rule, nonterminals, quoted) for rule in rules if exact or not rule.implied]
    lines += [declaration(*OVERLAPS)] if definition.lexicon.is_contextual else []
    lines += [declaration(*EMPTY_LINES)] if definition.lexicon.spare_newlines else []
    for level in definition.precedence:
        names = (write_symbol(name, nonterminals, quoted) for name in level.terminals)
        lines.append(f"%{level.associativity} {' '.join(names)}")
    lines += [f"%expect {definition.expected_shift_reduce}"] * bool(
        definition.expected_shift_reduce
    )
    lines += [f"%expect-rr {definition.expected_reduce_reduce}"] * bool(
        definition.expected_reduce_reduce
    )
    if definition.end_marker and exact:
        lines.append(f"%end {quote(definition.end_marker)}")
    lines += [f"%start {write_symbol(definition.start, nonterminals)}", ""]
    lines += _rule_lines(definition, nonterminals, quoted, None if exact else definition.end_marker)
    return "\n".join(lines) + "\n"


def _rule_lines(
    definition: Definition, nonterminals: set[str], quoted: set[str], marker: str | None
) -> Iterator[str]:
    """Only neighbouring alternatives share a rule, so that productions keep their numbers."""
    for lhs, alternatives in groupby(definition.alternatives, lambda each: each.lhs):
        name = write_symbol(lhs, nonterminals)
        ending = f" {marker}" if marker and lhs == definition.start else ""
        sides = [write_alternative(each, nonterminals, quoted, ending) for each in alternatives]
        line = f"{name} -> {' | '.join(sides)}"
        if len(line) <= _WIDTH:
            yield line
        else:
            yield f"{name} -> {sides[0]}"
            yield from (f"{' ' * len(name)}  | {side}" for side in sides[1:])


def token_line(rule: TokenRule, nonterminals: Collection[str], quoted: Collection[str]) -> str:
    words = (
        ["%token", write_symbol(rule.terminal, nonterminals, quoted)]
        if rule.terminal
        else ["%skip"]
    )
    words.append(quote(rule.pattern) if rule.literal else f"/{_between_slashes(rule.pattern)}/")
    if rule.conditions != (INITIAL,):
        words += ["%in", *rule.conditions]
    if rule.begin:
        words += ["%begin", rule.begin]
    return " ".join(words)


def _between_slashes(pattern: str) -> str:
    def escaped(piece: re.Match[str]) -> str:
        character = piece[0][-1]
        if character == "/" or not character.isprintable():
            return escape(character, "/")
        return piece[0]

    return re.sub(r"\\?.", escaped, pattern, flags=re.DOTALL)


def _meaning(definition: Definition) -> object:
    """What must survive writing: everything but places and the order of implied rules."""
    rules = [
        (
            rule.implied,
            rule.terminal or "",
            rule.literal,
            _between_slashes(rule.pattern),
            rule.conditions,
            rule.begin or "",
        )
        for rule in definition.lexicon.rules
    ]
    return (
        [
            (each.lhs, _symbols(each.body), each.precedence, _formula(each))
            for each in definition.alternatives
        ],
        [rule for rule in rules if not rule[0]] + sorted(rule for rule in rules if rule[0]),
        [(level.associativity, level.terminals) for level in definition.precedence],
        definition.start,
        definition.end_marker,
    )


def _symbols(expression: Expression) -> list[object]:
    """The structure of an expression, without brackets that group nothing."""
    if isinstance(expression, Reference):
        return [expression.name]
    if isinstance(expression, Sequence):
        return [each for part in expression.parts for each in _symbols(part)]
    if isinstance(expression, Repeat):
        return [(expression.operator, _symbols(expression.body))]
    branches = [_symbols(each) for each in expression.alternatives]
    return branches[0] if len(branches) == 1 else [branches]
