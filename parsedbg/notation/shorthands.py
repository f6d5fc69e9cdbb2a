"""Rewrites words that are neither symbols nor plain operators: ranges, counts, labels and so on."""

import re
from collections.abc import Callable

from parsedbg.grammar.source import Span
from parsedbg.notation.characters import (
    EVERYTHING,
    Characters,
    characters_of,
    complement,
    difference,
    read_class,
    union,
    write_class,
)
from parsedbg.notation.context import Context
from parsedbg.notation.operators import CLOSERS, POSTFIX, Body
from parsedbg.notation.words import Kind, Word

_ELLIPSES = ("..", "...", "…", "....")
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
    if len(actions) < 3 or not actions.isdisjoint(_DIRECTIVES):
        return
    first = next(word for body in bodies for word in body.words if word.text in actions)
    context.warn(
        f"names such as {first.text} are read as actions and left out; quote a terminal", first.span
    )
    for body in bodies:
        body.words[:] = [w for w in body.words if w.kind != Kind.NAME or w.text not in actions]


def unwrap(bodies: list[Body]) -> None:
    """Some tools want every right side between spaced square brackets."""

    def wrapped(words: list[Word]) -> bool:
        brackets = [word.text for word in words if word.is_sign("[", "]")]
        return brackets == ["[", "]"] and words[0].is_sign("[") and words[-1].is_sign("]")

    if len(bodies) > 2 and all(wrapped(body.words) for body in bodies):
        for body in bodies:
            body.words[:] = body.words[1:-1]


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
        if word.kind == Kind.NAME and word.text in ("a-z", "A-Z", "0-9", "1-9", "a-f", "A-F"):
            return 1, [class_word(read_class(f"[{word.text}]"), word, word)]
        low, high = character(words, at), character(words, at + 2)
        if low and high and low < high:
            quoted = word.kind == words[at + 2].kind == Kind.QUOTED
            dashed = words[at + 1].is_sign("-") and quoted and (low + high).isalnum()
            if (dashed or words[at + 1].is_sign(*_ELLIPSES)) and (quoted or _alike(low, high)):
                return 3, [class_word(((ord(low), ord(high)),), word, words[at + 2])]
        return _gap(context, words, at, character) if word.is_sign(*_ELLIPSES) else None

    for body in bodies:
        rewrite(body.words, step)


def _alike(low: str, high: str) -> bool:
    return any(test(low) and test(high) for test in (str.isdigit, str.islower, str.isupper))


def _gap(
    context: Context, words: list[Word], at: int, character: Callable[[list[Word], int], str]
) -> Rewrite:
    word = words[at]
    bar_before = at > 0 and words[at - 1].is_sign("|")
    bar_after = at + 1 < len(words) and words[at + 1].is_sign("|")
    low, high = character(words, at - 1 - bar_before), character(words, at + 1 + bar_after)
    if low and high and ord(low) + 1 < ord(high) and _alike(low, high):
        bar = Word(Kind.SIGN, "|", word.span)
        between = class_word(((ord(low) + 1, ord(high) - 1),), word, word)
        return 1, [*[bar] * (not bar_before), between, *[bar] * (not bar_after)]
    if bar_before and (bar_after or at + 1 == len(words)):
        context.warn(f"what {word.text} leaves out is unknown; it is read as a terminal", word.span)
    return None


def read_counts(bodies: list[Body]) -> None:
    """`x{2,5}`, Lark's `x ~ 2..5` and ISO's `3 * x`, in a file that quotes its terminals."""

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

    for body in bodies:
        rewrite(body.words, step)


