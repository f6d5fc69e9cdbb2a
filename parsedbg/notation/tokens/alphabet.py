"""Makes the terminals of a character-level grammar disjoint.

The lexer runs before the parser and gives each piece of text one terminal. So classes are cut
where they overlap each other or a one-character literal, and each becomes a choice of its pieces.

A longer literal overlaps the letters it is made of. In a language with identifiers it is a
reserved word, matched only where no letter touches it. Otherwise, as in JSON, where `true` may
occur in a string, it is spelt out letter by letter.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

from parsedbg.grammar.definition import Alternative
from parsedbg.grammar.expressions import Choice, Expression, Reference, Repeat, Sequence
from parsedbg.notation.bnf.words import Kind
from parsedbg.notation.characters import (
    Characters,
    characters_of,
    contains,
    difference,
    partition,
    read_class,
    size,
    union,
    write_class,
)
from parsedbg.notation.patterns import literal_pattern

_BLANKS = characters_of(" \t\n\r")
_WORD = read_class(r"[\w]")
# A larger class is the inside of a string or a comment, and not a kind of letter.
_NARROW = 80


@dataclass
class Alphabet:
    choices: dict[str, list[str]] = field(default_factory=dict)
    """The keys that a class is a choice of."""
    spelt_out: dict[str, list[str]] = field(default_factory=dict)
    """The keys that a literal is a sequence of."""
    reserved: dict[str, str] = field(default_factory=dict)
    """The pattern for each reserved word."""


def split_alphabet(alternatives: list[Alternative], terminals: Iterable[str]) -> Alphabet:
    """`terminals` are the keys of those that have no declared pattern."""
    keys = list(terminals)
    classes = {key: read_class(key[1:]) for key in keys if key[0] == Kind.CLASS}
    literals = [key for key in keys if key[0] in (Kind.NAME, Kind.QUOTED)]
    singles = {key[1]: characters_of(key[1]) for key in literals if len(key) == 2}
    if not classes and sum(map(str.isalpha, singles)) < 20:
        return Alphabet()
    narrow = [each for each in [*classes.values(), *singles.values()] if size(each) <= _NARROW]
    named = union(span for each in narrow for span in each)
    spaced = contains(named, " ") or any(key[1:].isspace() and " " in key for key in literals)
    if not spaced:
        # The lexer skips the blanks that the grammar never names, also inside its strings.
        skipped = difference(_BLANKS, named)
        classes = {key: difference(each, skipped) or each for key, each in classes.items()}
    covered = union(span for each in [*classes.values(), *singles.values()] for span in each)
    words = [key for key in literals if len(key) > 2 and contains(covered, key[1])]

    alphabet = Alphabet()
    letters = difference(named, difference(named, _WORD))
    has_names = _competes(alternatives, words, classes) or (not spaced and size(letters) > 25)
    for key in words:
        if has_names and key[1].isalpha():
            alphabet.reserved[key] = _reserved_pattern(key[1:], letters)
        elif (
            not has_names
            and key[0] == Kind.QUOTED
            and all(contains(covered, each) for each in key[1:])
        ):
            alphabet.spelt_out[key] = [Kind.QUOTED + each for each in key[1:]]
            singles.update((each, characters_of(each)) for each in key[1:])
    for key, blocks in zip(
        classes, partition([*classes.values(), *singles.values()]), strict=False
    ):
        alphabet.choices[key] = [_key(block) for block in blocks]
    return alphabet


def _key(block: Characters) -> str:
    return Kind.QUOTED + chr(block[0][0]) if size(block) == 1 else Kind.CLASS + write_class(block)


def _reserved_pattern(word: str, letters: Characters) -> str:
    edge = write_class(letters or _WORD)
    after = f"(?!{edge})" if word[-1].isalnum() else ""
    return f"(?<!{edge}){literal_pattern(word)}{after}"


def _competes(
    alternatives: list[Alternative], words: list[str], classes: dict[str, Characters]
) -> bool:
    """Whether some rule can begin both with a word and with its first letter alone."""
    begins: dict[str, list[str]] = {}
    for each in alternatives:
        for key in _leading(each.body):
            begins.setdefault(key, []).append(each.lhs)
    for initial in dict.fromkeys(key[1] for key in words if key[1].isalpha()):
        rivals = [key for key, members in classes.items() if contains(members, initial)]
        rivals += [Kind.QUOTED + initial, Kind.NAME + initial]
        own = [key for key in words if key[1] == initial]
        if not _begun_by(rivals, begins).isdisjoint(_begun_by(own, begins)):
            return True
    return False


def _leading(expression: Expression) -> list[str]:
    if isinstance(expression, Reference):
        return [expression.name]
    if isinstance(expression, Repeat):
        return _leading(expression.body)
    if isinstance(expression, Choice):
        return [key for each in expression.alternatives for key in _leading(each)]
    return _leading_in(expression)


def _leading_in(sequence: Sequence) -> list[str]:
    keys = []
    for part in sequence.parts:
        keys += _leading(part)
        if not isinstance(part, Repeat) or part.operator == "+":
            break
    return keys


def _begun_by(keys: list[str], begins: dict[str, list[str]]) -> set[str]:
    found: set[str] = set()
    pending = list(keys)
    while pending:
        fresh = [lhs for lhs in begins.get(pending.pop(), ()) if lhs not in found]
        found.update(fresh)
        pending += fresh
    return found
