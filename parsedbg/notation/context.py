"""What every stage of reading shares: the file, the user's overrides, and what to tell them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from parsedbg.grammar.diagnostics import Diagnostic, ParsedbgError, listed
from parsedbg.grammar.guesses import Basis
from parsedbg.grammar.source import Source, Span
from parsedbg.limits import DEFAULT_LIMITS, Limits, how_to_raise
from parsedbg.notation.dialect import Answer, Candidate, Dialect, Question

OWN = "parsedbg"
START = "the start symbol"
NOTATIONS = ("bnf", "ebnf", "w3c", "abnf", "compact", "yacc", OWN)


@dataclass(frozen=True)
class Overrides:
    """Decisions that the user takes away from the reader."""

    notation: str | None = None
    start: str | None = None
    epsilon: str | None = None
    """The spelling of the empty word, or `none`."""
    tokens: tuple[tuple[str, str], ...] = ()
    """Names with their patterns, as `%token` gives them."""
    skips: tuple[str, ...] = ()
    dialect: Dialect = field(default_factory=Dialect)
    version_1: bool = False
    """For a recording of format version 1, which was made without the questions that are new."""


@dataclass
class Context:
    source: Source
    overrides: Overrides
    limits: Limits
    trial: Mapping[str, str] = field(default_factory=dict)
    """The answers being tried, in place of any others."""
    declared: dict[str, tuple[str, Span]] = field(default_factory=dict)
    """The answers that the file itself gives, with `%read`."""
    asked: dict[str, tuple[Question, Candidate]] = field(default_factory=dict)
    habits: dict[str, str] = field(default_factory=dict)
    warnings: dict[str, Diagnostic] = field(default_factory=dict)

    def continued(self, overrides: Overrides) -> "Context":
        """A copy to go on reading with, which leaves this one as it is."""
        asked, habits, warnings = dict(self.asked), dict(self.habits), dict(self.warnings)
        return replace(self, overrides=overrides, asked=asked, habits=habits, warnings=warnings)

    def given(self, topic: str) -> Answer | None:
        """The answer that is not the reader's to find."""
        if topic in self.declared:
            return Answer(self.declared[topic][0], Basis.DECLARATION)
        return self.overrides.dialect.answers.get(topic)

    def ask(self, question: Question) -> str:
        """The one way to guess: the answer that is tried or given, or else the cheapest."""
        topic, candidates = question.topic, question.candidates
        if question.is_new and self.overrides.version_1:
            return candidates[0].answer
        given = self.given(topic)
        wanted = self.trial.get(topic) or (given and given.text)
        chosen = next((each for each in candidates if each.answer == wanted), None)
        if chosen is None and topic in self.declared:
            answers = listed([each.answer for each in candidates])
            raise self.error(f"{topic} can be read as {answers}", self.declared[topic][1])
        if chosen is None and self.overrides.dialect.is_complete:
            chosen = candidates[0]
        chosen = chosen or min(candidates, key=lambda each: each.cost)
        self.asked[topic] = question, chosen
        return chosen.answer

    def prefers(
        self, topic: str, place: Span, plain: Candidate, other: Candidate, is_new: bool = False
    ) -> bool:
        """Whether the answer to a question with two candidates is the second."""
        return self.ask(Question(topic, (plain, other), (place,), is_new=is_new)) == other.answer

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
