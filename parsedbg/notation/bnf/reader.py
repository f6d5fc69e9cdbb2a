"""The one reader for BNF and EBNF. Given the answers to its questions, it is deterministic."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from parsedbg.grammar.build import build_grammar
from parsedbg.grammar.definition import Alternative, Annotation, Definition, Lexicon, Reading
from parsedbg.grammar.model import Grammar
from parsedbg.grammar.source import Span
from parsedbg.notation.bnf import shorthands
from parsedbg.notation.bnf.abnf import is_abnf
from parsedbg.notation.bnf.bare_signs import BareSigns, members_of_class
from parsedbg.notation.bnf.comments import blank, strip_comments
from parsedbg.notation.bnf.declarations import Declarations, take_declarations
from parsedbg.notation.bnf.empty_word import mark_empty_word
from parsedbg.notation.bnf.extras import generator_of, strip_annotations
from parsedbg.notation.bnf.formulas import check_formula, hide_arrows, take_formulas
from parsedbg.notation.bnf.layout import Layout, find_layout
from parsedbg.notation.bnf.margins import drop_margins, in_numbered_order
from parsedbg.notation.bnf.naming import Naming
from parsedbg.notation.bnf.operators import mark_bars, mark_operators, operators_used, quotes_signs
from parsedbg.notation.bnf.right_sides import RightSides
from parsedbg.notation.bnf.scanning import scan_rules
from parsedbg.notation.bnf.signs import SignEvidence
from parsedbg.notation.bnf.start_symbol import choose_start, take_end_marker
from parsedbg.notation.bnf.words import Body, Kind
from parsedbg.notation.characters import write_class
from parsedbg.notation.context import OWN, Context
from parsedbg.notation.decoding import plain_spaces
from parsedbg.notation.tokens.descriptions import read_descriptions
from parsedbg.notation.tokens.folding import Folded, fold_characters
from parsedbg.notation.tokens.token_rules import (
    fold_tokens,
    take_pattern_rules,
    take_skip_commands,
)

_GENERATORS: dict[str | None, str] = {"antlr": "w3c", "lark": "ebnf"}
_COMMENT_MARGINS = r"(?m)^[ \t]*(?:[/(]?\*+[/)]?|#+|//+)|\*+[/)]\s*\Z"
_LISTING = re.compile(
    r"[\d\s{}()=*_~%-]*|```\w*|\w+ *[=:] *[{(].*|\S{1,3}(?:[\s,]\s*\S{1,3})*+"
    r"|.*(?i:termina|produc|grammar|rules).*"
)


@dataclass(frozen=True)
class Draft:
    """The rules under one dialect, with keys for names: enough to be scored."""

    alternatives: list[Alternative]
    start: str
    end_marker: str | None = field(compare=False)
    notation: str = field(compare=False)
    declarations: Declarations = field(compare=False)
    declares_tokens: bool = field(compare=False)

    def grammar(self, context: Context) -> Grammar:
        source, reading = context.source, Reading(self.notation, 0, 0)
        rules = Definition(
            source, tuple(self.alternatives), self.start, Lexicon(source, ()), reading
        )
        return build_grammar(rules, context.limits)


def read_rules(context: Context) -> Draft:
    text = plain_spaces(context.source.text)
    generator = generator_of(text)
    text, declarations = take_declarations(context, text)
    declares = bool(generator or declarations.ignored or any(r for _, r in declarations.tokens))
    notation = context.overrides.notation or declarations.notation
    notation = notation or _GENERATORS.get(generator) or ("abnf" if is_abnf(text) else None)
    if notation not in (OWN, "abnf"):
        text = strip_annotations(context, text, generator)
    layout, formulas = _layout(context, text, notation)
    bodies, spelling = scan_rules(context, layout, notation, declarations, not generator)
    if generator:
        take_skip_commands(bodies, declarations)
    elif notation != OWN:
        bodies = take_pattern_rules(context, bodies, declarations)
    _interpret(context, bodies, notation, generator is not None, declarations, spelling.compact)
    right_sides = RightSides(context, formulas)
    alternatives = [each for body in bodies for each in right_sides.alternatives(body)]
    alternatives = in_numbered_order(context, layout, alternatives)
    if generator and notation != OWN:
        alternatives = fold_tokens(context, alternatives, declarations)

    named = declarations.start
    start = choose_start(context, alternatives, named and (named.text, named.span), layout.skipped)
    end_marker = declarations.end_marker
    if notation != OWN and end_marker is None:
        tokens = {word.text for word, rule in declarations.tokens if word and rule}
        alternatives, end_marker = take_end_marker(alternatives, start, tokens)
    if end_marker:
        context.habits["end marker"] = end_marker
    _report_habits(context, layout, bodies, alternatives)
    _report_skipped(context, layout)
    guessed = "w3c" if spelling.classes else "ebnf" if operators_used(bodies) else "bnf"
    notation = "compact" if spelling.compact else notation
    shown = OWN if notation == OWN else generator or notation or guessed
    declares = declares or shown in (OWN, "abnf")
    return Draft(alternatives, start, end_marker, shown, declarations, declares)


def definition_of(context: Context, draft: Draft) -> Definition:
    """Settles the tokens, and gives the symbols their names."""
    written, declarations = draft.alternatives, draft.declarations
    for each in written:
        check_formula(context, each)
    folded = Folded(written, {}, [])
    if draft.notation in ("bnf", "ebnf", "w3c") and not any(each.annotation for each in written):
        folded = fold_characters(context, written, draft.start, draft.declares_tokens)
    naming = Naming(context, folded, declarations, draft.notation == OWN)
    alternatives = list(map(naming.alternative, folded.alternatives))
    lexicon = naming.lexicon(alternatives, draft.notation == "compact")
    return Definition(
        source=context.source,
        alternatives=tuple(alternatives),
        start=naming.name(draft.start),
        lexicon=lexicon,
        reading=Reading(draft.notation, len({each.lhs for each in written}), len(written)),
        precedence=naming.precedence,
        declared=naming.declared,
        undefined=naming.undefined,
        unbound=naming.unbound,
        declares_tokens=draft.declares_tokens,
        end_marker=draft.end_marker,
        expected_shift_reduce=declarations.expected.get("expect", 0),
        expected_reduce_reduce=declarations.expected.get("expect-rr", 0),
    )


def _layout(context: Context, text: str, notation: str | None) -> tuple[Layout, list[Annotation]]:
    if notation != OWN and re.search(r"\\(?:to|rightarrow)\b", text):
        text = re.sub(r"\\(?:mid|vert)\b", lambda bar: "|".ljust(len(bar[0])), text)
    plain, masked = strip_comments(context, text, notation)
    if not plain.strip() and len(re.findall(r"(?m)^\W*\w[\w>'-]*\s*(?:::=|->|→|=)", text)) > 1:
        context.warn("the whole file is a comment, so the rules are read from that", Span(0, 1))
        text = re.sub(_COMMENT_MARGINS, lambda match: blank(match[0]), text)
        plain, masked = strip_comments(context, text, notation)
    if not plain.strip():
        raise context.error("the grammar is empty: it has no rules", Span(0, 0))
    masked = hide_arrows(masked, notation)
    return take_formulas(context, find_layout(context, plain, masked, notation), masked)


def _interpret(
    context: Context,
    bodies: list[Body],
    notation: str | None,
    strict: bool,
    declarations: Declarations,
    in_letters: bool,
) -> None:
    """Leaves only symbols and operators. `strict` says that every terminal is named or quoted."""
    strict = strict or notation == OWN
    if notation not in (OWN, "abnf"):
        if notation not in ("bnf", "ebnf"):
            shorthands.unwrap(context, bodies)
        shorthands.read_phrases(bodies)
        read_descriptions(context, bodies)
        if not declarations.any:
            drop_margins(context, bodies)
        shorthands.drop_leading_bars(context, bodies)
        shorthands.drop_action_symbols(context, bodies)
        shorthands.read_ranges(context, bodies)
    evidence = SignEvidence(bodies, declarations.any, in_letters)
    if notation not in (OWN, "abnf"):
        strict = strict or (
            notation != "bnf" and not in_letters and quotes_signs(context, evidence)
        )
        if shorthands.read_counts(bodies) if strict else shorthands.read_bars(context, bodies):
            evidence = SignEvidence(bodies, declarations.any, in_letters)
    if notation != "bnf":
        mark_operators(context, bodies, evidence, notation not in (None, "compact"), strict)
    mark_bars(bodies)
    if notation != "abnf":
        mark_empty_word(context, bodies, notation == OWN, declarations.names)
    if strict and notation != OWN:
        BareSigns(context, bodies).resolve()
    for body in bodies:
        for at, word in enumerate(body.words):
            if word.kind == Kind.CLASS:
                members = members_of_class(context, word)
                body.words[at] = word._replace(text=write_class(members))


def _report_habits(
    context: Context, layout: Layout, bodies: list[Body], alternatives: list[Alternative]
) -> None:
    if any(not each.body.parts for each in alternatives) and "end marker" not in context.habits:
        context.habits.setdefault("empty word", "an empty alternative")
    if operators := operators_used(bodies):
        context.habits["EBNF operators"] = "  ".join(operators)
    signs = {word.text for body in bodies for word in body.words if word.kind == Kind.SIGN}
    if brackets := [" ".join(pair) for pair in ("()", "[]", "{}") if signs.issuperset(pair)]:
        context.habits["bare terminals"] = "  ".join(brackets)
    defined = {body.lhs.text for body in bodies}
    for words in (body.words for body in bodies):
        for at, (name, sign) in enumerate(pairwise(words)):
            # In `T -> T -> T` the arrow is an operator.
            operand = name.text in defined and (not at or words[at - 1].text in "|(")
            if sign.is_sign("->", "→", "::=") and name.text.isupper() and not operand:
                message = f"{sign.text} is read as a terminal; start each rule on a line of its own"
                context.warn(message, sign.span)
    if layout.terminator:
        context.habits["rules end with"] = layout.terminator


def _report_skipped(context: Context, layout: Layout) -> None:
    runs: list[list[int]] = []
    for span in layout.skipped:
        line = context.line_of(span)
        if runs and runs[-1][1] == line - 1:
            runs[-1][1] = line
        else:
            runs.append([line, line])
        text = layout.text[slice(*span)].strip()
        place = Span(span.end - len(text), span.end)
        among_rules = layout.rules[0].body.start < span.start < layout.rules[-1].body.start
        if re.search(r"::=|->|→|\|", text) and len(context.warnings) < 20:
            context.warn(f"line {line} looks like part of a rule, but is skipped", place)
        elif not _LISTING.fullmatch(text) or (among_rules and re.search(r"\w", text)):
            context.warn("lines that belong to no rule are skipped; indent one that goes on", place)
    if runs:
        shown = [str(first) if first == last else f"{first}-{last}" for first, last in runs]
        context.habits["skipped lines"] = ", ".join(shown[:12] + ["..."] * (len(shown) > 12))
