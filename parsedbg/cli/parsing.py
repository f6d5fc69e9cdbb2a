"""`parsedbg parse` and `trace`."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from itertools import islice
from typing import Any

import click

from parsedbg.cli import options, output
from parsedbg.cli.tables import print_file
from parsedbg.engine.recovery.comparison import Outcome, compare
from parsedbg.engine.recovery.text import repaired_text
from parsedbg.engine.run import InputError, Run
from parsedbg.engine.tree import flat_tree
from parsedbg.explain.rejection.diagnosis import diagnose
from parsedbg.explain.rejection.findings import Diagnosis
from parsedbg.grammar.diagnostics import Diagnostic
from parsedbg.grammar.source import Span
from parsedbg.session.setup import Setup
from parsedbg.tables.rll import RllTable
from parsedbg.tables.table import Table
from parsedbg.views.abstract import abstract_rows, abstract_stack
from parsedbg.views.errors import error_diagnostic, opener_diagnostic
from parsedbg.views.formats import dot, latex
from parsedbg.views.formats.content import full_trace, textbook_tree
from parsedbg.views.formats.grids import GRID_FORMATS, formatted
from parsedbg.views.grid import grid_lines
from parsedbg.views.machines import machine_view
from parsedbg.views.parse_tree import tree_rows
from parsedbg.views.recovery import comparison_lines, edits_line
from parsedbg.views.rejection import diagnosis_message
from parsedbg.views.tables import conflict_summary
from parsedbg.views.trace import trace_grid
from parsedbg.views.trees import outline
from parsedbg.views.values import values_of

_STACK_ENTRIES_IN_JSON = 100
_TREE_FORMATS = {"dot": dot.tree, "latex": latex.forest}


@click.command(short_help="Parse an input and report its errors.")
@options.grammar_argument
@options.input_options
@options.parser_option()
@options.format_option(*_TREE_FORMATS)
@click.option("--tree", is_flag=True, help="Print the parse tree too.")
@click.option("--abstract", is_flag=True, help="Print the abstract tree too.")
@click.option("--repaired", is_flag=True, help="Print the input as recovery mended it.")
@click.option("--compare", "comparing", is_flag=True, help="Compare all recovery strategies.")
@options.reading_options
def parse(
    format_: str, tree: bool, abstract: bool, repaired: bool, comparing: bool, **given: Any
) -> int:
    """Parse INPUT, or - for standard input, and give the verdict and the errors."""
    if format_ in _TREE_FORMATS and (repaired or comparing):
        raise click.UsageError(f"--format {format_} prints only the tree")
    run = start_run(options.read_setup(given))
    with output.showing_progress() as progress:
        run.finish(progress)
        comparing = comparing and (format_ == "json" or not run.needs_no_repair)
        value = (values := values_of(run, progress)) and values.result(None)
        outcomes = (
            compare(run.table, run.tokens, run.recovery, run.limits, progress) if comparing else []
        )
    status = report_errors(run)
    if format_ in _TREE_FORMATS:
        print_file(_TREE_FORMATS[format_](textbook_tree(run)))
        return status
    if format_ == "json":
        result = {**_verdict(run), "output": list(run.timeline.output), "tree": _tree(run)}
        result |= {"repaired": repaired_text(run)} if repaired else {}
        result |= {"comparison": [_outcome(each) for each in outcomes]} if comparing else {}
        result |= {"value": value.plain} if value else {}
        output.write_json(result)
        return status
    output.write(outline(tree_rows(run, len(run))) if tree else ())
    output.write(outline(abstract_rows(abstract_stack(run), len(run))) if abstract else ())
    output.write(comparison_lines(run.tokens, outcomes, output.width()) if comparing else ())
    if repaired:
        output.write_text(repaired_text(run))
    else:
        output.write([machine_view(run).verdict(), *([value] if value else [])])
    return status


def _outcome(outcome: Outcome) -> object:
    return asdict(outcome) | {"errors": len(outcome.errors)}


@click.command(short_help="The stack, input and action at each step.")
@options.grammar_argument
@options.input_options
@options.parser_option()
@options.format_option(*GRID_FORMATS)
@options.reading_options
def trace(format_: str, **given: Any) -> int:
    """Print the stack, the remaining input and the action for each step of parsing INPUT."""
    return print_trace(options.read_setup(given), format_)


def print_trace(setup: Setup, format_: str = "text") -> int:
    run = start_run(setup)
    if format_ == "json":
        run.finish()
        output.write_json({**_verdict(run), "trace": _steps(run)})
    elif format_ in GRID_FORMATS:
        print_file(formatted(full_trace(run), format_, long=True))
    else:
        output.write(grid_lines(trace_grid(run)))
    return report_errors(run)


def start_run(setup: Setup) -> Run:
    table = options.chosen_table(setup, options.read_tables(setup))
    run = setup.start(table)
    if run is None:
        raise click.UsageError("give an INPUT file, - for standard input, or -e TEXT")
    if run.strategy_note:
        output.report([Diagnostic("note", run.strategy_note, table.grammar.source)])
    if table.has_unexpected_conflicts:
        rule = "the shift wins, then" if run.machine.bottom_up else "it takes"
        conflicts = conflict_summary(table).plain
        message = f"{table.method.title} has {conflicts}; {rule} the earlier production"
        output.report(
            [Diagnostic("warning", message, table.grammar.source, _first_conflict(table))]
        )
    return run


def _first_conflict(table: Table) -> Span:
    """Where a production stands that takes part in it."""
    row, _, actions = next(table.conflicts())
    if isinstance(table, RllTable):
        return table.grammar.alternatives[table.instructions[row].rule][0].span
    return table.grammar.productions[actions[-1].target].span


def report_errors(run: Run) -> int:
    """Prints the errors of a finished run and their cause, and gives the exit status."""
    with output.showing_progress() as progress:
        diagnosis = diagnose(run, progress)
    if diagnosis and diagnosis.in_language:
        reports = [error_diagnostic(run, run.errors[0])]
    else:
        reported = run.errors[:-1] if run.failure else run.errors
        reports = [each for error in reported for each in error_report(run, error)]
    if diagnosis:
        message = diagnosis_message(run, diagnosis)
        reports.append(Diagnostic("note", message, run.tokens.source, diagnosis.span))
    output.report(reports)
    if run.failure:
        raise run.failure
    return not run.accepted


def error_report(run: Run, error: InputError) -> Iterator[Diagnostic]:
    """The error, the bracket that is left open, and what recovery did."""
    report = error_diagnostic(run, error)
    yield report
    if opener := opener_diagnostic(run, error):
        yield opener
    notes = [error.note]
    if error.recovered:
        attempt = error.attempts[error.taken]
        notes.append(f"recovered by {attempt.strategy}: {edits_line(run, error, attempt).plain}")
    yield from (replace(report, severity="note", message=note) for note in notes if note)


def _verdict(run: Run) -> dict[str, object]:
    diagnosis = diagnose(run)
    return {
        "accepted": run.accepted,
        "in_language": diagnosis.in_language if diagnosis else run.accepted or None,
        "diagnosis": diagnosis and _diagnosis(run, diagnosis),
        "parser": run.table.method.key,
        "recovery": run.strategy,
        "steps": len(run),
        "errors": [_error(run, error) for error in run.errors],
    }


def _diagnosis(run: Run, diagnosis: Diagnosis) -> object:
    message = diagnosis_message(run, diagnosis)
    return {"cause": diagnosis.cause.value, "step": diagnosis.step, "message": message}


def _error(run: Run, error: InputError) -> object:
    report, opener = error_diagnostic(run, error), opener_diagnostic(run, error)
    return {
        "line": report.line,
        "column": report.column,
        "found": run.tokens.name(error.position),
        "text": run.tokens.text(error.position),
        "expected": sorted(run.grammar.names_in(error.expected)),
        "recovered": error.recovered,
        "message": report.message,
        "opener": opener and {"line": opener.line, "column": opener.column},
        "attempts": [
            {
                "strategy": each.strategy,
                "edits": edits_line(run, error, each).plain,
                "cost": each.cost,
                "verdict": each.verdict,
            }
            for each in error.attempts
        ],
    }


def _tree(run: Run) -> Iterator[object]:
    """Empty unless the parser reached the end."""
    for node in flat_tree(run, len(run)) if run.reached_end else ():
        name = run.grammar.names[node.symbol]
        if node.children is not None:
            yield {"symbol": name, "children": node.children}
        elif node.token is not None:
            yield {"symbol": name, "text": run.tokens.text(node.token)}
        else:
            yield {"symbol": name, "inserted": True}


def _steps(run: Run) -> Iterator[object]:
    view = machine_view(run)
    for step in map(run.step, range(len(run))):
        top_down = islice(run.stack(step.number), _STACK_ENTRIES_IN_JSON)
        yield {
            "step": step.number,
            "stack": [view.word(cell).plain for cell in top_down][::-1],
            "depth": run.depth(step.number),
            "position": step.position,
            "lookahead": run.tokens.name(step.position),
            "action": step.move.name.lower(),
            "production": step.production if step.production >= 0 else None,
            "conflict": run.is_conflict(step),
            "description": view.action(step).plain,
        }
