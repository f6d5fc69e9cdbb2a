"""Takes over the terminal, and gives it back whatever happens."""

import gc
import os
import signal
import sys
import tempfile
import threading
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from rich.color import ColorSystem

from parsedbg import __version__
from parsedbg.screen.screen import Screen
from parsedbg.session.examples import Example
from parsedbg.session.setup import Setup
from parsedbg.tui.changes import terminal_colours
from parsedbg.tui.first_screen import first_screen
from parsedbg.views.line import Line
from parsedbg.views.themes import THEMES, Theme

if TYPE_CHECKING:
    from parsedbg.tui.terminal import TerminalApp

_CRASHED = 2
_EXIT_SECONDS = 5
"""A terminal that has stalled may never take the last output."""
_SWITCH_SECONDS = 0.0005
"""A key passes through four threads, and each may wait this long for one that is computing."""
_YOUNG_OBJECTS = 20_000
"""More than a frame makes, so that its objects are gone before a collection sees them."""


def choose_theme(name: str | None) -> Theme:
    if name:
        return THEMES[name]
    if os.environ.get("NO_COLOR"):
        return THEMES["mono"]
    if terminal_colours() == ColorSystem.STANDARD:
        return THEMES["ansi"]
    light = os.environ.get("COLORFGBG", "").rpartition(";")[2] in ("7", "15")
    return THEMES["light" if light else "dark"]


def pick_example(examples: Sequence[Example], theme: Theme) -> Setup | int:
    """What was picked, or else the exit status."""
    chosen: list[Setup] = []

    def start() -> "TerminalApp":
        from parsedbg.tui.picker import Picker

        return Picker(examples, theme, chosen.append)

    status = _run(start, list)
    return chosen[0] if chosen else status


def run_debugger(screen: Screen, theme: Theme) -> int:
    def start() -> "TerminalApp":
        with first_screen(screen, theme) as shown:
            from parsedbg.tui.app import DebuggerApp

            return DebuggerApp(screen, theme, shown)

    # The edits in a replay are the recording's.
    return _run(start, list if screen.lecture else screen.files.rescue)


@contextmanager
def _tuning_python() -> Iterator[None]:
    """Modules and tables stay to the end, so the collector need never look at them."""
    gc.disable()
    yield
    gc.freeze()
    gc.set_threshold(_YOUNG_OBJECTS)
    gc.enable()
    sys.setswitchinterval(_SWITCH_SECONDS)


def _attach_terminal() -> None:
    """Textual reads keys from standard input and draws on standard error; either may be a pipe."""
    if not sys.stdin.isatty():
        try:
            os.dup2(os.open("/dev/tty", os.O_RDWR), 0)
        except OSError:  # Without a controlling terminal, the one that output goes to will do.
            os.dup2(sys.stdout.fileno(), 0)
    if not sys.stderr.isatty():
        os.dup2(sys.stdout.fileno(), 2)


class _Signals:
    """Ends the application on a signal, once the edits are safe."""

    def __init__(self, rescue: Callable[[], list[str]]) -> None:
        self._rescue = rescue
        self._app: TerminalApp | None = None
        self.status = 0
        self.rescued: list[str] = []
        names = ("SIGHUP", "SIGTERM", "SIGINT", "SIGQUIT")
        numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
        self._before = {number: signal.signal(number, self._receive) for number in numbers}

    def _receive(self, number: int, _: object) -> None:
        if self.status or (number == signal.SIGINT and self._app and self._app.is_lent):
            return
        self.status = 128 + number
        self.rescued = self._rescue()
        watchdog = threading.Timer(_EXIT_SECONDS, os._exit, [self.status])
        watchdog.daemon = True
        watchdog.start()
        if self._app:
            self.end(self._app)

    def end(self, app: "TerminalApp") -> None:
        """Now, or when a signal comes."""
        self._app = app
        if self.status:
            app.soon(app.exit)

    def restore(self) -> None:
        for number, handler in self._before.items() if not self.status else ():
            signal.signal(number, handler)


def _run(start: Callable[[], "TerminalApp"], rescue: Callable[[], list[str]]) -> int:
    """`rescue` is called if the user did not choose to quit. It gives the files that it wrote."""
    _attach_terminal()
    signals = _Signals(rescue)
    try:
        with _tuning_python():
            app = start()
        signals.end(app)
        status, failure = app.run(), app.failure
    except Exception as error:
        status, failure = None, error
    rescued = signals.rescued if signals.status or status == 0 else rescue()
    if failure and not signals.status:
        _report_crash(failure)
    for path in rescued:
        _say(f"unsaved edits were written to {path}")
    signals.restore()
    return signals.status or (_CRASHED if failure or status is None else status)


def _report_crash(failure: BaseException) -> None:
    _say(f"internal error: {type(failure).__name__}: {str(failure)[:200]}")
    details = f"parsedbg {__version__}, Python {sys.version}\n\n"
    details += "".join(traceback.format_exception(failure))
    with (
        suppress(OSError),
        tempfile.NamedTemporaryFile(prefix="parsedbg-crash-", suffix=".txt", delete=False) as file,
    ):
        file.write(details.encode(errors="backslashreplace"))
        _say(f"the details are in {file.name}")


def _say(message: str) -> None:
    with suppress(OSError):  # The terminal may have hung up.
        os.write(2, f"parsedbg: {Line(message).plain}\n".encode())
