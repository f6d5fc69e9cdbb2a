"""The recording format: JSON lines, a header and then one entry for each command.

docs/lectures.md specifies it. A recording is only data: reading one checks every field, and
replaying one accepts only the commands that touch no file.
"""

import json
import re
import zlib
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from parsedbg.engine.recovery.strategies import STRATEGIES
from parsedbg.grammar.diagnostics import Diagnostic, ParsedbgError
from parsedbg.grammar.source import Source
from parsedbg.limits import DEFAULT_LIMITS, Limits
from parsedbg.notation.decoding import read_source, text_source
from parsedbg.notation.reader import Overrides
from parsedbg.session.conditions import StackSymbols
from parsedbg.session.session import Session
from parsedbg.session.setup import TEXTS, Setup
from parsedbg.tables.methods import method_named

FORMAT = "parsedbg-recording"
VERSION = 1

Value = TypeVar("Value")
_CHECKED = 16
"""How many stack entries and productions a check covers."""


class Entry(NamedTuple):
    time: float
    command: str
    check: str = ""
    line: int = 1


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
    setup = session.setup
    header: dict[str, object] = {"format": FORMAT, "version": VERSION}
    for which in TEXTS:
        source = setup.text(which)
        header[which] = source and {"name": _bare_name(source.name), "text": source.text}
    header["options"] = {
        "parser": session.table.method.key,
        "tokens": setup.token_names,
        "notation": setup.overrides.notation,
        "start": setup.overrides.start,
        "epsilon": setup.overrides.epsilon,
        "recovery": setup.strategy,
        "sync": setup.sync,
        "max_errors": setup.max_errors,
    }
    return json.dumps(header | {"opening": opening, "check": check_of(session)}) + "\n"


def entry_line(entry: Entry) -> str:
    fields = {"time": round(entry.time, 3), "command": entry.command, "check": entry.check}
    return json.dumps(fields) + "\n"


def _bare_name(name: str) -> str:
    return re.split(r"[/\\]", name.strip("<>"))[-1][:200]


class _Damaged(Exception):
    pass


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
            if number == len(source.line_starts) and _json_object(text) is None:
                message = "the recording is cut off here; it plays up to this point"
                notices.append(Diagnostic("warning", message, source, source.line_span(number)))
            else:
                entries.append(_read_entry(text, number, entries[-1].time if entries else 0))
    except _Damaged as damage:
        raise ParsedbgError(str(damage), source, source.line_span(number)) from None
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


def _json_object(text: str) -> dict[str, Any] | None:
    try:
        value = json.loads(text)
    except (ValueError, RecursionError):
        return None
    return value if isinstance(value, dict) else None


def _field(fields: dict[str, Any], name: str, kind: type[Value]) -> Value:
    value = fields.get(name)
    if type(value) is not kind:
        raise _Damaged(f'the recording is damaged: "{name}" is missing or of the wrong kind')
    return value


def _optional(fields: dict[str, Any], name: str, kind: type[Value]) -> Value | None:
    return None if fields.get(name) is None else _field(fields, name, kind)


def _strings(fields: dict[str, Any], name: str) -> list[str]:
    return [_field({name: each}, name, str) for each in _optional(fields, name, list) or ()]


def _read_header(text: str, limits: Limits) -> tuple[Setup, list[Entry]]:
    header = _json_object(text)
    if header is None and text.startswith(f'{{"format": "{FORMAT}"'):
        raise _Damaged(
            "the recording is damaged or cut off in its first line, which has the grammar"
        )
    if header is None or header.get("format") != FORMAT:
        raise _Damaged("this is not a parsedbg recording")
    if (version := _field(header, "version", int)) != VERSION:
        raise _Damaged(
            f"the recording has format version {version}, and this parsedbg reads version "
            f"{VERSION}; a newer parsedbg is needed"
        )
    opening = [Entry(0, command) for command in _strings(header, "opening")]
    opening.append(Entry(0, "", _optional(header, "check", str) or ""))
    return _read_setup(header, limits), opening


def _read_setup(header: dict[str, Any], limits: Limits) -> Setup:
    def source(fields: dict[str, Any]) -> Source:
        # In angle brackets, the name can never be taken for a file to watch or save over.
        name = _bare_name(_field(fields, "name", str))
        return text_source(f"<{name}>", _field(fields, "text", str))

    options = _field(header, "options", dict)
    input_, lexer = _optional(header, "input", dict), _optional(header, "lexer", dict)
    strategy = _optional(options, "recovery", str)
    try:
        method = method_named(_field(options, "parser", str))
    except ValueError as error:
        raise _Damaged(f"the recording cannot be played: {error}") from None
    if strategy not in (None, *STRATEGIES):
        raise _Damaged(f"the recording cannot be played: there is no recovery strategy {strategy}")
    return Setup(
        grammar=source(_field(header, "grammar", dict)),
        input=source(input_) if input_ else None,
        lexer=source(lexer) if lexer else None,
        overrides=Overrides(
            *(_optional(options, n, str) for n in ("notation", "start", "epsilon"))
        ),
        method=method,
        token_names=_field(options, "tokens", bool),
        strategy=strategy,
        sync=tuple(_strings(options, "sync")),
        max_errors=max(1, _field(options, "max_errors", int)),
        limits=limits,
    )


def _read_entry(text: str, number: int, earliest: float) -> Entry:
    fields = _json_object(text)
    if fields is None:
        raise _Damaged("the recording is damaged: this line is not a JSON object")
    time = fields.get("time")
    if type(time) not in (int, float) or not isinstance(time, int | float) or not 0 <= time < 1e9:
        raise _Damaged('the recording is damaged: "time" is not a number of seconds')
    command, check = _field(fields, "command", str), _optional(fields, "check", str)
    return Entry(max(earliest, time), command, check or "", number)
