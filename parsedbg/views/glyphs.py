"""Makes any text safe to put on a terminal, and optionally pure ASCII."""

import unicodedata
from functools import lru_cache

from rich.cells import cell_len

_ESCAPES = {"\n": "\\n", "\r": "\\r", "\t": "\\t", "\x1b": "\\e"}
_JOINERS = "\u200c\u200d"
_ASCII = {
    **dict.fromkeys("─╌–—·", "-"),
    **dict.fromkeys("│┃┊▌", "|"),
    **dict.fromkeys("┌┐┬┴┼├┤┘╭╮╯", "+"),
    **dict.fromkeys("└╰", "`"),
    **dict.fromkeys("▸›▶⟩", ">"),
    **dict.fromkeys("◂‹◀⟨", "<"),
    **dict.fromkeys("▲↑", "^"),
    **dict.fromkeys("▼↓", "v"),
    **dict(zip("━●○◆•…✗×␣", "=*o@.~xx_", strict=True)),
    **dict(
        zip("→←⇒⇐⊆⟦⟧∅✓∈", ("->", "<-", "=>", "<=", "<=", "[[", "]]", "{}", "ok", "in"), strict=True)
    ),
    **dict(zip("εαβ", ("eps", "alpha", "beta"), strict=True)),
}

_ascii_only = False


def use_ascii(enabled: bool) -> None:
    """A property of the terminal, so it is set once, before anything is laid out."""
    global _ascii_only
    _ascii_only = enabled
    _translate.cache_clear()


def is_ascii_only() -> bool:
    return _ascii_only


def visible(text: str) -> tuple[str, int]:
    """`text` with control and invisible characters as escapes, and its width in cells."""
    if text.isascii() and text.isprintable():
        return text, len(text)
    return _translate(text) if len(text) < 500 else _translate.__wrapped__(text)


def width_of(text: str) -> int:
    return visible(text)[1]


@lru_cache(maxsize=4096)
def _translate(text: str) -> tuple[str, int]:
    if _ascii_only or not text.isprintable():
        text = "".join(map(_shown, text))
    # A leading combining mark would attach itself to whatever was drawn before.
    if text and not cell_len(text[0]):
        text = _escaped(text[0]) + text[1:]
    return text, cell_len(text)


def _shown(character: str) -> str:
    if unicodedata.category(character) == "Zs" and character != "\u3000":
        return " "
    if _ascii_only and not character.isascii():
        return _ASCII.get(character) or _escaped(character)
    return character if character.isprintable() or character in _JOINERS else _escaped(character)


def _escaped(character: str) -> str:
    return _ESCAPES.get(character) or character.encode("unicode_escape").decode()
