"""Which lookaheads of which states can change a decision (Denny and Malloy's annotations).

Merging LR(1) states can only change a cell in which the LALR automaton has several actions. Such a
cell is a contest. Its shift belongs to the core, but a reduction takes part only where the terminal
is among its lookaheads. Tracing that condition backwards gives, for each state on the way, a stake:
for each reduction, the kernel items that would hand it the terminal, unless it is sure to get it.
The trace ends where the contest has one outcome whatever the kernel's lookaheads are.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from parsedbg.grammar.model import TerminalSet, members
from parsedbg.limits import Progress
from parsedbg.tables.lr.automaton import Automaton
from parsedbg.tables.lr.items import COMPLETE
from parsedbg.tables.lr.precedence import Winner, winner
from parsedbg.tables.table import overlap

KernelSet = int
"""Bit n stands for a state's kernel item n."""
ALWAYS: KernelSet = -1

NO_ACTION, SHIFT, ERROR = -1, -2, -3
"""The outcomes of a contest other than a production to reduce by."""


class Contest(NamedTuple):
    has_shift: bool
    productions: tuple[int, ...]
    """In ascending order."""
    winners: tuple[Winner | None, ...]
    """What precedence says of each production against the shift."""

    def outcome(self, present: Iterable[bool]) -> int:
        """What the parser does if these reductions take part, as `settle` and the table decide.

        Two sets of reductions with the same outcome have it together too, so states can be merged.
        """
        earliest = NO_ACTION
        for production, verdict, here in zip(self.productions, self.winners, present, strict=True):
            if not here or verdict == "shift":
                continue
            if verdict == "error":
                return ERROR
            earliest = production if earliest == NO_ACTION else earliest
            if verdict == "reduce":
                return earliest
        return SHIFT if self.has_shift else earliest


class Stake(NamedTuple):
    contest: Contest
    givers: tuple[KernelSet, ...]
    """For each production, the kernel items whose lookaheads it gets, or ALWAYS."""

    def is_open(self) -> bool:
        """Whether the kernel's lookaheads can change the outcome."""
        sure = [each == ALWAYS for each in self.givers]
        outcome = self.contest.outcome(sure)
        return any(
            self.contest.outcome([*sure[:at], True, *sure[at + 1 :]]) != outcome
            for at, each in enumerate(self.givers)
            if each > 0
        )


Stakes = dict[Stake, TerminalSet]
Supply = tuple[TerminalSet, KernelSet]
"""An item's lookaheads: those it has in any case, and the kernel items that give it theirs."""


def given_by(givers: KernelSet, lookaheads: tuple[TerminalSet, ...]) -> TerminalSet:
    """For ALWAYS, every terminal."""
    if givers == ALWAYS:
        return -1
    terminals = 0
    for index in members(givers):
        terminals |= lookaheads[index]
    return terminals


class Supplies:
    """Where the items of an automaton's states get their lookaheads from."""

    def __init__(self, automaton: Automaton) -> None:
        self._automaton = automaton
        self._of_nonterminal: dict[tuple[int, int], Supply] = {}

    def of_item(self, state: int, item: int) -> Supply:
        kernel, items = self._automaton.kernels[state], self._automaton.items
        if item in kernel:
            return 0, 1 << kernel.index(item)
        key = state, items.lhs(item)
        if key not in self._of_nonterminal:
            self._of_nonterminal[key] = self._in_closure(*key)
        return self._of_nonterminal[key]

    def _in_closure(self, state: int, nonterminal: int) -> Supply:
        items = self._automaton.items
        sure, givers = self._automaton.closures[state].spontaneous[nonterminal], 0
        for index, item in enumerate(self._automaton.kernels[state]):
            symbol = items.next_symbol[item]
            if symbol > items.grammar.end and nonterminal in items.heirs(symbol):
                sure |= items.first_after[item]
                givers |= items.ends_after[item] << index
        return sure, givers

    def across(self, state: int, successor: int, receivers: KernelSet) -> Supply:
        """What `state` supplies to some kernel items of its successor, taken together."""
        if receivers == ALWAYS:
            return -1, 0
        kernel = self._automaton.kernels[successor]
        sure = givers = 0
        for index in members(receivers):
            more_sure, more_givers = self.of_item(state, kernel[index] - 1)
            sure, givers = sure | more_sure, givers | more_givers
        return sure, givers


