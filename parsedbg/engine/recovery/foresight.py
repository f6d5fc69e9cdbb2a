"""Chooses the repair that costs least, counting the errors that it leads to.

A repair holds after three tokens, so the cheapest can be a false economy: taking `"a": 1` after a
lost `{` for two list items fails again at every later key. Where all the cheapest repairs run into
another error, they are followed to see what they come to, and dearer repairs are looked for that
get past those errors for less.
"""

from contextlib import suppress
from dataclasses import replace

from parsedbg.engine.recovery.attempts import Attempt, judged
from parsedbg.engine.recovery.repair import Node, Repairing, RepairSearch
from parsedbg.limits import OutOfWork

MOST_WORK = 400_000
"""For one error: the nodes made plus the tokens tried. Ranking gets as much again."""
LEAST_WORK = 10_000
"""Hard errors shrink the allowance of later ones to this, or nonsense would take minutes."""
MOST_COST = 200
_MOST_EXTRA = 4
"""How much more than the cheapest a repair may cost."""
_FORESIGHT_SHARE = 16
"""Each of the two further searches gets one part in this many of an error's allowance."""

Bills = dict[int, int]
"""What later errors cost to repair, by position."""


def repair_attempts(
    context: Repairing, start: int, allowance: int
) -> tuple[tuple[Attempt, ...], str]:
    """The repairs, best first, and a note if that is not all there is to say."""
    probe = context.probe
    search = RepairSearch(context, start, probe.position, allowance)
    try:
        goals = search.cheapest(MOST_COST)
    except OutOfWork:
        limit = "the search (--max-work) reached its limit"
        return (), f"no repair costs under {search.budget}, and {limit}"
    if not goals:
        return (), f"no repair costs {MOST_COST} or less"
    cheapest = search.ranked(goals, allowance)
    listed = len(cheapest.attempts)
    note = f"{listed} of {cheapest.total:,} equally cheap repairs are listed"
    share = allowance // _FORESIGHT_SHARE
    search.limit = probe.work + share
    bills = _later_errors(context, search, cheapest.best)
    search.limit = probe.work + share
    if bills and (better := _cheaper_in_all(context, search, bills)):
        attempts = (better, *judged([better, *cheapest.attempts])[1:])
    else:
        attempts = judged(cheapest.attempts)
    return attempts, note * (cheapest.total > listed)


def _cheaper_in_all(context: Repairing, search: RepairSearch, bills: Bills) -> Attempt | None:
    """Goes on with `search` past the cheapest repairs."""
    least = search.budget
    search.insertable = context.vocabulary.representatives
    found, saved = None, 0
    with suppress(OutOfWork):
        for extra in range(1, _MOST_EXTRA + 1):
            if sum(bills.values()) - extra <= saved:
                break
            spared = {}
            for goal in search.next_round():
                if context.probe.work <= search.limit:
                    distance = search.reach(goal).distance
                    spared[goal] = sum(cost for at, cost in bills.items() if at < distance)
            if (most := max(spared.values(), default=0)) - extra > saved:
                saved, goals = most - extra, [goal for goal in spared if spared[goal] == most]
                why = f"cheapest in all: a cost of {least} leads to at least {most} more"
                found = replace(search.ranked(goals, search.limit).attempts[0], verdict=why)
    return found


def _later_errors(context: Repairing, search: RepairSearch, goal: Node) -> Bills:
    """Follows the cheapest repairs from `goal` to the horizon, or until they have cost plenty."""
    probe, bills = context.probe, Bills()
    while (reach := search.reach(goal)).outcome == "error":
        top, position, _ = goal
        for at in range(position, reach.position):
            top = probe.read(top, probe.tokens.terminal(at))
        search = RepairSearch(context, top, reach.position, search.limit)
        goals = []
        with suppress(OutOfWork):
            goals = search.cheapest(_MOST_EXTRA + 2)
        bills[reach.position] = search.budget
        if not goals or sum(bills.values()) > 2 * _MOST_EXTRA:
            break
        goal = search.ranked(goals, search.limit).best
    return bills
