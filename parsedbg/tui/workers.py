"""The threads that keep slow work away from the keyboard."""

import asyncio
import threading
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, TypeVar, cast

from parsedbg.limits import Cancelled, Progress
from parsedbg.screen.background import Background

Result = TypeVar("Result")


class WatchedProgress(Progress):
    has_stopped = False
    """Whether the work gave up when cancelled, rather than finishing first."""

    def report(self, done: int, unit: str) -> None:
        self.has_stopped = self.cancelled
        super().report(done, unit)


class Lane:
    """Runs jobs one at a time, in order. Unlike an executor's, its thread never delays the exit."""

    def __init__(self) -> None:
        self._jobs: SimpleQueue[tuple[Callable[[], Any], Future[Any]] | None] = SimpleQueue()
        threading.Thread(target=self._work, daemon=True).start()

    def submit(self, job: Callable[[], Result]) -> "asyncio.Future[Result]":
        future: Future[Result] = Future()
        self._jobs.put((job, future))
        return asyncio.wrap_future(future)

    def post(self, job: Callable[[], object]) -> None:
        self._jobs.put((job, Future()))

    def close(self) -> None:
        self._jobs.put(None)

    def _work(self) -> None:
        for job, future in iter(self._jobs.get, None):
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(job())
                except Exception as error:
                    future.set_exception(error)


class ThreadedBackground(Background):
    """Starts work only when `start` is called, so that a frame is painted first."""

    def __init__(self, finished: Callable[[], None]) -> None:
        super().__init__()
        self._finished = finished
        self._lane = Lane()
        self._wanted: dict[Hashable, Callable[[Progress], object]] = {}
        self._running: Progress | None = None
        self._running_key: Hashable = None
        self._lock = threading.Lock()

    @property
    def is_idle(self) -> bool:
        return not self._wanted

    def result(self, key: Hashable, work: Callable[[Progress], Result]) -> Result | None:
        with self._lock:
            if key not in self._results:
                self._wanted[key] = work
                return None
            found = self._results[key]
        if isinstance(found, Exception):
            raise found
        return cast(Result, found)

    def begin_frame(self) -> None:
        with self._lock:
            self._wanted = {}

    def start(self) -> None:
        """Works on what the last frame asked for, and cancels what it no longer needs."""
        with self._lock:
            if self._running and self._running_key not in self._wanted:
                self._running.cancel()
            if self._wanted:
                self._lane.post(self._work)

    def close(self) -> None:
        self.begin_frame()
        self.start()
        self._lane.close()

    def _work(self) -> None:
        with self._lock:
            if not self._wanted:
                return
            # What is drawn last, such as an explanation under its list, is what the user awaits.
            key, work = next(reversed(self._wanted.items()))
            progress = self._running = Progress()
            self._running_key = key
        with suppress(Cancelled):
            found = _outcome(work, progress)
            with self._lock:
                self._results[key] = found
                self._wanted.pop(key, None)
        self._running = None
        self._finished()


def _outcome(work: Callable[[Progress], object], progress: Progress) -> object:
    """A failure is kept, to be raised where the result is used."""
    try:
        return work(progress)
    except Cancelled:
        raise
    except Exception as error:
        return error
