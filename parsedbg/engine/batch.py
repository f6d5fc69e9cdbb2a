"""Many LR steps at once, for speed. The timeline is the same as `ShiftReduceMachine.step` makes.

Each shift or reduction makes one cell, so the loop notes only that cell and the action, and all
other columns are worked out afterwards. It does not watch for endless reductions. Instead it keeps
only the steps up to the last that shifted or sank the stack lower than before: none of those is in
a loop, and there a `LoopGuard` has nothing to remember.
"""

from array import array
from itertools import accumulate, compress

from parsedbg.analysis.digraph import on_cycles
from parsedbg.engine.batch_top_down import DescentBatcher, PredictiveBatcher, TopDownBatcher
from parsedbg.engine.descent import DescentMachine
from parsedbg.engine.machine import Machine
from parsedbg.engine.predictive import PredictiveMachine
from parsedbg.engine.predictive_k import StrongLlMachine
from parsedbg.engine.shift_reduce import OTHER, ShiftReduceMachine
from parsedbg.engine.timeline import Move
from parsedbg.lexer.tokens import Tokens


def batcher_for(machine: Machine, tokens: Tokens) -> "ShiftReduceBatcher | TopDownBatcher | None":
    if isinstance(machine, ShiftReduceMachine):
        return ShiftReduceBatcher(machine, tokens)
    if isinstance(machine, StrongLlMachine) or on_cycles(machine.table.analysis.left_corners):
        return None
    if isinstance(machine, DescentMachine):
        return DescentBatcher(machine, tokens)
    return PredictiveBatcher(machine, tokens) if isinstance(machine, PredictiveMachine) else None


class ShiftReduceBatcher:
    def __init__(self, machine: ShiftReduceMachine, tokens: Tokens) -> None:
        self._machine = machine
        self._tokens = tokens
        states = machine.table.rows
        # Reversed, so that a reduction's code indexes them from the end.
        rules = machine.grammar.productions[:0:-1]
        self._growth = [1] * len(states) + [1 - len(rule.rhs) for rule in rules]
        self._moves = [int(Move.SHIFT)] * len(states) + [int(Move.REDUCE)] * len(rules)

    def take(self, most: int) -> int:
        """Record at most `most` steps, and say how many. The loop guard must be clear."""
        timeline = self._machine.timeline
        first_cell = len(timeline.labels)
        codes = self._parse(most)
        del codes[self._sound_count(codes) :]
        del timeline.labels[first_cell + len(codes) :], timeline.below[first_cell + len(codes) :]
        if codes:
            self._fill_columns(codes, first_cell)
        return len(codes)

    def _parse(self, most: int) -> list[int]:
        machine, timeline = self._machine, self._machine.timeline
        rows, handles, gotos = machine.codes, machine.handles, machine.table.automaton.moves
        labels, below = timeline.labels, timeline.below
        top, position = timeline.tops[-1], timeline.positions[-1]
        state, cell = labels[top], len(labels)
        last_cell = cell + most
        codes: list[int] = []
        self._tokens.has(position)
        for terminal in self._tokens.terminals[position : position + most]:
            while (code := rows[state][terminal]) != OTHER and cell < last_cell:
                if code > 0:
                    state = code
                else:
                    length, lhs = handles[code]
                    while length:
                        top, length = below[top], length - 1
                    state = gotos[labels[top]][lhs]
                codes.append(code)
                labels.append(state)
                below.append(top)
                top = cell
                cell += 1
                if code > 0:
                    break
            else:
                break
        return codes

    def _sound_count(self, codes: list[int]) -> int:
        count = len(codes)
        while count and codes[count - 1] < 0:
            count -= 1
        heights = list(accumulate((self._growth[code] for code in codes[count:]), initial=0))
        return count + heights.index(min(heights))

    def _fill_columns(self, codes: list[int], first_cell: int) -> None:
        timeline, count = self._machine.timeline, len(codes)
        top, sizes = timeline.tops[-1], self._machine.forest_sizes
        steps = range(len(timeline), len(timeline) + count)
        reduces = [self._moves[code] for code in codes]
        values = list(map(abs, codes))
        depths = accumulate([self._growth[code] for code in codes], initial=timeline.depths[top])
        positions = accumulate([code > 0 for code in codes], initial=timeline.positions[-1])
        columns: list[tuple[array[int], list[int]]] = [
            (timeline.moves, reduces),
            (timeline.values, values),
            (timeline.tops, list(range(first_cell, first_cell + count))),
            (timeline.positions, list(positions)[1:]),
            (timeline.depths, list(depths)[1:]),
            (timeline.origins, list(steps)),
            (timeline.output, list(compress(values, reduces))),
            (timeline.output_steps, list(compress(steps, reduces))),
            (sizes, list(range(sizes[top] + 1, sizes[top] + 1 + count))),
        ]
        for column, entries in columns:
            column.fromlist(entries)
