"""A line on the terminal that says how far slow work has got."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

from parsedbg.limits import Progress

_PATIENCE_SECONDS = 0.5
_REFRESH_SECONDS = 0.1
_ERASE = "\r\x1b[K"


class _Indicator:
    """Drawn from a thread, so that work which never reports still shows a sign of life."""

    def __init__(self) -> None:
        self.active: list[Progress] = []
        """Innermost last."""
        self._quiet_until = monotonic() + _PATIENCE_SECONDS
        """Counted from the start, since several short stages make one long wait."""
        self._shown = False
        self._lock = threading.Lock()

    def watch(self, done: threading.Event) -> None:
        while not done.wait(_REFRESH_SECONDS):
            with self._lock:
                if monotonic() >= self._quiet_until:
                    self._shown = True
                    count = str(self.active[-1])
                    _draw(f"Working{': ' * bool(count)}{count} (Ctrl+C stops)")

    def erase(self, quiet_seconds: float = 0) -> None:
        with self._lock:
            self._quiet_until = max(self._quiet_until, monotonic() + quiet_seconds)
            if self._shown:
                self._shown = False
                _draw("")


def _draw(text: str) -> None:
    sys.stderr.write(_ERASE + text)
    sys.stderr.flush()


_indicator = _Indicator()


def erase_progress() -> None:
    """Makes room for a message."""
    _indicator.erase(_PATIENCE_SECONDS)


@contextmanager
def showing_progress() -> Iterator[Progress]:
    """May be nested. Nothing is shown in a command's first half second, or off a terminal."""
    active, done = _indicator.active, threading.Event()
    watcher = threading.Thread(target=_indicator.watch, args=[done], daemon=True)
    active.append(Progress())
    try:
        if len(active) == 1 and sys.stderr.isatty():
            watcher.start()
        yield active[-1]
    finally:
        done.set()
        if watcher.is_alive():
            watcher.join()
        active.pop()
        _indicator.erase()
