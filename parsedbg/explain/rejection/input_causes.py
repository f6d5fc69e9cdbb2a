"""What can be added to the error where the input really is wrong."""

from difflib import get_close_matches

from parsedbg.explain.rejection.findings import DeadEnd, place, quoted
from parsedbg.explain.rejection.probe import Probe
from parsedbg.lexer.fixed import fixed_spellings
from parsedbg.lexer.tokens import Tokens

_LIKENESS = 0.7
_WORD_LENGTHS = range(3, 40)


def wrong_input(tokens: Tokens, dead_end: DeadEnd) -> str:
    if not tokens.has(dead_end.position + 1):
        return "the input is unfinished: it is only the beginning of a sentence"
    token, where = quoted(tokens.text(dead_end.position)), place(tokens, dead_end.position)
    return f"no sentence goes on with {token} at {where}, whatever the parser"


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
