"""Two parsers on one input, kept at the same token.

Each takes its steps on a token at the same time as the other. Whichever has fewer waits before
consuming it, so the two always read a token together.
"""

import sys
from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest

from parsedbg.engine.run import BATCH, Run
from parsedbg.engine.timeline import Move
from parsedbg.session.places import steps_on
from parsedbg.session.session import Session
from parsedbg.tables.table import Method


def pair(session: Session, method: Method) -> None:
    session.active_run.reach(1)
    session.other = Session(replace(session.setup, method=method), session.progress, session.tables)
    align(session)


def align(session: Session) -> None:
    """Bring the other parser to where this one is, anew if the grammar or input changed."""
    other, run = session.other, session.run
    if other is None or run is None:
        return
    if replace(other.setup, method=None) != replace(session.setup, method=None):
        session.other = None
        pair(session, other.table.method)
        return
    other.progress = session.progress
    theirs = steps_on(other.active_run, session.position, session.progress)
    level = theirs[0] + session.cursor - run.arrival(session.position)
    wanted = level + session.waited
    other.move_to(wanted if session.next_step is None else min(wanted, theirs[-1]))
    session.waited = max(0, other.cursor - level)


def step(session: Session, count: int) -> None:
    for done in range(abs(count)):
        session.progress.report(done, "steps")
        assert session.other is not None
        before = session.cursor, session.other.cursor
        if count > 0:
            _forwards(session, session.other)
        else:
            _backwards(session)
        align(session)
        if before == (session.cursor, session.other.cursor):
            return


def _is_waiting(session: Session) -> bool:
    """Whether the next step reads a token, or there is none."""
    positions = session.active_run.timeline.positions
    return session.next_step is None or positions[session.cursor + 1] != session.position


def _forwards(session: Session, other: Session) -> None:
    ended = session.next_step is None and other.next_step is not None
    if ended or (_is_waiting(session) and not _is_waiting(other)):
        session.waited += 1
    elif session.next_step is not None:
        session.move_to(session.cursor + 1)
        session.waited = 0


def _backwards(session: Session) -> None:
    if session.waited:
        session.waited -= 1
        return
    position = session.position
    session.move_to(session.cursor - 1)
    session.waited = sys.maxsize if session.position != position else 0


def first_difference(session: Session, other: Session) -> tuple[int, int | None] | None:
    """The token at which the two first decide differently, with the step if they share steps.

    Parsers of one family are compared step by step. A top-down and a bottom-up parser apply
    productions in different orders, so they differ only where an error or the tree does.
    """
    mine, theirs = session.active_run, other.active_run
    mine.finish(session.progress)
    theirs.finish(session.progress)
    if type(mine.machine) is type(theirs.machine):
        for number, (one, two) in enumerate(zip_longest(_decisions(mine), _decisions(theirs))):
            if number % BATCH == 0:
                session.progress.report(number, "steps compared")
            if one != two:
                return mine.timeline.positions[min(number, len(mine))], number
        return None
    errors = zip_longest(_errors(mine), _errors(theirs), fillvalue=(sys.maxsize, ""))
    places = [min(pair)[0] for pair in errors if pair[0] != pair[1]][:1]
    if mine.reached_end and theirs.reached_end:
        nodes = zip_longest(_shape(mine), _shape(theirs), fillvalue=(sys.maxsize, 0, 0))
        places += next(([min(one, two)[0]] for one, two in nodes if one != two), [])
    return (min(places), None) if places else None


def _decisions(run: Run) -> Iterator[tuple[int, int, int]]:
    timeline = run.timeline
    for number, move in enumerate(timeline.moves):
        # The value of a shift is a state, and their numbers differ between automata.
        yield move, 0 if move == Move.SHIFT else timeline.values[number], timeline.positions[number]


def _errors(run: Run) -> list[tuple[int, str]]:
    return [(error.position, error.reason) for error in run.errors]


def _shape(run: Run) -> Iterator[tuple[int, int, int]]:
    """The tree without EBNF helpers, which RLL(1) lacks: tokens before each node, depth, symbol."""
    grammar, depths, position = run.grammar, [0], 0
    previous = None
    for node in run.machine.nodes(len(run)):
        # A recurring rule's first child of its own name stands for the earlier rounds of a loop.
        recurs = node.symbol in grammar.recurring and previous == (node.symbol, node.depth - 1)
        shown = node.symbol not in grammar.helpers and not recurs
        previous = node.symbol, node.depth
        depths[node.depth + 1 :] = [depths[node.depth] + shown]
        if shown:
            yield position, depths[node.depth], node.symbol
        if grammar.is_terminal(node.symbol) and not run.edits.is_made_up(node.step):
            position = run.timeline.positions[node.step] + 1
