"""One group of conflicts in full: what competes, why, an example, and the fixes."""

from collections.abc import Iterator, Sequence
from string import ascii_lowercase

from parsedbg.explain.conflicts.derivation import MARK, Node, leaves
from parsedbg.explain.conflicts.examples import Example
from parsedbg.explain.conflicts.findings import Explanation, Survey, Verdict
from parsedbg.explain.conflicts.fixes import Fix
from parsedbg.explain.conflicts.groups import Group
from parsedbg.explain.conflicts.phrases import Code, Phrase, Rule, name, phrase
from parsedbg.grammar.diagnostics import counted
from parsedbg.grammar.model import Grammar
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.table import Table
from parsedbg.views import symbols
from parsedbg.views.conflicts.derivations import derivations, differing_parts
from parsedbg.views.conflicts.prose import (
    cell_name,
    form,
    numbers,
    paragraph,
    prose,
    rival_line,
    row_name,
    verb_of,
    wrapped_prose,
)
from parsedbg.views.conflicts.summary import VERDICT_ROLES
from parsedbg.views.line import Line

NO_FIX = "No fix that could be tried removes these conflicts; the rules need rewriting."
_MOST_RIVALS = 4
"""Of each verb."""
_MOST_EXAMPLES = 4
_MOST_TERMINALS = 30
_MOST_DIFF_LINES = 60
_DIFF_ROLES = {"+": "added", "-": "removed", "@": "dim"}


def group_title(group: Group) -> str:
    return f"{group.number}. {counted(group.conflicts, group.kind + ' conflict')}"


def group_place(group: Group) -> Line:
    table = group.table
    is_lr = isinstance(table, LrTable)
    rows = Line(numbers("state", group.rows)) if is_lr else row_name(table, group.rows[0])
    terminals = symbols.terminal_set(table.grammar, group.terminals, _MOST_TERMINALS)
    return Line("In ").extend(rows, " on ", terminals)


def group_lines(group: Group, width: int) -> list[Line]:
    """The cells and what competes in them. This needs no search."""
    title = Line("━━ ", "border").add(group_title(group) + " ", "heading")
    title.add("━" * (width - title.width), "border")
    place = paragraph(group_place(group), width, hanging=3)
    return [title.clipped(width), *place, *rival_lines(group, width)]


def rival_lines(group: Group, width: int) -> Iterator[Line]:
    grammar, digits = group.table.grammar, len(str(group.lines[-1]))
    for verb in dict.fromkeys(rival.verb for rival in group.rivals):
        rivals = [rival for rival in group.rivals if rival.verb is verb]
        label = f"{verb.name.lower():<8}" if isinstance(group.table, LrTable) else ""
        shown = rivals if len(rivals) <= _MOST_RIVALS + 1 else rivals[:_MOST_RIVALS]
        places = [grammar.line_of(grammar.productions[each.production].span) for each in rivals]
        for rival, place in zip(shown, places, strict=False):
            line = Line(f"line {place:<{digits}}  ", "dim").add(label, "strong")
            yield from paragraph(line.extend(rival_line(grammar, rival)), width, 2, 4)
        if hidden := places[len(shown) :]:
            more = Line(f"and {len(hidden)} more, on {numbers('line', set(hidden))}", "dim")
            yield from paragraph(more, width, 2, 4)


def explanation_title(table: Table, explanation: Explanation, alike: int = 1) -> Line:
    verdict, cause = explanation.verdict, explanation.causes[0].kind.value
    line = Line(cause[0].upper() + cause[1:], "strong").add(" · ", "dim")
    line.add(verdict.value, VERDICT_ROLES[verdict]).add(" · ", "dim")
    line.extend(cell_name(table, explanation.cell))
    return line.add(f" and {counted(alike - 1, 'more cell')}" if alike > 1 else "", "dim")


def explanation_texts(grammar: Grammar, explanation: Explanation) -> list[Phrase]:
    """The causes, then remarks on precedence and on the examples."""
    texts = [cause.text for cause in explanation.causes]
    texts += [explanation.lacking] if explanation.lacking else []
    for example in explanation.examples[:_MOST_EXAMPLES]:
        if not example.possible:
            text = "{} is never right here with {} next; its tree shows where it does occur."
            rule, terminal = Rule(example.action.target), name(explanation.cell.terminal)
            texts.append(phrase("Reducing by " + text, rule, terminal))
        elif grammar.precedence and example.route and (lost := example.route.overruled):
            text = "The declared precedence of {} against {} rules out the tree for {}; no example "
            verb = verb_of(example.table, example.row, example.action)
            parts = Rule(lost.production), name(lost.terminal), Code(verb)
            texts.append(phrase(text + "that it allows was found.", *parts))
    if not explanation.examples:
        texts.append(phrase("Even the smallest example is too large to show."))
    return texts


