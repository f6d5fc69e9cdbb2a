"""The Python API: names and plain values over the numbered structures inside."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from parsedbg.analysis.warnings import diagnose
from parsedbg.engine import run as engine
from parsedbg.engine.tree import flat_tree
from parsedbg.explain.rejection import diagnosis as rejection
from parsedbg.grammar import model
from parsedbg.grammar.source import Source
from parsedbg.notation.decoding import read_source, text_source
from parsedbg.notation.encodings import read_grammar_file
from parsedbg.notation.reader import Overrides
from parsedbg.session.setup import TYPED_INPUT, Setup
from parsedbg.tables.methods import default_method, method_named
from parsedbg.tables.table import Table
from parsedbg.views.errors import error_diagnostic
from parsedbg.views.machines import machine_view
from parsedbg.views.rejection import diagnosis_message

FilePath = str | os.PathLike[str]


@dataclass(frozen=True)
class Production:
    number: int
    lhs: str
    rhs: tuple[str, ...]


@dataclass(frozen=True)
class Token:
    terminal: str
    text: str
    line: int
    column: int


@dataclass(frozen=True)
class Node:
    symbol: str
    children: int | None
    """How many children follow in the preorder list; None for a leaf."""
    token: Token | None


@dataclass(frozen=True)
class ParseError:
    found: Token
    expected: tuple[str, ...]
    message: str


@dataclass(frozen=True)
class Diagnosis:
    cause: str
    step: int | None
    message: str


def _productions(grammar: model.Grammar) -> tuple[Production, ...]:
    names = grammar.names
    return tuple(
        Production(each.number, names[each.lhs], tuple(names[symbol] for symbol in each.rhs))
        for each in grammar.productions[1:]
    )


class Grammar:
    """Made by `load_grammar` or `read_grammar`."""

    def __init__(self, setup: Setup) -> None:
        if setup.expansion not in (None, *model.EXPANSIONS):
            raise ValueError(f"there is no expansion {setup.expansion}; choose right, left or None")
        self._setup = setup
        self._tables = setup.read()
        self._grammar = grammar = self._tables.grammar
        names = grammar.names
        self.start: str = names[grammar.start]
        self.terminals: tuple[str, ...] = names[: grammar.end]
        self.nonterminals: tuple[str, ...] = tuple(names[each] for each in grammar.nonterminals)
        self.productions: tuple[Production, ...] = _productions(grammar)

    @property
    def warnings(self) -> list[str]:
        return [str(each) for each in diagnose(self._tables.analysis)]

    def nullable(self, symbol: str) -> bool:
        return self._grammar.symbols[symbol] in self._tables.analysis.nullable

    def first(self, symbol: str) -> frozenset[str]:
        return self._named(self._tables.analysis.first, symbol)

    def follow(self, nonterminal: str) -> frozenset[str]:
        return self._named(self._tables.analysis.follow, nonterminal)

    def _named(self, sets: list[int], symbol: str) -> frozenset[str]:
        return frozenset(self._grammar.names_in(sets[self._grammar.symbols[symbol]]))

    def parser(self, kind: str | None = None) -> "Parser":
        """Builds a parser; `kind` is what `--parser` takes."""
        method = method_named(kind) if kind else default_method(self._grammar)
        return Parser(self, self._tables.get(method))


class Parser:
    """Made by `Grammar.parser`."""

    def __init__(self, grammar: Grammar, table: Table) -> None:
        self.grammar = grammar
        self._table = table
        self.kind: str = table.method.key
        self.conflicts: int = table.conflict_count
        self.states: int | None = table.figures().get("states")
        self.expansion: str = table.grammar.expansion
        self.productions: tuple[Production, ...] = (
            grammar.productions if self.expansion == "right" else _productions(table.grammar)
        )

    def run(self, text: str, *, tokens: bool = False, recovery: str = "none") -> "Run":
        """Parses `text`; with `tokens`, that is terminal names separated by white space.

        `recovery` is what `--recovery` takes; by default the run stops at the first error.
        """
        source = text_source(TYPED_INPUT, text)
        setup = replace(self.grammar._setup, input=source, token_names=tokens, strategy=recovery)
        started = setup.start(self._table)
        assert started is not None
        started.finish()
        if started.failure:
            raise started.failure
        return Run(self, started)


class Run:
    """Made by `Parser.run`: the sequence of its steps, any of which is read in constant time."""

    def __init__(self, parser: Parser, run: engine.Run) -> None:
        self._parser = parser
        self._run = run
        self._view = machine_view(run)
        self.accepted: bool = run.accepted
        self.errors: tuple[ParseError, ...] = tuple(
            ParseError(
                self._token(error.position),
                tuple(sorted(run.grammar.names_in(error.expected))),
                error_diagnostic(run, error).message,
            )
            for error in run.errors
        )

    def __len__(self) -> int:
        return len(self._run)

    def __getitem__(self, number: int) -> "Step":
        step = self._run.step(range(len(self))[number])
        return Step(
            step.number,
            step.move.name.lower(),
            self._token(step.position),
            self._parser.productions[step.production - 1] if step.production > 0 else None,
            self._run.is_conflict(step),
            self,
        )

    def __iter__(self) -> Iterator["Step"]:
        return map(self.__getitem__, range(len(self)))

    @property
    def in_language(self) -> bool | None:
        """Whether the rules derive the input, whatever this parser did; None if not decided."""
        found = rejection.diagnose(self._run)
        return found.in_language if found else True

    @property
    def diagnosis(self) -> Diagnosis | None:
        """Why the input was rejected, worked out when first asked for."""
        found = rejection.diagnose(self._run)
        if found is None:
            return None
        return Diagnosis(found.cause.value, found.step, diagnosis_message(self._run, found))

    @property
    def output(self) -> list[int]:
        """The numbers of the parser's productions, in the order applied."""
        return list(self._run.timeline.output)

    @property
    def tree(self) -> list[Node]:
        """In preorder. After a fatal error, what had been built."""
        names = self._run.grammar.names
        return [
            Node(names[symbol], children, None if token is None else self._token(token))
            for symbol, children, token in flat_tree(self._run, len(self))
        ]

    def _token(self, position: int) -> Token:
        tokens = self._run.tokens
        line, column = tokens.source.locate(tokens.span(position).start)
        return Token(tokens.name(position), tokens.text(position), line, column)


