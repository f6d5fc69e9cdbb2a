"""Short ways from grammar text to tables and runs."""

from pathlib import Path

from parsedbg.engine.run import Run
from parsedbg.grammar.source import Source
from parsedbg.lexer.scanner import tokenize
from parsedbg.notation.reader import read_grammar
from parsedbg.tables.methods import Tables, method_named

ROOT = Path(__file__).parents[2]
GRAMMARS = ROOT / "grammars"


def grammar_of(text):
    return read_grammar(Source("test.bnf", text))


def tables_of(text, expansion=None):
    return Tables(grammar_of(text), expansion=expansion)


def table_of(text, parser="lalr", expansion=None):
    return tables_of(text, expansion).get(method_named(parser))


def finished_run(table, text, names=False, **options):
    run = Run(table, tokenize(table.grammar, Source("input", text), names), **options)
    run.finish()
    return run


def run_of(grammar, text, parser="lalr", **options):
    return finished_run(table_of(grammar, parser), text, **options)
