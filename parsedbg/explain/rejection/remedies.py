"""Follows a remedy as its user would, by reading the grammar again with those lines or flags."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import product

import regex

from parsedbg.analysis.sets import Analysis
from parsedbg.evidence.contextual import scanner_for
from parsedbg.explain.rejection.probe import Probe, reach_of
from parsedbg.grammar.definition import TokenRule
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.guesses import Basis
from parsedbg.grammar.model import Grammar
from parsedbg.grammar.source import NOWHERE, Source
from parsedbg.notation.dialect import Dialect
from parsedbg.notation.reader import Overrides, read_grammar
from parsedbg.notation.writer import token_line

_CHARACTER_COST = 4
"""Of reading the grammar, in items."""


def takes_flags(grammar: Grammar) -> bool:
    """Whether the grammar's file has no place for token rules."""
    definition = grammar.definition
    is_foreign = definition.reading.notation in ("yacc", "antlr", "lark")
    return is_foreign or definition.lexicon.source != definition.source


def add_lines(lines: Sequence[str]) -> str:
    return "add to the grammar  " + "  and  ".join(lines)


class Remedies:
    def __init__(self, probe: Probe, text: Source) -> None:
        self._probe, self._text = probe, text
        self._grammar = probe.analysis.grammar
        self._definition = self._grammar.definition
        self._skipped = [each for each in self._definition.lexicon.rules if each.terminal is None]

    @cached_property
    def overrides(self) -> Overrides | None:
        """Those with which the grammar was read. A run does not keep them, so they are deduced."""
        definition, rules = self._definition, self._definition.lexicon.rules
        flags = [each for each in rules if each.span == NOWHERE and not each.implied]
        known = Overrides(
            start=definition.start,
            tokens=tuple((each.terminal, each.pattern) for each in flags if each.terminal),
            skips=tuple(each.pattern for each in flags if not each.terminal),
            dialect=Dialect.settled_by(definition.reading.guesses).only(Basis.USER, Basis.INPUT),
        )
        epsilons = None, "none", dict(definition.reading.habits).get("empty word", "ε")
        for epsilon, notation in product(epsilons, (None, definition.reading.notation)):
            overrides = replace(known, epsilon=epsilon, notation=notation)
            with suppress(ParsedbgError):
                again = self.read(overrides).definition
                if (again.alternatives, again.lexicon.rules) == (definition.alternatives, rules):
                    return overrides
        return None

    def read(self, overrides: Overrides, lines: Sequence[str] = ()) -> Grammar:
        source, lexer = self._definition.source, self._definition.lexicon.source
        self._probe.budget.spend(_CHARACTER_COST * len(source.text))
        edited = replace(source, text="\n".join([source.text, *lines])) if lines else source
        return read_grammar(
            edited, overrides, None if lexer == source else lexer, self._probe.limits
        )

    def reach(self, overrides: Overrides | None, lines: Sequence[str] = ()) -> int:
        """How much of the input is read then; none of it if the grammar is refused."""
        if overrides is None:
            return 0
        try:
            analysis = Analysis(self.read(overrides, lines))
        except ParsedbgError:
            return 0
        probe = Probe(analysis, self._probe.budget, self._probe.limits)
        tokens = scanner_for(analysis, self._text, probe.limits)
        return reach_of(tokens, probe.failure(tokens))

    def for_rules(self, rules: Sequence[TokenRule], reach: int) -> str | None:
        """Lines or else flags that add these rules, and get at least as far as `reach`."""
        if self.overrides and not takes_flags(self._grammar):
            # A declaration ends the guessing, so the lines must do without what the input showed.
            unaided = replace(self.overrides, dialect=self.overrides.dialect.only(Basis.USER))
            lines = self._lines(rules)
            if self.reach(unaided, lines) >= reach:
                return add_lines(lines)
        return self.as_flags(rules, reach)

    def _lines(self, rules: Sequence[TokenRule]) -> list[str]:
        """The first `%skip` ends the skipping that was implied, so it has to include that."""
        implied = [each.pattern for each in self._skipped if each.implied]
        lines = []
        for rule in rules:
            if rule.terminal is None:
                rule, implied = replace(rule, pattern="|".join([*implied, rule.pattern])), []
            lines.append(token_line(rule, (), ()))
        return lines

    def as_flags(self, rules: Sequence[TokenRule], reach: int) -> str | None:
        tokens = [(each.terminal, _pattern(each)) for each in rules if each.terminal]
        skips = [each.pattern for each in rules if not each.terminal]
        if skips:
            # `--skip` replaces the comments that were guessed, which follow the rule for blanks.
            guessed = [each for each in self._skipped[1:] if each.implied and each.span == NOWHERE]
            skips += [each.pattern for each in guessed]
        if given := self.overrides:
            flagged = replace(given, tokens=(*given.tokens, *tokens), skips=(*given.skips, *skips))
            if self.reach(flagged) < reach:
                return None
        flags = [f"--skip {_for_shell(pattern)}" for pattern in skips]
        flags += [f"--token {_for_shell(f'{name}={pattern}')}" for name, pattern in tokens]
        return "give  " + "  and  ".join(flags)


def _pattern(rule: TokenRule) -> str:
    pattern = regex.escape(rule.pattern, special_only=True) if rule.literal else rule.pattern
    # This escape spares the shell a quote inside quotes.
    return regex.sub(r"\\?'|(\\.)", lambda found: found[1] or r"\x27", pattern)


def _for_shell(word: str) -> str:
    return "'" + word.replace("'", r"'\''") + "'"
