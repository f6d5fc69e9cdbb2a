"""Reads a token pattern, which `regex` has accepted, into a tree whose text suits `re`."""

import re
from dataclasses import dataclass
from enum import Enum, auto

from parsedbg.views.generated.characters import portable

_ELEMENT = re.compile(
    r"""\\(?:[pPN]\{[^}]*\}|[pP].|x..|u.{4}|U.{8}|0[0-7]{0,2}|[0-7]{3}|\d\d?|.)
      | \[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]
      | \(\?(?:P=\w+\)|P?<\w+>|<?[=!]|>|[\w-]*[:)]|)
      | .""",
    re.VERBOSE | re.DOTALL,
)
_QUANTIFIER = re.compile(r"(?:[*+?]|\{(?:(\d+)|(\d*),(\d*))\})([?+]?)")
_COMMENT = re.compile(r"(?:\(\?#[^)]*\))*")
_COMMENT_OR_SPACE = re.compile(r"(?:\(\?#[^)]*\)|\s|#.*)*")
_FUZZY = re.compile(r"\{(?:\d+<=?)?\d*[deis](?:[<,+:][^}]*)?\}")
_LEADING_FLAGS = re.compile(r"\(\?([a-z]+)\)")
_BOUNDS = {"*": (0, -1), "+": (1, -1), "?": (0, 1)}
_ANCHORS = frozenset({"^", "$", r"\A", r"\Z", r"\b", r"\B"})


class Kind(Enum):
    CHARACTER = auto()
    ASSERTION = auto()
    BACKREFERENCE = auto()
    ATOMIC = auto()
    """Matches in one way only: an atomic group, or a possessive quantifier."""
    SEQUENCE = auto()
    CHOICE = auto()
    REPEAT = auto()


@dataclass(frozen=True)
class Pattern:
    kind: Kind
    text: str
    scopes: tuple[str, ...]
    """The openings of the enclosing groups that set flags, such as `(?i:`."""
    parts: tuple["Pattern", ...] = ()
    least: int = 1
    most: int = 1
    """-1 for no bound."""

    @property
    def alone(self) -> str:
        """The text, with the flags that are in force where it stands."""
        return "".join(self.scopes) + self.text + ")" * len(self.scopes)


def read_pattern(text: str) -> Pattern:
    """Raises `re.error` at what `re` has no means to say."""
    flags, start = "", 0
    while found := _LEADING_FLAGS.match(text, start):
        flags, start = flags + found[1], found.end()
    return _Reader(text, start).choice((f"(?{flags}:",) if flags else ())


class _Reader:
    def __init__(self, text: str, start: int) -> None:
        self._text, self._at = text, start
        self._groups: dict[str, Pattern] = {}
        self._opened = 0

    def choice(self, scopes: tuple[str, ...]) -> Pattern:
        parts = [self._sequence(scopes)]
        while self._text.startswith("|", self._at):
            self._at += 1
            parts.append(self._sequence(scopes))
        text = "|".join(part.text for part in parts)
        return Pattern(Kind.CHOICE, text, scopes, tuple(parts)) if parts[1:] else parts[0]

    def _take(self, syntax: re.Pattern[str]) -> re.Match[str] | None:
        found = syntax.match(self._text, self._at)
        self._at = found.end() if found else self._at
        return found

    def _skip_comments(self, scopes: tuple[str, ...]) -> None:
        last = next((scope for scope in reversed(scopes) if "x" in scope), "")
        self._take(_COMMENT_OR_SPACE if "x" in last.partition("-")[0] else _COMMENT)

    def _sequence(self, scopes: tuple[str, ...]) -> Pattern:
        parts = []
        self._skip_comments(scopes)
        while self._text[self._at : self._at + 1] not in "|)" and (found := self._take(_ELEMENT)):
            parts.append(self._quantified(self._element(found[0], scopes), scopes))
            self._skip_comments(scopes)
        text = "".join(part.text for part in parts)
        return parts[0] if len(parts) == 1 else Pattern(Kind.SEQUENCE, text, scopes, tuple(parts))

    def _quantified(self, body: Pattern, scopes: tuple[str, ...]) -> Pattern:
        self._skip_comments(scopes)
        if self._take(_FUZZY):
            raise re.error("it has no fuzzy matching")
        if not (found := self._take(_QUANTIFIER)):
            return body
        exactly, least, most, manner = found.groups()
        bounds = _BOUNDS.get(found[0][0]) or (
            int(exactly or least or 0),
            int(exactly or most or -1),
        )
        repeat = Pattern(Kind.REPEAT, body.text + found[0], scopes, (body,), *bounds)
        return Pattern(Kind.ATOMIC, repeat.text, scopes, (repeat,)) if manner == "+" else repeat

    def _element(self, text: str, scopes: tuple[str, ...]) -> Pattern:
        text = r"\Z" if text == r"\z" else text
        if reference := re.fullmatch(r"\\([1-9]\d?)|\(\?P=(\w+)\)", text):
            if (group := self._groups.get(reference[1] or reference[2])) is None:
                raise re.error(f"{text} comes before the end of its group")
            return Pattern(Kind.BACKREFERENCE, text, scopes, (group,))
        if text[0] == "(":
            return self._group(text, scopes)
        if text in _ANCHORS:
            return Pattern(Kind.ASSERTION, text, scopes)
        return Pattern(Kind.CHARACTER, portable(text), scopes)

    def _group(self, opening: str, scopes: tuple[str, ...]) -> Pattern:
        if opening == "(?" or opening[-1] == ")":
            raise re.error(f"it has no {self._text[self._at - len(opening) :][:4]}… in this place")
        keys = []
        if (named := re.fullmatch(r"\(\?P?<(\w+)>", opening)) or opening == "(":
            self._opened += 1
            keys = [str(self._opened), *([named[1]] if named else [])]
            opening = f"(?P<{named[1]}>" if named else opening
        sets_flags = opening[-1] == ":" and opening != "(?:"
        inner = self.choice((*scopes, opening) if sets_flags else scopes)
        self._at += 1
        self._groups.update(dict.fromkeys(keys, inner))
        kind = Kind.ATOMIC if opening == "(?>" else Kind.SEQUENCE
        kind = Kind.ASSERTION if opening[-1] in "=!" else kind
        return Pattern(kind, f"{opening}{inner.text})", scopes, (inner,))
