"""Checks token patterns before the lexer meets them."""

import re

from parsedbg.grammar.source import Span
from parsedbg.notation.context import Context

_PIECE = re.compile(r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\{\s*(\d+)[\d,\s]*\}|.", re.DOTALL)


def literal_pattern(text: str) -> str:
    return re.sub(r"[\\.^$*+?{}\[\]|()]", r"\\\g<0>", text)


def any_case(text: str) -> str:
    return f"(?i:{literal_pattern(text)})"


def check_pattern(context: Context, pattern: str, span: Span, may_be_empty: bool = False) -> None:
    import regex

    check_size(context, _unrolled_size(context, pattern, span), span)
    try:
        compiled = regex.compile(pattern, regex.MULTILINE)
    except (regex.error, ValueError, OverflowError, KeyError) as error:
        reason = getattr(error, "msg", None) or error
        raise context.error(f"bad regular expression: {reason}", span) from None
    try:
        empty = compiled.match("", timeout=context.limits.match_seconds)
    except (TimeoutError, MemoryError):
        raise context.error("this pattern does not finish, even on the empty text", span) from None
    if empty and not may_be_empty:
        raise context.error("this pattern matches the empty text, so it cannot be a token", span)


def check_size(context: Context, size: int, span: Span) -> None:
    """Bounds what counted repetitions and nested definitions grow to."""
    if size > context.limits.productions:
        limit = f"{context.limits.productions:,} symbols"
        raise context.too_large(f"expands to more than {limit}", span)


def is_valid(pattern: str) -> bool:
    import regex

    try:
        regex.compile(pattern)
    except (regex.error, ValueError, KeyError):
        return False
    return True


def matches(pattern: str, text: str) -> bool:
    """Whether a checked `pattern` matches all of a short `text`."""
    import regex

    try:
        return regex.fullmatch(pattern, text, regex.MULTILINE, timeout=1) is not None
    except (TimeoutError, MemoryError):
        return False


def _unrolled_size(context: Context, pattern: str, span: Span) -> int:
    """Compiling copies the body of `{n}` n times, so nested counts multiply."""
    sizes, last = [0], 0
    for piece in _PIECE.finditer(pattern):
        if piece[0] == "(":
            sizes.append(0)
            context.check_depth(len(sizes) - 1, span)
            continue
        if piece[1]:
            sizes[-1] -= last
            last *= max(int(piece[1][:12]), 1)
            check_size(context, last, span)
        elif not piece[0].isspace():
            last = sizes.pop() if piece[0] == ")" and len(sizes) > 1 else 1
        else:
            continue
        sizes[-1] += last
    return sum(sizes)
