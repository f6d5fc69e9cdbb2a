"""What a fix does to the conflicts, to the parser's decisions, and to what it accepts."""

from collections import Counter
from collections.abc import Iterable

from parsedbg.engine.machine import ACCEPTED, Machine
from parsedbg.engine.run import machine_for
from parsedbg.engine.trial import Trial
from parsedbg.explain.conflicts.findings import OPERATORS, Kind, Survey
from parsedbg.explain.conflicts.groups import Group, weight
from parsedbg.explain.conflicts.phrases import Phrase, Symbols, phrase
from parsedbg.grammar.diagnostics import counted
from parsedbg.grammar.model import members
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.rll import RllTable
from parsedbg.tables.table import Table, Verb

Tally = Counter[tuple[str, tuple[str, ...]]]

_CELLS_TRIED = 20


def tally(groups: Iterable[Group]) -> Tally:
    """Conflicts by lookahead and by what competes, which survive a renumbering of the rows."""
    found: Tally = Counter()
    for group in groups:
        table, grammar = group.table, group.table.grammar
        for block in group.blocks:
            if isinstance(table, LrTable):
                reduced = (each.target for each in block.actions if each.verb is Verb.REDUCE)
                rivals = group.kind, *map(grammar.describe, reduced)
            elif isinstance(table, RllTable):
                rivals = (grammar.names[table.instructions[block.row].rule],)
            else:
                rivals = (grammar.names[grammar.helpers.get(block.row, block.row)],)
            for terminal in members(block.terminals):
                found[grammar.names[terminal], rivals] += weight(table, block)
    return found


def changes(old: Table, new: Table) -> Phrase:
    """Compares the decisions of two tables over one automaton, where `old` had conflicts."""
    if len(old.rows) != len(new.rows):
        return ()
    changed = 0
    for row, terminal, actions in old.conflicts():
        column = new.grammar.symbols[old.grammar.names[terminal]]
        changed += new.is_blocked(row, column) or new.cell(row, column)[:1] != actions[:1]
    if changed:
        return phrase("The parser decides differently in {}.", counted(changed, "cell"))
    return phrase("The parser decides as it does now.")


def shrinkage(survey: Survey, new: Table) -> Phrase | None:
    """Tries the group's example sentences on the table that precedence gives.

    None if it rejects them all: that silences the conflict by breaking the parser.
    """
    names = survey.group.table.grammar.names
    tried = (cell for alike in survey.classes for cell in alike[:_CELLS_TRIED])
    routes = (example.route for cell in tried for example in cell.examples)
    sentences = [route.terminals for route in routes if route and not route.overruled]
    machine = machine_for(new)
    lost = [each for each in sentences if not _accepts(machine, [names[t] for t in each])]
    if lost:
        text = phrase("It shrinks the language: the sentence {} is rejected. ", Symbols(lost[0]))
        return text if len(lost) < len(sentences) else None
    if {*OPERATORS, Kind.DANGLING}.issuperset(survey.kinds):
        return ()
    return phrase("It may shrink the language: what needs the losing action is rejected. ")


def _accepts(machine: Machine, names: list[str]) -> bool:
    grammar, top = machine.grammar, machine.timeline.tops[0]
    with Trial(machine) as trial:
        for terminal in [*map(grammar.symbols.__getitem__, names), grammar.end]:
            if (top := trial.feed(top, terminal)) < 0:
                break
    return top == ACCEPTED
