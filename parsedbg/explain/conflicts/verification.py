"""A fix, and the rebuilding that earns it the name.

An edit is made to the text of the user's file and read back by the real reader, so what was tried
is exactly what would be saved.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from difflib import unified_diff
from weakref import WeakKeyDictionary

from parsedbg.explain.conflicts.effects import Tally, tally
from parsedbg.explain.conflicts.groups import Group, find_groups
from parsedbg.explain.conflicts.inlining import Words
from parsedbg.explain.conflicts.phrases import Phrase
from parsedbg.grammar.diagnostics import ParsedbgError, counted
from parsedbg.grammar.model import Grammar, Production
from parsedbg.grammar.source import Source
from parsedbg.limits import Progress
from parsedbg.tables.methods import Tables
from parsedbg.tables.table import Method, Table

_EXPECT = re.compile(r"(?m)^(?P<directive>[ \t]*%expect(?P<rr>[-_]rr)?[ \t]+)(?P<count>[0-9]{1,9})")

Reread = Callable[[Source], Grammar]
"""Reads a changed file with the options that the original was read with."""


@dataclass(frozen=True)
class Fix:
    title: Phrase
    removed: int
    added: int
    caveats: Phrase
    original: Source
    text: str | None
    """The whole file as it would be; None where the fix is another command or parser."""
    method: Method
    leaves_unexpected: bool
    """Whether conflicts beyond `%expect` remain."""

    @property
    def outcome(self) -> str:
        added = f"{self.added:,}" if self.added else "none"
        return f"removes {counted(self.removed, 'conflict')}, adds {added}"

    @property
    def diff(self) -> list[str]:
        """A unified diff, without line ends."""
        if self.text is None:
            return []
        old, new = (re.findall(r".*\n|.+", text) for text in (self.original.text, self.text))
        lines = unified_diff(old, new, self.original.name, self.original.name, n=2)
        unended = "\n\\ No newline at end of file"
        return "\n".join(x[:-1] if x[-1] == "\n" else x + unended for x in lines).split("\n")


class Verifier:
    def __init__(self, tables: Tables, groups: list[Group], reread: Reread) -> None:
        self._tables = tables
        self._table = groups[0].table
        self._grammar = tables.grammar
        self._reread = reread
        self._before = tally(groups)
        self._tallies: WeakKeyDictionary[Table, Tally] = WeakKeyDictionary()

    def offer(self, group: Group, table: Table, title: Phrase, text: str | None) -> Fix | None:
        """A fix must help this group, and remove at least twice as many conflicts as it adds."""
        after = self.tally_of(table)
        removed, added = self._before - after, after - self._before
        if not removed & tally([group]) or 2 * added.total() > removed.total():
            return None
        counts, remain = (removed.total(), added.total()), table.has_unexpected_conflicts
        text = text and _expecting_no_more_than(text, table)
        return Fix(title, *counts, (), self._grammar.source, text, table.method, remain)

    def rebuilt(self, text: str, expected: set[Words], progress: Progress) -> Table | None:
        """None if `text` cannot be read, or is read as other productions than `expected`.

        Those are in the right expansion. The table is in that of the table to be fixed, so that
        a change of expansion is not taken for an effect of the edit.
        """
        if text != self._grammar.source.text:
            with suppress(ParsedbgError):
                grammar = self._reread(replace(self._grammar.source, text=text))
                if _reachable(productions_of(grammar), grammar) == _reachable(expected, grammar):
                    tables = self._tables.after_edit(grammar, self._table.grammar.expansion)
                    return tables.get(self._table.method, progress)
        return None

    def tally_of(self, table: Table) -> Tally:
        if table not in self._tallies:
            self._tallies[table] = tally(find_groups(table))
        return self._tallies[table]


def _expecting_no_more_than(text: str, table: Table) -> str:
    """Bison refuses a file that expects more conflicts than it has."""

    def lowered(match: re.Match[str]) -> str:
        found = table.figures().get("reduce_reduce" if match["rr"] else "shift_reduce")
        is_stale = found is not None and found < int(match["count"])
        return f"{match['directive']}{found}" if is_stale else match[0]

    return _EXPECT.sub(lowered, text)


def productions_of(grammar: Grammar, without: Production | None = None) -> set[Words]:
    kept = (each for each in grammar.productions if each is not without)
    return {tuple(grammar.names[symbol] for symbol in (each.lhs, *each.rhs)) for each in kept}


def _reachable(productions: set[Words], grammar: Grammar) -> set[Words]:
    by_lhs: dict[str, list[Words]] = {}
    for production in productions:
        by_lhs.setdefault(production[0], []).append(production)
    found = by_lhs.pop(grammar.names[-1], [])
    for production in found:
        found += (each for symbol in production[1:] for each in by_lhs.pop(symbol, ()))
    return set(found)
