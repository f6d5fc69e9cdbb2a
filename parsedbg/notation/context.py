"""What every stage of reading shares: the file, the user's overrides, and what to tell them."""

from dataclasses import dataclass, field

from parsedbg.grammar.diagnostics import Diagnostic, ParsedbgError
from parsedbg.grammar.source import Source, Span
from parsedbg.limits import Limits, how_to_raise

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

    def check_depth(self, depth: int, span: Span) -> None:
        if depth > self.limits.nesting:
            message = f"nested more than {self.limits.nesting:,} deep; {how_to_raise('nesting')}"
            raise self.error(message, span)

    def line_of(self, span: Span) -> int:
        return self.source.locate(span.start)[0]
