"""The way in: a grammar's text, in any notation, to a `Grammar`."""

from dataclasses import replace
from typing import TYPE_CHECKING

from parsedbg.grammar.build import build_grammar
from parsedbg.grammar.definition import Definition
from parsedbg.grammar.diagnostics import Diagnostic, ParsedbgError, listed
from parsedbg.grammar.model import Grammar
from parsedbg.grammar.source import Source, Span
from parsedbg.limits import DEFAULT_LIMITS, Limits, collector_paused
from parsedbg.notation.competition import Retried, best_reading, guesses_made
from parsedbg.notation.context import NOTATIONS, Context, Overrides
from parsedbg.notation.decoding import encoding_notes, plain_spaces
from parsedbg.notation.tokens.lexicon import (
    is_about_tokens,
    token_topic,
    with_flags,
    with_input_habits,
)

__all__ = ["NOTATIONS", "Drafts", "Overrides", "read_definition", "read_grammar"]

if TYPE_CHECKING:
    from parsedbg.notation.bnf.reader import Draft

NO_OVERRIDES = Overrides()
Drafts = dict[object, "tuple[Context, Draft, Retried]"]


def read_grammar(
    source: Source,
    overrides: Overrides = NO_OVERRIDES,
    lexer: Source | None = None,
    limits: Limits = DEFAULT_LIMITS,
    drafts: Drafts | None = None,
) -> Grammar:
    """`lexer` is a flex or grmtools `.l` file whose token rules replace the grammar's.

    `drafts` spares reading the rules again where only answers about tokens have changed.
    """
    try:
        with collector_paused():
            return build_grammar(read_definition(source, overrides, lexer, limits, drafts), limits)
    except RecursionError:
        # Only a nesting limit raised far past its default gets here.
        raise ParsedbgError("nested too deeply to be read", source, Span(0, 0)) from None


def read_definition(
    source: Source,
    overrides: Overrides = NO_OVERRIDES,
    lexer: Source | None = None,
    limits: Limits = DEFAULT_LIMITS,
    drafts: Drafts | None = None,
) -> Definition:
    if overrides.notation not in (None, *NOTATIONS):
        message = f"unknown notation {overrides.notation!r}; choose {listed(list(NOTATIONS))}"
        raise ParsedbgError(message, source)
    context = Context(source, overrides, limits)
    text = plain_spaces(source.text)
    aliases: dict[str, str] = {}
    retried: Retried = {}
    # Each reader compiles patterns of its own, so only the one that is needed is imported.
    if overrides.notation == "yacc" or (overrides.notation is None and _is_yacc(text)):
        from parsedbg.notation.yacc.reader import read_yacc

        definition, aliases = read_yacc(context, text, lexer)
    else:
        from parsedbg.notation.bnf.reader import definition_of, read_rules

        context.check_length()
        drafts = {} if drafts is None else drafts
        answers = overrides.dialect.answers.items()
        key = source, tuple(each for each in answers if not is_about_tokens(each[0]))
        if key not in drafts:
            drafts[key] = best_reading(context, read_rules)
        context, draft, retried = drafts[key]
        context = context.continued(overrides)
        definition = definition_of(context, draft)
    if lexer:
        definition = _with_lexer(definition, Context(lexer, overrides, limits), aliases)
    definition = replace(definition, lexicon=with_input_habits(context, definition.lexicon))
    if overrides.tokens or overrides.skips:
        definition = with_flags(context, definition)
    guesses = guesses_made(context, retried)
    if lexer:
        guesses = tuple(each for each in guesses if not each.topic.startswith(token_topic("")))
    for topic, (_, span) in context.declared.items():
        if topic not in context.asked:
            context.warn(f"this line has no effect, since nothing is open about {topic}", span)
    return replace(
        definition,
        reading=replace(definition.reading, habits=tuple(context.habits.items()), guesses=guesses),
        diagnostics=_messages(context) + definition.diagnostics,
    )


def _is_yacc(text: str) -> bool:
    if "%%" not in text and "$$" not in text:
        return False
    from parsedbg.notation.yacc_words import is_yacc

    return is_yacc(text)


def _with_lexer(definition: Definition, context: Context, aliases: dict[str, str]) -> Definition:
    from parsedbg.notation.lex.reader import read_lexer

    context.check_length()
    lexicon = read_lexer(context, definition, aliases)
    return replace(
        definition,
        lexicon=lexicon,
        unbound=(),
        declares_tokens=True,
        diagnostics=_messages(context),
    )


def _messages(context: Context) -> tuple[Diagnostic, ...]:
    warnings = sorted(context.warnings.values(), key=lambda each: each.span or Span(0, 0))
    return (*encoding_notes(context.source), *warnings)
