"""Works out what a flex action does to the token stream, without running it."""

import re
from typing import NamedTuple

from parsedbg.grammar.definition import INITIAL
from parsedbg.notation.c_code import CHARACTER, COMMENT, STRING, c_unescape

OWN_TEXT = "yytext[0]"
"""Stands for the token that is the first character of the match."""

_NOISE = re.compile(rf"{COMMENT}|{STRING}|({CHARACTER})")
_RETURN = re.compile(
    rf"\breturn\b((?:{CHARACTER}|[^;])*+)|\b(?:RET|RETURN|RETURN_TOKEN|TOKEN|TOK)\s*(\((?:{CHARACTER}|[^;])*+)"
)
_BEGIN = re.compile(r"\bBEGIN\b\s*\(?\s*(\w+)|\byy_push_state\s*\(\s*(\w+)|\b(yy_pop_state)\b")
_STEERING = re.compile(
    r"\b(REJECT|yyless|yymore|unput|yyunput|input|yyinput|yy_push_state|yy_pop_state)\b(?=\s*[(;])"
)
_CONDITIONAL = re.compile(r"\b(?:if|switch|while|for)\b")
_OWN_TEXT = re.compile(r"[\s(]*(?:[a-z ]+\)[\s(]*)?(?:\*\s*yytext|yytext\s*\[\s*0\s*\])[\s)]*")
_PREFIXES = ("", "make_", "TOK_", "TOKEN_", "T_")


class Effect(NamedTuple):
    tokens: list[str]
    """What it may return: terminal names, or `OWN_TEXT`."""
    begin: str | None
    doubt: str | None
    """Why the action needs real code, if it does."""
    unknown: str | None
    """A returned expression that names no terminal."""


def effect_of(action: str, names: dict[str, str]) -> Effect:
    """`names` gives the terminal for each identifier, and for each character in single quotes."""
    code = _NOISE.sub(lambda match: match[1] or " ", action)
    returned = [(match[1] or match[2] or "").strip() for match in _RETURN.finditer(code)]
    found = [_token(expression, names) for expression in returned]
    tokens = list(dict.fromkeys(token for token in found if token))
    switches = [match[1] or match[2] or INITIAL for match in _BEGIN.finditer(code)]
    begin = switches[-1] if switches else None
    selects = None in found or any("?" in _NOISE.sub("", each) for each in returned)
    branches = _CONDITIONAL.search(code)
    doubt = None
    if steering := _STEERING.search(code):
        doubt = f"it calls {steering[1]}"
    elif len(tokens) > 1 or (tokens and selects):
        doubt = "it chooses between tokens"
    elif branches and switches and not _is_last(code, _BEGIN):
        doubt = "it switches start condition only sometimes"
    elif branches and tokens and not _is_last(code, _RETURN):
        doubt = "it returns a token only sometimes"
    unknown = returned[-1] if returned and not tokens else None
    return Effect(tokens, INITIAL if begin == "0" else begin, doubt, unknown)


def _is_last(code: str, statement: re.Pattern[str]) -> bool:
    """Whether the last such statement stands outside every branch."""
    before = code[: list(statement.finditer(code))[-1].start()]
    before = _NOISE.sub("", before).strip()
    depth = before.count("{") - before.count("}") - before.startswith("{")
    return depth <= 0 and before[-1:] in ("", ";", "{", "}")


def _token(expression: str, names: dict[str, str]) -> str | None:
    for word in re.findall(rf"{CHARACTER}|\w+", expression):
        if word[0] == "'":
            return names.get(f"'{c_unescape(word[1:-1])}'") or word
        for prefix in _PREFIXES:
            if word.startswith(prefix) and word[len(prefix) :] in names:
                return names[word[len(prefix) :]]
    if re.fullmatch(r"[\s(]*0[\s)]*", expression):
        return names["YYEOF"]
    return OWN_TEXT if _OWN_TEXT.fullmatch(expression) else None
