"""Settles how a file spells its words, and cuts its right sides into them."""

import re
from itertools import chain, groupby

from parsedbg.grammar.guesses import OPEN
from parsedbg.grammar.source import Span
from parsedbg.notation.bnf.abnf import AbnfScanner
from parsedbg.notation.bnf.comments import has_escapes
from parsedbg.notation.bnf.declarations import Declarations
from parsedbg.notation.bnf.layout import Layout
from parsedbg.notation.bnf.words import (
    BOXED,
    CAPITAL,
    CLASS,
    CLOSERS,
    EMPTY_WORDS,
    WHOLE_WORDS,
    Body,
    Kind,
    Scanner,
    Spelling,
    Word,
    is_surely_class,
    name_word,
    plain_name,
)
from parsedbg.notation.context import OWN, Context
from parsedbg.notation.dialect import Candidate, Question
from parsedbg.notation.tokens.descriptions import described_rules


def scan_rules(
    context: Context,
    layout: Layout,
    notation: str | None,
    declarations: Declarations,
    is_guessed: bool,
) -> tuple[list[Body], Spelling]:
    """`is_guessed` is false for the files of a parser generator."""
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
    patterns = {} if notation == OWN else described_rules(context, layout, defined, is_guessed)
    sides = [layout.text[slice(*rule.body)] for rule in layout.rules if rule not in patterns]
    has_plain_classes = notation != OWN and _has_plain_classes(context, layout.text)
    spelling = Spelling(
        defined,
        compact=notation == "compact"
        or (
            notation is None
            and not declarations.tokens
            and _in_letters(context, layout, defined, sides)
        ),
        whole_words=_whole_words(context),
        escapes=notation == OWN or has_escapes(layout.text),
        classes=notation == "w3c"
        or (notation is None and (has_plain_classes or _has_classes(defined, sides))),
        class_escapes=not has_plain_classes,
        boxed_signs=notation != OWN and _has_boxed_signs(context, layout.text),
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


def _whole_words(context: Context) -> str:
    """Among letters: the usual words, and those that spaces set apart from other symbols."""
    if context.overrides.version_1:
        return f"{WHOLE_WORDS}|(?<= )[a-z]{{3,}}(?= )"
    apart = r"(?<=[^\s|>→] )[a-z]{3,}(?= )|(?<= )[a-z]{3,}(?= [^\s|])"
    return f"I[Dd]|Num|NUM|{WHOLE_WORDS}|{apart}"


def _in_letters(
    context: Context, layout: Layout, defined: frozenset[str], sides: list[str]
) -> bool:
    """`S->aSb`: each left side is one capital, and some word holds one among other letters."""
    text = "|".join(sides)
    if not all(re.fullmatch(CAPITAL, name) for name in defined):
        return False
    if re.search(r"""(?<![\w'])(["']).+\1|<\w+>""", text):
        return False
    capitals = {name[0] for name in defined}
    runs = [run for run in re.findall(r"[^\W_][\w']*", text) if plain_name(run) not in defined]
    letters = {run for run in runs if len(run) == 1}
    whole = re.compile(f"{_whole_words(context)}|{EMPTY_WORDS}|varepsilon|.")
    runs = [run for run in runs if run[0] in capitals or not whole.fullmatch(run)]
    runs = [run for run in runs if run != context.overrides.epsilon]
    glued = [run for run in runs if capitals >= set(re.findall("[A-Z]", run)) > set()]
    glued = [run for run in glued if not re.fullmatch(r"[A-Z][a-z]{3,}", run)]
    as_words = as_letters = 0.0
    if any(re.search(r"\S[ \t]+\S", alternative) for alternative in re.split(r"[|\n]", text)):
        # Among spaced symbols, `E1` is a subscript or a slip rather than E and 1.
        glued = [run for run in glued if not re.fullmatch(r"[A-Z][0-9₀-₉]", run)]
        glued = runs if all(map(letters.issuperset, runs)) else glued
        is_usual = 2 * len(glued) >= sum(not run.islower() for run in runs)
        as_words, as_letters = (1, 0) if is_usual else (0, 1)
        as_words, as_letters = (as_words, as_letters) if glued else (0, OPEN)
        if any(map(capitals.issuperset, glued)) and is_usual:
            as_words = 3 * OPEN
    elif glued or (not runs and re.search(r"\w[^\w\s|']|[^\w\s|']\w", text)):
        as_words, as_letters = 3 * OPEN, 0
    else:
        is_long = all(len(run) > 2 and capitals.isdisjoint(run) for run in runs)
        as_words, as_letters = (0, 1 if runs else OPEN) if is_long else (1, 0)
    example = [*glued, *runs, "a word"][0]
    objection = f"{example} would be a terminal"
    question = Question(
        "words",
        (
            Candidate("whole words", as_words, objection, "--notation bnf", warns=bool(glued)),
            Candidate("letters", as_letters, f"{example} would be cut up", "--notation compact"),
        ),
        (layout.rules[0].name_span,),
        is_minor=True,
    )
    return context.ask(question) == "letters"


def _has_plain_classes(context: Context, text: str) -> bool:
    """In `[^"\\#xA]` and in `[^'\\]` a backslash cannot be an escape."""
    found = re.search(r"\[\^?[^\]\s\\]*\\(?:#x[0-9A-Fa-f]|\](?![^\s\[]*\]))", text)
    return found is not None and context.prefers(
        "\\ in a class",
        Span(*found.span()),
        Candidate("an escape", OPEN, "it would leave a class open or cut a code apart"),
        Candidate("itself"),
        is_new=True,
    )


def _has_boxed_signs(context: Context, text: str) -> bool:
    """`<=>` is an operator of its own, unless other signs stand in angles as well."""
    found = {match[0]: Span(*match.span()) for match in re.finditer(BOXED, text)}
    others = found.keys() - {"<=>", "<->", "<>>", "<<>", "<|>"}
    return bool(others) and context.prefers(
        "signs in angles",
        min(found.values()),
        Candidate("longer signs", 2 * len(found), "names stand in angles too"),
        Candidate("quoted", 0 if re.search(r"<\w", text) else 3, "no name stands in angles"),
        is_new=True,
    )


def _has_classes(defined: frozenset[str], sides: list[str]) -> bool:
    found = (match for side in sides for match in re.finditer(rf"""(["']).*?\1|({CLASS})""", side))
    return any(match[2] and is_surely_class(match[2], defined) for match in found)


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
    stacked: list[tuple[Body, list[list[Word]]]] = []
    for body in bodies:
        if not barless and any(word.is_sign("|") for word in body.words):
            continue
        if body.words and "\n" in context.source.text[body.words[0].span.end : body.end]:
            by_line = groupby(body.words, lambda word: context.line_of(word.span))
            lines = [list(line) for _, line in by_line]
            if lines[1:] and _may_be_alternatives(context, body, lines, barless):
                stacked.append((body, lines))
    if stacked and context.prefers(
        "lines without a |",
        stacked[0][1][1][0].span,
        Candidate("one line", 1, "they line up like alternatives", "--notation bnf or ebnf"),
        Candidate("alternatives"),
    ):
        for body, lines in stacked:
            for line in lines[1:]:
                line.insert(0, Word(Kind.SIGN, "|", Span(line[0].span.start, line[0].span.start)))
            body.words[:] = chain.from_iterable(lines)


def _may_be_alternatives(
    context: Context, body: Body, lines: list[list[Word]], barless: bool
) -> bool:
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
