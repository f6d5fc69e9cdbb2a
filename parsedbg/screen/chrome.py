"""What surrounds the panes: header, timeline, the sentence on the next step, and footer."""

from collections.abc import Mapping
from dataclasses import replace

from parsedbg.grammar.diagnostics import counted
from parsedbg.limits import Progress
from parsedbg.screen.activity import Activity
from parsedbg.screen.context import Context
from parsedbg.screen.keys import key_label
from parsedbg.screen.lecture import FOOTER, Lecture
from parsedbg.screen.panes.breakpoints import watch_line
from parsedbg.session.session import Session
from parsedbg.tables.lr.automaton import TooManyStates
from parsedbg.tables.methods import METHODS
from parsedbg.tables.table import Method
from parsedbg.views.glyphs import is_ascii_only
from parsedbg.views.line import Line, Target, joined
from parsedbg.views.machines import machine_view
from parsedbg.views.tables import conflict_summary

# Parsers that the user has not chosen are built, for their marks, only while that is cheap.
_PRODUCTIONS_UNASKED = 400
_STATES_UNASKED = 3000
_FOOTER_DROPPED_FIRST = ("edit", "next", "prompt", "continue", "parser", "inspect", "toggle")


def clickable(line: Line, command: str) -> Line:
    return line.aimed_at(Target("command", command))


def header(context: Context, flags: list[Line], width: int, plain: bool = False) -> Line:
    session = context.session
    table, name = session.table, session.grammar.source.name.strip("<>").rsplit("/", 1)[-1]
    warnings = sum(each.severity == "warning" for each in session.diagnostics)
    states = table.figures().get("states")
    conflicts = conflict_summary(table)
    brief = Line(counted(table.conflict_count, "conflict"), conflicts.pieces[0].role)
    start = [Line(name, "strong").clipped(28), Line(table.method.title, "heading")]
    size = [Line(counted(states, "state"))] if states else []
    end = [clickable(Line(counted(warnings, "warning"), "warning"), "show notes")] * bool(warnings)
    marks = joined(_mark(context, method) for method in METHODS if not plain)
    for middle, right in (
        ([*size, clickable(conflicts, "conflicts")], marks),
        ([clickable(brief if table.conflict_count else conflicts, "conflicts")], marks),
        ([*size, clickable(conflicts, "conflicts")], Line()),
        ([clickable(brief, "conflicts")], Line()),
    ):
        left = Line(" ").extend(joined([*start, *middle, *end, *flags], " · ", "dim"))
        if left.width + right.width + 3 <= width:
            break
    return left.pad(width - right.width - 1).extend(right).fitted(width).underlaid("bar")


def _mark(context: Context, method: Method) -> Line:
    tables = context.session.tables

    def build(progress: Progress) -> bool | None:
        try:
            table = tables.get(method, progress, replace(tables.limits, states=_STATES_UNASKED))
        except TooManyStates:
            return None
        return table.has_unexpected_conflicts

    fails = None
    if method in tables.built:
        fails = tables.built[method].has_unexpected_conflicts
    elif len(tables.grammar.productions) <= _PRODUCTIONS_UNASKED:
        fails = context.background.result((tables, method), build)
    line = Line(method.title, "heading" if method == context.session.table.method else "dim")
    line.add(":" * is_ascii_only(), "dim")
    line.add(*(("?", "dim") if fails is None else ("✗", "conflict") if fails else ("✓", "good")))
    return clickable(line, f"parser {method.key}")


def status(session: Session) -> Line:
    """`step 3/14`, and at the last step how the run ended."""
    run = session.run
    if run is None:
        return Line("no input", "dim")
    line = Line(f"step {session.cursor}/{len(run) if run.finished else '?'}", "strong")
    if run.finished and session.cursor == len(run):
        ending = f"end, {counted(len(run.errors), 'error')}" if run.reached_end else "error"
        line.add(" ").add(*(("accept", "good") if run.accepted else (ending, "error")))
    return line


def timeline(
    done: int, total: int, marks: Mapping[int, Line], label: Line, width: int, command: str = "goto"
) -> Line:
    """A bar with marks at some steps. A click gives `command` with the step's number."""
    length = max(2, width - max(label.width, len(f"step {total}/{total} accept")) - 3)

    def column(step: int) -> int:
        return step * (length - 1) // max(1, total)

    placed = {column(step): mark for step, mark in marks.items()} | {column(done): Line("●", "dot")}
    bar = Line()
    for at in [*sorted(placed), length]:
        passed = at <= column(done)
        bar.add("━─"[not passed] * (at - bar.width), "accent" if passed else "border")
        bar.extend(placed.get(at, ""))
    bar = bar.aimed_at(Target("timeline", f"{command} {total}", length))
    return Line(" ").extend(bar, label.right_aligned(width - length - 2))


