"""Which class is it? Places a grammar among the LL and LR classes, with the reason for each no.

The classes are those of the productions alone: a table that precedence has to mend is a no.
Inclusions spare most of the work. A conflict of LALR is one of SLR and of LR(0), and an LL(1) or
LALR grammar is LR(1). IELR stands in for the canonical automaton: precedence aside, it has a
conflict just when that has one.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from parsedbg.analysis.digraph import on_cycles, shortest_cycle
from parsedbg.analysis.lookahead_k import LookaheadSets, String, unpadded
from parsedbg.analysis.sets import Analysis
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.model import Grammar
from parsedbg.limits import Budget, OutOfWork, Progress, collector_paused
from parsedbg.tables.llk import Clash, clash_in_one_context, endless_prefix, strong_clashes
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.methods import IELR, LALR, LL1, LR0, LR1, RLL1, SLR, Tables
from parsedbg.tables.rll import Operation, RllTable
from parsedbg.tables.table import Method, Verb

DEFAULT_MOST_K = 3
DEFAULT_WORK = 1_500_000
_LONGEST_PREFIX = 16

STRONG_LLK = Method("strong_llk", "strong LL(k)")
LLK = Method("llk", "LL(k)")


class Symbols(NamedTuple):
    symbols: tuple[int, ...]


class Cited(NamedTuple):
    """A production, or with `dot` an item."""

    production: int
    dot: int | None = None


class OnLine(NamedTuple):
    line: int


Reason = tuple[str | Symbols | Cited | OnLine, ...]
"""A sentence, in pieces that a view can style."""


@dataclass(frozen=True)
class Verdict:
    method: Method
    member: bool | None
    """None where it is not decided. For the LL(k) classes, of the k that were tried."""
    reason: Reason = ()
    lookahead: String = ()
    k: int | None = None
    """The least k that will do."""
    for_no_k: bool = False
    with_precedence: bool = False
    """Whether precedence settles every conflict of a table that would have some."""

    @property
    def lines(self) -> list[int]:
        return sorted({part.line for part in self.reason if isinstance(part, OnLine)})


def classify(
    tables: Tables,
    most_k: int = DEFAULT_MOST_K,
    work: int = DEFAULT_WORK,
    progress: Progress | None = None,
) -> list[Verdict]:
    """For LL(1), RLL(1), strong LL(k), LL(k), LR(0), SLR, LALR and LR(1), in that order.

    A verdict is on the expansion of EBNF that its method uses.
    """
    with collector_paused():
        table = tables.get(LL1, progress)
        clash, ll1 = None, Verdict(LL1, True)
        if conflict := next(table.conflicts(), None):
            clash = Clash((conflict.terminal,), *(each.target for each in conflict.actions[:2]))
            ll1 = _ll_no(tables.grammar, LL1, clash)
        rll1 = _rll1(tables, progress) if tables.grammar.helpers else replace(ll1, method=RLL1)
        deeper = _DeeperLookahead(tables.analysis, list(table.clashes), clash, progress)
        llk = deeper.verdicts(most_k, tables.limits.allowance(work))
        # That the right expansion is LL(1) says nothing about the left one.
        is_ll1 = not clash and tables.choice(progress).expansion == "right"
        return [ll1, rll1, *llk, *_lr(tables, is_ll1, progress)]


def _line_of(grammar: Grammar, production: int) -> OnLine:
    return OnLine(grammar.line_of(grammar.productions[production].span))


def _cite(grammar: Grammar, production: int, dot: int | None = None) -> Reason:
    return Cited(production, dot), " ", _line_of(grammar, production)


def _ll_no(grammar: Grammar, method: Method, clash: Clash, lead: str = "") -> Verdict:
    lookahead = unpadded(clash.lookahead, grammar.end)
    rivals = *_cite(grammar, clash.one), " and ", *_cite(grammar, clash.other)
    reason = f"{lead}with ", Symbols(lookahead), " next, both ", *rivals, " apply"
    return Verdict(method, False, reason, lookahead)


def _rll1(tables: Tables, progress: Progress | None) -> Verdict:
    grammar, table = tables.grammar, tables.get(RLL1, progress)
    assert isinstance(table, RllTable)
    conflict = next(table.conflicts(), None)
    if conflict is None:
        return Verdict(RLL1, True)
    decision = table.instructions[conflict.row]
    one, other = (decision.arms[each.target] for each in conflict.actions[:2])
    rule = Symbols((decision.rule,))
    trouble: Reason
    if decision.production < 0:
        first, second = (
            (f"{arm.index + 1} ", _line_of(grammar, arm.production)) for arm in (one, other)
        )
        trouble = "alternatives ", *first, " and ", *second, " of ", rule, " both apply"
    else:
        place = rule, " ", OnLine(grammar.line_of(table.expression_at(decision).span))
        arms = f"alternatives {one.index + 1} and {other.index + 1}"
        if decision.operation is Operation.CHOICE:
            trouble = f"{arms} of a choice in ", *place, " both apply"
        elif decision.operation is Operation.OPTION:
            trouble = "an option in ", *place, " could be taken or skipped"
        else:
            trouble = "a loop in ", *place, " could go on or end"
    lookahead = (conflict.terminal,)
    return Verdict(RLL1, False, ("with ", Symbols(lookahead), " next, ", *trouble), lookahead)


class _DeeperLookahead:
    """Tries k = 2, 3 and so on for strong and full LL(k), starting from the LL(1) conflicts."""

    def __init__(
        self, analysis: Analysis, rows: list[int], clash: Clash | None, progress: Progress | None
    ) -> None:
        self._analysis, self._grammar = analysis, analysis.grammar
        self._rows, self._progress = rows, progress
        self._clashes = dict.fromkeys((STRONG_LLK, LLK), clash) if clash else {}
        """For each class, a conflict at the largest k that is known not to do."""
        self._least: dict[Method, int] = {} if clash else {STRONG_LLK: 1, LLK: 1}

    def verdicts(self, most_k: int, work: int) -> list[Verdict]:
        if self._clashes and (cause := self._left_recursion() or self._endless_prefix(work // 10)):
            reason = *cause, ", so LL(k) for no k"
            return [Verdict(each, False, reason, for_no_k=True) for each in (STRONG_LLK, LLK)]
        budget = Budget(work, self._progress)
        with suppress(OutOfWork):
            for k in range(2, most_k + 1):
                if STRONG_LLK in self._least:
                    break
                self._try(k, budget)
        return [self._verdict(each, most_k) for each in (STRONG_LLK, LLK)]

    def _try(self, k: int, budget: Budget) -> None:
        unrefuted = [each for each in self._clashes if each not in self._least]
        # A conflict often outlasts the next token too, and its own terminals are cheap to try.
        suspects = {each for method in unrefuted for each in self._clashes[method].lookahead}
        for within in (sum(1 << terminal for terminal in suspects), -1):
            sets = LookaheadSets(self._analysis, k, budget, within)
            for clash in strong_clashes(sets, self._rows):
                if STRONG_LLK in unrefuted:
                    unrefuted.remove(STRONG_LLK)
                    self._clashes[STRONG_LLK] = clash
                if unrefuted and (full := clash_in_one_context(sets, clash.lookahead)):
                    unrefuted.remove(LLK)
                    self._clashes[LLK] = full
                if not unrefuted:
                    return
        self._least.update(dict.fromkeys(unrefuted, k))

    def _verdict(self, method: Method, most_k: int) -> Verdict:
        if k := self._least.get(method):
            return Verdict(method, True, (f"the least k is {k}",), k=k)
        clash = self._clashes[method]
        k = len(clash.lookahead)
        if k >= most_k:
            return _ll_no(self._grammar, method, clash, f"for no k up to {k}: ")
        lead = f"k = {k + 1} is too costly to try (see --max-work), and {k} is not enough: "
        return replace(_ll_no(self._grammar, method, clash, lead), member=None)

    def _left_recursion(self) -> Reason:
        analysis = self._analysis
        cycles = on_cycles(analysis.left_corners)
        if not cycles:
            return ()
        first, second, *_ = shortest_cycle(analysis.left_corners, cycles[0][0])
        production = next(
            each
            for each in analysis.alternatives[first]
            if second in each.rhs and analysis.first_of(each.rhs[: each.rhs.index(second)])[1]
        )
        cited = _cite(self._grammar, production.number)
        return Symbols((first,)), " is left recursive through ", *cited

    def _endless_prefix(self, work: int) -> Reason:
        try:
            found = endless_prefix(self._analysis, self._rows, Budget(work, self._progress))
        except OutOfWork:
            return ()
        if found is None:
            return ()
        one, other = (_cite(self._grammar, each) for each in (found.one, found.other))
        lead = () if found.lead in ((), found.loop) else (Symbols(found.lead), " and then ")
        prefix: Reason = *lead, Symbols(found.loop), " repeated without limit"
        if len(found.lead + found.loop) > _LONGEST_PREFIX:
            prefix = ("the same input of any length",)
        return *one, " and ", *other, " can both begin with ", *prefix


def _lr(tables: Tables, is_ll1: bool, progress: Progress | None) -> list[Verdict]:
    def judged(method: Method, builder: Method) -> Verdict:
        try:
            return _lr_verdict(method, tables.lr(builder, progress))
        except ParsedbgError as error:
            return Verdict(method, None, (error.diagnostic.message,))

    verdicts = [lalr := judged(LALR, LALR)]
    for method in (SLR, LR0):
        stronger = verdicts[0]
        # Whether precedence mends a weaker table too can only be seen by building it.
        builds = stronger.member or (stronger.member is False and tables.grammar.precedence)
        verdicts.insert(0, judged(method, method) if builds else replace(stronger, method=method))
    if lalr.member or is_ll1:
        return [*verdicts, Verdict(LR1, True)]
    if lalr.member is None:
        return [*verdicts, replace(lalr, method=LR1)]
    lr1 = judged(LR1, IELR)
    if lr1.member:
        verdicts[-1] = replace(lalr, reason=(*lalr.reason, ", because LR(1) states were merged"))
    return [*verdicts, lr1]


def _lr_verdict(method: Method, table: LrTable) -> Verdict:
    found = next(_lr_clashes(table), None)
    if found is None:
        return Verdict(method, True)
    state, terminal, shifts, productions = found
    grammar = table.grammar
    first = (
        _shift(table, state, terminal)
        if shifts
        else ("reduce by ", *_cite(grammar, productions[0]))
    )
    second = "reduce by ", *_cite(grammar, productions[-1])
    place = f"{IELR.title} state" if table.automaton.cores else "state"
    mended = not table.conflict_count
    lead = "only precedence makes the table conflict-free: " if mended else ""
    where = f"{lead}with ", Symbols((terminal,)), f" next, {place} {state} could "
    reason = *where, *first, " or ", *second
    return Verdict(method, False, reason, (terminal,), with_precedence=mended)


def _lr_clashes(table: LrTable) -> Iterator[tuple[int, int, bool, list[int]]]:
    """A state, a terminal, whether a shift competes, and the reductions that make it two actions.

    The conflicts that remain come first, then those that precedence settled.
    """
    for state, terminal, actions in table.conflicts():
        reductions = [each.target for each in actions[:2] if each.verb is Verb.REDUCE]
        yield state, terminal, len(reductions) == 1, reductions
    for state, row in enumerate(table.action_rows):
        yield from ((state, each.terminal, True, [each.production]) for each in row.resolutions)


def _shift(table: LrTable, state: int, terminal: int) -> Reason:
    automaton, items = table.automaton, table.automaton.items
    if terminal not in automaton.moves[state]:
        return ("accept",)
    item = automaton.kernels[automaton.moves[state][terminal]][0] - 1
    return "shift for ", *_cite(table.grammar, items.production[item], items.dot(item))
