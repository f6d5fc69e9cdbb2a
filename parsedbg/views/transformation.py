"""A transformation's result: the new text, what became of the conflicts, and before and after."""

from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import islice, zip_longest
from typing import NamedTuple

from parsedbg.analysis.transform.catalogue import TRANSFORMATIONS, rewrite
from parsedbg.grammar.diagnostics import ParsedbgError, counted, listed
from parsedbg.grammar.expressions import Sequence
from parsedbg.grammar.model import Grammar
from parsedbg.grammar.source import Source
from parsedbg.limits import Progress
from parsedbg.notation.reader import read_grammar
from parsedbg.notation.writer import write_grammar
from parsedbg.tables.methods import LL1, Tables
from parsedbg.tables.table import Method, Table
from parsedbg.views import symbols
from parsedbg.views.line import Line, joined

__all__ = ["TRANSFORMATIONS", "Outcome", "before_and_after", "summary", "transform"]

_MOST_CONFLICTS_NAMED = 10
_MOST_PER_CONFLICT = 4
_UNCHANGED_SHOWN = 3
"""Rules on either side of a change; a longer run of unchanged ones is only counted."""
_NARROWEST_COLUMN = 38
_DIVIDER = " │ "


class ConflictChange(NamedTuple):
    """A count is None where the table is too large to build."""

    method: Method
    before: int | None
    after: int | None


@dataclass(frozen=True)
class Outcome:
    name: str
    text: str
    """Complete in itself: it is read with no overrides and no lexer file."""
    changed: bool
    notes: list[str]
    conflicts: list[ConflictChange]
    before: Tables
    after: Tables
    """Of `text`, read back."""


def transform(
    tables: Tables, name: str, method: Method = LL1, progress: Progress | None = None
) -> Outcome:
    """Counts conflicts for `method` and LL(1). Raises `ParsedbgError` or `Cancelled`."""
    # The others write EBNF back wherever they can, and so need the right expansion.
    analysis = tables.analysis_for(method, progress) if name == "bnf" else tables.analysis
    definition, changed, notes = rewrite(analysis, name, tables.limits, progress)
    text = write_grammar(definition)
    grammar = read_grammar(Source(tables.grammar.source.name, text), limits=tables.limits)
    after = Tables(grammar, tables.limits, tables.expansion)
    conflicts = [
        ConflictChange(each, _count(tables, each, progress), _count(after, each, progress))
        for each in dict.fromkeys([method, LL1])
    ]
    if name == "ll1":
        table = after.get(LL1)
        notes = [*notes, *_what_remains(table)] if changed or table.clashes else ["already LL(1)"]
    return Outcome(name, text, changed, notes, conflicts, tables, after)


def _count(tables: Tables, method: Method, progress: Progress | None) -> int | None:
    try:
        return tables.get(method, progress).conflict_count
    except ParsedbgError:
        return None


def _what_remains(table: Table) -> Iterator[str]:
    if not table.clashes:
        yield "the result is LL(1)"
        return
    grammar = table.grammar
    yield (
        f"not LL(1): {counted(table.conflict_count, 'conflict')} left in "
        f"{counted(len(table.clashes), 'rule')}; an LL(1) grammar for the language may still exist"
    )
    for row, terminals in islice(table.clashes.items(), _MOST_CONFLICTS_NAMED):
        cell = table.cell(row, (terminals & -terminals).bit_length() - 1)
        sides = [symbols.right_side(grammar, each.target).clipped(60).plain for each in cell]
        if more := sides[_MOST_PER_CONFLICT:]:
            sides[_MOST_PER_CONFLICT:] = [f"{len(more)} more"]
        lookaheads = symbols.terminal_set(grammar, terminals, _MOST_PER_CONFLICT).plain
        yield f"on {lookaheads}, {grammar.names[row]} could be {listed(sides)}"


