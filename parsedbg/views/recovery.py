"""Error recovery in words: an attempt, a step, and the comparison of the strategies."""

from collections.abc import Sequence
from itertools import groupby

from parsedbg.engine.recovery.attempts import Attempt, Edit
from parsedbg.engine.recovery.comparison import Outcome
from parsedbg.engine.recovery.error_token import QUIET_TOKENS
from parsedbg.engine.run import InputError, Run, Step
from parsedbg.engine.timeline import Move
from parsedbg.grammar.diagnostics import counted
from parsedbg.lexer.tokens import UNKNOWN, Tokens
from parsedbg.tables.rll import RllTable
from parsedbg.views.line import Line, in_columns, joined, sentence
from parsedbg.views.symbols import production, symbol

_VERBS = {Move.INSERT: "insert", Move.SKIP: "skip", Move.POP: "pop", Move.ASSUME: "assume"}
_MOST_WORDS = 6
_MOST_GROUPS = 8
_MOST_PLACES = 4
_TOKEN_WIDTH = 20


def _token(tokens: Tokens, position: int) -> Line:
    return Line(tokens.text(position) or tokens.name(position), "terminal").clipped(_TOKEN_WIDTH)


def _quoted(word: Line) -> Line:
    """In a sentence, punctuation needs quotes to stand out from the sentence's own."""
    return word if word.plain[0].isalnum() or word.plain[0] in "'\"" else sentence("'", word, "'")


def _place(tokens: Tokens, position: int) -> str:
    line, column = tokens.source.locate(tokens.span(position).start)
    return f"{line}:{column}"


def _abridged(words: list[Line], total: int) -> Line:
    line = joined(words)
    return line.add(f" and {total - len(words):,} more", "dim") if total > len(words) else line


def edits_line(run: Run, error: InputError, attempt: Attempt) -> Line:
    """What an attempt does: `insert ), keep ;, skip x`."""
    paid = [edit for edit in attempt.edits if edit.move in _VERBS]
    if attempt.strategy == "error-token":
        paid = _without_retries(paid)
    groups: list[Line] = []
    position = error.position
    # Skips in a row are at rising positions; all else in a row is at one position.
    runs = groupby(
        enumerate(paid),
        lambda each: (each[1].move, each[1].position - each[0] * (each[1].move is Move.SKIP)),
    )
    for _, numbered in runs:
        edits = [edit for _, edit in numbered]
        if kept := [_token(run.tokens, at) for at in range(position, edits[0].position)]:
            groups.append(Line("keep ", "dim").extend(joined(kept)))
        groups.append(_group(run, edits))
        position = edits[-1].position + (edits[-1].move is Move.SKIP)
    line = joined(groups[:_MOST_GROUPS], " · ", "dim")
    line.add(" · …" * (len(groups) > _MOST_GROUPS), "dim")
    if attempt.item:
        line.add(" in ", "dim").extend(production(run.grammar, *attempt.item))
    return line if line.pieces else Line("nothing to try", "dim")


def _without_retries(edits: list[Edit]) -> list[Edit]:
    """After each token it discards, a yacc parser pops `error` and shifts it again."""
    skips = [edit for edit in edits if edit.move is Move.SKIP]
    return edits[: edits.index(skips[0])] + skips if skips else edits


def _group(run: Run, edits: list[Edit]) -> Line:
    move, shown = edits[0].move, edits[:_MOST_WORDS]
    if move is Move.SKIP:
        words = [_token(run.tokens, edit.position) for edit in shown]
    else:
        words = [symbol(run.grammar, edit.value) for edit in shown]
    verb = "unwind" if move is Move.POP and isinstance(run.table, RllTable) else _VERBS[move]
    role = "added" if move in (Move.INSERT, Move.ASSUME) else "removed"
    return Line(f"{verb} ", role).extend(_abridged(words, len(edits)))


def reach_words(run: Run, attempt: Attempt) -> str:
    position, outcome = attempt.reach
    if outcome == "accept":
        return "reaches the end"
    if attempt.edits[-1].move is Move.GIVE_UP:
        return "gives up"
    place = _place(run.tokens, position)
    return f"next error at {place}" if outcome == "error" else f"reads on past {place}"