@dataclass(frozen=True)
class Step:
    """One action, and the parser just before it."""

    number: int
    action: str
    lookahead: Token
    production: Production | None
    conflict: bool
    _owner: Run = field(repr=False, compare=False)

    @property
    def stack(self) -> tuple[str, ...]:
        """The symbols on the stack, bottom first."""
        run = self._owner._run
        symbols = [run.machine.symbol(cell) for cell in run.stack(self.number)]
        return tuple(run.grammar.names[each] for each in reversed(symbols) if each >= 0)

    @property
    def state(self) -> int | None:
        """The state on top of an LR stack."""
        run = self._owner._run
        return run.step(self.number).row if run.machine.bottom_up else None

    @property
    def explanation(self) -> str:
        return self._owner._view.narration(self.number).plain.removeprefix("Next: ")


def _typed(text: str | None) -> Source | None:
    return None if text is None else text_source(TYPED_INPUT, text)


def load_grammar(
    path: FilePath,
    *,
    lexer: FilePath | None = None,
    start: str | None = None,
    encoding: str | None = None,
    sample: str | None = None,
    expansion: model.Expansion | None = "right",
) -> Grammar:
    """Reads a grammar file in any notation. Raises `ParsedbgError` if it cannot be used.

    `sample` is an input to take as evidence on what the file leaves open.
    `expansion` is what `--expansion` takes, or None to choose as the command line does. By default
    every parser has the grammar's own `productions`.
    """
    source = read_grammar_file(os.fspath(path), encoding)
    token_rules = read_source(os.fspath(lexer), encoding) if lexer else None
    overrides = Overrides(start=start)
    return Grammar(Setup(source, _typed(sample), token_rules, overrides, expansion=expansion))


def read_grammar(
    text: str,
    *,
    start: str | None = None,
    sample: str | None = None,
    expansion: model.Expansion | None = "right",
) -> Grammar:
    """Like `load_grammar`, for the text of a grammar."""
    source = text_source("<grammar>", text)
    return Grammar(Setup(source, _typed(sample), None, Overrides(start=start), expansion=expansion))
