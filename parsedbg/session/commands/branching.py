"""Commands that take the parser a way it would not go: at a conflict, or after an error."""

from dataclasses import replace

from parsedbg.engine.recovery.strategies import STRATEGIES, sync_terminals
from parsedbg.grammar.diagnostics import counted
from parsedbg.limits import OutOfWork, how_to_raise
from parsedbg.session.registry import CommandError, Group, pick, whole_number
from parsedbg.session.session import Fork, Session

commands: Group[Session] = Group("Conflicts and errors")


@commands.add("other [ENTRY]", keys="o")
def other(session: Session, entry: str) -> str:
    """At a conflict, take the other action, or that entry of the cell, and follow the branch."""
    run, step = session.active_run, session.next_step
    if step is None or not run.is_conflict(step):
        raise CommandError("the next step is no conflict; :break conflict and c find one")
    entries = run.table.cell(step.row, step.column)
    chosen = run.choices.get(step.number, entries[0])
    # `follow` can have chosen an action that precedence took out of the cell.
    taken = entries.index(chosen) if chosen in entries else -1
    index = whole_number(entry, (taken + 1) % len(entries) + 1) - 1
    if not 0 <= index < len(entries):
        raise CommandError(f"this cell has entries 1 to {len(entries)}")
    choices = {at: each for at, each in run.choices.items() if at < step.number}
    adopted = {at: each for at, each in run.adopted.items() if run.errors[at].step < step.number}
    fork = Fork(run, step.number, f"other {index + 1}")
    session.branch(fork, choices | {step.number: entries[index]}, adopted)
    return "On a branch: u comes back, T compares the trees"


@commands.add("follow [STEP]", keys="O")
def follow(session: Session, number: str) -> str:
    """Take the branches that lead to acceptance, from where the parser goes wrong or from STEP."""
    return _follow_branches(session, number)


def _follow_branches(session: Session, number: str) -> str:
    from parsedbg.explain.rejection.search import successful_turns

    run = session.active_run
    run.reach_error(session.progress)
    if not number and not run.errors:
        raise CommandError("this run accepts the input as it is")
    start = whole_number(number, len(run))
    kept = {at: each for at, each in run.choices.items() if at < start}
    try:
        turns = successful_turns(run, kept, session.progress)
    except OutOfWork:
        raise CommandError(f"no way to acceptance was found; {how_to_raise('work')}") from None
    if turns is None:
        raise CommandError("the input is not in the language, so no branch succeeds")
    start = start if number or not turns else turns[0].step
    if start >= len(run) or (turns and turns[0].step < start):
        raise CommandError(f"no branch from step {start} succeeds")
    if any(at >= start for at in kept):
        return _follow_branches(session, str(start))
    needed = {turn.step: turn.needed for turn in turns if turn.needed}
    # With its step, the command means the same on any run that is like this one up to there.
    session.branch(Fork(run, start, f"follow {start}"), kept | needed, {})
    steered = counted(len(needed), "other choice")
    return f"On a branch that accepts, by {steered}: G goes to its end, u comes back"


@commands.add("return", keys="u")
def return_(session: Session, _: str) -> None:
    """Come back from a branch or an attempt, to where it began."""
    if not session.forks:
        raise CommandError("this is the parser's own way; there is nothing to come back from")
    session.come_back()


@commands.add(
    "recovery [STRATEGY]",
    keys="r",
    complete=lambda _: STRATEGIES,
    canonical=lambda session: str(session.setup.strategy),
)
def recovery(session: Session, name: str) -> str:
    """Switch to that way of recovering from errors, or the next."""
    current = session.setup.recovery(session.grammar).strategy
    following = STRATEGIES[(STRATEGIES.index(current) + 1) % len(STRATEGIES)]
    strategy = pick(name, STRATEGIES, "strategy") if name else following
    session.change(replace(session.setup, strategy=strategy))
    note = "" if session.run is None else session.run.strategy_note
    return f"Recovery: {strategy}{f' ({note})' if note else ''}"


@commands.add(
    "sync [TOKEN…]", complete=lambda session: session.grammar.names[: session.grammar.end]
)
def sync(session: Session, tokens: str) -> str:
    """The tokens that panic mode skips to; with none, FOLLOW sets decide."""
    try:
        sync_terminals(session.grammar, tuple(tokens.split()))
    except ValueError as error:
        raise CommandError(str(error)) from None
    session.change(replace(session.setup, sync=tuple(tokens.split())))
    return f"Panic mode synchronises on {tokens or 'FOLLOW sets'}"


@commands.add("try ATTEMPT")
def try_(session: Session, number: str) -> str:
    """Step through one of the attempts to recover from the current error."""
    _follow_attempt(session, "try", whole_number(number))
    return f"Trying attempt {number}: a adopts it, u comes back"


@commands.add("adopt [ATTEMPT]")
def adopt(session: Session, number: str) -> str:
    """Carry on from that attempt, or from the one being tried."""
    run = session.active_run
    index = run.error_at(session.cursor)
    attempt = whole_number(number, 1 if index is None else run.errors[index].taken + 1)
    _follow_attempt(session, "adopt", attempt)
    return f"Adopted attempt {attempt}"


def _follow_attempt(session: Session, verb: str, attempt: int) -> None:
    run = session.active_run
    index = run.error_at(session.cursor)
    if index is None or not run.errors[index].attempts:
        raise CommandError("there is no attempt to recover here; :break error and c find an error")
    error = run.errors[index]
    if not 0 < attempt <= len(error.attempts):
        raise CommandError(f"this error has attempts 1 to {len(error.attempts)}")
    choices = {at: each for at, each in run.choices.items() if at < error.step}
    adopted = {at: each for at, each in run.adopted.items() if at < index}
    fork = Fork(run, error.step, f"{verb} {attempt}")
    session.branch(fork, choices, adopted | {index: attempt - 1})
