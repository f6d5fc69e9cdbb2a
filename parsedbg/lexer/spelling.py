"""Terminals as text that the grammar's own lexer reads back as those terminals.

Text for a pattern is found by trying characters while the pattern still matches partially, which
needs no second reader of regular expressions. Whatever is proposed is then lexed, so a keyword that
swallows an identifier, or two tokens that run together, cannot go unnoticed.
"""

import string
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from weakref import WeakKeyDictionary

import regex

from parsedbg.grammar.definition import INITIAL, TokenRule
from parsedbg.grammar.model import Grammar
from parsedbg.grammar.source import Source
from parsedbg.lexer.patterns import compile_pattern
from parsedbg.lexer.scanner import tokenize

_PREFERRED = "axyz1" + string.ascii_letters + string.digits + string.punctuation + " \n\t\réλя中"
_LITERAL_ENDING = regex.compile(r"((?:\\\W|[^\\*+?|()\[\]{}.]){2,9})\)*$")
_BRANCHES = 8
_LONGEST = 80
_MOST_PROPOSALS = 40
_MATCH_SECONDS = 0.2
_SEPARATORS = (" ", "", "\n", "\t")

_spellings: WeakKeyDictionary[Grammar, dict[int, str | None]] = WeakKeyDictionary()


def spell(grammar: Grammar, terminal: int) -> str | None:
    """Text that is lexed as just `terminal`; None if none was found. The end marker is empty."""
    known = _spellings.setdefault(grammar, {grammar.end: ""})
    if terminal not in known:
        proposals = _proposals(grammar, terminal)
        known[terminal] = next((t for t in proposals if _reads_as(grammar, t, [terminal])), None)
    return known[terminal]


def spell_sentence(grammar: Grammar, terminals: Sequence[int]) -> str | None:
    """Text that is lexed as `terminals`, which may end in the end marker."""
    wanted = [terminal for terminal in terminals if terminal != grammar.end]
    words = []
    for terminal in wanted:
        word = spell(grammar, terminal) or _in_other_condition(grammar, terminal)
        if word is None:
            return None
        words.append(word)
    for separator in _SEPARATORS:
        if _reads_as(grammar, text := separator.join(words), wanted):
            return text
    return _join_one_by_one(grammar, words, wanted)


def _join_one_by_one(grammar: Grammar, words: list[str], terminals: list[int]) -> str | None:
    """For a lexer that skips white space in some places only."""
    text = ""
    for count, word in enumerate(words[:_LONGEST], 1):
        longer = (text + separator + word for separator in (_SEPARATORS if text else ("",)))
        text = next((each for each in longer if _reads_as(grammar, each, terminals[:count])), "")
        if not text:
            return None
    return text if len(words) <= _LONGEST else None


def _reads_as(grammar: Grammar, text: str, terminals: list[int]) -> bool:
    tokens = tokenize(grammar, Source("", text))
    return all(tokens.terminal(at) == each for at, each in enumerate([*terminals, grammar.end]))


def _rules_for(grammar: Grammar, terminal: int) -> list[TokenRule]:
    name = grammar.names[terminal]
    rules = [rule for rule in grammar.definition.lexicon.rules if rule.terminal == name]
    return sorted(rules, key=lambda rule: (rule.implied, not rule.literal))


def _proposals(grammar: Grammar, terminal: int) -> Iterator[str]:
    return chain.from_iterable(map(_texts, _rules_for(grammar, terminal)))


def _in_other_condition(grammar: Grammar, terminal: int) -> str | None:
    """Such text cannot be checked alone, only after the token that switches to its condition."""
    rules = (rule for rule in _rules_for(grammar, terminal) if rule.conditions != (INITIAL,))
    return next(chain.from_iterable(map(_texts, rules)), None)


def _texts(rule: TokenRule) -> Iterator[str]:
    if rule.literal:
        yield rule.pattern
        return
    try:
        yield from islice(_matching(rule.pattern), _MOST_PROPOSALS)
    except TimeoutError:
        return


def _matching(pattern: str) -> Iterator[str]:
    """Short matches first. The pattern's own last characters are tried as a closing delimiter."""
    compiled = compile_pattern(pattern)
    ending = _LITERAL_ENDING.search(pattern)
    closer = regex.sub(r"\\(.)", r"\1", ending[1]) if ending else ""
    alphabet = dict.fromkeys(_PREFERRED + pattern + _escaped_characters(pattern))
    prefixes = [""]
    for _ in range(_LONGEST):
        longer = (prefix + character for prefix in prefixes for character in alphabet)
        viable = []
        for text in longer:
            match = compiled.fullmatch(text, partial=True, timeout=_MATCH_SECONDS)
            if match and not match.partial:
                yield text
            if match:
                viable.append(text)
        prefixes = viable[:_BRANCHES]
        closed = (prefix + closer for prefix in prefixes if closer)
        yield from (text for text in closed if compiled.fullmatch(text, timeout=_MATCH_SECONDS))


def _escaped_characters(pattern: str) -> str:
    escapes = regex.findall(r"\\(?:x\p{AHex}{2}|u\p{AHex}{4}|U000\p{AHex}{5})", pattern)
    return "".join(chr(int(escape[2:], 16)) for escape in escapes)


def as_input(grammar: Grammar, terminals: Sequence[int]) -> tuple[str, bool]:
    """An input for these terminals, and whether it had to be given as terminal names."""
    text = spell_sentence(grammar, terminals)
    if text is None:
        return " ".join(grammar.names[each] for each in terminals), True
    return text, False
