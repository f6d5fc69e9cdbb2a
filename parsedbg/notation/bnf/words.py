"""Cuts right sides into words. Whether a sign is a terminal or an operator is decided later."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from parsedbg.grammar.source import Span
from parsedbg.notation.bnf.comments import REGEX, string_pattern
from parsedbg.notation.bnf.heads import NAME, PRIMES
from parsedbg.notation.characters import unescape

CLOSERS = {"(": ")", "[": "]", "{": "}"}
POSTFIX = ("*", "+", "?")
WHOLE_WORDS = (
    "id|num|number|digit|int|float|real|char|void|bool|eps|epsilon|lambda|null|empty"
    "|if|then|else|while|do|begin|end|true|false|and|or|not|other|print|const|var|ident|string"
)
EMPTY_WORDS = (
    r"\\(?:(?:var)?epsilon|lambda)|[Ee](?:psilon|ps|mpty)|[Ll]ambda|[Nn](?:ull|il|one)"
    "|EPSILON|EMPTY|LAMBDA|NULL|NIL"
)
"""These stay whole in a compact grammar, where they stand alone."""
CAPITAL = r"[A-Z](?:'*|\d|[₀-₉])"
CLASS = r"\[(?!\[\[)\^?\]?(?:\\.|[^\]\\\n]){0,400}+\]"
PLAIN_CLASS = r"\[\^?[^\]\n]{1,400}\]"
BOXED = r"(?<![^\s|(])<(?:[^\w\s<>|]{1,3}|[<>]=?)>(?![^\s|)])|(?<![^\s(])<\|\|?>(?![^\s)])"
_ANGLE = r"<(?=\w)[^<>\n|\[]{0,80}(?<![\s=-])>|[⟨〈‹][^⟩〉›\n]{1,80}[⟩〉›]"
_WIDE_SIGNS = str.maketrans("（）［］｛｝｜∣│，；：＝＋＊∗−–", "()[]{}|||,;:=+**--")
_PRIME_FORMS = str.maketrans({"’": "'", "′": "'", "`": "'", "´": "'", "″": "''"})
_RANGE = re.compile(r"[a-z]-[a-z]|[A-Z]-[A-Z]|\d-\d|\\\S|#x[0-9A-Fa-f]+|[^\x00-\x7f]-[^\x00-\x7f]")


class Kind(StrEnum):
    """A kind and a text, joined, are the key of a symbol until it has its final name."""

    NAME = "n"
    ANGLE = "<"
    QUOTED = "'"
    ANY_CASE = "i"
    CLASS = "["
    PATTERN = "/"
    PROSE = "?"
    SIGN = "s"
    OPERATOR = "o"


class Word(NamedTuple):
    kind: Kind
    text: str
    span: Span

    def is_sign(self, *texts: str) -> bool:
        return self.text in texts and self.kind == Kind.SIGN

    def is_operator(self, *texts: str) -> bool:
        return self.text in texts and self.kind == Kind.OPERATOR

    def touches(self, following: "Word") -> bool:
        return self.span.end == following.span.start


class Body(NamedTuple):
    lhs: Word
    words: list[Word]
    end: int
    """Where the rule ends in the file."""


@dataclass(frozen=True)
class Spelling:
    """How a file writes its words."""

    defined: frozenset[str]
    """The left sides, as `plain_name` gives them."""
    compact: bool = False
    whole_words: str = WHOLE_WORDS
    """Those that stay whole among letters."""
    escapes: bool = True
    classes: bool = False
    class_escapes: bool = True
    """False in W3C's notation, where a backslash in a class is only itself."""
    boxed_signs: bool = False
    """Whether `<=>` is the terminal `=`."""
    prose: bool = True
    """Whether `? ... ?` is a description in words, as in ISO EBNF."""
    exact: bool = False
    """True for the project's own notation, in which nothing is guessed."""
    epsilon: str | None = None
    """The user's word for the empty word."""


def is_epsilon(word: Word) -> bool:
    """Whether this is a spelling that is hardly ever anything but the empty word."""
    return word.text.lower() in ("ε", "ϵ", "epsilon", "eps", "empty") and word.kind != Kind.QUOTED


def plain_name(written: str) -> str:
    """A name with one form of prime, of angle bracket and of space."""
    if written.isidentifier():
        return written
    name = " ".join(written.translate(_PRIME_FORMS).split())
    if bracketed := re.fullmatch(r"[<⟨〈‹] ?(.*?) ?[>⟩〉›]('*)", name):
        return f"<{bracketed[1]}{bracketed[2]}>"
    return name


def name_word(name: str, span: Span) -> Word:
    if name[0] in "<[" and len(name) > 2:
        return Word(Kind.ANGLE, name[1:-1], span)
    return Word(Kind.NAME, name, span)


