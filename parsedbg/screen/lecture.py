"""A replay as the screen sees it: beats, chapters, and where it stands."""

from abc import ABC, abstractmethod
from contextlib import suppress
from typing import NamedTuple

from parsedbg.session.recorder import pause_seconds
from parsedbg.session.recording import Entry, Recording
from parsedbg.session.registry import first_word
from parsedbg.views.glyphs import width_of

MOST_IDLE_SECONDS = 3.0
_READING_SECONDS = 12.0
"""The cap after a caption, which needs time to be read."""

KEYS = {
    "space": "advance",
    "pagedown": "advance",
    "pageup": "retreat",
    "backspace": "retreat",
}
FOOTER = {
    "space": "next",
    "pageup": "back",
    ">": "chapter",
    "A": "play",
    "L": "layout",
    "s": "explore",
    "?": "help",
    "q": "quit",
}


class Beat(NamedTuple):
    """What one press of the space bar plays."""

    entries: list[Entry]
    wait: float
    """Seconds after the beat before."""
    chapter: str


def beats_of(recording: Recording) -> list[Beat]:
    """A chapter shares a beat with its first command. A pause only lengthens a wait."""
    beats: list[Beat] = []
    last_time, cap, held, joins = 0.0, MOST_IDLE_SECONDS, 0.0, False
    for entry in recording.entries:
        name, rest = first_word(entry.command)
        gap, last_time = min(entry.time - last_time, cap), entry.time
        cap = _READING_SECONDS if name == "say" and rest else MOST_IDLE_SECONDS
        if name == "pause":
            with suppress(ValueError):
                held, cap = held + gap + max(0, min(pause_seconds(entry.command) or 0, 1000)), 0
        elif joins and name != "chapter":
            beats[-1].entries.append(entry)
        else:
            beats.append(Beat([entry], gap + held, rest if name == "chapter" else ""))
            held = 0
        joins = name == "chapter"
    return beats


class Lecture(ABC):
    def __init__(self, beats: list[Beat]) -> None:
        self.beats = beats
        self.position = 0
        """How many beats have been played."""
        self.exploring = False
        """Whether the user has left the script."""
        self.differs = False
        self.speed = 1.0
        self.chapters = {at: beat.chapter for at, beat in enumerate(beats, 1) if beat.chapter}
        commands = [first_word(entry.command) for beat in beats for entry in beat.entries]
        self.longest_caption = sum(
            max((width_of(text) for name, text in commands if name == wanted), default=0)
            for wanted in ("chapter", "say")
        )
        """With its chapter. Room is kept for it throughout, so that the panes stay put."""

    @abstractmethod
    def seek(self, position: int) -> None:
        """Show what the recording showed after that many beats, dropping any exploration."""

    @property
    def wait(self) -> float:
        """Seconds until the next beat at the present speed."""
        return self.beats[self.position].wait / self.speed if self.position < len(self.beats) else 0
