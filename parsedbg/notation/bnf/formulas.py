"""The formula that may end an alternative: `sum -> sum '+' term => $1 + $3`.

`=>` is also somebody's definition sign and somebody's terminal. It starts a formula only in a file
that defines its rules with another sign, and in which what follows some `=>` can be nothing else.
"""

import re
from dataclasses import replace

from parsedbg.formula.syntax import FormulaError, parse_formula
from parsedbg.grammar.definition import Alternative, Annotation
from parsedbg.grammar.diagnostics import counted
from parsedbg.grammar.source import Span
from parsedbg.notation.bnf.comments import blank
from parsedbg.notation.bnf.heads import signed_heads
from parsedbg.notation.bnf.layout import Layout
from parsedbg.notation.context import OWN, Context

MISPLACED = "a formula ends an alternative, and stands outside all brackets"
_HIDDEN = "\0\0"
_ARROW = r"(?<![=<])=>(?![>=])"
_SURELY_FORMULA = re.compile(
    rf"{_ARROW}(?:[^|\n]{{0,200}}\$[0-9]|\s*[A-Z]\w+\(|\s*-?[0-9.]+[ \t]*(?:\||$))", re.MULTILINE
)
_LANDMARK = re.compile(rf"{_HIDDEN}|\|\|?|[][(){{}}]|%prec\b")


def hide_arrows(masked: str, notation: str | None) -> str:
    """Hides each `=>` that may start a formula, so that none is taken for the sign of a rule."""
    if "=>" not in masked:
        return masked
    if notation != OWN:
        signs = [head["sign"] for head in signed_heads(masked)]
        if not signs or signs[0].endswith("=>") or not _SURELY_FORMULA.search(masked):
            return masked
    names = r"<(?:\\.|[^\\>\n])*>" if notation == OWN else "(?!)"
    return re.sub(rf"({names})|{_ARROW}", lambda match: match[1] or _HIDDEN, masked)


def take_formulas(context: Context, layout: Layout, masked: str) -> tuple[Layout, list[Annotation]]:
    """The layout with its formulas blank, and those in file order."""
    if _HIDDEN not in masked:
        return layout, []
    defined = {rule.name for rule in layout.rules}
    found, pieces, copied = [], [], 0
    for rule in layout.rules:
        for arrow, end in _extents(context, masked, rule.body):
            tail = layout.text[arrow + 2 : end]
            # In `e -> id => e` the arrow is a terminal after all.
            if "$" not in tail and not defined.isdisjoint(masked[arrow + 2 : end].split()):
                continue
            start = end - len(tail.lstrip())
            found.append(Annotation(tail.strip(), Span(start, start + len(tail.strip()))))
            pieces += [layout.text[copied:arrow], blank(layout.text[arrow:end])]
            copied = end
    return replace(layout, text="".join([*pieces, layout.text[copied:]])), found


def _extents(context: Context, masked: str, body: Span) -> list[Span]:
    """From the last arrow of each alternative to its end, or to its `%prec`."""
    extents, arrow, depth = [], None, 0
    for mark in _LANDMARK.finditer(masked, *body):
        if mark[0] == _HIDDEN:
            arrow, depth = mark.start(), 0
        elif arrow is None or mark[0] == "||":
            continue
        elif mark[0] in ("|", "%prec") and not depth:
            extents.append(Span(arrow, mark.start()))
            arrow = None
        else:
            depth += (mark[0] in "([{") - (mark[0] in ")]}")
            if depth < 0:
                raise context.error(MISPLACED, Span(arrow, arrow + 2))
    return extents if arrow is None else [*extents, Span(arrow, body.end)]


def check_formula(context: Context, alternative: Alternative) -> None:
    if alternative.annotation is None:
        return
    text, start = alternative.annotation.text, alternative.annotation.span.start
    try:
        pending = [parse_formula(text)]
    except FormulaError as error:
        at = start + error.offset
        raise context.error(f"bad formula after =>: {error}", Span(at, at + 1)) from None
    parts = len(alternative.body.parts)
    while pending:
        node = pending.pop()
        pending += reversed(node.operands)
        numbered = node.kind in ("name", "call") and node.text[0] == "$"
        if numbered and not 1 <= int(node.text[1:12] or 0) <= parts:
            message = f"there is no {node.text}: this alternative has {counted(parts, 'part')}"
            at = start + node.offset
            raise context.error(message, Span(at, at + len(node.text)))
