"""What can be said where no remedy was found, and what keeps that from being certain."""

import re
from collections.abc import Sequence
from difflib import get_close_matches

from parsedbg.explain.rejection.findings import DeadEnd, place, quoted
from parsedbg.explain.rejection.mends import unbound_names
from parsedbg.explain.rejection.probe import Probe
from parsedbg.grammar.diagnostics import listed
from parsedbg.grammar.guesses import CLOSE, Basis
from parsedbg.grammar.model import TerminalSet
from parsedbg.lexer.fixed import fixed_spellings
from parsedbg.lexer.tokens import UNKNOWN, Tokens

_LIKENESS = 0.7
_MOST_NAMES = 3
_REMARK = re.compile(r"(?<!\S)[^\w\s]+ +[^\W\d]{2}")
_WORD_LENGTHS = range(3, 40)


def wrong_input(tokens: Tokens, dead_end: DeadEnd, before: TerminalSet = 0) -> str:
    """`before` could have come in place of the last token that fits."""
    doubts = _doubts(tokens, dead_end, before)
    token, where = quoted(tokens.text(dead_end.position)), place(tokens, dead_end.position)
    if not tokens.has(dead_end.position + 1):
        verdict = "the input is unfinished: it is only the beginning of a sentence"
    elif tokens.terminal(dead_end.position) == UNKNOWN:
        verdict = f"no token matches {token} at {where}"
    else:
        verdict = f"no sentence goes on with {token} at {where}"
        verdict += "" if doubts else ", whatever the parser"
    return f"as the grammar is read, {verdict}; but {', and '.join(doubts)}" if doubts else verdict


def _doubts(tokens: Tokens, dead_end: DeadEnd, before: TerminalSet) -> list[str]:
    grammar, definition, doubts = tokens.grammar, tokens.grammar.definition, []
    here = grammar.names_in(dead_end.expected)
    for expected, where, lacking, lack in (
        (here, "there", definition.undefined, "rule"),
        (
            grammar.names_in(before & ~dead_end.expected),
            "just before",
            definition.undefined,
            "rule",
        ),
        (here, "there", [*unbound_names(tokens), *_bare_names(tokens, here)], "pattern"),
    ):
        if names := [each for each in expected if each in lacking][:_MOST_NAMES]:
            verb = "have" if names[1:] else "has"
            doubts.append(f"{listed(names, 'and')} could come {where} and {verb} no {lack}")
    if (
        not doubts
        and not definition.declares_tokens
        and tokens.terminal(dead_end.position) == UNKNOWN
        and _REMARK.match(tokens.source.text, tokens.span(dead_end.position).start)
    ):
        doubts.append("it may begin a comment, which the grammar does not describe")
    for guess in definition.reading.guesses:
        if guess.basis is Basis.FILE and guess.rivals[0].margin < CLOSE:
            return [*doubts, f"{guess} (line {grammar.line_of(guess.span)}) was a close call"]
    return doubts


def _bare_names(tokens: Tokens, names: Sequence[str]) -> list[str]:
    """Those that match only their own spelling, though `no_items` is hardly a keyword."""
    definition = tokens.grammar.definition
    meant = {each.terminal for each in definition.lexicon.rules if each.pattern != each.terminal}
    known = {*meant, *definition.declared, *definition.undefined}
    bare = [each for each in names if "_" in each and each not in known]
    return [each for each in bare if each not in tokens.source.text]


def misspelt_keyword(probe: Probe, tokens: Tokens, dead_end: DeadEnd) -> str | None:
    """Such a word often passes for a name, so that only the next token fails."""
    spellings, failure = fixed_spellings(tokens.grammar), dead_end.position
    terminals = {text: terminal for terminal, text in spellings.items()}
    for position in range(failure, max(-1, failure - 2), -1):
        word = tokens.text(position)
        if not word.isalpha() or len(word) not in _WORD_LENGTHS or word in terminals:
            continue
        for keyword in get_close_matches(word, terminals, cutoff=_LIKENESS):
            corrected = probe.read_as(tokens, position, terminals[keyword])
            reach = probe.failure(corrected)
            if reach is None or reach > failure:
                return f"{quoted(word)} at {place(tokens, position)} may be a misspelt '{keyword}'"
    return None
