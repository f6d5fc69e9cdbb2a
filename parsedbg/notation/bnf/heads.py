"""Finds the left sides of rules, among headers, prose and wrapped lines."""

import re
from collections import Counter
from functools import lru_cache

from parsedbg.grammar.source import Span
from parsedbg.notation.context import OWN, Context

PRIMES = "'’′″`´"
NAME = r"[\w$@][\w\u0300-\u036f]*(?:[-.]\w+){0,20}"
FAMILIES = {
    "->": r"[-–—−]+ ?>|=+>|[→⟶⇒⟹➔➝➞➜➙⇾⭢↦🡪🡢\uf0e0\uf0ae]|\\(?:to|rightarrow)\b",
    "::=": r"[:：]{2} ?[=＝]+|∷=|⩴|:==|::",
    "<-": "<-|←",
    ":=": ":=|≔|:-",
    "=": "=/?|＝",
    ":": "[:：]",
}
STRONG = ("->", "::=")
_SIGN = "|".join(f"(?:{pattern})" for pattern in FAMILIES.values())
_NUMBER = (
    r"(?:[(\[]?[A-Za-z]?\d+[a-z]?(?:\.\d+)*[.):\]]+[ \t]*|[RrPp]?\d+[ \t]+|[-*•·▪][ \t]+|\{[ \t]*)"
)
_OPENING = r"(?:[PR]|[Pp]roductions|[Rr]ules)[ \t]*[=:][ \t]*\{?[ \t]*(?=\S+ ?(?:->|→))"
_GLOSS = r"[\u4e00-\u9fff]+[ \t]+(?=[A-Za-z]\w*[ \t]*→)"
"""Chinese handouts put a translation before each left side."""
_LEFT_SIDE = (
    rf"<(?:\\.|[^<>\\\n])+>{f'[{PRIMES}]'}*|[⟨〈‹][^⟩〉›\n]+[⟩〉›]|\[[^\W\d][\w -]*\]"
    rf"|{NAME}(?: {NAME}){{0,5}}?[{PRIMES}]*"
)
_HEAD = re.compile(
    r"(?:^|(?<=[;.,])|(?<=[^\s|>→=:][ \t]{2})|(?<=[^\s|>→=:]\t))[ \t]*+"
    rf"(?:(?P<number>{_NUMBER})|{_OPENING}|{_GLOSS})?(?:fragment\s+|[?!])?(?P<name>{_LEFT_SIDE})"
    rf"(?P<gap>[ \t]*+(?:\n\s*+)?)(?P<sign>{_SIGN})",
    re.MULTILINE,
)
_LEADING_SIGN = re.compile(rf"[ \t]*({_SIGN})")
_HEADER = re.compile(
    r"(?i)(?:non?[-_ ]?)?termina\w+(?: symbols)?|start[-_ ]?symbol|axiom\w?|produc\w+ns"
    r"|producciones|variables|tokens|rules|grammar|notes?|todo|examples?|start|v[nt]|first|follow"
)


@lru_cache(maxsize=64)
def family_of(sign: str) -> str:
    return next((name for name, each in FAMILIES.items() if re.fullmatch(each, sign)), "tab")


def signed_heads(masked: str) -> list[re.Match[str]]:
    """The line openings that have a sign which only a rule has, or failing those any sign."""
    found = [head for head in _HEAD.finditer(masked) if _starts_line(head)]
    sure = [head for head in found if family_of(head["sign"]) in STRONG and head["sign"] != "=>"]
    return sure or found


