"""`parsedbg sets`, `table` and `states`."""

import sys
from collections.abc import Iterable, Iterator
from typing import Any

import click

from parsedbg.analysis.sets import Analysis
from parsedbg.cli import options, output
from parsedbg.limits import Limits
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.rll import RllTable
from parsedbg.tables.table import Action, Table, Verb
from parsedbg.views.formats import dot
from parsedbg.views.formats.content import states_grid
from parsedbg.views.formats.grids import GRID_FORMATS, formatted
from parsedbg.views.grid import grid_lines
from parsedbg.views.line import Line
from parsedbg.views.productions import ProductionList
from parsedbg.views.sets import sets_grid
from parsedbg.views.states import StateView, state_lines
from parsedbg.views.tables import TableView, conflict_summary, table_view

_MOST_GRID_COLUMNS = 80
_PAGE_WIDTH = 160


def print_file(lines: Iterable[str]) -> None:
    """The lines of another tool's format, whose writer has escaped them."""
    sys.stdout.writelines(f"{line}\n" for line in lines)


@click.command(short_help="Nullable, FIRST and FOLLOW.")
@options.grammar_argument
@options.parser_option()
@options.format_option(*GRID_FORMATS)
@options.reading_options
def sets(format_: str, **given: Any) -> None:
    """Print nullable, FIRST and FOLLOW for each useful nonterminal of GRAMMAR.

    With -k, print FIRST_k and FOLLOW_k.
    """
    setup = options.read_setup(given)
    tables = options.read_tables(setup)
    with output.showing_progress() as progress:
        analysis = tables.analysis_for(options.method_for_rules(setup), progress)
    grammar = analysis.grammar
    options.report_expansion(tables, grammar)
    if (given["k"] or 1) > 1:
        _print_lookahead_sets(analysis, given["k"], setup.limits, format_)
        return
    if format_ in GRID_FORMATS:
        print_file(formatted(sets_grid(analysis), format_))
        return
    if format_ != "json":
        output.write(grid_lines(sets_grid(analysis)))
        return
    found = {
        grammar.names[each]: {
            "nullable": each in analysis.nullable,
            "first": sorted(grammar.names_in(analysis.first[each])),
            "follow": sorted(grammar.names_in(analysis.follow[each])),
        }
        for each in analysis.nonterminals
    }
    output.write_json({"sets": found})


def _print_lookahead_sets(analysis: Analysis, k: int, limits: Limits, format_: str) -> None:
    from parsedbg.analysis.lookahead_k import lookahead_sets
    from parsedbg.views.classes import lookahead_data, lookahead_lines

    if format_ in GRID_FORMATS:
        raise click.UsageError("with -k, the sets are printed as text or json")
    with output.showing_progress() as progress:
        found = lookahead_sets(analysis, k, limits, progress)
    if format_ == "json":
        output.write_json({"k": k, "sets": lookahead_data(found)})
    else:
        output.write(lookahead_lines(found, output.width()))


@click.command(short_help="The parse table.")
@options.grammar_argument
@options.parser_option()
@options.format_option(*GRID_FORMATS)
@click.option("--hide-empty", is_flag=True, help="Leave out columns with no entry.")
@click.option("--fused", is_flag=True, help="LR: show a shift into a reduce-only state as bN.")
@options.reading_options
def table(format_: str, hide_empty: bool, fused: bool, **given: Any) -> int:
    """Print the parse table of GRAMMAR. A cell with a conflict starts with `!`."""
    setup = options.read_setup(given)
    built = options.chosen_table(setup, options.read_tables(setup))
    if fused and not isinstance(built, LrTable):
        raise click.UsageError("--fused is for LR tables")
    view = table_view(built, fused)
    if format_ == "json":
        output.write_json({"parser": built.method.key, **built.figures(), "rows": _rows(built)})
    elif format_ in GRID_FORMATS:
        view.fit(_PAGE_WIDTH)
        print_file(formatted(view.grid(hide_empty), format_))
    else:
        output.write(_table_text(view, hide_empty))
    return built.has_unexpected_conflicts


def _table_text(view: TableView, hide_empty: bool) -> Iterator[Line]:
    built = view.table
    productions = ProductionList(built.analysis, as_written=isinstance(built, RllTable))
    yield from map(productions.line, productions.numbers)
    yield Line()
    if len(built.columns) > _MOST_GRID_COLUMNS:
        view.brief = True
        yield from view.sparse_lines()
    else:
        view.fit(output.width())
        yield from grid_lines(view.grid(hide_empty))
    yield Line()
    yield Line(f"{built.method.title}: ", "strong").extend(conflict_summary(built))


def _rows(built: Table) -> Iterator[object]:
    view = table_view(built)
    for row in built.rows:
        cells = {
            built.column_name(column): [{"action": "error"}] * built.is_blocked(row, column)
            + [_entry(view, row, action) for action in built.cell(row, column)]
            for column in view.filled(row)
        }
        yield {"row": view.row_name(row), "cells": cells}


def _entry(view: TableView, row: int, action: Action) -> dict[str, object]:
    verb, target = action
    entry: dict[str, object] = {"action": verb.name.lower()}
    if verb is Verb.BRANCH:
        entry["to"] = view.entry(row, action).plain
    elif verb is not Verb.ACCEPT:
        entry["state" if verb in (Verb.SHIFT, Verb.GOTO) else "production"] = target
    return entry


@click.command(short_help="The LR states with their items.")
@options.grammar_argument
@options.parser_option()
@options.format_option("dot", *GRID_FORMATS)
@click.option("--state", "only", type=int, multiple=True, metavar="N", help="Only this state.")
@options.reading_options
def states(format_: str, only: tuple[int, ...], **given: Any) -> int:
    """Print the LR states of GRAMMAR: kernel items, closure items (+), lookaheads and actions."""
    setup = options.read_setup(given)
    built = options.chosen_table(setup, options.read_tables(setup))
    if not isinstance(built, LrTable):
        raise click.UsageError(f"{built.method.title} has no states; `table` prints its rows")
    if any(state not in built.rows for state in only):
        raise click.UsageError(f"the states are numbered 0 to {built.rows[-1]}")
    if format_ == "json":
        described = (_state(StateView(built, state)) for state in only or built.rows)
        output.write_json({"parser": built.method.key, "states": described})
    elif format_ == "dot":
        print_file(dot.automaton(built, only or built.rows))
    elif format_ in GRID_FORMATS:
        print_file(formatted(states_grid(built, only or built.rows), format_, long=True))
    else:
        output.write(line for state in only or built.rows for line in state_lines(built, state))
    return built.has_unexpected_conflicts


def _state(view: StateView) -> object:
    grammar, items = view.table.grammar, view.table.automaton.items
    return {
        "state": view.state,
        "items": [
            {
                "item": items.describe(item),
                "production": items.production[item],
                "dot": items.dot(item),
                "kernel": index < view.kernel_size,
                "lookaheads": sorted(grammar.names_in(view.lookaheads(index))),
            }
            for index, (item, _) in enumerate(view.items)
        ],
        "moves": {grammar.names[symbol]: target for symbol, target in view.moves},
    }
