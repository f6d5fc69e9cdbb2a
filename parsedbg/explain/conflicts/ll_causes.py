"""Why a cell of an LL(1) or RLL(1) table has more than one entry."""

from collections.abc import Sequence
from itertools import combinations, takewhile

from parsedbg.analysis.digraph import shortest_cycle
from parsedbg.explain.conflicts.ambiguities import ambiguity_cause, duplicate_cause
from parsedbg.explain.conflicts.derivation import after_mark, path_to
from parsedbg.explain.conflicts.examples import Example, with_proof
from parsedbg.explain.conflicts.findings import Cause, Explanation, Kind, Verdict
from parsedbg.explain.conflicts.groups import left_recursive
from parsedbg.explain.conflicts.ll_examples import LlFinder
from parsedbg.explain.conflicts.phrases import Code, Phrase, Rule, Symbols, located, name, phrase
from parsedbg.grammar.model import Production
from parsedbg.limits import Progress
from parsedbg.tables.table import Conflict


class LlCauses:
    """Where the grammar is known to be `unambiguous`, no search for two trees is made."""

    def __init__(self, finder: LlFinder, unambiguous: bool) -> None:
        self._finder = finder
        self._unambiguous = unambiguous
        self._grammar = finder.table.grammar
        self._analysis = finder.table.analysis
        self._recursive = left_recursive(finder.table)

    def explain(self, cell: Conflict, effort: int, progress: Progress) -> Explanation:
        finder = self._finder
        proof = [] if self._unambiguous else finder.proof(cell, cell.actions, effort, progress)
        examples = with_proof(finder, cell, proof, progress)
        productions = [finder.production(cell, action) for action in cell.actions]
        causes = [
            duplicate_cause(self._grammar, productions)
            or self._nullable_loop(productions)
            or self._left_recursion(productions, cell.terminal)
            or self._common_prefix(productions)
            or self._overlap(productions, cell.terminal, examples)
        ]
        if proof:
            causes.append(ambiguity_cause(proof, cell.terminal))
            return Explanation(cell, Verdict.AMBIGUOUS, causes, examples)
        verdict = Verdict.NO_AMBIGUITY if self._unambiguous else Verdict.UNDECIDED
        if causes[0].kind is Kind.DUPLICATE:
            verdict = Verdict.DUPLICATE
        return Explanation(cell, verdict, causes, examples)

    def _nullable_loop(self, productions: Sequence[Production]) -> Cause | None:
        for production in productions:
            *body, last = production.rhs or (-1,)
            is_loop = last == production.lhs and last in self._grammar.helpers
            if is_loop and self._analysis.nullable.issuperset(body):
                text = (
                    "The body of the loop on line {}, {}, can be empty, so the parser cannot tell "
                    "going round without reading anything from not going round."
                )
                line = str(self._grammar.line_of(production.span))
                return Cause(Kind.NULLABLE_LOOP, phrase(text, line, Symbols(tuple(body))))
        return None

    def _left_recursion(self, productions: Sequence[Production], terminal: int) -> Cause | None:
        production = next((each for each in productions if each.number in self._recursive), None)
        if production is None:
            return None
        hidden = takewhile(self._analysis.nullable.__contains__, production.rhs)
        corners = production.rhs[: len(list(hidden)) + 1]
        edges = [*self._analysis.left_corners]
        edges[production.lhs] = dict.fromkeys(corners)
        first, *others = (self._grammar.names[s] for s in shortest_cycle(edges, production.lhs))
        cycle = [first, *(f"{each} …" for each in others)]
        text = (
            "{} can begin with itself through {}; the cycle is {}. Seeing {} does not tell how "
            "often to go round it before reading anything."
        )
        parts = name(production.lhs), located(self._grammar, production), Code(" ⇒ ".join(cycle))
        return Cause(Kind.LEFT_RECURSION, phrase(text, *parts, name(terminal)))

    def _common_prefix(self, productions: Sequence[Production]) -> Cause | None:
        for one, other in combinations(productions, 2):
            pairs = takewhile(
                lambda pair: pair[0] == pair[1], zip(one.rhs, other.rhs, strict=False)
            )
            if prefix := tuple(symbol for symbol, _ in pairs):
                text = (
                    "{} and {} both begin with {}, and the parser must choose before reading it. "
                    "Left factoring puts the choice off until they differ."
                )
                rules = located(self._grammar, one), located(self._grammar, other)
                return Cause(Kind.COMMON_PREFIX, phrase(text, *rules, Symbols(prefix)))
        return None

    def _overlap(
        self, productions: Sequence[Production], terminal: int, examples: Sequence[Example]
    ) -> Cause:
        grammar, lhs = self._grammar, name(productions[0].lhs)
        starting = [each for each in productions if self._finder.begins_with(each, terminal)]
        empty = [each for each in productions if each not in starting]
        if len(starting) > 1:
            rules = located(grammar, starting[0]), located(grammar, starting[1])
            text = "{} and {} can both begin with {}."
            return Cause(Kind.FIRST_FIRST, phrase(text, *rules, name(terminal)))
        follows = self._where_it_follows(empty[0], examples)
        if starting:
            text = "{} can begin {}. But {} can also be empty, by {}, and then {} comes next{}."
            parts = name(terminal), located(grammar, starting[0]), lhs, Rule(empty[0].number)
            return Cause(Kind.FIRST_FOLLOW, phrase(text, *parts, name(terminal), follows))
        text = "{} and {} can both be empty, so both are chosen where {} comes next{}."
        rules = located(grammar, empty[0]), located(grammar, empty[1])
        return Cause(Kind.TWO_EMPTY, phrase(text, *rules, name(terminal), follows))

    def _where_it_follows(self, empty: Production, examples: Sequence[Example]) -> Phrase:
        """The production in which the erased symbol and the lookahead part."""
        for example in examples:
            following = after_mark(example.derivation)
            if example.spine[-1].production == empty.number and following:
                above = path_to(example.derivation, following[0])
                fork = [node for node in above if node in example.spine][-1]
                production = self._grammar.productions[fork.production]
                return phrase(", in {}", located(self._grammar, production))
        return ()
