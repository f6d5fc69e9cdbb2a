"""Results go to standard output and messages to standard error, coloured only on a terminal."""

import io
import json
import locale
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TextIO

from parsedbg.cli.progress import erase_progress
from parsedbg.cli.progress import showing_progress as showing_progress
from parsedbg.grammar.diagnostics import Diagnostic
from parsedbg.views.errors import diagnostic_lines
from parsedbg.views.glyphs import use_ascii
from parsedbg.views.line import Line

_PIPED_WIDTH = 100
_CHUNKS_AT_ONCE = 20


def prepare_streams() -> None:
    """Piped output is UTF-8 in every locale; a terminal in another encoding gets ASCII."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    use_ascii(sys.stdout.isatty() and not _locale_is_utf8())


def _locale_is_utf8() -> bool:
    # Python turns LANG=C into LC_CTYPE=C.UTF-8 for itself, which says nothing of the terminal.
    coerced = os.environ.get("LANG") in ("C", "POSIX") and not os.environ.get("LC_ALL")
    if coerced and sys.flags.utf8_mode:
        return False
    return os.name == "nt" or locale.getencoding().lower().replace("-", "") == "utf8"


def has_screen(stream: TextIO | None = None) -> bool:
    """Whether a stream, by default standard output, is a terminal that takes escape sequences."""
    return (stream or sys.stdout).isatty() and os.environ.get("TERM") != "dumb"


def width() -> int:
    """The columns to lay text out for."""
    return (os.get_terminal_size().columns if sys.stdout.isatty() else 0) or _PIPED_WIDTH


def write(lines: Iterable[Line], stream: TextIO | None = None) -> None:
    stream = stream or sys.stdout
    if has_screen(stream) and not os.environ.get("NO_COLOR"):
        from parsedbg.views.themes import THEMES

        theme = THEMES["ansi"]
        texts = ("".join(theme[p.role].render(p.text) for p in line.pieces) for line in lines)
    else:
        texts = (line.plain.rstrip() for line in lines)
    _send((f"{text}\n" for text in texts), stream)


def _send(chunks: Iterator[str], stream: TextIO) -> None:
    """Shows progress until the first chunk is made, and into a file until the last.

    Otherwise the output is its own sign of life, and a pager may be drawing on the terminal.
    """
    if stream is sys.stderr:
        erase_progress()
    elif sys.stderr.isatty():
        with showing_progress() as progress:
            first, size = next(chunks, ""), 0
            if stat.S_ISREG(os.fstat(stream.fileno()).st_mode):
                while first:
                    size += stream.write(first)
                    progress.report(size, "characters written")
                    first = "".join(islice(chunks, _CHUNKS_AT_ONCE))
        stream.write(first)
    stream.writelines(chunks)


def write_text(text: str) -> None:
    """Text that is itself the result: exact into a file or pipe, made safe on a terminal."""
    if sys.stdout.isatty():
        write(Line(line.expandtabs()) for line in text.removesuffix("\n").split("\n"))
    else:
        sys.stdout.write(text.removesuffix("\n") + "\n")


def write_json(value: object) -> None:
    _send(_json_chunks(value), sys.stdout)
    sys.stdout.write("\n")


def _json_chunks(value: object) -> Iterator[str]:
    """An iterator among the top-level values is written as a list without being held whole."""
    if isinstance(value, dict):
        for index, (key, item) in enumerate(value.items()):
            yield f"{', ' if index else '{'}{json.dumps(key)}: "
            yield from _json_chunks(item) if isinstance(item, Iterator) else [json.dumps(item)]
        yield "}" if value else "{}"
    elif isinstance(value, Iterator):
        yield "["
        yield from (
            f"{', ' if index else ''}{json.dumps(item)}" for index, item in enumerate(value)
        )
        yield "]"
    else:
        yield json.dumps(value)


def report(diagnostics: Iterable[Diagnostic]) -> None:
    sys.stdout.flush()
    places: list[object] = []
    for diagnostic in diagnostics:
        # A note does not draw again the line of the message that it belongs to.
        places = places if diagnostic.severity == "note" else []
        drawn = (diagnostic.source.name, diagnostic.span) in places
        write(islice(diagnostic_lines(diagnostic), 1 if drawn else None), sys.stderr)
        places.append((diagnostic.source.name, diagnostic.span))


def complain(message: str) -> None:
    write([Line("parsedbg: ", "strong").add("error: ", "error").add(message)], sys.stderr)
