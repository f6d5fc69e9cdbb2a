"""The words of ABNF (RFC 5234 and 7405), put in the terms of the other notations."""

import re
from collections.abc import Iterable, Iterator

from parsedbg.grammar.source import Span
from parsedbg.notation.bnf.words import Kind, Word
from parsedbg.notation.characters import LAST, characters_of, write_class
from parsedbg.notation.context import Context

_NEXT = re.compile(
    r"""(?P<name>[A-Za-z][\w-]*)|(?P<string>(?:%[si])?"[^"\n]*"|'[^'\n]*')|(?P<prose><[^>]*>)"""
    r"|(?P<value>%[xdbXDB][0-9A-Fa-f]+(?:-[0-9A-Fa-f]+|(?:\.[0-9A-Fa-f]+)*))"
    r"|(?P<count>\d*\*\d*|\d+(?![\d#]))|(?P<list>\d*#)|(?P<operator>[/|()\[\]])|\S"
)
_CORE = {
    "ALPHA": "[A-Za-z]",
    "BIT": "[01]",
    "CHAR": r"[\x01-\x7f]",
    "CR": r"[\r]",
    # Every line end has become LF by the time the lexer sees it.
    "CRLF": r"[\n]",
    "CTL": r"[\x00-\x1f\x7f]",
    "DIGIT": "[0-9]",
    "DQUOTE": '["]',
    "HEXDIG": "[0-9A-Fa-f]",
    "HTAB": r"[\t]",
    "LF": r"[\n]",
    "OCTET": r"[\x00-\xff]",
    "SP": "[ ]",
    "VCHAR": "[!-~]",
    "WSP": r"[ \t]",
}
_BASES = {"x": 16, "d": 10, "b": 2}


def is_abnf(text: str) -> bool:
    code = re.sub(r'"[^"\n]*"|;.*|(?<=[\s~])<[^\n]{1,200}>', '""', text)
    if not re.search(r"^[ \t]*[A-Za-z][\w-]*[ \t]*=", code, re.MULTILINE) or "|" in code:
        return False
    if re.search(r"::=|->|→", code):
        return False
    counts = re.search(r'%[xdb][0-9A-Fa-f]|[\s=(\[]\d*\*\d*[A-Za-z("]|=/', code)
    return bool(counts or re.search(r'"\s+/\s|\s/\s+"', code))


class AbnfScanner:
    def __init__(self, context: Context, text: str, defined: Iterable[str]) -> None:
        self._context = context
        self._text = text
        self._names = {name.lower(): name for name in reversed(list(defined))}

    def name(self, written: str) -> str:
        """Letter case does not tell names apart."""
        return self._names.get(written.lower(), written)

    def words(self, span: Span) -> list[Word]:
        found = _NEXT.finditer(self._text, span.start, span.end)
        return [word for match in found for word in self._translate(match)]

    def _translate(self, match: re.Match[str]) -> Iterator[Word]:
        text, span = match[0], Span(*match.span())
        if match["name"] and text.lower() not in self._names and text.upper() in _CORE:
            yield Word(Kind.CLASS, _CORE[text.upper()], span)
        elif match["name"]:
            yield Word(Kind.NAME, self.name(text), span)
        elif match["prose"] and text[1:-1].lower() in self._names:
            yield Word(Kind.NAME, self.name(text[1:-1]), span)
        elif match["prose"]:
            yield Word(Kind.PROSE, text[1:-1], span)
        elif match["count"]:
            least, star, most = text.partition("*")
            yield Word(Kind.OPERATOR, f"^{least or 0},{most if star else least}", span)
        elif match["operator"]:
            yield Word(Kind.OPERATOR, text.replace("/", "|"), span)
        elif match["list"]:
            raise self._context.unsupported("HTTP's # lists", span)
        elif match.lastgroup:
            classes = self._value(text, span) if match["value"] else _string(text)
            yield Word(Kind.OPERATOR, "(", span)
            yield from (Word(Kind.CLASS, each, span) for each in classes)
            yield Word(Kind.OPERATOR, ")", span)
        else:
            raise self._context.error(f"{text} has no meaning in ABNF", span)

    def _value(self, text: str, span: Span) -> list[str]:
        try:
            codes = [int(each, _BASES[text[1].lower()]) for each in re.split("[-.]", text[2:])]
        except ValueError:
            codes = [LAST + 1]
        if max(codes) > LAST or ("-" in text and codes[0] > codes[1]):
            raise self._context.error(f"{text} names no characters", span)
        ranges = [(codes[0], codes[1])] if "-" in text else [(code, code) for code in codes]
        return [write_class((each,)) for each in ranges]


def _string(text: str) -> list[str]:
    exact = text.startswith(("%s", "'"))
    inside = text[3 if text[0] == "%" else 1 : -1]
    cases = [each if exact or not each.isascii() else each + each.swapcase() for each in inside]
    return [write_class(characters_of(each)) for each in cases]
