"""Terminals that are always the same text: keywords and punctuation."""

import re
from collections.abc import Mapping
from functools import lru_cache

from parsedbg.grammar.model import Grammar

_ONE_STRING = re.compile(r"(?:\(\?(?:>|[is]*:))*((?:\\\W|[^\\.^$*+?{}\[\]|()])+)\)*")


@lru_cache(maxsize=4)
def fixed_spellings(grammar: Grammar) -> Mapping[int, str]:
    """A lex file writes even those as patterns. Kept, as an error is worded in every frame."""
    found: dict[int, str] = {}
    open_classes = set()
    for rule in grammar.definition.lexicon.rules:
        plain = None if rule.literal else _ONE_STRING.fullmatch(rule.pattern)
        if rule.terminal is not None and rule.pattern and (rule.literal or plain):
            text = re.sub(r"\\(.)", r"\1", plain[1]) if plain else rule.pattern
            found.setdefault(grammar.symbols[rule.terminal], text)
        elif rule.terminal is not None and not rule.implied:
            open_classes.add(grammar.symbols[rule.terminal])
    return {terminal: text for terminal, text in found.items() if terminal not in open_classes}


def terminals_by_word(grammar: Grammar) -> dict[str, int]:
    """By name, or else by spelling."""
    known = {text: terminal for terminal, text in fixed_spellings(grammar).items()}
    return known | {grammar.names[terminal]: terminal for terminal in grammar.terminals}
