"""Whatever is pressed, the screen stays whole and a user's text stays text."""

import random

import pytest

from parsedbg.screen.catalogue import COMMANDS
from parsedbg.screen.keys import key_map
from parsedbg.session.examples import bundled_examples
from parsedbg.tables.methods import METHODS
from parsedbg.views.glyphs import use_ascii
from tests.support.screens import User, user_of

KEYS = sorted(set(key_map(COMMANDS)) - {"@", "W"})
SIZES = [(80, 24), (160, 48), (50, 16), (120, 34), (61, 19), (200, 20), (30, 5)]
ODD = "S -> '[b]' S '[/' | '\x1b' T | '\u202e' | ε\nT -> '漢字' 'e\u0301' | '[/]' | '[b]' T T"


def mash(user, seed, count):
    rng = random.Random(seed)
    for _ in range(count):
        if rng.random() < 0.05:
            user.size = rng.choice(SIZES)
        key = rng.choice([*KEYS, *"sssssjl", "tab", "tab", "enter", "escape", "escape"])
        yield user.press("escape" if user.screen.prompt else key)


@pytest.mark.parametrize("name", bundled_examples())
@pytest.mark.parametrize("broken", [False, True])
def test_random_keys_at_random_sizes(name, broken):
    frames = set(mash(User(bundled_examples()[name].setup(broken)), f"{name}{broken}", 70))
    assert len(frames) > 10


@pytest.mark.parametrize("parser", [*(method.key for method in METHODS), "ll2"])
def test_odd_terminals_are_shown_literally(parser):
    user = user_of(ODD, "[b] \x1b 漢字 e\u0301 [/", parser, size=(160, 48))
    for pane in ("grammar", "table", "sets", "trace", "tokens"):
        text = user.pane(pane)
        assert "[b]" in text
        assert "\\e" in text
    assert "[/" in user.text
    for text in mash(user, parser, 60):
        assert text.replace("\n", "").isprintable()


def test_ascii_means_only_ascii():
    use_ascii(True)
    try:
        user = User(bundled_examples()["expr-ll"].setup(broken=True))
        assert "E  -> T E'" in user.text
        for text in mash(user, 1, 150):
            assert text.isascii()
            assert "\\u" not in text
    finally:
        use_ascii(False)


def test_no_two_commands_share_a_key_or_a_name():
    keys = [key for command in COMMANDS for key in command.keys]
    names = [name for command in COMMANDS for name in (command.name, *command.aliases)]
    assert sorted(keys) == sorted(set(keys))
    assert sorted(names) == sorted(set(names))