def find_heads(context: Context, masked: str, notation: str | None) -> list[re.Match[str]]:
    """The left sides with the file's own sign, and those with another that can only be rules."""
    found = list(_HEAD.finditer(masked))
    if notation == OWN:
        return [head for head in found if _starts_line(head)]
    words = Counter(re.findall(NAME, masked))
    strong = any(family_of(head["sign"]) in STRONG for head in found)
    found = [head for head in found if not _is_header(head, words, strong)]
    votes = Counter(family_of(head["sign"]) for head in found if _starts_line(head))
    if len(unsigned := _unsigned_heads(context, masked, words, votes.total())) > 1:
        return unsigned
    if not votes:
        return []
    sign = max(votes, key=lambda family: votes[family] * (4 if family in STRONG else 1))
    own = [head for head in found if family_of(head["sign"]) == sign and _starts_line(head)]
    margin = max(indentation(masked, head.start()) for head in own)
    names = {head["name"] for head in own}
    numbered = all(name.isdigit() for name in names)
    angled = set(re.findall(r"<([\w-]+)>", masked)) - {name.strip("<>") for name in names}

    def is_rule(head: re.Match[str]) -> bool:
        name, family = head["name"], family_of(head["sign"])
        if "\n" in head["gap"] and _is_continuation(masked, head, own[0]):
            return False
        if not _starts_line(head):
            # After a narrow gap, as in `S -> A b  A -> a`, only a name that lacks a rule.
            marked = masked[head.start() - 1] in ";.,"
            wide = head[0][0] in " \t" or masked[head.start() - 1] == "\t"
            known, listed = name in names, bool(head["number"])
            capital = name[0] == "<" or name.isupper()
            wanted = (capital and (wide or listed or not known)) or (listed and known)
            wanted = wanted and sign in STRONG
            return family == sign and (marked or wanted) and _follows_rule(masked, head, sign)
        if " " in name and name[0].isalnum():
            return family == sign and _is_spaced_name(context, masked, head, names, head is own[0])
        if family == sign:
            return numbered or not name.isdigit()
        used = name[0] == "<" or words[name.rstrip(PRIMES)] > 1
        at_margin = indentation(masked, head.start()) <= margin
        if own[0]["name"][0] == "<" and name[0] != "<" and not name.isupper():
            return at_margin and name in angled
        return at_margin and (family in STRONG or (used and _defines(masked, head, names)))

    return [head for head in found if is_rule(head)]


def _unsigned_heads(
    context: Context, masked: str, words: Counter[str], signed: int
) -> list[re.Match[str]]:
    """Rules with only a tab, a space or some other mark after the left side."""
    lines = len(re.findall(r"^[ \t]*\S", masked, re.MULTILINE))
    for mark in ("\t", " *~", " *>", " *-", " "):
        pattern = rf"^[ \t]*(?P<name><[^<>\n]+>|\w+[{PRIMES}]*)(?P<sign>{mark})"
        heads = list(re.finditer(pattern, masked, re.MULTILINE))
        if len(heads) <= max(2 * signed, 1):
            continue
        counts = Counter(head["name"].strip("<>" + PRIMES) for head in heads)
        used = sum(words[name] > count for name, count in counts.items())
        if mark == "\t":
            return heads
        if len(heads) * 5 >= lines * 4 and (mark != " " or used * 3 >= len(counts) * 2):
            shown = mark[-1].strip() or "the first space"
            context.warn(f"{shown} is read as the arrow of a rule", Span(*heads[0].span("sign")))
            return heads
    return []


def _starts_line(head: re.Match[str]) -> bool:
    return head.start() == 0 or head.string[head.start() - 1] == "\n"


def _rest_of_line(text: str, position: int) -> str:
    return text[position : position + 400].partition("\n")[0]


def _is_header(head: re.Match[str], words: Counter[str], strong: bool) -> bool:
    """`Terminals: a b` and `Start = S` describe the grammar; Lark's `start: x` is part of it."""
    name = head["name"]
    if family_of(head["sign"]) in STRONG or not _HEADER.fullmatch(name):
        return False
    if name.lower() in ("start", "grammar", "rules"):
        return strong
    return words[name] <= 1 and not _rest_of_line(head.string, head.end()).endswith(";")


def _is_continuation(masked: str, head: re.Match[str], first: re.Match[str]) -> bool:
    """A lone name above a sign ends the previous alternative if it is indented."""
    return indentation(masked, head.start()) > indentation(masked, first.start())


def _follows_rule(masked: str, head: re.Match[str], sign: str) -> bool:
    """A second rule on a line, as in `S -> aA, A -> b`; not `stmt = x ; y = z` with bare signs."""
    before = masked[max(head.start() - 400, 0) : head.start()].rpartition("\n")[2]
    if " " in head["name"] and head["name"][0] != "<":
        return False
    if not re.search(FAMILIES[sign], before) or (before[-1] == "." and head[0][0] not in " \t"):
        return False
    return sign in STRONG or (before[-1] != "," and '"' in masked)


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


def indentation(masked: str, line_start: int) -> int:
    line = _rest_of_line(masked, line_start).expandtabs()
    return len(line) - len(line.lstrip())


def repeated_sign(masked: str, line: Span, sign: str) -> re.Match[str] | None:
    match = _LEADING_SIGN.match(masked, line.start, line.end)
    return match if match and family_of(match[1]) == sign else None
