"""Commands for breakpoints and watches."""

import re
from collections.abc import Iterator

from parsedbg.grammar.diagnostics import counted
from parsedbg.session.breakpoints import Breakpoint
from parsedbg.session.conditions import VARIABLES
from parsedbg.session.registry import CommandError, Group, first_word, whole_number
from parsedbg.session.session import Session
from parsedbg.session.subjects import KINDS, read_position, token_at

commands: Group[Session] = Group("Breakpoints")


def _words(session: Session) -> list[str]:
    return [*KINDS, "recovery", "reduce", "expand", "if", *session.grammar.names, *VARIABLES]


def _numbers(session: Session) -> Iterator[str]:
    return (str(each.number) for each in session.breakpoints)


@commands.add("break WHAT [if CONDITION]", aliases="b", complete=_words)
def break_(session: Session, text: str) -> str:
    """Stop on a production, rule, state, cell, token, position, conflict, error or recovery."""
    if session.run is not None and (line := re.match(r"(?:line|at) ([0-9]+)", text)):
        token_at(read_position(line[1]), session.run)
    added = _tried(session, session.breakpoints.add(text))
    return f"Breakpoint {added.number}: {added}"


@commands.add("watch FORMULA", complete=lambda session: [*VARIABLES, *session.grammar.names])
def watch(session: Session, text: str) -> str:
    """Show a value at every step, and stop where it changes."""
    added = _tried(session, session.breakpoints.watch(text))
    return f"Watch {added.number}: {text}"


def _tried(session: Session, added: Breakpoint) -> Breakpoint:
    """A condition that compares a number with a text should fail now, not at `continue`."""
    try:
        if added.condition and session.run is not None:
            added.condition.value(session.run, session.cursor)
    except CommandError as error:
        if "cannot take" in str(error):
            session.breakpoints.delete(added)
            session.breakpoints.last_number -= 1
            raise
    return added


@commands.add("delete [NUMBER…]", complete=_numbers)
def delete(session: Session, numbers: str) -> str:
    """Delete those breakpoints or watches, or all."""
    chosen = session.breakpoints.chosen(numbers)
    for each in chosen:
        session.breakpoints.delete(each)
    return _report("Deleted", chosen)


@commands.add("disable [NUMBER…]", complete=_numbers)
def disable(session: Session, numbers: str) -> str:
    """Keep them, but do not stop there."""
    return _report("Disabled", _switch(session, numbers, enabled=False))


@commands.add("enable [NUMBER…]", complete=_numbers)
def enable(session: Session, numbers: str) -> str:
    """Stop there again."""
    return _report("Enabled", _switch(session, numbers, enabled=True))


def _switch(session: Session, numbers: str, enabled: bool) -> list[Breakpoint]:
    chosen = session.breakpoints.chosen(numbers)
    for each in chosen:
        each.enabled = enabled
    return chosen


def _report(verb: str, chosen: list[Breakpoint]) -> str:
    if len(chosen) == 1:
        return f"{verb} breakpoint {chosen[0].number}: {chosen[0]}"
    return f"{verb} {counted(len(chosen), 'breakpoint')}"


@commands.add("ignore NUMBER COUNT", complete=_numbers)
def ignore(session: Session, arguments: str) -> str:
    """Pass over the next hits of a breakpoint."""
    number, count = first_word(arguments)
    (breakpoint,) = session.breakpoints.chosen(str(whole_number(number)))
    breakpoint.ignore = whole_number(count)
    return f"Breakpoint {number} will pass over {counted(breakpoint.ignore, 'hit')}"
