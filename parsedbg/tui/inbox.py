"""The keys, pastes and clicks that are waiting for their turn."""

import asyncio
from collections import deque

from textual import events

from parsedbg.tui.terminal import key_name

_CANCELLING = ("escape", "ctrl+c")
_DOUBLE_CLICK_SECONDS = 0.5


class Inbox:
    def __init__(self) -> None:
        self._waiting: deque[tuple[str, events.Event]] = deque()
        self._arrived = asyncio.Event()
        self._last_key = ""
        self._last_click: events.MouseEvent | None = None

    def __bool__(self) -> bool:
        return bool(self._waiting)

    def put(self, event: events.Event) -> None:
        self._waiting.append((key_name(event) if isinstance(event, events.Key) else "", event))
        self.wake()

    def take(self) -> events.Event:
        self._last_key, event = self._waiting.popleft()
        return event

    def wake(self) -> None:
        self._arrived.set()

    async def wait(self, seconds: float | None) -> None:
        self._arrived.clear()
        timer = (
            None if seconds is None else asyncio.get_running_loop().call_later(seconds, self.wake)
        )
        await self._arrived.wait()
        if timer:
            timer.cancel()

    def count(self, key: str) -> int:
        return sum(each == key for each, _ in self._waiting)

    def wants_to_cancel(self) -> bool:
        """A `q` after other keys may be a letter of a command."""
        return any(map(self.count, _CANCELLING)) or (bool(self) and self._waiting[0][0] == "q")

    def drop_cancelled(self) -> None:
        """The key that cancelled has done its work, and those before it counted on the result."""
        if any(map(self.count, _CANCELLING)):
            while self._waiting.popleft()[0] not in _CANCELLING:
                pass

    def drop_repeats(self) -> None:
        """A key held down during slow work must not start that work again and again."""
        key = self._last_key
        while key and key not in _CANCELLING and self and self._waiting[0][0] == key:
            self._waiting.popleft()

    def is_double(self, click: events.MouseEvent) -> bool:
        before, self._last_click = self._last_click, click
        if before and before.offset == click.offset:
            return click.time - before.time < _DOUBLE_CLICK_SECONDS
        return False
