"""A pseudo-terminal with an emulator behind it, running the installed command."""

import fcntl
import os
import select
import signal
import struct
import subprocess
import sys
import termios
import time
from contextlib import suppress
from pathlib import Path

import pyte

PARSEDBG = str(Path(sys.executable).with_name("parsedbg"))
EXPR = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n"
AMBIGUOUS = "E -> E + E | E * E | ( E ) | id\n"

ESC, ENTER, TAB, BACKSPACE = "\x1b", "\r", "\t", "\x7f"
UP, DOWN, RIGHT, LEFT = "\x1b[A", "\x1b[B", "\x1b[C", "\x1b[D"
HOME, END, PAGE_UP, PAGE_DOWN = "\x1b[H", "\x1b[F", "\x1b[5~", "\x1b[6~"
CTRL_C, CTRL_S, CTRL_Z = "\x03", "\x13", "\x1a"

_PATIENCE = 60
_TAKEN_MODES = {
    1049: "alternate screen",
    1000: "mouse",
    1002: "mouse",
    1006: "mouse",
    2004: "paste",
}
# What would change the look, or make every start compile the package again.
_UNSET = (
    *("NO_COLOR", "COLORTERM", "COLORFGBG", "PARSEDBG_THEME", "VISUAL", "EDITOR"),
    *("LC_ALL", "LC_CTYPE", "PYTHONDONTWRITEBYTECODE"),
)


def environment(**more):
    inherited = {name: value for name, value in os.environ.items() if name not in _UNSET}
    return inherited | {"TERM": "xterm-256color", "LANG": "C.UTF-8"} | more


def pasted(text):
    return f"\x1b[200~{text}\x1b[201~"


class _Screen(pyte.Screen):
    """pyte has no alternate screen; this one is blank on the way in and on the way out."""

    def set_mode(self, *modes, **options):
        super().set_mode(*modes, **options)
        self._switch(modes)

    def reset_mode(self, *modes, **options):
        super().reset_mode(*modes, **options)
        self._switch(modes)

    def _switch(self, modes):
        if 1049 in modes:
            self.buffer.clear()
            self.cursor_position()


class Terminal:
    """Output is read only while a test waits, and tests wait only for conditions."""

    def __init__(self, command, folder, size=(80, 24), **variables):
        self.master, self._slave = os.openpty()
        self.screen = _Screen(*size)
        self.screen.write_process_input = self._answer
        self._stream = pyte.ByteStream(self.screen)
        self.output = b""
        self.answers_queries = True
        self.resize(*size)
        self._modes = termios.tcgetattr(self._slave)
        self.process = subprocess.Popen(
            command,
            stdin=self._slave,
            stdout=self._slave,
            stderr=self._slave,
            cwd=folder,
            env=environment(TMPDIR=str(folder), **variables),
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )

    def _answer(self, text):
        if self.answers_queries:
            self.send(text)

    def send(self, *keys):
        """All in one write, as keys typed ahead arrive."""
        data = b"".join(key if isinstance(key, bytes) else key.encode() for key in keys)
        while data:
            data = data[os.write(self.master, data) :]
        return self

    def command(self, line):
        return self.send(":", line, ENTER)

    def click(self, x, y, times=1):
        return self.send(f"\x1b[<0;{x + 1};{y + 1}M\x1b[<0;{x + 1};{y + 1}m" * times)

    def wheel(self, x, y, notches):
        return self.send(f"\x1b[<{64 + (notches > 0)};{x + 1};{y + 1}M" * abs(notches))

    def resize(self, width, height):
        self.screen.resize(height, width)
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", height, width, 0, 0))
        return self

    @property
    def rows(self):
        columns, buffer = range(self.screen.columns), self.screen.buffer
        return ["".join(buffer[y][x].data for x in columns) for y in range(self.screen.lines)]

    @property
    def text(self):
        return "\n".join(self.rows)

    def find(self, text):
        """Column and row, on a screen without wide characters."""
        self.shows(text)
        return next((row.index(text), y) for y, row in enumerate(self.rows) if text in row)

    def read(self, seconds=0.02):
        """Takes what comes within that time, up to the end of any frame that it begins."""
        while select.select([self.master], [], [], seconds)[0]:
            data = os.read(self.master, 65536)
            self.output += data
            self._stream.feed(data)
            seconds = 0.02 if len(data) > 4000 else 0

    def until(self, condition, wanted="the condition"):
        deadline = time.monotonic() + _PATIENCE
        while True:
            has_ended = self.process.poll() is not None
            self.read()
            if condition():
                return self
            assert not has_ended and time.monotonic() < deadline, f"no {wanted}:\n{self.text}"

    def shows(self, *texts, without=()):
        def holds():
            shown = self.text
            return all(each in shown for each in texts) and not any(e in shown for e in without)

        return self.until(holds, f"{texts} without {without}")

    def status(self):
        self.until(lambda: self.process.poll() is not None, "exit")
        self.read()
        return self.process.returncode

    def left_over(self):
        """What the application has changed in the terminal and not put back."""
        found = {name for mode, name in _TAKEN_MODES.items() if mode << 5 in self.screen.mode}
        found |= {"hidden cursor"} if self.screen.cursor.hidden else set()
        return found | ({"raw mode"} if termios.tcgetattr(self.master) != self._modes else set())

    def unread(self):
        """What the shell would find typed at its prompt."""
        modes = termios.tcgetattr(self.master)
        modes[3] &= ~termios.ICANON
        termios.tcsetattr(self.master, termios.TCSANOW, modes)
        return os.read(self._slave, 999) if select.select([self._slave], [], [], 0)[0] else b""

    def hang_up(self):
        os.close(self.master)
        self.master = None
        return self.process.wait(_PATIENCE)

    def close(self):
        if self.process.poll() is None:
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
        for descriptor in (self.master, self._slave):
            if descriptor is not None:
                os.close(descriptor)
        self.process.wait()
