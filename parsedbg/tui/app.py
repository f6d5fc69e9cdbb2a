"""The debugger in a terminal. It passes events to a `Screen` and paints the frames.

One loop takes the events strictly in order, so keys typed ahead mean what they would have meant
typed slowly. It touches the screen only through jobs on a thread, so a slow job shows its progress
and can be cancelled. A frame is drawn only when the terminal is ready for it, so a held key skips
frames instead of building a backlog.
"""

import asyncio
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from textual import events

from parsedbg.limits import Cancelled
from parsedbg.screen import keyboard, mouse
from parsedbg.screen.commands.editing import opening_of, take_edit
from parsedbg.screen.frame import draw_frame
from parsedbg.screen.screen import Request, Screen
from parsedbg.tui.chores import Chores
from parsedbg.tui.first_screen import FirstScreen
from parsedbg.tui.inbox import Inbox
from parsedbg.tui.palette import Palette
from parsedbg.tui.terminal import INTERRUPTED, TerminalApp, key_name
from parsedbg.tui.workers import Lane, ThreadedBackground, WatchedProgress
from parsedbg.views.line import Line
from parsedbg.views.themes import Theme

if TYPE_CHECKING:
    from parsedbg.tui.editor import Editor

Result = TypeVar("Result")

_SLOW = 0.4
"""After this many seconds a job shows its progress."""
_PROGRESS_TICK = 0.1
_BURST_FRAME = 0.05
"""While keys are waiting, seconds between frames."""
_QUIET = 0.02
"""Seconds after a frame in which parsing ahead would only delay its way out."""
_BEHIND_TICK = 0.004


