"""The fixes that are tried for a group of conflicts. `verification` decides which are offered."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from parsedbg.analysis.transform.catalogue import rewrite
from parsedbg.explain.conflicts.declarations import operator_levels, preferring_shift
from parsedbg.explain.conflicts.edits import (
    Edit,
    GrammarFile,
    declarations_end,
    edited,
    insertion,
    is_yacc,
)
from parsedbg.explain.conflicts.effects import changes, shrinkage, tally
from parsedbg.explain.conflicts.findings import OPERATORS, WEAK_METHOD, Kind, Survey, Verdict
from parsedbg.explain.conflicts.groups import Group, find_groups
from parsedbg.explain.conflicts.inlining import Inlining
from parsedbg.explain.conflicts.phrases import Code, Symbols, Terminals, located, phrase
from parsedbg.explain.conflicts.verification import Fix, Reread, Verifier, productions_of
from parsedbg.grammar.build import build_grammar
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.model import Production
from parsedbg.limits import Progress
from parsedbg.tables.lr.automaton import TooManyStates
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.methods import LALR, LL1, LR1, METHODS, MOST_LR0_STATES_FOR_LR1, RLL1, Tables
from parsedbg.tables.table import Method, Table

__all__ = ["Fix", "Fixer", "Reread"]

_LR_TYPES = {"ielr": "ielr", "lr1": "canonical-lr"}
_LR_TYPE = re.compile(r"^(%define\s+lr\.type\s+)[\"{]?[\w-]+[\"}]?", re.MULTILINE)
_MOST_PRODUCTIONS_TO_REWRITE = 200
_TRANSFORMATIONS = {
    Kind.LEFT_RECURSION: "no-left-recursion",
    Kind.COMMON_PREFIX: "left-factored",
    Kind.FIRST_FIRST: "ll1",
}
_SAME_LANGUAGE = "The language stays the same; the trees change shape."
_OTHER_READING = "The rules still derive the same sentences, by the other reading."
_ACTION_LOST = " Its action goes with it, so the other reading must do that work."
_ONE_ORDER = "It chooses one meaning: check that this order of the operators is yours."


class Fixer:
    """Edits are worked out on the right expansion, where an alternative is one production."""

    def __init__(self, tables: Tables, groups: list[Group], reread: Reread) -> None:
        self._tables = tables
        self._table = groups[0].table
        self._grammar = tables.grammar
        self._file = GrammarFile(tables.grammar)
        self._reread = reread
        self._verifier = Verifier(tables, groups, reread)
        self._transformed: dict[str, Table | None] = {}

    def fixes(self, survey: Survey, progress: Progress) -> list[Fix]:
        found = [self._stronger_parser(survey, progress)]
        if not isinstance(self._table, LrTable):
            found.insert(0, self._transformation(survey, progress))
        elif survey.count(Verdict.AMBIGUOUS) == survey.examined:
            found.append(self._exposing(survey, progress) or self._precedence(survey, progress))
        elif not {Kind.NO_LOOKAHEAD, Kind.FOLLOW}.issuperset(survey.kinds):
            found += [self._inlining(survey, progress), self._precedence(survey, progress)]
        found.append(self._removal(survey, progress))
        return [fix for fix in found if fix]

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
            fix = self._verifier.offer(survey.group, table, title, self._asking_for(method))
            if fix and (best is None or fix.removed > best.removed):
                best = fix
            if best and not self._verifier.tally_of(table) & own:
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
                affordable = method != LR1 or len(table.automaton) <= MOST_LR0_STATES_FOR_LR1
                if affordable and (not splits or Kind.MERGING in survey.kinds):
                    yield method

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

    def _transformation(self, survey: Survey, progress: Progress) -> Fix | None:
        """This rewrites the whole file and drops its comments, so it is named but not applied."""
        name = _TRANSFORMATIONS.get(survey.kinds[0])
        if not name or len(self._grammar.productions) > _MOST_PRODUCTIONS_TO_REWRITE:
            return None
        for each in (name, "ll1"):
            if each not in self._transformed:
                self._transformed[each] = self._transform(each, progress)
            table = self._transformed[each]
            title = phrase("Rewrite the grammar with {}", Code(f"parsedbg transform --to {each}"))
            if table and (fix := self._verifier.offer(survey.group, table, title, None)):
                return replace(fix, caveats=phrase(_SAME_LANGUAGE))
        return None

    def _transform(self, name: str, progress: Progress) -> Table | None:
        limits = self._tables.limits
        with suppress(ParsedbgError):
            definition = rewrite(self._tables.analysis, name, limits, progress).definition
            return Tables(build_grammar(definition, limits), limits).get(self._table.method)
        return None

    def _precedence(self, survey: Survey, progress: Progress) -> Fix | None:
        group, ambiguous = survey.group, survey.count(Verdict.AMBIGUOUS)
        if group.kind != "shift/reduce" or survey.count(Verdict.NO_AMBIGUITY) == survey.examined:
            return None
        if survey.kinds[0] in OPERATORS:
            texts, title = operator_levels(group), phrase("Declare precedence and associativity")
            meaning = _ONE_ORDER + " "
        else:
            texts = preferring_shift(group)
            shifted = Terminals(group.terminals & ~(1 << self._grammar.end))
            title = phrase("Declare that shifting {} wins", shifted)
            meaning = "It chooses one meaning, the longest match. " if ambiguous else ""
        for text in dict.fromkeys(texts):
            table = self._verifier.rebuilt(text, productions_of(self._grammar), progress)
            if table and (fix := self._verifier.offer(group, table, title, text)):
                if (loss := shrinkage(survey, table)) is None:
                    return None
                caveats = phrase("{}{}{}", meaning, loss, changes(self._table, table))
                return replace(fix, caveats=caveats)
        return None

    def _removal(self, survey: Survey, progress: Progress) -> Fix | None:
        grammar, file = self._grammar, self._file
        causes = (cause for alike in survey.classes for cause in alike[0].causes)
        for redundant in (each.redundant for each in causes if each.redundant):
            production = self._whole_alternative(redundant)
            if not (production and (span := file.with_its_bar(production))):
                continue
            text = edited(grammar.source.text, [Edit(span, "")])
            table = self._verifier.rebuilt(text, productions_of(grammar, production), progress)
            title = phrase("Remove {}", located(self._table.grammar, redundant))
            if table and (fix := self._verifier.offer(survey.group, table, title, text)):
                lost = _ACTION_LOST * (file.extent(production) != production.span)
                return replace(fix, caveats=phrase(_OTHER_READING + lost))
        return None

    def _whole_alternative(self, production: Production) -> Production | None:
        """Its twin in the right expansion, unless it is a helper's or one of several variants."""
        written, rule = production.written, production.lhs
        variants = [p for p in self._table.grammar.alternatives[rule] if p.written is written]
        if written is None or len(variants) > 1:
            return None
        return next(each for each in self._grammar.alternatives[rule] if each.written is written)

    def _can_inline(self, symbols: tuple[int, ...]) -> bool:
        """A helper of the left expansion is a loop, or was too large to write out."""
        grammar = self._table.grammar
        return grammar.expansion == "right" or grammar.helpers.keys().isdisjoint(symbols)

    def _inlining(self, survey: Survey, progress: Progress) -> Fix | None:
        """Of the nonterminals whose reduction is contested: each of the first two, or else all."""
        contested = tuple(dict.fromkeys(each.lhs for each in survey.group.reduced))
        for symbols in dict.fromkeys([*((symbol,) for symbol in contested[:2]), contested]):
            if not self._can_inline(symbols):
                continue
            inlining = Inlining(self._file, symbols)
            table = self._inlined(inlining, progress)
            title = phrase("Inline {}", Symbols(symbols))
            if table and (
                fix := self._verifier.offer(survey.group, table, title, table.grammar.source.text)
            ):
                return replace(fix, caveats=phrase(_SAME_LANGUAGE + _on_actions(inlining)))
        return None

    def _inlined(self, inlining: Inlining, progress: Progress) -> Table | None:
        if not inlining.is_possible:
            return None
        return self._verifier.rebuilt(inlining.text(), inlining.expected(), progress)

    def _exposing(self, survey: Survey, progress: Progress) -> Fix | None:
        """In `E → E op E` a production cannot take its operator's precedence until it holds it."""
        group, grammar = survey.group, self._table.grammar
        infix = (each for each in group.reduced if len(each.rhs) == 3 and not each.precedence)
        hiding = tuple(dict.fromkeys(p.rhs[1] for p in infix if p.rhs[1] in grammar.nonterminals))
        single = all(
            len(each.rhs) == 1 and grammar.is_terminal(each.rhs[0])
            for symbol in hiding
            for each in grammar.alternatives[symbol]
        )
        if not (hiding and single and self._can_inline(hiding) and survey.kinds[0] in OPERATORS):
            return None
        inlining = Inlining(self._file, hiding)
        if (table := self._inlined(inlining, progress)) is None:
            return None
        title, rule = phrase("Inline {}", Symbols(hiding)), grammar.names[group.reduced[0].lhs]
        names = table.grammar.names
        left = [g for g in find_groups(table) if any(names[p.lhs] == rule for p in g.reduced)]
        for text in operator_levels(left[0]) if left else ():
            if declared := self._verifier.rebuilt(text, inlining.expected(), progress):
                table, title = declared, phrase("{} and declare precedence", title)
                break
        fix = self._verifier.offer(group, table, title, table.grammar.source.text)
        return fix and replace(fix, caveats=phrase(_ONE_ORDER + _on_actions(inlining)))


def _on_actions(inlining: Inlining) -> str:
    note = " The actions are copied as they are: adjust the values that they use."
    return note if inlining.touches_actions else ""
