"""What happens while nobody presses a key."""

from parsedbg.screen.screen import Screen
from parsedbg.views.line import Line

_MOST_STEPS_UNASKED = 5_000_000


def wait(screen: Screen) -> float:
    """Seconds until the next step of autoplay."""
    return screen.lecture.wait if screen.lecture else 1 / screen.pace


def play(screen: Screen) -> bool:
    """One step of autoplay, which ends at a breakpoint; in a replay, one beat. False if none."""
    if not screen.playing:
        return False
    screen.playing = False
    screen.execute("advance" if screen.lecture else "step")
    with screen.reporting():
        screen.playing = _goes_on(screen)
    return True


def _goes_on(screen: Screen) -> bool:
    session = screen.session
    if screen.lecture:
        return screen.lecture.position < len(screen.lecture.beats)
    if activity := screen.context.activity:
        return activity.cursor < activity.length()
    if session.run is None or session.next_step is None:
        return bool(session.other and session.other.next_step)
    if hit := session.breakpoints.at(session.run, session.cursor):
        screen.message = [Line(f"Breakpoint {hit.number}: {hit}")]
    return hit is None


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