def explanation_lines(
    table: Table, explanation: Explanation, width: int, alike: int = 1
) -> list[Line]:
    """`alike` is the number of cells that this one stands for."""
    lines = paragraph(explanation_title(table, explanation, alike), width, hanging=2)
    for text in explanation_texts(table.grammar, explanation):
        lines += wrapped_prose(table.grammar, text, width, 2)
    drawn = example_lines(explanation, width - 2)
    return lines + [Line("  ").extend(line) for line in [Line(), *drawn] if drawn]


def example_lines(explanation: Explanation, width: int) -> list[Line]:
    examples = explanation.examples[: 2 if explanation.ambiguous else _MOST_EXAMPLES]
    if not examples:
        return []
    labels = ["Example"] if explanation.ambiguous else _labels(examples)
    rows = zip(labels, examples, differing_parts(examples), strict=False)
    lines = [line for row in rows for line in _sentence_lines(*row, width)]
    lines += [Line(), *derivations(examples, explanation.cell, width)]
    if others := len(explanation.examples) - len(examples):
        lines += paragraph(Line(f"The cell has {counted(others, 'more action')}.", "dim"), width)
    return lines


def _labels(examples: Sequence[Example]) -> list[str]:
    verbs = [verb_of(each.table, each.row, each.action) for each in examples]
    distinct = len(set(verbs)) == len(verbs)
    return [verb.capitalize() if distinct else f"Tree {at}" for at, verb in enumerate(verbs, 1)]


def _sentence_lines(label: str, example: Example, drawn: Node, width: int) -> Iterator[Line]:
    """What follows the `drawn` subtree and can be empty is left out."""
    grammar, nullable = example.table.grammar, example.table.analysis.nullable
    inside = set(leaves(drawn))
    shown = [
        leaf.symbol
        for index, leaf in enumerate(leaves(example.derivation))
        if index <= example.dot or leaf in inside or leaf.symbol not in nullable
    ]
    shown += [grammar.end] * (shown[-1] == MARK)
    rows = [(Line(label, "strong"), form(grammar, shown))]
    if example.text is not None:
        rows.append((Line("  input", "dim"), Line(example.text) if example.text else _nothing()))
    elif example.route:
        rows.append((Line("  tokens", "dim"), form(grammar, example.route.terminals)))
    for head, body in rows:
        yield from paragraph(head.pad(10).extend(body), width, hanging=10)


def _nothing() -> Line:
    return Line("(empty)", "dim")


def survey_lines(survey: Survey, width: int) -> list[Line]:
    """An explanation for each class of cells."""
    table, lines = survey.group.table, []
    for alike in survey.classes:
        lines += [Line(), *explanation_lines(table, alike[0], width, len(alike))]
    if survey.examined < survey.group.size:
        note = f"These are {survey.examined:,} of the group's {survey.group.size:,} cells."
        lines += [Line(), *paragraph(Line(note, "dim"), width)]
    return lines[1:]


def is_worth_more_effort(survey: Survey) -> bool:
    return survey.count(Verdict.UNDECIDED) > 0


def fix_labels(group: Group, fixes: Sequence[Fix]) -> list[str]:
    """`3`, `3b`, … for the fixes that change the file, and nothing for the others."""
    letters = iter(["", *ascii_lowercase[1:]])
    return ["" if fix.text is None else f"{group.number}{next(letters)}" for fix in fixes]


def fix_title(fix: Fix) -> Phrase:
    return phrase("{}: {}.", fix.title, fix.outcome)


def fixes_lines(
    group: Group, fixes: Sequence[Fix], width: int, shown: dict[str, str] | None = None
) -> list[Line]:
    """`shown` gathers the labels of the changes drawn, so that a report draws each only once."""
    shown, lines = {} if shown is None else shown, []
    for fix, label in zip(fixes, fix_labels(group, fixes), strict=True):
        first = shown.setdefault(fix.text, label) if fix.text else label
        again = Line(f"Fix {first}", "good").add(" above removes these conflicts too.")
        drawn = fix_lines(group.table.grammar, fix, label, width) if first == label else [again]
        lines += [Line(), *drawn]
    return lines[1:] or paragraph(Line(NO_FIX, "dim"), width)


def fix_lines(grammar: Grammar, fix: Fix, label: str, width: int) -> list[Line]:
    title = Line(f"Fix {label}".strip(), "good").add(" · ", "dim")
    lines = paragraph(title.extend(prose(grammar, fix_title(fix))), width, hanging=2)
    lines += wrapped_prose(grammar, fix.caveats, width, 2) if fix.caveats else []
    return [*lines, *_diff_lines(fix.diff, width)]


def _diff_lines(diff: list[str], width: int) -> Iterator[Line]:
    """Context is cut to the width; a changed line is wrapped, so that all of it shows."""
    for index, text in enumerate(diff[:_MOST_DIFF_LINES]):
        role = _DIFF_ROLES.get(text[:1], "") if index > 1 else "dim"
        line = Line(text[:1] + text[1:].expandtabs(), role)
        if role in ("added", "removed"):
            yield from paragraph(line, width, 2, 4)
        else:
            yield Line("  ").extend(line).clipped(width)
    if hidden := diff[_MOST_DIFF_LINES:]:
        yield Line(f"  … and {counted(len(hidden), 'more line')}", "dim")
