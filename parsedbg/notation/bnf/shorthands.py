"""Rewrites words that are neither symbols nor plain operators: ranges, counts, labels and so on."""

import re
from collections.abc import Callable
from functools import partial
from itertools import chain, pairwise, starmap, takewhile

from parsedbg.grammar.source import Span
from parsedbg.notation.bnf.words import Body, Kind, Word, is_epsilon
from parsedbg.notation.characters import (
    Characters,
    characters_of,
    read_class,
    union,
    write_class,
)
from parsedbg.notation.context import Context
from parsedbg.notation.dialect import Candidate, weighed
from parsedbg.notation.spellings import DIGIT, LETTER
from parsedbg.notation.tokens.names import sense_of

_ELLIPSES = ("..", "...", "…", "....")
_BARE_RANGES = ("a-z", "A-Z", "0-9", "1-9", "a-f", "A-F")
_RANGE_MARKS = {"-", "--", *_ELLIPSES, *_BARE_RANGES}
_ALPHABETS: dict[tuple[str, ...], str] = {(LETTER,): "[A-Za-z]", (DIGIT,): "[0-9]"}
_DIRECTIVES = ("#include", "#define", "#ifdef", "#pragma", "#t", "#f")

Rewrite = tuple[int, list[Word]] | None
"""How many words to take away, and what to put in their place."""


def rewrite(words: list[Word], step: Callable[[list[Word], int], Rewrite]) -> None:
    rewritten, at = [], 0
    while at < len(words):
        taken, replacement = step(words, at) or (1, [words[at]])
        rewritten += replacement
        at += taken
    words[:] = rewritten


def class_word(characters: Characters, first: Word, last: Word) -> Word:
    return Word(Kind.CLASS, write_class(characters), Span(first.span.start, last.span.end))


def drop_action_symbols(context: Context, bodies: list[Body]) -> None:
    """Compiler courses mark the places of semantic routines with `#name` or `@name`."""
    defined = {body.lhs.text for body in bodies}
    names = {word.text for body in bodies for word in body.words if word.kind == Kind.NAME}
    actions = {name for name in names - defined if re.fullmatch(r"[#@][^\W\d]\w*", name)}
    if actions and context.prefers(
        "#names",
        next(word.span for body in bodies for word in body.words if word.text in actions),
        Candidate("terminals", min(len(actions), 4), "there are so many"),
        Candidate("actions", 2.5 if actions.isdisjoint(_DIRECTIVES) else 9, warns=True),
    ):
        for body in bodies:
            body.words[:] = [w for w in body.words if w.kind != Kind.NAME or w.text not in actions]


def unwrap(context: Context, bodies: list[Body]) -> None:
    """Some tools want square brackets round every right side, or round every nonterminal."""

    def wrapped(words: list[Word]) -> bool:
        brackets = [word.text for word in words if word.is_sign("[", "]")]
        return brackets == ["[", "]"] and words[0].is_sign("[") and words[-1].is_sign("]")

    def step(words: list[Word], at: int) -> Rewrite:
        return (3, [words[at + 1]]) if _is_bracketed(words, at + 1) else None

    def is_noise(what: str, cost: float) -> bool:
        plain = Candidate("brackets", cost, "nothing goes without", "--notation ebnf")
        return context.prefers(f"[ ] round {what}", bodies[0].lhs.span, plain, Candidate("noise"))

    if bodies[2:] and all(wrapped(body.words) for body in bodies) and is_noise("right sides", 5):
        for body in bodies:
            body.words[:] = body.words[1:-1]
    defined = {body.lhs[:2] for body in bodies}
    uses = [(b.words, at) for b in bodies for at, word in enumerate(b.words) if word[:2] in defined]
    if len(uses) > 5 and sum(starmap(_is_bracketed, uses)) >= 0.9 * len(uses):
        for body in bodies if is_noise("names", 1) else ():
            rewrite(body.words, step)


def _is_bracketed(words: list[Word], at: int) -> bool:
    inner = 0 < at < len(words) - 1 and words[at - 1].text == "[" and words[at].kind == Kind.NAME
    return inner and words[at + 1].is_sign("]") and words[at - 1].touches(words[at])


