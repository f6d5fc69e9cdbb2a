"""A run as data: every step and every stack, in flat arrays that only grow.

Configuration n is the parser after n steps; step n leads from it to configuration n + 1. A stack
is a chain of cells, each pointing to the one below. Cells never change, so all configurations
share them: a step costs a few integers, and any past stack is there without parsing again.
"""

from array import array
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
        # For each production applied.
        self.output = array("i")
        self.output_steps = array("i")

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