class DebuggerApp(TerminalApp):
    def __init__(
        self, debugger: Screen, theme: Theme, first_screen: FirstScreen | None = None
    ) -> None:
        super().__init__(theme, first_screen)
        self.debugger = debugger
        self._editor: Editor | None = None
        self._palette: Palette | None = None
        self._lane = Lane()
        self._inbox = Inbox()
        self._background = ThreadedBackground(partial(self.soon, self._redraw))
        self._stale, self._is_idle, self._painted = True, False, 0.0
        debugger.context.background, debugger.interactive = self._background, True
        if debugger.recorder:
            debugger.recorder.go_live()

    def on_mount(self) -> None:
        self.run_worker(self._work())

    def on_unmount(self) -> None:
        self.debugger.session.progress.cancel()
        self._background.close()
        self._lane.close()

    def on_resize(self) -> None:
        self._redraw()

    def _redraw(self) -> None:
        self._stale = True
        self._inbox.wake()

    async def settled(self) -> None:
        """Waits until the screen shows all that has been asked for."""
        while self.is_running and not self._is_settled():
            await asyncio.sleep(0.005)

    def _is_settled(self) -> bool:
        shown = self._editor is not None or (not self._stale and self._background.is_idle)
        return shown and self._is_idle and not self._inbox

    async def on_event(self, event: events.Event) -> None:
        pointed = isinstance(event, events.MouseEvent) and self._editor is None
        if (pointed or isinstance(event, events.Key | events.Paste)) and not event.is_forwarded:
            self._inbox.put(event)
        else:
            await super().on_event(event)

    async def _work(self) -> None:
        chores = Chores(self.debugger)
        while self.return_value is None:
            to_paint = self._stale and self._editor is None
            in_burst = self._inbox and time.monotonic() - self._painted < _BURST_FRAME
            if self.debugger.requests:
                await self._serve(self.debugger.requests.pop(0))
            elif to_paint and not in_burst and not self.terminal_is_behind:
                await self._paint()
            elif self._inbox:
                await self._take(self._inbox.take())
            elif to_paint or self._editor:
                await self._rest(_BEHIND_TICK if to_paint else None)
            elif isinstance(chore := chores.due(self._painted + _QUIET), float | int):
                await self._rest(chore)
            elif await self._do(partial(chore, self.debugger)):
                self._stale = True

    async def _rest(self, seconds: float | None) -> None:
        self._is_idle = True
        await self._inbox.wait(seconds)
        self._is_idle = False

    async def _do(self, job: Callable[[], Result]) -> Result | None:
        """Runs a job on the lane. Gives None if it was cancelled."""
        progress = self.debugger.session.progress = WatchedProgress()
        done, patience = self._lane.submit(job), _SLOW
        while not (await asyncio.wait([done], timeout=patience))[0]:
            patience, self._stale = _PROGRESS_TICK, True
            if progress.cancelled and self._inbox.count("ctrl+c") > 1:
                self.exit(INTERRUPTED)
            if self._inbox.wants_to_cancel():
                progress.cancel()
            if progress.unit:
                self._inbox.drop_repeats()
            self._show_progress(progress)
        if progress.has_stopped:
            self._inbox.drop_cancelled()
        with suppress(Cancelled):
            return done.result()
        return None

    def _show_progress(self, progress: WatchedProgress) -> None:
        width, height = self.size
        line = Line(f" Working{': ' * bool(progress.unit)}{progress}  ", "warning")
        line.add("Esc", "key").add(" cancels")
        body = [each.fitted(width) for each in [*self.canvas.lines, *[Line()] * height]]
        if not self.terminal_is_behind:
            self.show([*body[: height - 1], line.fitted(width).underlaid("bar")])

    async def _paint(self) -> None:
        self._stale = False
        self._background.begin_frame()
        frame = await self._do(partial(draw_frame, self.debugger, *self.size))
        if frame is None:
            self.debugger.reset_view()
            self._stale = True
        else:
            self.show(self._palette.laid_over(frame) if self._palette and frame else frame)
            self._background.start()
        self._painted = time.monotonic()

    async def _take(self, event: events.Event) -> None:
        key = key_name(event) if isinstance(event, events.Key) else ""
        if key == "ctrl+l":
            self.show_again()
        elif self._editor:
            await self._type(self._editor, event, key)
        elif key == "ctrl+z":
            self.stop_until_fg()
        elif action := self._action(event, key):
            await self._do(action)
            self._palette = self._palette if self._palette and self._palette.is_open else None
            self._stale = True

    def _action(self, event: events.Event, key: str) -> Callable[[], object] | None:
        debugger, palette, frame = self.debugger, self._palette, self.canvas.lines
        if key:
            return partial(palette.press if palette else partial(keyboard.press, debugger), key)
        if isinstance(event, events.Paste):
            paste = palette.paste if palette else partial(keyboard.paste, debugger)
            return partial(paste, event.text)
        assert isinstance(event, events.MouseEvent)
        x, y = event.x, event.y
        if isinstance(event, events.MouseScrollDown | events.MouseScrollUp):
            down = isinstance(event, events.MouseScrollDown)
            if palette:
                return partial(palette.press, "down" if down else "up")
            return partial(mouse.wheel, debugger, x, y, 1 if down else -1)
        if event.button != 1 or isinstance(event, events.MouseUp):
            return None
        if isinstance(event, events.MouseMove):
            return None if palette else partial(mouse.drag, debugger, frame, x, y)
        if palette:
            return partial(palette.click, mouse.target_at(frame, x, y))
        return partial(mouse.click, debugger, frame, x, y, self._inbox.is_double(event))

    async def _serve(self, request: Request) -> None:
        if request.kind == "quit":
            self.exit(int(request.text or 0))
        elif request.kind == "copy":
            self.copy_to_clipboard(request.text)
        elif request.kind == "print":
            await self._do(partial(self.debugger.execute, f"show {request.text}"))
        elif request.kind == "palette":
            self._palette = Palette(self.debugger)
        elif request.kind == "edit":
            await self._open_editor(request.text)
        else:
            await self._edit_outside(request.text)
        self._stale = True

    async def _open_editor(self, which: str) -> None:
        from parsedbg.tui.editor import Editor

        if opening := await self._do(partial(opening_of, self.debugger, which)):
            editor = self._editor = Editor(self.debugger.files.source(which), opening, self.colours)
            self.debugger.files.in_editor = which, lambda: editor.text
            await self.push_screen(editor)

    async def _type(self, editor: "Editor", event: events.Event, key: str) -> None:
        if isinstance(event, events.Paste):
            editor.paste(event.text)
        elif key == "ctrl+c" and editor.selected_text:
            self.copy_to_clipboard(editor.selected_text)
        elif key in ("escape", "ctrl+s", "ctrl+c"):
            await self.pop_screen()
            self._editor = None
            await self._finish_edit(save=key == "ctrl+s")
            if key == "ctrl+c":
                await self._do(partial(keyboard.press, self.debugger, key))
        elif key:
            await editor.press(key)

    async def _edit_outside(self, which: str) -> None:
        from parsedbg.tui.outside import Copy

        debugger, source = self.debugger, self.debugger.files.source(which)
        opening = await self._do(partial(opening_of, debugger, which))
        with tempfile.TemporaryDirectory(prefix="parsedbg-") as folder, debugger.reporting():
            copy, text = Copy(source, folder), source.text
            self.debugger.files.in_editor = which, lambda: copy.text
            with self.lending_terminal(), debugger.reporting():
                copy.edit(opening.line if opening else 1)
                text = copy.text
            self.debugger.files.in_editor = which, lambda: text
            # Leaving one's own editor with changes means that they were saved.
            if text != source.text:
                await self._finish_edit(save=True)
        self.debugger.files.in_editor = None

    async def _finish_edit(self, save: bool) -> None:
        assert self.debugger.files.in_editor is not None
        which, text = self.debugger.files.in_editor
        await self._do(partial(take_edit, self.debugger, which, text(), save))
        self.debugger.files.in_editor, self._stale = None, True