def is_surely_class(written: str, defined: frozenset[str]) -> bool:
    """`[a-z_]` and `[^"]` are; `[sign]`, `[arg-list]` and `["-"]` are options."""
    inside = written[1:-1]
    if inside.strip() in defined or (
        re.match(r"""\s*(["']).+\1""", inside) and "-" not in inside[:2]
    ):
        return bool(re.fullmatch(r"""["'](?:\\.|["'])+""", inside)) and inside[0] != inside[-1]
    rest = _RANGE.sub("", inside)
    if inside.startswith("^"):
        return len(inside) > 1 and not re.match(r"\^ +[\w<]", inside)
    wordy = re.search(r"[^\W\d]{3}|<\w| \w|^\w+$", rest) and not re.match(r"\\|.-.", inside)
    return inside in ("+-", "-+") or (rest != inside and not wordy)


def _is_prose(inside: str) -> bool:
    """ISO's `? any letter ?`, and not the question marks of `c ? a : b | c ? a`."""
    even = inside.startswith(" ") == inside.endswith(" ")
    return even and not re.search(r"[|:]", re.sub('".*"', "", inside))


class Scanner:
    def __init__(self, text: str, spelling: Spelling) -> None:
        self._text = text if spelling.exact else text.translate(_WIDE_SIGNS)
        self._written = text
        self._spelling = spelling
        self._string = re.compile(string_pattern(spelling.escapes, spelling.exact))
        self._closing_quote = -1
        self._next = re.compile(self._pattern())

    def words(self, span: Span) -> list[Word]:
        return list(self._scan(span))

    def _pattern(self) -> str:
        spelling = self._spelling
        odd = [name for name in spelling.defined if spelling.compact or re.search(r"[\[ ]", name)]
        known = "|".join(re.escape(name) for name in sorted(odd, key=lambda n: (-len(n), n)))
        known = known.replace("'", f"[{PRIMES}]").replace("\\ ", r"\s+") or "(?!)"
        if spelling.exact:
            name = rf"{NAME}'*"
            return rf"(?P<exact><(?:\\.|[^\\>\n])+>)|(?P<name>{name})|(?P<sign>%\w+|\S)"
        if spelling.compact:
            whole = rf"(?<![a-z])(?:{spelling.whole_words})(?![a-z])"
            chosen = spelling.epsilon if (spelling.epsilon or "").isalnum() else "(?!)"
            return (
                rf"(?P<empty>(?<![\w'])(?:{EMPTY_WORDS}|{chosen})(?![\w']))"
                rf"|(?P<known>{known})|(?P<name>{whole}|\w)|(?P<sign>\.\.\.|\S)"
            )
        square = CLASS if spelling.class_escapes else PLAIN_CLASS
        boxed = BOXED if spelling.boxed_signs else r"(?<!\S)<[^\w\s<>=|-]>(?!\S)"
        return (
            rf"(?P<known>(?:{known})(?:(?<!\w)|(?![\w-])))|(?P<plain>[A-Za-z]\w*+(?!\S)|[()|{{}}](?=\s))"
            r"""|(?<=\s)(?P<simple>'[^\s'\\<]+'|"[^\s"\\<]+"|<\w+>)(?!\S)"""
            rf"|(?P<angle>{_ANGLE}|< [\w -]+ >)"
            rf"|(?P<pattern>(?<![^\s(|]){REGEX})|(?P<raw>r(?=[\"'])|#(?=[\"']\S\S)|(?i:regexp?)\()"
            rf"|(?P<code>#x[0-9A-Fa-f]{{1,6}}\b|U\+[0-9A-F]{{4,6}}\b)|(?P<square>{square})"
            r"|(?P<prose>\?(?<![^\s(|]\?) ?(?:[^\W\d]|\d ?[-.])"
            r"(?:\"[^\"\n]*\"|[^?\n])*+\?(?![^\s),;|]))"
            r"|(?P<escaped>(?<!\S)[!<>=]?(?:\\[^\w\s\\])+(?!\S))"
            rf"|(?P<boxed>{boxed})|(?P<tag></\w+>|(?<!\S)\[/\w*\]?(?!\S))"
            rf"|(?P<name>(?:[#\\](?=[^\W\d])|%(?=empty|prec))?(?![$@](?!\w)){NAME})"
            r"|(?P<sign>(?<=\s)\|\|(?!\S)|\.{2,}|[()\[\]{}|,;…]|(?<=[\w)\]}>\"'])[*+?](?![*+=])"
            r"|(?:(?!<\w[^<>\n|]{0,80}>)[^\w\s()\[\]{}|,;\"'“”‘’⟨〈‹…])+|\S)"
        )

    def _scan(self, span: Span) -> Iterator[Word]:
        position = span.start
        while match := self._next.search(self._text, position, span.end):
            # Most words stand between spaces, and need no further look.
            if match.lastgroup == "plain":
                kind = Kind.SIGN if match[0] in "()|{}" else Kind.NAME
                word = Word(kind, match[0], Span(*match.span()))
            elif match.lastgroup == "simple":
                kind = Kind.ANGLE if match[0][0] == "<" else Kind.QUOTED
                inside = self._written[match.start() + 1 : match.end() - 1]
                word = Word(kind, inside, Span(*match.span()))
            else:
                word = self._quoted(match.start(), span.end) or self._unquoted(match, span.end)
            position = word.span.end
            yield word

    def _quoted(self, start: int, limit: int) -> Word | None:
        match = self._string.match(self._written, start, limit)
        if not match or start == self._closing_quote:
            return None
        inside, end = match[0][1:-1], match.end()
        if not self._spelling.exact and self._quotes_are_terminals(inside):
            self._closing_quote = end - 1
            return None
        text = unescape(inside) if self._spelling.escapes else inside
        if re.match(r"i(?![\w'])", self._text[end : min(end + 2, limit)]) and text.isalpha():
            return Word(Kind.ANY_CASE, text, Span(start, end + 1))
        return Word(Kind.QUOTED, text, Span(start, end))

    def _quotes_are_terminals(self, inside: str) -> bool:
        """As in `<string> ::= "<letters>"` and `string -> " letters "`."""
        defined = self._spelling.defined
        spaced = inside[:1] == inside[-1:] == " " and inside.strip() in defined
        return spaced or any(name in defined for name in re.findall(_ANGLE, inside))

    def _unquoted(self, match: re.Match[str], limit: int) -> Word:
        group, text, span = match.lastgroup, match[0], Span(*match.span())
        written = self._written[span.start : span.end]
        first_sign = Word(Kind.SIGN, text[0], Span(span.start, span.start + 1))
        if group == "exact":
            return Word(Kind.ANGLE, unescape(written[1:-1]), span)
        if group == "angle" and text[1] == " " and plain_name(text) not in self._spelling.defined:
            return first_sign
        if group in ("known", "angle", "name", "empty"):
            return self._name(span, limit)
        if group == "pattern":
            body, _, flags = written[1:].rpartition("/")
            return Word(Kind.PATTERN, f"(?{flags}:{body})" if flags else body, span)
        if group == "raw":
            return self._raw_pattern(span, limit)
        if group == "code" and int(text[2:], 16) <= 0x10FFFF:
            return Word(Kind.QUOTED, chr(int(text[2:], 16)), span)
        if group == "square":
            members = written if self._spelling.class_escapes else written.replace("\\", "\\\\")
            return Word(Kind.CLASS, members, span) if self._is_class(members) else first_sign
        if group == "boxed":
            return Word(Kind.QUOTED, text[1:-1], span)
        if group == "escaped":
            return Word(Kind.QUOTED, text.replace("\\", ""), span)
        if group == "prose" and self._spelling.prose and _is_prose(text[1:-1]):
            return Word(Kind.PROSE, written[1:-1].strip(), span)
        return first_sign if group == "prose" else Word(Kind.SIGN, text, span)

    def _name(self, span: Span, limit: int) -> Word:
        """Quotes after a name are primes if a rule has that name, or if they open no string."""
        start, end = span if self._spelling.exact else (span.start, self._end_of_name(span))
        primed = end
        while primed < limit and self._text[primed] in PRIMES:
            primed += 1
        defined = self._spelling.defined
        ends = range(min(primed, end + 9), end, -1)
        found = next((at for at in ends if plain_name(self._written[start:at]) in defined), None)
        if found is None and primed > end:
            string = self._string.match(self._written, end, limit)
            opens = string and len(string[0]) > 2 and " " not in string[0]
            found = end if opens or self._text[end - 1] == ">" else primed
        span = Span(start, found or end)
        return name_word(plain_name(self._written[span.start : span.end]), span)

    def _end_of_name(self, span: Span) -> int:
        """`Expr-Term` and `id.id` are three symbols, unless a rule has that name."""
        name, defined = self._written[span.start : span.end], self._spelling.defined
        parts = re.split("[-.]", name)
        if name in defined or not parts[0].isidentifier():
            return span.end
        apart = "." in name or all(part in defined for part in parts)
        return span.start + len(parts[0]) if apart else span.end

    def _raw_pattern(self, prefix: Span, limit: int) -> Word:
        """`r"\\d+"`, Instaparse's `#"\\d+"` or `REGEXP('^\\d+$')`."""
        string = self._string.match(self._written, prefix.end, limit)
        call = self._text[prefix.end - 1] == "("
        if not string or f"{self._text[prefix.start]}'" in self._spelling.defined:
            return self._name(Span(prefix.start, prefix.end - call), limit)
        end = string.end() + (call and self._text[string.end() : string.end() + 1] == ")")
        pattern = re.sub(r"^\^(.*)\$$", r"\1", string[0][1:-1])
        return Word(Kind.PATTERN, pattern, Span(prefix.start, end))

    def _is_class(self, written: str) -> bool:
        defined = self._spelling.defined
        if not self._spelling.classes or len(written) < 3:
            return False
        inside = written[1:-1]
        symbols = re.search(r"""<\w|(["']).+\1|\w\s|\s\w|[^\W\d]{6}|^[A-Z_]{3,}$""", inside)
        named = any(name in defined for name in re.findall(NAME, inside))
        return is_surely_class(written, defined) or not (symbols or named or "|" in inside[1:-1])
