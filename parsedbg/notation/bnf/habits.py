"""Settles, from evidence in the whole file, how its right sides are to be cut into words."""

import re

from parsedbg.grammar.source import Span
from parsedbg.notation.bnf.abnf import AbnfScanner
from parsedbg.notation.bnf.comments import has_escapes
from parsedbg.notation.bnf.declarations import Declarations
from parsedbg.notation.bnf.layout import Layout, Rule
from parsedbg.notation.bnf.operators import CLOSERS, Body
from parsedbg.notation.bnf.words import (
    CAPITAL,
    CLASS,
    EMPTY_WORDS,
    WHOLE_WORDS,
    Kind,
    Scanner,
    Spelling,
    Word,
    is_surely_class,
    name_word,
    plain_name,
)
from parsedbg.notation.context import OWN, Context
from parsedbg.notation.patterns import is_valid, matches


def scan_rules(
    context: Context, layout: Layout, notation: str | None, declarations: Declarations
) -> tuple[list[Body], Spelling]:
    defined = frozenset(plain_name(rule.name) for rule in layout.rules)
    if notation == "abnf":
        abnf = AbnfScanner(context, layout.text, (rule.name for rule in layout.rules))
        bodies = [
            Body(
                Word(Kind.NAME, abnf.name(rule.name.strip("<>")), rule.name_span),
                abnf.words(rule.body),
                rule.body.end,
            )
            for rule in layout.rules
        ]
        return bodies, Spelling(defined)
    patterns = {} if notation == OWN else _whole_patterns(context, layout, defined)
    sides = [layout.text[slice(*rule.body)] for rule in layout.rules if rule not in patterns]
    spelling = Spelling(
        defined,
        compact=notation == "compact"
        or (
            notation is None
            and not declarations.tokens
            and _is_compact(context, layout, defined, sides)
        ),
        escapes=notation == OWN or has_escapes(layout.text),
        classes=notation == "w3c" or (notation is None and _has_classes(defined, sides)),
        exact=notation == OWN,
        prose=layout.sign != "->",
        epsilon=context.overrides.epsilon,
    )
    scanner = Scanner(layout.text, spelling)
    bodies = []
    for rule in layout.rules:
        exact = spelling.exact
        lhs = (
            scanner.words(rule.name_span)[0]
            if exact
            else name_word(plain_name(rule.name), rule.name_span)
        )
        whole = patterns.get(rule)
        bodies.append(Body(lhs, [whole] if whole else scanner.words(rule.body), rule.body.end))
    _unify_names(context, bodies, spelling.exact)
    if notation is None and not (declarations.any and layout.sign == "->"):
        _split_lines(context, bodies)
    return bodies, spelling


def _is_compact(
    context: Context, layout: Layout, defined: frozenset[str], sides: list[str]
) -> bool:
    """`S->aSb`: each left side is one capital, and some word holds one among other letters."""
    if not all(re.fullmatch(CAPITAL, name) for name in defined):
        return False
    text = "|".join(sides)
    if re.search(r"""(?<![\w'])(["']).+\1|<\w+>""", text):
        return False
    capitals = {name[0] for name in defined}
    runs = [run for run in re.findall(r"[^\W_][\w']*", text) if plain_name(run) not in defined]
    letters = {run for run in runs if len(run) == 1}
    whole = re.compile(f"{WHOLE_WORDS}|{EMPTY_WORDS}|varepsilon|.")
    runs = [run for run in runs if not whole.fullmatch(run) and run != context.overrides.epsilon]
    glued = [run for run in runs if set(re.findall("[A-Z]", run)) & capitals]
    sure = [
        run
        for run in glued
        if set(re.findall("[A-Z]", run)) <= capitals and not re.fullmatch(r"[A-Z][a-z]{3,}", run)
    ]
    if any(re.search(r"\S[ \t]+\S", alternative) for alternative in re.split(r"[|\n]", text)):
        # Among spaced symbols, `E1` is a subscript or a slip rather than E and 1.
        sure = [run for run in sure if not re.fullmatch(r"[A-Z][0-9₀-₉]", run)]
        if all(letters.issuperset(run) for run in runs):
            sure = runs  # `S -> 0 S 0 | 00`
        compact = bool(sure) and 2 * len(sure) >= sum(not run.islower() for run in runs)
        if sure:
            how = (
                "letter by letter; --notation bnf keeps"
                if compact
                else "whole; --notation compact splits"
            )
            context.warn(f"words such as {sure[0]} are read {how} them", layout.rules[0].name_span)
        return compact
    if sure or not runs:
        return bool(sure) or any(re.search(r"\w[^\w\s|']|[^\w\s|']\w", side) for side in sides)
    words = all(len(run) > 2 for run in runs) and not glued
    how = "whole; --notation compact splits" if words else "letter by letter; --notation bnf keeps"
    context.warn(f"words such as {runs[0]} are read {how} them", layout.rules[0].name_span)
    return not words


def _has_classes(defined: frozenset[str], sides: list[str]) -> bool:
    found = (match for side in sides for match in re.finditer(rf"""(["']).*?\1|({CLASS})""", side))
    return any(match[2] and is_surely_class(match[2], defined) for match in found)


