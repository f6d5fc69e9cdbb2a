"""Cuts a yacc file into words, up to its epilogue."""

import re
from typing import NamedTuple

from parsedbg.grammar.source import Span
from parsedbg.notation.c_code import COMMENT, STRING, end_of_braces, end_of_prologue
from parsedbg.notation.context import Context

_GAP = rf"(?:\s++|{COMMENT}|(?<![^\n])#.*)*+"
_NAME = r"(?:[^\W\d]|\.)[\w.-]*+"
_LABEL = r"\[\s*[\w.-]+\s*\]"
_TYPE = r"->(?:[^:\n]|::|\n(?!\n)){0,400}+"
_NEXT = re.compile(
    rf"{_GAP}(?:_\(\s*(?P<translated>{STRING})\s*\)"
    rf"|(?P<head>{_NAME})(?:\s*{_LABEL})?{_GAP}(?:{_TYPE})?:(?!:)|(?P<name>{_NAME})"
    rf"|(?P<character>'(?:\\.|[^'\\\n])+'|''')|(?P<string>{STRING})|(?P<code>(?:%\?\s*|=\s*)?\{{)"
    r"|(?P<prologue>%\{)|(?P<section>%%)|(?P<directive>%[A-Za-z_<>=][\w-]*)"
    r"|(?P<number>0[xX][0-9A-Fa-f]+|[0-9]+)"
    rf"|(?P<tag><(?:->|[^<>\n]|<(?:[^<>\n]|<(?:[^<>\n]|<[^<>\n]*>)*+>)*+>)*+>)|(?P<label>{_LABEL})"
    r"|(?P<comment>/\*)|(?P<sign>\S))"
)


class YaccWord(NamedTuple):
    kind: str
    """A group name of the scanning pattern. A `head` is a name with its colon."""
    text: str
    span: Span


def is_yacc(text: str) -> bool:
    """A `%%`, and after it a rule with a colon; or such rules with yacc's actions."""
    section = re.search(r"^[ \t]*%%", text, re.MULTILINE)
    if not section:
        return bool(re.search(r"\$\$ *=", text) and re.search(r"^\w+\s*:(?![:=])", text, re.M))
    first = _NEXT.match(text, section.end())
    directives = re.search(r"^%(?:\{|token|union|type|define)", text[: section.start()], re.M)
    if (
        first
        and first["name"]
        and re.match(r"\s*(?:::=|->|→)[^:]*$", text[first.end() :].partition("\n")[0])
    ):
        return False
    return bool(directives or (first and first.lastgroup in ("head", "directive", "prologue")))


def scan_yacc(context: Context, text: str) -> tuple[list[YaccWord], list[YaccWord]]:
    """The words of the declarations, and those of the rules."""
    sections: list[list[YaccWord]] = [[]]
    position, most = 0, 10 * context.limits.productions
    while len(sections) < 3 and (match := _NEXT.match(text, position)):
        kind = match.lastgroup or ""
        start, end = match.span(kind)
        position = match.end()
        if kind == "code":
            position = end = end_of_braces(context, text, end - 1)
            sections[-1].append(YaccWord(kind, "", Span(start, end)))
        elif kind == "prologue":
            position = end_of_prologue(context, text, start)
        elif kind == "section":
            sections.append([])
        elif kind == "comment":
            raise context.error("this comment is never closed", Span(start, end))
        elif kind not in ("tag", "label"):
            kind = "string" if kind == "translated" else kind
            sections[-1].append(YaccWord(kind, text[start:end], Span(start, end)))
            if len(sections[-1]) > most:
                raise context.too_large(
                    f"the grammar has more than {most:,} words", Span(start, end)
                )
    return (sections[0], sections[1]) if len(sections) > 1 else ([], sections[0])
