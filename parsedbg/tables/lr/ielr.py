"""The IELR(1) automaton (Denny and Malloy, 2010): LALR, split where merging changes a decision.

Lookaheads flow forwards as in the canonical construction, but a move may enter any copy of its
core in which each stake has the same outcome, or none yet. A stake of a state is also one of its
predecessors, unless its outcome is fixed there. So by induction over a viable prefix, wherever the
canonical state has an action, the copy that the prefix leads to takes the same one. Where the
canonical state has none, the copy may reduce before it finds the error, as LALR does. And as in
LALR, lookaheads also come from states that precedence has cut off, so a cell may list a losing
action that the canonical table has only in such a state.
"""

from collections import deque
from dataclasses import dataclass, field

from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.model import TerminalSet, members
from parsedbg.limits import Limits, Progress, how_to_raise
from parsedbg.tables.lr.automaton import Automaton, TooManyStates
from parsedbg.tables.lr.ielr_contests import (
    NO_ACTION,
    Stakes,
    Supplies,
    Supply,
    given_by,
    trace_stakes,
)
from parsedbg.tables.lr.lalr import add_lookaheads

Lookaheads = tuple[TerminalSet, ...]

_MOST_STAKES = 1_000_000


@dataclass(eq=False)
class _Copy:
    """One of the states that a core is split into."""

    core: int
    lookaheads: Lookaheads | None = None
    """Only those that matter to a stake; None until a move has entered."""
    successors: dict[int, "_Copy"] = field(default_factory=dict)
    """By core, for the cores that have stakes."""
    waiting: bool = True


class _Splitter:
    def __init__(self, lalr: Automaton, limits: Limits, progress: Progress) -> None:
        self._lalr, self._limits, self._progress = lalr, limits, progress
        self._supplies = Supplies(lalr)
        self._stakes: dict[int, Stakes] = {}
        self._relevant: dict[int, list[TerminalSet]] = {}
        """For each kernel item of a core with stakes, the lookaheads that matter to them."""
        self._collect_stakes()
        self._routes: dict[int, list[tuple[int, list[Supply]]]] = {}
        self.copies = [[_Copy(core)] for core in range(len(lalr))]
        self.copies[0][0].lookaheads = (1 << lalr.items.grammar.end,)
        self.count = len(lalr)
        self._pending = deque(copies[0] for copies in self.copies)

    def _collect_stakes(self) -> None:
        traced = trace_stakes(self._lalr, self._supplies, self._progress)
        for count, (core, stake, terminals) in enumerate(traced):
            # There can be a stake for every subset of a kernel.
            if count > self._limits.allowance(_MOST_STAKES):
                message = f"the IELR automaton is too costly to build; {how_to_raise('work')}"
                raise ParsedbgError(message, self._lalr.items.grammar.source)
            stakes = self._stakes.setdefault(core, {})
            stakes[stake] = stakes.get(stake, 0) | terminals
            relevant = self._relevant.setdefault(core, [0] * len(self._lalr.kernels[core]))
            for givers in stake.givers:
                for index in members(max(givers, 0)):
                    relevant[index] |= terminals

    def split(self) -> None:
        # States are numbered breadth first, so a move has entered each before its turn comes.
        while self._pending:
            self._progress.report(self.count, "states")
            copy = self._pending.popleft()
            copy.waiting = False
            own = copy.lookaheads or (0,) * len(self._lalr.kernels[copy.core])
            for core, supplied in self._routes_from(copy.core):
                lookaheads = tuple(
                    (sure | given_by(givers, own)) & relevant
                    for (sure, givers), relevant in zip(supplied, self._relevant[core], strict=True)
                )
                copy.successors[core] = self._enter(core, lookaheads, copy.successors.get(core))

    def _routes_from(self, core: int) -> list[tuple[int, list[Supply]]]:
        if core not in self._routes:
            kernels = self._lalr.kernels
            self._routes[core] = [
                (target, [self._supplies.of_item(core, item - 1) for item in kernels[target]])
                for target in filter(self._stakes.__contains__, self._lalr.moves[core].values())
            ]
        return self._routes[core]

    def _enter(self, core: int, lookaheads: Lookaheads, current: _Copy | None) -> _Copy:
        """The copy of `core` that takes in these lookaheads: `current` if it still can."""
        candidates = [current, *self.copies[core]] if current else self.copies[core]
        copy = next((each for each in candidates if self._agrees(each, lookaheads)), None)
        if copy is None:
            copy = _Copy(core, waiting=False)
            self.copies[core].append(copy)
            self.count += 1
            if self.count > self._limits.states:
                raise TooManyStates(self._lalr.items, "IELR", self._limits)
        merged = tuple(map(int.__or__, lookaheads, copy.lookaheads or lookaheads))
        if merged != copy.lookaheads and not copy.waiting:
            copy.waiting = True
            self._pending.append(copy)
        copy.lookaheads = merged
        return copy

    def _agrees(self, copy: _Copy, lookaheads: Lookaheads) -> bool:
        if copy.lookaheads is None or copy.lookaheads == lookaheads:
            return True
        for (contest, givers), terminals in self._stakes[copy.core].items():
            ours = [given_by(each, copy.lookaheads) for each in givers]
            theirs = [given_by(each, lookaheads) for each in givers]
            differing = 0
            for one, other in zip(ours, theirs, strict=True):
                differing |= one ^ other
            for terminal in members(differing & terminals):
                outcomes = {
                    contest.outcome(bool(each >> terminal & 1) for each in side)
                    for side in (ours, theirs)
                }
                if len(outcomes - {NO_ACTION}) > 1:
                    return False
        return True


def _numbered(lalr: Automaton, copies: list[list[_Copy]]) -> Automaton:
    """The copies that can still be reached, breadth first."""
    states = [copies[0][0]]
    numbers = {states[0]: 0}
    all_moves = []
    for copy in states:
        moves = {}
        for symbol, core in lalr.moves[copy.core].items():
            successor = copy.successors.get(core) or copies[core][0]
            if successor not in numbers:
                numbers[successor] = len(states)
                states.append(successor)
            moves[symbol] = numbers[successor]
        all_moves.append(moves)
    cores = [copy.core for copy in states]
    kernels, closures = [lalr.kernels[at] for at in cores], [lalr.closures[at] for at in cores]
    return Automaton(lalr.items, kernels, closures, all_moves, cores=cores)


def build_ielr(lalr: Automaton, limits: Limits, progress: Progress) -> Automaton:
    """`lalr` itself where no state has to be split."""
    splitter = _Splitter(lalr, limits, progress)
    splitter.split()
    if splitter.count == len(lalr):
        return lalr
    return add_lookaheads(_numbered(lalr, splitter.copies), progress)
