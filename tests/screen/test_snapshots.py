"""Pictures of the real application. Look at each one that changes before accepting it."""

import pytest

from parsedbg.screen.catalogue import open_screen
from parsedbg.session.examples import bundled_examples
from parsedbg.session.session import Session
from parsedbg.tui.app import DebuggerApp
from parsedbg.views.themes import THEMES

SIZES = {"small": (80, 24), "large": (160, 48)}
SCENES = {
    "lr": ("expr", ["goto 11"]),
    "ll": ("expr-ll", ["goto 7"]),
    "rll": ("expr-ebnf", ["goto 17", "show program"]),
    "conflicts": ("dangling-else", ["conflicts"]),
    "recovery": ("json:broken", ["break error", "continue", "step 3", "show recovery"]),
}


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("scene", SCENES)
def test_the_screen(snap_compare, monkeypatch, scene, size):
    monkeypatch.delenv("NO_COLOR", raising=False)
    example, commands = SCENES[scene]
    name, _, broken = example.partition(":")
    screen = open_screen(Session(bundled_examples()[name].setup(bool(broken))))
    for command in commands:
        screen.apply(command)
    screen.message = []
    app = DebuggerApp(screen, THEMES["dark"])
    assert snap_compare(app, terminal_size=SIZES[size], run_before=lambda _: app.settled())
