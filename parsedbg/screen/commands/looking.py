"""Commands that choose what the screen shows."""

from parsedbg.screen.panes.grammar import GrammarPane
from parsedbg.screen.screen import Screen
from parsedbg.session.registry import CommandError, Group, pick, whole_number
from parsedbg.session.subjects import read_subject

commands: Group[Screen] = Group("Looking")

_DECISION_PANES = ("state", "predict", "program")
_NUMBERED = ("input", "stack", "table", "grammar", "state", "sets", "tree", "trace", "derivation")


def pane_named(screen: Screen, word: str) -> str:
    usual = [
        name for name in screen.pane_types if name.startswith(word) and screen.is_main_pane(name)
    ]
    is_short = len(usual) == 1 and word not in screen.pane_types
    name = usual[0] if is_short else pick(word, screen.pane_types, "pane")
    if name in _DECISION_PANES:
        return next(filter(screen.applies, (name, *_DECISION_PANES)), "table")
    if not screen.applies(name):
        raise CommandError(f"there is nothing for the {name} pane to show now")
    return name


@commands.add(
    "show PANE",
    keys={str(number): name for number, name in enumerate(_NUMBERED, 1)} | {"0": "notes"},
    complete=lambda screen: screen.pane_types,
)
def show(screen: Screen, name: str) -> None:
    """Focus a pane: 1 input, 2 stack, 3 table, 4 grammar, 5 state, 6 sets, 7 tree, 8 trace,
    9 derivation, 0 notes."""
    screen.show(pane_named(screen, name))


@commands.add(
    "tab [previous]", keys={"tab": "", "shift+tab": "previous"}, footer="pane", recorded=False
)
def tab(screen: Screen, direction: str) -> None:
    """Focus the next pane, through all the tabs."""
    names = screen.pane_names()
    at = names.index(screen.active(names)) + (-1 if direction else 1)
    screen.apply(f"show {names[at % len(names)]}")


@commands.add("area [previous]", keys={"]": "", "[": "previous"}, recorded=False)
def area(screen: Screen, direction: str) -> None:
    """Focus the next pane that is in sight."""
    names = [screen.active(box.panes) for box in screen.boxes]
    if (here := screen.active(screen.pane_names())) in names:
        screen.apply(f"show {names[(names.index(here) + (-1 if direction else 1)) % len(names)]}")


@commands.add("zoom", keys="z")
def zoom(screen: Screen, _: str) -> None:
    """Give the focused pane the whole screen, or take it back."""
    screen.zoomed = not screen.zoomed


@commands.add("close", keys="escape")
def close(screen: Screen, _: str) -> None:
    """Leave the zoom or the present view, and follow the cursor again."""
    screen.context.follow_cursor()
    screen.close()


@commands.add("columns", keys=".")
def columns(screen: Screen, _: str) -> None:
    """Hide the table's columns that are empty in the rows in sight, or show them again."""
    screen.context.hide_empty = not screen.context.hide_empty


@commands.add("state NUMBER")
def state(screen: Screen, number: str) -> None:
    """Look at an LR state."""
    screen.context.selected_row = read_subject(
        f"state {whole_number(number)}", screen.session.table
    ).first
    screen.show("state")


@commands.add("production NUMBER")
def production(screen: Screen, number: str) -> None:
    """Look at a production in the grammar."""
    subject = read_subject(f"production {whole_number(number)}", screen.session.table)
    screen.show("grammar")
    pane = screen.focused
    assert isinstance(pane, GrammarPane)
    pane.select(pane.row_of(subject.first))
