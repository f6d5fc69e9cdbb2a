import random

from parsedbg.screen.catalogue import COMMANDS
from parsedbg.screen.keys import key_map
from tests.support import terminal as keys

LEAVING = "qE"
SPECIAL = [keys.ESC] * 6 + [
    keys.ENTER,
    keys.TAB,
    keys.BACKSPACE,
    keys.CTRL_S,
    keys.pasted("漢\x1b"),
]
SPECIAL += [keys.UP, keys.DOWN, keys.LEFT, keys.RIGHT, keys.END, keys.PAGE_DOWN, keys.PAGE_UP]


def test_random_keys_and_clicks_at_random_sizes(debug):
    rng = random.Random(9)
    letters = [key for key in key_map(COMMANDS) if len(key) == 1 and key not in LEAVING + "[O"]
    terminal = debug("--example", "dangling-else:broken", EDITOR="true")
    for turn in range(12):
        width, height = rng.randint(30, 170), rng.randint(10, 50)
        terminal.resize(width, height)
        for _ in range(30):
            # Not on the footer, which has `quit`.
            x, y = rng.randrange(width), rng.randrange(9)
            kind = rng.random()
            if kind < 0.1:
                terminal.click(x, y, times=rng.randint(1, 2)).wheel(x, y, rng.randint(-2, 2))
            else:
                terminal.send(rng.choice(SPECIAL if kind < 0.4 else letters))
            terminal.read(0)
        terminal.send(keys.ESC * 3, f":turn{turn}", keys.ENTER)
        terminal.shows(*["too small"] if width < 50 or height < 16 else [f"command turn{turn}"])
    assert terminal.send(keys.ESC * 3).command("quit anyway").status() == 0
    assert not terminal.left_over()
