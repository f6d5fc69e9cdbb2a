"""Sets of LR states, as bit masks, for a search that does not yet know what lies on the stack.

Keeping every state that is still possible in one set spares the search a branch for each
predecessor: it branches only on the items that it puts into the example.
"""

from parsedbg.explain.conflicts.builder import Builder
from parsedbg.grammar.model import members
from parsedbg.tables.lr.automaton import Automaton
from parsedbg.tables.lr.items import Closure

States = int


class StateSets:
    def __init__(self, automaton: Automaton, builder: Builder) -> None:
        self._automaton = automaton
        self._builder = builder
        self._with_item: dict[int, States] = {}
        sharing: dict[Closure, States] = {}
        for state, closure in enumerate(automaton.closures):
            sharing[closure] = sharing.get(closure, 0) | 1 << state
            for item in automaton.kernels[state]:
                self._with_item[item] = self._with_item.get(item, 0) | 1 << state
        self._expecting: dict[int, States] = {}
        for closure, states in sharing.items():
            for nonterminal in closure.nonterminals:
                self._expecting[nonterminal] = self._expecting.get(nonterminal, 0) | states
        self._before: dict[States, States] = {}
        self._parents: dict[tuple[States, int], list[tuple[int, States]]] = {}
        self._ancestors: dict[tuple[States, int], list[tuple[int, States]]] = {}

    def before(self, states: States) -> States:
        if states not in self._before:
            predecessors = self._automaton.predecessors
            earlier = {each for state in members(states) for each in predecessors[state]}
            self._before[states] = sum(1 << state for state in earlier)
        return self._before[states]

    def _holding(self, item: int) -> States:
        return self._with_item.get(item) or self._expecting[self._automaton.items.lhs(item)]

    def parents(self, states: States, symbol: int) -> list[tuple[int, States]]:
        """Each item with its dot before `symbol`, and those of `states` that hold it."""
        if (states, symbol) not in self._parents:
            held = ((item, states & self._holding(item)) for item in self._builder.users[symbol])
            self._parents[states, symbol] = [pair for pair in held if pair[1]]
        return self._parents[states, symbol]

    def ancestors(self, states: States, symbol: int) -> list[tuple[int, States]]:
        """The same for kernel items whose next symbol can begin with `symbol`."""
        if (states, symbol) not in self._ancestors:
            automaton, corners = self._automaton, self._builder.corners
            kernels = {item for state in members(states) for item in automaton.kernels[state]}
            self._ancestors[states, symbol] = [
                (item, states & self._with_item[item])
                for item in sorted(kernels)
                if (whole := automaton.items.next_symbol[item]) >= 0
                and automaton.items.dot(item)
                and symbol in corners.descent(whole).costs
            ]
        return self._ancestors[states, symbol]
