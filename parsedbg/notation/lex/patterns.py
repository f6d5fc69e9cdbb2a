"""Translates flex's patterns into those of the `regex` module."""

import re
from collections.abc import Mapping
from string import ascii_letters

from parsedbg.grammar.source import Span
from parsedbg.notation.c_code import c_unescape
from parsedbg.notation.characters import (
    LAST,
    Characters,
    characters_of,
    complement,
    contains,
    difference,
    escape,
    read_class,
    union,
    write_class,
)
from parsedbg.notation.context import Context
from parsedbg.notation.patterns import check_size, literal_pattern

_ESCAPE = r"\\(?:[0-7]{1,3}|x[0-9A-Fa-f]{1,2}|.)"
_CLASS = r"\[\^?\]?(?:\[:\^?[a-z]+:\]|\\.|[^\]\\\n])*+\]"
_PIECE = re.compile(
    rf'(?P<string>"(?:\\.|[^"\\\n])*+")|(?P<classes>{_CLASS}(?:\{{[-+]\}}{_CLASS})*)'
    r"|\{(?P<name>[^\W\d][\w-]*)\}|(?P<repeat>\{\d+(?:,\d*)?\}|[*+?])|(?P<comment>\(\?#[^)]*\))"
    rf"|(?P<open>\((?:\?(?P<on>[isx]*)(?:-(?P<off>[isx]*))?:)?)|(?P<escape>{_ESCAPE})|(?P<other>.)",
    re.DOTALL,
)
_MEMBER = re.compile(rf"\[:(\^?)([a-z]+):\]|({_ESCAPE}|.)(?:-({_ESCAPE}|.))?")
_POSIX = {
    "alnum": "[0-9A-Za-z]",
    "alpha": "[A-Za-z]",
    "blank": r"[ \t]",
    "cntrl": r"[\x00-\x1f\x7f]",
    "digit": "[0-9]",
    "graph": "[!-~]",
    "lower": "[a-z]",
    "print": "[ -~]",
    "punct": r"[!-/:-@\[-`{-~]",
    "space": r"[ \t-\r]",
    "upper": "[A-Z]",
    "xdigit": "[0-9A-Fa-f]",
}


class FlexPatterns:
    def __init__(
        self, context: Context, definitions: Mapping[str, Span], ignore_case: bool
    ) -> None:
        self._flags = frozenset("i" * ignore_case)
        self._context = context
        self._text = context.source.text
        self._definitions = definitions
        self._expanded: dict[tuple[str, frozenset[str]], str] = {}
        self._open: list[str] = []

    def read(self, start: int) -> tuple[str, int]:
        """The pattern that begins at `start`, and the offset after it."""
        return self._translate(start, len(self._text), self._flags, whole=True)

    def _translate(
        self, start: int, limit: int, flags: frozenset[str], whole: bool
    ) -> tuple[str, int]:
        out: list[str] = []
        groups: list[tuple[int, frozenset[str]]] = []
        operand, trailing, position, size = 0, None, start, 0
        while piece := _PIECE.match(self._text, position, limit):
            text, span = piece[0], Span(*piece.span())
            if text.isspace() and "x" not in flags:
                break
            position = piece.end()
            if text.isspace() or piece["comment"]:
                continue
            if piece["repeat"]:
                # In flex `a+?` and `a*+` repeat a repetition; they are not lazy or possessive.
                repeated = len(out) - operand > 1 and out[-1] != ")"
                if repeated:
                    out[operand:] = ["(?:" + "".join(out[operand:]), ")"]
                out.append(text)
                continue
            operand = len(out)
            if piece["open"]:
                groups.append((operand, flags))
                self._context.check_depth(len(groups), span)
                on, off = piece["on"] or "", piece["off"] or ""
                flags = (flags | set(on)) - set(off)
                out.append("(?i:" if "i" in on else "(?-i:" if "i" in off else "(?:")
            elif text == ")" and groups:
                operand, flags = groups.pop()
                out.append(text)
            elif text == "/" and whole and not groups and trailing is None:
                trailing = len(out)
            elif text == "$" and not groups and not self._text[position : position + 1].strip():
                trailing = len(out) if trailing is None else trailing
                out.append("$")
            else:
                out.append(self._atom(piece, flags, anchored=span.start == start))
                size += len(out[-1])
                check_size(self._context, size, span)
        if groups:
            raise self._context.error("a ( in this pattern is never closed", Span(start, position))
        if trailing is None:
            return "".join(out), position
        return f"(?:{''.join(out[:trailing])})(?={''.join(out[trailing:])})", position

    def _atom(self, piece: re.Match[str], flags: frozenset[str], anchored: bool) -> str:
        text, span = piece[0], Span(*piece.span())
        if piece["string"]:
            inside = c_unescape(text[1:-1])
            return _literal(inside) if len(inside) == 1 else f"(?:{_literal(inside)})"
        if piece["classes"]:
            return self._classes(text, "i" in flags, span)
        if piece["name"]:
            return self._definition(piece["name"], flags, span)
        if text in '"[)':
            raise self._context.error(f"this {text} has no partner", span)
        if text == ".":
            return "(?s:.)" if "s" in flags else "."
        return text if text == "|" or (text == "^" and anchored) else _literal(c_unescape(text))

    def _definition(self, name: str, flags: frozenset[str], span: Span) -> str:
        if name not in self._definitions:
            raise self._context.error(f"{{{name}}} is not defined", span)
        if name in self._open:
            raise self._context.error(f"{{{name}}} is defined in terms of itself", span)
        if (name, flags) not in self._expanded:
            self._open.append(name)
            self._context.check_depth(len(self._open), span)
            start, limit = self._definitions[name]
            self._expanded[name, flags] = f"(?:{self._translate(start, limit, flags, False)[0]})"
            self._open.pop()
        return self._expanded[name, flags]

    def _classes(self, text: str, ignore_case: bool, span: Span) -> str:
        """One class, or several joined by `{-}` and `{+}`."""
        members: Characters = ()
        for operator, each in re.findall(rf"(?:\{{([-+])\}})?({_CLASS})", text):
            more = self._members(each, ignore_case, span)
            members = difference(members, more) if operator == "-" else union([*members, *more])
        if not members:
            return "(?!)"
        return f"(?-i:{write_class(members)})" if ignore_case else write_class(members)

    def _members(self, text: str, ignore_case: bool, span: Span) -> Characters:
        negated = text[1] == "^"
        ranges: list[tuple[int, int]] = []
        for opposite, name, first, last in _MEMBER.findall(text[1 + negated : -1]):
            if name:
                if name not in _POSIX:
                    raise self._context.error(f"[:{name}:] is not a character class", span)
                named = read_class(_POSIX[name])
                ranges += complement(named) if opposite else named
                continue
            low, high = ord(c_unescape(first)), ord(c_unescape(last or first))
            if low > high:
                raise self._context.error(f"the range {first}-{last} runs backwards", span)
            # Flex sees bytes: a range up to 0xff is how a lexer admits all that is not ASCII.
            ranges.append((low, LAST if high == 0xFF and low <= 0x80 else high))
        if ignore_case:
            letters = [each for each in ascii_letters if contains(tuple(ranges), each)]
            ranges += characters_of("".join(letters).swapcase())
        return complement(union(ranges)) if negated else union(ranges)


def _literal(text: str) -> str:
    return "".join(
        literal_pattern(each) if each.isprintable() else escape(each, "") for each in text
    )
