"""Facts and links as sentences."""

import re

from parsedbg.explain.reasons.facts import Cause, Explanation, Fact, Kind, Link
from parsedbg.grammar.model import Precedence, TerminalSet
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.rll import RllTable
from parsedbg.tables.table import Table, Verb
from parsedbg.views import symbols
from parsedbg.views.line import Line, joined, sentence
from parsedbg.views.tables import dotted, table_view

_MOST_TERMINALS = 12

_CLAIMS = {
    Kind.NULLABLE: "{subject} {is} nullable",
    Kind.FIRST: "{member} {is} in FIRST({subject})",
    Kind.FOLLOW: "{member} {is} in FOLLOW({subject})",
    Kind.ITEM: "{subject} {is} in state {state}",
    Kind.LOOKAHEAD: "{member} {is} a lookahead of {subject} in state {state}",
}
_REASONS = {
    Cause.ALL_VANISH: "of {cited}",
    Cause.BEGINS: "{cited} begins with {symbol}",
    Cause.START_SYMBOL: "{start} is the start symbol, and the input ends after it",
    Cause.FOLLOWED: "{symbol} comes after {subject} in {cited}",
    Cause.ENDS: "{subject} ends {cited}",
    Cause.START_ITEM: "the parser starts with this item, and expects the input to end after it",
    Cause.GOTO: "state {place} moves here on {symbol}",
    Cause.CLOSURE: "the dot is before {symbol} in {cited}",
    Cause.GENERATED: "{next} comes after {symbol} in {cited}",
    Cause.INHERITED: "{symbol} ends {cited}, which hands on its lookaheads",
    Cause.ON_FOLLOW: "SLR reduces {cited} on all of FOLLOW({lhs})",
    Cause.DOT_BEFORE: "the dot is before {symbol} in {cited}",
    Cause.COMPLETE: "{cited} is complete",
    Cause.DERIVES_EMPTY: "{cited} can be empty, and then what follows {lhs} comes next",
    Cause.REACHES: "that leads to {cited}",
    Cause.RETURNS: "that leads to the end of {cited}, and then what follows {lhs} comes next",
    Cause.USELESS: "{cited} is in no derivation of a sentence, so the sets and tables leave it out",
    Cause.CANNOT_VANISH: "{cited} has {symbol}, which cannot be empty",
    Cause.ONLY_END: "only the end of the input comes after the whole of {start}",
    Cause.OTHER_KERNEL: "the moves into this state bring {cited}, which is another item",
    Cause.NOT_PREDICTED: "no item of state {place} has the dot before its left side",
    Cause.ABSENT: "that item is not in state {place} at all",
    Cause.NO_DOT_BEFORE: "no item of state {place} has the dot before {member}",
    Cause.NONE_COMPLETE: "no item of state {place} is complete, so there is nothing to reduce",
    Cause.OTHER_LOOKAHEADS: "{cited} is reduced only on {terminals}",
    Cause.OTHER_SELECTION: "to {action} takes {terminals}",
}


def _filled(template: str, **parts: Line | str) -> Line:
    pieces = re.split(r"\{(\w+)\}", template)
    return sentence(*(parts[text] if at % 2 else text for at, text in enumerate(pieces)))