def activity_status(activity: Activity) -> Line:
    return Line(
        f"step {activity.cursor}/{activity.length() if activity.is_complete else '?'}", "strong"
    )


def run_timeline(context: Context, width: int) -> Line:
    if activity := context.activity:
        # While the end is unknown, the bar must not look full.
        total = activity.length() if activity.is_complete else activity.length() * 5 // 4 + 4
        return timeline(activity.cursor, total, {}, activity_status(activity), width)
    session, run = context.session, context.session.run
    marks = {} if run is None else {error.step: Line("✗", "error") for error in run.errors}
    return timeline(session.cursor, 0 if run is None else len(run), marks, status(session), width)


def lecture_status(lecture: Lecture) -> Line:
    return Line(f"replay {lecture.position}/{len(lecture.beats)}", "keyword")


def lecture_timeline(lecture: Lecture, width: int) -> Line:
    marks = {position: Line("◆", "keyword") for position in lecture.chapters}
    label = lecture_status(lecture)
    return timeline(lecture.position, len(lecture.beats), marks, label, width, "seek")


def lecture_footer(lecture: Lecture, activity: Activity | None, width: int) -> Line:
    if not lecture.exploring:
        return key_bar(FOOTER, width)
    return key_bar({**(activity.footer if activity else FOOTER), "space": "resume"}, width)


def caption(session: Session, width: int, height: int) -> list[Line]:
    """The chapter and the caption; with rows to spare, centred between blank ones."""
    text = Line(session.chapter, "heading").add(": " * bool(session.chapter and session.caption))
    text.add(session.caption, "strong")
    lines = text.wrapped(width - 4)
    if lines[height:]:
        lines = Line(session.caption, "strong").wrapped(width - 2)
    lines[height - 1 :] = [joined(lines[height - 1 :], "")]
    lines = [line for line in lines if line.width]
    lines = [*[Line()] * ((height - len(lines)) // 2), *lines, *[Line()] * height][:height]
    return [line.centred(width).fitted(width).underlaid("current") for line in lines]


def paired_narration(session: Session) -> Line:
    line = Line(session.table.method.title, "heading").pad(7)
    return line.extend(Line.of(p for p in narration(session).pieces if p.text != "Next: "))


def narration(session: Session) -> Line:
    if session.run is None:
        return Line("Browse the tables, or press ").add("i", "key").add(" to type an input.")
    return machine_view(session.run).narration(session.cursor)


def watches(session: Session) -> Line:
    shown = [each for each in session.breakpoints if each.is_watch and session.run is not None]
    return joined((watch_line(each, session) for each in shown), "   ")


def footer(context: Context, width: int) -> Line:
    """As many entries as fit."""
    if context.activity and context.activity.footer:
        return key_bar(context.activity.footer, width)
    entries = {}
    for command in context.commands:
        if command.footer:
            key, arguments = next(iter(command.keys.items()))
            entry = Line(key_label(key), "key").add(f" {command.footer}")
            entries[command.name] = clickable(entry, f"{command.name} {arguments}")
    calm = ("inspect",) * (not context.session.table.clashes)
    for name in (*calm, *_FOOTER_DROPPED_FIRST):
        if joined(entries.values(), "  ").width >= width:
            entries.pop(name, None)
    return Line(" ").extend(joined(entries.values(), "  ")).fitted(width).underlaid("bar")


def key_bar(labels: Mapping[str, str], width: int) -> Line:
    """A footer of keys with their labels; clicking one presses it."""
    entries = [
        Line(key_label(key), "key").add(f" {label}").aimed_at(Target("key", key))
        for key, label in labels.items()
    ]
    while entries[2:] and joined(entries, "  ").width >= width:
        del entries[-3]
    return Line(" ").extend(joined(entries, "  ")).fitted(width).underlaid("bar")


def first_warning(session: Session) -> list[Line]:
    """A message for when a grammar is opened, as its notes are a tab that may be out of sight."""
    warnings = sorted(session.diagnostics, key=lambda each: each.severity != "warning")
    if not warnings:
        return []
    line = Line(f"Line {warnings[0].line}: " if warnings[0].line else "", "warning")
    hint = f". 0 shows {'all' if warnings[1:] else 'the'} notes"
    guesses = session.grammar.definition.reading.guesses
    if any(warnings[0].message.startswith(str(each)) for each in guesses):
        hint += ", = the guesses"
    return [line.add(warnings[0].message).add(hint, "dim")]
