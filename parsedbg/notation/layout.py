"""Finds the rules in a file: where each begins and ends, and which lines belong to none."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from parsedbg.grammar.source import Span
from parsedbg.notation.context import OWN, Context

PRIMES = "'’′″`´"
NAME = r"[\w$@][\w\u0300-\u036f]*(?:[-.]\w+)*"
_FAMILIES = {
    "->": r"[-–—−]+ ?>|=+>|[→⟶⇒⟹➔➝➞➜➙⇾⭢↦🡪🡢\uf0e0\uf0ae]|\\(?:to|rightarrow)\b",
    "::=": r"[:：]{2} ?[=＝]+|∷=|⩴|:==|::",
    "<-": "<-|←",
    ":=": ":=|≔|:-",
    "=": "=/?|＝",
    ":": "[:：]",
}
_STRONG = ("->", "::=")
_SIGN = "|".join(f"(?:{pattern})" for pattern in _FAMILIES.values())
_NUMBER = r"(?:[(\[]?[A-Za-z]?\d+[a-z]?(?:\.\d+)*[.):\]]+[ \t]*|\d+[ \t]+|[-*•·▪][ \t]+|\{[ \t]*)"
_LEFT_SIDE = (
    rf"<(?:\\.|[^<>\\\n])+>{f'[{PRIMES}]'}*|[⟨〈‹][^⟩〉›\n]+[⟩〉›]|\[[^\W\d][\w -]*\]"
    rf"|{NAME}(?: {NAME}){{0,5}}?[{PRIMES}]*"
)
_HEAD = re.compile(
    rf"(?:^|(?<=[;.,]))[ \t]*{_NUMBER}?(?:fragment\s+|[?!])?(?P<name>{_LEFT_SIDE})"
    rf"(?P<gap>[ \t]*|[ \t]*\n\s*)(?P<sign>{_SIGN})",
    re.MULTILINE,
)
_UNSIGNED_HEAD = re.compile(rf"^[ \t]*(?P<name>{NAME}[{PRIMES}]*)(?P<sign>\t)", re.MULTILINE)
_LEADING_SIGN = re.compile(rf"[ \t]*({_SIGN})")
_HEADER = re.compile(
    r"(?i)(?:non?[-_ ]?)?termina\w+(?: symbols)?|start[-_ ]?symbol|axiom\w?|produc\w+ns"
    r"|producciones|variables|tokens|rules|grammar|notes?|examples?|start|v[nt]|first|follow"
)


class Rule(NamedTuple):
    name: str
    name_span: Span
    body: Span


@dataclass(frozen=True)
class Layout:
    text: str
    """The file without comments, and with a bar for each sign that only starts an alternative."""
    rules: list[Rule]
    sign: str
    terminator: str | None
    skipped: list[Span]


def family_of(sign: str) -> str:
    return next((name for name, each in _FAMILIES.items() if re.fullmatch(each, sign)), "tab")


def find_layout(context: Context, text: str, masked: str, notation: str | None) -> Layout:
    heads = _heads(context, masked, notation)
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
    terminator = None if notation in (OWN, "abnf") else _terminator(masked, chunks, counts, sign)

    rules, skipped, letters = [], _lines(masked, 0, heads[0].start())[:], list(text)
    for head, lines, count, limit in zip(heads, chunks, counts, limits, strict=True):
        if terminator:
            count = _terminated_at(masked, lines, count, terminator) or count
        for line in lines[1:count]:
            if repeated := _repeated_sign(masked, line, sign):
                letters[repeated.start(1) : repeated.end(1)] = "|".ljust(len(repeated[1]))
        end = lines[count - 1].end
        shares_line = end == limit < len(text) and masked[limit - 1] != "\n"
        if end > head.end() and (masked[end - 1] == terminator or shares_line):
            end -= 1
        name = text[head.start("name") : head.end("name")]
        rules.append(Rule(name, Span(*head.span("name")), Span(head.end(), end)))
        skipped += lines[count:]
    skipped = [line for line in skipped if line.end > line.start]
    return Layout("".join(letters), rules, sign, terminator, skipped)


def _heads(context: Context, masked: str, notation: str | None) -> list[re.Match[str]]:
    """The left sides with the file's own sign, and those with another that can only be rules."""
    found = list(_HEAD.finditer(masked))
    if notation == OWN:
        return [head for head in found if _starts_line(head)]
    words = Counter(re.findall(NAME, masked))
    found = [head for head in found if not _is_header(head, words)]
    votes = Counter(family_of(head["sign"]) for head in found if _starts_line(head))
    tabbed = list(_UNSIGNED_HEAD.finditer(masked))
    if len(tabbed) > max(2 * votes.total(), 1):
        return tabbed
    if not votes:
        return []
    sign = max(votes, key=lambda family: votes[family] * (4 if family in _STRONG else 1))
    own = [head for head in found if family_of(head["sign"]) == sign and _starts_line(head)]
    margin = max(_indent(masked, head.start()) for head in own)
    names = {head["name"] for head in own}

    def is_rule(head: re.Match[str]) -> bool:
        name, family = head["name"], family_of(head["sign"])
        if "\n" in head["gap"] and _is_continuation(masked, head, own[0]):
            return False
        if not _starts_line(head):
            return family == sign and _follows_rule(masked, head, sign)
        if " " in name and name[0].isalnum():
            return family == sign and _is_spaced_name(context, masked, head, names, head is own[0])
        if family == sign:
            return not name.isdigit()
        used = name[0] == "<" or words[name.rstrip(PRIMES)] > 1
        at_margin = _indent(masked, head.start()) <= margin
        return at_margin and (family in _STRONG or (used and _defines(masked, head, names)))

    return [head for head in found if is_rule(head)]