class Wording:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.grammar = table.grammar
        self._cells = table_view(table)

    def _symbol(self, number: int) -> Line:
        return symbols.symbol(self.grammar, number) if number >= 0 else Line()

    def _terminals(self, terminals: TerminalSet) -> Line:
        shown = symbols.terminal_set(self.grammar, terminals, _MOST_TERMINALS)
        return Line("{ ", "dim").extend(shown).add(" }", "dim")

    def _subject(self, fact: Fact) -> Line:
        if fact.kind is Kind.CELL:
            return self._cells.row_label(fact.subject)
        if fact.state < 0:
            return self._symbol(fact.subject)
        assert isinstance(self.table, LrTable)
        items = self.table.automaton.items
        item = symbols.production(
            self.grammar, items.production[fact.subject], items.dot(fact.subject)
        )
        return Line("[", "dim").extend(item).add("]", "dim")

    def _cell(self, fact: Fact) -> Line:
        row = "In state " if isinstance(self.table, LrTable) else "At "
        return sentence(row, self._subject(fact), " on ", self._symbol(fact.member))

    def claim(self, fact: Fact, holds: bool) -> Line:
        if fact.kind is Kind.CELL:
            return self._cell(fact).add(" there is an entry" if holds else " there is no entry")
        return _filled(
            _CLAIMS[fact.kind].replace("{is}", "is" if holds else "is not"),
            subject=self._subject(fact),
            member=self._symbol(fact.member),
            state=symbols.state(fact.state),
        )

    def conclusion(self, link: Link) -> Line:
        """What a link shows, or helps to."""
        if link.fact.kind is not Kind.CELL or link.cause.denies:
            return self.claim(link.fact, not link.cause.denies)
        row, column = link.fact.subject, link.fact.member
        line = self._cell(link.fact)
        if link.cause is Cause.PRECEDENCE:
            won = {Verb.SHIFT: "the shift wins", Verb.REDUCE: "the reduction wins"}
            return line.add(f" {won[link.action.verb] if link.action else 'it is an error'}")
        assert link.action is not None
        entered = link.action in self.table.cell(row, column)
        line.add(": " if entered else ", but for precedence: ")
        return line.extend(self._cells.describe(row, link.action))

    def remark(self, explanation: Explanation) -> Line:
        """For a cell with rival entries, which one the parser takes."""
        kind, row, column, _ = explanation.fact
        if kind is not Kind.CELL or not explanation.holds or not self.table.cell(row, column)[1:]:
            return Line()
        taken = self._cells.describe(row, self.table.cell(row, column)[0])
        return Line("A conflict. ", "conflict").extend("By default the parser will ", taken, ".")

    def _cited(self, link: Link) -> Line:
        if link.production < 0:
            return Line()
        if link.place < 0:
            return symbols.production(self.grammar, link.production)
        if isinstance(self.table, RllTable):
            item = dotted(self.table, self.table.instructions[link.place])
        else:
            item = symbols.production(self.grammar, link.production, link.position)
        return Line("[", "dim").extend(item).add("]", "dim")

    def reason(self, link: Link) -> Line:
        """What comes after "because"."""
        if link.cause is Cause.PRECEDENCE:
            return self._verdict(link)
        production = self.grammar.productions[link.production]
        symbol = production.rhs[link.position] if 0 <= link.position < len(production.rhs) else -1
        line = _filled(
            self._template(link),
            cited=self._cited(link),
            subject=self._subject(link.fact),
            member=self._symbol(link.fact.member),
            symbol=self._symbol(symbol),
            next=self._symbol(link.premise.subject if link.premise else link.fact.member)
            if link.cause is Cause.GENERATED
            else "",
            lhs=self._symbol(production.lhs),
            start=self._symbol(self.grammar.start),
            place=symbols.state(link.place),
            terminals=self._terminals(link.terminals),
            action=self._cells.describe(link.fact.subject, link.action) if link.action else "",
        )
        if link.vanishing:
            names = joined(map(self._symbol, dict.fromkeys(link.vanishing)), ", ")
            line.extend(", where ", names, " can be empty")
        return line

    def _template(self, link: Link) -> str:
        cause, premise = link.cause, link.premise
        if cause is Cause.BEGINS_OTHERWISE:
            text = "can begin only with {terminals}" if link.terminals else "is always empty"
            follows = premise is not None and premise.kind is Kind.FOLLOW
            return f"{{cited}} {text}" + ", and {member} is not in FOLLOW({lhs})" * follows
        if cause is Cause.FOLLOWED_OTHERWISE:
            in_state = link.place >= 0
            inherited = "that item's lookaheads" if in_state else "FOLLOW({lhs})"
            sources = ["{terminals}"] * bool(link.terminals) + [inherited] * bool(premise)
            where = "in {cited}" + " of state {place}" * in_state
            return f"{where}, {{symbol}} is followed only by {' and '.join(sources)}"
        if cause is Cause.COMPLETE and premise and link.action and link.action.verb is Verb.REDUCE:
            rules = {
                Kind.ITEM: ", and LR(0) reduces whatever comes next",
                Kind.FOLLOW: ", and SLR reduces on FOLLOW({lhs})",
                Kind.LOOKAHEAD: " and has the lookahead {member}",
            }
            return _REASONS[cause] + rules[premise.kind]
        return _REASONS[cause] + "; it shifts only {terminals}" * (
            cause is Cause.NO_DOT_BEFORE and bool(link.terminals)
        )

    def _verdict(self, link: Link) -> Line:
        ours = self.grammar.productions[link.production].precedence
        theirs = self.grammar.precedence[link.fact.member]
        assert ours is not None
        line = self._cited(link).extend(" has the precedence of ", self._declared(ours))
        if ours.terminal != theirs.terminal:
            level = "tighter than" if ours.level > theirs.level else "looser than"
            level = "as tightly as" if ours.level == theirs.level else level
            line.extend(f", which binds {level} ", self._declared(theirs))
        ties = {"left": "a tie reduces", "right": "a tie shifts", "nonassoc": "a tie is an error"}
        if ours.level == theirs.level:
            line.add(f", and under %{theirs.associativity} {ties[theirs.associativity]}")
        return line

    def _declared(self, precedence: Precedence) -> Line:
        where = f" (%{precedence.associativity}, line {self.grammar.line_of(precedence.span)})"
        return Line(precedence.terminal, "terminal").add(where, "dim")
