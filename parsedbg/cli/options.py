"""The arguments that commands share, and how they become a `Setup`.

A command takes them as `**options` and hands them to `read_setup` or `read_tables`.
"""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import fields
from math import isnan
from typing import Any, TypeVar

import click
from click.shell_completion import CompletionItem

from parsedbg.analysis.warnings import diagnose
from parsedbg.cli import output
from parsedbg.engine.recovery.strategies import MAX_ERRORS, STRATEGIES
from parsedbg.grammar.diagnostics import Diagnostic, ParsedbgError
from parsedbg.grammar.model import EXPANSIONS, Grammar
from parsedbg.grammar.source import Source
from parsedbg.limits import DEFAULT_LIMITS, Limits
from parsedbg.notation.decoding import read_source, text_source
from parsedbg.notation.encodings import read_grammar_file
from parsedbg.notation.reader import NOTATIONS, Overrides
from parsedbg.session.setup import TYPED_INPUT, Setup
from parsedbg.tables.methods import LALR, LL1, METHODS, Tables, default_method, method_named
from parsedbg.tables.table import Method, Table
from parsedbg.views.glyphs import use_ascii
from parsedbg.views.reading import expansion_note

Function = TypeVar("Function", bound=Callable[..., Any])
Decorator = Callable[[Function], Function]
Options = Mapping[str, Any]

ALL = Method("all", "all")
FILE = click.Path(allow_dash=True, readable=False)
"""Only for shell completion: reading gives better messages than click's checks."""

_LIMIT_HELP = {
    "file_bytes": "Largest file to read.",
    "productions": "Most productions in a grammar.",
    "nesting": "Deepest nesting of brackets in a rule.",
    "states": "Most states in an automaton.",
    "steps": "Most steps in a run.",
    "steps_per_token": "Most steps for each token, on average.",
    "match_seconds": "Longest time for one token pattern.",
    "work": "Search N times as long.",
}


class MethodType(click.ParamType[Method]):
    name = "parser"

    def __init__(self, allow_all: bool = False) -> None:
        self.keys = [method.key for method in METHODS] + ["all"] * allow_all

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> Method:
        try:
            return ALL if value.lower() == "all" and "all" in self.keys else method_named(value)
        except ValueError as error:
            self.fail(str(error), param, ctx)

    def shell_complete(
        self, ctx: click.Context, param: click.Parameter, incomplete: str
    ) -> list[CompletionItem]:
        return [CompletionItem(key) for key in self.keys if key.startswith(incomplete)]


