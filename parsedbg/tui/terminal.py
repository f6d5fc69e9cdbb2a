"""An application that fills the terminal with frames of lines, and can lend the terminal out."""

import asyncio
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress

from rich.console import RenderableType
from textual import events
from textual.app import App, ComposeResult
from textual.driver import Driver
from textual.filter import LineFilter
from textual.screen import Screen

from parsedbg.tui.changes import Changes
from parsedbg.tui.first_screen import FirstScreen
from parsedbg.tui.painting import AsciiFilter, Canvas, ColourlessFilter, textual_theme
from parsedbg.views.glyphs import is_ascii_only
from parsedbg.views.line import Line
from parsedbg.views.themes import Theme

INTERRUPTED = 130


def key_name(event: events.Key) -> str:
    """The character typed, or else Textual's name for the key."""
    return (event.is_printable and event.key != "space" and event.character) or event.key


class TerminalApp(App[int]):
    ENABLE_COMMAND_PALETTE = False
    TITLE = "parsedbg"
    CSS = "Screen { overflow: hidden; }"

    def __init__(self, theme: Theme, first_screen: FirstScreen | None = None) -> None:
        super().__init__(ansi_color=theme.uses_terminal_colours)
        self.colours = theme
        self.first_screen = first_screen
        self.canvas = Canvas(theme, first_screen.lines if first_screen else ())
        self._sent = self.canvas.lines
        self.animation_level = "none"
        self._our_filters: list[LineFilter] = [AsciiFilter()] if is_ascii_only() else []
        if theme.uses_terminal_colours:
            self._our_filters.append(ColourlessFilter())
            self.theme = "ansi-dark"
        else:
            self.register_theme(textual_theme(theme))
            self.theme = "parsedbg"
        self._changes = Changes(theme)
        self.is_lent = False
        """While another program has the terminal, Ctrl+C is meant for that."""
        self._event_loop: asyncio.AbstractEventLoop | None = None
        self._postponed: list[Callable[[], object]] = []

    def get_driver_class(self) -> type[Driver]:
        if sys.platform == "win32":
            return super().get_driver_class()
        from parsedbg.tui.driver import TerminalDriver

        return TerminalDriver

    def get_line_filters(self) -> Sequence[LineFilter]:
        return self._our_filters

    def compose(self) -> ComposeResult:
        yield self.canvas

    def on_mount(self) -> None:
        self._event_loop = asyncio.get_running_loop()
        for callback in self._postponed:
            self.soon(callback)
        if sys.platform != "win32" and not self.is_headless:
            signal.signal(signal.SIGTSTP, lambda *_: self.soon(self.stop_until_fg))

    def soon(self, callback: Callable[[], object]) -> None:
        """For signal handlers and other threads."""
        if self._event_loop is None:
            self._postponed.append(callback)
        else:
            with suppress(RuntimeError):  # The loop has closed.
                self._event_loop.call_soon_threadsafe(self.call_later, callback)

    async def action_quit(self) -> None:
        """Textual's own Ctrl+Q would leave without asking."""

    def show(self, lines: Sequence[Line]) -> None:
        """Sends what has changed at once, without waiting for Textual's next update."""
        self.canvas.lines = lines
        if send := self._frame_sender:
            old, self._sent = self._sent, lines
            if changes := self._changes.between(old if _size(old) == _size(lines) else (), lines):
                send(changes)
        else:
            self.canvas.refresh()

    def show_again(self) -> None:
        """For when something else has drawn on the terminal."""
        self._sent = ()
        if self._frame_sender:
            self.show(self.canvas.lines)
        else:
            self.screen.refresh()

    @property
    def _frame_sender(self) -> Callable[[str], None] | None:
        """None where Textual paints: under another driver than ours, and on its own screens."""
        return None if self.screen_stack[1:] else getattr(self._driver, "write_frame", None)

    def _display(self, screen: Screen[object], renderable: RenderableType | None) -> None:
        """Textual's painting of a frame that is already there would cost three times its bytes."""
        if not self._frame_sender:
            self._sent = ()
            super()._display(screen, renderable)

    def on_resize(self) -> None:
        """A terminal may drop text on its way to any size. The start brings resizes too."""
        if self.first_screen is None or self._sent is not self.first_screen.lines:
            self._sent = ()

    @property
    def terminal_is_behind(self) -> bool:
        return getattr(self._driver, "is_behind", False)

    @contextmanager
    def lending_terminal(self) -> Iterator[None]:
        """What runs inside must not raise: Textual would not take the terminal back."""
        with self.suspend():
            self.is_lent = True
            if sys.platform == "win32":
                yield
            else:
                with _job_control():
                    yield
            self.is_lent = False
        self.show_again()

    def stop_until_fg(self) -> None:
        """Stops the whole job, as Ctrl+Z does. With no shell to resume it, the kernel declines."""
        if sys.platform != "win32" and not self.is_headless:
            with self.lending_terminal():
                os.killpg(0, signal.SIGTSTP)

    @property
    def failure(self) -> BaseException | None:
        """What crashed the application."""
        return getattr(self._exception, "error", self._exception)

    def _fatal_error(self) -> None:
        """Textual would print every frame's local variables. `launch` reports it instead."""
        self._close_messages_no_wait()

    def _print_error_renderables(self) -> None:
        """As above."""


def _size(lines: Sequence[Line]) -> tuple[int, int]:
    return lines[0].width if lines else 0, len(lines)


@contextmanager
def _job_control() -> Iterator[None]:
    import termios

    ours = signal.signal(signal.SIGTSTP, signal.SIG_DFL)
    yield
    # After `bg` this stops the process again, until it is in the foreground.
    with suppress(termios.error):
        termios.tcdrain(0)
    signal.signal(signal.SIGTSTP, ours)
