"""The commands of the conflict inspector."""

from dataclasses import replace
from typing import TYPE_CHECKING

from parsedbg.grammar.source import Source
from parsedbg.lexer.spelling import as_input
from parsedbg.screen.commands.editing import take_edit
from parsedbg.screen.screen import Screen
from parsedbg.session.registry import CommandError, Group, pick, whole_number
from parsedbg.session.setup import TYPED_INPUT
from parsedbg.views.line import Line

if TYPE_CHECKING:
    from parsedbg.explain.conflicts.route import Route
    from parsedbg.screen.inspection import Inspection

commands: Group[Screen] = Group("Conflicts and errors")

_EFFORT_FACTOR = 8
_MOST_EFFORT = 4096


def _inspection(screen: Screen, needs_conflicts: bool = True) -> "Inspection":
    from parsedbg.screen.inspection import inspection_of

    if needs_conflicts and not screen.session.table.clashes:
        raise CommandError(f"{screen.session.table.method.title} has no conflicts")
    return inspection_of(screen.context)


def _cell_at_hand(screen: Screen) -> tuple[int, int] | None:
    """The selected cell, or else the one about to be used, if it has a conflict."""
    session, target, step = screen.session, screen.focused.target, screen.session.next_step
    if target and target.kind == "cell" and isinstance(target.subject, int):
        return target.subject, target.detail
    return (step.row, step.lookahead) if step and session.active_run.is_conflict(step) else None


@commands.add("inspect", keys="x", footer="conflicts", recorded=False)
def inspect(screen: Screen, _: str) -> None:
    """Open the conflict inspector, at the conflict that is selected or comes next."""
    cell = _cell_at_hand(screen)
    group = cell and _inspection(screen, needs_conflicts=False).inspector.group_of(*cell)
    screen.apply(f"conflicts {group.number if group else ''}")


@commands.add("conflicts [GROUP]")
def conflicts(screen: Screen, number: str) -> None:
    """Show the conflicts grouped by cause, and explain one group."""
    shown = _inspection(screen, needs_conflicts=bool(number))
    if number:
        if not 0 < whole_number(number) <= len(shown.inspector.groups):
            raise CommandError(f"the groups are numbered 1 to {len(shown.inspector.groups)}")
        shown.index, shown.cell_number, shown.effort = int(number) - 1, 0, 1
    if screen.focused.name not in ("conflicts", "explanation"):
        screen.show("conflicts" if len(shown.inspector.groups) > 1 else "explanation")


@commands.add("cell next|previous", complete=lambda _: ("next", "previous"))
def cell(screen: Screen, direction: str) -> None:
    """In the inspector, n and N: explain the group's cells one by one."""
    shown = _inspection(screen)
    change = 1 if pick(direction, ("next", "previous"), "direction") == "next" else -1
    shown.cell_number = (shown.cell_number + change) % (shown.group.size + 1)


@commands.add("deeper")
def deeper(screen: Screen, _: str) -> str:
    """In the inspector, m: search longer for a proof of ambiguity."""
    shown = _inspection(screen)
    shown.effort = min(_MOST_EFFORT, shown.effort * _EFFORT_FACTOR)
    return f"Searching {shown.effort} times as long"


@commands.add("debug", recorded=False)
def debug(screen: Screen, _: str) -> str:
    """In the inspector, d: load the example as the input, and stop at the choice."""
    shown, session = _inspection(screen), screen.session
    inspector, effort, progress = shown.inspector, shown.effort, session.progress
    if shown.cell:
        explanation = inspector.explain(shown.cell, effort, progress)
    else:
        explanation = inspector.survey(shown.group, effort, progress).classes[0][0]
    usable = [each for each in explanation.examples if each.route]
    example = min(usable, key=lambda each: (not each.possible, each.is_overruled), default=None)
    if example is None or example.route is None:
        raise CommandError("the shortest input that reaches this conflict is too long to load")
    terminals = example.route.terminals
    if not example.possible:
        # No sentence has this lookahead here, but a faulty input still meets the conflict.
        lookahead = [each for each in [explanation.cell.terminal] if each != session.grammar.end]
        terminals = (*terminals[: example.route.position], *lookahead)
    text, names = as_input(session.grammar, terminals)
    screen.change(replace(session.setup, input=Source(TYPED_INPUT, text), token_names=names))
    screen.apply("show stack")
    _follow(screen, example.route)
    step = session.next_step
    if step is None or (step.row, step.lookahead) != explanation.cell[:2]:
        return "The example is loaded, but precedence steers the parser away from the conflict"
    return "This is the choice: o takes the other action, then T compares the trees"


def _follow(screen: Screen, route: "Route") -> None:
    """Take the example's side at the conflicts on the way, and stop at its own."""
    session = screen.session
    for number, action in sorted(route.choices.items()):
        step = session.active_run.next_step(number) if number < route.step else None
        entries = session.table.cell(step.row, step.lookahead) if step else ()
        if action in entries[1:]:
            screen.apply(f"goto {number}")
            screen.apply(f"other {entries.index(action) + 1}")
    screen.apply(f"goto {route.step}")


@commands.add("fix [NUMBER]", recorded=False)
def fix(screen: Screen, label: str) -> None:
    """In the inspector, a: apply the first fix, or that one, as an edit that is not yet saved."""
    from parsedbg.views.conflicts.report import fix_labels

    shown = _inspection(screen)
    fixes = shown.inspector.fixes(shown.group, shown.effort, screen.session.progress)
    if not fixes:
        raise CommandError("no fix was found that helps with this group")
    labelled = {
        name: each for name, each in zip(fix_labels(shown.group, fixes), fixes, strict=True) if name
    }
    chosen = labelled[pick(label, labelled, "fix")] if label else fixes[0]
    if chosen.text is not None:
        if "grammar" in screen.files.drafts:
            raise CommandError("the grammar has a broken edit; mend or reload it first")
        take_edit(screen, "grammar", chosen.text)
        screen.message.append(Line("Nothing is written yet: W saves, U undoes.", "dim"))
    if chosen.method != screen.session.table.method:
        screen.apply(f"parser {chosen.method.key}")
