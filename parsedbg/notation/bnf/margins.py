"""What a slide or an exercise has round its grammar: columns, side notes, a full stop."""

import re
from itertools import pairwise

from parsedbg.grammar.definition import Alternative
from parsedbg.notation.bnf.layout import Layout
from parsedbg.notation.bnf.signs import Use, pairs_in
from parsedbg.notation.bnf.words import CAPITAL, Body, Kind, is_epsilon
from parsedbg.notation.context import Context
from parsedbg.notation.dialect import Candidate, weighed

_CLOSES_LINE = re.compile(r"[])}][ \t]*$", re.MULTILINE)


def drop_margins(context: Context, bodies: list[Body]) -> None:
    _drop_remarks(context, bodies)
    quotes = any(word.kind == Kind.QUOTED for body in bodies for word in body.words)
    # Programming languages use these signs, and do not name every rule by one capital.
    if not quotes and all(re.fullmatch(CAPITAL, body.lhs.text) for body in bodies):
        _drop_full_stop(context, bodies)


def _drop_remarks(context: Context, bodies: list[Body]) -> None:
    """`S -> a S b | a b    (n ≥ 1)`, or a predict set after each alternative."""
    text, defined = context.source.text, {body.lhs.text for body in bodies}
    found: list[Use] = []
    apart: list[Use] = []
    closed = (body for body in bodies if _CLOSES_LINE.search(text, body.lhs.span.end, body.end))
    for pair in (pair for body in closed for pair in pairs_in(body)):
        start, end = pair.word(pair.left).span.start, pair.word(pair.right).span.end
        gap = text[pair.before.span.end : start]
        ends_line = (
            pair.right + 1 == len(pair.body.words) or "\n" in text[end : pair.after.span.start]
        )
        if not ends_line or pair.before.is_sign("|") or not gap or "\n" in gap or pair.has_bar:
            continue
        inside = pair.body.words[pair.left + 1 : pair.right]
        if inside and not any(w.text in defined or w.kind == Kind.QUOTED for w in inside):
            found.append(pair)
            apart += [pair] if len(gap.expandtabs()) > 2 and pair.sign == "(" else []
    lines = found and {context.line_of(word.span) for body in bodies for word in body.words}
    is_usual = len(found) > 1 and len(found) >= 0.7 * len(lines)
    is_usual = is_usual and len({pair.sign for pair in found}) == 1
    remarks = found if is_usual else apart
    if remarks and context.prefers(
        "brackets in the margin",
        remarks[0].word(remarks[0].left).span,
        weighed(
            "symbols",
            (is_usual, 3, "nearly every line ends in some"),
            (bool(apart), 3, "they stand apart from their rule"),
        ),
        Candidate("remarks", 2, warns=True),
    ):
        for pair in reversed(remarks):
            del pair.body.words[pair.left : pair.right + 1]


def _drop_full_stop(context: Context, bodies: list[Body]) -> None:
    """The grammar ends a sentence of the exercise, or a part of one."""
    words = bodies[-1].words
    if words and words[-1].is_sign("∈.", "€."):
        words[-1] = words[-1]._replace(text=words[-1].text[0])
    if len(words) < 2 or not (last := words[-1]).is_sign(".", ",") or words[-2].is_sign("|"):
        return
    uses = sum(word.is_sign(last.text) for body in bodies for word in body.words)
    terminal = weighed(
        "a terminal",
        (is_epsilon(words[-2]), 6, "it follows the empty word"),
        (uses == 1 and words[-2].touches(last), 3, "it stands only at the very end"),
    )
    if context.prefers(
        f"the closing {last.text}", last.span, terminal, Candidate("punctuation", 2, warns=True)
    ):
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
