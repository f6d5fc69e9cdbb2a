"""Everything that the user chose, and so everything that a run depends on."""

from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from parsedbg.analysis.sets import Analysis
from parsedbg.engine.recovery.strategies import (
    MAX_ERRORS,
    Recovery,
    default_strategy,
    sync_terminals,
)
from parsedbg.engine.run import Run
from parsedbg.evidence.contextual import scanner_for
from parsedbg.evidence.search import dialect_for_input
from parsedbg.grammar.diagnostics import Diagnostic, ParsedbgError
from parsedbg.grammar.guesses import Basis
from parsedbg.grammar.model import Expansion, Grammar
from parsedbg.grammar.source import Source
from parsedbg.lexer.scanner import NameScanner
from parsedbg.lexer.tokens import Tokens
from parsedbg.limits import DEFAULT_LIMITS, Limits, Progress
from parsedbg.notation.decoding import encoding_notes
from parsedbg.notation.dialect import Dialect
from parsedbg.notation.reader import Drafts, Overrides, read_grammar
from parsedbg.tables.methods import Tables
from parsedbg.tables.table import Method, Table

TYPED_INPUT = "<input>"
TEXTS = ("grammar", "input", "lexer")


class Settled(NamedTuple):
    """What was guessed or chosen, as a recording stores it."""

    dialect: Dialect
    expansion: Expansion


@dataclass(frozen=True)
class Setup:
    grammar: Source
    input: Source | None = None
    lexer: Source | None = None
    overrides: Overrides = field(default_factory=Overrides)
    method: Method | None = None
    """None for the grammar's default."""
    token_names: bool = False
    strategy: str | None = None
    """Of error recovery; None for the grammar's default."""
    sync: tuple[str, ...] = ()
    max_errors: int = MAX_ERRORS
    encoding: str | None = None
    """For reading the files again."""
    limits: Limits = DEFAULT_LIMITS
    expansion: Expansion | None = None
    """Of EBNF, for the LR parsers; None for the one with fewer conflicts."""
    guesses_from_input: bool = True

    def settled_as(self, settled: Settled) -> "Setup":
        overrides = replace(self.overrides, dialect=settled.dialect)
        return replace(self, overrides=overrides, expansion=settled.expansion)

    def reopened(self) -> "Setup":
        """With the guesses of a recording open again, for texts that it does not have."""
        dialect = self.overrides.dialect.only(Basis.USER)
        return replace(self, overrides=replace(self.overrides, dialect=dialect))

    def text(self, which: str) -> Source | None:
        """One of `TEXTS`."""
        return {"grammar": self.grammar, "input": self.input, "lexer": self.lexer}[which]

    def with_text(self, which: str, source: Source) -> "Setup":
        changes: dict[str, Any] = {which: source}
        return replace(self, **changes)

    def notes(self, grammar: Grammar) -> list[Diagnostic]:
        """What the user should know about how the input is read."""
        if self.input is None:
            return []
        notes = [] if self.encoding else encoding_notes(self.input)
        if grammar.definition.reading.notation == "yacc" and not (self.lexer or self.token_names):
            likely = self.grammar.name.rpartition(".")[0] + ".l"
            beside = not likely.startswith("<") and Path(likely).is_file()
            if not self.input.name.startswith("<") or beside:
                given = likely if beside else "FILE.l"
                message = f"tokens are read by their names and aliases; --lexer {given} gives rules"
                notes.append(Diagnostic("note", f"there is no lexer, so {message}", self.grammar))
        return notes

    def read(self, progress: Progress | None = None, known: Tables | None = None) -> Tables:
        """`known` are the tables for an earlier input. They stay if this one needs no others."""
        tables = known or self._tables(self.overrides.dialect)
        if self.input is None or self.token_names or not self.guesses_from_input:
            return tables
        dialect, read = (
            self._dialect_of(tables.grammar),
            partial(self._read, self.grammar, drafts={}),
        )
        found = dialect_for_input(
            tables.analysis, dialect, read, self.input, self.limits, progress or Progress()
        )
        return tables if found is dialect else self._tables(found)

    def read_edited(self, original: Grammar, source: Source) -> Grammar:
        """An edit of `original`, read with what the input has shown about that."""
        return self._read(source, replace(self._dialect_of(original), is_complete=False))

    def _dialect_of(self, grammar: Grammar) -> Dialect:
        shown = Dialect.settled_by(grammar.definition.reading.guesses).only(Basis.INPUT)
        given = self.overrides.dialect
        return replace(given, answers={**shown.answers, **given.answers})

    def _read(self, source: Source, dialect: Dialect, drafts: Drafts | None = None) -> Grammar:
        overrides = replace(self.overrides, dialect=dialect)
        return read_grammar(source, overrides, self.lexer, self.limits, drafts)

    def _tables(self, dialect: Dialect) -> Tables:
        return Tables(self._read(self.grammar, dialect), self.limits, self.expansion)

    def tokens(self, analysis: Analysis) -> Tokens | None:
        if self.input is None:
            return None
        if self.token_names:
            return NameScanner(analysis.grammar, self.input)
        return scanner_for(analysis, self.input, self.limits)

    def recovery(self, grammar: Grammar) -> Recovery:
        # Imported here, as commands that run no parser start faster without it.
        from parsedbg.explain.rejection.diagnosis import is_allowed

        try:
            sync_terminals(grammar, self.sync)
        except ValueError as error:
            raise ParsedbgError(str(error), grammar.source) from None
        usual = "panic" if self.sync else default_strategy(grammar)
        # Version 1 recordings hold repairs of valid inputs too.
        test = None if self.overrides.version_1 else is_allowed
        return Recovery(self.strategy or usual, self.sync, self.max_errors, test)

    def start(self, table: Table) -> Run | None:
        """A run on the input, if there is one."""
        if (tokens := self.tokens(table.analysis)) is None:
            return None
        return Run(table, tokens, self.limits, recovery=self.recovery(table.grammar))
