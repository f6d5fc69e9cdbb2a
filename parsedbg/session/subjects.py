"""What a breakpoint can be on.

A subject is kept as text that names symbols, not numbers, and is looked up anew in each table. So
it follows its production or token through edits and changes of parser.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from parsedbg.engine.run import Run
from parsedbg.engine.timeline import Move
from parsedbg.grammar.model import Grammar
from parsedbg.lexer.fixed import terminals_by_word
from parsedbg.session.registry import CommandError, first_word, no_such, whole_number
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.rll import RllTable
from parsedbg.tables.table import Table

Test = Callable[[int], bool]
"""Takes a configuration; true if the debugger should stop there, before its step."""

KINDS = ("production", "rule", "state", "cell", "token", "at", "line", "conflict", "error")
_RULE_WORDS = ("rule", "nonterminal", "reduce", "expand", "call")
_TOKEN_WORDS = ("token", "terminal", "shift", "match")
_BARE = ("conflict", "error", "recovery", "step")
_ARROW = re.compile(r" (?:->|→) ")


class Subject(NamedTuple):
    kind: str
    first: int = 0
    second: int = 0


def subject_text(subject: Subject, table: Table) -> str:
    """The words that `read_subject` reads back."""
    kind, first, second = subject
    names = table.grammar.names
    if kind == "production":
        return table.grammar.describe(first)
    if kind in ("rule", "token"):
        return f"{kind} {names[first]}"
    if kind == "cell":
        row = first if _has_numbered_rows(table) else names[first]
        return f"cell {row} {table.column_name(second)}"
    if kind == "at":
        return f"at {first}:{second}"
    return kind if kind in _BARE else f"{kind} {first}"


def read_subject(text: str, table: Table) -> Subject:
    grammar = table.grammar
    word, rest = first_word(text)
    if _ARROW.match(text, len(word)) or (_ARROW.search(text) and word not in KINDS):
        return _written_production(text, grammar)
    if not rest:
        return _one_word(word, grammar)
    if word in ("production", *_RULE_WORDS) and rest.isdigit():
        return _numbered_production(rest, grammar)
    if word in ("production", *_RULE_WORDS) and _ARROW.search(rest):
        return _written_production(rest, grammar)
    if word in _RULE_WORDS:
        return Subject("rule", _symbol(rest, grammar, grammar.nonterminals, "nonterminal"))
    if word in _TOKEN_WORDS:
        return Subject("token", _symbol(rest, grammar, grammar.terminals, "terminal"))
    if word == "state":
        if not isinstance(table, LrTable):
            raise CommandError(f"{table.method.title} has no states")
        return Subject("state", _row(rest, table))
    if word == "cell":
        row, column = first_word(rest)
        return Subject("cell", _row(row, table), _column(column, table))
    if word in ("at", "position", "line"):
        return read_position(rest)
    raise no_such(word, list(KINDS), "kind of breakpoint")


def read_position(text: str) -> Subject:
    line, _, column = text.partition(":")
    if column:
        return Subject("at", whole_number(line), whole_number(column))
    return Subject("line", whole_number(line))


def _one_word(word: str, grammar: Grammar) -> Subject:
    if word in _BARE:
        return Subject(word)
    if word in grammar.symbols:
        symbol = grammar.symbols[word]
        return Subject("token" if grammar.is_terminal(symbol) else "rule", symbol)
    if word.isdigit():
        return _numbered_production(word, grammar)
    if re.fullmatch(r"\d+:\d+", word):
        return read_position(word)
    if word in KINDS or not word:
        raise CommandError("say on what, as in: break state 9, break rule expr, break at 3:5")
    raise no_such(word, [*grammar.names, *_BARE], "symbol")


def _symbol(name: str, grammar: Grammar, among: range, noun: str) -> int:
    for known in (grammar.symbols, terminals_by_word(grammar)):
        for spelling in (name, name[1:-1] if name[:1] in "'\"" else name):
            if known.get(spelling, -1) in among:
                return known[spelling]
    raise no_such(name, [grammar.names[symbol] for symbol in among], noun)


def _has_numbered_rows(table: Table) -> bool:
    return isinstance(table, LrTable | RllTable)


def _column(name: str, table: Table) -> int:
    if table.k == 1:
        return _symbol(name, table.grammar, range(len(table.grammar.names) - 1), "column")
    columns = {table.column_name(column): column for column in table.columns}
    if name not in columns:
        raise no_such(name, list(columns), "column")
    return columns[name]


def _row(name: str, table: Table) -> int:
    if not _has_numbered_rows(table):
        return _symbol(name, table.grammar, table.grammar.nonterminals, "nonterminal")
    if whole_number(name) not in table.rows:
        raise CommandError(f"the {table.method.title} table has no row {name}")
    return int(name)


def _numbered_production(number: str, grammar: Grammar) -> Subject:
    if not 0 < whole_number(number) < len(grammar.productions):
        raise CommandError(f"productions are numbered 1 to {len(grammar.productions) - 1}")
    return Subject("production", int(number))


def _written_production(text: str, grammar: Grammar) -> Subject:
    lhs, rhs = _ARROW.split(text, 1)
    productions = grammar.alternatives[_symbol(lhs, grammar, grammar.nonterminals, "nonterminal")]
    for production in productions:
        if grammar.describe(production.number).split() == f"{lhs} → {rhs}".split():
            return Subject("production", production.number)
    raise no_such(text, [grammar.describe(each.number) for each in productions], "production")


def token_at(subject: Subject, run: Run) -> int:
    """The token at, or next after, a line or a line and column."""
    source = run.tokens.source
    if not 0 < subject.first <= len(source.line_starts):
        raise CommandError(f"the input has no line {subject.first}")
    start, end = source.line_span(subject.first)
    return run.tokens.index_at(min(end, start + max(0, subject.second - 1)))


def test_for(subject: Subject, run: Run) -> Test:
    kind, first, second = subject
    timeline = run.timeline
    moves, positions = timeline.moves, timeline.positions

    def arrives(at: int) -> bool:
        return at == 0 or positions[at] != positions[at - 1]

    if kind == "production":
        return lambda at: timeline.production(at) == first
    if kind == "rule":
        return _rule_test(first, run)
    if kind == "state":
        return lambda at: timeline.labels[timeline.tops[at]] == first
    if kind == "cell":
        return lambda at: (first, second) in cells_used(run, at)
    if kind == "token":
        return lambda at: arrives(at) and run.tokens.terminal(positions[at]) == first
    if kind in ("at", "line"):
        token = token_at(subject, run)
        return lambda at: positions[at] == token and arrives(at)
    if kind == "conflict":
        return lambda at: run.is_conflict(run.step(at))
    if kind == "error":
        return lambda at: moves[at] in (Move.ERROR, Move.STOP)
    if kind == "recovery":
        return lambda at: Move(moves[at]).is_recovery and moves[at - 1] in (Move.ERROR, Move.QUIET)
    return lambda _: True


def _rule_test(nonterminal: int, run: Run) -> Test:
    numbers = {production.number for production in run.grammar.alternatives[nonterminal]}
    return lambda at: run.timeline.production(at) in numbers


def cells_used(run: Run, number: int) -> list[tuple[int, int]]:
    """The row and column of the cells that a step reads: for a reduction, the goto too."""
    step, timeline = run.step(number), run.timeline
    cells = [(step.row, step.column)] if step.row >= 0 else []
    if step.move is Move.REDUCE:
        uncovered = timeline.labels[timeline.below[timeline.tops[number + 1]]]
        cells.append((uncovered, run.grammar.productions[step.production].lhs))
    return cells
