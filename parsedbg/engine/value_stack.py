"""Gives each node of a run a meaning, at the step that completes the node.

The steps are read once, in order, and every configuration keeps its stack of meanings, sharing
entries as the timeline shares cells. So a meaning does not depend on how its step was reached, and
taking steps back in recovery is just taking up an earlier stack.

A rule gets its children arranged as the user wrote them, whether the parser went through EBNF
helpers or through loops of its own. That is why all parsers agree on the meaning of one tree.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from threading import Lock
from typing import NamedTuple

from parsedbg.engine.descent import DescentMachine
from parsedbg.engine.run import BATCH, Run
from parsedbg.engine.timeline import Move
from parsedbg.grammar.expressions import Choice, Expression, Reference, Repeat, subexpressions
from parsedbg.grammar.model import Grammar, Production
from parsedbg.limits import Progress
from parsedbg.tables.rll import Instruction, Operation, Path

_ROUND = -1
"""The symbol of an entry that only marks where a procedure entered the body of a loop."""


@dataclass(eq=False, repr=False, slots=True)
class Entry:
    symbol: int
    given: object
    """Its meaning, or a `_Growing` that has it."""
    below: "Entry | None"
    depth: int
    """Marks are not counted."""
    step: int
    """The step that completed it."""
    instruction: Instruction | None = None
    """Under RLL(1), where it stands in its parent's rule."""
    abandoned: "Entry | None" = None
    """The same node as a detour completed it."""

    @property
    def meaning(self) -> object:
        return self.given.meaning if isinstance(self.given, _Growing) else self.given


class Helped(NamedTuple):
    """The meaning of an EBNF helper: its children, kept for the rule that it helps."""

    alternative: int
    children: list[Entry]


class Loop(NamedTuple):
    rounds: list[list["Entry | Loop"]]
    path: Path = ()


Part = list[Entry | Loop]
"""What one symbol, group, option or loop of an alternative has read."""


class Meanings(ABC):
    @abstractmethod
    def token(self, terminal: int, text: str) -> object: ...

    @abstractmethod
    def missing(self, symbol: int) -> object:
        """For a symbol that recovery made up, or gave up."""

    @abstractmethod
    def rule(self, production: Production, parts: list[Part]) -> object: ...


@dataclass(eq=False, repr=False)
class _Growing:
    """A rule that recurs on itself for its final loop, and so is complete after every round.

    Its meaning is worked out only when asked for, or a long loop would take quadratic time.
    """

    meanings: Meanings
    production: Production
    parts: list[Part]
    """Those before the loop."""
    last_round: Part | None
    before: "_Growing | None" = None

    @cached_property
    def meaning(self) -> object:
        rounds: list[Part] = []
        stage: _Growing | None = self
        while stage and stage.last_round is not None:
            rounds.append(stage.last_round)
            stage = stage.before
        loop: Part = [Loop(rounds[::-1])] if rounds else []
        return self.meanings.rule(self.production, [*self.parts, loop])


class _Open(NamedTuple):
    """A node that a top-down parser has begun."""

    step: int
    floor: Entry | None
    outer: "_Open | None"
    until: int = 0
    """Under LL(1), the depth of the parser's stack at which it is complete."""


def entries_in(pieces: Iterable[Entry | Loop], backwards: bool = False) -> Iterator[Entry]:
    """The symbols of the user's own, out of any loops and helpers."""
    order = reversed if backwards else iter
    pending: list[Iterator[Entry | Loop]] = [iter(pieces)]
    while pending:
        piece = next(pending[-1], None)
        if piece is None:
            pending.pop()
        elif isinstance(piece, Loop):
            pending.append(each for round_ in order(piece.rounds) for each in order(round_))
        elif isinstance(piece.meaning, Helped):
            pending.append(order(piece.meaning.children))
        else:
            yield piece


