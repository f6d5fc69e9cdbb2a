"""Writes a token pattern as Python that finds its longest match with the standard `re`.

`re` returns the first way to match. That is the longest if the pattern is deterministic: at every
choice or repetition the next character fits at most one way on, and the way that reads nothing is
tried last. Then whichever way succeeds has read a character that no later way could have read.
Such a pattern, as most are, is left whole. Any other is taken apart into the functions of
`longest`, which follow every way at once.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import regex

from parsedbg.lexer.patterns import compile_pattern
from parsedbg.views.generated.characters import characters, compile_quietly
from parsedbg.views.generated.pattern_tree import Kind, Pattern, read_pattern

_LINE_WIDTH = 92


class Call(NamedTuple):
    function: str
    arguments: list["Call | str"]

    def lines(self, indent: str = "") -> Iterator[str]:
        """Each argument gets a line of its own if one line is too short for all."""
        whole = indent + str(self)
        if len(whole) <= _LINE_WIDTH or not any(isinstance(each, Call) for each in self.arguments):
            yield f"{whole},"
            return
        yield f"{indent}{self.function}("
        for each in self.arguments:
            inner = indent + "    "
            yield from each.lines(inner) if isinstance(each, Call) else [f"{inner}{each},"]
        yield f"{indent}),"

    def __str__(self) -> str:
        return f"{self.function}({', '.join(map(str, self.arguments))})"


def matcher(pattern: str) -> Call:
    """Raises `re.error` for a pattern that cannot be written."""
    tree = read_pattern(pattern)
    compile_quietly(tree.alone)
    wants_longest = compile_pattern(pattern).flags & regex.POSIX
    if not wants_longest or _is_deterministic(tree, 0):
        return _whole(tree)
    if _refers_back(tree):
        raise re.error("it cannot find the longest of several ways to match a backreference")
    return _taken_apart(tree, True)


def _whole(pattern: Pattern) -> Call:
    text = pattern.alone
    quote = "'" if "'" not in text else '"'
    raw = "\\" in text and text.isprintable() and quote not in text
    return Call("regexp", [f"r{quote}{text}{quote}" if raw else repr(text)])


def _taken_apart(pattern: Pattern, last: bool) -> Call:
    """Of the `last` part of a pattern only the longest match counts; of any other, all do."""
    if _has_one_end(pattern) or (last and _is_deterministic(pattern, 0)):
        return _whole(pattern)
    if pattern.kind is Kind.REPEAT:
        bounds = [pattern.least] if pattern.most < 0 else [pattern.least, pattern.most]
        return Call("repeated", [_taken_apart(pattern.parts[0], False), *map(str, bounds)])
    if pattern.kind is Kind.CHOICE:
        return Call("any_of", [_taken_apart(part, last) for part in pattern.parts])
    *leading, final = pattern.parts
    ending = _taken_apart(final, last)
    beginning = [_taken_apart(part, False) for part in leading]
    return Call("in_turn", [*beginning, ending]) if leading else ending


def _has_one_end(pattern: Pattern) -> bool:
    if pattern.kind is Kind.SEQUENCE:
        return all(map(_has_one_end, pattern.parts))
    return pattern.kind not in (Kind.CHOICE, Kind.REPEAT)


def _refers_back(pattern: Pattern) -> bool:
    return pattern.kind is Kind.BACKREFERENCE or any(map(_refers_back, pattern.parts))


def _first(pattern: Pattern) -> tuple[int, bool]:
    """The characters that a match can start with, and whether it can be empty."""
    if pattern.kind is Kind.CHARACTER:
        return characters(pattern.alone), False
    if pattern.kind is Kind.ASSERTION:
        return 0, True
    first, empty = 0, pattern.kind is not Kind.CHOICE
    for part_first, part_empty in map(_first, pattern.parts):
        first |= part_first
        empty = empty or part_empty if pattern.kind is Kind.CHOICE else part_empty
        if not empty and pattern.kind is not Kind.CHOICE:
            break
    return first, empty or pattern.least == 0


def _is_deterministic(pattern: Pattern, follow: int) -> bool:
    if pattern.kind is Kind.SEQUENCE:
        for part in reversed(pattern.parts):
            if not _is_deterministic(part, follow):
                return False
            first, empty = _first(part)
            follow = first | follow if empty else first
    elif pattern.kind is Kind.REPEAT:
        first, empty = _first(pattern.parts[0])
        if empty or (first & follow and pattern.least != pattern.most):
            return False
        return _is_deterministic(pattern.parts[0], follow if pattern.most == 1 else follow | first)
    elif pattern.kind is Kind.CHOICE:
        later = 0
        for index, part in enumerate(reversed(pattern.parts)):
            first, empty = _first(part)
            if (empty and index) or first & later or not _is_deterministic(part, follow):
                return False
            later |= first | follow if empty else first
    return True
