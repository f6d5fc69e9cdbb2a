"""What every stage of reading shares: the file, the user's overrides, and what to tell them."""

import re
from dataclasses import dataclass, field

from parsedbg.grammar.diagnostics import Diagnostic, ParsedbgError
from parsedbg.grammar.source import Source, Span
from parsedbg.limits import DEFAULT_LIMITS, Limits, how_to_raise

OWN = "parsedbg"
NOTATIONS = ("bnf", "ebnf", "w3c", "abnf", "compact", "yacc", OWN)


@dataclass(frozen=True)
class Overrides:
    """Decisions that the user takes away from the reader."""

    notation: str | None = None
    start: str | None = None
    epsilon: str | None = None
    """The spelling of the empty word, or `none`."""


@dataclass
class Context:
    source: Source
    overrides: Overrides
    limits: Limits
    guesses: dict[str, str] = field(default_factory=dict)
    warnings: dict[str, Diagnostic] = field(default_factory=dict)

    def warn(self, message: str, span: Span) -> None:
        """A habit runs through a file, so each message is given once, at its first place."""
        self.warnings.setdefault(message, Diagnostic("warning", message, self.source, span))

    def error(self, message: str, span: Span) -> ParsedbgError:
        return ParsedbgError(message, self.source, span)

    def unsupported(self, feature: str, span: Span) -> ParsedbgError:
        return self.error(f"{feature} are not supported", span)

    def too_large(self, what: str, span: Span) -> ParsedbgError:
        return self.error(f"{what}; {how_to_raise('productions')}", span)

    def check_length(self) -> None:
        """Refuses at once a file that would take minutes to read, and is hardly a grammar."""
        text, most = self.source.text, max(self.limits.productions, DEFAULT_LIMITS.productions)
        if len(text) > 40 * most:
            raise self.too_large(f"the file has more than {40 * most:,} characters", Span(0, 0))
        if line := re.search(f"^.{{{min(most, len(text)) + 1}}}", text, re.MULTILINE):
            place = Span(line.start(), line.start() + 1)
            raise self.too_large(f"this line has more than {most:,} characters", place)

    def check_depth(self, depth: int, span: Span) -> None:
        if depth > self.limits.nesting:
            message = f"nested more than {self.limits.nesting:,} deep; {how_to_raise('nesting')}"
            raise self.error(message, span)

    def line_of(self, span: Span) -> int:
        return self.source.locate(span.start)[0]
