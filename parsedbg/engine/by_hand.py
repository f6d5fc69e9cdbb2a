"""Pushdown automata with no table: every move that fits is offered, and the user chooses.

Both accept exactly the grammar's language, given the right choices. The item automaton's expansions
spell a leftmost derivation, and the bare stack's reductions a rightmost one in reverse. A
configuration keeps those reached from it, so a choice that has failed is known when it comes again.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import ClassVar, NamedTuple

from parsedbg.engine.timeline import Move
from parsedbg.lexer.tokens import UNKNOWN, Tokens


class Option(NamedTuple):
    move: Move
    subject: int = -1
    """The production, or the arm of a branch, where the move needs one."""


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Cell:
    """A stack entry, which is also a node of the tree."""

    symbol: int
    below: "Cell | None" = None
    production: int = -1
    """-1 for a token."""
    children: tuple["Cell", ...] = ()
    """Those that are complete: an item's dot stands after them."""
    token: int = -1


@dataclass(eq=False, repr=False)
class Configuration:
    top: Cell | None
    position: int
    options: list[Option] = field(default_factory=list)
    accepted: bool = False
    tried: dict[Option, "Configuration"] = field(default_factory=dict)
    is_dead: bool = False
    """Whether every way on has been followed to where no move is left."""

    def stack(self) -> Iterator[Cell]:
        """From the top down."""
        cell = self.top
        while cell:
            yield cell
            cell = cell.below


class HandNode(NamedTuple):
    symbol: int
    depth: int
    last: bool
    cell: Cell | None
    """None for a symbol that is only predicted."""


class Automaton(ABC):
    title: ClassVar[str]
    bottom_up: ClassVar[bool]

    def __init__(self, tokens: Tokens) -> None:
        self.tokens = tokens
        self.grammar = tokens.grammar
        self.path = [self._configuration(self._bottom(), 0)]
        """The configurations along the latest choices; those past the cursor can be redone."""
        self.taken: list[Option] = []
        self.cursor = 0

    @property
    def here(self) -> Configuration:
        return self.path[self.cursor]

    def take(self, option: Option) -> None:
        here = self.here
        if self.taken[self.cursor : self.cursor + 1] != [option]:
            if option not in here.tried:
                here.tried[option] = self._after(here, option)
            self.taken[self.cursor :] = [option]
            self.path[self.cursor + 1 :] = [here.tried[option]]
            self._mark_dead_ends()
        self.cursor += 1

    def _mark_dead_ends(self) -> None:
        for each in reversed(self.path):
            exhausted = len(each.tried) == len(each.options) and not each.accepted
            each.is_dead = exhausted and all(after.is_dead for after in each.tried.values())
            if not each.is_dead:
                break

    def _configuration(self, top: Cell | None, position: int) -> Configuration:
        made = Configuration(top, position)
        made.options = list(self._options(made, self.tokens.terminal(position)))
        made.is_dead = not made.options
        return made

    def _after(self, here: Configuration, option: Option) -> Configuration:
        if option.move is Move.ACCEPT:
            return Configuration(here.top, here.position, accepted=True)
        reads = option.move is Move.SHIFT and not self.is_at_end(here)
        return self._configuration(self._top_after(here, option), here.position + reads)

    def is_at_end(self, here: Configuration) -> bool:
        return self.tokens.terminal(here.position) == self.grammar.end

    def _leaf(self, here: Configuration, below: Cell | None = None) -> Cell:
        return Cell(self.tokens.terminal(here.position), below, token=here.position)

    def nodes(self) -> Iterator[HandNode]:
        """The tree or forest at the cursor, in preorder."""
        roots = self._roots()
        pending = [HandNode(each.symbol, 0, each is roots[0], each) for each in roots]
        while pending:
            node = pending.pop()
            yield node
            if node.cell and node.cell.production >= 0:
                rhs = self.grammar.productions[node.cell.production].rhs
                made = dict(enumerate(node.cell.children))
                pending += [
                    HandNode(rhs[at], node.depth + 1, at == len(rhs) - 1, made.get(at))
                    for at in reversed(range(len(rhs)))
                ]

    @abstractmethod
    def _bottom(self) -> Cell | None: ...

    @abstractmethod
    def _options(self, here: Configuration, lookahead: int) -> Iterator[Option]: ...

    @abstractmethod
    def _top_after(self, here: Configuration, option: Option) -> Cell: ...

    @abstractmethod
    def _roots(self) -> list[Cell]:
        """From right to left."""


class ItemAutomaton(Automaton):
    title = "item automaton"
    bottom_up = False

    def _bottom(self) -> Cell:
        return Cell(self.grammar.goal, None, self.grammar.augmenting)

    def awaited(self, item: Cell) -> int | None:
        """The symbol after the dot."""
        rest = self.grammar.productions[item.production].rhs[len(item.children) :]
        return rest[0] if rest else None

    def _options(self, here: Configuration, lookahead: int) -> Iterator[Option]:
        assert here.top is not None
        symbol = self.awaited(here.top)
        if symbol is None and here.top.below:
            yield Option(Move.REDUCE, here.top.production)
        elif symbol is None:
            yield from [Option(Move.ACCEPT)] * self.is_at_end(here)
        elif symbol == lookahead:
            yield Option(Move.SHIFT)
        else:
            alternatives = self.grammar.alternatives[symbol]
            yield from (Option(Move.EXPAND, each.number) for each in alternatives)

    def _top_after(self, here: Configuration, option: Option) -> Cell:
        top = here.top
        assert top is not None
        if option.move is Move.EXPAND:
            return Cell(self.grammar.productions[option.subject].lhs, top, option.subject)
        if option.move is Move.SHIFT:
            return _advanced(top, self._leaf(here))
        assert top.below is not None
        return _advanced(top.below, top)

    def _roots(self) -> list[Cell]:
        root, *outer = self.here.stack()
        for item in outer:
            root = _advanced(item, root)
        return [root] if root.production else [*root.children] or [Cell(self.grammar.start)]


def _advanced(item: Cell, child: Cell) -> Cell:
    return Cell(item.symbol, item.below, item.production, (*item.children, child))


class BareStack(Automaton):
    title = "shift-reduce"
    bottom_up = True

    def _bottom(self) -> None:
        return None

    def _options(self, here: Configuration, lookahead: int) -> Iterator[Option]:
        grammar, top = self.grammar, here.top
        productions = grammar.productions[1:]
        if self.is_at_end(here) and top and not top.below and top.symbol == grammar.start:
            yield Option(Move.ACCEPT)
        # The end marker is shifted only in a grammar that spells it inside a rule.
        wanted = lookahead != grammar.end or any(lookahead in each.rhs for each in productions)
        if lookahead != UNKNOWN and wanted:
            yield Option(Move.SHIFT)
        longest = max(len(each.rhs) for each in productions)
        downwards = tuple(cell.symbol for cell in islice(here.stack(), longest))
        for production in productions:
            if downwards[: len(production.rhs)] == production.rhs[::-1]:
                yield Option(Move.REDUCE, production.number)

    def _top_after(self, here: Configuration, option: Option) -> Cell:
        if option.move is Move.SHIFT:
            return self._leaf(here, here.top)
        production = self.grammar.productions[option.subject]
        handle = tuple(islice(here.stack(), len(production.rhs)))[::-1]
        return Cell(production.lhs, handle[0].below if handle else here.top, option.subject, handle)

    def _roots(self) -> list[Cell]:
        return list(self.here.stack())


AUTOMATA: dict[str, type[Automaton]] = {"items": ItemAutomaton, "shift-reduce": BareStack}
