"""Finds the dialect under which a version 1 recording was made.

Version 1 stored a grammar's text but not how it was read. Its checks show that: where they fail,
the grammar in force is read with other answers until they hold.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations, islice
from typing import NamedTuple

from parsedbg.grammar.guesses import Basis, Guess
from parsedbg.notation.dialect import Answer, Dialect
from parsedbg.session.recording import Recording
from parsedbg.session.setup import Settled

_MOST_REPLAYS = 120


class Departure(NamedTuple):
    """Where a replay first fails a check."""

    line: int
    grammar_line: int
    """That of the entry which brought in the grammar in force, or 1 for the header."""
    guesses: tuple[Guess, ...]


def migrated(recording: Recording, play: Callable[[Recording], Departure | None]) -> Recording:
    left, departure = _MOST_REPLAYS, play(recording)
    while departure and left:
        for dialect in islice(_other_dialects(departure.guesses), left):
            left -= 1
            changed = _with_dialect(recording, departure.grammar_line, dialect)
            later = play(changed)
            if later is None or later.line > departure.line:
                recording, departure = changed, later
                break
        else:
            break
    return recording


def _other_dialects(guesses: tuple[Guess, ...]) -> Iterator[Dialect]:
    """With one other answer, the closest first; then with two, then with three."""
    flips = [
        (rival.margin, guess.topic, rival.answer) for guess in guesses for rival in guess.rivals
    ]
    flips.sort()
    for count, most in ((1, 40), (2, 10), (3, 6)):
        for chosen in combinations(flips[:most], count):
            yield Dialect({topic: Answer(answer, Basis.USER) for _, topic, answer in chosen})


def _with_dialect(recording: Recording, line: int, dialect: Dialect) -> Recording:
    settled = Settled(dialect, "right")
    if line == 1:
        return replace(recording, setup=recording.setup.settled_as(settled))
    entries = [e._replace(settled=settled) if e.line == line else e for e in recording.entries]
    return replace(recording, entries=entries)
