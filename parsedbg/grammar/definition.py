"""A grammar as its author wrote it: what readers produce and `build_grammar` consumes.

A symbol is its name as shown, unique in the grammar. Nonterminals are the names on a left side;
every other name is a terminal. The name `$` is reserved for the end marker.
"""

from dataclasses import dataclass
from typing import Literal

from parsedbg.grammar.diagnostics import Diagnostic
from parsedbg.grammar.expressions import Sequence
from parsedbg.grammar.guesses import Guess
from parsedbg.grammar.source import NOWHERE, Source, Span

END = "$"
INITIAL = "INITIAL"

Associativity = Literal["left", "right", "nonassoc", "precedence"]


@dataclass(frozen=True, slots=True)
class Annotation:
    """The formula after `=>`, in which `$n` is the value of the nth part of the alternative."""

    text: str
    span: Span = NOWHERE


@dataclass(frozen=True, slots=True)
class Alternative:
    """One top-level alternative of a rule. It becomes exactly one production."""

    lhs: str
    body: Sequence
    span: Span = NOWHERE
    lhs_span: Span = NOWHERE
    precedence: str | None = None
    """The terminal named by `%prec`."""
    mid_rule: bool = False
    """True for the empty rule that stands for a yacc action in the middle of a rule."""
    annotation: Annotation | None = None


@dataclass(frozen=True, slots=True)
class PrecedenceLevel:
    associativity: Associativity
    terminals: tuple[str, ...]
    span: Span = NOWHERE


@dataclass(frozen=True, slots=True)
class TokenRule:
    """Text that stands for `terminal`, or is skipped when that is None."""

    terminal: str | None
    pattern: str
    """In the syntax of the `regex` module, or the text itself when `literal`."""
    literal: bool = False
    implied: bool = False
    """Supplied by the reader rather than declared: a terminal's own spelling, for one."""
    span: Span = NOWHERE
    conditions: tuple[str, ...] = (INITIAL,)
    """The start conditions, in flex's sense, under which the rule applies."""
    begin: str | None = None
    """The start condition to switch to after a match."""


@dataclass(frozen=True, slots=True)
class Lexicon:
    """Token rules. The longest match wins, then a literal over a pattern, then the earlier rule."""

    source: Source
    rules: tuple[TokenRule, ...]
    is_contextual: bool = False
    """Whether a lesser match wins where the parser cannot take the best one."""
    spare_newlines: bool = False
    """Whether empty lines are skipped, and a last line is ended, where a newline is a token."""


@dataclass(frozen=True, slots=True)
class Reading:
    """How the file was understood, for the user to verify."""

    notation: str
    rules: int
    alternatives: int
    """Rule names and top-level alternatives, counted as the user wrote them."""
    habits: tuple[tuple[str, str], ...] = ()
    """A summary, such as `("empty word", "ε")`."""
    guesses: tuple[Guess, ...] = ()
    """All that the file left open."""


@dataclass(frozen=True)
class Definition:
    source: Source
    alternatives: tuple[Alternative, ...]
    start: str
    lexicon: Lexicon
    reading: Reading
    precedence: tuple[PrecedenceLevel, ...] = ()
    """From the loosest binding to the tightest."""
    declared: tuple[str, ...] = ()
    """Terminals that were declared or quoted, and so are not misspelt nonterminals."""
    undefined: tuple[str, ...] = ()
    """Terminals that are written as this file writes rules, and so probably lack one."""
    unbound: tuple[str, ...] = ()
    """Named tokens whose text the file does not settle, so that an input may show it."""
    declares_tokens: bool = True
    """If so, an input is no evidence of comments or of overlapping tokens."""
    end_marker: str | None = None
    """The spelling of an end marker that the reader took off each alternative of `start`."""
    expected_shift_reduce: int = 0
    expected_reduce_reduce: int = 0
    preferred_parser: str | None = None
    """`lalr`, `ielr` or `lr1`, where the file asks for one."""
    diagnostics: tuple[Diagnostic, ...] = ()
