"""`parsedbg sample`: sentences of a grammar, one a line."""

import sys
from typing import Any

import click

from parsedbg.analysis.sentences import Sentence, random_sentences, shortest_sentences
from parsedbg.analysis.shortest import LONGEST_SENTENCE
from parsedbg.cli import output
from parsedbg.cli.options import (
    format_option,
    grammar_argument,
    read_setup,
    read_tables,
    reading_options,
)
from parsedbg.grammar.diagnostics import Diagnostic, counted
from parsedbg.grammar.model import Grammar
from parsedbg.lexer.spelling import spell_sentence
from parsedbg.tables.methods import Tables
from parsedbg.views.line import Line

_DEFAULT_SIZE = 15


@click.command(short_help="Sentences of a grammar, the shortest or random ones.")
@grammar_argument
@click.option(
    "-n",
    "--count",
    type=click.IntRange(1, 100_000),
    default=10,
    metavar="N",
    help="How many. Default: 10.",
)
@click.option("--seed", type=int, metavar="S", help="Random sentences, from this seed. Default: 0.")
@click.option(
    "--size",
    type=click.IntRange(0, LONGEST_SENTENCE),
    metavar="N",
    help=f"Random sentences, of about this many terminals. Default: {_DEFAULT_SIZE}.",
)
@click.option("--tokens", is_flag=True, help="Print terminal names in place of text.")
@format_option()
@reading_options
def sample(count: int, seed: int | None, size: int | None, format_: str, **options: Any) -> None:
    """Print the shortest sentences, or with --seed or --size random ones."""
    tables = read_tables(read_setup(options))
    grammar = tables.grammar
    if seed is None and size is None:
        sentences = _shortest(tables, count)
    else:
        size = _DEFAULT_SIZE if size is None else size
        with output.showing_progress() as progress:
            sentences = random_sentences(tables.analysis, count, size, seed or 0, progress)
    names = [[grammar.names[terminal] for terminal in each] for each in sentences]
    if format_ == "text" and options["tokens"]:
        _print([" ".join(each) for each in names])
        return
    with output.showing_progress():
        pairs = list(zip(names, (spell_sentence(grammar, each) for each in sentences), strict=True))
    if format_ == "json":
        output.write_json(
            {"sentences": [{"terminals": each, "text": text} for each, text in pairs]}
        )
        return
    _print([" ".join(each) if text is None else text for each, text in pairs])
    if unspelt := sum(text is None for _, text in pairs):
        message = f"no text was found for {counted(unspelt, 'sentence')}, shown by terminal names"
        _note(grammar, f"{message}; --tokens reads those")


def _shortest(tables: Tables, count: int) -> list[Sentence]:
    with output.showing_progress() as progress:
        sentences, cut_short = shortest_sentences(tables.analysis, count, tables.limits, progress)
    found = counted(len(sentences), "sentence")
    if cut_short:
        advice = "--size gives long ones, and --max-work searches longer"
        _note(tables.grammar, f"the search stopped after {found}; {advice}")
    elif len(sentences) < count:
        _note(tables.grammar, f"the grammar has only {found}")
    return sentences


def _note(grammar: Grammar, message: str) -> None:
    output.report([Diagnostic("note", message, grammar.source)])


def _print(texts: list[str]) -> None:
    """Into a file or a pipe the text goes exactly, to be read again; a terminal gets escapes."""
    if sys.stdout.isatty():
        output.write(Line(text) if text else Line("ε", "dim") for text in texts)
    else:
        sys.stdout.writelines(text if text.endswith("\n") else f"{text}\n" for text in texts)
