"""Commands for driving an automaton by hand."""

from parsedbg.engine.by_hand import AUTOMATA
from parsedbg.screen.choosing import ByHand, Choosing
from parsedbg.screen.screen import Screen
from parsedbg.session.registry import CommandError, Group, pick, whole_number

commands: Group[Screen] = Group("Workbench")


def _kind(screen: Screen) -> str:
    activity = screen.context.activity
    return activity.kind if isinstance(activity, ByHand) else ""


@commands.add("hand [items|shift-reduce]", keys="H", complete=lambda _: AUTOMATA, canonical=_kind)
def hand(screen: Screen, kind: str) -> None:
    """Parse by hand, with the item pushdown automaton or a bare shift-reduce stack; again, with
    the other."""
    session, present = screen.session, _kind(screen)
    bottom_up = present == "items" if present else session.active_run.machine.bottom_up
    kind = pick(kind, AUTOMATA, "machine") if kind else "shift-reduce" if bottom_up else "items"
    screen.begin(ByHand(session, kind), "hand")


@commands.add("choose NUMBER")
def choose(screen: Screen, number: str) -> None:
    """By hand or in predict mode, take that entry of the list; 1 to 9 do the same."""
    if not isinstance(screen.context.activity, Choosing):
        raise CommandError("there is nothing to choose from: H parses by hand, and Q asks")
    screen.context.activity.choose(whole_number(number))
