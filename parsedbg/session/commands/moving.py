"""Commands that move the cursor."""

import sys

from parsedbg.session import pairing
from parsedbg.session.places import cursor_at, place_at, steps_on
from parsedbg.session.registry import CommandError, Group, pick, whole_number
from parsedbg.session.session import Session
from parsedbg.session.subjects import read_position, token_at

commands: Group[Session] = Group("Moving")


@commands.add("step [COUNT]", keys="s right", aliases="s", footer="step")
def step(session: Session, count: str) -> None:
    """Take a step."""
    _step_by(session, whole_number(count, 1))


@commands.add("back [COUNT]", keys="S left", aliases="reverse-step rs", footer="back")
def back(session: Session, count: str) -> None:
    """Undo a step."""
    _step_by(session, -whole_number(count, 1))


def _step_by(session: Session, count: int) -> None:
    session.active_run.reach(1)
    if session.other:
        pairing.step(session, count)
    else:
        session.move_to(session.cursor + count)


@commands.add("next [COUNT]", keys="n", aliases="n", footer="token")
def next_token(session: Session, count: str) -> None:
    """Run until the next token is the lookahead."""
    position = session.position + whole_number(count, 1)
    session.move_to(steps_on(session.active_run, position, session.progress)[0])


@commands.add("reverse-next [COUNT]", keys="N", aliases="rn")
def previous_token(session: Session, count: str) -> None:
    """Go back to where the lookahead, or the token before it, arrived."""
    run = session.active_run
    latest = run.timeline.positions[max(0, session.cursor - 1)]
    session.move_to(min(session.cursor, run.arrival(latest + 1 - whole_number(count, 1))))


@commands.add("finish", keys="f")
def finish(session: Session, _: str) -> None:
    """Run until the current rule is finished."""
    session.seek(session.active_run.machine.rule_finished(session.cursor))


@commands.add("reverse-finish", keys="F", aliases="rf")
def reverse_finish(session: Session, _: str) -> None:
    """Go back to where the current rule began."""
    session.move_to(session.active_run.machine.rule_start(session.cursor))


@commands.add("continue", keys="c", aliases="c", footer="continue")
def continue_(session: Session, _: str) -> str | None:
    """Run to the next breakpoint, or to the end."""
    return _run_to_breakpoint(session, backwards=False)


@commands.add("reverse-continue", keys="C", aliases="rc")
def reverse_continue(session: Session, _: str) -> str | None:
    """Go back to the previous breakpoint, or to the start."""
    return _run_to_breakpoint(session, backwards=True)


def _run_to_breakpoint(session: Session, backwards: bool) -> str | None:
    stops = session.breakpoints.stopper(session.active_run)
    if stops is None:
        session.move_to(0 if backwards else sys.maxsize)
    elif hit := session.seek(stops, backwards):
        return hit.report()
    return None


@commands.add("first", keys="g", aliases="restart")
def first(session: Session, _: str) -> None:
    """Go to step 0."""
    go_to(session, "0")


@commands.add("last", keys="G")
def last(session: Session, _: str) -> None:
    """Go to the last step."""
    session.active_run.finish(session.progress)
    session.move_to(sys.maxsize)


@commands.add("goto STEP", aliases="g")
def go_to(session: Session, number: str) -> None:
    """Go to a step by its number."""
    session.active_run.reach(1)
    session.move_to(whole_number(number))


@commands.add("until LINE[:COLUMN]")
def until(session: Session, position: str) -> str | None:
    """Go to the step that consumes the token at a place in the input."""
    run = session.active_run
    token = token_at(read_position(position), run)
    session.move_to(min(steps_on(run, token, session.progress)[-1], len(run) - 1))
    return None if session.position == token else "The parse ends before that token"


@commands.add("mark [NAME]", keys="m")
def mark(session: Session, name: str) -> str:
    """Bookmark this step."""
    numbers = map(str, range(1, len(session.bookmarks) + 2))
    name = name or next(number for number in numbers if number not in session.bookmarks)
    session.bookmarks[name] = place_at(session.active_run, session.cursor)
    return f"Bookmark {name} at step {session.cursor}"


@commands.add("jump [NAME]", keys="'", complete=lambda session: session.bookmarks)
def jump(session: Session, name: str) -> str:
    """Go to a bookmark, or to the next one."""
    run, marks = session.active_run, session.bookmarks
    if not marks:
        raise CommandError("there are no bookmarks: m sets one")
    if name:
        name = pick(name, marks, "bookmark")
    else:
        here = place_at(run, session.cursor)
        name = min(marks, key=lambda each: (marks[each] <= here, marks[each]))
    session.move_to(cursor_at(run, marks[name], session.progress))
    return f"Bookmark {name}"


@commands.add("unmark NAME", complete=lambda session: session.bookmarks)
def unmark(session: Session, name: str) -> None:
    """Delete a bookmark."""
    del session.bookmarks[pick(name, session.bookmarks, "bookmark")]
