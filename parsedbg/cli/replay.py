"""`parsedbg replay`."""

from collections.abc import Iterator
from typing import Any

import click

from parsedbg.cli import options, output
from parsedbg.screen.replay import Player, open_player
from parsedbg.screen.script import status_line
from parsedbg.session.recording import read_recording
from parsedbg.views.line import Line


@click.command(short_help="Play a recording.")
@click.argument("recording", type=options.FILE)
@click.option("--present", is_flag=True, help="Start in the presentation layout.")
@click.option("--play", is_flag=True, help="Start playing at the recorded pace.")
@options.theme_option
@options.ascii_option
@options.limit_options
def replay(recording: str, present: bool, play: bool, theme: str | None, **given: Any) -> int:
    """Play RECORDING: Space or PgDn goes on, PgUp back. Any debugger key explores from there.

    If standard output is not a terminal, the commands are printed with the step each led to.
    """
    read = read_recording(recording, options.read_limits(given))
    with output.showing_progress() as progress:
        player = open_player(read, progress)
    if not output.has_screen():
        output.write(_transcript(player))
        output.report([*read.notices, *player.problems.values()])
        return 0
    from parsedbg.tui.launch import choose_theme, run_debugger

    player.screen.presenting, player.screen.playing = present, play
    return run_debugger(player.screen, choose_theme(theme))


def _transcript(player: Player) -> Iterator[Line]:
    yield status_line(player.screen)
    for position, beat in enumerate(player.beats, 1):
        player.seek(position)
        yield from (Line(f":{entry.command[:1000]}", "keyword") for entry in beat.entries)
        yield status_line(player.screen)
