"""The complete sentence of a derivation, and the steps that a parser takes to follow it."""

from collections import deque
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from parsedbg.engine.run import machine_for
from parsedbg.explain.conflicts.builder import MOST_NODES, Builder
from parsedbg.explain.conflicts.derivation import MARK, Node, leaves
from parsedbg.tables.lr.precedence import Resolution
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.rll import Instruction, Operation, RllTable
from parsedbg.tables.table import Action, Table, Verb


class Route(NamedTuple):
    terminals: tuple[int, ...]
    """A complete sentence, without the end marker."""
    position: int
    """The index of the lookahead at the choice; the sentence's length for the end marker."""
    step: int
    """The number of steps before the choice, in a `Run` that is given `choices`."""
    choices: dict[int, Action]
    """By step, the entry that the tree takes at each conflicting cell on its way."""
    overruled: Resolution | None
    """The first decision of precedence that keeps the parser from following the tree."""


class _Event(Enum):
    ENTER = auto()
    LEAVE = auto()
    TOKEN = auto()
    CHOICE = auto()


_Events = list[tuple[_Event, int]]


def route_of(table: Table, builder: Builder, root: Node, row: int) -> Route | None:
    """None if even the shortest sentence is too long to be of use."""
    if sum(builder.shortest.nodes.get(leaf.symbol, 0) for leaf in leaves(root)) > MOST_NODES:
        return None
    events = list(_unfold(builder, root))
    terminals = tuple(subject for event, subject in events if event is _Event.TOKEN)
    before = events[: events.index((_Event.CHOICE, 0))]
    route = Route(terminals, sum(event is _Event.TOKEN for event, _ in before), 0, {}, None)
    if isinstance(table, LrTable):
        return _bottom_up(table, events, route)
    return _top_down(table, events, route, row)


def _unfold(builder: Builder, root: Node) -> Iterator[tuple[_Event, int]]:
    """A walk round the tree in which each leaf stands for its shortest derivation."""
    pending: list[Node | int] = [root]
    while pending:
        node = pending.pop()
        if isinstance(node, int):
            yield _Event.LEAVE, node
        elif node.symbol == MARK:
            yield _Event.CHOICE, 0
        elif builder.grammar.is_terminal(node.symbol):
            yield _Event.TOKEN, node.symbol
        else:
            if node.is_leaf:
                node = Node(node.symbol).expand(builder.shortest.production[node.symbol])
            yield _Event.ENTER, node.production
            pending += [node.production, *reversed(node.children)]


def _bottom_up(table: LrTable, events: _Events, route: Route) -> Route:
    grammar, moves = table.grammar, table.automaton.moves
    tokens = deque([*route.terminals, grammar.end])
    stack, step = [0], 0
    for event, subject in events:
        state, lookahead = stack[-1], tokens[0]
        if event is _Event.CHOICE:
            route = route._replace(step=step)
        if event is _Event.TOKEN:
            stack.append(moves[state][tokens.popleft()])
            action = Action(Verb.SHIFT, stack[-1])
        elif event is _Event.LEAVE and subject != grammar.augmenting:
            production = grammar.productions[subject]
            del stack[len(stack) - len(production.rhs) :]
            stack.append(moves[stack[-1]][production.lhs])
            action = Action(Verb.REDUCE, subject)
        else:
            continue
        if table.action_rows[state].resolutions and not route.overruled:
            route = route._replace(overruled=_overruling(table, state, lookahead, action))
        if table.has_conflict(state, lookahead):
            route.choices[step] = action
        step += 1
    return route


def _overruling(table: LrTable, state: int, terminal: int, action: Action) -> Resolution | None:
    for resolution in table.resolutions(state, terminal):
        loser = Action(Verb.REDUCE, resolution.production)
        lost = action == loser if resolution.winner == "shift" else action.verb is Verb.SHIFT
        if lost or resolution.winner == "error":
            return resolution
    return None


def _top_down(table: Table, events: _Events, route: Route, row: int) -> Route:
    """Drives the real machine, feeding it the productions of the leftmost derivation."""
    grammar, machine = table.grammar, machine_for(table)
    timeline, tokens = machine.timeline, [*route.terminals, grammar.end]
    marked = events.index((_Event.CHOICE, 0)) - 1
    decisions = deque(
        (subject, index == marked)
        for index, (event, subject) in enumerate(events)
        if event is _Event.ENTER and _is_decided(table, subject)
    )
    while decisions:
        at, terminal = machine.row(timeline.tops[-1]), tokens[timeline.positions[-1]]
        action = None
        if at >= 0:
            production, is_marked = decisions[0]
            action, settled = Action(Verb.EXPAND, production), True
            if isinstance(table, RllTable):
                action, settled = _branch(table, table.instructions[at], production)
            if settled:
                decisions.popleft()
            if is_marked and at == row:
                route = route._replace(step=len(timeline))
            if table.has_conflict(at, terminal):
                route.choices[len(timeline)] = action
        if not machine.step(terminal, terminal != grammar.end, action):
            break
    return route


def _is_decided(table: Table, production: int) -> bool:
    """Whether the machine consults its table to apply `production`."""
    lhs = table.grammar.productions[production].lhs
    only = isinstance(table, RllTable) and len(table.analysis.alternatives[lhs]) == 1
    return production != 0 and not only


def _branch(table: RllTable, decision: Instruction, production: int) -> tuple[Action, bool]:
    """The arm for `production`, and False if a choice in the loop's body must still pick it."""
    lhs = table.grammar.productions[production].lhs
    siblings = [each.number for each in table.analysis.alternatives[lhs]]
    if decision.operation is Operation.CHOICE:
        return Action(Verb.BRANCH, siblings.index(production)), True
    leaves_loop = production == siblings[-1]
    return Action(Verb.BRANCH, int(leaves_loop)), leaves_loop or len(siblings) == 2
