"""The way in: a grammar's text, in any notation, to a `Grammar`."""

from dataclasses import replace

from parsedbg.grammar.build import build_grammar
from parsedbg.grammar.definition import Definition
from parsedbg.grammar.diagnostics import ParsedbgError, listed
from parsedbg.grammar.model import Grammar
from parsedbg.grammar.source import Source, Span
from parsedbg.limits import DEFAULT_LIMITS, Limits
from parsedbg.notation.context import NOTATIONS, Context, Overrides
from parsedbg.notation.decoding import encoding_notes, plain_spaces

__all__ = ["NOTATIONS", "Overrides", "read_definition", "read_grammar"]

NO_OVERRIDES = Overrides()


def read_grammar(
    source: Source,
    overrides: Overrides = NO_OVERRIDES,
    lexer: Source | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Grammar:
    """`lexer` is a flex or grmtools `.l` file whose token rules replace the grammar's."""
    try:
        return build_grammar(read_definition(source, overrides, lexer, limits), limits)
    except RecursionError:
        # Only a nesting limit raised far past its default gets here.
        raise ParsedbgError("nested too deeply to be read", source, Span(0, 0)) from None


def read_definition(
    source: Source,
    overrides: Overrides = NO_OVERRIDES,
    lexer: Source | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Definition:
    if overrides.notation not in (None, *NOTATIONS):
        message = f"unknown notation {overrides.notation!r}; choose {listed(list(NOTATIONS))}"
        raise ParsedbgError(message, source)
    context = Context(source, overrides, limits)
    from parsedbg.notation.bnf import read_bnf

    definition = read_bnf(context, plain_spaces(source.text))
    warnings = sorted(context.warnings.values(), key=lambda each: each.span or Span(0, 0))
    return replace(
        definition,
        reading=replace(definition.reading, guesses=tuple(context.guesses.items())),
        diagnostics=(*encoding_notes(source), *warnings, *definition.diagnostics),
    )
