"""What the whole run uses, most used first, and what it never uses."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

from parsedbg.screen.panes.pane import Pane, Row
from parsedbg.session.profile import Profile
from parsedbg.tables.lr.table import LrTable
from parsedbg.views.line import Line, Target

Thing = TypeVar("Thing")
_BAR = 8


class Section(NamedTuple):
    size: int
    row: Callable[[int], Row]


class ProfilePane(Pane):
    name = "profile"
    needs_run = True

    @cached_property
    def _sections(self) -> list[Section]:
        profile, table = Profile(self.run, self.session.progress), self.session.table
        cells, states = self.view.cells, isinstance(table, LrTable)
        numbers = [
            each.number
            for each in table.analysis.productions
            if each.number and (each.written or not self.view.as_written)
        ]
        used_cells = {cell: count for cell, count in profile.cells.items() if table.cell(*cell)}

        def production(number: int) -> Row:
            return Row(self.view.production(number), Target("production", number))

        def row(number: int) -> Row:
            line = Line("state " * states, "dim").extend(cells.row_label(number))
            return Row(line, Target("state", number) if states else None)

        def cell(place: tuple[int, int]) -> Row:
            line = row(place[0]).line.add(" on ", "dim").extend(cells.column_label(place[1]))
            return Row(line.extend("  ", cells.cell(*place)), Target("cell", *place))

        def spare_cells(number: int) -> Row:
            spare = [c for c in cells.filled(number) if (number, c) not in used_cells]
            line = row(number).line.add(" never on" if spare else " all cells used", "dim")
            for column in spare[: self.width]:
                line.extend(
                    " ", cells.column_label(column).aimed_at(Target("cell", number, column))
                )
            return Row(line)

        unused_rows = [number for number in table.rows if number not in profile.rows]
        rows = "States" if states else "Rows"
        return [
            *_used("Productions used", profile.productions, production),
            *_listed(
                "Productions never used",
                [n for n in numbers if n not in profile.productions],
                production,
            ),
            *_used(f"{rows} used", profile.rows, row),
            *_listed(f"{rows} never used", unused_rows, row),
            *_used("Cells used", used_cells, cell),
            *_listed(
                f"Cells never used, in the {rows.lower()} used",
                sorted(profile.rows),
                spare_cells,
                False,
            ),
        ]

    def count(self) -> int:
        return sum(section.size for section in self._sections)

    def rows(self, first: int) -> Iterator[Row]:
        for size, row in self._sections:
            yield from map(row, range(first, size))
            first = max(0, first - size)


def _listed(
    title: str, things: Sequence[Thing], row: Callable[[Thing], Row], counted: bool = True
) -> list[Section]:
    heading = Line(title, "heading").add(f"  {len(things):,}" * counted, "dim")
    return [Section(1, lambda _: Row(heading)), Section(len(things), lambda at: row(things[at]))]


def _used(title: str, counts: dict[Thing, int], row: Callable[[Thing], Row]) -> list[Section]:
    most = max(counts.values(), default=1)

    def counted_row(thing: Thing) -> Row:
        line, target, _ = row(thing)
        lead = Line(f"{counts[thing]:,} ").right_aligned(len(f"{most:,} "))
        lead.add(("━" * -(-_BAR * counts[thing] // most)).ljust(_BAR + 1), "accent")
        return Row(lead.extend(line), target)

    return _listed(title, sorted(counts, key=lambda thing: -counts[thing]), counted_row)