class BareSigns:
    """Gives a meaning to the signs still left in a file that quotes its terminals."""

    def __init__(self, context: Context, bodies: list[Body]) -> None:
        self._context = context
        self._bodies = bodies
        self._rules: dict[str, list[Word]] = {}
        for body in bodies:
            self._rules.setdefault(body.lhs.text, []).extend(body.words)
        self._sets: dict[str, Characters | None] = {}
        words = [word for body in bodies for word in body.words]
        self._lexical = any(word.kind in (Kind.CLASS, Kind.PATTERN) for word in words)
        commas = sum(word.is_sign(",") for word in words)
        self._commas_join = (Kind.QUOTED, ",") in (word[:2] for word in words) or commas >= sum(
            _ends_operand(left) and right.kind not in (Kind.SIGN, Kind.OPERATOR)
            for body in bodies
            for left, right in zip(body.words, body.words[1:], strict=False)
        )

    def resolve(self) -> None:
        for body in self._bodies:
            self._read_exceptions(body.words)
            rewrite(body.words, self._step)

    def _step(self, words: list[Word], at: int) -> Rewrite:
        word, context = words[at], self._context
        following = words[at + 1] if at + 1 < len(words) else None
        if (
            word.kind == Kind.NAME
            and following
            and following.is_sign("=", "+=", ":")
            and word.touches(following)
        ):
            return 2, []
        if word.kind != Kind.SIGN:
            return None
        if (word.text == "," and self._commas_join) or (word.text == ";" and following is None):
            return 1, []
        if word.text == "/" and at and following:
            context.warn(
                "ordered choice / is read as |, which gives no alternative priority", word.span
            )
            return 1, [Word(Kind.OPERATOR, "|", word.span)]
        if word.text in ("~", "!", "!.", "&") and (following or word.text == "!."):
            end = _operand_end(words, at + 1)
            members = self._members(words[at + 1 : end], 0) if word.text == "~" else None
            if members is None:
                feature = (
                    "negations of more than characters"
                    if word.text == "~"
                    else "PEG predicates (& and !)"
                )
                raise context.unsupported(feature, word.span)
            return end - at, [class_word(complement(members), word, words[end - 1])]
        if word.text == "->" and following and following.kind == Kind.NAME:
            return 2, []
        if re.fullmatch(r"\.[*+?]?", word.text) and self._lexical:
            postfix = [Word(Kind.OPERATOR, word.text[1], word.span)] if word.text[1:] else []
            return 1, [class_word(EVERYTHING, word, word), *postfix]
        if word.text == "." and following is None:
            return 1, []
        if word.text not in ("$", "$$", "⊣", "#"):
            context.warn(f"{word.text} has no quotes, but is read as a terminal", word.span)
        return None

    def _read_exceptions(self, words: list[Word]) -> None:
        """`a - b` is exact for sets of characters. Nothing else can be subtracted in a CFG."""
        at = 1
        while at < len(words) - 1:
            start, end = at, at
            if words[at].is_sign("-") and _ends_operand(words[at - 1]):
                start, end = _operand_start(words, at - 1), _operand_end(words, at + 1)
            if end <= at + 1:
                at += 1
                continue
            kept, lost = self._members(words[start:at], 0), self._members(words[at + 1 : end], 0)
            if kept and lost and difference(kept, lost):
                words[start:end] = [
                    class_word(difference(kept, lost), words[start], words[end - 1])
                ]
                at = start + 1
            else:
                line = self._context.line_of(words[at].span)
                message = f"the exception on line {line} is left out, so the rule accepts more"
                self._context.warn(message, words[at].span)
                while end < len(words) and words[end].is_operator(*POSTFIX):
                    end += 1
                del words[at:end]

    def _members(self, words: list[Word], depth: int) -> Characters | None:
        """The characters that `words` stand for, if they are a choice of single ones."""
        ranges: list[tuple[int, int]] = []
        operands = [word for word in words if not word.is_operator("(", ")")]
        for at, word in enumerate(operands):
            members: Characters | None = () if at % 2 and word.is_operator("|") else None
            if at % 2 == 0:
                members = self._members_of(word, depth)
            if members is None:
                return None
            ranges += members
        return union(ranges) or None

    def _members_of(self, word: Word, depth: int) -> Characters | None:
        if word.kind == Kind.CLASS:
            return members_of_class(self._context, word)
        if word.kind == Kind.QUOTED:
            return characters_of(word.text) if len(word.text) == 1 else None
        if word.kind == Kind.PROSE and re.fullmatch(r"(?i)(?:any|all)[\w ]* char\w*", word.text):
            return EVERYTHING
        if word.text in self._rules and word.text not in self._sets and depth < 20:
            self._sets[word.text] = None
            self._sets[word.text] = self._members(self._rules[word.text], depth + 1)
        return self._sets.get(word.text)


def members_of_class(context: Context, word: Word) -> Characters:
    if re.search(r"\\[pP]\{|\[:\w+:\]", word.text):
        raise context.unsupported("named character properties, except in a /pattern/,", word.span)
    try:
        members = read_class(word.text)
    except ValueError as error:
        raise context.error(str(error), word.span) from None
    if not members:
        raise context.error("this class holds no character", word.span)
    return members


def _ends_operand(word: Word) -> bool:
    return word.kind not in (Kind.SIGN, Kind.OPERATOR) or word.is_operator(
        *CLOSERS.values(), *POSTFIX
    )


def _operand_end(words: list[Word], at: int) -> int:
    depth = 0
    for end in range(at, len(words)):
        depth += words[end].is_operator(*CLOSERS) - words[end].is_operator(*CLOSERS.values())
        if depth <= 0:
            return end + 1 if _ends_operand(words[end]) and depth == 0 else at
    return at


def _operand_start(words: list[Word], at: int) -> int:
    depth = 0
    for start in range(at, 0, -1):
        depth += words[start].is_operator(*CLOSERS.values()) - words[start].is_operator(*CLOSERS)
        if depth <= 0:
            return start
    return 0
