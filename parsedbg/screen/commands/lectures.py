"""Commands that record a session, and that steer a replay."""

from collections.abc import Iterable
from itertools import count
from pathlib import Path

from parsedbg.screen.keyboard import open_prompt
from parsedbg.screen.lecture import Lecture
from parsedbg.screen.screen import Screen
from parsedbg.screen.trail import Trail
from parsedbg.session.places import cursor_at
from parsedbg.session.recorder import Recorder
from parsedbg.session.registry import CommandError, Group, no_such, whole_number

commands: Group[Screen] = Group("Lectures", recorded=False)

_SPEEDS = (0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 5.0, 10.0)


@commands.add("record [FILE]", keys="@")
def record(screen: Screen, path: str) -> str:
    """Start recording from here, or stop. Unless FILE is given, a new name is chosen."""
    if screen.recorder and not path:
        screen.recorder.close()
        path, screen.recorder = screen.recorder.path, None
        return f"Recorded {path}: parsedbg replay {path} plays it"
    stem = Path(screen.session.grammar.source.name.strip("<>")).stem
    names = (f"{stem}{f'-{number}' * (number > 1)}.jsonl" for number in count(1))
    path = path or next(name for name in names if not Path(name).exists())
    try:
        return start_recording(screen, path, overwrite=False)
    except FileExistsError:
        screen.answers = {"o": f"rerecord {path}"}
        raise CommandError(f"{path} exists: o overwrites it, any other key leaves it") from None


@commands.add("rerecord FILE")
def rerecord(screen: Screen, path: str) -> str:
    """Start recording over an existing file."""
    return start_recording(screen, path, overwrite=True)


def start_recording(screen: Screen, path: str, overwrite: bool) -> str:
    """Raises FileExistsError, unless `overwrite`."""
    if screen.lecture:
        raise CommandError("a replay cannot be recorded")
    try:
        recorder = Recorder(path, screen.session, _opening(screen), overwrite)
    except FileExistsError:
        raise
    except (OSError, ValueError) as error:
        raise CommandError(
            f"cannot record to {path}: {getattr(error, 'strerror', error)}"
        ) from None
    if screen.recorder:
        screen.recorder.close()
    screen.recorder = recorder
    if screen.interactive:
        recorder.go_live()
    return f'Recording to {path}: " adds a caption, # a chapter, @ stops'


def _opening(screen: Screen) -> list[str]:
    """Commands that bring a fresh screen to this state, without the history that led to it."""
    if screen.trail.is_broken:
        screen.close_all()
        screen.trail = Trail(screen.session.cursor)
    session, trail, lines = screen.session, screen.trail, []
    session.settle()
    for fork in session.forks:
        lines += [f"goto {fork.cursor}", fork.command]
    if (run := session.run) is not None:
        for name, place in session.bookmarks.items():
            lines += [f"goto {cursor_at(run, place, session.progress)}", f"mark {name}"]
        lines += [f"goto {trail.cursor}"] * bool(trail.cursor or lines)
    lines += session.breakpoints.as_commands()
    lines += [f"beside {session.other.table.method.key}"] if session.other else []
    lines += [f"step {session.waited}"] if session.other and session.waited else []
    lines += [f"show {name}" for name in reversed(screen.recent) if screen.is_main_pane(name)]
    lines += (trail.commands or ["zoom"] * screen.zoomed) + ["columns"] * screen.context.hide_empty
    lines += [f"chapter {session.chapter}"] * bool(session.chapter)
    return lines + [f"say {session.caption}"] * bool(session.caption)


@commands.add("caption", keys='"')
def caption(screen: Screen, _: str) -> None:
    """Type a caption."""
    open_prompt(screen, ":", "say ")


@commands.add("title", keys="#")
def title(screen: Screen, _: str) -> None:
    """Type the title of a new chapter."""
    open_prompt(screen, ":", "chapter ")


@commands.add("present", keys="L")
def present(screen: Screen, _: str) -> None:
    """Switch to or from the presentation layout, with few and large panes."""
    screen.presenting = not screen.presenting


def _lecture(screen: Screen) -> Lecture:
    if screen.lecture is None:
        raise CommandError("this is for replays: parsedbg replay FILE")
    return screen.lecture


@commands.add("advance")
def advance(screen: Screen, _: str) -> str | None:
    """In a replay, Space or PgDn: play the next command, or resume after exploring."""
    lecture = _lecture(screen)
    if lecture.position == len(lecture.beats) and not lecture.exploring:
        return "The recording ends here"
    lecture.seek(lecture.position + (not lecture.exploring))
    return None


@commands.add("retreat")
def retreat(screen: Screen, _: str) -> None:
    """In a replay, PgUp or Backspace: go back by one command."""
    lecture = _lecture(screen)
    lecture.seek(lecture.position - (not lecture.exploring))


def _chapters(screen: Screen) -> Iterable[str]:
    return screen.lecture.chapters.values() if screen.lecture else ()


@commands.add("seek NUMBER|CHAPTER", keys={">": "next", "<": "previous"}, complete=_chapters)
def seek(screen: Screen, where: str) -> None:
    """In a replay, go to a command by its number, to a chapter, or the next or previous one."""
    lecture = _lecture(screen)
    starts, here = [0, *lecture.chapters, len(lecture.beats)], lecture.position
    titled = (at for at, name in lecture.chapters.items() if where.casefold() in name.casefold())
    if where == "next":
        lecture.seek(min((at for at in starts if at > here), default=here))
    elif where == "previous":
        lecture.seek(max((at for at in starts if at < here), default=0))
    elif where.isdigit() or not where:
        lecture.seek(whole_number(where))
    elif (start := next(titled, None)) is not None:
        lecture.seek(start)
    else:
        raise no_such(where, list(lecture.chapters.values()), "chapter")


@commands.add("autoplay", keys="A")
def autoplay(screen: Screen, _: str) -> None:
    """In a replay, play on at the recorded pace until any key."""
    _lecture(screen).seek(_lecture(screen).position)
    screen.playing = True


@commands.add("speed faster|slower", keys={"+": "faster", "-": "slower"})
def speed(screen: Screen, how: str) -> str:
    """Change the speed of playing, in a replay or not."""
    if how not in ("faster", "slower"):
        raise no_such(how, ["faster", "slower"], "speed")
    if screen.lecture is None:
        screen.pace = min(64.0, max(0.25, screen.pace * (2 if how == "faster" else 0.5)))
        return f"{screen.pace:g} steps a second"
    at = _SPEEDS.index(screen.lecture.speed) + (1 if how == "faster" else -1)
    screen.lecture.speed = _SPEEDS[max(0, min(at, len(_SPEEDS) - 1))]
    return f"Speed {screen.lecture.speed:g}×"
