"""Numbers, expands and augments a `Definition`."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from parsedbg.grammar.definition import END, Alternative, Definition
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.expansion import RightExpander, Words
from parsedbg.grammar.expressions import Sequence, references
from parsedbg.grammar.left_expansion import LeftExpander
from parsedbg.grammar.model import Expansion, Grammar, Precedence, Production
from parsedbg.grammar.source import Span
from parsedbg.limits import DEFAULT_LIMITS, Limits, how_to_raise


class _Rule(NamedTuple):
    """A production before its symbols are numbered."""

    lhs: str
    words: Words
    span: Span
    written: Alternative | None = None
    widths: tuple[int, ...] = ()


def build_grammar(
    definition: Definition,
    limits: Limits = DEFAULT_LIMITS,
    expansion: Expansion = "right",
    recurring: Collection[str] = (),
) -> Grammar:
    """In the left expansion, the `recurring` rules need no helper for the loop that they end in."""
    written = definition.alternatives
    defined = dict.fromkeys(alternative.lhs for alternative in written)
    used = dict.fromkeys(ref.name for each in written for ref in references(each.body))
    terminals = _terminals(definition, used, defined)

    if expansion == "left":
        left = LeftExpander([*terminals, *defined])
        rules, helpers = list(_written_out(written, left, set(recurring))), left.helpers.values()
    else:
        right = RightExpander([*terminals, *defined])
        rules = [
            _Rule(each.lhs, right.expand(each.body, each.lhs), each.span, each) for each in written
        ]
        helpers = right.helpers.values()
    rules += [_Rule(each.name, rhs, each.span) for each in helpers for rhs in each.right_sides]
    if len(rules) > limits.productions:
        message = f"more than {limits.productions:,} productions; {how_to_raise('productions')}"
        raise ParsedbgError(message, definition.source, rules[limits.productions].span)

    names = [*terminals, *defined, *(helper.name for helper in helpers)]
    goal = definition.start + "'"
    while goal in names:
        goal += "'"
    symbols = {name: symbol for symbol, name in enumerate([*names, goal])}
    start, end = symbols[definition.start], symbols[END]
    precedence = {
        name: Precedence(level, declaration.associativity, name, declaration.span)
        for level, declaration in enumerate(definition.precedence, 1)
        for name in declaration.terminals
    }

    first_rule = next(each for each in written if each.lhs == definition.start)
    productions = [Production(0, symbols[goal], (start,), first_rule.lhs_span)]
    for number, (lhs, words, span, alternative, widths) in enumerate(rules, 1):
        rhs = tuple([symbols[name] for name in words])
        # As in yacc, the last terminal decides, even if it has no precedence itself.
        decider = alternative.precedence if alternative else None
        decider = decider or next((name for name in reversed(words) if symbols[name] <= end), "")
        productions.append(
            Production(
                number, symbols[lhs], rhs, span, precedence.get(decider), alternative, widths
            )
        )

    start_rules = [each.number for each in productions if each.lhs == start]
    self_augmented = definition.end_marker and len(start_rules) == 1
    return Grammar(
        definition=definition,
        names=tuple(symbols),
        end=end,
        start=start,
        productions=tuple(productions),
        augmenting=start_rules[0] if self_augmented and definition.start not in used else 0,
        helpers={symbols[helper.name]: symbols[helper.owner] for helper in helpers},
        precedence={symbols[name]: each for name, each in precedence.items() if name in symbols},
        expansion=expansion,
        recurring=frozenset(symbols[name] for name in recurring),
    )


def _written_out(
    written: tuple[Alternative, ...], expander: LeftExpander, recurring: set[str]
) -> Iterator[_Rule]:
    """In file order. A rule's alternatives are expanded together, wherever they stand."""
    bodies: dict[str, list[Sequence]] = {}
    for each in written:
        bodies.setdefault(each.lhs, []).append(each.body)
    expanded = {
        lhs: iter(
            [expander.recur(each[0], lhs)] if lhs in recurring else expander.expand(each, lhs)
        )
        for lhs, each in bodies.items()
    }
    for each in written:
        for words, widths in next(expanded[each.lhs]):
            yield _Rule(each.lhs, words, each.span, each, widths)


def _terminals(
    definition: Definition, used: dict[str, None], defined: dict[str, None]
) -> list[str]:
    """In order of first use; then those that only the lexer knows; then the end marker."""
    lexed = (rule.terminal for rule in definition.lexicon.rules if rule.terminal is not None)
    names = dict.fromkeys([*used, *lexed])
    return [name for name in names if name not in defined and name != END] + [END]
