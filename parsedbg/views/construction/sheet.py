"""What the views of all phases share."""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

from parsedbg.grammar.model import Grammar, TerminalSet, members
from parsedbg.tables.table import Table
from parsedbg.views import symbols
from parsedbg.views.line import Line, Target, joined
from parsedbg.views.productions import ProductionList

_MOST_IN_A_SENTENCE = 8
_MOST_IN_ORDER = 10
_MOST_LISTED = 40

Row = tuple[Line, Target | None]


class Sheet(NamedTuple):
    """A list whose rows are made only when they are looked at."""

    title: str
    header: Line
    size: int
    row: Callable[[int], Row]
    current: int = -1


class PhaseView(ABC):
    def __init__(self, table: Table) -> None:
        self.grammar = table.grammar
        self.analysis = table.analysis
        self.method = table.method

    @abstractmethod
    def sentence(self, step: int) -> Line: ...

    @abstractmethod
    def result(self, step: int, width: int) -> Sheet:
        """What has been built so far."""

    @abstractmethod
    def basis(self, step: int, width: int) -> Sheet:
        """What the step works from."""

    def symbol(self, number: int) -> Line:
        return symbols.symbol(self.grammar, number)

    def terminals(self, terminals: TerminalSet) -> Line:
        return braced(symbols.terminal_set(self.grammar, terminals, _MOST_IN_A_SENTENCE))

    def productions(self, current: int, width: int) -> Sheet:
        listing = ProductionList(self.analysis, widest_left=width // 4)

        def row(index: int) -> Row:
            number = listing.numbers[index]
            return listing.line(number, continued=False), Target("production", number)

        at = bisect_left(listing.numbers, current) if current > 0 else -1
        return Sheet("Grammar", Line(), len(listing.numbers), row, at)


def braced(line: Line) -> Line:
    return Line("{ ", "dim").extend(line).add(" }", "dim")


def added(line: Line) -> Line:
    return Line("⟦", "dot").extend(line.overlaid("strong")).add("⟧", "dot")


def growing_set(
    grammar: Grammar, owner: Target | None, whole: TerminalSet, new: TerminalSet, recent: int = 0
) -> Line:
    """The `new` members are in brackets and the `recent` ones underlined. In a long set, whose end
    may be out of sight, the new ones come first."""

    def listed(terminals: TerminalSet) -> Line:
        kind, number = (owner.kind, int(owner.subject)) if owner else ("", 0)
        return symbols.terminal_set(grammar, terminals, _MOST_LISTED, kind, number)

    if whole.bit_count() > _MOST_IN_ORDER:
        return joined([*[added(listed(new))] * bool(new), listed(whole & ~new)])
    parts = []
    for member in (1 << terminal for terminal in members(whole)):
        if member & new:
            parts += [added(listed(new))] * (not new & (member - 1))
        else:
            parts.append(listed(member).overlaid("span" if member & recent else ""))
    return joined(parts)
