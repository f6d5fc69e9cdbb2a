"""LALR(1) lookaheads, computed on the LR(0) automaton.

The unknowns are the lookaheads of each kernel item, and of each nonterminal in each closure
(DeRemer and Pennello's Follow(p, A)). They obey three inclusions, whose least solution is the
union over all LR(1) states with that core:

- `A → α X • β` in goto(p, X) includes `A → α • X β` in p;
- B in p includes FIRST(β) for each `A → α • B β` in p;
- and, where β is nullable, that item's own lookaheads.

The first would take an edge for every production in every closure, mostly keyword lists repeated
in hundreds of states. So all states whose productions of B lead to the same targets feed one
shared node, and only that node has an edge for each production.
"""

from dataclasses import replace
from operator import itemgetter

from parsedbg.analysis.digraph import propagate
from parsedbg.limits import Progress
from parsedbg.tables.lr.automaton import Automaton
from parsedbg.tables.lr.items import COMPLETE


class _Inclusions:
    def __init__(self, automaton: Automaton) -> None:
        self.automaton = automaton
        self.items = automaton.items
        self.sets: list[int] = []
        self.includes: list[list[int]] = []
        self.kernel_nodes = [
            {item: self._node(0) for item in kernel} for kernel in automaton.kernels
        ]
        self.sets[0] = 1 << self.items.grammar.end
        self._targets_of = [itemgetter(*moves) if moves else None for moves in self.items.moves]
        self._shared: dict[tuple[int, object], int] = {}

    def _node(self, terminals: int) -> int:
        self.sets.append(terminals)
        self.includes.append([])
        return len(self.sets) - 1

    def add_state(self, state: int) -> None:
        items, includes, moves = self.items, self.includes, self.automaton.moves[state]
        spontaneous = self.automaton.closures[state].spontaneous
        follow = {symbol: self._node(terminals) for symbol, terminals in spontaneous.items()}
        for item, node in self.kernel_nodes[state].items():
            symbol = items.next_symbol[item]
            if symbol != COMPLETE:
                includes[self.kernel_nodes[moves[symbol]][item + 1]].append(node)
            if symbol in follow:
                self.sets[follow[symbol]] |= items.first_after[item]
                if items.ends_after[item]:
                    includes[follow[symbol]].append(node)
        for nonterminal, node in follow.items():
            for heir in items.direct_heirs[nonterminal]:
                includes[follow[heir]].append(node)
            if targets_of := self._targets_of[nonterminal]:
                key = nonterminal, targets_of(moves)
                shared = self._shared.get(key)
                if shared is None:
                    shared = self._shared[key] = self._feed_productions(nonterminal, moves)
                includes[shared].append(node)

    def _feed_productions(self, nonterminal: int, moves: dict[int, int]) -> int:
        shared = self._node(0)
        for symbol, moved in self.items.moves[nonterminal].items():
            nodes = self.kernel_nodes[moves[symbol]]
            for item in moved:
                self.includes[nodes[item]].append(shared)
        return shared


def add_lookaheads(automaton: Automaton, progress: Progress) -> Automaton:
    inclusions = _Inclusions(automaton)
    for state in range(len(automaton)):
        progress.report(state, "states with lookaheads")
        inclusions.add_state(state)
    propagate(inclusions.sets, inclusions.includes)
    solved = inclusions.sets.__getitem__
    lookaheads = [tuple(map(solved, nodes.values())) for nodes in inclusions.kernel_nodes]
    return replace(automaton, lookaheads=lookaheads)
