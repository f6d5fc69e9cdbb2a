"""`parsedbg explain`."""

import re
import sys
from collections.abc import Sequence
from functools import partial
from itertools import chain
from typing import Any

import click

from parsedbg.cli import options, output
from parsedbg.explain.conflicts.fixes import Fix
from parsedbg.explain.conflicts.groups import Group
from parsedbg.explain.conflicts.inspector import Inspector
from parsedbg.notation.saving import save_source
from parsedbg.views.conflicts import data, document
from parsedbg.views.conflicts.prose import prose
from parsedbg.views.conflicts.report import fix_labels, fix_lines, fix_title
from parsedbg.views.conflicts.summary import settled_lines
from parsedbg.views.line import Line

_GROUPS_UNASKED = 30
"""How many groups are shown, or in JSON given fixes, without `--all`."""


@click.command(short_help="Conflicts, with examples, causes and fixes.")
@options.grammar_argument
@options.parser_option()
@options.format_option("markdown")
@click.option("--group", type=click.IntRange(1), metavar="N", help="Explain only this group.")
@click.option("--all", "all_", is_flag=True, help=f"Go on past {_GROUPS_UNASKED} groups.")
@click.option("--cells", is_flag=True, help="Draw an example for every cell, not every cause.")
@click.option("--resolved", is_flag=True, help="Also list what precedence settled.")
@click.option(
    "--effort",
    type=click.IntRange(1),
    default=1,
    metavar="N",
    help="Search N times as long for a proof of ambiguity.",
)
@click.option("--apply", metavar="N", help="Write fix N to GRAMMAR.")
@options.reading_options
def explain(format_: str, effort: int, apply: str | None, **given: Any) -> int:
    """Group the conflicts of GRAMMAR by cause, show an example of each, and try fixes.

    "Ambiguous" is said only of a sentence with two trees, and a fix is offered only after the
    table was rebuilt with it. No file is changed without --apply.
    """
    setup = options.read_setup(given)
    tables = options.read_tables(setup)
    inspector = Inspector(
        tables,
        options.chosen_table(setup, tables),
        partial(setup.read_edited, tables.grammar),
    )
    if apply is not None:
        return _apply(inspector, apply, effort, given["grammar"], format_)
    groups = [_group(inspector, given["group"])] if given["group"] else inspector.groups
    detailed = groups if given["all_"] else groups[:_GROUPS_UNASKED]
    sections = _sections(inspector, detailed, effort, given["cells"] and format_ != "json")
    if format_ == "json":
        fixes = {section.survey.group: section.fixes() for section in sections}
        output.write_json(_as_json(inspector, groups, fixes, effort, given["resolved"]))
    else:
        _write(inspector, sections, format_, given["resolved"])
    return inspector.table.has_unexpected_conflicts


def _group(inspector: Inspector, number: int) -> Group:
    if not 0 < number <= len(inspector.groups):
        raise click.ClickException(
            f"there is no group {number}: the conflicts form {len(inspector.groups)}"
        )
    return inspector.groups[number - 1]


def _sections(
    inspector: Inspector, groups: Sequence[Group], effort: int, every_cell: bool
) -> list[document.Section]:
    with output.showing_progress() as progress:
        return [
            document.Section(
                inspector.survey(group, effort, progress),
                partial(_fixes, inspector, group, effort),
                [inspector.explain(cell, effort, progress) for cell in group.cells()]
                if every_cell
                else None,
            )
            for group in groups
        ]


def _fixes(inspector: Inspector, group: Group, effort: int) -> list[Fix]:
    with output.showing_progress() as progress:
        return inspector.fixes(group, effort, progress)


def _write(
    inspector: Inspector, sections: list[document.Section], format_: str, resolved: bool
) -> None:
    grammar, width = inspector.table.grammar, output.width()
    settled = settled_lines(grammar, inspector.settled, width) if resolved else []
    if format_ == "markdown":
        lines = [*document.as_markdown(inspector, sections), *document.fenced(settled)]
        sys.stdout.writelines(f"{line}\n" for line in lines)
    else:
        output.write(
            chain(document.as_text(inspector, sections, width), [Line()] * resolved, settled)
        )


def _as_json(
    inspector: Inspector,
    groups: Sequence[Group],
    fixes: dict[Group, list[Fix]],
    effort: int,
    resolved: bool,
) -> object:
    table = inspector.table
    cells = sorted((cell[:2], cell, group) for group in groups for cell in group.cells())
    result = {
        "parser": table.method.key,
        "conflicts": (
            data.conflict_data(group, inspector.explain(cell, effort, keep=False))
            for _, cell, group in cells
        ),
        "groups": [data.group_data(each, fixes.get(each)) for each in groups],
    }
    if resolved:
        result["resolved"] = data.settled_data(table.grammar, inspector.settled)
    return result


def _apply(inspector: Inspector, label: str, effort: int, path: str, format_: str) -> int:
    if path == "-":
        raise click.UsageError("--apply needs a file, not standard input")
    if not (number := re.fullmatch(r"([0-9]{1,9})[a-z]?", label)):
        raise click.UsageError("--apply takes the number of a fix, such as 1 or 2b")
    group = _group(inspector, int(number[1]))
    fixes = _fixes(inspector, group, effort)
    fix = dict(zip(fix_labels(group, fixes), fixes, strict=True)).get(label)
    if fix is None or fix.text is None:
        offers = (prose(group.table.grammar, fix_title(each)).plain for each in fixes)
        raise click.ClickException(" ".join([f"there is no fix {label} to write.", *offers]))
    save_source(path, fix.original, fix.text)
    if format_ == "json":
        output.write_json({"written": path, "fix": data.fix_data(group.table.grammar, fix, label)})
    else:
        shown = fix_lines(group.table.grammar, fix, label, output.width())
        output.write([*shown, Line(), Line(f"Written to {path}.", "good")])
    return fix.leaves_unexpected
