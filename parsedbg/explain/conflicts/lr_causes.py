"""Why a cell of an LR table has a conflict, from the weakest reason to the strongest.

An action may be impossible with this lookahead (LR(0), SLR); the actions may be possible only
after different prefixes (LALR); or the conflict is one of canonical LR(1) too, and then it comes
from an ambiguity, from too short a lookahead, or from something that no search could tell.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache, cached_property

from parsedbg.explain.conflicts.ambiguities import ambiguity_cause, duplicate_cause
from parsedbg.explain.conflicts.derivation import MARK, Node, TooLarge, frontier
from parsedbg.explain.conflicts.examples import with_proof
from parsedbg.explain.conflicts.findings import Cause, Explanation, Kind, Verdict
from parsedbg.explain.conflicts.lookahead import MOST_TOKENS, tokens_needed
from parsedbg.explain.conflicts.lr_examples import LrFinder
from parsedbg.explain.conflicts.phrases import (
    Phrase,
    Rule,
    Symbols,
    Terminals,
    located,
    name,
    phrase,
)
from parsedbg.explain.conflicts.settled import lacking
from parsedbg.grammar.model import Production
from parsedbg.limits import Limits, Progress
from parsedbg.tables.lr.automaton import Automaton, TooManyStates
from parsedbg.tables.lr.canonical import build_lr1
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.table import Action, Conflict, Verb

_SMALL_AUTOMATON = 200
"""Up to here LR(1) states are named by number as well as by their prefix."""


class LrCauses:
    def __init__(self, finder: LrFinder, exact: LrTable) -> None:
        self._finder = finder
        self._exact = exact
        self._grammar = finder.table.grammar
        self._witnesses = cache(self._witness)

    def explain(self, cell: Conflict, effort: int, progress: Progress) -> Explanation:
        finder, possible = self._finder, self._finder.possible(cell)
        proof = []
        if len(possible) < 2:
            verdict, causes = Verdict.NO_AMBIGUITY, [self._too_weak(cell, possible)]
        elif self._only_by_merging(cell, possible, progress):
            verdict, causes = Verdict.NO_AMBIGUITY, [self._merging(cell, possible, progress)]
        elif proof := finder.proof(cell, possible, effort, progress):
            verdict, causes = Verdict.AMBIGUOUS, [ambiguity_cause(proof, cell.terminal)]
        else:
            verdict, cause = self._unproven(cell, possible, effort, progress)
            causes = [*self._early_choices(cell, possible), cause]
        examples = with_proof(finder, cell, proof, progress)
        note = lacking(finder.table, cell) if verdict is not Verdict.NO_AMBIGUITY else ()
        return Explanation(cell, verdict, causes, examples, note)

    def _reduced(self, actions: list[Action]) -> list[Production]:
        return [self._grammar.productions[a.target] for a in actions if a.verb is Verb.REDUCE]

    def _too_weak(self, cell: Conflict, possible: list[Action]) -> Cause:
        follow, terminal = self._finder.table.analysis.follow, name(cell.terminal)
        wrong = [action for action in cell.actions if action not in possible]
        in_follow = [p for p in self._reduced(wrong) if follow[p.lhs] >> cell.terminal & 1]
        needs_lalr = len(in_follow) + len(possible) > 1
        if not needs_lalr:
            production = next(each for each in self._reduced(wrong) if each not in in_follow)
            text = (
                "LR(0) reduces by {} whatever comes next, but {} never follows {}. SLR, which "
                "reduces only on FOLLOW, has no conflict here."
            )
            rule = located(self._grammar, production)
            return Cause(Kind.NO_LOOKAHEAD, phrase(text, rule, terminal, name(production.lhs)))
        production = in_follow[0]
        really = self._finder.lookaheads(cell.row, Action(Verb.REDUCE, production.number))
        text = (
            "{} is in FOLLOW({}) because of {}, but it cannot occur here: in this state only {} "
            "can come after {}. LALR, which keeps lookaheads for each state, has no conflict here."
        )
        parts = terminal, name(production.lhs), self._witnesses(production.lhs, cell.terminal)
        return Cause(Kind.FOLLOW, phrase(text, *parts, Terminals(really), Rule(production.number)))

    def _witness(self, symbol: int, terminal: int) -> Phrase:
        """A sentential form in which `terminal` follows `symbol`."""
        builder = self._finder.builder
        above = builder.climb(0, symbol, terminal, builder.anywhere) or []
        holder = Node(symbol, 0, [Node(symbol), Node(MARK)])
        with suppress(TooLarge):
            form = frontier(builder.show_lookahead(builder.under(above, holder), terminal))
            return phrase("the form {}", Symbols(tuple(each for each in form if each != MARK)))
        return phrase("another rule")

    def _only_by_merging(self, cell: Conflict, possible: list[Action], progress: Progress) -> bool:
        with suppress(TooLarge):
            shifts = possible[0].verb is Verb.SHIFT
            return not shifts and self._finder.prefix(cell, possible, 2, progress) is None
        return False

    def _merging(self, cell: Conflict, possible: list[Action], progress: Progress) -> Cause:
        text: Phrase = phrase(
            "No prefix allows two of these actions on {}; the conflict comes from merging LR(1) "
            "states that have the same items.",
            name(cell.terminal),
        )
        for action in possible[:2]:
            path = self._finder.prefix(cell, [action], 1, progress) or [0]
            symbols = tuple(map(self._finder.automaton.symbol, path[1:]))
            lookaheads = self._finder.prefixes.lookaheads_after(path)
            one, other = (
                phrase("{} on {}", Rule(a.target), Terminals(lookaheads[self._finder.item_of(a)]))
                for a in possible[:2]
            )
            template = " {}, reached by {}, reduces {} and {}."
            text += phrase(template, self._lr1_state(symbols), Symbols(symbols), one, other)
        return Cause(Kind.MERGING, text + phrase(" LR(1) keeps them apart."))

    @cached_property
    def _canonical(self) -> Automaton | None:
        automaton = self._finder.automaton
        with suppress(TooManyStates):
            if len(automaton) <= _SMALL_AUTOMATON and automaton.cores is None:
                return build_lr1(automaton, Limits(states=10 * _SMALL_AUTOMATON), Progress())
        return None

    def _lr1_state(self, symbols: tuple[int, ...]) -> str:
        if self._canonical is None:
            return "One"
        state = 0
        for symbol in symbols:
            state = self._canonical.moves[state][symbol]
        return f"LR(1) state {state}"

    def _unproven(
        self, cell: Conflict, possible: list[Action], effort: int, progress: Progress
    ) -> tuple[Verdict, Cause]:
        if duplicate := duplicate_cause(self._grammar, self._reduced(possible)):
            return Verdict.DUPLICATE, duplicate
        work, terminal = self._finder.patience * effort // 2, name(cell.terminal)
        if tokens := tokens_needed(self._exact, cell, possible, work, progress):
            text = (
                "The parser must choose on seeing {}, but only what comes later tells which action "
                "is right: {} tokens of lookahead are enough. LR(1) has this conflict too."
            )
            return Verdict.NO_AMBIGUITY, Cause(Kind.LOOKAHEAD, phrase(text, terminal, str(tokens)))
        text = (
            "Both actions can be right after the same prefix with {} next, so LR(1) has this "
            "conflict too. The search found no sentence with two trees, and no proof that {} "
            "tokens of lookahead would decide."
        )
        return Verdict.UNDECIDED, Cause(Kind.UNKNOWN, phrase(text, terminal, str(MOST_TOKENS)))

    def _early_choices(self, cell: Conflict, possible: list[Action]) -> Iterator[Cause]:
        grammar = self._grammar
        for production in self._reduced(possible):
            line, terminal = str(grammar.line_of(production.span)), name(cell.terminal)
            if production.written and production.written.mid_rule:
                text = (
                    "The action in the middle of the rule on line {} must run before {} is read, "
                    "which commits the parser to that rule too early. Move the action past the "
                    "symbols that the competing rules have in common."
                )
                yield Cause(Kind.MID_RULE, phrase(text, line, terminal))
                return
            if production.lhs in grammar.helpers and not grammar.is_left_loop(production.lhs):
                text = (
                    "{} stands for an option, loop or group on line {}. The parser must reduce {} "
                    "before {} is read, a choice that the same alternatives written out would let "
                    "it put off."
                )
                parts = name(production.lhs), line, Rule(production.number), terminal
                yield Cause(Kind.HELPER, phrase(text, *parts))
                return
