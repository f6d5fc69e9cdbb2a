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

from parsedbg import __version__
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.screen.screen import Screen
from parsedbg.session.examples import Example
from parsedbg.session.setup import Setup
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
    many = os.environ.get("COLORTERM", "").lower() in ("truecolor", "24bit") or os.name == "nt"
    if not many and not os.environ.get("TERM", "").endswith(("-256color", "-kitty")):
        return THEMES["ansi"]
    light = os.environ.get("COLORFGBG", "").rpartition(";")[2] in ("7", "15")
    return THEMES["light" if light else "dark"]


def pick_example(examples: Sequence[Example], theme: Theme) -> Setup | int:
    """What was picked, or else the exit status."""
    with _starting():
        from parsedbg.tui.picker import Picker

        picker = Picker(examples, theme)
    status = _run(picker, list)
    return picker.chosen or status


def run_debugger(screen: Screen, theme: Theme) -> int:
    with _starting():
        from parsedbg.tui.app import DebuggerApp

        app = DebuggerApp(screen, theme)

    def rescue() -> list[str]:
        if app.editing:
            with suppress(ParsedbgError):
                screen.files.drafts[app.editing[0]] = app.editing[1]()
        # The edits in a replay are the recording's.
        return [] if screen.lecture else screen.files.rescue()

    return _run(app, rescue)


@contextmanager
def _starting() -> Iterator[None]:
    """Modules and tables stay to the end, so the collector need never look at them."""
    _attach_terminal()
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


def _run(app: "TerminalApp", rescue: Callable[[], list[str]]) -> int:
    """`rescue` is called if the user did not choose to quit. It gives the files it wrote."""
    rescued: list[str] = []
    signals: list[int] = []

    def end_by_signal(number: int, _: object) -> None:
        if signals or (number == signal.SIGINT and app.is_lent):
            return
        signals.append(number)
        rescued.extend(rescue())
        watchdog = threading.Timer(_EXIT_SECONDS, os._exit, [128 + number])
        watchdog.daemon = True
        watchdog.start()
        app.soon(lambda: app.exit(128 + number))

    names = ("SIGHUP", "SIGTERM", "SIGINT", "SIGQUIT")
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    before = {number: signal.signal(number, end_by_signal) for number in numbers}
    try:
        status, failure = app.run(), app.failure
    except Exception as error:
        status, failure = None, error
    if not signals and (failure or status != 0):
        rescued.extend(rescue())
    if failure and not signals:
        _report_crash(failure)
    for path in rescued:
        _say(f"unsaved edits were written to {path}")
    if signals:
        return 128 + signals[0]
    for number, handler in before.items():
        signal.signal(number, handler)
    return _CRASHED if failure or status is None else status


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
