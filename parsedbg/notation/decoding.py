"""Bytes to text, for grammars, inputs and scripts alike.

A `Source` holds no byte order mark and only LF line ends. Its `encoding` is a Python codec, with
`-sig` appended where the file began with a mark, so that `encode_source` can restore both.
"""

import codecs
import re
import sys
from pathlib import Path
from typing import BinaryIO

from parsedbg.grammar.diagnostics import Diagnostic, ParsedbgError
from parsedbg.grammar.source import Source, Span
from parsedbg.limits import DEFAULT_LIMITS, Limits, how_to_raise

_MARK = "\ufeff"
_MARKED = "-sig"
# The UTF-32 mark begins with the UTF-16 one, so it is tried first.
_UNICODE = ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SAMPLE_BYTES = 1 << 16
# Short texts fit dozens of code pages; these are the ones that people's editors write.
_LEGACY = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "koi8_r"),
    *("gb18030", "big5", "cp932", "euc_jp", "cp949", "cp874"),
)
_NO_BREAK_SPACES = re.compile("[\u00a0\u202f\u2007\u200b\u200e\u2060\ufeff]")


def read_source(path: str, encoding: str | None = None, limits: Limits = DEFAULT_LIMITS) -> Source:
    """The text of the file at `path`, or of standard input for `-`."""
    name = "<stdin>" if path == "-" else path
    try:
        if path != "-":
            with Path(path).open("rb") as stream:
                data = _read_bounded(stream, limits.file_bytes)
        elif sys.stdin is None:
            raise _unusable(name, "standard input is closed")
        else:
            data = _read_bounded(sys.stdin.buffer, limits.file_bytes)
    except FileNotFoundError:
        raise _unusable(name, "no such file") from None
    except IsADirectoryError:
        raise _unusable(name, "this is a folder, not a file") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise _unusable(name, f"cannot read the file: {reason}") from None
    if len(data) > limits.file_bytes:
        size = f"{limits.file_bytes:,} bytes"
        raise _unusable(name, f"the file is larger than {size}; {how_to_raise('file_bytes')}")
    return decode_source(name, data, encoding)


def decode_source(name: str, data: bytes, encoding: str | None = None) -> Source:
    codec = _named_codec(name, data, encoding) if encoding else _detect(name, data)
    try:
        text = data.decode(codec)
    except UnicodeDecodeError as error:
        before = text_source(name, data[: error.start].decode(codec, "replace"))
        message = f"byte 0x{data[error.start]:02x} is not valid {codec}; --encoding names another"
        raise ParsedbgError(message, before, Span(len(before.text), len(before.text))) from None
    except (LookupError, UnicodeError):
        raise _unusable(name, f"{codec} is not a text encoding") from None
    if "\0" in text:
        raise _binary(name)
    return _normalised(name, text, codec)


def text_source(name: str, text: str) -> Source:
    return _normalised(name, text, "utf-8")


def encode_source(source: Source) -> bytes:
    """The bytes to save `source` as. Raises `UnicodeEncodeError` if its encoding lacks a letter."""
    mark = _MARK if source.encoding.endswith(_MARKED) else ""
    text = mark + source.text.replace("\n", source.newline)
    return text.encode(source.encoding.removesuffix(_MARKED))


def encoding_notes(source: Source) -> list[Diagnostic]:
    """Says which encoding was taken, unless it is one that leaves no doubt."""
    if source.encoding.startswith("utf-"):
        return []
    return [Diagnostic("note", f"read as {source.encoding}; --encoding names another", source)]


def plain_spaces(text: str) -> str:
    """`text` with no-break and zero-width spaces as ordinary ones, so that no offset moves."""
    return text if text.isascii() else _NO_BREAK_SPACES.sub(" ", text)


def _read_bounded(stream: BinaryIO, limit: int) -> bytes:
    """Stops just past `limit`, so that an endless stream ends too."""
    data = bytearray()
    while len(data) <= limit and (chunk := stream.read(1 << 20)):
        data += chunk
    return bytes(data)


def _normalised(name: str, text: str, codec: str) -> Source:
    if text.startswith(_MARK):
        text, codec = text[1:], codec + _MARKED
    newline = "\n"
    if "\r" in text:
        pairs = text.count("\r\n")
        counts = {"\r\n": pairs, "\n": text.count("\n") - pairs, "\r": text.count("\r") - pairs}
        newline = max(counts, key=counts.__getitem__)
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return Source(name, text, codec, newline)


def _named_codec(name: str, data: bytes, encoding: str) -> str:
    try:
        codec = codecs.lookup(encoding.removesuffix(_MARKED)).name
    except (LookupError, ValueError):
        raise _unusable(name, f"unknown encoding {encoding!r}") from None
    if codec in ("utf-16", "utf-32"):
        return f"{codec}-be" if data.startswith(_MARK.encode(f"{codec}-be")) else f"{codec}-le"
    return codec


def _detect(name: str, data: bytes) -> str:
    for codec in _UNICODE:
        if data.startswith(_MARK.encode(codec)):
            return codec
    sample = data[:_SAMPLE_BYTES]
    if b"\0" in sample:
        return _unmarked_utf16(name, sample)
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        if len(_CONTROL.findall(sample)) * 20 > len(sample):
            raise _binary(name) from None
        line_start = max(data.rfind(b"\n", 0, error.start), error.start - 1000, 0)
        return _legacy_codec(data, data[line_start : line_start + _SAMPLE_BYTES])
    return "utf-8"


def _unmarked_utf16(name: str, sample: bytes) -> str:
    """Mostly ASCII text in UTF-16 has a zero in every other byte, and text in the rest."""
    even, odd = sample[::2], sample[1::2]
    for codec, low, high in (("utf-16-le", even, odd), ("utf-16-be", odd, even)):
        mostly_ascii = high.count(0) * 2 > len(high) and len(sample) % 2 == 0
        if mostly_ascii and len(_CONTROL.findall(low)) * 20 <= len(low):
            return codec
    raise _binary(name)


def _legacy_codec(data: bytes, sample: bytes) -> str:
    # Western text has its accented letters one or two at a time, between ASCII ones.
    if not re.search(rb"[\x80-\x9f\xa1-\xff]{3}|[\x81\xa1-\xa3][\x80-\xff]", sample):
        candidates = ["cp1252", "cp1250"]
    else:
        from charset_normalizer import from_bytes

        whole_lines = sample[: sample.rfind(b"\n") + 1] if len(sample) == _SAMPLE_BYTES else sample
        matches = from_bytes(whole_lines, cp_isolation=list(_LEGACY), threshold=1.0)
        candidates = [match.encoding for match in matches]
    for codec in candidates:
        try:
            data.decode(codec)
        except UnicodeDecodeError:
            continue
        return codec
    return "latin-1"


def _unusable(name: str, message: str) -> ParsedbgError:
    return ParsedbgError(message, Source(name, ""))


def _binary(name: str) -> ParsedbgError:
    return ParsedbgError("this is a binary file, not text", Source(name, ""), Span(0, 0))
