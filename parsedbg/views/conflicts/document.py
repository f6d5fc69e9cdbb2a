"""The whole report of `parsedbg explain`, as text or Markdown."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from parsedbg.explain.conflicts.findings import Explanation, Survey
from parsedbg.explain.conflicts.fixes import Fix
from parsedbg.explain.conflicts.inspector import Inspector
from parsedbg.explain.conflicts.phrases import Phrase
from parsedbg.grammar.diagnostics import counted
from parsedbg.grammar.model import Grammar
from parsedbg.views.conflicts import report, summary
from parsedbg.views.conflicts.prose import paragraph, quotation
from parsedbg.views.line import Line

_MARKDOWN_WIDTH = 100
_MARKUP = re.compile(r"[\\`*_\[\]<>|&#~$!]")


class Section(NamedTuple):
    survey: Survey
    fixes: Callable[[], list[Fix]]
    """Called as late as possible: each fix rebuilds the table, and the reader need not wait."""
    cells: list[Explanation] | None
    """Set where every cell is to be drawn, not one for each class."""


def as_text(inspector: Inspector, sections: Sequence[Section], width: int) -> Iterator[Line]:
    yield from paragraph(summary.headline(inspector.table, inspector.groups), width, hanging=2)
    if len(sections) > 1:
        yield from paragraph(_tally(sections), width, hanging=2)
        yield Line()
        yield from _listing(sections, width)
    shown: dict[str, str] = {}
    for survey, fixes, cells in sections:
        yield from [Line(), *report.group_lines(survey.group, width)]
        if cells is None:
            yield from [Line(), *report.survey_lines(survey, width)]
        for cell in cells or ():
            yield from [Line(), *report.explanation_lines(inspector.table, cell, width)]
        yield from [Line(), *report.fixes_lines(survey.group, fixes(), width, shown)]
    if hints := " ".join(_hints(inspector, sections)):
        yield from [Line(), *paragraph(Line(hints, "dim"), width)]


def _tally(sections: Sequence[Section]) -> Line:
    surveys = [section.survey for section in sections]
    examined = counted(sum(survey.examined for survey in surveys), "cell")
    return Line(f"Of {examined} examined: ").extend(summary.verdicts(surveys))


def _listing(sections: Sequence[Section], width: int) -> Iterator[Line]:
    return (summary.group_summary(each.survey.group, each.survey, width) for each in sections)


def _hints(inspector: Inspector, sections: Sequence[Section]) -> Iterator[str]:
    if hidden := len(inspector.groups) - len(sections):
        yield f"Not shown: {counted(hidden, 'group')}; see --group N and --all."
    if any(report.is_worth_more_effort(section.survey) for section in sections):
        yield "A higher --effort searches longer for what is not decided."
    if any(fix.text for section in sections for fix in section.fixes()):
        yield "--apply N writes fix N to the file."


def as_markdown(inspector: Inspector, sections: Sequence[Section]) -> Iterator[str]:
    table, grammar = inspector.table, inspector.table.grammar
    yield f"# {_escaped(summary.headline(table, inspector.groups).plain)}"
    if len(sections) > 1:
        yield from ["", _tally(sections).plain, *fenced(_listing(sections, _MARKDOWN_WIDTH))]
    for survey, fixes, cells in sections:
        group = survey.group
        yield from ["", f"## {report.group_title(group)}"]
        yield from fenced(report.group_lines(group, _MARKDOWN_WIDTH)[1:])
        for alike in survey.classes if cells is None else [[cell] for cell in cells]:
            title = report.explanation_title(table, alike[0], len(alike))
            yield from ["", f"### {_escaped(title.plain)}"]
            for text in report.explanation_texts(grammar, alike[0]):
                yield from ["", _markdown(grammar, text)]
            yield from fenced(report.example_lines(alike[0], _MARKDOWN_WIDTH))
        yield from [] if fixes() else ["", report.NO_FIX]
        for fix, label in zip(fixes(), report.fix_labels(group, fixes()), strict=True):
            title_text = _markdown(grammar, report.fix_title(fix))
            yield from ["", f"### Fix {label}".strip(), ""]
            yield f"{title_text} {_markdown(grammar, fix.caveats)}".rstrip()
            yield from _fence([_keeping_tabs(line) for line in fix.diff], "diff")
    if hints := " ".join(_hints(inspector, sections)):
        yield from ["", hints]


def fenced(lines: Iterable[Line]) -> list[str]:
    return _fence([line.plain.rstrip() for line in lines], "text")


def _keeping_tabs(text: str) -> str:
    """So that the diff can be given to `patch`."""
    return "\t".join(Line(part).plain for part in text.split("\t"))


def _fence(texts: list[str], language: str) -> list[str]:
    fence = _longer_than_any_run("\n".join(texts), 3)
    return ["", fence + language, *texts, fence] if texts else []


def _longer_than_any_run(text: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", text))])


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", text)


def _markdown(grammar: Grammar, text: Phrase) -> str:
    pieces = []
    for part in text:
        plain = quotation(grammar, part).plain
        ticks, pad = _longer_than_any_run(plain, 1), " " * ("`" in plain)
        pieces.append(
            _escaped(plain) if isinstance(part, str) else ticks + pad + plain + pad + ticks
        )
    return "".join(pieces)