def _starts_line(head: re.Match[str]) -> bool:
    return head.start() == 0 or head.string[head.start() - 1] == "\n"


def _rest_of_line(text: str, position: int) -> str:
    return text[position : position + 400].partition("\n")[0]


def _is_header(head: re.Match[str], words: Counter[str]) -> bool:
    """`Terminals: a b` and `Start = S` describe the grammar; Lark's `start: x` is part of it."""
    name = head["name"]
    if family_of(head["sign"]) in _STRONG or not _HEADER.fullmatch(name):
        return False
    if name.lower() in ("start", "grammar", "rules"):
        signs = {family_of(other["sign"]) for other in _HEAD.finditer(head.string, head.end())}
        return not signs.isdisjoint(_STRONG)
    return words[name] <= 1


def _is_continuation(masked: str, head: re.Match[str], first: re.Match[str]) -> bool:
    """A lone name above a sign ends the previous alternative if it is indented."""
    return _indent(masked, head.start()) > _indent(masked, first.start())


def _follows_rule(masked: str, head: re.Match[str], sign: str) -> bool:
    """A second rule on a line, as in `S -> aA, A -> b`; not `stmt = x ; y = z` with bare signs."""
    before = masked[max(head.start() - 400, 0) : head.start()].rpartition("\n")[2]
    if " " in head["name"] and head["name"][0] != "<":
        return False
    if not re.search(_FAMILIES[sign], before) or (before[-1] == "." and head[0][0] not in " \t"):
        return False
    return sign in _STRONG or (before[-1] != "," and '"' in masked)


def _is_spaced_name(
    context: Context, masked: str, head: re.Match[str], names: set[str], first: bool
) -> bool:
    """ISO names may hold spaces. So do sentences, and the left sides of stronger grammars."""
    name = head["name"]
    if all(len(word) == 1 or word in names for word in name.split()) and len(name) < 8:
        raise context.unsupported("left sides of several symbols", Span(*head.span("name")))
    if masked.find(name) < head.start("name") or masked.find(name, head.end()) >= 0:
        return True
    return first and family_of(head["sign"]) != ":" and bool(_rest_of_line(masked, head.end()))


def _defines(masked: str, head: re.Match[str], names: set[str]) -> bool:
    """Whether a line with an odd sign is a rule, and not a list such as `N = {S, A}`."""
    rest = _rest_of_line(masked, head.end()).strip()
    return bool(rest) and rest[0] not in "{(" and (head["name"] not in names or "|" in rest)


def _lines(masked: str, start: int, end: int) -> list[Span]:
    """The first line even if it is empty, and the others that are not; without trailing space."""
    lines: list[Span] = []
    for line in masked[start:end].split("\n"):
        if line.strip() or not lines:
            lines.append(Span(start, start + len(line.rstrip())))
        start += len(line) + 1
    return lines


def _indent(masked: str, line_start: int) -> int:
    line = _rest_of_line(masked, line_start).expandtabs()
    return len(line) - len(line.lstrip())


def _repeated_sign(masked: str, line: Span, sign: str) -> re.Match[str] | None:
    match = _LEADING_SIGN.match(masked, line.start, line.end)
    return match if match and family_of(match[1]) == sign else None


def _continuing_lines(
    context: Context, masked: str, head: re.Match[str], lines: list[Span], sign: str
) -> int:
    """How many of the `lines` before the next rule belong to this one."""
    margin = _indent(masked, masked.rfind("\n", 0, head.start("name")) + 1)
    depth = 0
    for count, line in enumerate(lines[1:], 1):
        previous, current = masked[slice(*lines[count - 1])], masked[slice(*line)].strip()
        depth += sum(map(previous.count, "([{")) - sum(map(previous.count, ")]}"))
        gap = context.source.text[lines[count - 1].end : line.start]
        adjacent = not re.search(r"\n\s*\n", gap)
        indented = _indent(masked, line.start) > margin
        unfinished = not previous.strip() or previous.endswith("|") or depth > 0
        if current[0] in "|∣" or _repeated_sign(masked, line, sign):
            continue
        if re.search(_FAMILIES.get(sign, "\t") if sign in _STRONG else r"^[-=*_~]{4}", current):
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


def _terminator(masked: str, chunks: list[list[Span]], counts: list[int], sign: str) -> str | None:
    """The mark that nearly every rule ends with."""
    for mark in ";.":
        ended = sum(
            _terminated_at(masked, lines, count, mark) is not None
            for lines, count in zip(chunks, counts, strict=True)
        )
        several = len(chunks) > 1 or sign not in _STRONG or '"' in masked
        if several and ended * 5 >= len(chunks) * 4:
            return mark
    return None
