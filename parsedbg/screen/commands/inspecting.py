"""Commands that open the views of conflicts and errors."""

from parsedbg.screen.screen import Screen
from parsedbg.session.registry import Group

commands: Group[Screen] = Group("Conflicts and errors", recorded=False)


@commands.add("strategies", keys="R")
def strategies(screen: Screen, _: str) -> None:
    """Compare all recovery strategies on this input."""
    screen.apply("show strategies")


@commands.add("accept", keys="a")
def accept(screen: Screen, _: str) -> None:
    """Adopt the selected attempt, or the one being tried."""
    target = screen.focused.target
    screen.apply(f"adopt {target.detail if target and target.kind == 'attempt' else ''}")
