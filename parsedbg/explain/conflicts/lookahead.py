"""Whether a few more tokens of lookahead would decide between the actions of an LR cell.

Each action is followed on the automaton, taking every move it has, from a stack of which only the
top is known: popping past it may uncover any predecessor. That admits every real continuation and
perhaps more, so if no string of k tokens survives under two actions, k tokens do decide.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from parsedbg.explain.conflicts.derivation import TooLarge
from parsedbg.grammar.model import TerminalSet, members
from parsedbg.limits import Progress
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.table import Action, Conflict, Verb, overlap

MOST_TOKENS = 4
_DEEPEST = 40

Stack = tuple[int, ...]
_Stacks = frozenset[Stack]
_ACCEPTED: Stack = ()


def tokens_needed(
    table: LrTable, cell: Conflict, actions: Sequence[Action], work: int, progress: Progress
) -> int | None:
    """A number of tokens that is enough, or None if `work` steps found none."""
    walker = _Walker(table, work, progress)
    with suppress(TooLarge):
        rivals = {tuple(walker.after(action, cell.row, cell.terminal) for action in actions)}
        for tokens in range(2, MOST_TOKENS + 1):
            if any(sum(_ACCEPTED in stacks for stacks in each) > 1 for each in rivals):
                return None
            rivals = {further for each in rivals for further in walker.read_on(each)}
            if not rivals:
                return tokens
    return None


class _Walker:
    """Shifts that precedence removed are followed too: the answer is about the grammar."""

    def __init__(self, table: LrTable, work: int, progress: Progress) -> None:
        self._table = table
        self._automaton = table.automaton
        self._left = work
        self._progress = progress

    def after(self, action: Action, state: int, terminal: int) -> _Stacks:
        """The stacks once `action` is taken and `terminal` consumed."""
        if action.verb is Verb.REDUCE:
            return self._feed(self._reduced((state,), action.target), terminal)
        return frozenset([(state, action.target) if action.verb is Verb.SHIFT else _ACCEPTED])

    def read_on(self, rivals: tuple[_Stacks, ...]) -> Iterable[tuple[_Stacks, ...]]:
        """For each terminal that two of `rivals` can consume, the stacks after it."""
        for terminal in members(overlap([self._expected(stacks) for stacks in rivals])):
            further = tuple(self._feed(stacks, terminal) for stacks in rivals)
            if sum(map(bool, further)) > 1:
                yield further

    def _expected(self, stacks: _Stacks) -> TerminalSet:
        tops = {stack[-1] for stack in stacks if stack}
        return sum({1 << each for top in tops for each in self._table.used_terminals(top)})

    def _feed(self, stacks: Iterable[Stack], terminal: int) -> _Stacks:
        table, fed = self._table, set()
        seen = {stack for stack in stacks if stack}
        pending = list(seen)
        while pending:
            stack = pending.pop()
            if terminal in (moves := self._automaton.moves[stack[-1]]):
                fed.add((*stack, moves[terminal]))
            elif stack[-1] == table.accepting and terminal == table.grammar.end:
                fed.add(_ACCEPTED)
            settled = {each.production for each in table.resolutions(stack[-1], terminal)}
            for production, on in table.action_rows[stack[-1]].reductions.items():
                if on >> terminal & 1 or production in settled:
                    fresh = self._reduced(stack, production) - seen
                    seen |= fresh
                    pending += fresh
        return frozenset(fed)

    def _reduced(self, stack: Stack, number: int) -> set[Stack]:
        production, automaton = self._table.grammar.productions[number], self._automaton
        kept = len(stack) - len(production.rhs)
        bottoms = {stack[0]}
        for _ in range(1 - kept):
            bottoms = {earlier for state in bottoms for earlier in automaton.predecessors[state]}
        self._left -= len(bottoms)
        self._progress.report(0, "")
        if self._left < 0 or kept > _DEEPEST:
            raise TooLarge
        bases = [stack[:kept]] if kept > 0 else [(state,) for state in bottoms]
        return {(*base, automaton.moves[base[-1]][production.lhs]) for base in bases}
