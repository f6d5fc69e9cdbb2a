"""The command that puts the construction of the sets and the table on the timeline."""

from parsedbg.screen.panes.construction import constructing
from parsedbg.screen.screen import Screen
from parsedbg.session.registry import Group, pick

commands: Group[Screen] = Group("Workbench")


def _phases(screen: Screen) -> list[str]:
    from parsedbg.explain.construction.phases import phase_names

    return phase_names(screen.session.table)


@commands.add("build [PHASE]", keys="B", complete=_phases)
def build(screen: Screen, phase: str) -> str | None:
    """Watch the sets and the table being built, from the start or from a phase."""
    from parsedbg.screen.constructing import Constructing

    names = _phases(screen)
    name = pick(phase.lower(), names, "phase") if phase else names[0]
    activity = constructing(screen.context) or Constructing(screen.session)
    activity.go_to_phase(name, screen.session.progress)
    screen.begin(activity, "states-so-far" if "states" in names else "construction")
    screen.show("construction")
    return None if "table" in names else "Only the sets for one token of lookahead are built here"
