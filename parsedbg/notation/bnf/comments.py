"""Blanks out comments, keeping every offset.

Most comment marks are also somebody's terminal. At the start of a line a mark always begins a
comment. Further on it does so where the file quotes its terminals, or where prose follows.
"""

import re
from collections import Counter

from parsedbg.grammar.source import Span
from parsedbg.notation.context import OWN, Context
from parsedbg.notation.dialect import Candidate

REGEX = (
    r"/(?![\s*/|)])(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\s\[]| (?![|/]))+/[imsx]*(?![^\s;,.)\]*+?|])"
)
_CLASS = r"\[\^?(?:\\.|[^\]\s\\]){1,200}\]|\[\^[^\]\s]{1,200}\]"
_LONE_BACKSLASH = re.compile(
    r"""(?<![^\s|(])(["'])\\\1(?=[ \t]*(?:[|,;)\]]|$)|[ \t]+[<\w(])""", re.M
)
_WORD = re.compile(r"[^\W\d_][\w-]+")
_MARKS = (
    r"(?P<block>/\*|\(\*(?![ \t]*[|)])|<!--|\{- (?=[^\n{}|]*\w -\}))"
    r"|(?P<line>//|(?<![^\s;])#|(?<!\S)(?:--(?!-*>)|%(?= |%))|;)"
)
_CLOSERS = {"/*": "*/", "(*": "*)", "<!--": "-->", "{- ": "-}"}
_NEXT_RULE = re.compile(r"\s*<?[\w' -]+>?\s*(?:::=|:=|=|:|-+>|→)")


def has_escapes(text: str) -> bool:
    """False where `"\\"` is a backslash, and not the start of a longer string."""
    return not _LONE_BACKSLASH.search(text) or bool(re.search(r"""(["'])\\\\\1""", text))


def string_pattern(escapes: bool, exact: bool) -> str:
    inside = r"(?:\\.|[^{0}\\\n])*" if escapes else r"[^{0}\n]*"
    straight = [f"{mark * 3}(?![^\\s|,;)])|{mark}{inside.format(mark)}{mark}" for mark in "'\""]
    curly = ['[“”„][^“”"\n]*[“”"]', '"[^“”"\n]*”', "[‘’`][^‘’'`´\n]+[‘’'`´]|[‘’]{2}", "'[^‘’'\n]+’"]
    backslash = [rf"{mark}\\{mark}(?= [-|,] {mark})" for mark in "'\"" if not exact]
    return "|".join([*backslash, *straight, *curly])


def blank(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)


def strip_comments(context: Context, text: str, notation: str | None) -> tuple[str, str]:
    """`text` without comments, and the same with the inside of quotes masked too."""
    exact = notation == OWN
    strings = string_pattern(exact or (notation != "abnf" and has_escapes(text)), exact)
    angles = r"<(?:\\.|[^\\>\n])*>" if notation == OWN else r"<\w[^<>\n|]{0,80}>"
    scanner = re.compile(
        rf"(?P<string>(?<![\w'’])(?:{strings})|(?=\")(?:{strings})|(?<!\S){REGEX})"
        rf"|{_CLASS}|{angles}|{_MARKS}"
    )
    evidence = _Evidence(text, notation)
    plain, masked, position, copied = [], [], 0, 0
    while match := scanner.search(text, position):
        start, position = match.span()
        if match["string"]:
            kept, hidden = match[0], '"' + "_" * (len(match[0]) - 2) + '"'
        elif match.lastgroup and (end := evidence.comment_end(context, match)):
            position = end
            kept = hidden = blank(text[start:end])
        else:
            continue
        plain += [text[copied:start], kept]
        masked += [text[copied:start], hidden]
        copied = position
    return "".join([*plain, text[copied:]]), "".join([*masked, text[copied:]])


class _Evidence:
    def __init__(self, text: str, notation: str | None) -> None:
        self._text = text
        self._comments: dict[str, bool] = {}
        self._exact = notation in (OWN, "abnf")
        code = re.sub(r"(?:#|//|--) .*", "", text)
        self._words = Counter(_WORD.findall(code))
        self._quoted_signs = set(re.findall(r"""(?<![\w'])["']([^\w\s"'|]+)["']""", code))
        self._semicolon_lines = bool(re.search(r"^[ \t]*;+[ \t]*\w", text, re.MULTILINE))
        self._openers = set(re.findall(r"^[ \t]*(\S+)", code, re.MULTILINE)) - {"|"}
        self._actions = len(re.findall(r"\S[ \t]+#\w+[ \t]*$", code, re.MULTILINE)) > 2
        self._last_closer = {closer: text.rfind(closer) for closer in _CLOSERS.values()}

    def comment_end(self, context: Context, match: re.Match[str]) -> int | None:
        text, mark = self._text, match[0]
        line = context.source.line_span(context.line_of(Span(*match.span())))
        first = not text[max(line.start, match.start() - 200) : match.start()].strip()
        if match["block"]:
            if self._last_closer[_CLOSERS[mark]] >= match.end():
                return text.index(_CLOSERS[mark], match.end()) + len(_CLOSERS[mark])
            if first:
                raise context.error("this comment is never closed", Span(*match.span()))
            return None
        rest = text[match.end() : min(line.end, match.end() + 200)]
        if mark == "#" and re.match(r"x[0-9A-Fa-f]+\b", rest):
            return None
        if first:
            return line.end if mark != ";" or rest.strip() or self._exact else None
        if not self._ends_line(mark, rest):
            return None
        if not (self._exact or self._quoted_signs or mark in self._comments):
            terminal = Candidate("a terminal", 2, "words follow that no rule has")
            topic, place = f"{mark} after a rule", Span(*match.span())
            self._comments[mark] = context.prefers(topic, place, terminal, Candidate("a comment"))
        return line.end if self._comments.get(mark, True) else None

    def _ends_line(self, mark: str, rest: str) -> bool:
        if self._exact:
            return mark in "#;"
        if not rest.strip() or rest.lstrip().startswith("|"):
            return False
        if mark == ";":
            prose = self._semicolon_lines and bool(re.match(r"\s*\w", rest))
            return prose and bool(self._quoted_signs) and not _NEXT_RULE.match(rest)
        if self._quoted_signs and mark != "%":
            return True
        if mark == "#" and not rest[0].isspace():
            # `#name` is an action symbol or a terminal, unless a sentence goes on from it.
            rest = re.sub(r"#\w+", "", mark + rest)
            return (
                not self._actions
                and sum(self._words[word] == 1 for word in _WORD.findall(rest)) > 1
            )
        if "|" in rest and (mark in ("--", "%") or rest.split()[0] in self._openers):
            return False
        unknown = [word for word in _WORD.findall(rest) if not self._words[word]]
        if mark in ("--", "%"):
            return len(unknown) > 1
        return bool(unknown) or not rest.isascii() or bool(re.fullmatch(r"\s*\(?\d+\)?\s*", rest))
