"""Writes a recording as it happens, so that a killed process loses at most one entry."""

import time
from pathlib import Path

from parsedbg.session.recording import Entry, check_of, entry_line, header_line
from parsedbg.session.registry import first_word
from parsedbg.session.session import Session

_SCRIPT_SECONDS = 1.0
_READING_SECONDS_A_LETTER = 0.05
USUAL_PAUSE = 2.0


def pause_seconds(command: str) -> float | None:
    """How long a `pause` command holds; None for any other command."""
    name, seconds = first_word(command)
    return float(seconds or USUAL_PAUSE) if name == "pause" else None


class Recorder:
    """Raises OSError where the file cannot be written, FileExistsError if it is there."""

    def __init__(self, path: str, session: Session, opening: list[str], overwrite: bool) -> None:
        self.path = path
        self._session = session
        self._settled = session.settled
        self._time = _SCRIPT_SECONDS
        self._started: float | None = None
        is_device = Path(path).exists() and not Path(path).is_file()
        self._file = Path(path).open("wb" if overwrite or is_device else "xb", buffering=0)  # noqa: SIM115
        self._write(header_line(session, opening))

    def go_live(self) -> None:
        """From now on, go by the clock. A script gets a steady pace, the same every time."""
        self._started = time.monotonic() - self._time + _SCRIPT_SECONDS

    def log(self, command: str) -> None:
        if self._started is not None:
            self._time = time.monotonic() - self._started
        before, self._settled = self._settled, self._session.settled
        settled = None if self._settled == before else self._settled
        entry = Entry(self._time, command, check_of(self._session), settled=settled)
        self._write(entry_line(entry))
        reading = len(command) * _READING_SECONDS_A_LETTER if command.startswith("say ") else 0
        self._time += (
            _SCRIPT_SECONDS + reading if (held := pause_seconds(command)) is None else held
        )

    def _write(self, line: str) -> None:
        data = memoryview(line.encode())
        try:
            while data:
                data = data[self._file.write(data) :]
        except OSError:
            self.close()
            raise

    def close(self) -> None:
        self._file.close()