def drop_leading_bars(context: Context, bodies: list[Body]) -> None:
    """A bar before the first alternative lines it up with the others, or follows an empty one."""
    choices = [body for body in bodies if any(word.is_sign("|") for word in body.words)]
    leading = [body for body in choices if body.words[0].is_sign("|")]
    heads = (context.source.text[body.lhs.span.end : body.words[0].span.start] for body in leading)
    # A comment before the bar stands for the empty word.
    bare = [head for head in heads if len(head.split()) < 2]
    if len(bare) < len(leading) or not leading or context.overrides.epsilon == "|":
        return
    spelt = any(is_epsilon(word) for body in bodies for word in body.words)
    below = all("\n" in head for head in bare)
    usual = len(leading) > 2 and len(leading) * 5 >= len(choices) * 4
    as_empty = weighed(
        "ε",
        (usual, min(len(leading), 6) / 3 + 1, "nearly every choice begins with one"),
        (spelt and below, 5, "the empty word is spelt out elsewhere"),
        (below, 0.75, "they begin their lines"),
        flag="--epsilon '|'",
    )
    lined_up = Candidate("layout", 1.75, "other choices begin without one")
    if context.prefers("leading bars", leading[0].words[0].span, as_empty, lined_up):
        context.habits["leading bars"] = "left out"
        for body in leading:
            del body.words[0]


def read_phrases(bodies: list[Body]) -> None:
    """`(empty)`, and the `one of` of language standards."""

    def step(words: list[Word], at: int) -> Rewrite:
        three = words[at : at + 3]
        bracketed = words[at].is_sign("(") and len(three) == 3 and three[2].is_sign(")")
        return (3, [three[1]]) if bracketed and is_epsilon(three[1]) else None

    for body in bodies:
        if any(map(is_epsilon, body.words)):
            rewrite(body.words, step)
        if [word.text for word in body.words[:3]] == ["one", "of", "|"]:
            # The bars that were put between lines have no extent.
            listed = [word for word in body.words[2:] if word.span.end > word.span.start]
            barred = ((Word(Kind.SIGN, "|", word.span), word) for word in listed)
            body.words[:] = list(chain.from_iterable(barred))[1:]


def read_ranges(context: Context, bodies: list[Body]) -> None:
    """`'a'..'z'`, `a-z`, and the gap in `0 | 1 | ... | 9`."""
    defined = {body.lhs.text for body in bodies}

    def character(words: list[Word], at: int) -> str:
        word = words[at] if 0 <= at < len(words) else None
        if word is None or len(word.text) != 1:
            return ""
        bare = word.kind == Kind.NAME and word.text not in defined
        return word.text if bare or word.kind == Kind.QUOTED else ""

    def step(words: list[Word], at: int) -> Rewrite:
        word = words[at]
        if word.kind == Kind.NAME and word.text in _BARE_RANGES:
            return 1, [class_word(read_class(f"[{word.text}]"), word, word)]
        low, high = character(words, at), character(words, at + 2)
        if low and high and low < high:
            quoted = word.kind == words[at + 2].kind == Kind.QUOTED
            dashed = words[at + 1].is_sign("-", "--") and quoted and (low + high).isalnum()
            if (dashed or words[at + 1].is_sign(*_ELLIPSES)) and (quoted or _alike(low, high)):
                return 3, [class_word(((ord(low), ord(high)),), word, words[at + 2])]
        return _gap(words, at, character) if word.is_sign(*_ELLIPSES) else None

    for body in bodies:
        if any(word.text in _RANGE_MARKS and word.kind != Kind.QUOTED for word in body.words):
            classes = {word.span for word in body.words if word.kind == Kind.CLASS}
            rewrite(body.words, step)
            rewrite(body.words, partial(_bracketed_ranges, classes))
            _fill_gaps(context, body)


def _bracketed_ranges(written_as_classes: set[Span], words: list[Word], at: int) -> Rewrite:
    """`['a'-'z' '_']` is one class, and no option."""
    if not words[at].is_sign("["):
        return None
    inside = list(takewhile(lambda word: not word.is_sign("]"), words[at + 1 : at + 30]))
    members = [word for word in inside if not word.is_sign(",")]
    ranges = [w for w in members if w.kind == Kind.CLASS and w.span not in written_as_classes]
    singles = [w for w in members if w.kind == Kind.QUOTED and len(w.text) == 1]
    end = at + len(inside) + 1
    if not ranges or len(ranges + singles) < len(members) or end == len(words):
        return None
    sets = [*(read_class(w.text) for w in ranges), *(characters_of(w.text) for w in singles)]
    return end + 1 - at, [class_word(union(chain(*sets)), words[at], words[end])]


