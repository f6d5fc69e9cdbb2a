"""Commands that open the views of other ways to parse the input."""

from parsedbg.screen.screen import Screen
from parsedbg.session.registry import Group

commands: Group[Screen] = Group("Conflicts and errors", recorded=False)


@commands.add("branches", keys="T")
def branches(screen: Screen, _: str) -> None:
    """Compare the trees of the branches that you have taken."""
    screen.apply("show branches")


@commands.add("parses", keys="X")
def parses(screen: Screen, _: str) -> None:
    """Count all parses of the input by following every branch, and draw the first few."""
    screen.apply("show parses")


@commands.add("strategies", keys="R")
def strategies(screen: Screen, _: str) -> None:
    """Compare all recovery strategies on this input."""
    screen.apply("show strategies")


@commands.add("accept", keys="a")
def accept(screen: Screen, _: str) -> None:
    """Adopt the selected attempt, or the one being tried."""
    target = screen.focused.target
    screen.apply(f"adopt {target.detail if target and target.kind == 'attempt' else ''}")
