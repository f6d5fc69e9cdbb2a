"""Writes a changed text back to the user's file, or leaves the file as it was."""

import os
import re
import shutil
import tempfile
from contextlib import suppress
from dataclasses import replace
from difflib import SequenceMatcher
from pathlib import Path

from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.source import Source, Span
from parsedbg.notation.decoding import decode_source, encode_source


class ChangedOnDisk(ParsedbgError):
    """The file no longer holds the text that the change was made to."""


def save_source(path: str | Path, original: Source, text: str, force: bool = False) -> Source:
    """Replaces `original` by `text` in one step, and returns what the file now holds.

    The encoding, byte order mark, line ends and mode stay; a symbolic link is followed.
    """
    saved = replace(original, text=text)
    try:
        target = Path(os.path.realpath(path))
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            cause = "it is read-only" if target.is_file() else "it is not a regular file"
            raise ParsedbgError(f"cannot save the file: {cause}", original)
        stored = target.read_bytes() if target.exists() else None
        if stored is not None and _holds(stored, original):
            data = _keeping_line_ends(stored, original, saved)
        elif force:
            data = _encoded(saved)
        else:
            change = "removed" if stored is None else "changed"
            raise ChangedOnDisk(f"the file was {change} after it was read; not saved", original)
        _replace_file(target, data)
    except OSError as error:
        raise ParsedbgError(f"cannot save the file: {error.strerror}", original) from None
    return saved


def _holds(stored: bytes, original: Source) -> bool:
    try:
        return decode_source(original.name, stored, original.encoding).text == original.text
    except ParsedbgError:
        return False


def _encoded(source: Source) -> bytes:
    try:
        return encode_source(source)
    except UnicodeEncodeError as error:
        letter = error.object[error.start]
        offset = source.text.find(letter)
        message = f"cannot save the file: its encoding, {source.encoding}, has no {letter}"
        raise ParsedbgError(message, source, Span(offset, offset + 1)) from None


def _keeping_line_ends(stored: bytes, original: Source, saved: Source) -> bytes:
    """In a file that mixes line ends, each unchanged line keeps its own."""
    data = _encoded(saved)
    ends = re.findall(r"\r\n?|\n", stored.decode(original.encoding.removesuffix("-sig")))
    if set(ends) <= {saved.newline}:
        return data
    lines = saved.text.split("\n")
    kept = [saved.newline] * (len(lines) - 1)
    matcher = SequenceMatcher(None, original.text.split("\n")[:-1], lines[:-1])
    for old, new, size in matcher.get_matching_blocks():
        kept[new : new + size] = ends[old : old + size]
    text = "".join(line + end for line, end in zip(lines, [*kept, ""], strict=True))
    return encode_source(replace(saved, text=text, newline="\n"))


def _replace_file(target: Path, data: bytes) -> None:
    with tempfile.TemporaryDirectory(prefix=".parsedbg-", dir=target.parent) as folder:
        fresh = Path(folder, target.name)
        with fresh.open("wb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            # Only root may give a file away, and Windows has no owners to give it to.
            with suppress(OSError, AttributeError):
                os.chown(fresh, target.stat().st_uid, target.stat().st_gid)
            shutil.copymode(target, fresh)
        fresh.replace(target)