def _alike(low: str, high: str) -> bool:
    return any(test(low) and test(high) for test in (str.isdigit, str.islower, str.isupper))


def _gap(words: list[Word], at: int, character: Callable[[list[Word], int], str]) -> Rewrite:
    word = words[at]
    bar_before = at > 0 and words[at - 1].is_sign("|")
    bar_after = at + 1 < len(words) and words[at + 1].is_sign("|")
    low, high = character(words, at - 1 - bar_before), character(words, at + 1 + bar_after)
    if low and high and ord(low) + 1 < ord(high) and _alike(low, high):
        bar = Word(Kind.SIGN, "|", word.span)
        between = class_word(((ord(low) + 1, ord(high) - 1),), word, word)
        return 1, [*[bar] * (not bar_before), between, *[bar] * (not bar_after)]
    return None


def _fill_gaps(context: Context, body: Body) -> None:
    """In `letter -> A | a | B | b | ...` only the name says what the dots leave out."""
    gaps = [word for word in body.words if word.is_sign(*_ELLIPSES[1:])]
    members = _ALPHABETS.get(sense_of(body.lhs.text).meanings)
    if gaps and members and not context.overrides.version_1:
        body.words[:] = [class_word(read_class(members), body.words[0], body.words[-1])]
    elif gaps:
        message = f"what {gaps[0].text} leaves out is unknown; it is read as a terminal"
        context.warn(message, gaps[0].span)


def read_counts(bodies: list[Body]) -> bool:
    """`x{2,5}`, Lark's `x ~ 2..5` and ISO's `3 * x`. False if there is surely none."""

    def step(words: list[Word], at: int) -> Rewrite:
        near = words[at : at + 5]
        text = " ".join(word.text if word.kind in (Kind.NAME, Kind.SIGN) else "x" for word in near)
        if match := re.match(r"([0-9]+) \*(?= [^|)\]}])", text):
            operator = f"^{match[1]},{match[1]}"
        elif at and (match := re.match(r"\{ ([0-9]+)( ,)?(?: ([0-9]+))? \}", text)):
            operator = f"${match[1]},{(match[3] or '') if match[2] else match[1]}"
        elif at and (match := re.match(r"~ ([0-9]+)(?: \.\. ([0-9]+))?(?!\S)", text)):
            operator = f"${match[1]},{match[2] or match[1]}"
        else:
            return None
        taken = match[0].count(" ") + 1
        return taken, [
            Word(Kind.OPERATOR, operator, Span(near[0].span.start, near[taken - 1].span.end))
        ]

    counting = [b for b in bodies if any(w.kind == Kind.NAME and w.text.isdigit() for w in b.words)]
    for body in counting:
        rewrite(body.words, step)
    return bool(counting)


def read_bars(context: Context, bodies: list[Body]) -> bool:
    """Other signs between alternatives, and a bar as a terminal. False if there is neither."""

    def step(words: list[Word], at: int) -> Rewrite:
        three = words[at : at + 3]
        if words[at].text == "|" and len(three) == 3 and all(word.is_sign("|") for word in three):
            return 3, [three[0], three[1]._replace(kind=Kind.QUOTED), three[2]]
        return None

    words = [word for body in bodies for word in body.words]
    repeated = len({body.lhs.text for body in bodies}) < len(bodies)
    if repeated or any(word.is_sign("|") for word in words):
        doubled = [b for b in bodies if any(x.text == y.text == "|" for x, y in pairwise(b.words))]
        for body in doubled:
            rewrite(body.words, step)
        return bool(doubled)
    found = next((word for word in words if word.is_sign("||", "/", "¦")), None)
    if found and context.prefers(
        found.text,
        found.span,
        Candidate("a terminal", 3, "no rule would have alternatives"),
        Candidate("a bar", 7 if found.text == "/" and _has_loops(bodies) else 0, warns=True),
    ):
        for body in bodies:
            body.words[:] = [
                w._replace(text="|") if w.is_sign(found.text) else w for w in body.words
            ]
    return found is not None


def _has_loops(bodies: list[Body]) -> bool:
    pairs = (pair for body in bodies for pair in pairwise(body.words))
    return any(
        left.is_sign("{") or (left.is_sign(")") and right.is_sign("*")) for left, right in pairs
    )
