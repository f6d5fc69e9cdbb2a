"""The one reader for BNF and EBNF in all their habits."""

import re

from parsedbg.grammar.definition import Definition, Lexicon, Reading
from parsedbg.grammar.source import Span
from parsedbg.notation import shorthands
from parsedbg.notation.abnf import is_abnf
from parsedbg.notation.characters import write_class
from parsedbg.notation.comments import strip_comments
from parsedbg.notation.context import OWN, Context
from parsedbg.notation.declarations import Declarations, take_declarations, token_rule
from parsedbg.notation.empty_word import mark_empty_word
from parsedbg.notation.habits import scan_rules
from parsedbg.notation.layout import Layout, find_layout
from parsedbg.notation.naming import Naming
from parsedbg.notation.operators import Body, mark_operators, operators_used, quotes_signs
from parsedbg.notation.right_sides import RightSides
from parsedbg.notation.start_symbol import choose_start, take_end_marker
from parsedbg.notation.words import Kind

_LISTING = re.compile(
    r"[\d\s{}()=*_~-]*|\S{1,3}(?:[\s,]+\S{1,3})*|.*(?i:termina|produc|grammar|rules).*"
)


def read_bnf(context: Context, text: str) -> Definition:
    text, declarations = take_declarations(context, text)
    notation = (
        context.overrides.notation or declarations.notation or ("abnf" if is_abnf(text) else None)
    )
    layout = _layout(context, text, notation)
    words = scan_rules(context, layout, notation)
    notation = "compact" if words.spelling.compact else notation
    bodies = _take_token_rules(context, words.bodies, declarations)
    _interpret(context, bodies, notation)

    right_sides = RightSides(context)
    alternatives = [each for body in bodies for each in right_sides.alternatives(body)]
    named = declarations.start
    start = choose_start(context, alternatives, named and (named.text, named.span), layout.skipped)
    end_marker = declarations.end_marker
    if notation != OWN and end_marker is None:
        tokens = {word.text for word, rule in declarations.tokens if word and rule}
        alternatives, end_marker = take_end_marker(alternatives, start, tokens)
    if end_marker:
        context.guesses["end marker"] = end_marker
    naming = Naming(context, alternatives, declarations, notation == OWN)
    _report_layout(context, layout, bodies)
    rules = len({each.lhs for each in alternatives})
    name = notation or (
        "w3c" if words.spelling.classes else "ebnf" if operators_used(bodies) else "bnf"
    )
    return Definition(
        source=context.source,
        alternatives=tuple(map(naming.alternative, alternatives)),
        start=naming.name(start),
        lexicon=Lexicon(context.source, tuple(naming.token_rules())),
        reading=Reading(name, rules, len(alternatives)),
        precedence=naming.precedence,
        declared=naming.declared,
        end_marker=end_marker,
        expected_shift_reduce=declarations.expected.get("expect", 0),
        expected_reduce_reduce=declarations.expected.get("expect-rr", 0),
    )


def _layout(context: Context, text: str, notation: str | None) -> Layout:
    plain, masked = strip_comments(context, text, notation)
    lines = [line for line in text.split("\n") if line.strip()]
    if len(lines) > 1 and all(re.match(r"\s*#.*(?:::=|->|→)", line) for line in lines):
        context.warn("every line is a rule behind a #, so # is not read as a comment", Span(0, 1))
        text = re.sub(r"^([ \t]*)#", r"\1 ", text, flags=re.MULTILINE)
        plain, masked = strip_comments(context, text, notation)
    if not plain.strip():
        raise context.error("the grammar is empty: it has no rules", Span(0, 0))
    return find_layout(context, plain, masked, notation)


def _take_token_rules(
    context: Context, bodies: list[Body], declarations: Declarations
) -> list[Body]:
    """`NAME -> /pattern/` declares a token. Returns the other rules."""
    others = {
        body.lhs.text for body in bodies if [word.kind for word in body.words] != [Kind.PATTERN]
    }
    rules = []
    for body in bodies:
        if body.lhs.text.isupper() and body.lhs.text not in others and others:
            span = Span(body.lhs.span.start, body.words[0].span.end)
            declarations.tokens.append((body.lhs, token_rule(context, body.words[0], span)))
        else:
            rules.append(body)
    return rules


def _interpret(context: Context, bodies: list[Body], notation: str | None) -> None:
    """Leaves only symbols and operators among the words."""
    strict = notation == OWN
    if notation not in (OWN, "abnf"):
        shorthands.unwrap(bodies)
        shorthands.drop_action_symbols(context, bodies)
        shorthands.read_ranges(context, bodies)
        strict = notation not in ("bnf", "compact") and quotes_signs(bodies)
        if strict:
            shorthands.read_counts(bodies)
    mark_operators(context, bodies, notation, strict)
    if notation != "abnf":
        mark_empty_word(context, bodies, notation == OWN)
    if strict and notation != OWN:
        shorthands.BareSigns(context, bodies).resolve()
    for body in bodies:
        for at, word in enumerate(body.words):
            if word.kind == Kind.CLASS:
                members = shorthands.members_of_class(context, word)
                body.words[at] = word._replace(text=write_class(members))
            elif word.kind == Kind.PROSE:
                context.warn(
                    "a description in words is read as one terminal, spelt as written", word.span
                )


def _report_layout(context: Context, layout: Layout, bodies: list[Body]) -> None:
    context.guesses["EBNF operators"] = "  ".join(operators_used(bodies)) or "none"
    if layout.terminator:
        context.guesses["rules end with"] = layout.terminator
    runs: list[list[int]] = []
    for span in layout.skipped:
        line = context.line_of(span)
        if runs and runs[-1][1] == line - 1:
            runs[-1][1] = line
        else:
            runs.append([line, line])
        text = layout.text[slice(*span)].strip()
        place = Span(span.end - len(text), span.end)
        if re.search(r"::=|->|→|\|", text) and len(context.warnings) < 20:
            context.warn(f"line {line} looks like part of a rule, but is skipped", place)
        elif not _LISTING.fullmatch(text):
            context.warn("lines that belong to no rule are skipped; indent one that goes on", place)
    if runs:
        shown = [str(first) if first == last else f"{first}-{last}" for first, last in runs]
        context.guesses["skipped lines"] = ", ".join(shown[:12] + ["..."] * (len(shown) > 12))
