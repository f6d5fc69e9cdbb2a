"""What happens while nobody presses a key."""

from parsedbg.screen.screen import Screen
from parsedbg.views.line import Line

_MOST_STEPS_UNASKED = 5_000_000


def play(screen: Screen) -> float:
    """One step of autoplay, which ends at a breakpoint. Gives the seconds until the next."""
    session = screen.session
    if not screen.playing:
        return 0
    screen.execute("step")
    if activity := screen.context.activity:
        screen.playing = activity.cursor < activity.length()
    elif session.run is None or session.next_step is None:
        screen.playing = False
    elif stops := session.breakpoints.stopper(session.run):
        with screen.reporting():
            screen.playing = False
            if hit := stops(session.cursor):
                screen.message = [Line(hit.report())]
            screen.playing = hit is None
    return 1 / screen.pace


def has_steps_to_find(screen: Screen) -> bool:
    """Whether parsing ahead would still tell the status how long the run is."""
    run = screen.session.run
    return run is not None and not run.finished and len(run) < _MOST_STEPS_UNASKED


def parse_ahead(screen: Screen) -> bool:
    """Takes a batch of steps, and says whether that has changed the screen."""
    if not has_steps_to_find(screen):
        return False
    screen.session.active_run.extend()
    return not has_steps_to_find(screen)