def attempt_cells(run: Run, error: InputError, index: int) -> list[Line]:
    """Its rank, edits, cost, reach and verdict. A mark stands before the one that is followed."""
    attempt = error.attempts[index]
    verdict = Line("lost: ", "dim") if index else Line("won: ", "good")
    if attempt.edits[-1].move is Move.GIVE_UP:
        verdict = Line("failed: ", "error")
    verdict.add("as a fall-back to panic, " * (attempt.is_fallback and not index), "warning")
    return [
        Line("✓ " if index == error.taken else "  ", "good").add(str(index + 1), "dim"),
        edits_line(run, error, attempt),
        Line(f"cost {attempt.cost:,}"),
        Line(reach_words(run, attempt)),
        verdict.add(attempt.verdict),
    ]


def recovery_sentence(run: Run, step: Step) -> Line:
    """What a step whose move `is_recovery` does, and why."""
    move, found = step.move, _quoted(_token(run.tokens, step.position))
    if move is Move.BACK:
        steps = counted(step.number - 1 - step.value, "step")
        return sentence(
            f"take back {steps}: recovery starts from the stack as ", found, " found it"
        )
    if move is Move.INSERT:
        inserted = _quoted(symbol(run.grammar, step.value))
        return sentence("insert ", inserted, " before ", found, ": it is read like any other token")
    if move is Move.SKIP:
        why = "no token rule matches it" if step.value == UNKNOWN else _why_skipped(run, step)
        return sentence("skip ", found, f": {why}")
    if move in (Move.POP, Move.ASSUME):
        return _stack_sentence(run, step, found)
    if move is Move.DEFAULT:
        reduced = production(run.grammar, step.value)
        return sentence("reduce ", reduced, " by default: a yacc parser does so on any token")
    if move is Move.QUIET:
        why = f"fewer than {QUIET_TOKENS} tokens were shifted since the last error"
        return sentence(found, f" does not fit, and is not reported: {why}")
    return Line(run.gave_up, "error")


def _why_skipped(run: Run, step: Step) -> str:
    error = run.errors[run.error_at(step.number) or 0]
    return {
        "panic": "looking for a token to synchronise on",
        "error-token": "it cannot follow error",
        "local": "the parser can read on without it",
        "repair": "the repair leaves it out",
    }[error.attempts[error.taken].strategy]


def _stack_sentence(run: Run, step: Step, found: Line) -> Line:
    subject = _quoted(symbol(run.grammar, step.value))
    if not run.machine.bottom_up:
        if step.move is Move.POP:
            return sentence("unwind the call of ", subject, ": it cannot go on with ", found)
        return sentence("pop ", subject, " as if it had been read, to get to a use for ", found)
    if run.strategy == "error-token":
        if step.move is Move.POP:
            return sentence("pop ", subject, ": its state cannot shift error")
        return sentence("shift ", subject, ": it stands for the input that did not fit")
    if step.move is Move.POP:
        return sentence("pop ", subject, ": ", found, " can only be used lower on the stack")
    return sentence("assume ", subject, ": push it as if it had been read, on the way to ", found)


def comparison_rows(tokens: Tokens, outcomes: Sequence[Outcome]) -> list[list[Line]]:
    """A row of headings, then one for each strategy."""
    headings = ("strategy", "errors", "skipped", "inserted", "assumed", "popped", "end", "at")
    rows = [[Line(heading, "heading") for heading in headings]]
    for each in outcomes:
        name = Line(each.strategy, "strong")
        if each.unavailable:
            rows.append([name, *(Line("-", "dim") for _ in headings[1:-1]), Line()])
            continue
        counts = (len(each.errors), each.skipped, each.inserted, each.assumed, each.popped)
        places = [Line(_place(tokens, at)) for at in each.errors[:_MOST_PLACES]]
        end = Line("reached", "good") if each.reached_end else Line("no", "error")
        numbers = (Line(f"{count:,}", "" if count else "dim") for count in counts)
        rows.append([name, *numbers, end, _abridged(places, len(each.errors))])
    return rows


def comparison_lines(tokens: Tokens, outcomes: Sequence[Outcome], width: int = 100) -> list[Line]:
    """The table, then what it leaves unsaid about each strategy.

    Where the places of the errors do not fit beside it, they come below.
    """
    notes = [
        Line(f"{each.strategy}: {note}", "dim")
        for each in outcomes
        for note in (
            each.unavailable and f"not run, as {each.unavailable}",
            each.fallbacks and f"fell back to panic at {counted(each.fallbacks, 'error')}",
            each.ending,
        )
        if note
    ]
    rows = comparison_rows(tokens, outcomes)
    if any(line.width > width for line in in_columns(rows)):
        places = [[row[0], Line("errors at", "dim"), row[-1]] for row in rows[1:] if row[-1].width]
        rows, notes = [row[:-1] for row in rows], [*in_columns(places), *notes]
    return in_columns(rows) + ([Line(), *notes] if notes else [])
