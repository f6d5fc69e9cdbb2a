"""Textual's POSIX driver, made fit for slow links, lost connections and odd keyboards.

`sshd` and `tmux` take output as fast as it is written, so a full pipe says nothing of a slow link.
Instead each frame asks the terminal for a receipt, and what is not yet receipted is the backlog.
"""

import locale
import os
import select
import signal
import time
from collections import deque
from contextlib import suppress
from typing import Any

from textual.drivers.linux_driver import LinuxDriver

from parsedbg.tui.first_screen import ALTERNATE_SCREEN, FirstScreen, terminal_size
from parsedbg.tui.keys import ASK_FOR_RECEIPT, KeyReader

_MOST_IN_FLIGHT = 3000
"""Bytes: enough to keep a distant link busy, and a third of a second of a slow one."""
_RECEIPT_SECONDS = 3.0
_ESCAPE_SECONDS = 0.05
# Every move of the mouse would cross the link, and Kitty's protocol reports Shift as a key.
_REPLACED = {"\x1b[?1003h": "\x1b[?1002h", "\x1b[?1003l": "\x1b[?1002l", "\x1b[<u": ""}
_KITTY_KEYS_ON = "\x1b[>"


class _Output:
    """Stands in for standard error. Output to a terminal that has hung up is dropped."""

    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor
        self.written = 0

    def write(self, text: str) -> None:
        data = memoryview(text.encode(errors="replace"))
        with suppress(OSError):
            while data:
                select.select([], [self._descriptor], [])
                with suppress(BlockingIOError):
                    data = data[os.write(self._descriptor, data) :]
        self.written += len(text)

    def flush(self) -> None:
        """Nothing is buffered."""


class TerminalDriver(LinuxDriver):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        # Textual's handler would start a second time, and take raw mode for the state to restore.
        signal.signal(signal.SIGCONT, signal.SIG_DFL)
        self._output = _Output(2)
        self._file = self._output  # type: ignore[assignment]
        self._sent = self._receipted = 0
        self._gives_receipts = False
        self._asked: deque[tuple[int, float]] = deque()
        """For each receipt to come: how much had been sent, and when."""
        self._first_screen: FirstScreen | None = getattr(self._app, "first_screen", None)

    def start_application_mode(self) -> None:
        super().start_application_mode()  # type: ignore[no-untyped-call]
        if self._first_screen:
            self.attrs_before, self._first_screen = self._first_screen.modes, None

    def write(self, data: str) -> None:
        would_clear = data == ALTERNATE_SCREEN and self._first_screen
        if not would_clear and not data.startswith(_KITTY_KEYS_ON):
            data = _REPLACED.get(data, data)
            self._sent += len(data)
            super().write(data)

    def write_frame(self, frame: str) -> None:
        self._asked.append((self._sent + len(frame), time.monotonic()))
        self.write(frame + ASK_FOR_RECEIPT)

    @property
    def is_behind(self) -> bool:
        taken = self._receipted if self._awaits_receipt() else self._output.written
        return self._sent - taken > _MOST_IN_FLIGHT

    def _awaits_receipt(self) -> bool:
        """A receipt long overdue is taken for lost. Some terminals never give any."""
        with suppress(IndexError):
            while time.monotonic() - self._asked[0][1] > _RECEIPT_SECONDS:
                self._receipted = self._asked.popleft()[0]
            return self._gives_receipts
        return False

    def _take_receipt(self) -> None:
        self._gives_receipts = True
        with suppress(IndexError):
            self._receipted = self._asked.popleft()[0]

    def _get_terminal_size(self) -> tuple[int, int]:
        return terminal_size()

    def run_input_thread(self) -> None:
        encoding = locale.getencoding()
        is_ascii = encoding in ("ANSI_X3.4-1968", "US-ASCII")
        reader = KeyReader("utf-8" if is_ascii else encoding, self._take_receipt)
        # A receipt that came after the end would land at the shell's prompt.
        while not self.exit_event.is_set() or self._awaits_receipt():
            if not select.select([self.fileno], [], [], _ESCAPE_SECONDS)[0]:
                found = reader.pause()
            elif data := self._read():
                found = reader.feed(data)
            else:
                os.kill(os.getpid(), signal.SIGHUP)
                break
            for event in found:
                self.process_message(event)
        self._asked.clear()

    def _read(self) -> bytes:
        """Nothing, once the terminal has hung up."""
        with suppress(OSError):
            return os.read(self.fileno, 4096)
        return b""
