"""Lines that begin with `%`: tokens, precedence and the start symbol."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple, cast

from parsedbg.grammar.definition import INITIAL, Associativity, TokenRule
from parsedbg.grammar.source import Span
from parsedbg.notation.bnf.comments import blank
from parsedbg.notation.bnf.words import Kind, Word
from parsedbg.notation.characters import unescape
from parsedbg.notation.context import NOTATIONS, OWN, Context
from parsedbg.notation.patterns import check_pattern

ASSOCIATIVITIES = ("left", "right", "nonassoc", "precedence")
_LINE = re.compile(
    r"^[ \t]*%(?!(?:prec|empty)\b|[xdb][0-9A-Fa-f]+\b|[si]\")([a-z][\w-]*)(.*)", re.M
)
_SYMBOLS = (
    r"""(?P<comment>(?:#|//|/\*).*)|(?P<quoted>"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')"""
    r"|(?P<angle><(?:\\.|[^\\>\s=])(?:\\.|[^\\<>])*>)|(?P<name>\w[^\s,;/\"=]*|\S+)"
)
_SYMBOL = re.compile(_SYMBOLS)
_SYMBOL_OR_PATTERN = re.compile(
    rf"/(?P<pattern>(?:\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|[^/\\])+)/(?P<flags>[imsx]*)|{_SYMBOLS}"
)


class Level(NamedTuple):
    associativity: Associativity
    terminals: list[Word]
    span: Span


@dataclass
class Declarations:
    notation: str | None = None
    start: Word | None = None
    end_marker: str | None = None
    tokens: list[tuple[Word | None, TokenRule | None]] = field(default_factory=list)
    """A name without a rule is only declared; a rule without a name is skipped text."""
    ignored: list[Word] = field(default_factory=list)
    levels: list[Level] = field(default_factory=list)
    expected: dict[str, int] = field(default_factory=dict)

    @property
    def any(self) -> bool:
        return bool(self.tokens or self.levels or self.start)

    @property
    def names(self) -> set[str]:
        """The terminals that a declaration mentions."""
        ranked = (word for level in self.levels for word in level.terminals)
        return {word.text for word in (*ranked, *(word for word, _ in self.tokens)) if word}


def take_declarations(context: Context, text: str) -> tuple[str, Declarations]:
    """Also returns `text` with those lines blank."""
    declarations = Declarations()

    def take(line: re.Match[str]) -> str:
        if line[1] == "read" and not context.overrides.version_1:
            _declare_answer(context, line)
            return blank(line[0])
        scanner = _SYMBOL_OR_PATTERN if line[1] in ("token", "skip", "ignore") else _SYMBOL
        found = scanner.finditer(text, *line.span(2))
        words = [_word(match) for match in found if not match["comment"]]
        separators = ((Kind.NAME, ","), (Kind.NAME, ";"))
        words = [word for word in words if word[:2] not in separators] or words
        span = Span(line.start(1) - 1, words[-1].span.end if words else line.end(1))
        _declare(context, declarations, line[1], words, span)
        return blank(line[0])

    return _LINE.sub(take, text), declarations


def _declare_answer(context: Context, line: re.Match[str]) -> None:
    span = Span(line.start(1) - 1, line.end())
    if not (parts := re.fullmatch(r'\s+"((?:\\.|[^"\\])+)"\s+as\s+(\S.*?)\s*', line[2])):
        raise context.error('expected  %read "TOPIC" as ANSWER', span)
    context.declared[unescape(parts[1])] = parts[2], span


def token_rule(context: Context, word: Word, span: Span, may_be_empty: bool = False) -> TokenRule:
    """The rule for a pattern or a quoted text, yet to be given its terminal."""
    if word.kind == Kind.PATTERN:
        check_pattern(context, word.text, word.span, may_be_empty)
    elif not word.text:
        raise context.error("a token cannot be the empty text", word.span)
    return TokenRule(None, word.text, literal=word.kind != Kind.PATTERN, span=span)


def _word(match: re.Match[str]) -> Word:
    span = Span(*match.span())
    if match.lastgroup == "flags":
        flags, pattern = match["flags"], match["pattern"]
        return Word(Kind.PATTERN, f"(?{flags}:{pattern})" if flags else pattern, span)
    if match["name"]:
        return Word(Kind.NAME, match[0], span)
    return Word(Kind.QUOTED if match["quoted"] else Kind.ANGLE, unescape(match[0][1:-1]), span)


def _declare(
    context: Context, declarations: Declarations, directive: str, words: list[Word], span: Span
) -> None:
    only = words[0].text if len(words) == 1 else ""
    if directive in ASSOCIATIVITIES and words:
        declarations.levels.append(Level(cast(Associativity, directive), words, span))
    elif directive in ("token", "declare") and words:
        _declare_token(context, declarations, words, span)
    elif directive in ("skip", "ignore") and words:
        if words[0].kind == Kind.NAME and words[0].text.isidentifier():
            declarations.ignored += words
        else:
            declarations.tokens.append(
                (None, _conditional_rule(context, declarations, words, span))
            )
    elif directive == "start" and only:
        declarations.start = words[0]
    elif directive == "end" and only:
        declarations.end_marker = only
    elif directive == "notation" and only in NOTATIONS:
        declarations.notation = only
    elif directive in ("expect", "expect-rr") and re.fullmatch("[0-9]{1,9}", only):
        declarations.expected[directive] = int(only)
    elif directive in _USAGE:
        raise context.error(f"expected  %{directive} {_USAGE[directive]}", span)
    elif directive != "import":
        context.warn(f"%{directive} is not a known declaration, and is skipped", span)


_USAGE = {
    **dict.fromkeys(ASSOCIATIVITIES, "TERMINAL..."),
    "token": 'NAME /pattern/  or  %token NAME "text"',
    "skip": "/pattern/",
    "start": "NAME",
    "end": '"text"',
    "notation": "|".join(NOTATIONS),
    "expect": "NUMBER",
    "expect-rr": "NUMBER",
}


def _declare_token(
    context: Context, declarations: Declarations, words: list[Word], span: Span
) -> None:
    words = [word for word in words if word[:2] not in ((Kind.NAME, "="), (Kind.NAME, ":"))]
    if not words or words[0].kind == Kind.PATTERN:
        raise context.error(f"expected  %token {_USAGE['token']}", span)
    if all(
        word.kind == Kind.ANGLE or (word.text.lstrip("_")[:1].isalpha() and word.kind == Kind.NAME)
        for word in words[1:]
    ):
        declarations.tokens += [(word, None) for word in words]
    else:
        declarations.tokens.append(
            (words[0], _conditional_rule(context, declarations, words[1:], span))
        )


def _conditional_rule(
    context: Context, declarations: Declarations, words: list[Word], span: Span
) -> TokenRule:
    """`/pattern/ %in A B %begin C`, where both clauses are optional."""
    if words[0].kind not in (Kind.PATTERN, Kind.QUOTED):
        problem = "is never closed" if words[0].text[0] in "/\"'" else 'needs /slashes/ or "quotes"'
        raise context.error(f"this pattern {problem}", words[0].span)
    # A written-out flex lexer may hold `a*`, which flex allows.
    rule = token_rule(context, words[0], span, may_be_empty=declarations.notation == OWN)
    rest = " ".join(word.text for word in words[1:])
    clauses = re.fullmatch(r"(?:%in((?: [^\s%]+)+) ?)?(?:%begin (\S+))?", rest)
    if not clauses:
        raise context.error(
            "unexpected text after the pattern; write / in one as \\/", words[1].span
        )
    conditions = tuple(clauses[1].split()) if clauses[1] else (INITIAL,)
    return TokenRule(None, rule.pattern, rule.literal, False, span, conditions, clauses[2])
