"""LR automata, and the subset construction of the LR(0) one."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.model import TerminalSet
from parsedbg.limits import Limits, Progress, how_to_raise
from parsedbg.tables.lr.items import COMPLETE, Closure, Items, Kernel, merge_moves


class TooManyStates(ParsedbgError):
    def __init__(self, items: Items, name: str, limits: Limits, advice: str = "") -> None:
        message = f"the {name} automaton has more than {limits.states:,} states; "
        super().__init__(message + advice + how_to_raise("states"), items.grammar.source)
        self.limit = limits.states


@dataclass(eq=False)
class Automaton:
    """Each list has an entry for each state. States are numbered breadth first."""

    items: Items
    kernels: list[Kernel]
    closures: list[Closure]
    moves: list[dict[int, int]]
    lookaheads: list[tuple[TerminalSet, ...]] | None = None
    """Of the kernel items; None in the LR(0) automaton."""
    cores: list[int] | None = None
    """The LR(0) state with the same items; None where no state was split."""

    def __len__(self) -> int:
        return len(self.kernels)

    @cached_property
    def predecessors(self) -> list[list[int]]:
        found: list[list[int]] = [[] for _ in self.kernels]
        for state, moves in enumerate(self.moves):
            for target in moves.values():
                found[target].append(state)
        return found

    def symbol(self, state: int) -> int:
        """The symbol on every move into `state`; -1 for state 0."""
        return self.items.next_symbol[self.kernels[state][0] - 1] if state else -1

    def closure_lookaheads(
        self, state: int, kernel_lookaheads: tuple[TerminalSet, ...]
    ) -> dict[int, TerminalSet]:
        """The lookaheads of each nonterminal's closure items, given those of the kernel."""
        items = self.items
        found = dict(self.closures[state].spontaneous)
        for item, own in zip(self.kernels[state], kernel_lookaheads, strict=True):
            if (symbol := items.next_symbol[item]) > items.grammar.end:
                passed = items.first_after[item] | (own if items.ends_after[item] else 0)
                for heir in items.heirs(symbol):
                    found[heir] |= passed
        return found

    def state_items(self, state: int) -> Iterator[tuple[int, TerminalSet]]:
        """Kernel items, then closure items, each with its lookaheads (none in LR(0))."""
        kernel = self.kernels[state]
        own = self.lookaheads[state] if self.lookaheads else (0,) * len(kernel)
        yield from zip(kernel, own, strict=True)
        inherited = self.closure_lookaheads(state, own) if self.lookaheads else {}
        for nonterminal in self.closures[state].nonterminals:
            for production in self.items.analysis.alternatives[nonterminal]:
                yield self.items.starts[production.number], inherited.get(nonterminal, 0)


class _Numbering(dict[Kernel, int]):
    """Numbers kernels as they are first looked up. The order of their items does not count."""

    def __init__(self) -> None:
        super().__init__()
        self.kernels: list[Kernel] = []

    def __missing__(self, kernel: Kernel) -> int:
        state = self[kernel] = self.setdefault(tuple(sorted(kernel)), len(self.kernels))
        if state == len(self.kernels):
            self.kernels.append(kernel)
        return state


def build_lr0(items: Items, limits: Limits, progress: Progress) -> Automaton:
    numbering = _Numbering()
    number = numbering.__getitem__
    number((items.starts[items.grammar.augmenting],))
    automaton = Automaton(items, numbering.kernels, [], [])
    end = items.grammar.end
    for state, kernel in enumerate(numbering.kernels):
        progress.report(state, "states")
        if len(automaton) > limits.states:
            raise TooManyStates(items, "LR(0)", limits)
        moves: dict[int, Kernel] = {}
        for item in kernel:
            if (symbol := items.next_symbol[item]) != COMPLETE:
                moves[symbol] = (*moves.get(symbol, ()), item + 1)
        closure = items.closure(tuple(symbol for symbol in moves if symbol > end))
        merge_moves(moves, closure.moves)
        automaton.closures.append(closure)
        automaton.moves.append(dict(zip(moves, map(number, moves.values()), strict=True)))
    return automaton
