"""What the debugger does while no key is waiting: autoplay, watching files, parsing ahead."""

import time
from collections.abc import Callable

from parsedbg.screen import autoplay
from parsedbg.screen.commands.editing import follow_disk
from parsedbg.screen.screen import Screen

Chore = Callable[[Screen], bool]
"""Says whether the screen has changed."""

_WATCH_SECONDS = 0.15


class Chores:
    def __init__(self, screen: Screen) -> None:
        self._screen = screen
        self._watched = time.monotonic()
        self._played: float | None = None

    def due(self, quiet_until: float) -> Chore | float:
        """The chore to do now, or else the seconds until there is one."""
        screen, now = self._screen, time.monotonic()
        self._played = (self._played or now) if screen.playing else None
        times: dict[Chore, float] = {}
        if self._played is not None:
            times[autoplay.play] = self._played + autoplay.wait(screen)
        times[follow_disk] = self._watched + _WATCH_SECONDS
        if autoplay.has_steps_to_find(screen):
            times[autoplay.parse_ahead] = max(now, quiet_until)
        chore = min(times, key=times.__getitem__)
        if times[chore] > now:
            return times[chore] - now
        if chore is autoplay.play:
            self._played = now
        elif chore is follow_disk:
            self._watched = now
        return chore
