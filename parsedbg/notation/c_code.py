"""Steps over the C, C++, Java or Rust code in yacc and lex files, without reading it."""

import re

from parsedbg.grammar.source import Span
from parsedbg.notation.context import Context

COMMENT = r"/\*(?s:.*?)\*/|//[^\n]*"
STRING = r'"(?:\\[\s\S]|[^"\\\n])*+"'
# One character or escape at most, so that a Rust lifetime or a digit separator opens nothing.
CHARACTER = r"'(?:\\[\s\S][^'\n]{0,8}|[^'\\\n])'"
_RAW_STRING = r'(?<=R)"(?P<tag>\w{0,16})\((?s:.*?)\)(?P=tag)"'
_INERT = f"{COMMENT}|{_RAW_STRING}|{STRING}|{CHARACTER}"
_TO_BRACE = re.compile(rf"""(?:[^{{}}"'/]++|{_INERT}|["']|/(?!\*))*+(?P<brace>[{{}}])""")
_TO_PROLOGUE_END = re.compile(rf"""(?:[^%"'/]++|{_INERT}|["']|/(?!\*)|%(?!\}}))*+%\}}""")


def end_of_braces(context: Context, text: str, start: int) -> int:
    """The offset after the brace that closes the one at `start`."""
    depth, position = 0, start
    while match := _TO_BRACE.match(text, position):
        position = match.end()
        depth += 1 if match["brace"] == "{" else -1
        if not depth:
            return position
    raise context.error("this { is never closed", Span(start, start + 1))


def end_of_prologue(context: Context, text: str, start: int) -> int:
    """The offset after the `%}` that closes the `%{` at `start`."""
    if match := _TO_PROLOGUE_END.match(text, start + 2):
        return match.end()
    raise context.error("this %{ is never closed", Span(start, start + 2))


def c_unescape(text: str) -> str:
    return re.sub(r"\\(?:([0-7]{1,3})|[xu]([0-9A-Fa-f]{1,4})|(.))", _escaped, text, flags=re.DOTALL)


def _escaped(match: re.Match[str]) -> str:
    if match[3]:
        return dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True)).get(match[3], match[3])
    return chr(int(match[1], 8) if match[1] else int(match[2], 16))
