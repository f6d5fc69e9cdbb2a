"""`parsedbg generate`: a recursive-descent parser on standard output."""

import sys
from typing import Any

import click

from parsedbg.cli import output
from parsedbg.cli.options import grammar_argument, read_setup, read_tables, reading_options
from parsedbg.tables.methods import RLL1
from parsedbg.tables.rll import RllTable
from parsedbg.views.generated.parser import conflict_warnings, generate_parser


@click.command(short_help="A stand-alone recursive-descent parser in Python.")
@grammar_argument
@reading_options
def generate(**options: Any) -> int:
    """Write a stand-alone recursive-descent parser in Python.

    The exit status is 1 if the grammar is not RLL(1). The parser is written all the same, and
    takes each conflict the way the debugger does.
    """
    tables = read_tables(read_setup(options))
    with output.showing_progress():
        table = tables.get(RLL1)
        assert isinstance(table, RllTable)
        program = generate_parser(table)
    sys.stdout.write(program)
    output.report(conflict_warnings(table))
    return int(table.has_unexpected_conflicts)
