"""The debugger as a terminal sees it: bytes sent, backlog, first screen, and key to painted frame.

The `parsedbg` beside this Python runs on a true-colour pseudo-terminal. Times are by the clock,
from writing a key to reading the last byte of its frame; an emulator then checks, untimed, that
the frame shows the right step. Needs pyte.
"""

import fcntl
import os
import random
import re
import select
import statistics
import struct
import subprocess
import sys
import termios
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import pyte

PARSEDBG = str(Path(sys.executable).with_name("parsedbg"))
GRAMMARS = Path(__file__).resolve().parents[1] / "grammars"
EXPR = [str(GRAMMARS / "expr.bnf"), "-e", " + ".join(["(a + b) * c"] * 30)]
SQL = "SELECT IDENT , ICONST + IDENT FROM IDENT WHERE IDENT = SCONST ORDER BY IDENT ; " * 8
SIZES = ((80, 24), (160, 48))

_END_OF_FRAME, _RECEIPT = b"\x1b[5n", b"\x1b[0n"
_REPAINT = "\x0c"
# An installed package has its bytecode, so the first, untimed start must be free to write it.
_ENVIRONMENT = {
    name: value
    for name, value in os.environ.items()
    if name not in ("PYTHONDONTWRITEBYTECODE", "NO_COLOR", "PARSEDBG_THEME", "LC_ALL")
} | {"TERM": "xterm-256color", "COLORTERM": "truecolor", "LANG": "C.UTF-8"}

Size = tuple[int, int]


class Terminal:
    def __init__(self, descriptor: int, size: Size) -> None:
        self.descriptor = descriptor
        self._screen = pyte.Screen(*size)
        self._stream = pyte.ByteStream(self._screen)
        self._unseen = self._tail = b""
        self.received = 0

    def send(self, keys: str) -> None:
        os.write(self.descriptor, keys.encode())

    def read(self, seconds: float) -> bytes:
        ready = select.select([self.descriptor], [], [], seconds)[0]
        return os.read(self.descriptor, 65536) if ready else b""

    def take(self, data: bytes) -> int:
        """Answers as a terminal does, and gives the number of frames that ended."""
        frames = (self._tail + data).count(_END_OF_FRAME)
        self._tail = (self._tail + data)[1 - len(_END_OF_FRAME) :]
        self._unseen += data
        self.received += len(data)
        os.write(self.descriptor, _RECEIPT * frames)
        return frames

    def frame(self) -> None:
        while not self.take(data := self.read(120)):
            if not data:
                raise TimeoutError(f"no frame came:\n{self.text}")

    def settle(self, seconds: float) -> None:
        while data := self.read(seconds):
            self.take(data)

    @property
    def text(self) -> str:
        self._stream.feed(self._unseen)
        self._unseen = b""
        rows, columns = self._screen.buffer, range(self._screen.columns)
        return "\n".join("".join(rows[y][x].data for x in columns) for y in sorted(rows))

    @property
    def step(self) -> int | None:
        found = re.search(r"step (\d+)/", self.text)
        return int(found[1]) if found else None


@contextmanager
def debugger(arguments: Sequence[str], size: Size = SIZES[0]) -> Iterator[Terminal]:
    master, slave = os.openpty()
    fcntl.ioctl(master, termios.TIOCSWINSZ, struct.pack("HHHH", size[1], size[0], 0, 0))
    streams = {"stdin": slave, "stdout": slave, "stderr": slave}
    process = subprocess.Popen(
        [PARSEDBG, *arguments], env=_ENVIRONMENT, start_new_session=True, **streams
    )
    os.close(slave)
    try:
        yield Terminal(master, size)
    finally:
        process.kill()
        process.wait()
        os.close(master)


def _run_length(terminal: Terminal) -> int:
    """Waits until keys are answered, and parsing ahead has found it."""
    while not terminal.received:
        terminal.take(terminal.read(120))
    terminal.send(_REPAINT)
    terminal.frame()
    while not (found := re.search(r"step \d+/(\d+)", terminal.text)):
        terminal.frame()
    terminal.settle(1)
    return int(found[1])


def _timed(terminal: Terminal, key: str, step: int) -> float:
    started = time.perf_counter()
    terminal.send(key)
    while True:
        terminal.frame()
        seconds = time.perf_counter() - started
        if terminal.step == step:
            return seconds


def bytes_sent(arguments: Sequence[str] = EXPR, steps: int = 200) -> tuple[float, int]:
    """At 80x24: the mean for a step, and the total in two idle seconds."""
    with debugger(arguments) as terminal:
        steps = min(steps, _run_length(terminal))
        before = terminal.received
        for step in range(1, steps + 1):
            _timed(terminal, "s", step)
        after = terminal.received
        terminal.settle(2)
        return (after - before) / steps, terminal.received - after


def backlog(held_seconds: float, bytes_a_second: int = 9600) -> float:
    """Seconds from releasing a key held at 30 a second until a slow link shows the last step.

    As with sshd, the link takes all output at once and delivers it slowly.
    """
    with debugger(EXPR) as terminal:
        presses = min(round(30 * held_seconds), _run_length(terminal))
        link, pressed, started = b"", 0, time.perf_counter()
        now = started
        while pressed < presses or terminal.step != presses:
            time.sleep(0.005)
            before, now = now, time.perf_counter()
            if pressed < presses and now >= started + pressed / 30:
                terminal.send("s")
                pressed, released = pressed + 1, now
            link += terminal.read(0)
            room = int((now - before) * bytes_a_second)
            terminal.take(link[:room])
            link = link[room:]
        return now - released


def first_screen(arguments: Sequence[str] = EXPR, repeats: int = 9) -> tuple[float, float, float]:
    """Median seconds to the first screen, to the answer to a key pressed at once, and to import
    Textual's app and widgets."""
    importing = [sys.executable, "-c", "import textual.app, textual.widgets"]
    screens, answers, imports = [], [], []
    for _ in range(repeats + 1):
        started, seen = time.perf_counter(), b""
        with debugger(arguments) as terminal:
            while b"quit" not in seen:
                terminal.take(data := terminal.read(120))
                seen += data
            screens.append(time.perf_counter() - started)
            answers.append(screens[-1] + _timed(terminal, "s", 1))
        started = time.perf_counter()
        subprocess.run(importing, env=_ENVIRONMENT, check=True)
        imports.append(time.perf_counter() - started)
    screen, answer, baseline = (statistics.median(each[1:]) for each in (screens, answers, imports))
    return screen, answer, baseline


def latencies(arguments: Sequence[str], size: Size, count: int = 200) -> dict[str, list[float]]:
    """Sorted seconds for steps and rewinds in the middle of the run, and jumps to anywhere."""
    rng = random.Random(1)
    with debugger(arguments, size) as terminal:
        length = _run_length(terminal)

        def jump(step: int) -> float:
            terminal.send(f":goto {step}")
            while f":goto {step}" not in terminal.text:
                terminal.frame()
            return _timed(terminal, "\r", step)

        count = min(count, length)
        middle = (length - count) // 2
        jump(middle)
        times = {
            "step": [_timed(terminal, "s", middle + 1 + at) for at in range(count)],
            "rewind": [_timed(terminal, "S", middle + at) for at in reversed(range(count))],
            "jump": [jump(step) for step in rng.sample(range(length), count)],
        }
    return {name: sorted(each) for name, each in times.items()}


def summary(seconds: Sequence[float]) -> tuple[float, float]:
    """Of sorted times: the median and the 99th percentile, in milliseconds."""
    return 1000 * statistics.median(seconds), 1000 * seconds[-(-99 * len(seconds) // 100) - 1]