def trace_stakes(
    lalr: Automaton, supplies: Supplies, progress: Progress
) -> Iterator[tuple[int, Stake, TerminalSet]]:
    """Each open stake with its state and terminals. No terminal of a stake comes twice."""
    assert lalr.lookaheads
    lookaheads = lalr.lookaheads
    seen: dict[tuple[int, Stake], TerminalSet] = {}
    is_open: dict[Stake, bool] = {}
    pending: list[tuple[int, Stake, TerminalSet]] = []

    def add(state: int, contest: Contest, terminals: TerminalSet, supplied: list[Supply]) -> None:
        for givers, group in _by_givers(terminals, supplied, lookaheads[state]):
            stake = Stake(contest, givers)
            if stake not in is_open:
                is_open[stake] = stake.is_open()
            if is_open[stake] and (fresh := group & ~seen.get((state, stake), 0)):
                seen[state, stake] = seen.get((state, stake), 0) | fresh
                pending.append((state, stake, fresh))

    for state in range(len(lalr)):
        progress.report(state, "states searched for conflicts")
        for contest, terminals, supplied in _contests(lalr, supplies, state, lookaheads[state]):
            add(state, contest, terminals, supplied)
    for done, (state, stake, terminals) in enumerate(pending):
        progress.report(done, "lookaheads traced")
        yield state, stake, terminals
        for predecessor in lalr.predecessors[state]:
            supplied = [supplies.across(predecessor, state, each) for each in stake.givers]
            add(predecessor, stake.contest, terminals, supplied)


def _by_givers(
    terminals: TerminalSet, supplied: list[Supply], lookaheads: tuple[TerminalSet, ...]
) -> list[tuple[tuple[KernelSet, ...], TerminalSet]]:
    """Groups the terminals by which reductions get them always, possibly and never."""
    groups: list[tuple[tuple[KernelSet, ...], TerminalSet]] = [((), terminals)]
    for sure, givers in supplied:
        possible = given_by(givers, lookaheads) & ~sure
        cases = (ALWAYS, sure), (givers, possible), (0, ~(sure | possible))
        groups = [
            ((*earlier, case), group & those)
            for earlier, group in groups
            for case, those in cases
            if group & those
        ]
    return groups


def _contests(
    lalr: Automaton, supplies: Supplies, state: int, lookaheads: tuple[TerminalSet, ...]
) -> Iterator[tuple[Contest, TerminalSet, list[Supply]]]:
    items, grammar = lalr.items, lalr.items.grammar
    complete = [items.starts[production] for production in lalr.closures[state].empty]
    shifts = lalr.closures[state].terminals
    for item in lalr.kernels[state]:
        symbol = items.next_symbol[item]
        if symbol == COMPLETE and items.production[item] == grammar.augmenting:
            shifts |= 1 << grammar.end
        elif symbol == COMPLETE:
            complete.append(item)
        elif grammar.is_terminal(symbol):
            shifts |= 1 << symbol
    supplied = {items.production[item]: supplies.of_item(state, item) for item in sorted(complete)}
    reduces_on = {
        number: sure | given_by(givers, lookaheads) for number, (sure, givers) in supplied.items()
    }
    contests: dict[Contest, TerminalSet] = {}
    for terminal in members(overlap([shifts, *reduces_on.values()])):
        has_shift = bool(shifts >> terminal & 1)
        rivals = tuple(number for number, on in reduces_on.items() if on >> terminal & 1)
        rank = grammar.precedence.get(terminal) if has_shift else None
        winners = tuple(winner(grammar.productions[number].precedence, rank) for number in rivals)
        contest = Contest(has_shift, rivals, winners)
        contests[contest] = contests.get(contest, 0) | 1 << terminal
    for contest, terminals in contests.items():
        yield contest, terminals, [supplied[number] for number in contest.productions]
