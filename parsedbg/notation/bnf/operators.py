"""Decides which bare signs are EBNF operators and which are terminals.

An author who quotes signs leaves only operators bare. In any other file a sign is a terminal
unless its use gives it away: a star that clings to an operand, a bar inside brackets, braces
around `, item`. What such uses show about one kind of bracket then holds for the whole file.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from parsedbg.notation.bnf.words import Kind, Word, is_epsilon
from parsedbg.notation.context import OWN, Context

CLOSERS = {"(": ")", "[": "]", "{": "}"}
POSTFIX = ("*", "+", "?")
_TYPES = ("int", "char", "void", "float")
_OWN_SIGNS = {*"()[]{}|*+?$", "$$"}
_EBNF_SIGNS = {*"()[]{}|*+?,-~.;…&!/^", "..", "...", "*?", "+?", "??", "->", "=", "+="}


class Body(NamedTuple):
    lhs: Word
    words: list[Word]
    end: int
    """Where the rule ends in the file."""


class Pair(NamedTuple):
    """Matching brackets, by their places in a right side."""

    body: Body
    left: int
    right: int
    has_bar: bool

    @property
    def opener(self) -> Word:
        return self.body.words[self.left]

    @property
    def hugs(self) -> bool:
        words = self.body.words
        left, right = self.left, self.right
        return words[left].touches(words[left + 1]) and words[right - 1].touches(words[right])


def quotes_signs(bodies: list[Body], declares: bool) -> bool:
    """Whether the author quotes the signs that are terminals."""
    words = [word for body in bodies for word in body.words]
    texts = [word.text for word in words if word.kind == Kind.QUOTED and word.text not in ("", "|")]
    loose = sum(_is_loose(body, at) for body in bodies for at in range(len(body.words)))
    if texts:
        return not loose or sum(not text[0].isalnum() for text in texts) > 3 * loose
    # A blackboard has to quote a bar too, and may well use a class.
    pairs = (pair for body in bodies for pair in _pairs(body))
    if loose or (not declares and any(map(_is_idle, pairs))):
        return False
    if any(word.kind in (Kind.CLASS, Kind.PATTERN) for word in words):
        return True
    return (declares or any(word[:2] == (Kind.QUOTED, "|") for word in words)) and not any(
        word.kind == Kind.SIGN and (word.text not in _OWN_SIGNS or _is_infix(body.words, at))
        for body in bodies
        for at, word in enumerate(body.words)
    )


def mark_operators(
    context: Context, bodies: list[Body], notation: str | None, strict: bool
) -> None:
    """Turns the signs that are operators into words of that kind."""
    pairs = [pair for body in bodies for pair in _pairs(body)]
    quoted = {word.text for body in bodies for word in body.words if word.kind == Kind.QUOTED}
    if notation == "bnf":
        chosen = []
    elif strict or notation in ("ebnf", "w3c"):
        chosen = pairs
        if notation is None and "(" not in quoted:
            for pair in filter(_is_idle, pairs):
                _close_call(context, pair, "as a group; quote them if they are terminals")
    else:
        chosen = _operator_pairs(context, bodies, pairs, notation == "compact")
        kept = {pair.opener for pair in chosen}
        for pair in pairs if quoted - {"", "|"} else ():
            if pair.opener not in kept:
                _close_call(context, pair, "as terminals; --notation ebnf reads them as operators")
    for pair in chosen:
        _mark(pair.body.words, pair.left, pair.right)
    for body in bodies:
        words, lone = body.words, _lone_symbols(body.words)
        for at, word in enumerate(words):
            if word.is_sign("|"):
                _mark(words, at)
            elif notation == "bnf" or word.kind != Kind.SIGN:
                continue
            elif strict and word.text in "()[]{}":
                raise context.error(f"this {word.text} has no partner; quote a terminal", word.span)
            elif word.text in POSTFIX and _is_postfix(body, at, notation, strict, quoted, lone):
                if notation is None and word.text not in quoted and _is_infix(words, at):
                    message = f"{word.text} is read as a repetition; quote it if it is a terminal"
                    context.warn(message, word.span)
                _mark(words, at)


def _is_idle(pair: Pair) -> bool:
    """`F -> ( E )` groups nothing, so its parentheses may be meant as terminals."""
    after = pair.body.words[pair.right + 1 : pair.right + 2]
    repeated = any(word.is_sign(*POSTFIX) for word in after)
    return pair.opener.text == "(" and not (pair.has_bar or repeated)


def _lone_symbols(words: list[Word]) -> set[object]:
    """The symbols that are whole alternatives."""
    bars = [-1, *(at for at, word in enumerate(words) if word.is_sign("|")), len(words)]
    return {words[left + 1][:2] for left, right in pairwise(bars) if right == left + 2}


def _mark(words: list[Word], *places: int) -> None:
    for at in places:
        words[at] = words[at]._replace(kind=Kind.OPERATOR)


def _is_loose(body: Body, at: int) -> bool:
    """Whether this is a bare sign that EBNF has no use for in this place."""
    words, word = body.words, body.words[at]
    if word.kind != Kind.SIGN:
        return False
    first = at == 0 or words[at - 1].is_sign("|", *CLOSERS)
    if word.text in (*POSTFIX, ",", "-", ";", "=", "/"):
        return (
            first or _is_binary(body, at) or (word.text == "=" and not words[at - 1].touches(word))
        )
    return word.text not in _EBNF_SIGNS and word.text not in _OWN_SIGNS


def _is_infix(words: list[Word], at: int) -> bool:
    """`a + b`: a plus or a star that does not cling to the first of two names."""
    if not 0 < at < len(words) - 1 or words[at - 1].text.isdigit():
        return False
    named = all(words[side].kind in (Kind.NAME, Kind.ANGLE) for side in (at - 1, at + 1))
    return named and words[at].is_sign("+", "*") and not words[at - 1].touches(words[at])


def _is_binary(body: Body, at: int) -> bool:
    """`E -> E + T`, which nobody means as a repetition of E."""
    words = body.words
    return _is_infix(words, at) and body.lhs[:2] in (words[at - 1][:2], words[at + 1][:2])


def _pairs(body: Body) -> Iterator[Pair]:
    opened: list[int] = []
    barred: set[int] = set()
    for at, word in enumerate(body.words):
        if word.is_sign(*CLOSERS):
            opened.append(at)
        elif opened and word.is_sign("|"):
            barred.add(opened[-1])
        elif opened and word.is_sign(CLOSERS[body.words[opened[-1]].text]):
            left = opened.pop()
            # In `( | )` and `( A | B | )` the brackets are alternatives themselves.
            edges = body.words[left + 1].is_sign("|") or body.words[at - 1].is_sign("|")
            yield Pair(body, left, at, left in barred and not edges)


def _is_repeated(pair: Pair) -> bool:
    words, after = pair.body.words, pair.right + 1
    if after == len(words) or not words[after].is_sign(*POSTFIX):
        return False
    if words[pair.right].touches(words[after]):
        return not _clings_right(words, after) and (pair.has_bar or not _derives_only_itself(pair))
    return _ends_alternative(words, after) and not _derives_only_itself(pair)


def _ends_alternative(words: list[Word], at: int) -> bool:
    ends = ("|", *CLOSERS.values())
    return at + 1 == len(words) or words[at + 1].is_sign(*ends) or words[at + 1].is_operator(*ends)


def _clings_right(words: list[Word], at: int) -> bool:
    """As the sign does in `E+T` and `(a)*b`."""
    if at + 1 == len(words) or not words[at].touches(words[at + 1]):
        return False
    return words[at + 1].kind != Kind.SIGN or words[at + 1].text == "("


def _is_group(pair: Pair) -> bool:
    return pair.right > pair.left + 1 and (pair.has_bar or _is_repeated(pair))


def _gives_itself_away(pair: Pair) -> bool:
    """Whether square or curly brackets hold what no language puts between them."""
    words = pair.body.words
    first, last = words[pair.left + 1], words[pair.right - 1]
    if (
        pair.has_bar
        or _is_repeated(pair)
        or first.is_sign(",", ";", "+", "-", "*", "=", ":", ":=", ".")
    ):
        return True
    if first.text.lower() == "else" or (
        first.is_sign("(") and words[pair.left + 2].is_sign("+", "*")
    ):
        return True
    echoes = pair.left > 0 and words[pair.left - 1][:2] == last[:2] != pair.body.lhs[:2]
    return pair.opener.text == "{" and echoes and last.kind != Kind.SIGN


def _operator_pairs(
    context: Context, bodies: list[Body], pairs: list[Pair], compact: bool
) -> list[Pair]:
    if compact:
        return [
            pair
            for pair in pairs
            if pair.opener.text == "(" and pair.has_bar and _is_repeated(pair)
        ]
    quoted = {word.text for body in bodies for word in body.words if word.kind == Kind.QUOTED}
    groups = [
        pair for pair in pairs if pair.opener.text == "(" and ("(" in quoted or _is_group(pair))
    ]
    others = [pair for pair in pairs if pair.opener.text != "(" and pair.right > pair.left + 1]
    sure = [pair for pair in others if _gives_itself_away(pair)]
    spaced_too = any(not pair.hugs for pair in sure)
    signless = not any(
        word.kind == Kind.SIGN and not re.fullmatch(r"[][{}|*+?]", word.text)
        for body in bodies
        for at, word in enumerate(body.words)
        if not (groups and word.text in "()")
    )
    # An author who has options and loops needs no ε, and leaves no bracket single or empty.
    plain = not (sure or groups) and any(is_epsilon(word) for body in bodies for word in body.words)
    unpaired = Counter(w.text[0] for body in bodies for w in body.words if w.kind == Kind.SIGN)
    unpaired.subtract(pair.opener.text for pair in others)
    chosen = []
    for pair in others:
        bracket = pair.opener.text
        if bracket in quoted or _gives_itself_away(pair) or (groups and signless):
            chosen.append(pair)
        elif (pair.hugs and (sure or not _is_index(pair))) or spaced_too:
            if _derives_only_itself(pair):
                continue
            if plain or (unpaired[bracket] and not sure):
                _close_call(context, pair, "as terminals; --notation ebnf reads them as operators")
                continue
            chosen.append(pair)
            if not (sure and pair.hugs):
                _close_call(
                    context,
                    pair,
                    "as EBNF; quote them, or use --notation bnf, if they are terminals",
                )
        elif sure or groups:
            _close_call(context, pair, "as terminals; --notation ebnf reads them as operators")
    for pair in groups:
        if not (pair.hugs or _is_repeated(pair) or sure or "(" in quoted):
            _close_call(context, pair, "as a group; --notation bnf reads them as terminals")
    return groups + chosen


def _is_index(pair: Pair) -> bool:
    """`id[expr]`."""
    before = pair.body.words[pair.left - 1]
    return pair.left > 0 and before.kind != Kind.SIGN and before.touches(pair.opener)


def _derives_only_itself(pair: Pair) -> bool:
    """`S -> {S}` as a loop would say nothing."""
    words = pair.body.words
    alone = pair.left == 0 or words[pair.left - 1].is_sign("|")
    return alone and pair.right == pair.left + 2 and words[pair.left + 1][:2] == pair.body.lhs[:2]


def _close_call(context: Context, pair: Pair, how: str) -> None:
    bracket = pair.opener.text
    context.warn(f"{bracket} {CLOSERS[bracket]} are read {how}", pair.opener.span)


def _is_postfix(
    body: Body, at: int, notation: str | None, strict: bool, quoted: set[str], lone: set[object]
) -> bool:
    words = body.words
    operand = words[at - 1]
    closed = operand.is_operator(*CLOSERS.values())
    if at == 0 or (operand.kind == Kind.SIGN and not (strict and operand.text == ".")):
        return False
    if operand.kind == Kind.OPERATOR and not closed:
        return strict and operand.text in POSTFIX
    if strict or notation in ("ebnf", "w3c", OWN):
        return notation is not None or words[at].text in quoted or not _is_binary(body, at)
    if not operand.touches(words[at]) or notation == "compact":
        return closed and (operand.touches(words[at]) or _ends_alternative(words, at))
    # `R -> R*` and `F -> P* | P` are grammars of regular expressions, and `int*` is a pointer.
    alone = at == 1 or words[at - 2].is_operator("|")
    return (
        closed
        or operand.kind == Kind.CLASS
        or not (
            _clings_right(words, at)
            or (alone and (operand[:2] == body.lhs[:2] or operand[:2] in lone))
            or operand.text in _TYPES
        )
    )


def operators_used(bodies: list[Body]) -> list[str]:
    used = Counter(
        word.text for body in bodies for word in body.words if word.kind == Kind.OPERATOR
    )
    shown = {"(": "( )", "[": "[ ]", "{": "{ }", "*": "*", "+": "+", "?": "?"}
    return [text for operator, text in shown.items() if used[operator]]
