"""The list of groups, and of what precedence settled."""

from collections.abc import Sequence

from parsedbg.explain.conflicts.findings import Survey, Verdict
from parsedbg.explain.conflicts.groups import Group
from parsedbg.explain.conflicts.phrases import Phrase, Terminals, phrase
from parsedbg.explain.conflicts.settled import Settlement
from parsedbg.grammar.diagnostics import counted
from parsedbg.grammar.model import Grammar
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.table import Table
from parsedbg.views import symbols
from parsedbg.views.conflicts.prose import numbers, paragraph, rival_line, wrapped_prose
from parsedbg.views.line import Line, joined

VERDICT_ROLES = {
    Verdict.AMBIGUOUS: "error",
    Verdict.NO_AMBIGUITY: "good",
    Verdict.DUPLICATE: "error",
    Verdict.UNDECIDED: "warning",
}
_SHORT_KINDS = {
    "shift/reduce": "s/r",
    "reduce/reduce": "r/r",
    "FIRST/FIRST": "1st/1st",
    "FIRST/FOLLOW": "1st/fol",
}
_NARROW, _WIDE = 60, 90


def headline(table: Table, groups: Sequence[Group]) -> Line:
    line = Line(table.grammar.source.name, "strong").add(f" · {table.method.title} · ")
    if not groups:
        return line.add("no conflicts", "good")
    line.add(counted(table.conflict_count, "conflict"), "conflict")
    if isinstance(table, LrTable) and table.shift_reduce and table.reduce_reduce:
        line.add(f" ({table.shift_reduce:,} shift/reduce, {table.reduce_reduce:,} reduce/reduce)")
    line.add(f" in {counted(len(groups), 'group')}")
    return line if table.has_unexpected_conflicts else line.add(", within %expect", "dim")


def verdicts(surveys: Sequence[Survey]) -> Line:
    """`12 ambiguous, 3 not decided`, counting cells."""
    counts = {verdict: sum(each.count(verdict) for each in surveys) for verdict in Verdict}
    found = (Line(f"{n:,} ").add(v.value, VERDICT_ROLES[v]) for v, n in counts.items() if n)
    return joined(found, ", ")


def group_summary(group: Group, survey: Survey | None, width: int) -> Line:
    """One line. It needs no `survey`, but with one it also gives the verdict and main cause."""
    kind = f"{group.kind:<13}" if width >= _WIDE else _SHORT_KINDS[group.kind]
    line = (
        Line(f"{group.number:>2}", "strong").add(f" {group.conflicts:>4,} ").add(kind, "conflict")
    )
    line.add("  " if survey and width < _NARROW else f"  {_main_line(group):<9}  ", "dim")
    if survey:
        verdict, cause = survey.classes[0][0].verdict, survey.kinds[0].value
        if verdict in (Verdict.AMBIGUOUS, Verdict.UNDECIDED):
            line.add(verdict.value, VERDICT_ROLES[verdict]).add(": ")
        line.add(cause).add("  ")
    if not survey or width - line.width > 12:
        line.extend(rival_line(group.table.grammar, group.rivals[0]))
    return line.clipped(width)


def _main_line(group: Group) -> str:
    grammar = group.table.grammar
    return f"line {grammar.line_of(grammar.productions[group.rivals[0].production].span)}"


def settlement_text(grammar: Grammar, settlement: Settlement) -> Phrase:
    outcome = "an error" if settlement.winner == "error" else settlement.winner
    terminals = Terminals(settlement.terminals)
    return phrase("{} on {}, {}", outcome, terminals, settlement.reason(grammar))


def settled_lines(grammar: Grammar, settled: Sequence[Settlement], width: int) -> list[Line]:
    total = sum(len(each.cells) for each in settled)
    title = f"Precedence settled {counted(total, 'conflict') if total else 'nothing'}"
    lines, previous = [Line(title, "heading")], None
    for settlement in settled:
        if (production := settlement.production) is not previous:
            item = symbols.production(grammar, production.number, len(production.rhs))
            states = {s for each in settled if each.production is production for s, _ in each.cells}
            item.add(
                f"  line {grammar.line_of(production.span)}, {numbers('state', states)}", "dim"
            )
            lines += [Line(), *paragraph(item, width, hanging=4)]
        lines += wrapped_prose(grammar, settlement_text(grammar, settlement), width, 2, 2)
        previous = production
    return lines
