"""The signs left over in a file that quotes its terminals: commas, exceptions, negations."""

import re
from itertools import pairwise

from parsedbg.grammar.guesses import OPEN
from parsedbg.notation.bnf.shorthands import Rewrite, class_word, rewrite
from parsedbg.notation.bnf.words import CLOSERS, POSTFIX, Body, Kind, Word
from parsedbg.notation.characters import (
    EVERYTHING,
    Characters,
    characters_of,
    complement,
    difference,
    read_class,
    union,
)
from parsedbg.notation.context import Context
from parsedbg.notation.dialect import Candidate, weighed

_LISTED_RANGES = re.compile(r"\[ ?\w-\w(?:\w-\w|_)*(?:(?: ?[|,] ?| )(?:\w-\w|\w)+)+ ?\]")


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
        self._full_stops = sum(word.is_sign(".") for body in bodies for word in body.words[-1:]) > 2
        self._commas_join = _commas_join(context, bodies, words)

    def resolve(self) -> None:
        for body in self._bodies:
            if any(word.kind == Kind.SIGN for word in body.words):
                self._read_exceptions(body.words)
                rewrite(body.words, self._step)

    def _step(self, words: list[Word], at: int) -> Rewrite:
        word, context = words[at], self._context
        following = words[at + 1] if at + 1 < len(words) else None
        if _is_label(words[at : at + 3]):
            return 2, []
        if word.kind != Kind.SIGN:
            return None
        is_end = word.text == ";" and (following is None or following.is_operator("ε"))
        if is_end or (word.text == "," and self._commas_join):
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
        if word.text in ("*?", "+?", "??") and at:
            return 1, [Word(Kind.OPERATOR, each, word.span) for each in word.text]
        if word.text == "-" and at and words[at - 1].is_operator("}"):
            return 1, [Word(Kind.OPERATOR, "+", word.span)]
        if word.text == "->" and following and following.kind == Kind.NAME:
            return 2, []
        if word.text == "." and following is None and (self._full_stops or not self._lexical):
            return 1, []
        if re.fullmatch(r"\.[*+?]{0,2}", word.text) and (self._lexical or word.text[1:]):
            postfix = [Word(Kind.OPERATOR, each, word.span) for each in word.text[1:]]
            return 1, [class_word(EVERYTHING, word, word), *postfix]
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
        operands = [word for word in words if not word.is_operator(*"()[]")]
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


def _commas_join(context: Context, bodies: list[Body], words: list[Word]) -> bool:
    """ISO's EBNF puts a comma between symbols, and other authors forget to quote theirs."""
    commas = [word for word in words if word.is_sign(",")]
    if not commas:
        return False
    pairs = [pair for body in bodies for pair in pairwise(body.words)]
    unjoined = sum(_ends_operand(x) and y.kind not in (Kind.SIGN, Kind.OPERATOR) for x, y in pairs)
    terminals = weighed(
        "terminals",
        ((Kind.QUOTED, ",") in (word[:2] for word in words), 3, "other commas stand in quotes"),
        (len(commas) >= unjoined, 6, "they stand between most symbols"),
        (4 * len(commas) >= unjoined, 1, "they stand between many symbols"),
    )
    joining = Candidate("joining symbols", 2, "most symbols go without")
    return context.prefers("bare commas", commas[0].span, terminals, joining)


def members_of_class(context: Context, word: Word) -> Characters:
    if re.search(r"\\[pP]\{|\[:\w+:\]", word.text):
        raise context.unsupported("named character properties, except in a /pattern/,", word.span)
    written = word.text
    if _LISTED_RANGES.fullmatch(written) and context.prefers(
        "separators in a class",
        word.span,
        Candidate("members", OPEN, "they stand between ranges"),
        Candidate("separators"),
        is_new=True,
    ):
        written = re.sub("[|, ]", "", written)
    try:
        members = read_class(written)
    except ValueError as error:
        raise context.error(str(error), word.span) from None
    if not members:
        raise context.error("this class holds no character", word.span)
    return members


def _is_label(words: list[Word]) -> bool:
    """`left=expr`."""
    named = len(words) == 3 and words[0].kind == Kind.NAME and words[1].is_sign("=", "+=", ":")
    return named and words[0].touches(words[1]) and words[1].touches(words[2])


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
