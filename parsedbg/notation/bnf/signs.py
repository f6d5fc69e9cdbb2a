"""What a file shows about its bare signs: the evidence for operators and for terminals.

An author who quotes signs leaves only operators bare. In any other file a sign is a terminal
unless its use gives it away: a star that clings to an operand, a bar inside brackets, braces
around `, item`. Each such observation is one objection, with a weight, to one reading.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from parsedbg.grammar.guesses import OPEN
from parsedbg.grammar.source import NOWHERE
from parsedbg.notation.bnf.words import CLOSERS, POSTFIX, Body, Kind, Word, is_epsilon
from parsedbg.notation.dialect import Candidate, weighed
from parsedbg.notation.tokens.names import KEYWORDS

TERMINALS, OPERATORS = "terminals", "operators"
_TYPES = ("int", "char", "void", "float", "double", "bool")
_OWN_SIGNS = {*"()[]{}|*+?$", "$$"}
_EBNF_SIGNS = {*_OWN_SIGNS, *",-~.;…&!/^", "..", "...", "*?", "+?", "??", "->", "=", "+="}
_EDGE = Word(Kind.SIGN, "|", NOWHERE)


class Use(NamedTuple):
    """Matching brackets, or one `*`, `+` or `?`, by their places in a right side."""

    body: Body
    left: int
    right: int
    has_bar: bool = False

    def word(self, at: int) -> Word:
        """Beyond either end of the right side, a bar."""
        words = self.body.words
        return words[at] if 0 <= at < len(words) else _EDGE

    @property
    def sign(self) -> str:
        return self.body.words[self.left].text

    @property
    def before(self) -> Word:
        return self.word(self.left - 1)

    @property
    def after(self) -> Word:
        return self.word(self.right + 1)

    @property
    def clings_left(self) -> bool:
        return self.before.text != "|" and self.before.touches(self.word(self.left))

    @property
    def clings_right(self) -> bool:
        """As the sign does in `E+T` and `(a)*b`."""
        is_operand = self.after.kind not in (Kind.SIGN, Kind.OPERATOR) or self.after.text == "("
        return is_operand and self.word(self.right).touches(self.after)

    @property
    def is_last(self) -> bool:
        is_sign = self.after.kind in (Kind.SIGN, Kind.OPERATOR)
        return is_sign and self.after.text in ("|", *CLOSERS.values())

    @property
    def is_infix(self) -> bool:
        """`a + b`: a plus or a star that does not cling to the first of two names."""
        if self.sign not in ("+", "*"):
            return False
        named = {self.before.kind, self.after.kind} <= {Kind.NAME, Kind.ANGLE}
        is_count = self.before.text.isdigit()
        return named and not (self.clings_left or is_count)

    @property
    def is_binary(self) -> bool:
        """`E -> E + T`, which nobody means as a repetition of E."""
        return self.is_infix and self.body.lhs[:2] in (self.before[:2], self.after[:2])

    @property
    def hugs(self) -> bool:
        first, last = self.word(self.left + 1), self.word(self.right - 1)
        return self.word(self.left).touches(first) and last.touches(self.word(self.right))

    @property
    def has_edge_bar(self) -> bool:
        """In `( | )` and `( A | B | )` the brackets are alternatives themselves."""
        return self.word(self.left + 1).is_sign("|") or self.word(self.right - 1).is_sign("|")

    @property
    def is_repeated(self) -> bool:
        if not self.after.is_sign(*POSTFIX) or self.right == self.left + 1:
            return False
        # `R -> (R)*` is a grammar of regular expressions.
        holds_rule = (
            self.word(self.left + 1)[:2] == self.body.lhs[:2] and self.right == self.left + 2
        )
        if holds_rule and self.before.is_sign("|"):
            return False
        star = Use(self.body, self.right + 1, self.right + 1)
        return not star.clings_right if star.clings_left else star.is_last

    @property
    def is_idle(self) -> bool:
        """`F -> ( E )` groups nothing."""
        return self.sign == "(" and not (self.has_bar or self.after.is_sign(*POSTFIX))

    @property
    def giveaway(self) -> str:
        """Why these brackets can hardly be terminals, if there is a reason."""
        first, last = self.word(self.left + 1), self.word(self.right - 1)
        if self.has_bar and not self.has_edge_bar:
            return "they hold a choice"
        if self.is_repeated:
            return f"{self.after.text} follows them"
        if self.sign == "(":
            return ""
        starts_choice = first.is_sign("(") and self.word(self.left + 2).is_sign("+", "*")
        if first.is_sign(*",;+-*=:.", ":=") or first.text.lower() == "else" or starts_choice:
            return f"no phrase begins with {first.text}"
        echoes = self.before[:2] == last[:2] != self.body.lhs[:2] and last.kind != Kind.SIGN
        is_letter = self.right == self.left + 2 and len(last.text.rstrip("'")) == 1
        return f"they repeat {last.text}" if echoes and self.sign == "{" and not is_letter else ""

    @property
    def echoes_letter(self) -> bool:
        """`D{D}` is a number in one exercise, and a sentence of brackets in another."""
        return (
            self.sign == "{"
            and self.before[:2] == self.word(self.left + 1)[:2] != self.body.lhs[:2]
        )


def pairs_in(body: Body) -> Iterator[Use]:
    opened: list[int] = []
    barred: set[int] = set()
    for at, word in enumerate(body.words):
        if word.text not in "()[]{}|" or word.kind != Kind.SIGN:
            continue
        if word.text in CLOSERS:
            opened.append(at)
        elif opened and word.text == "|":
            barred.add(opened[-1])
        elif opened and word.text == CLOSERS[body.words[opened[-1]].text]:
            yield Use(body, opened[-1], at, opened.pop() in barred)


def uses_of(bodies: list[Body], signs: tuple[str, ...] | None = None) -> list[Use]:
    """Of those bare signs, or of all but the bar."""
    return [
        Use(body, at, at)
        for body in bodies
        for at, word in enumerate(body.words)
        if (word.text in signs if signs else word.text != "|") and word.kind == Kind.SIGN
    ]


class SignEvidence:
    def __init__(self, bodies: list[Body], declares: bool, in_letters: bool) -> None:
        words = [word for body in bodies for word in body.words]
        self.pairs = [pair for body in bodies for pair in pairs_in(body)]
        self.signs = uses_of(bodies)
        self._in_letters, self._declares = in_letters, declares
        quoted = [word.text for word in words if word.kind == Kind.QUOTED and word.text]
        self._quoted = set(quoted)
        self._quoted_signs = sum(not text[0].isalnum() and text != "|" for text in quoted)
        self._has_classes = any(word.kind in (Kind.CLASS, Kind.PATTERN) for word in words)
        self._spells_epsilon = any(map(is_epsilon, words))
        sure = [pair for pair in self.pairs if pair.giveaway]
        has_postfix = any(map(self._is_postfix, self.signs)) or any(p.is_repeated for p in sure)
        self._is_ebnf = bool(sure) or has_postfix
        self._is_postfix_only = has_postfix and all(pair.sign == "(" for pair in sure)
        self._is_spaced = any(pair.sign != "(" and not pair.hugs for pair in sure)
        full = [pair for pair in self.pairs if pair.right > pair.left + 1]
        self._strays = Counter(use.sign[0] for use in self.signs) - Counter(
            use.sign for use in full
        )
        plain = any(use.sign not in _OWN_SIGNS or use.is_infix for use in self.signs)
        self._has_plain_signs = plain or any(pair.is_idle for pair in self.pairs)
        names = {word.text for word in words if word.kind == Kind.NAME and word.text.isupper()}
        bare = {word.text for word in words if word.kind == Kind.NAME and word.text.islower()}
        bare -= {body.lhs.text for body in bodies}
        self._bare_keywords = sorted(filter(KEYWORDS.fullmatch, bare))
        self._names_tokens = len(names - {body.lhs.text for body in bodies}) > 3

    def quotes(self, sign: str) -> bool:
        return sign in self._quoted

    def _is_postfix(self, use: Use) -> bool:
        if use.sign not in POSTFIX:
            return False
        is_own = use.before[:2] == use.body.lhs[:2] or use.before.text in _TYPES
        clings = use.clings_left and use.before.kind != Kind.SIGN and not use.clings_right
        return clings and not (is_own or self._in_letters)

    def _is_loose(self, use: Use) -> bool:
        """Whether this is a bare sign that EBNF has no use for in this place."""
        if use.sign in ("=", ";") and use.sign not in self._quoted:
            return use.sign == ";" or not use.clings_left
        if use.sign in (*POSTFIX, ",", "-", ";", "=", "/"):
            return use.before.is_sign("|", *CLOSERS) or use.is_binary
        return use.sign not in _EBNF_SIGNS

    def on_quoting(self) -> tuple[Candidate, Candidate]:
        """For the question whether the author quotes all the signs that are terminals."""
        others = (use for use in self.signs if use.sign not in "()[]{}")
        loose = [use.sign for use in others if self._is_loose(use)]
        if self._quoted_signs < 3 and not any(map(str.isalpha, self._quoted)):
            loose += [] if self._declares or self._is_ebnf else self._bare_keywords
        idle = "(" not in self._quoted and any(pair.is_idle for pair in self.pairs)
        quotes = bool(self._quoted - {"|"})
        is_formal = self._has_classes or (
            (self._declares or "|" in self._quoted) and not self._has_plain_signs
        )
        return (
            weighed(
                TERMINALS,
                (self._quoted_signs, 0.7, "other signs stand in quotes"),
                ((quotes or is_formal) and not loose, 8, "terminals are quoted or declared"),
            ),
            weighed(
                OPERATORS,
                (len(loose), 2, f"EBNF has no use for {loose[0] if loose else ''}"),
                (idle and not (self._declares or quotes), 9, "some ( ) group nothing"),
                (not quotes, 4, "no terminal stands in quotes"),
            ),
        )

    def on_pair(self, pair: Use, is_strict: bool) -> tuple[Candidate, Candidate]:
        is_quoted, is_round = pair.sign in self._quoted, pair.sign == "("
        if giveaway := pair.giveaway:
            return Candidate(TERMINALS, 2 * OPEN if is_strict else 6, giveaway), Candidate(
                OPERATORS
            )
        if pair.echoes_letter and not (is_strict or self._is_ebnf):
            return Candidate(TERMINALS, 1, "they repeat a letter"), Candidate(OPERATORS, warns=True)
        if is_round and not (is_quoted or is_strict):
            cost = 3 * OPEN if pair.has_edge_bar or pair.right == pair.left + 1 else 5
            return Candidate(TERMINALS), Candidate(OPERATORS, cost, "they group nothing")
        inside = pair.body.words[pair.left : pair.right]
        holds_quoted = any(word.kind in (Kind.QUOTED, Kind.CLASS) for word in inside)
        # One quoted sign does not make every bracket an operator.
        is_firm = is_strict and (len(self._quoted) > 2 or not self._quoted or holds_quoted)
        is_firm = is_firm or (is_strict and self._declares)
        # Where nothing marks them as operators, these tell of the language's own brackets.
        is_bare = not (is_firm or is_quoted or is_round)
        is_idle = is_strict and pair.is_idle and not (is_quoted or holds_quoted)
        is_call = pair.before.kind != Kind.SIGN and pair.before.text.isalpha()
        is_call = is_call and (pair.before.kind == Kind.QUOTED or _is_name(pair.before))
        is_index = is_bare and pair.sign == "[" and _is_index(pair)
        hugs = pair.hugs and not (is_round or is_index or self._in_letters)
        is_signless = is_bare and not self._has_plain_signs
        is_whole = pair.before.is_sign("|") and pair.after.is_sign("|")
        is_program = (
            is_bare and pair.sign == "{" and pair.right + 1 - pair.left == len(pair.body.words)
        )
        is_program = is_program and re.search("(?i)prog|list|seq", pair.body.lhs.text) is not None
        is_plain = is_bare and not (self._is_ebnf or is_program)
        as_terminals = weighed(
            TERMINALS,
            (is_quoted, 6, f"{pair.sign} stands in quotes elsewhere"),
            (is_strict and not is_bare, 2 if is_idle else 8, "terminals are quoted or declared"),
            (is_bare and bool(self._quoted - {"|"}), 2, "other terminals stand in quotes"),
            (hugs, 2, "they hug what they hold"),
            (is_program, 1, f"{pair.body.lhs.text} sounds like a list"),
            (is_bare and self._is_ebnf, 1, "the file has other operators"),
            (is_signless and self._is_ebnf, 1, "no other sign is a terminal"),
            (is_signless and self._names_tokens, 3, "tokens have names"),
        )
        as_operators = weighed(
            OPERATORS,
            (pair.right == pair.left + 1 and not is_quoted, 12, "they hold nothing"),
            (pair.has_edge_bar and not (is_strict or is_quoted), 8, "each is an alternative"),
            (is_idle, 3 if is_call else 1.5, "they group nothing"),
            (is_plain, 1 if hugs or is_strict else 4.5, "the file has no other operator"),
            (
                is_bare and not (is_plain or is_program or hugs or self._is_spaced or is_strict),
                2,
                "operators hug",
            ),
            (is_plain and self._spells_epsilon, 2, "ε is spelt out"),
            (is_bare and self._strays[pair.sign] > 0, 2, f"another {pair.sign} holds nothing"),
            (is_bare and self._is_postfix_only, 2, "options and loops are written with ? and *"),
            (
                is_bare and is_whole and pair.right + 1 - pair.left < len(pair.body.words),
                1,
                "they would be an empty alternative",
            ),
            (is_index, 2, "they look like an index"),
            (is_bare and pair.sign == "{" and _is_block(pair), 3.5, "they look like a block"),
        )
        return as_terminals, as_operators

    def on_postfix(self, use: Use, is_strict: bool) -> tuple[Candidate, Candidate]:
        """The brackets before `use` have been settled."""
        operand, is_quoted = use.before, use.sign in self._quoted
        if use.is_infix and not (is_strict or is_quoted):
            return Candidate(TERMINALS), Candidate(
                OPERATORS, 2 * OPEN, "they stand between operands"
            )
        is_closed = operand.kind in (Kind.OPERATOR, Kind.CLASS) and (use.clings_left or use.is_last)
        is_bare = not (is_strict or is_closed or is_quoted)
        is_whole = use.word(use.left - 2).text == "|" and use.is_last
        is_loose = not use.clings_left and not (use.is_last and self._is_ebnf)
        as_terminals = weighed(
            TERMINALS,
            (is_closed, 6, "they follow a group"),
            (is_quoted, 6, f"{use.sign} stands in quotes elsewhere"),
            (is_strict, 4 if use.is_infix else 8, "terminals are quoted or declared"),
            (use.clings_left and not use.clings_right, 4, "they cling to what they follow"),
            (use.is_last and self._is_ebnf, 1, "no operand follows"),
        )
        as_operators = weighed(
            OPERATORS,
            (is_bare and (is_loose or use.clings_right), 5, "they stand like infix operators"),
            (
                is_bare and self._in_letters and use.sign != "?",
                5 if is_whole else 9,
                "letters run together",
            ),
            (is_strict and use.is_infix and not is_quoted, 3, "they stand between two operands"),
            (use.is_binary and not is_quoted, 6, "they stand between two operands"),
            (is_bare and is_whole and _is_alternative(use), 8, f"{operand.text} is there already"),
            (is_bare and operand.text in _TYPES, 5, f"{operand.text}{use.sign} is a type"),
        )
        return as_terminals, as_operators


def _is_name(word: Word) -> bool:
    return re.search(r"(?i)^id|ident|name|var|array", word.text) is not None


def _is_index(pair: Use) -> bool:
    """`id[expr]`, or `id [ expr ]`."""
    if pair.before.kind == Kind.SIGN:
        return False
    is_value = re.search(r"(?i)^e$|exp|num|index|int", pair.word(pair.left + 1).text)
    return bool(_is_name(pair.before) and is_value) or (
        pair.clings_left and pair.before.kind == Kind.NAME
    )


def _is_block(pair: Use) -> bool:
    """`if ( c ) { s }`, or `block -> { s }`."""
    is_whole = pair.before.is_sign("|") and pair.after.is_sign("|")
    is_named = re.search(r"(?i)blo[cq]|body|compound", pair.body.lhs.text)
    follows_head = pair.before.is_sign(")") or pair.before.text.lower() == "else"
    return (is_whole and bool(is_named)) or (
        follows_head and not pair.word(pair.left + 1).is_sign("(")
    )


def _is_alternative(use: Use) -> bool:
    """`R -> R*` and `F -> P* | P` are grammars of regular expressions."""
    words = use.body.words
    bars = [-1, *(at for at, word in enumerate(words) if word.is_sign("|")), len(words)]
    lone = [words[left + 1][:2] for left, right in pairwise(bars) if right == left + 2]
    return use.before[:2] in (use.body.lhs[:2], *lone)
