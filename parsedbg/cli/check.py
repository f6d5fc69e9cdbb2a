"""`parsedbg check`."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import click

from parsedbg.analysis.warnings import diagnose
from parsedbg.cli import options, output
from parsedbg.grammar.diagnostics import Diagnostic, counted
from parsedbg.grammar.guesses import Guess
from parsedbg.grammar.model import Grammar
from parsedbg.grammar.source import Span
from parsedbg.session.guesses import guesses_of
from parsedbg.tables.lr.automaton import TooManyStates
from parsedbg.tables.methods import METHODS, Tables, default_method
from parsedbg.tables.table import Method, Table
from parsedbg.views.line import Line, in_columns
from parsedbg.views.reading import guess_lines, is_worth_a_look, reading_lines
from parsedbg.views.tables import conflict_summary

Results = dict[Method, Table | TooManyStates]

_STATES_UNASKED = 10_000
"""The limit for parsers that are only listed beside the default one."""


@click.command(short_help="How the grammar was read, warnings, and conflicts.")
@options.grammar_argument
@options.input_argument
@options.parser_option(allow_all=True)
@options.format_option()
@click.option(
    "--show", is_flag=True, help="Also print every guess, and the grammar as it was understood."
)
@options.reading_options
def check(format_: str, show: bool, **given: Any) -> int:
    """Say how GRAMMAR was read, warn of slips, and count each parser's conflicts.

    With INPUT, the reading is the one that parse would use for it.
    Without -p every parser is listed and the default one decides the exit status. With -p all
    the status is 1 only if every parser has conflicts.
    """
    setup = options.read_setup(given)
    setup = setup if given["parser"] else replace(setup, method=None)
    with output.showing_progress() as progress:
        tables = setup.read(progress)
        diagnostics = diagnose(tables.analysis)
    output.report(diagnostics)
    deciding = setup.method or default_method(tables.grammar)
    results = _build(tables, setup.method, deciding)
    listed = default_method(tables.grammar) if deciding == options.ALL else deciding
    grammar = tables.analysis_for(listed).grammar
    stale = _stale_expectation(tables)
    output.report(stale)
    diagnostics += stale
    broad = setup.method in (None, options.ALL)
    class_data, class_lines = _classes(tables, given["k"]) if broad else ({}, [])
    guesses = guesses_of(setup, tables, with_expansion=False)
    if format_ == "json":
        output.write_json(_as_json(grammar, guesses, diagnostics, results) | class_data)
    else:
        output.write([*_as_text(tables, grammar, guesses, results, show), *class_lines])
    judged = results.values() if deciding == options.ALL else [results[deciding]]
    return all(isinstance(each, TooManyStates) or each.has_unexpected_conflicts for each in judged)


def _build(tables: Tables, asked: Method | None, deciding: Method) -> Results:
    results: Results = {}
    limits = tables.limits
    if asked is None:
        limits = replace(limits, states=min(limits.states, _STATES_UNASKED))
    with output.showing_progress() as progress:
        if deciding != options.ALL:
            tables.get(deciding, progress)
        for method in METHODS if asked in (None, options.ALL) else [deciding]:
            try:
                results[method] = tables.get(method, progress, limits)
            except TooManyStates as refusal:
                results[method] = refusal
    return results


def _stale_expectation(tables: Tables) -> list[Diagnostic]:
    grammar, table = tables.grammar, tables.built.get(default_method(tables.grammar))
    expected = grammar.definition.expected_shift_reduce
    if table is None or (found := table.figures()["shift_reduce"]) >= expected:
        return []
    message = f"%expect is {expected}, but {table.method.title} has {found}; Bison refuses that"
    place = re.search(r"%expect\s+\d+", grammar.source.text)
    return [Diagnostic("warning", message, grammar.source, place and Span(*place.span()))]


def _classes(tables: Tables, most_k: int | None) -> tuple[dict[str, object], list[Line]]:
    """The classification, for JSON and as text."""
    from parsedbg.explain.classes import DEFAULT_MOST_K, classify
    from parsedbg.views.classes import class_data, class_lines

    with output.showing_progress() as progress:
        verdicts = classify(tables, most_k or DEFAULT_MOST_K, progress=progress)
    lines = class_lines(tables, verdicts, output.width() - 2)
    text = [Line(), Line("Classes", "heading"), *(Line("  ").extend(line) for line in lines)]
    return {"classes": class_data(tables, verdicts)}, text


def _as_text(
    tables: Tables, grammar: Grammar, guesses: list[Guess], results: Results, show: bool
) -> Iterator[Line]:
    yield Line(grammar.source.name, "heading")
    yield from (Line("  ").extend(line) for line in reading_lines(tables, grammar))
    yield Line()
    if shown := [each for each in guesses if show or is_worth_a_look(each)]:
        yield Line("Guesses", "heading")
        for guess in shown:
            lines = guess_lines(guess, grammar.source, output.width() - 2)
            yield from (Line("  ").extend(line) for line in lines)
        yield Line()
    if show:
        from parsedbg.notation.writer import write_grammar

        yield from map(Line, write_grammar(grammar.definition).split("\n"))
    yield Line("Parsers", "heading")
    yield from in_columns([_row(method, result) for method, result in results.items()])


def _row(method: Method, result: Table | TooManyStates) -> list[Line]:
    title = Line("  ").add(method.title, "strong")
    if isinstance(result, TooManyStates):
        note = f"not built: more than {result.limit:,} states (see -p {method.key})"
        return [title, Line("?", "dim"), Line(), Line(note, "dim")]
    states = result.figures().get("states")
    return [
        title,
        Line("✗", "conflict") if result.has_unexpected_conflicts else Line("✓", "good"),
        Line(counted(states, "state") if states else ""),
        conflict_summary(result),
    ]


def _as_json(
    grammar: Grammar, guesses: list[Guess], diagnostics: list[Diagnostic], results: Results
) -> dict[str, object]:
    names, reading = grammar.names, grammar.definition.reading
    return {
        "grammar": {
            "start": names[grammar.start],
            "terminals": names[: grammar.end],
            "nonterminals": [names[each] for each in grammar.nonterminals],
            "productions": [
                {"lhs": names[each.lhs], "rhs": [names[symbol] for symbol in each.rhs]}
                for each in grammar.productions[1:]
            ],
        },
        "source": {
            "notation": reading.notation,
            "rules": reading.rules,
            "alternatives": reading.alternatives,
            "encoding": grammar.source.encoding,
            "guesses": dict(reading.habits),
            "dialect": [
                {
                    "topic": each.topic,
                    "answer": each.answer,
                    "basis": each.basis.value,
                    "evidence": each.evidence,
                    "runner_up": each.rivals[0].answer,
                    "line": grammar.line_of(each.span) if each.span.end else None,
                }
                for each in guesses
            ],
            "expansion": grammar.expansion,
        },
        "diagnostics": [
            {
                "severity": each.severity,
                "message": each.message,
                "file": each.source.name,
                "line": each.line,
                "column": each.column,
            }
            for each in diagnostics
        ],
        "parsers": {
            method.key: result.figures()
            if isinstance(result, Table)
            else {"conflicts": None, "refused": result.diagnostic.message}
            for method, result in results.items()
        },
    }