class ValueStack:
    """It keeps no reference to the run, so it can be cached for just as long as the run lives."""

    def __init__(self, run: Run, meanings: Meanings) -> None:
        self.grammar, self.machine, self.timeline = run.grammar, run.machine, run.timeline
        self._tokens = run.tokens
        self._meanings = meanings
        self._tops: list[Entry | None] = [None]
        self._opens: list[_Open | None] = [None]
        self._top: Entry | None = None
        self._open: _Open | None = None
        self._nodes: dict[int, Entry] = {}
        """By the step that put the node in the tree."""
        self._lock = Lock()

    def backlog(self, cursor: int) -> int:
        """How many steps before `cursor` have yet to be read."""
        return max(0, cursor + 1 - len(self._opens))

    def reach(self, cursor: int, progress: Progress | None = None) -> None:
        """May run in another thread: it reads only steps already taken, which never change."""
        while self.backlog(cursor):
            if progress:
                progress.report(len(self._opens), "steps")
            with self._lock:
                self._read(min(cursor, len(self._opens) + BATCH))

    def _read(self, cursor: int) -> None:
        descends = isinstance(self.machine, DescentMachine)
        take = self._descend if descends else self._predict
        take = self._shift_or_reduce if self.machine.bottom_up else take
        moves, values = self.timeline.moves, self.timeline.values
        for step in range(len(self._tops) - 1, cursor):
            if moves[step] == Move.BACK:
                self._top, self._open = self._tops[values[step]], self._opens[values[step]]
            else:
                take(step, moves[step], values[step])
            self._tops.append(self._top)
            self._opens.append(self._open)

    def depth(self, cursor: int) -> int:
        self.reach(cursor)
        top = self._tops[cursor]
        return top.depth if top else 0

    def entries(self, cursor: int) -> Iterator[Entry]:
        """From the top down."""
        self.reach(cursor)
        entry = self._tops[cursor]
        while entry:
            if entry.symbol != _ROUND:
                yield entry
            entry = entry.below

    def node(self, step: int, cursor: int) -> Entry | None:
        """The node that `step` put in the tree, if it is complete at `cursor`."""
        self.reach(cursor)
        entry = self._nodes.get(step)
        while entry and entry.step >= cursor:
            entry = entry.abandoned
        back = self.timeline.detour_end(entry.step + 1) if entry else None
        return entry if back is None or back >= cursor else None

    def _push(self, symbol: int, meaning: object, step: int, node: int) -> Entry:
        depth = (self._top.depth if self._top else 0) + (symbol != _ROUND)
        entry = Entry(symbol, meaning, self._top, depth, step, None, self._nodes.get(node))
        self._top = self._nodes[node] = entry
        return entry

    def _pop_to(self, floor: Entry | None) -> list[Entry]:
        popped = []
        while self._top and self._top is not floor:
            popped.append(self._top)
            self._top = self._top.below
        return popped[::-1]

    def _push_leaf(self, symbol: int, step: int) -> Entry:
        if self.machine.edits.is_made_up(step):
            return self._push(symbol, self._meanings.missing(symbol), step, step)
        text = self._tokens.text(self.timeline.positions[step])
        return self._push(symbol, self._meanings.token(symbol, text), step, step)

    def _complete(self, number: int, floor: Entry | None, step: int, node: int) -> None:
        production, children = self.grammar.productions[number], self._pop_to(floor)
        if production.written is None:
            first = self.grammar.alternatives[production.lhs][0]
            meaning: object = Helped(number - first.number, children)
        elif production.lhs in self.grammar.recurring:
            meaning = self._grown(production, children)
        elif self.grammar.expansion == "left":
            meaning = self._meanings.rule(production, self._by_widths(production, children))
        else:
            rest = iter(children)
            parts = [_unhelped(part, rest) for part in production.written.body.parts]
            meaning = self._meanings.rule(production, parts)
        self._push(production.lhs, meaning, step, node)

    def _by_widths(self, production: Production, children: list[Entry]) -> list[Part]:
        rest = iter(children)
        return [_unfolded(islice(rest, width), self.grammar) for width in production.widths]

    def _grown(self, production: Production, children: list[Entry]) -> object:
        if production.rhs[:1] != (production.lhs,):
            *parts, first_round = self._by_widths(production, children)
            return _Growing(self._meanings, production, parts, first_round or None)
        before = children[0].given
        if not isinstance(before, _Growing):
            # Recovery assumed the rule, and further rounds cannot make up for what is missing.
            return before
        return replace(before, last_round=_unfolded(children[1:], self.grammar), before=before)

    def _shift_or_reduce(self, step: int, move: int, value: int) -> None:
        if move == Move.SHIFT or move == Move.ASSUME:
            self._push_leaf(self.machine.symbol(self.timeline.tops[step + 1]), step)
        elif move == Move.REDUCE or move == Move.DEFAULT:
            floor = self._top
            for _ in self.grammar.productions[value].rhs:
                floor = floor and floor.below
            self._complete(value, floor, step, step)
        elif move == Move.POP:
            self._top = self._top and self._top.below
        elif move == Move.ACCEPT and self.grammar.augmenting:
            self._complete(self.grammar.augmenting, None, step, step)

    def _predict(self, step: int, move: int, value: int) -> None:
        timeline = self.timeline
        if move == Move.EXPAND:
            until = timeline.depths[timeline.tops[step]] - 1
            self._open = _Open(step, self._top, self._open, until)
        elif move == Move.MATCH or move == Move.ASSUME:
            self._push_leaf(value, step)
        depth = timeline.depths[timeline.tops[step + 1]]
        while (node := self._open) and depth <= node.until:
            self._complete(timeline.values[node.step], node.floor, step, node.step)
            self._open = node.outer

    def _descend(self, step: int, move: int, value: int) -> None:
        assert isinstance(self.machine, DescentMachine)
        instruction = self.machine.instruction(self.timeline.tops[step])
        if move == Move.CALL:
            self._open = _Open(step, self._top, self._open)
        elif move == Move.MATCH:
            self._push_leaf(value, step).instruction = instruction
        elif move == Move.BRANCH:
            if not value and instruction.operation in (Operation.WHILE, Operation.REPEAT):
                self._push(_ROUND, None, step, step).instruction = instruction
        elif (move == Move.RETURN or move == Move.POP) and (node := self._open):
            children, self._open = self._pop_to(node.floor), node.outer
            if move == Move.POP:
                meaning = self._meanings.missing(value)
            else:
                production = self.grammar.productions[instruction.production]
                meaning = self._meanings.rule(production, _by_paths(production, children))
            call = self.machine.instruction(self.timeline.tops[node.step])
            self._push(value, meaning, step, node.step).instruction = call