class _Amount(click.FloatRange):
    """NaN compares false with both bounds, so click would let it through."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        amount = super().convert(value, param, ctx)
        if isnan(amount):
            self.fail(f"{value} is not a number", param, ctx)
        return amount


def together(*decorators: Decorator[Any]) -> Decorator[Any]:
    def decorate(function: Function) -> Function:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def parser_option(allow_all: bool = False) -> Decorator[Any]:
    kind = MethodType(allow_all)
    text = f"{', '.join(kind.keys)}. Default: lalr, or what a yacc file declares."
    return together(
        click.option("-p", "--parser", type=kind, help=text),
        click.option("-k", type=click.IntRange(1, 99), metavar="K", help="Tokens of LL lookahead."),
    )


def format_option(*more: str) -> Decorator[Any]:
    choices = click.Choice(["text", "json", *more], case_sensitive=False)
    return click.option("--format", "format_", type=choices, default="text", help="Output format.")


def _token_patterns(
    _context: click.Context, _option: click.Parameter, given: tuple[str, ...]
) -> tuple[tuple[str, str], ...]:
    found = [re.fullmatch("(?s)(.[^=]*)=(.+)", each) for each in given]
    if not all(found):
        raise click.BadParameter("expected NAME=PATTERN, such as 'NUM=[0-9]+'")
    return tuple((match[1], match[2]) for match in found if match)


def _limit_option(name: str) -> Decorator[Any]:
    default = getattr(DEFAULT_LIMITS, name)
    kind = _Amount(0.001, 1e6) if isinstance(default, float) else click.IntRange(1)
    text = f"{_LIMIT_HELP[name]} Default: {default:,.0f}."
    flag = f"--max-{name.replace('_', '-')}"
    return click.option(flag, name, type=kind, default=default, metavar="N", help=text)


ascii_option = click.option(
    "--ascii",
    is_flag=True,
    expose_value=False,
    callback=lambda _context, _option, wanted: use_ascii(True) if wanted else None,
    help="Draw with ASCII only. Automatic on a terminal that is not UTF-8.",
)
theme_option = click.option(
    "--theme",
    type=click.Choice(["dark", "light", "ansi", "mono"]),
    envvar="PARSEDBG_THEME",
    help="Default: dark; ansi with 16 colours, mono under NO_COLOR.",
)
limit_options = together(*(_limit_option(field.name) for field in fields(Limits)))
grammar_argument = click.argument("grammar", type=FILE)
reading_options = together(
    click.option("--lexer", type=FILE, metavar="FILE", help="Token rules from a .l file."),
    click.option(
        "--token",
        multiple=True,
        metavar="NAME=PATTERN",
        callback=_token_patterns,
        help="A token's pattern, as %token gives it.",
    ),
    click.option("--skip", multiple=True, metavar="PATTERN", help="More text between tokens."),
    click.option("--no-guess", is_flag=True, help="Take no evidence from the input."),
    click.option("--start", metavar="NAME", help="The start symbol."),
    click.option(
        "--notation",
        type=click.Choice(NOTATIONS, case_sensitive=False),
        help="How the grammar is written. Default: judged from its content.",
    ),
    click.option("--epsilon", metavar="WORD", help="How the grammar spells the empty word."),
    click.option("--encoding", metavar="NAME", help="Of the files. Default: detected."),
    click.option(
        "--expansion",
        type=click.Choice(EXPANSIONS, case_sensitive=False),
        help="How EBNF becomes BNF for LR parsers. Default: left if that has fewer conflicts.",
    ),
    ascii_option,
    limit_options,
)
input_argument = together(
    click.argument("input", type=FILE, required=False),
    click.option("-e", "--text", metavar="TEXT", help="The input itself, in place of INPUT."),
)
input_options = together(
    input_argument,
    click.option("--tokens", is_flag=True, help="The input is terminal names between spaces."),
    click.option(
        "--recovery",
        type=click.Choice(STRATEGIES, case_sensitive=False),
        help="How to go on after an error. Default: error-token if a rule uses it, else repair.",
    ),
    click.option("--sync", multiple=True, metavar="TOKENS", help="What panic mode skips to."),
    click.option(
        "--max-errors",
        type=click.IntRange(1),
        default=MAX_ERRORS,
        metavar="N",
        help=f"Give up after this many errors. Default: {MAX_ERRORS}.",
    ),
)


def read_limits(options: Options) -> Limits:
    return Limits(**{field.name: options[field.name] for field in fields(Limits)})


def _method(options: Options) -> Method | None:
    method: Method | None = options.get("parser")
    if not options.get("k") or method == ALL:
        return method
    if method not in (None, LL1):
        raise click.UsageError("-k is for the predictive parser: give -p ll1, or no -p")
    return method_named(f"ll{options['k']}")


def read_setup(options: Options, example: Setup | None = None) -> Setup:
    """What the options leave out comes from `example`, which also stands in for GRAMMAR."""
    limits = read_limits(options)
    if [options.get(name) for name in ("grammar", "lexer", "input")].count("-") > 1:
        raise click.UsageError("only one file can come from standard input")
    if options.get("text") is not None and options.get("input") is not None:
        raise click.UsageError("give INPUT or -e, not both")
    word = options.get("input") or "-"
    if word != "-" and not re.search(r"[./\\]", word) and not os.path.lexists(word):
        raise ParsedbgError("no such file; -e TEXT gives the input itself", Source(word, ""))

    def read(name: str) -> Source | None:
        path = options.get(name)
        return None if path is None else read_source(path, options["encoding"], limits)

    base = example or Setup(read_grammar_file(options["grammar"], options["encoding"], limits))
    typed = options.get("text")
    return Setup(
        grammar=base.grammar,
        lexer=read("lexer") or base.lexer,
        input=(read("input") or base.input) if typed is None else text_source(TYPED_INPUT, typed),
        overrides=Overrides(
            options["notation"],
            options["start"],
            options["epsilon"],
            tokens=options["token"],
            skips=options["skip"],
        ),
        guesses_from_input=not options["no_guess"],
        method=_method(options) or base.method,
        token_names=options.get("tokens", False),
        strategy=options.get("recovery"),
        sync=tuple(word for each in options.get("sync", ()) for word in each.split()),
        max_errors=options.get("max_errors", MAX_ERRORS),
        encoding=options["encoding"],
        limits=limits,
        expansion=options["expansion"],
    )


def read_tables(setup: Setup) -> Tables:
    """Reads the grammar, and prints its warnings."""
    with output.showing_progress() as progress:
        tables = setup.read(progress)
        diagnostics = diagnose(tables.analysis)
    output.report([*diagnostics, *setup.notes(tables.grammar)])
    return tables


def chosen_table(setup: Setup, tables: Tables) -> Table:
    """Builds the table, and says so if its productions are not numbered in the usual way."""
    with output.showing_progress() as progress:
        table = tables.get(setup.method or default_method(tables.grammar), progress)
    report_expansion(tables, table.grammar)
    return table


def report_expansion(tables: Tables, grammar: Grammar) -> None:
    if grammar.expansion == "left" and tables.expansion is None:
        message = f"EBNF is expanded to {expansion_note(tables.choice())}"
        output.report([Diagnostic("note", message, grammar.source)])


def method_for_rules(setup: Setup) -> Method:
    """Whose expansion is meant by a command that needs no parser: the right one unless asked."""
    return setup.method or (LALR if setup.expansion == "left" else LL1)
