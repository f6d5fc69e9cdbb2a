"""Copied, from its first heading on, into a generated parser that has a pattern which needs it."""

from parsedbg.views.generated.runtime import Matcher

# ---- Longest matches ----
# `re` stops at the first way to match, so `=|==` never reads `==`. A pattern where that could
# matter is taken apart, and these follow all the ways at once.


def any_of(*alternatives: Matcher) -> Matcher:
    return lambda text, starts: {end for each in alternatives for end in each(text, starts)}


def in_turn(*parts: Matcher) -> Matcher:
    def ends(text: str, offsets: set[int]) -> set[int]:
        for part in parts:
            offsets = offsets and part(text, offsets)
        return offsets

    return ends


def repeated(body: Matcher, least: int, most: int = -1) -> Matcher:
    def ends(text: str, offsets: set[int]) -> set[int]:
        rounds = 0
        while offsets and rounds < least:
            offsets, rounds = body(text, offsets), rounds + 1
        found = set(offsets)
        while offsets and rounds != most:
            offsets, rounds = body(text, offsets) - found, rounds + 1
            found |= offsets
        return found

    return ends
