"""What a handout says: the grammar, sets, table, trace and tree of each parse in a lecture."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from parsedbg.engine.run import Run
from parsedbg.screen.replay import Scene
from parsedbg.session.session import Session
from parsedbg.session.setup import Setup
from parsedbg.tables.rll import RllTable
from parsedbg.tables.table import Table
from parsedbg.views import symbols
from parsedbg.views.errors import error_diagnostic
from parsedbg.views.formats.content import full_trace, textbook_tree
from parsedbg.views.grid import Grid
from parsedbg.views.line import Line
from parsedbg.views.machines import machine_view
from parsedbg.views.productions import ProductionList
from parsedbg.views.sets import sets_grid
from parsedbg.views.tables import conflict_summary, table_view
from parsedbg.views.trees import TreeRow

_MOST_STEPS = 1000
_MOST_TOKENS_IN_FULL = 50
_MOST_CELLS = 20_000
_MOST_INPUT_LINES = 60
_WIDEST_INPUT = 400
_TABLE_WIDTH = 130


class Heading(NamedTuple):
    line: Line
    level: int


class Listing(NamedTuple):
    lines: list[Line]


class Matrix(NamedTuple):
    """A grid whose cells must not wrap."""

    grid: Grid


class Tree(NamedTuple):
    nodes: list[TreeRow]


Block = Heading | Line | Listing | Grid | Matrix | Tree


@dataclass(eq=False)
class Visit:
    """A parse that the lecture shows, and what is said meanwhile."""

    setup: Setup
    table: Table
    run: Run | None
    notes: list[Block] = field(default_factory=list)
    scenes: int = 0

    @property
    def grammar_key(self) -> tuple[object, ...]:
        setup = self.setup
        texts = setup.grammar.text, setup.lexer and setup.lexer.text
        return *texts, setup.overrides, self.table.grammar.expansion


def handout(scenes: Iterable[Scene]) -> Iterator[Block]:
    """A grammar, its sets and each of its tables are printed once, where first needed."""
    grammars: dict[object, int] = {}
    tables: dict[object, int] = {}
    for number, visit in enumerate(_visits(scenes), 1):
        yield Heading(_title(number, visit), 2)
        yield from visit.notes
        method, key = visit.table.method, visit.grammar_key
        with_grammar = grammars.setdefault((key, isinstance(visit.table, RllTable)), number)
        with_table = tables.setdefault((key, method), number)
        if with_grammar == number:
            yield from _grammar(visit.table)
        else:
            yield Line(f"The grammar and its sets are in part {with_grammar}.")
        if with_table == number:
            yield from _table(visit.table)
        else:
            yield Line(f"The {method.title} table is in part {with_table}.")
        if visit.run is not None:
            yield from _parse(visit.run)


def _visits(scenes: Iterable[Scene]) -> list[Visit]:
    visits: dict[object, Visit] = {}

    def visited(session: Session) -> Visit:
        setup, run = session.setup, session.run
        visit = Visit(setup, session.table, run)
        key = visit.grammar_key, setup.method, setup.input and setup.input.text, setup.token_names
        if run is None:
            return visits.setdefault(key, visit)
        # The strategy of recovery makes no difference to a parse without errors.
        run.reach(_MOST_STEPS + 1)
        recovery = run.recovery if run.errors else None
        branch = frozenset(run.choices.items()), frozenset(run.adopted.items())
        return visits.setdefault((key, recovery, branch), visit)

    caption = ""
    shown: list[Visit] = []
    for scene in scenes:
        session = scene.screen.session
        shown = [visited(each) for each in (session, session.other) if each]
        for visit in shown:
            visit.scenes += 1
        if scene.chapter:
            shown[0].notes.append(Heading(Line(scene.chapter), 3))
        if scene.caption and scene.caption != caption:
            on_run = session.run is not None and not scene.screen.context.activity
            step = Line(f"Step {session.cursor}: " * on_run, "strong")
            shown[0].notes.append(step.add(scene.caption))
        caption = scene.caption
    # A parser that `p` only passed on the way to another gets no part.
    return [each for each in visits.values() if each.notes or each.scenes > 1 or each in shown]


def _title(number: int, visit: Visit) -> Line:
    name = visit.setup.grammar.name.strip("<>")
    line = Line(f"{number}. {name}, {visit.table.method.title}")
    if (run := visit.run) is not None:
        text = " ".join(run.tokens.source.text[:_WIDEST_INPUT].split())
        line.extend(": ", Line(text or "ε", "terminal").clipped(40))
        line.add(" (another choice)" * bool(run.choices or run.adopted))
        line.add(f" (recovery: {run.strategy})" * bool(run.errors))
    return line


def _grammar(table: Table) -> Iterator[Block]:
    grammar, as_written = table.grammar, isinstance(table, RllTable)
    side = symbols.written_side if as_written else symbols.right_side
    rows = [
        [Line(str(each)), symbols.rule(grammar, grammar.productions[each].lhs, side(grammar, each))]
        for each in ProductionList(table.analysis, as_written).numbers
    ]
    yield Heading(Line("Grammar"), 3)
    yield Grid([Line(), Line("production")], rows, right_aligned=(0,))
    yield Heading(Line("Sets"), 3)
    yield sets_grid(table.analysis)


def _table(table: Table) -> Iterator[Block]:
    yield Heading(Line(f"{table.method.title} table"), 3)
    yield Line("The table has ").extend(conflict_summary(table), ".")
    if (cells := len(table.rows) * len(table.columns)) > _MOST_CELLS:
        yield Line(f"Its {cells:,} cells are left out; parsedbg table prints them.")
        return
    view = table_view(table)
    view.fit(_TABLE_WIDTH)
    yield Matrix(view.grid())


def _parse(run: Run) -> Iterator[Block]:
    lines = run.tokens.source.text.rstrip().split("\n", _MOST_INPUT_LINES)
    shown = [Line(each.expandtabs(4)).clipped(_WIDEST_INPUT) for each in lines[:_MOST_INPUT_LINES]]
    yield Heading(Line("Input"), 3)
    yield Listing(shown + [Line("…")] * (len(lines) > _MOST_INPUT_LINES))
    yield Heading(Line("Trace"), 3)
    trace = full_trace(run, _MOST_TOKENS_IN_FULL)
    yield trace._replace(rows=islice(trace.rows, _MOST_STEPS))
    if run.reach(_MOST_STEPS + 1) > _MOST_STEPS:
        yield Line(
            f"These are the first {_MOST_STEPS:,} steps. The rest and the tree are left out."
        )
        return
    for report in (error_diagnostic(run, error) for error in run.errors):
        yield Line(f"Error at {report.line}:{report.column}: {report.message}.")
    yield machine_view(run).verdict().add(".")
    if nodes := list(textbook_tree(run)):
        yield Heading(Line("Tree"), 3)
        yield Tree(nodes)
