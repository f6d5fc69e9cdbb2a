"""Prose with pieces of the grammar in it, left for a view to style."""

from typing import NamedTuple

from parsedbg.grammar.model import Grammar, Production, TerminalSet


class Symbols(NamedTuple):
    """A string of symbols, which may hold the mark."""

    symbols: tuple[int, ...]


class Rule(NamedTuple):
    production: int
    dot: int | None = None


class Terminals(NamedTuple):
    terminals: TerminalSet


class Code(NamedTuple):
    text: str


Part = str | Symbols | Rule | Terminals | Code
Phrase = tuple[Part, ...]


def phrase(template: str, *parts: Part | Phrase) -> Phrase:
    """Each `{}` of `template` takes a part, or a whole phrase. Users' text goes in parts only."""
    first, *texts = template.split("{}")
    pieces: list[Part] = [first]
    for part, text in zip(parts, texts, strict=True):
        pieces += [part] if isinstance(part, Part) else part
        pieces.append(text)
    return tuple(piece for piece in pieces if piece != "")


def name(symbol: int) -> Symbols:
    return Symbols((symbol,))


def located(grammar: Grammar, production: Production, dot: int | None = None) -> Phrase:
    line = str(grammar.line_of(production.span))
    return phrase("{} (line {})", Rule(production.number, dot), line)
