"""Takes over the terminal, and gives it back whatever happens."""

import os
import signal
import sys
import threading
from collections.abc import Sequence

from rich.console import Console

from parsedbg.screen.screen import Screen
from parsedbg.session.examples import Example
from parsedbg.session.setup import Setup
from parsedbg.tui.app import DebuggerApp
from parsedbg.views.themes import THEMES, Theme

_EXIT_SECONDS = 2
"""A terminal that has hung up may never take the last output."""


def choose_theme(name: str | None) -> Theme:
    if name:
        return THEMES[name]
    if os.environ.get("NO_COLOR"):
        return THEMES["mono"]
    if Console(force_terminal=True).color_system not in ("256", "truecolor"):
        return THEMES["ansi"]
    light = os.environ.get("COLORFGBG", "").rpartition(";")[2] in ("7", "15")
    return THEMES["light" if light else "dark"]


def _attach_terminal() -> None:
    """Textual reads keys from standard input and draws on standard error; either may be a pipe."""
    if not sys.stdin.isatty():
        try:
            os.dup2(os.open("/dev/tty", os.O_RDWR), 0)
        except OSError:  # Without a controlling terminal, the one that output goes to will do.
            os.dup2(sys.stdout.fileno(), 0)
    if not sys.stderr.isatty():
        os.dup2(sys.stdout.fileno(), 2)


def pick_example(examples: Sequence[Example], theme: Theme) -> Setup | int:
    """What was picked, or else the exit status."""
    from parsedbg.tui.picker import Picker

    _attach_terminal()
    picker = Picker(examples, theme)
    status = picker.run()
    return picker.chosen or status or 0


def run_debugger(screen: Screen, theme: Theme) -> int:
    _attach_terminal()
    app = DebuggerApp(screen, theme)
    rescued: list[str] = []

    def rescue() -> None:
        if app.editing:
            screen.files.drafts[app.editing[0]] = app.editing[1]()
        rescued.extend(() if rescued else screen.files.rescue())

    def end_by_signal(number: int, _: object) -> None:
        rescue()
        watchdog = threading.Timer(_EXIT_SECONDS, os._exit, [128 + number])
        watchdog.daemon = True
        watchdog.start()
        app.leave_from_signal(128 + number)

    for name in ("SIGHUP", "SIGTERM", "SIGINT"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), end_by_signal)
    status = None
    try:
        status = app.run()
    finally:
        if status is None:
            rescue()
        for path in rescued:
            print(f"parsedbg: unsaved edits were written to {path!a}", file=sys.stderr)
    return 2 if status is None else status
