"""The recording format: JSON lines, a header and then one entry for each command.

docs/lectures.md specifies it. A recording is only data: reading one checks every field, and
replaying one accepts only the commands that touch no file.
"""

import json
import zlib
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from parsedbg.grammar.diagnostics import Diagnostic, ParsedbgError
from parsedbg.grammar.source import Source
from parsedbg.limits import DEFAULT_LIMITS, Limits
from parsedbg.notation.decoding import read_source, text_source
from parsedbg.session.conditions import StackSymbols
from parsedbg.session.session import Session
from parsedbg.session.setup import Settled, Setup
from parsedbg.session.stored import (
    Damaged,
    field,
    json_object,
    optional,
    read_settled,
    read_setup,
    settled_fields,
    setup_fields,
    strings,
)

FORMAT = "parsedbg-recording"
VERSION = 2

_CHECKED = 16
"""How many stack entries and productions a check covers."""


class Entry(NamedTuple):
    time: float
    command: str
    check: str = ""
    line: int = 1
    settled: Settled | None = None
    """Where the command changed how the grammar is read."""


@dataclass(frozen=True)
class Recording:
    source: Source
    setup: Setup
    opening: list[Entry]
    """Commands that bring the debugger to where the recording began."""
    entries: list[Entry]
    notices: list[Diagnostic]


def check_of(session: Session) -> str:
    """A digest of the parser's state, in terms that mean the same in every version."""
    facts: list[object] = [session.table.method.key, session.table.conflict_count, session.cursor]
    if (run := session.run) is not None:
        cursor, step = session.cursor, session.next_step
        latest = run.output(cursor, max(0, run.output_count(cursor) - _CHECKED))
        facts += [
            session.position,
            run.depth(cursor),
            list(islice(StackSymbols(run, cursor), _CHECKED)),
            [production for _, production in latest],
            step and step.move.name,
        ]
    return f"{zlib.crc32(json.dumps(facts).encode()):08x}"


def header_line(session: Session, opening: list[str]) -> str:
    fields = setup_fields(session.setup) | {"settled": settled_fields(session.settled)}
    header = {"format": FORMAT, "version": VERSION, **fields, "opening": opening}
    return json.dumps(header | {"check": check_of(session)}) + "\n"


def entry_line(entry: Entry) -> str:
    fields = {"time": round(entry.time, 3), "command": entry.command, "check": entry.check}
    settled = {"settled": settled_fields(entry.settled)} if entry.settled else {}
    return json.dumps(fields | settled) + "\n"


def read_recording(path: str, limits: Limits = DEFAULT_LIMITS) -> Recording:
    """A last line that was cut off is left out, with a notice."""
    source = _read_text(path, limits)
    lines = [
        (number, text) for number, text in enumerate(source.text.split("\n"), 1) if text.strip()
    ]
    entries: list[Entry] = []
    number, notices = 1, []
    try:
        setup, opening = _read_header(lines[0][1] if lines else "", limits)
        for number, text in lines[1:]:
            if number == len(source.line_starts) and json_object(text) is None:
                message = "the recording is cut off here; it plays up to this point"
                notices.append(Diagnostic("warning", message, source, source.line_span(number)))
            else:
                entries.append(_read_entry(text, number, entries[-1].time if entries else 0))
    except Damaged as damage:
        raise ParsedbgError(
            f"cannot play this recording: {damage}", source, source.line_span(number)
        ) from None
    return Recording(source, setup, opening, entries, notices)


def _read_text(path: str, limits: Limits) -> Source:
    try:
        return read_source(path, None, limits)
    except ParsedbgError:
        # After a power cut, a file system can leave zeros where the last lines were to go.
        file = Path(path)
        if not file.is_file() or file.stat().st_size > limits.file_bytes:
            raise
        written, zero, rest = file.read_bytes().partition(b"\0")
        if not (written.startswith(b"{") and zero) or rest.strip(b"\0"):
            raise
        return text_source(path, written.decode(errors="replace") + "?")


def _read_header(text: str, limits: Limits) -> tuple[Setup, list[Entry]]:
    header = json_object(text)
    if header is None and text.startswith(f'{{"format": "{FORMAT}"'):
        raise Damaged("it is damaged or cut off in its first line, which has the grammar")
    if header is None or header.get("format") != FORMAT:
        raise Damaged("it is not a parsedbg recording")
    if (version := field(header, "version", int)) not in range(1, VERSION + 1):
        raise Damaged(
            f"it has format version {version}, and this parsedbg reads up to version "
            f"{VERSION}; a newer parsedbg is needed"
        )
    opening = [Entry(0, command) for command in strings(header, "opening")]
    opening.append(Entry(0, "", optional(header, "check", str) or ""))
    setup = read_setup(header, limits)
    if version > 1:
        return setup.settled_as(read_settled(field(header, "settled", dict))), opening
    overrides = replace(setup.overrides, version_1=True)
    return replace(setup, overrides=overrides, expansion="right", guesses_from_input=False), opening


def _read_entry(text: str, number: int, earliest: float) -> Entry:
    fields = json_object(text)
    if fields is None:
        raise Damaged("this line is not a JSON object")
    time = fields.get("time")
    if type(time) not in (int, float) or not isinstance(time, int | float) or not 0 <= time < 1e9:
        raise Damaged('"time" is not a number of seconds')
    command, check = field(fields, "command", str), optional(fields, "check", str)
    settled = optional(fields, "settled", dict)
    reading = None if settled is None else read_settled(settled)
    return Entry(max(earliest, time), command, check or "", number, reading)
