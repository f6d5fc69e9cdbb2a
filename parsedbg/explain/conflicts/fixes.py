"""Fixes for a group of conflicts. Each is offered only after the table was rebuilt with it.

An edit is made to the text of the user's file and read back by the real reader, so what was tried
is exactly what would be saved.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from difflib import unified_diff
from weakref import WeakKeyDictionary

from parsedbg.explain.conflicts.declarations import operator_levels, preferring_shift
from parsedbg.explain.conflicts.edits import declarations_end, edited, insertion, is_yacc
from parsedbg.explain.conflicts.effects import Tally, changes, shrinkage, tally
from parsedbg.explain.conflicts.findings import OPERATORS, WEAK_METHOD, Kind, Survey, Verdict
from parsedbg.explain.conflicts.groups import Group, find_groups
from parsedbg.explain.conflicts.inlining import Inlining, Words
from parsedbg.explain.conflicts.phrases import Code, Phrase, Symbols, Terminals, phrase
from parsedbg.grammar.diagnostics import ParsedbgError, counted
from parsedbg.grammar.model import Grammar
from parsedbg.grammar.source import Source
from parsedbg.limits import Progress
from parsedbg.tables.lr.automaton import TooManyStates
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.methods import LALR, LL1, LR1, METHODS, RLL1, Tables
from parsedbg.tables.table import Method, Table, Verb

Reread = Callable[[Source], Grammar]
"""Reads a changed file with the options that the original was read with."""

_LR_TYPES = {"ielr": "ielr", "lr1": "canonical-lr"}
_LR_TYPE = re.compile(r"^(%define\s+lr\.type\s+)[\"{]?[\w-]+[\"}]?", re.MULTILINE)
_MOST_LR0_STATES_FOR_LR1 = 500


@dataclass(frozen=True)
class Fix:
    title: Phrase
    removed: int
    added: int
    caveats: Phrase
    original: Source
    text: str | None
    """The whole file as it would be; None if it is only a matter of choosing `method`."""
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


class Fixer:
    def __init__(self, tables: Tables, groups: list[Group], reread: Reread) -> None:
        self._tables = tables
        self._table = groups[0].table
        self._grammar = tables.grammar
        self._reread = reread
        self._before = tally(groups)
        self._tallies: WeakKeyDictionary[Table, Tally] = WeakKeyDictionary()

    def fixes(self, survey: Survey, progress: Progress) -> list[Fix]:
        found = [self._stronger_parser(survey, progress)]
        if isinstance(self._table, LrTable) and not WEAK_METHOD.issuperset(survey.kinds):
            found += [self._inlining(survey, progress), self._precedence(survey, progress)]
        elif Kind.MERGING in survey.kinds:
            found.append(self._inlining(survey, progress))
        return [fix for fix in found if fix]

    def _offer(self, group: Group, table: Table, title: Phrase, text: str | None) -> Fix | None:
        """A fix must help this group, and remove at least twice as many conflicts as it adds."""
        after = self._tally_of(table)
        removed, added = self._before - after, after - self._before
        if not removed & tally([group]) or 2 * added.total() > removed.total():
            return None
        counts, remain = (removed.total(), added.total()), table.has_unexpected_conflicts
        return Fix(title, *counts, (), self._grammar.source, text, table.method, remain)

    def _rebuilt(self, text: str, expected: set[Words], progress: Progress) -> Table | None:
        """None if `text` cannot be read, or is read as other productions than `expected`."""
        if text != self._grammar.source.text:
            with suppress(ParsedbgError):
                grammar = self._reread(replace(self._grammar.source, text=text))
                if _reachable(_productions(grammar), grammar) == _reachable(expected, grammar):
                    return Tables(grammar, self._tables.limits).get(self._table.method, progress)
        return None

    def _stronger_parser(self, survey: Survey, progress: Progress) -> Fix | None:
        own = tally([survey.group])
        best = None
        for method in self._stronger_methods(survey):
            try:
                table = self._tables.get(method, progress)
            except TooManyStates:
                continue
            if table.clashes and isinstance(table, LrTable) != isinstance(self._table, LrTable):
                continue
            title = phrase("Use the {} parser ({})", method.title, Code(f"-p {method.key}"))
            fix = self._offer(survey.group, table, title, self._asking_for(method))
            if fix and (best is None or fix.removed > best.removed):
                best = fix
            if best and not self._tally_of(table) & own:
                break
        return best

    def _stronger_methods(self, survey: Survey) -> Iterator[Method]:
        table = self._table
        if not isinstance(table, LrTable):
            yield from [RLL1] if table.method == LL1 and self._grammar.helpers else []
            yield from [] if survey.count(Verdict.AMBIGUOUS) else [LALR]
        elif WEAK_METHOD.intersection(survey.kinds):
            for method in METHODS[METHODS.index(table.method) + 1 :]:
                splits = method.key in _LR_TYPES
                affordable = method != LR1 or len(table.automaton) <= _MOST_LR0_STATES_FOR_LR1
                if affordable and (not splits or Kind.MERGING in survey.kinds):
                    yield method

    def _tally_of(self, table: Table) -> Tally:
        if table not in self._tallies:
            self._tallies[table] = tally(find_groups(table))
        return self._tallies[table]

    def _asking_for(self, method: Method) -> str | None:
        """A yacc file that declares `method`."""
        if not (is_yacc(self._grammar) and method.key in _LR_TYPES):
            return None
        source, kind = self._grammar.source, _LR_TYPES[method.key]
        text, replaced = _LR_TYPE.subn(rf"\g<1>{kind}", source.text)
        if not replaced:
            line = insertion(declarations_end(self._grammar), f"%define lr.type {kind}\n")
            text = edited(text, [line])
        with suppress(ParsedbgError):
            if self._reread(replace(source, text=text)).definition.preferred_parser == method.key:
                return text
        return None

    def _precedence(self, survey: Survey, progress: Progress) -> Fix | None:
        group, ambiguous = survey.group, survey.count(Verdict.AMBIGUOUS)
        if group.kind != "shift/reduce" or survey.count(Verdict.NO_AMBIGUITY) == survey.examined:
            return None
        if survey.kinds[0] in OPERATORS:
            texts, title = operator_levels(group), phrase("Declare precedence and associativity")
            meaning = "It chooses one meaning: check that this order of the operators is yours. "
        else:
            texts = preferring_shift(group)
            title = phrase("Declare that shifting {} wins", Terminals(group.terminals))
            meaning = "It chooses one meaning, the longest match. " if ambiguous else ""
        for text in dict.fromkeys(texts):
            table = self._rebuilt(text, _productions(self._grammar), progress)
            if table and (fix := self._offer(group, table, title, text)):
                effects = shrinkage(survey, table), changes(self._table, table)
                return replace(fix, caveats=phrase("{}{}{}", meaning, *effects))
        return None

    def _inlining(self, survey: Survey, progress: Progress) -> Fix | None:
        for symbols in self._worth_inlining(survey):
            inlining = Inlining(self._grammar, symbols)
            if not inlining.is_possible:
                continue
            text = inlining.text()
            table = self._rebuilt(text, inlining.expected(), progress)
            title = phrase("Inline {}", Symbols(symbols))
            if table and (fix := self._offer(survey.group, table, title, text)):
                caveats = "The grammar's language stays the same; the trees change shape."
                if survey.count(Verdict.AMBIGUOUS):
                    caveats += " The declared precedence then chooses one meaning."
                if inlining.touches_actions:
                    caveats += " The actions are not adjusted: move them and renumber their values."
                return replace(fix, caveats=phrase(caveats))
        return None

    def _worth_inlining(self, survey: Survey) -> Iterable[tuple[int, ...]]:
        grammar = self._grammar
        rivals = (rival for rival in survey.group.rivals if rival.verb is Verb.REDUCE)
        reduced = [grammar.productions[rival.production] for rival in rivals]
        if survey.count(Verdict.AMBIGUOUS) < survey.examined:
            symbols = tuple(dict.fromkeys(production.lhs for production in reduced))
            return dict.fromkeys([*((symbol,) for symbol in symbols[:2]), symbols])
        # In `E → E op E` the operators' own precedence is out of the production's reach.
        hiding = (each.rhs[1] for each in reduced if len(each.rhs) == 3 and not each.precedence)
        operators = tuple(dict.fromkeys(each for each in hiding if each in grammar.nonterminals))
        return [operators] if operators and grammar.precedence else []


def _productions(grammar: Grammar) -> set[Words]:
    return {tuple(grammar.names[s] for s in (p.lhs, *p.rhs)) for p in grammar.productions}


def _reachable(productions: set[Words], grammar: Grammar) -> set[Words]:
    by_lhs: dict[str, list[Words]] = {}
    for production in productions:
        by_lhs.setdefault(production[0], []).append(production)
    found = by_lhs.pop(grammar.names[-1], [])
    for production in found:
        found += (each for symbol in production[1:] for each in by_lhs.pop(symbol, ()))
    return set(found)
