"""A run as data: every step and every stack, in flat arrays that only grow.

Configuration n is the parser after n steps; step n leads from it to configuration n + 1. A stack
is a chain of cells, each pointing to the one below. Cells never change, so all configurations
share them: a step costs a few integers, and any past stack is there without parsing again.

Error recovery can take back the steps made on a bad token. They stay on the timeline as a detour,
which ends in a BACK step; what they added to the output and the tree shows only inside it.
"""

from array import array
from bisect import bisect_left
from collections.abc import Iterator
from enum import IntEnum

NO_CELL = -1


class Move(IntEnum):
    """What a step does. The comments say what its `value` is."""

    SHIFT = 0  # the state entered
    REDUCE = 1  # the production
    EXPAND = 2  # the production
    MATCH = 3  # the terminal
    CALL = 4  # the nonterminal
    BRANCH = 5  # the index of the arm
    RETURN = 6  # the nonterminal
    ACCEPT = 7
    ERROR = 8  # the index of the error in the run
    STOP = 9
    BACK = 10  # the configuration whose stack is restored
    INSERT = 11  # the terminal, which is the lookahead until it is consumed
    SKIP = 12  # the terminal
    POP = 13  # the symbol dropped, or the rule whose call is unwound
    ASSUME = 14  # the symbol taken as read
    DEFAULT = 15  # the production, reduced by default as in a yacc parser
    QUIET = 16  # the index of the last error reported; this one is not
    GIVE_UP = 17  # the index of the last error reported

    @property
    def is_recovery(self) -> bool:
        return self >= Move.BACK


class Timeline:
    def __init__(self) -> None:
        # For each step.
        self.moves = array("b")
        self.values = array("i")
        # For each configuration.
        self.tops = array("i")
        self.positions = array("i", [0])
        # For each cell. A label is a state, a symbol or an instruction, as the machine needs.
        self.labels = array("i")
        self.below = array("i")
        self.depths = array("i")
        self.origins = array("i")
        """The step that pushed the cell; -1 for those there from the start."""
        # For each production applied, outside detours.
        self.output = array("i")
        self.output_log = StepLog(self)
        self.output_steps = self.output_log.steps
        self.detour_output: dict[int, int] = {}
        """The productions applied in detours, by step."""
        self.back_steps = array("i")

    def __len__(self) -> int:
        return len(self.moves)

    def push(self, below: int, label: int) -> int:
        """A new cell, made by the step about to be recorded."""
        self.labels.append(label)
        self.below.append(below)
        self.depths.append(self.depths[below] + 1 if below != NO_CELL else 1)
        self.origins.append(len(self.tops) - 1)
        return len(self.labels) - 1

    def emit(self, production: int) -> None:
        """Note that the step about to be recorded applies a production."""
        self.output.append(production)
        self.output_steps.append(len(self.moves))

    def record(self, move: Move, value: int, top: int, advance: int = 0) -> None:
        self.moves.append(move)
        self.values.append(value)
        self.tops.append(top)
        self.positions.append(self.positions[-1] + advance)

    def cells(self, top: int) -> Iterator[int]:
        """A stack from its top down."""
        while top != NO_CELL:
            yield top
            top = self.below[top]

    def go_back(self, configuration: int) -> None:
        """Record a step that restores the stack and output of an earlier configuration."""
        undone = self.output_log.undo(configuration)
        kept = len(self.output_steps)
        self.detour_output.update(zip(undone, self.output[kept:], strict=True))
        del self.output[kept:]
        self.back_steps.append(len(self))
        self.record(Move.BACK, configuration, self.tops[configuration])

    def detour_end(self, cursor: int) -> int | None:
        """The BACK step that abandons this configuration, if one does."""
        index = bisect_left(self.back_steps, cursor)
        if index < len(self.back_steps) and self.values[self.back_steps[index]] < cursor:
            return self.back_steps[index]
        return None

    def production(self, step: int) -> int:
        """The production that a step applied, or -1."""
        index = bisect_left(self.output_steps, step)
        if index < len(self.output) and self.output_steps[index] == step:
            return self.output[index]
        return self.detour_output.get(step, -1)


class StepLog:
    """Some of a timeline's steps in order, such as those that made a node."""

    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        self.steps = array("i")
        """Those outside detours."""
        self._detours: dict[int | None, array[int]] = {}

    def undo(self, first: int) -> "array[int]":
        """Moves the steps from `first` on into the detour that the next step ends."""
        kept = bisect_left(self.steps, first)
        undone = self._detours[len(self._timeline)] = self.steps[kept:]
        del self.steps[kept:]
        return undone

    def count(self, cursor: int) -> int:
        """How many are in force at `cursor`."""
        detour = self._detours.get(self._timeline.detour_end(cursor), ())
        return bisect_left(self.steps, cursor) + bisect_left(detour, cursor)

    def at(self, cursor: int, first: int = 0) -> Iterator[int]:
        """Those in force at `cursor`, from number `first` of them."""
        kept = bisect_left(self.steps, cursor)
        yield from map(self.steps.__getitem__, range(first, kept))
        detour = self._detours.get(self._timeline.detour_end(cursor), ())
        for index in range(max(0, first - kept), bisect_left(detour, cursor)):
            yield detour[index]
