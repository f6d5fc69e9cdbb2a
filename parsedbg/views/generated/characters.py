"""The characters that one element of a pattern matches, found by trying it on all of them."""

import re
import sys
import warnings
from array import array
from functools import cache

import regex

_ONLY_IN_REGEX = re.compile(r"\\[pPh]|.\[:")


@cache
def _every_character() -> str:
    codes = array("I", range(sys.maxunicode + 1))
    return codes.tobytes().decode(f"utf-32-{sys.byteorder[0]}e", "surrogatepass")


def compile_quietly(pattern: str) -> re.Pattern[str]:
    """Raises `re.error` also where `re` would only warn that it may read the pattern otherwise."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        try:
            return re.compile(pattern)
        except (Warning, OverflowError) as doubt:
            raise re.error(str(doubt)) from None


@cache
def characters(element: str) -> int:
    """A set of code points, as bits."""
    runs = compile_quietly(f"(?:{element})+").finditer(_every_character())
    return sum((1 << run.end()) - (1 << run.start()) for run in runs)


@cache
def portable(element: str) -> str:
    """`element`, or its ranges spelt out if it is a class that `re` lacks, as it does `\\p{L}`."""
    if element[0] != "[" and not _ONLY_IN_REGEX.match(element):
        return element
    try:
        compile_quietly(element)
        if not _ONLY_IN_REGEX.search(element):
            return element
    except re.error:
        pass
    runs = [run[0] for run in regex.finditer(f"(?:{element})+", _every_character())]
    ranges = (_escaped(run[0]) + (f"-{_escaped(run[-1])}" if run[1:] else "") for run in runs)
    return f"[{''.join(ranges)}]" if runs else r"[^\s\S]"


def _escaped(character: str) -> str:
    return re.escape(character) if " " <= character <= "~" else ascii(character)[1:-1]
