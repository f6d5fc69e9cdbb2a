"""Precedence declarations that might settle a group of shift/reduce conflicts.

These are proposals only: `fixes` reads each back and rebuilds the table before offering it.
"""

from collections.abc import Iterator
from itertools import groupby

from parsedbg.explain.conflicts.custom import (
    LOOSEST,
    OPERAND,
    PREFIX,
    UNKNOWN,
    associativity_of,
    lookahead_rank,
    place_of,
    rank_of,
)
from parsedbg.explain.conflicts.edits import (
    Edit,
    after_colon,
    declarations_end,
    edited,
    insertion,
    is_yacc,
    line_start,
)
from parsedbg.explain.conflicts.groups import Group
from parsedbg.explain.conflicts.settled import decider
from parsedbg.grammar.expressions import references
from parsedbg.grammar.model import Production, members
from parsedbg.grammar.source import Span
from parsedbg.notation.writer import write_symbol


class _Draft:
    """New levels and `%prec` marks. Terminals are spelt as in the rules, or else as `written`."""

    def __init__(self, group: Group, as_in_rules: bool) -> None:
        self.grammar = grammar = group.table.grammar
        self.edits: list[Edit] = []
        self.productions = group.reduced
        self.terminals = [each for each in members(group.terminals) if each != grammar.end]
        self._as_in_rules = as_in_rules
        self._spans = {
            reference.name: reference.span
            for alternative in grammar.definition.alternatives
            for reference in references(alternative.body)
        }

    def spelt(self, terminal: int) -> str:
        name = self.grammar.names[terminal]
        if self._as_in_rules:
            return self.grammar.source.text[slice(*self._spans[name])]
        return write_symbol(name, [self.grammar.names[each] for each in self.grammar.nonterminals])

    def fresh(self, word: str) -> str:
        """A name for a level that no terminal has. An earlier fix may have declared it."""
        while word in self.grammar.symbols:
            word += "_"
        return word

    def mark(self, production: Production, word: str) -> None:
        if production.written and not production.written.precedence:
            parts = production.written.body.parts
            offset = parts[-1].span.end if parts else production.span.end
            offset = max(offset, after_colon(self.grammar, production.written.lhs_span.start))
            # Written-out options make several productions of one alternative.
            if Span(offset, offset) not in (each.span for each in self.edits):
                self.edits.append(insertion(offset, f" %prec {word}"))

    def declare(self, level: int, kind: str, words: list[str]) -> None:
        """Adds a level before the one that has the index `level` now."""
        levels, text = self.grammar.definition.precedence, self.grammar.source.text
        declared = {name for each in levels for name in each.terminals}
        words = [word for word in dict.fromkeys(words) if word not in declared]
        line = f"%{kind} {' '.join(words)}"
        if not words:
            return
        if level < len(levels):
            self.edits.append(insertion(line_start(text, levels[level].span.start), line + "\n"))
        elif levels and (after := text.find("\n", levels[-1].span.end)) >= 0:
            self.edits.append(insertion(after + 1, line + "\n"))
        elif levels:
            self.edits.append(insertion(len(text), "\n" + line))
        else:
            self.edits.append(insertion(declarations_end(self.grammar), line + "\n"))

    @property
    def text(self) -> str:
        return edited(self.grammar.source.text, self.edits)


def _drafts(group: Group) -> Iterator[_Draft]:
    yield _Draft(group, as_in_rules=True)
    if not is_yacc(group.table.grammar):
        yield _Draft(group, as_in_rules=False)


def preferring_shift(group: Group) -> Iterator[str]:
    """Ranks the reductions below every level, and the lookaheads that lack one above."""
    for draft in _drafts(group):
        grammar, low = draft.grammar, []
        for production in draft.productions:
            last = decider(grammar, production)
            if production.precedence or not production.written:
                continue
            if last is None or last in draft.terminals:
                low.append(draft.fresh("PREFER_SHIFT"))
                draft.mark(production, low[-1])
            else:
                low.append(draft.spelt(last))
        draft.declare(0, "precedence", low)
        high = [draft.spelt(each) for each in draft.terminals if each not in grammar.precedence]
        draft.declare(len(grammar.definition.precedence), "precedence", high)
        yield draft.text


def operator_levels(group: Group) -> Iterator[str]:
    """Gives each operator the level and associativity that it customarily has."""
    for draft in _drafts(group):
        grammar = draft.grammar
        lacking = (each for each in draft.terminals if each not in grammar.precedence)
        ranks = {draft.spelt(each): lookahead_rank(group, each) for each in lacking}
        for production in draft.productions:
            if not production.precedence:
                _rank_production(draft, group, production, ranks)
        for rank, words in groupby(sorted(ranks, key=ranks.__getitem__), ranks.__getitem__):
            index, joins = place_of(grammar, rank)
            if joins:
                end = grammar.definition.precedence[index].span.end
                draft.edits.append(insertion(end, " " + " ".join(words)))
            else:
                draft.declare(index, associativity_of(rank), list(words))
        yield draft.text


def _rank_production(
    draft: _Draft, group: Group, production: Production, ranks: dict[str, int]
) -> None:
    grammar, last = draft.grammar, decider(draft.grammar, production)
    is_infix = bool(production.rhs) and not grammar.is_terminal(production.rhs[0])
    unknown = UNKNOWN if is_infix else PREFIX if len(production.rhs) == 2 else LOOSEST
    if production.written and production.written.precedence:
        ranks.setdefault(production.written.precedence, unknown)
    elif not is_infix and (last is None or last in draft.terminals):
        word = draft.fresh("UNARY" if unknown == PREFIX else "LOOSEST")
        ranks[word] = unknown
        draft.mark(production, word)
    elif last is not None:
        ranks.setdefault(draft.spelt(last), rank_of(grammar, grammar.names[last], unknown))
    elif first := group.table.analysis.first_of(production.rhs[1:])[0] & group.terminals:
        operands = (each for each in members(first) if ranks.get(draft.spelt(each)) == OPERAND)
        draft.mark(production, draft.spelt(next(operands, next(members(first)))))
