"""Messages about a user's file."""

from dataclasses import dataclass
from typing import Literal

from parsedbg.grammar.source import Source, Span

Severity = Literal["error", "warning", "note"]


@dataclass(frozen=True)
class Diagnostic:
    """`span` is None only where no place applies, as for a file that cannot be opened."""

    severity: Severity
    message: str
    source: Source
    span: Span | None = None

    @property
    def line(self) -> int | None:
        return self.source.locate(self.span.start)[0] if self.span else None

    @property
    def column(self) -> int | None:
        return self.source.locate(self.span.start)[1] if self.span else None

    def __str__(self) -> str:
        place = f":{self.line}:{self.column}" if self.span else ""
        return f"{self.source.name}{place}: {self.severity}: {self.message}"


class ParsedbgError(Exception):
    """A file or a request that cannot be used. `warnings` came first, and may say why."""

    def __init__(
        self,
        message: str,
        source: Source,
        span: Span | None = None,
        warnings: tuple[Diagnostic, ...] = (),
    ) -> None:
        self.diagnostic = Diagnostic("error", message, source, span)
        self.warnings = warnings
        super().__init__(str(self.diagnostic))


def counted(number: int, noun: str, plural: str = "") -> str:
    """`1 state`, `2,000 states`."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listed(words: list[str], joiner: str = "or") -> str:
    """`a, b or c`."""
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {joiner} {words[-1]}"
