"""Whatever is typed, or found in a recording, only a message may come of it."""

import json
from contextlib import suppress
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.screen.catalogue import COMMANDS, PANES
from parsedbg.screen.frame import draw_frame
from parsedbg.screen.replay import Player
from parsedbg.session.conditions import VARIABLES
from parsedbg.session.recording import read_recording
from parsedbg.session.subjects import KINDS
from tests.support import textbook
from tests.support.screens import user_of

RECORDING = Path(__file__).with_name("version-1.jsonl").read_text().splitlines()
HARMLESS = [each.name for each in COMMANDS if each.name not in ("record", "rerecord", "write")]
SIGNS = """
0 1 2 9 -1 1.5 nan 1:1 0:0 9:9 ² ٣ if in not and == < + * / % ( ) [ ] , ' " $ $1 #1 E T id -> → .
• ε next previous end off ll2 lr1 first follow item lookahead text tokens "a" "\\ud800" {}
{"input":null} {"grammar":1} ["watch",null] 999999999999999999999999
"""
WORDS = [*KINDS, *VARIABLES, *PANES, *SIGNS.split()]
lines = st.builds(
    lambda name, words: " ".join([name, *words]),
    st.sampled_from([*HARMLESS, *["break", "watch", "why"] * 8]),
    st.lists(st.sampled_from(WORDS) | st.text(max_size=3), max_size=5),
)
values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5) | lines,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner),
    max_leaves=4,
)


@settings(max_examples=60)
@given(st.lists(lines, min_size=4, max_size=10), st.sampled_from([None, "a + b", "( @"]))
def test_typed_commands(typed, text):
    user = user_of(textbook.EXPR, text)
    for line in typed:
        user.screen.execute(line)
        assert user.look().replace("\n", "").isprintable()


@settings(max_examples=40)
@given(data=st.data())
def test_recordings_with_one_field_replaced(data, tmp_path_factory):
    objects = [json.loads(line) for line in RECORDING[:8]]
    holders = [*objects, *(objects[0][key] for key in ("options", "options", "grammar", "input"))]
    holder = data.draw(st.sampled_from(holders))
    holder[data.draw(st.sampled_from(sorted(holder)))] = data.draw(values)
    path = tmp_path_factory.getbasetemp() / "fuzzed.jsonl"
    path.write_text("".join(json.dumps(each) + "\n" for each in objects))
    with suppress(ParsedbgError):
        player = Player(read_recording(str(path)))
        player.seek(len(player.beats))
        assert {line.width for line in draw_frame(player.screen, 80, 24)} == {80}
