"""The command that opens predict mode."""

from parsedbg.screen.choosing import Predicting
from parsedbg.screen.screen import Screen
from parsedbg.session.registry import Group

commands: Group[Screen] = Group("Lectures")


@commands.add("predict", keys="Q")
def predict(screen: Screen, _: str) -> None:
    """From this step on, choose each action before the parser does, and get a score."""
    screen.session.active_run.reach(1)
    screen.begin(Predicting(screen.session), "quiz")
