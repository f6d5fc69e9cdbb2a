"""`parsedbg transform`: the rewritten grammar on standard output, notes on standard error."""

import sys
from typing import Any

import click

from parsedbg.cli import output
from parsedbg.cli.options import (
    MethodType,
    format_option,
    grammar_argument,
    method_for_rules,
    read_setup,
    read_tables,
    reading_options,
)
from parsedbg.tables.methods import LL1
from parsedbg.views import transformation
from parsedbg.views.transformation import TRANSFORMATIONS, Outcome

_CHOICES = "\n".join(f"{name:<19}{each.summary}" for name, each in TRANSFORMATIONS.items())


@click.command(epilog=f"\b\n{_CHOICES}")
@grammar_argument
@click.option(
    "--to",
    type=click.Choice(list(TRANSFORMATIONS), case_sensitive=False),
    required=True,
    metavar="FORM",
    help="One of the forms listed below.",
)
@click.option("-p", "--parser", type=MethodType(), help="Count this parser's conflicts too.")
@click.option("--diff", is_flag=True, help="Show the rules before and after, in place of the file.")
@format_option()
@reading_options
def transform(to: str, diff: bool, format_: str, **options: Any) -> int:
    """Rewrite a grammar, keeping its language.

    With --to ll1 the exit status is 1 if conflicts remain.
    """
    setup = read_setup(options)
    tables = read_tables(setup)
    with output.showing_progress() as progress:
        outcome = transformation.transform(tables, to, method_for_rules(setup), progress)
    if format_ == "json":
        output.write_json(_as_json(outcome))
    else:
        if diff:
            output.write(transformation.before_and_after(outcome, output.width()))
        else:
            sys.stdout.write(outcome.text)
        sys.stdout.flush()
        output.write(transformation.summary(outcome), sys.stderr)
    return int(to == "ll1" and outcome.after.get(LL1).has_unexpected_conflicts)


def _as_json(outcome: Outcome) -> dict[str, object]:
    return {
        "transformation": outcome.name,
        "changed": outcome.changed,
        "text": outcome.text,
        "notes": outcome.notes,
        "conflicts": {
            method.key: {"before": before, "after": after}
            for method, before, after in outcome.conflicts
        },
    }
