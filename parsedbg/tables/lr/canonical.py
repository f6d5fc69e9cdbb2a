"""The canonical LR(1) automaton.

An LR(1) state is an LR(0) state, its core, with a set of lookaheads for each kernel item. Which
item or nonterminal hands its lookaheads to which item of the next state depends on the core
alone, so that is worked out once for each core.
"""

from parsedbg.grammar.model import TerminalSet
from parsedbg.limits import Limits, Progress
from parsedbg.tables.lr.automaton import Automaton, TooManyStates

Route = tuple[int, int, list[int]]
"""A symbol, the core it leads to, and for each kernel item there where its lookaheads come from:
an index into this core's kernel items followed by its closure's nonterminals."""

_ADVICE = "-p ielr makes the same decisions with far fewer, or "


def routes_from(lr0: Automaton, core: int) -> list[Route]:
    kernel = {item: index for index, item in enumerate(lr0.kernels[core])}
    closure = {each: at for at, each in enumerate(lr0.closures[core].nonterminals, len(kernel))}

    def source(item: int) -> int:
        return kernel[item - 1] if item - 1 in kernel else closure[lr0.items.lhs(item)]

    return [
        (symbol, target, [source(item) for item in lr0.kernels[target]])
        for symbol, target in lr0.moves[core].items()
    ]


def build_lr1(lr0: Automaton, limits: Limits, progress: Progress) -> Automaton:
    states: list[tuple[int, tuple[TerminalSet, ...]]] = [(0, (1 << lr0.items.grammar.end,))]
    numbers = {states[0]: 0}
    routes: dict[int, list[Route]] = {}
    all_moves: list[dict[int, int]] = []
    for core, lookaheads in states:
        progress.report(len(states), "states")
        if len(states) > limits.states:
            raise TooManyStates(lr0.items, "canonical LR(1)", limits, _ADVICE)
        if core not in routes:
            routes[core] = routes_from(lr0, core)
        available = [*lookaheads, *lr0.closure_lookaheads(core, lookaheads).values()].__getitem__
        moves = {}
        for symbol, target, sources in routes[core]:
            successor = target, tuple(map(available, sources))
            moves[symbol] = numbers.setdefault(successor, len(states))
            if moves[symbol] == len(states):
                states.append(successor)
        all_moves.append(moves)
    cores = [core for core, _ in states]
    return Automaton(
        lr0.items,
        kernels=[lr0.kernels[core] for core in cores],
        closures=[lr0.closures[core] for core in cores],
        moves=all_moves,
        lookaheads=[lookaheads for _, lookaheads in states],
        cores=cores,
    )
