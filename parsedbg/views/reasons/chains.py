"""An explanation as rows: each conclusion, and under it its reasons with their lines."""

from collections.abc import Iterator
from itertools import groupby

from parsedbg.explain.reasons.facts import Cause, Explanation, Fact, Link
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.table import Table
from parsedbg.views.line import Line, Target
from parsedbg.views.reasons.questions import question_text
from parsedbg.views.reasons.wording import Wording

_MOST_CASES = 40
_WIDEST = 110

Row = tuple[Line, Target | None]


def line_cited(link: Link, table: Table) -> int | None:
    grammar = table.grammar
    if link.production < 0:
        return None
    return grammar.line_of(grammar.productions[link.production].span)


class ChainView:
    """A row's target is the command that follows it: to a production, a state or another chain."""

    def __init__(self, table: Table, explanation: Explanation, width: int) -> None:
        self.table = table
        self.explanation = explanation
        self._wording = Wording(table)
        self._margin = len(f"  line {len(table.grammar.source.line_starts)}")
        self._width = max(20, min(width - 1, _WIDEST) - self._margin)

    def rows(self) -> Iterator[Row]:
        if (remark := self._wording.remark(self.explanation)).width:
            yield from self._wrapped(remark, 0, None)
            yield Line(), None
        for index, chain in enumerate(self.explanation.chains):
            yield from [(Line(), None)] * bool(index)
            for _, links in groupby(chain, lambda link: link.fact if link.cause.denies else link):
                yield from self._argument(list(links))

    def _argument(self, links: list[Link]) -> Iterator[Row]:
        fact = links[0].fact
        target = self._citation(links[0]) if fact == self.explanation.fact else self._asking(fact)
        yield from self._wrapped(self._wording.conclusion(links[0]).underlaid("strong"), 2, target)
        for index, link in enumerate(links[:_MOST_CASES]):
            line = Line("      and " if index else "  because ", "dim")
            rows = self._wrapped(line.extend(self._wording.reason(link)), 10, self._onward(link))
            if number := line_cited(link, self.table):
                rows[0][0].pad(self._width).add(f"  line {number}", "dim")
            yield from rows
        if more := len(links[_MOST_CASES:]):
            yield Line(f"      and {more:,} more like these", "dim"), None

    def _wrapped(self, line: Line, indent: int, target: Target | None) -> list[Row]:
        plain = Line.of(p._replace(target=self._within(p.target)) for p in line.pieces)
        return [(part, target) for part in plain.wrapped(self._width, indent)]

    def _within(self, target: Target | None) -> Target | None:
        """States and nonterminals in a sentence can be looked at too."""
        if target is None or not isinstance(number := target.subject, int):
            return None
        if target.kind == "state":
            return Target("link", f"cite state {number}")
        if number not in self.table.grammar.nonterminals:
            return None
        return Target(
            "link", f"cite production {self.table.grammar.alternatives[number][0].number}"
        )

    def _asking(self, fact: Fact) -> Target:
        return Target("link", f"why {question_text(fact, self.table)}")

    def _onward(self, link: Link) -> Target | None:
        """The premise of a denial has no row of its own, so the reason leads to it."""
        if link.cause.denies and link.premise and link.premise != self.explanation.fact:
            return self._asking(link.premise)
        return self._citation(link)

    def _citation(self, link: Link) -> Target | None:
        on_items = link.cause is not Cause.GENERATED
        if link.place >= 0 and isinstance(self.table, LrTable) and on_items:
            return Target("link", f"cite state {link.place}")
        if link.production < 0:
            return None
        grammar = self.table.grammar
        number = link.production or grammar.alternatives[grammar.start][0].number
        return Target("link", f"cite production {number}")
