"""The debugger in a terminal. It passes events to a `Screen` and paints the frames.

The screen is touched only by jobs on one lane, so a slow command never blocks the keyboard: it
shows its progress and can be cancelled. Frames are drawn when the lane and the terminal are free,
so a held key skips frames instead of building a backlog.
"""

import asyncio
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from textual import events
from textual.app import ComposeResult

from parsedbg.limits import Cancelled, Progress
from parsedbg.screen import autoplay, keyboard, mouse
from parsedbg.screen.commands.editing import follow_disk, place_to_edit, take_edit
from parsedbg.screen.frame import draw_frame
from parsedbg.screen.screen import Request, Screen
from parsedbg.tui.painting import Canvas, ThemedApp
from parsedbg.tui.workers import Lane, ThreadedBackground
from parsedbg.views.line import Line
from parsedbg.views.themes import Theme

_QUICK = 0.05
"""Seconds to wait for a key's effect, so that the next key goes to an editor that it opened."""
_SLOW = 0.4
"""After this many seconds a job shows its progress."""
_TICK = 0.2


class DebuggerApp(ThemedApp):
    ENABLE_COMMAND_PALETTE = False
    TITLE = "parsedbg"
    CSS = "Screen { overflow: hidden; }"

    def __init__(self, debugger: Screen, theme: Theme) -> None:
        super().__init__(theme)
        self.debugger = debugger
        self.canvas = Canvas(theme)
        self._lane = Lane()
        self._stale = asyncio.Event()
        self._drawing = False
        self._background = ThreadedBackground(self._wake_from_thread)
        self.editing: tuple[str, Callable[[], str]] | None = None
        """While the editor is open: which text it has, and how to get it."""
        self._last_key = ""
        debugger.context.background, debugger.interactive = self._background, True
        if debugger.recorder:
            debugger.recorder.go_live()

    def compose(self) -> ComposeResult:
        yield self.canvas

    def on_mount(self) -> None:
        self._event_loop = asyncio.get_running_loop()
        self.run_worker(self._paint_frames())
        self.run_worker(self._work_unasked())
        self.set_interval(_TICK, self._show_progress)

    def on_unmount(self) -> None:
        self.debugger.session.progress.cancel()
        self._background.close()
        self._lane.close()

    def on_resize(self) -> None:
        self._stale.set()

    def leave_from_signal(self, status: int) -> None:
        self._event_loop.call_soon_threadsafe(self.exit, status)

    def _wake_from_thread(self) -> None:
        with suppress(RuntimeError):  # The loop has closed.
            self._event_loop.call_soon_threadsafe(self._stale.set)

    async def settled(self) -> None:
        """Waits until the screen shows all that has been asked for."""
        while self._stale.is_set() or self._drawing or not self._background.is_idle:
            await asyncio.sleep(0.005)

    async def on_event(self, event: events.Event) -> None:
        """Events are taken here, before any widget, so that they keep their order."""
        ours = isinstance(event, events.Key | events.Paste) and len(self.screen_stack) == 1
        if not ours or event.is_forwarded:
            await super().on_event(event)
        elif isinstance(event, events.Paste):
            await self.act(partial(keyboard.paste, self.debugger, event.text))
        elif isinstance(event, events.Key):
            typed = event.character if event.is_printable and event.key != "space" else None
            await self._press(typed or event.key)

    async def _press(self, key: str) -> None:
        repeated, self._last_key = key == self._last_key, key
        if self._lane.busy_seconds > _QUICK and key in ("escape", "ctrl+c", "q"):
            self.debugger.session.progress.cancel()
            if key != "q":
                return
        if key == "ctrl+z":
            self.action_suspend_process()
        elif not (repeated and self._lane.busy_seconds > _SLOW):
            await self.act(partial(keyboard.press, self.debugger, key))

    async def on_click(self, event: events.Click) -> None:
        if event.widget is self.canvas:
            place = event.x, event.y, event.chain > 1
            await self.act(partial(mouse.click, self.debugger, self.canvas.lines, *place))

    async def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        await self.act(partial(mouse.wheel, self.debugger, event.x, event.y, 1))

    async def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        await self.act(partial(mouse.wheel, self.debugger, event.x, event.y, -1))

    async def action_quit(self) -> None:
        """Textual's own Ctrl+Q would leave an editor without asking."""

    async def act(self, action: Callable[[], object]) -> None:
        done = self._submit(action)
        self._stale.set()
        await asyncio.wait([done], timeout=_QUICK)
        await self._serve_requests()

    def _submit(self, action: Callable[[], object]) -> "asyncio.Future[object]":
        def job() -> object:
            self.debugger.session.progress = Progress()
            with suppress(Cancelled):
                return action()
            return None

        done = self._lane.submit(job)
        done.add_done_callback(self._raise_failure)
        return done

    def _raise_failure(self, done: "asyncio.Future[object]") -> None:
        if not done.cancelled() and done.exception():
            self.call_later(done.result)

    async def _paint_frames(self) -> None:
        while True:
            await self._stale.wait()
            while self._terminal_is_behind():
                await asyncio.sleep(0.01)
            self._stale.clear()
            self._drawing = True
            self.canvas.show(await self._lane.submit(partial(self._draw, *self.size)))
            self._background.start()
            self._drawing = False
            if self.debugger.requests:
                self.call_later(self._serve_requests)

    def _draw(self, width: int, height: int) -> list[Line]:
        while True:
            self.debugger.session.progress = Progress()
            self._background.begin_frame()
            try:
                return draw_frame(self.debugger, width, height)
            except Cancelled:
                self.debugger.reset_view()

    def _terminal_is_behind(self) -> bool:
        # Textual has no public measure of the output that a slow link has yet to take.
        queue = getattr(getattr(self._driver, "_writer_thread", None), "_queue", None)
        return queue is not None and not queue.empty()

    def _show_progress(self) -> None:
        if self._lane.busy_seconds > _SLOW and self.canvas.lines:
            line = Line(f" Working: {self.debugger.session.progress}  ", "warning")
            line.add("Esc", "key").add(" cancels")
            *body, footer = self.canvas.lines
            self.canvas.show([*body, line.fitted(footer.width).underlaid("bar")])
            self._stale.set()

    async def _work_unasked(self) -> None:
        """Autoplay, parsing ahead and watching the files, a little at a time."""
        debugger = self.debugger
        looked = played = time.monotonic()
        while True:
            ahead = autoplay.has_steps_to_find(debugger) and bool(self.canvas.lines)
            due = played + autoplay.wait(debugger) - time.monotonic() if debugger.playing else 1
            await asyncio.sleep(0.002 if ahead else max(0, min(0.1, due)))
            now = time.monotonic()
            played = played if debugger.playing else now
            if debugger.playing and due <= 0:
                played = now
                await self._submit(partial(autoplay.play, debugger))
                self._stale.set()
            elif ahead and await self._submit(partial(autoplay.parse_ahead, debugger)):
                self._stale.set()
            if now - looked > _TICK and len(self.screen_stack) == 1:
                looked = now
                if await self._submit(partial(follow_disk, debugger)):
                    self._stale.set()

    async def _serve_requests(self) -> None:
        while self.debugger.requests:
            await self._serve(self.debugger.requests.pop(0))

    async def _serve(self, request: Request) -> None:
        if request.kind == "quit":
            self.exit(int(request.text or 0))
        elif request.kind == "copy":
            self.copy_to_clipboard(request.text)
        elif request.kind == "print":
            await self._execute(f"show {request.text}")
        elif request.kind == "palette":
            from parsedbg.tui.palette import palette

            await self.push_screen(palette(self.debugger.commands, self._execute))
        else:
            await self._edit(request.text, in_place=request.kind == "edit")

    async def _execute(self, line: str) -> None:
        await self.act(partial(self.debugger.execute, line))

    async def _edit(self, which: str, in_place: bool) -> None:
        from parsedbg.tui.editor import Edited, Editor, edit_outside

        debugger, source = self.debugger, self.debugger.files.source(which)

        async def finish(edited: Edited | None) -> None:
            self.editing = None
            if edited:
                await self.act(partial(take_edit, debugger, which, *edited))

        if in_place:
            place = await self._lane.submit(partial(place_to_edit, debugger, which))
            editor = Editor(source, place, self.colours)
            self.editing = which, lambda: editor.text
            await self.push_screen(editor, finish)
            return
        with self.suspend(), debugger.reporting():
            text = edit_outside(source)
            # Leaving one's own editor with changes means they were saved.
            self.call_later(finish, Edited(text, save=text != source.text))
        self._stale.set()
