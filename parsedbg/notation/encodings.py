"""Picks a grammar file's legacy code page by the grammar that each one gives."""

import re
from math import inf

from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.source import Source
from parsedbg.limits import DEFAULT_LIMITS, Limits
from parsedbg.notation.context import Context, Overrides
from parsedbg.notation.decoding import decode_source, encode_source, read_source

_WITH_GREEK = ("cp1253", "gb18030", "cp932", "euc_jp", "cp949", "big5", "cp437")
_ALL = ("cp1252", "cp1253", "cp1250", "cp1251", *_WITH_GREEK[1:])
_NOTATION = "ελ→∈"
_LONGEST = 50_000


def read_grammar_file(
    path: str, encoding: str | None = None, limits: Limits = DEFAULT_LIMITS
) -> Source:
    source = read_source(path, encoding, limits)
    if encoding or source.encoding.startswith("utf-") or len(source.text) > _LONGEST:
        return source
    rivals = [each for each in _decodings(source) if re.search(f"[{_NOTATION}｜＜]", each.text)]
    if not rivals:
        return source
    return min([source, *rivals], key=lambda each: _score(each, source, limits))


def other_encodings(source: Source) -> list[str]:
    """The code pages under which a legacy file says something else."""
    if source.encoding.startswith("utf-") or len(source.text) > _LONGEST:
        return []
    texts = {each.text: each.encoding for each in reversed(_decodings(source, _ALL))}
    return [codec for text, codec in reversed(texts.items()) if text != source.text]


def _decodings(source: Source, codecs: tuple[str, ...] = _WITH_GREEK) -> list[Source]:
    found = []
    for codec in codecs:
        try:
            found.append(decode_source(source.name, encode_source(source), codec))
        except (ParsedbgError, UnicodeError):
            continue
    return found


def _score(source: Source, detected: Source, limits: Limits) -> float:
    """Leaving the detected code page costs for each letter it changes, less for each wide sign."""
    from parsedbg.notation.bnf.reader import read_rules
    from parsedbg.notation.competition import score_of

    changed = set(source.text) - set(detected.text) - set(_NOTATION)
    wide = set(re.findall("[！-～]", source.text))
    departure = 0 if source is detected else 0.25 + 0.5 * min(len(changed), 4) - len(wide)
    try:
        return departure + score_of(Context(source, Overrides(), limits), read_rules)
    except ParsedbgError:
        return inf
