"""Rejections that the input's own evidence would have prevented, had it been taken."""

from dataclasses import replace

from parsedbg.evidence.search import dialect_for_input
from parsedbg.explain.rejection.probe import Probe
from parsedbg.explain.rejection.remedies import Remedies, add_lines
from parsedbg.grammar.diagnostics import listed
from parsedbg.grammar.guesses import Basis
from parsedbg.grammar.source import Source
from parsedbg.notation.dialect import declaration


def untaken_guesses(probe: Probe, remedies: Remedies, text: Source) -> tuple[str, int] | None:
    """The sentence, and how much of the input is read with its remedy."""
    given = remedies.overrides
    if given is None or given.dialect.only(Basis.INPUT).answers:
        return None
    dialect = dialect_for_input(
        probe.analysis,
        given.dialect,
        lambda dialect: remedies.read(replace(given, dialect=dialect)),
        text,
        probe.limits,
        probe.budget.progress,
    )
    answers = dialect.only(Basis.INPUT).answers
    if not answers:
        return None
    reach = remedies.reach(replace(given, dialect=dialect))
    lines = [declaration(topic, answer.text) for topic, answer in answers.items()]
    remedy = add_lines(lines) if remedies.reach(given, lines) >= reach else "leave out --no-guess"
    return f"the input needs another reading of {listed(list(answers), 'and')}; {remedy}", reach