def _unhelped(expression: Expression, children: Iterator[Entry]) -> Part:
    """Undoes `grammar.expansion`, taking the children that `expression` was expanded to."""
    if isinstance(expression, Reference):
        return [next(children)]
    inner = subexpressions(expression)
    if isinstance(expression, Repeat):
        if expression.operator == "+":
            return _rounds(inner, [_unhelped(expression.body, children)], next(children))
        inner = expression.body.alternatives if isinstance(expression.body, Choice) else inner
        if expression.operator == "*":
            return _rounds(inner, [], next(children))
    elif not isinstance(expression, Choice) or len(inner) == 1:
        return [piece for each in inner for piece in _unhelped(each, children)]
    helper = next(children)
    if not isinstance(helper.meaning, Helped):
        return [helper]
    alternative, own = helper.meaning
    return _unhelped(inner[alternative], iter(own)) if alternative < len(inner) else []


def _rounds(bodies: tuple[Expression, ...], rounds: list[Part], helper: Entry) -> Part:
    """A helper that recovery assumed ends the loop, as its empty alternative would."""
    while isinstance(helper.meaning, Helped) and helper.meaning.children:
        children = iter(helper.meaning.children)
        rounds.append(_unhelped(bodies[helper.meaning.alternative], children))
        helper = next(children)
    return [Loop(rounds)] if rounds else []


def _unfolded(children: Iterable[Entry], grammar: Grammar) -> Part:
    """Undoes `grammar.left_expansion` for the children that stand for one part or one round."""
    part: Part = []
    for child in children:
        if grammar.is_left_loop(child.symbol):
            part += _left_rounds(child, grammar)
        elif isinstance(child.meaning, Helped):
            part += _unfolded(child.meaning.children, grammar)
        else:
            part.append(child)
    return part


def _left_rounds(helper: Entry, grammar: Grammar) -> Part:
    """The last round is outermost. A helper that recovery assumed has no rounds."""
    rounds: list[Part] = []
    while isinstance(helper.meaning, Helped):
        children = helper.meaning.children
        is_first = not children or children[0].symbol != helper.symbol
        rounds.append(_unfolded(children if is_first else children[1:], grammar))
        if is_first:
            break
        helper = children[0]
    return [Loop(rounds[::-1])] if rounds else []


def _by_paths(production: Production, children: list[Entry]) -> list[Part]:
    """Arranges a procedure's children by where their instructions stand in its rule."""
    assert production.written is not None
    body = production.written.body
    parts: list[Part] = [[] for _ in body.parts]
    for child in children:
        assert child.instruction is not None
        path = child.instruction.path
        place, loop = parts[path[0]], None
        expression: Expression = body
        for length, index in enumerate(path, 1):
            expression = subexpressions(expression)[index]
            if isinstance(expression, Repeat) and expression.operator != "?":
                loop = place[-1] if place else None
                if not isinstance(loop, Loop) or loop.path != path[:length]:
                    # A `+` loop has a first round that no branch enters.
                    loop = Loop([[]] if expression.operator == "+" else [], path[:length])
                    place.append(loop)
                place = loop.rounds[-1] if loop.rounds else []
        if child.symbol == _ROUND and isinstance(loop, Loop):
            loop.rounds.append([])
        else:
            place.append(child)
    return parts
