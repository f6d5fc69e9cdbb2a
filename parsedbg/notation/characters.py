"""Sets of characters, and the escapes and quotes in which grammars write them."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from itertools import pairwise

from parsedbg.grammar.definition import END

Characters = tuple[tuple[int, int], ...]
"""Inclusive ranges of code points: sorted, and neither touching nor overlapping."""

LAST = 0x10FFFF
EVERYTHING: Characters = ((0, LAST),)

_NAMED = {"n": "\n", "t": "\t", "r": "\r", "f": "\f", "v": "\v", "0": "\0"}
_NUMERIC = r"\\x[0-9a-fA-F]{2}|\\u[0-9a-fA-F]{4}|\\U00(?:0[0-9a-fA-F]|10)[0-9a-fA-F]{4}"
_BRACED = r"\\[ux]\{(?:10|0?[0-9a-fA-F])?[0-9a-fA-F]{1,4}\}"
_IN_STRING = re.compile(rf"{_NUMERIC}|{_BRACED}|\\[ntrfv0\\'\"`<>]")
_MEMBER = rf"{_NUMERIC}|{_BRACED}|#x(?:10|0?[0-9a-fA-F])?[0-9a-fA-F]{{1,4}}|\\.|."
_RANGE = re.compile(rf"({_MEMBER})(?:-({_MEMBER}))?", re.DOTALL)
_SHORTHANDS = {r"\d": "0-9", r"\w": "0-9A-Za-z_", r"\s": r" \t-\r"}


def unescape(text: str) -> str:
    """A backslash that starts no known escape stands for itself, as in `'\\L'`."""
    return _IN_STRING.sub(lambda match: _character(match[0]), text)


def escape(text: str, special: str) -> str:
    """`text` on one line, with a backslash before each character in `special`."""
    return "".join(_escaped(character, special) for character in text)


def quote(text: str) -> str:
    mark = '"' if "'" in text and '"' not in text else "'"
    return mark + escape(text, mark) + mark


def needs_quotes(text: str) -> bool:
    """Whether a terminal would be invisible without its quotes, or pass for something else."""
    return text in (END, "ε") or text != text.strip() or "\n" in text


def spelling_of(name: str) -> str:
    """The text of a terminal that may have kept its quotes."""
    return unescape(name[1:-1]) if len(name) > 2 and name[0] == name[-1] in "'\"" else name


def union(ranges: Iterable[tuple[int, int]]) -> Characters:
    merged: list[tuple[int, int]] = []
    for low, high in sorted(ranges):
        if merged and low <= merged[-1][1] + 1:
            merged[-1] = (merged[-1][0], max(high, merged[-1][1]))
        else:
            merged.append((low, high))
    return tuple(merged)


def characters_of(text: str) -> Characters:
    return union((ord(character), ord(character)) for character in text)


def complement(characters: Characters) -> Characters:
    gaps = pairwise([(-1, -1), *characters, (LAST + 1, LAST + 1)])
    return tuple((left[1] + 1, right[0] - 1) for left, right in gaps if left[1] + 1 < right[0])


def difference(left: Characters, right: Characters) -> Characters:
    return complement(union([*complement(left), *right]))


def contains(characters: Characters, character: str) -> bool:
    return any(low <= ord(character) <= high for low, high in characters)


def size(characters: Characters) -> int:
    return sum(high - low + 1 for low, high in characters)


def read_class(text: str) -> Characters:
    """The members of `[a-z_]` or `[^"]`. Raises `ValueError` for a range that runs backwards."""
    negated = text.startswith("[^") and len(text) > 3
    ranges: list[tuple[int, int]] = []
    for match in _RANGE.finditer(text[1 + negated : -1]):
        if match[1].lower() in _SHORTHANDS:
            members = read_class(f"[{_SHORTHANDS[match[1].lower()]}]")
            ranges += members if match[1].islower() else complement(members)
            ranges += read_class(f"[-{match[2]}]") if match[2] else ()
            continue
        low, high = ord(_character(match[1])), ord(_character(match[2] or match[1]))
        if low > high:
            raise ValueError(f"the range {match[0]} runs backwards")
        ranges.append((low, high))
    return complement(union(ranges)) if negated else union(ranges)


def write_class(characters: Characters) -> str:
    """A class that both `read_class` and the `regex` module understand."""
    negated = bool(characters) and characters[-1][1] == LAST and characters[0][0] == 0
    negated = negated and characters != EVERYTHING
    members = ""
    for low, high in complement(characters) if negated else characters:
        first, last = (escape(chr(code), "[]^-#").replace(" ", r"\x20") for code in (low, high))
        members += first if low == high else first + "-" * (high > low + 1) + last
    return f"[{'^' * negated}{members}]"


def partition(sets: list[Characters]) -> list[list[Characters]]:
    """Each set as a list of blocks, such that any two blocks are equal or disjoint.

    Two characters share a block exactly when they belong to the same sets, so no coarser split
    would do.
    """
    cuts = sorted({cut for each in sets for low, high in each for cut in (low, high + 1)})
    owners: list[list[int]] = [[] for _ in cuts]
    for index, each in enumerate(sets):
        for low, high in each:
            for piece in range(bisect_left(cuts, low), bisect_left(cuts, high + 1)):
                owners[piece].append(index)
    blocks: dict[tuple[int, ...], list[tuple[int, int]]] = {}
    for (low, after), indexes in zip(pairwise(cuts), owners, strict=False):
        blocks.setdefault(tuple(indexes), []).append((low, after - 1))
    split: list[list[Characters]] = [[] for _ in sets]
    for members, ranges in blocks.items():
        for index in members:
            split[index].append(union(ranges))
    return split


def _character(written: str) -> str:
    if len(written) > 2:
        return chr(int(written[2:].strip("{}"), 16))
    return _NAMED.get(written[1], written[1]) if len(written) == 2 else written


def _escaped(character: str, special: str) -> str:
    if character in special or character == "\\":
        return "\\" + character
    if character.isprintable():
        return character
    return character.encode("unicode_escape").decode("ascii")
