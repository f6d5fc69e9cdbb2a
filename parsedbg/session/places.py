"""A place in the input that outlasts a change of parser, grammar or text."""

import sys
from os.path import commonprefix
from typing import NamedTuple

from parsedbg.engine.run import Run
from parsedbg.limits import Progress

ALL_STEPS = sys.maxsize
"""For the last step, which stays the last however many steps another run takes."""


class Place(NamedTuple):
    offset: int
    """Where the lookahead starts."""
    steps: int = 0
    """Steps taken since it became the lookahead."""

    def after_edit(self, old: str, new: str) -> "Place":
        """Text after the changed stretch keeps its distance from the end."""
        same_start = len(commonprefix([old, new]))
        same_end = len(commonprefix([old[same_start:][::-1], new[same_start:][::-1]]))
        if self.offset <= same_start:
            return self
        if same_end and self.offset >= len(old) - same_end:
            return Place(self.offset + len(new) - len(old), self.steps)
        return Place(same_start)


def place_at(run: Run, cursor: int) -> Place:
    position = run.timeline.positions[cursor]
    at_end = run.reached_end and cursor == len(run)
    return Place(
        run.tokens.span(position).start, ALL_STEPS if at_end else cursor - run.arrival(position)
    )


def steps_on(run: Run, position: int, progress: Progress) -> range:
    """The configurations in which a token is the lookahead; the last one if the run ends first."""
    while not run.finished and run.timeline.positions[-1] <= position:
        run.extend(progress)
    passed = run.timeline.positions[-1] > position
    return range(run.arrival(position), run.arrival(position + 1) if passed else len(run) + 1)


def cursor_at(run: Run, place: Place, progress: Progress) -> int:
    steps = steps_on(run, run.tokens.index_at(place.offset), progress)
    return steps[min(place.steps, len(steps) - 1)]
