"""Among the readings that a file leaves open, finds the one that gets furthest in the input.

At each failure every proposal is tried and the best one kept. Then each kept answer is left out
again, and stays out unless the input needs it.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace

from parsedbg.analysis.sets import Analysis
from parsedbg.evidence.attempts import Attempt, attempt_input
from parsedbg.evidence.contextual import LOOK_BACK
from parsedbg.evidence.proposals import Proposal, proposals
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.guesses import OPEN, Basis
from parsedbg.grammar.model import Grammar
from parsedbg.grammar.source import Source
from parsedbg.limits import Limits, Progress
from parsedbg.notation.characters import quote
from parsedbg.notation.dialect import Answer, Dialect
from parsedbg.notation.score import cycle_cost
from parsedbg.notation.tokens.lexicon import COMMENT, OVERLAPS
from parsedbg.notation.tokens.names import sense_of

_MOST_ATTEMPTS = 200
_CHARACTERS_REREAD = 1_500_000
_BY_THE_PARSER = Proposal(*OVERLAPS, 8)

Findings = dict[Proposal, str]
"""Each with its evidence."""


def dialect_for_input(
    analysis: Analysis,
    dialect: Dialect,
    read: Callable[[Dialect], Grammar],
    source: Source,
    limits: Limits,
    progress: Progress,
) -> Dialect:
    """`analysis` is of what `read` makes of `dialect`. Gives that itself if it does as well."""
    definition = analysis.grammar.definition
    rivals = (rival for guess in definition.reading.guesses for rival in guess.rivals)
    is_open = definition.unbound or any(rival.margin < OPEN for rival in rivals)
    if dialect.is_complete or (definition.declares_tokens and not is_open):
        return dialect
    first = attempt_input(analysis, source, limits, progress)
    if not first.stops:
        return dialect
    search = _Search(first, dialect, read, limits, progress)
    search.advance()
    search.prune()
    search.name_the_overlap()
    return search.dialect(search.findings) if search.findings else dialect


class _Search:
    def __init__(
        self,
        first: Attempt,
        given: Dialect,
        read: Callable[[Dialect], Grammar],
        limits: Limits,
        progress: Progress,
    ) -> None:
        self.findings: Findings = {}
        self._best = first
        self._given, self._read, self._limits, self._progress = given, read, limits, progress
        self._source = first.tokens.source
        self._attempts: dict[frozenset[Proposal], Attempt | None] = {frozenset(): first}
        size = len(first.grammar.source.text)
        self._left = limits.allowance(min(_MOST_ATTEMPTS, _CHARACTERS_REREAD // size))
        guesses = first.grammar.definition.reading.guesses
        self._fixed = {g.topic for g in guesses if g.basis in (Basis.DECLARATION, Basis.USER)}
        self._may_overlap = not (
            first.grammar.definition.declares_tokens
            or _BY_THE_PARSER.topic in self._fixed
            or _is_terminal_names(first)
        )

    def dialect(self, findings: Findings) -> Dialect:
        answers = {p.topic: Answer(p.answer, Basis.INPUT, why) for p, why in findings.items()}
        return replace(self._given, answers={**self._given.answers, **answers})

    def advance(self) -> None:
        while self._best.stops and self._left > 0:
            line = self._source.locate(self._best.stops[0].start)[0]
            evidence = f"line {line} of the input cannot be read otherwise"
            before = self._best, self.findings
            for changes in self._changes(before[0]):
                topics = {each.topic for each in changes}
                kept = {each: why for each, why in before[1].items() if each.topic not in topics}
                findings = kept | dict.fromkeys(changes, evidence)
                attempt = self._attempt(findings)
                if (
                    attempt
                    and attempt.reach > self._best.reach
                    and _is_open(changes[0], attempt, before[0])
                ):
                    self._best, self.findings = attempt, findings
                if not self._best.stops:
                    return
            if self._best is before[0]:
                return

    def _changes(self, attempt: Attempt) -> Iterable[list[Proposal]]:
        """A new meaning may overlap another token, so then the parser has to pick."""
        found = [
            each for each in dict.fromkeys(proposals(attempt)) if each.topic not in self._fixed
        ]
        if not self._may_overlap or attempt.grammar.definition.lexicon.is_contextual:
            return [[each] for each in found]
        comments = [[each] for each in found if each.answer == COMMENT]
        near = range(max(0, attempt.count - LOOK_BACK), attempt.count + 1)
        overlaps = any(len(attempt.tokens.matches(index)) > 1 for index in near)
        others = [[each, _BY_THE_PARSER] for each in found if each.answer != COMMENT]
        return [*comments, *([[_BY_THE_PARSER]] if overlaps else []), *others]

    def prune(self) -> None:
        self._left = len(self.findings)
        for proposal in sorted(self.findings, key=lambda each: -each.least_gain):
            without = {each: why for each, why in self.findings.items() if each != proposal}
            if (attempt := self._attempt(without)) is None:
                continue
            gain = self._best.count - self._best.tokens.index_at(attempt.reach)
            is_slight = bool(self._best.stops) and gain < proposal.least_gain
            if attempt.reach >= self._best.reach or is_slight:
                self._best, self.findings = attempt, without

    def name_the_overlap(self) -> None:
        tokens = self._best.tokens
        if _BY_THE_PARSER in self.findings and tokens.passed_over:
            at, usual = next(iter(tokens.passed_over.items()))
            line, column = self._source.locate(tokens.span(at).start)
            self.findings[_BY_THE_PARSER] = (
                f"{quote(tokens.text(at))} at {line}:{column} of the input fits as "
                f"{tokens.name(at)}, but not as {tokens.grammar.names[usual]}"
            )

    def _attempt(self, findings: Findings) -> Attempt | None:
        key = frozenset(findings)
        if key not in self._attempts and self._left > 0:
            self._left -= 1
            try:
                analysis = Analysis(self._read(self.dialect(findings)))
            except ParsedbgError:
                self._attempts[key] = None
            else:
                attempt = attempt_input(analysis, self._source, self._limits, self._progress)
                self._attempts[key] = attempt
        return self._attempts.get(key)


def _is_open(proposal: Proposal, attempt: Attempt, before: Attempt) -> bool:
    """Whether the file still leaves a reading open once the faults of its grammar are counted."""
    if proposal.margin is None:
        return True
    added = cycle_cost(attempt.grammar) - cycle_cost(before.grammar)
    return proposal.margin + max(added, 0) < OPEN


def _is_terminal_names(attempt: Attempt) -> bool:
    """In `id = num ;` every word is a terminal's name, and so none is a variable's."""
    words = attempt.text[:10_000].split()
    names = attempt.grammar.symbols
    return all(word in names for word in words) and any(sense_of(word).is_class for word in words)
