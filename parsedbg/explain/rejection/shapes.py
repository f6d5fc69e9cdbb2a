"""The usual kinds of token, and whether a terminal could be meant as one."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import regex

from parsedbg.grammar.definition import TokenRule
from parsedbg.notation.spellings import COMMON_PATTERNS, IDENTIFIER

_LITERAL = "lit|literal|const|constant|val|value"


class Shape(NamedTuple):
    patterns: tuple[str, ...]
    """The simplest first."""
    samples: tuple[tuple[str, ...], ...]
    """A pattern that matches all of one group is of this kind, however narrow it is."""
    hints: str
    """A pattern for a part of a name that suggests this kind."""

    def is_suggested_by(self, name: str) -> bool:
        return any(re.fullmatch(self.hints, part) for part in name_parts(name))

    def is_begun_by(self, rules: Sequence[TokenRule]) -> bool:
        return any(
            all(matches(rule.pattern, sample) for sample in group)
            for rule in rules
            if not rule.literal
            for group in self.samples
        )


NUMBER = Shape(
    (
        COMMON_PATTERNS["INT"],
        r"[0-9]+(?:\.[0-9]+)?",
        COMMON_PATTERNS["NUMBER"],
        "0[xX][0-9A-Fa-f]+|[0-9]+",
    ),
    (("1", "9"), ("1.5",)),
    r"(?:\w*n[uú]m(?:ber|eral|ero)|[if]?num|nombre|nat|u?int|integer|dec|decimal|float|real|double"
    f"|long|digits)(?:{_LITERAL})?|{_LITERAL}",
)
STRING = Shape(
    (COMMON_PATTERNS["ESCAPED_STRING"], r"'(?:[^'\\\n]|\\.)*'"),
    (('"a"',), ("'ab'",)),
    rf"(?:\w*string|str|text|quoted)(?:{_LITERAL})?|{_LITERAL}",
)
CHARACTER = Shape((r"'(?:[^'\\\n]|\\.)'",), (("'a'",),), f"(?:char|character|chr)(?:{_LITERAL})?")
NAME = Shape(
    (IDENTIFIER,),
    (("a", "z"), ("A", "Z"), ("ab", "zy")),
    r"id|ident\w*|name|(?:var|type|func)name|variable|word|label|key|atom|symbol|tag|field",
)
SHAPES = (NUMBER, CHARACTER, STRING, NAME)

_SIGNS = {
    "arrow": "-> => <- →",
    "assign|assignment|becomes": "= := <-",
    "eq|equal|equals": "= ==",
    "ne|neq|noteq|notequal": "!= <> /= ~= #",
    "and": "&& &",
    "or": "|| |",
    "not": "! ~",
    "mod": "%",
    "pow|power": "^ **",
}
"""Names whose sign differs from one language to the next."""
_KEYWORDS = re.compile(
    "and|array|begin|bool|boolean|break|by|call|case|class|const|continue|def|do|else|elif|end\\w*"
    "|false|fi|fn|for|from|func|function|goto|if|import|in|input|is|let|loop|mod|new|nil|not|null"
    "|od|of|or|print|procedure|program|read|repeat|return|select|switch|then|to|true|type|until"
    "|var|void|where|while|with|write"
)
_TYPES = re.compile("char|double|float|int|integer|long|real|str|string")
_AFFIX = re.compile("t|tk|tok|token|kw|k|sym|op")


def matches(pattern: str, text: str) -> bool:
    try:
        return regex.fullmatch(pattern, text, timeout=1) is not None
    except TimeoutError:
        return False


def name_parts(name: str) -> list[str]:
    """`T_INT_LIT` and `intLit` are both `int` and `lit`."""
    parts = re.findall(r"[^\W\d_]+", re.sub("(?<=[a-z])(?=[A-Z])", "_", name).lower())
    return [part for part in parts if not _AFFIX.fullmatch(part)] or parts


def usual_signs(name: str) -> list[str]:
    word = "".join(name_parts(name))
    return next((signs.split() for names, signs in _SIGNS.items() if word in names.split("|")), [])


def is_keyword(name: str) -> bool:
    """`INT` may stand for a number, but `int` is likelier to name a type."""
    word = "".join(name_parts(name))
    return bool(_KEYWORDS.fullmatch(word) or _TYPES.fullmatch(name))


def looks_like_token_name(name: str) -> bool:
    """Rather than like a word or a letter that stands for itself."""
    return len(name) > 1 and name.isidentifier() and not name.islower() and not is_keyword(name)
