"""The command that goes to where a rejected input went wrong."""

from parsedbg.explain.rejection.diagnosis import diagnose
from parsedbg.screen.screen import Screen
from parsedbg.session.registry import CommandError, Group
from parsedbg.views.line import Line
from parsedbg.views.rejection import diagnosis_sentence, needed_action

commands: Group[Screen] = Group("Conflicts and errors", recorded=False)


@commands.add("blame", keys="!")
def blame(screen: Screen, _: str) -> None:
    """Go to the step that sent the parser the wrong way, or else to the first error."""
    run, progress = screen.session.active_run, screen.session.progress
    run.reach_error(progress)
    found = diagnose(run, progress)
    if found is None:
        raise CommandError("this run meets no error in the input")
    if found.step is None:
        raise CommandError(found.reason)
    if screen.context.activity:
        screen.apply("show stack")
    screen.apply(f"goto {found.step}")
    if found.turn:
        line = Line(f"Here it must {needed_action(run, found.turn)}: ").add("O", "key")
        screen.message = [line.add(" follows that branch")]
    elif screen.session.other:
        screen.message = [diagnosis_sentence(run, found)]
