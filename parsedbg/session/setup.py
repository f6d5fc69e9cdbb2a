"""Everything that the user chose, and so everything that a run depends on."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from parsedbg.engine.recovery.strategies import (
    MAX_ERRORS,
    Recovery,
    default_strategy,
    sync_terminals,
)
from parsedbg.engine.run import Run
from parsedbg.grammar.diagnostics import Diagnostic, ParsedbgError
from parsedbg.grammar.model import Expansion, Grammar
from parsedbg.grammar.source import Source
from parsedbg.lexer.scanner import tokenize
from parsedbg.limits import DEFAULT_LIMITS, Limits
from parsedbg.notation.decoding import encoding_notes
from parsedbg.notation.reader import Overrides, read_grammar
from parsedbg.tables.methods import Tables
from parsedbg.tables.table import Method, Table

TYPED_INPUT = "<input>"
TEXTS = ("grammar", "input", "lexer")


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

    def read(self) -> Tables:
        grammar = read_grammar(self.grammar, self.overrides, self.lexer, self.limits)
        return Tables(grammar, self.limits, self.expansion)

    def recovery(self, grammar: Grammar) -> Recovery:
        try:
            sync_terminals(grammar, self.sync)
        except ValueError as error:
            raise ParsedbgError(str(error), grammar.source) from None
        usual = "panic" if self.sync else default_strategy(grammar)
        return Recovery(self.strategy or usual, self.sync, self.max_errors)

    def start(self, table: Table) -> Run | None:
        """A run on the input, if there is one."""
        if self.input is None:
            return None
        tokens = tokenize(table.grammar, self.input, self.token_names, self.limits)
        return Run(table, tokens, self.limits, recovery=self.recovery(table.grammar))
