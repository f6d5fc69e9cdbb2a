"""Finds the rules in a file: where each begins and ends, and which lines belong to none."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from parsedbg.grammar.source import Span
from parsedbg.notation.bnf.heads import (
    FAMILIES,
    STRONG,
    family_of,
    find_heads,
    indentation,
    repeated_sign,
)
from parsedbg.notation.context import OWN, Context
from parsedbg.notation.dialect import weighed


class Rule(NamedTuple):
    name: str
    name_span: Span
    body: Span
    number: int | None = None
    """The one written before it."""


@dataclass(frozen=True)
class Layout:
    text: str
    """The file without comments, and with a bar for each sign that only starts an alternative."""
    rules: list[Rule]
    sign: str
    terminator: str | None
    skipped: list[Span]


def find_layout(context: Context, text: str, masked: str, notation: str | None) -> Layout:
    heads = find_heads(context, masked, notation)
    if not heads:
        message = "no rules found; a rule looks like  E -> E + T | T"
        first = re.search(r"\S+", masked)
        raise context.error(message, Span(*first.span()) if first else Span(0, 0))
    sign = Counter(family_of(head["sign"]) for head in heads).most_common(1)[0][0]
    limits = [head.start() for head in heads[1:]] + [len(text)]
    chunks = [_lines(masked, head.end(), limit) for head, limit in zip(heads, limits, strict=True)]
    counts = [
        _continuing_lines(context, masked, head, lines, sign)
        for head, lines in zip(heads, chunks, strict=True)
    ]
    exact = notation in (OWN, "abnf")
    terminator = None if exact else _terminator(context, masked, chunks, counts, sign)

    rules, skipped, letters = [], _lines(masked, 0, heads[0].start()), list(text)
    for offset in _marks_before_bars(masked, terminator):
        letters[offset] = " "
    for head, lines, count, limit in zip(heads, chunks, counts, limits, strict=True):
        if terminator:
            count = _terminated_at(masked, lines, count, terminator) or count
        for line in lines[1:count]:
            if repeated := repeated_sign(masked, line, sign):
                letters[repeated.start(1) : repeated.end(1)] = "|".ljust(len(repeated[1]))
            elif _repeats_name(masked, head, line):
                letters[line.start : line.start + len(head["name"])] = " " * len(head["name"])
        end = lines[count - 1].end
        shares_line = end == limit < len(text) and masked[limit - 1] != "\n"
        closes_set = head is heads[-1] and "{" in heads[0][0] and masked[end - 1] == "}"
        if end > head.end() and (masked[end - 1] == terminator or shares_line or closes_set):
            end -= 1
        name = text[head.start("name") : head.end("name")]
        digits = re.search(r"[0-9]{1,9}", head.groupdict().get("number") or "")
        number = int(digits[0]) if digits else None
        rules.append(Rule(name, Span(*head.span("name")), Span(head.end(), end), number))
        skipped += lines[count:]
    skipped = [line for line in skipped if line.end > line.start]
    return Layout("".join(letters), rules, sign, terminator, skipped)


def _repeats_name(masked: str, head: re.Match[str], line: Span) -> bool:
    """`E | T` at the margin, below `E -> E + T`."""
    name, text = head["name"], masked[slice(*line)]
    return text.startswith(name) and text[len(name) :].lstrip().startswith("|")


def _lines(masked: str, start: int, end: int) -> list[Span]:
    """The first line even if it is empty, and the others that are not; without trailing space."""
    lines: list[Span] = []
    for line in masked[start:end].split("\n"):
        if line.strip() or not lines:
            lines.append(Span(start, start + len(line.rstrip())))
        start += len(line) + 1
    return lines


def _continuing_lines(
    context: Context, masked: str, head: re.Match[str], lines: list[Span], sign: str
) -> int:
    """How many of the `lines` before the next rule belong to this one."""
    margin = indentation(masked, masked.rfind("\n", 0, head.start("name")) + 1)
    depth = 0
    for count, line in enumerate(lines[1:], 1):
        previous, current = masked[slice(*lines[count - 1])], masked[slice(*line)].strip()
        depth += sum(map(previous.count, "([{")) - sum(map(previous.count, ")]}"))
        gap = context.source.text[lines[count - 1].end : line.start]
        adjacent = not re.search(r"\n\s*\n", gap)
        indented = indentation(masked, line.start) > margin
        unfinished = not previous.strip() or previous.endswith("|") or depth > 0
        if (
            current[0] in "|∣"
            or repeated_sign(masked, line, sign)
            or _repeats_name(masked, head, line)
        ):
            continue
        if re.search(FAMILIES.get(sign, "\t") if sign in STRONG else r"^[-=*_~]{4}", current):
            return count
        if indented and (adjacent or unfinished) and not re.fullmatch(r"[-=*_~]{4,}", current):
            continue
        wrapped = " | " in current or re.match(r'<\w.*>|"', current)
        if not (adjacent and (wrapped or (unfinished and not current.isdigit()))):
            return count
    return len(lines)


def _terminated_at(masked: str, lines: list[Span], count: int, mark: str) -> int | None:
    """The number of lines up to the rule's terminator, if it has one."""
    ends = [index for index, line in enumerate(lines, 1) if masked[slice(*line)].endswith(mark)]
    if count in ends:
        return count
    later = [index for index in ends if index > count]
    if later and not any(index < count for index in ends):
        return later[0]
    # An indented line after the terminator is prose, unless it starts another alternative.
    rest = "".join(masked[slice(*line)] for line in lines[ends[0] : count]) if ends else "|"
    return None if "|" in rest else ends[0]


def _terminator(
    context: Context, masked: str, chunks: list[list[Span]], counts: list[int], sign: str
) -> str | None:
    """The mark that nearly every rule ends with. The last rule may well go without."""
    for mark in filter(masked.__contains__, ";.,"):
        rules = zip(chunks, counts, strict=True)
        ends = [_terminated_at(masked, lines, count, mark) for lines, count in rules]
        marked = [lines[end - 1].end for lines, end in zip(chunks, ends, strict=True) if end]
        all_but_last = len(chunks) > (1 if mark == "," else 3) and all(ends[:-1])
        is_usual = all_but_last or len(marked) * 5 >= len(chunks) * 4
        is_ebnf = sign not in STRONG or '"' in masked
        terminal = weighed(
            "a terminal",
            (is_usual, min(len(marked), 8), "nearly every rule ends with it"),
            (is_ebnf, 3, "the file is written like EBNF"),
            (mark == "," and len(chunks) > 1, 1.5, "rules are often listed so"),
        )
        ending = weighed(
            "the end of a rule",
            (1, 1.5, "few rules show it"),
            (not is_usual, 4, "some rules lack it"),
            (len(chunks) == 1 and not is_ebnf, 4, "one rule needs no end"),
        )
        if marked and len(marked) * 2 >= len(chunks):
            place = Span(marked[0] - 1, marked[0])
            if context.prefers(f"the last {mark}", place, terminal, ending):
                return mark
    return None


def _marks_before_bars(masked: str, mark: str | None) -> list[int]:
    """The terminators inside rules, in a file that ends every alternative with one."""
    ends = [match.start() for match in re.finditer(r"\S(?=[ \t]*\n\s*\|)", masked)]
    return ends if len(ends) > 2 and all(masked[end] == mark for end in ends) else []
