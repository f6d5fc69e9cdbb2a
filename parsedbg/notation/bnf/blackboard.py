"""What a slide or an exercise has round its grammar: columns, side notes, a full stop."""

import re
from itertools import pairwise

from parsedbg.grammar.definition import Alternative
from parsedbg.notation.bnf.layout import Layout
from parsedbg.notation.bnf.operators import Body
from parsedbg.notation.bnf.words import CAPITAL, Kind, is_epsilon
from parsedbg.notation.context import Context


def drop_margins(context: Context, bodies: list[Body]) -> None:
    """Only where every rule is named by a capital: programming languages use these signs."""
    defined = {body.lhs.text for body in bodies}
    quotes = any(word.kind == Kind.QUOTED for body in bodies for word in body.words)
    if not quotes and all(re.fullmatch(CAPITAL, name) for name in defined):
        for body in bodies:
            _drop_side_note(context, body, defined)
        _drop_full_stop(context, bodies)


def _drop_side_note(context: Context, body: Body, defined: set[str]) -> None:
    """`S -> a S b | a b    (n ≥ 1)`."""
    words = body.words
    at = max((at for at, word in enumerate(words) if word.is_sign("(")), default=0)
    if not at or not words[-1].is_sign(")") or words[at - 1].is_sign("|"):
        return
    gap = context.source.text[words[at - 1].span.end : words[at].span.start]
    inside = words[at + 1 :]
    wide = "\n" not in gap and len(gap.expandtabs()) > 2
    if wide and len(inside) > 2 and not any(w.text in defined or w.is_sign("|") for w in inside):
        context.warn("a remark in brackets, set apart from its rule, is left out", words[at].span)
        del words[at:]


def _drop_full_stop(context: Context, bodies: list[Body]) -> None:
    """The grammar ends a sentence of the exercise, or a part of one."""
    words = bodies[-1].words
    if words and words[-1].is_sign("∈.", "€."):
        words[-1] = words[-1]._replace(text=words[-1].text[0])
    if len(words) < 2 or not (last := words[-1]).is_sign(".", ",") or words[-2].is_sign("|"):
        return
    uses = sum(word.is_sign(last.text) for body in bodies for word in body.words)
    if is_epsilon(words[-2]) or (uses == 1 and words[-2].touches(last)):
        context.warn(f"the closing {last.text} is left out; quote it for a terminal", last.span)
        words.pop()


def in_numbered_order(
    context: Context, layout: Layout, alternatives: list[Alternative]
) -> list[Alternative]:
    """A listing in columns is read down each column, if its numbers say so."""
    numbers = {r.name_span.start: r.number for r in layout.rules if r.number is not None}
    lines = (context.line_of(rule.name_span) for rule in layout.rules)
    if len(set(numbers.values())) < len(layout.rules) or all(a < b for a, b in pairwise(lines)):
        return alternatives
    return sorted(alternatives, key=lambda each: numbers.get(each.lhs_span.start, 0))