def _whole_patterns(context: Context, layout: Layout, defined: frozenset[str]) -> dict[Rule, Word]:
    """The right sides that are regular expressions over characters.

    They need no slashes where terminals have no quotes: `number -> [0-9]+(\\.[0-9]+)?`.
    """
    found = {
        rule: word for rule in layout.rules if (word := _slashed_pattern(context, layout, rule))
    }
    bare = {}
    for rule in layout.rules:
        side = layout.text[slice(*rule.body)].strip()
        outside = re.sub(rf"\\.|{CLASS}", "", side)
        repeats = re.search("[*+]", outside) and not re.search(r"""[\s<]|\w\w|(["']).\1""", outside)
        classes = any(is_surely_class(each, defined) for each in re.findall(CLASS, side))
        if (
            rule not in found
            and repeats
            and classes
            and defined.isdisjoint(outside)
            and _is_token(side)
        ):
            bare[rule] = Word(Kind.PATTERN, side, Span(rule.body.end - len(side), rule.body.end))
    others = (layout.text[slice(*rule.body)] for rule in layout.rules if rule not in bare)
    quotes = any(re.search(r"""(?<![\w'])(["']).+\1""", side) for side in others)
    return found if quotes or len(bare) == len(layout.rules) else found | bare


def _is_token(pattern: str) -> bool:
    """Whether `pattern` compiles, and must match something. Counts are left to EBNF to bound."""
    return (
        not re.search(r"\{\d", pattern)
        and len(pattern) < 200
        and is_valid(pattern)
        and not matches(pattern, "")
    )


def _slashed_pattern(context: Context, layout: Layout, rule: Rule) -> Word | None:
    """`ID -> /.../`, whose spaces may have come from copying it out of a PDF."""
    side = layout.text[slice(*rule.body)]
    match = re.fullmatch(r"\s*/(?!\s*[|/])((?:\\.|[^/\\\n])+)/", side)
    if not match or not rule.name.isupper() or len(rule.name) < 2 or " | " in side:
        return None
    span, pattern = Span(rule.body.start + match.start(1) - 1, rule.body.end), match[1]
    if re.search(r"^ \S|\S $|\w - ?\w", pattern) and pattern[-2:] != "\\ ":
        context.warn("the spaces in patterns are left out; write a space as \\x20", span)
        pattern = pattern.replace(" ", "")
    return Word(Kind.PATTERN, pattern, span)


def _unify_names(context: Context, bodies: list[Body], exact: bool) -> None:
    """`<x>` is the rule `x`; but beside `<if>`, `if` is a keyword unless keywords have quotes."""
    kinds = {body.lhs.text: body.lhs.kind for body in bodies}
    words = [word for body in bodies for word in body.words]
    keywords = not exact and any(word.kind == Kind.ANGLE for word in words)
    quoted = sum(word.kind == Kind.QUOTED and word.text.isalpha() for word in words)
    keywords = keywords and quoted <= sum(
        word.kind == Kind.NAME and word.text not in kinds for word in words
    )
    for index, body in enumerate(bodies):
        bodies[index] = body._replace(lhs=body.lhs._replace(kind=kinds[body.lhs.text]))
        for at, word in enumerate(body.words):
            if (
                word.kind not in (Kind.NAME, Kind.ANGLE)
                or kinds.get(word.text, word.kind) == word.kind
            ):
                continue
            if exact and word[:2] == (Kind.NAME, "ε"):
                continue
            if word.kind == Kind.ANGLE or not keywords:
                body.words[at] = word._replace(kind=kinds[word.text])
            elif word.text != body.lhs.text:
                context.warn(
                    f"{word.text} is read as a terminal; the rule is <{word.text}>", word.span
                )


def _split_lines(context: Context, bodies: list[Body]) -> None:
    """Puts a bar between lines that are alternatives, and not one wrapped line."""
    barless = not any(word.is_sign("|") for body in bodies for word in body.words)
    barless = barless and len({body.lhs.text for body in bodies}) == len(bodies)
    for body in bodies:
        lines: dict[int, list[Word]] = {}
        for word in body.words:
            lines.setdefault(context.line_of(word.span), []).append(word)
        if len(lines) > 1 and _are_alternatives(context, body, list(lines.values()), barless):
            _, second, *rest = lines.values()
            for line in (second, *rest):
                start = line[0].span.start
                line.insert(0, Word(Kind.SIGN, "|", Span(start, start)))
            body.words[:] = [word for line in lines.values() for word in line]
            message = (
                "lines without a | are read as alternatives; --notation bnf or ebnf joins them"
            )
            context.warn(message, second[1].span)


def _are_alternatives(context: Context, body: Body, lines: list[list[Word]], barless: bool) -> bool:
    for line in lines:
        opened = sum(word.is_sign(*CLOSERS) - word.is_sign(*CLOSERS.values()) for word in line)
        if (
            opened
            or line[-1].is_sign(",")
            or any(word.is_sign("|", "/") and not barless for word in line)
        ):
            return False
    if len({context.source.locate(line[0].span.start)[1] for line in lines[1:]}) > 1:
        return False
    if barless:
        return True
    # A long right side is wrapped between its clauses; alternatives begin with distinct terminals.
    openers = [line[0] for line in lines]
    keyed = all(word.kind in (Kind.NAME, Kind.QUOTED) and word.text.isupper() for word in openers)
    return len(lines) > 3 and keyed and not any(word.is_sign("[", "{", "?") for word in body.words)
