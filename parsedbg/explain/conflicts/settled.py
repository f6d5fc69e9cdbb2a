"""What precedence settled, and what it lacked where it did not."""

from dataclasses import dataclass, field

from parsedbg.explain.conflicts.phrases import Code, Phrase, Rule, name, phrase
from parsedbg.grammar.model import Grammar, Precedence, Production, TerminalSet, members
from parsedbg.tables.lr.precedence import Winner
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.table import Conflict, Table, Verb


@dataclass
class Settlement:
    """Cells in which precedence decided alike, and for one reason, on one production."""

    production: Production
    winner: Winner
    tie: bool
    terminals: TerminalSet = 0
    cells: list[tuple[int, int]] = field(default_factory=list)
    """States with terminals."""

    def reason(self, grammar: Grammar) -> Phrase:
        own = self.production.precedence
        assert own
        declared = _declaration(grammar, own)
        if self.tie:
            return phrase("same level: {}", declared)
        spans = (grammar.precedence[terminal].span for terminal in members(self.terminals))
        first, *others = sorted(set(map(grammar.line_of, spans)))
        lines = f"lines {first}–{others[-1]}" if others else f"line {first}"
        comparison = "tighter" if self.winner == "shift" else "looser"
        return phrase("declared {} ({}) than {}", comparison, lines, declared)


def _declaration(grammar: Grammar, precedence: Precedence) -> Phrase:
    text = Code(f"%{precedence.associativity} {precedence.terminal}")
    return phrase("{} (line {})", text, str(grammar.line_of(precedence.span)))


def settlements(table: Table) -> list[Settlement]:
    """In the order of the productions."""
    if not isinstance(table, LrTable):
        return []
    grammar = table.grammar
    found: dict[tuple[int, bool, Winner], Settlement] = {}
    for state, row in enumerate(table.action_rows):
        for terminal, number, winner in () if state in table.unreachable else row.resolutions:
            production = grammar.productions[number]
            assert production.precedence
            tie = production.precedence.level == grammar.precedence[terminal].level
            entry = found.setdefault((number, tie, winner), Settlement(production, winner, tie))
            entry.terminals |= 1 << terminal
            entry.cells.append((state, terminal))
    return [found[key] for key in sorted(found)]


def decider(grammar: Grammar, production: Production) -> int | None:
    """The last terminal, from which a production without `%prec` takes its precedence."""
    return next(filter(grammar.is_terminal, reversed(production.rhs)), None)


def lacking(table: LrTable, cell: Conflict) -> Phrase:
    """Why precedence left this cell alone."""
    grammar = table.grammar
    if cell.actions[0].verb is not Verb.SHIFT:
        text = "Precedence decides only between a shift and a reduction."
        return phrase(text) if grammar.precedence else ()
    production = grammar.productions[cell.actions[1].target]
    own = grammar.precedence.get(cell.terminal)
    if production.precedence and own:
        text = "Both sides have the level of {}, which gives no associativity."
        return phrase(text, _declaration(grammar, own))
    token, rule = name(cell.terminal), Rule(production.number)
    if production.precedence:
        return phrase("Precedence did not apply: {} has none.", token)
    last = decider(grammar, production)
    if production.written and production.written.precedence:
        why = phrase("{} is not declared", Code(f"%prec {production.written.precedence}"))
    elif last is None:
        why = phrase("it has neither a terminal nor a {}", Code("%prec"))
    elif last == cell.terminal:
        return phrase("Precedence did not apply: {} has none, and so neither has {}.", token, rule)
    else:
        why = phrase("its last terminal, {}, has none", name(last))
    also = () if own else phrase(" Nor has {}.", token)
    return phrase("Precedence did not apply: {} has none, as {}.{}", rule, why, also)