def _conflict_line(change: ConflictChange) -> Line:
    before, after = ("too many states" if each is None else f"{each:,}" for each in change[1:])
    role = "good" if change.after == 0 else "conflict"
    return Line(f"{change.method.title} conflicts: {before} → ").add(after, role)


def summary(outcome: Outcome, width: int | None = None) -> list[Line]:
    """The change in conflicts, then the notes; wrapped if there is a `width`."""
    notes = (Line("• ", "dim").add(note) for note in outcome.notes)
    lines = [*map(_conflict_line, outcome.conflicts), *notes]
    if width is None:
        return lines
    return [each.clipped(width) for line in lines for each in line.wrapped(width, 2)]


def before_and_after(outcome: Outcome, width: int) -> list[Line]:
    """Rules that go are marked `-` and rules that come `+`; in two columns if there is room."""
    old, new = _Listing(outcome.before.grammar), _Listing(outcome.after.grammar)
    column = (width - len(_DIVIDER)) // 2
    beside = column >= min(_NARROWEST_COLUMN, max(old.width, new.width))
    room = min(column, max(old.width, new.width)) if beside else width
    lines = [_pair(Line("before", "heading"), Line("after", "heading"), room)] if beside else []
    for tag, *ends in SequenceMatcher(None, old.keys, new.keys, autojunk=False).get_opcodes():
        if tag == "equal":
            left = right = old.unchanged(ends[0], ends[1], room)
        else:
            left = old.lines(range(*ends[:2]), Line("- ", "removed"), room)
            right = new.lines(range(*ends[2:]), Line("+ ", "added"), room)
        if beside:
            lines += (_pair(*each, room) for each in zip_longest(left, right, fillvalue=Line()))
        else:
            lines += left if tag == "equal" else left + right
    return [line.clipped(width).aimed_at(None) for line in lines]


def _pair(left: Line, right: Line, column: int) -> Line:
    return left.fitted(column).add(_DIVIDER, "border").extend(right)


class _Listing:
    """A grammar's rules as the user would write them."""

    def __init__(self, grammar: Grammar) -> None:
        self.keys: list[tuple[str, tuple[Sequence, ...]]] = []
        self._rules: list[tuple[Line, list[Line]]] = []
        for symbol in grammar.nonterminals:
            productions = grammar.alternatives[symbol]
            if bodies := tuple(each.written.body for each in productions if each.written):
                self.keys.append((grammar.names[symbol], bodies))
                sides = [symbols.written_side(grammar, each.number) for each in productions]
                self._rules.append((symbols.symbol(grammar, symbol), sides))
        self.width = max(len("before"), *(self._whole(*rule).width + 2 for rule in self._rules))

    @staticmethod
    def _whole(name: Line, sides: list[Line]) -> Line:
        return Line().extend(name).add(" → ", "dim").extend(joined(sides, " | ", "dim"))

    def unchanged(self, start: int, end: int, width: int) -> list[Line]:
        margin, hidden = Line("  "), range(start + _UNCHANGED_SHOWN, end - _UNCHANGED_SHOWN)
        if len(hidden) <= _UNCHANGED_SHOWN:
            return self.lines(range(start, end), margin, width)
        return [
            *self.lines(range(start, hidden.start), margin, width),
            Line(f"  … {len(hidden):,} unchanged rules", "dim"),
            *self.lines(range(hidden.stop, end), margin, width),
        ]

    def lines(self, rules: range, mark: Line, width: int) -> list[Line]:
        room, rows = width - mark.width, []
        for name, sides in (self._rules[index] for index in rules):
            if (whole := self._whole(name, sides)).width <= room:
                rows.append(whole)
                continue
            indent = name.width + 1 if name.width < room // 4 else 2
            rows += self._whole(name, sides[:1]).wrapped(room, indent + 2)
            for side in sides[1:]:
                rows += Line(" " * indent + "| ", "dim").extend(side).wrapped(room, indent + 2)
        return [Line().extend(mark, row) for row in rows]
