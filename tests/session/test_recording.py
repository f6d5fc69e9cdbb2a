import json
import random
from pathlib import Path

import pytest

from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.screen.frame import draw_frame
from parsedbg.screen.replay import Player, scenes
from parsedbg.session.examples import bundled_examples
from parsedbg.session.recording import read_recording
from tests.support import textbook
from tests.support.screens import User, user_of

VERSION_1 = Path(__file__).with_name("version-1.jsonl")
KEYS = (
    "s s s s S n N f F c C g G p P b b j l tab enter o u r a m ' v d x t U z escape B I w H Q 1 2"
)
LINES = [
    "say a caption",
    "chapter Next",
    "break conflict",
    "break error if depth > 1",
    "watch depth",
    "ignore 1 1",
    "try 2",
    "input a + b",
    'replace input "if a then b"',
    'replace grammar "S -> S S | id | ε"',
]


def state_of(screen):
    session, activity = screen.session, screen.context.activity
    run = session.run
    return {
        "texts": [
            source and source.text for source in (session.setup.grammar, session.setup.input)
        ],
        "parser": (session.table.method, run.strategy, run.choices, run.adopted),
        "cursor": (
            session.cursor,
            session.other and session.other.cursor,
            activity and activity.cursor,
        ),
        "breakpoints": [
            (each.number, str(each), each.enabled, each.ignore) for each in session.breakpoints
        ],
        "bookmarks": list(session.bookmarks),
        "view": (screen.focused.name, screen.zoomed, session.caption, session.chapter),
    }


def act(user, rng):
    user.type(rng.choice(LINES)) if rng.random() < 0.2 else user.press(rng.choice(KEYS.split()))


def replaying(path, size=(80, 24)):
    return User(None, size, screen=Player(read_recording(str(path))).screen)


@pytest.mark.parametrize("seed", range(24))
def test_replaying_random_commands_reproduces_each_state(seed, tmp_path):
    rng, path = random.Random(seed), tmp_path / "r.jsonl"
    example = bundled_examples()[rng.choice(["dangling-else", "expr", "expr-ll", "lr1-only"])]
    user = User(example.setup(broken=rng.random() < 0.5))
    for _ in range(rng.choice([0, 30])):
        act(user, rng)
    user.type(f"record {path}")
    states = {0: state_of(user.screen)}
    for _ in range(40):
        act(user, rng)
        states[path.read_text().count("\n") - 1] = state_of(user.screen)
    player = Player(read_recording(str(path)))
    played = [
        sum(len(beat.entries) for beat in player.beats[:at]) for at in range(len(player.beats) + 1)
    ]
    for position in [*range(len(played)), *rng.sample(range(len(played)), 3)]:
        player.seek(position)
        draw_frame(player.screen, 140, 40)
        assert state_of(player.screen) == states.get(played[position], state_of(player.screen))
    assert not player.problems
    assert len(states) > 10


@pytest.fixture
def lecture(tmp_path):
    user = user_of(textbook.EXPR, "a + b * c")
    path = tmp_path / "lecture.jsonl"
    for line in (
        f"record {path}",
        "step 3",
        "chapter Sums",
        "say Now +",
        "next",
        "pause 5",
        "last",
    ):
        user.type(line)
    return path


def test_a_replay_advances_goes_back_and_resumes_after_exploring(lecture):
    user = replaying(lecture)
    assert "step 0/14" in user.text
    assert "step 3/14" in user.press("space")
    assert "Sums: Now +" in user.press("pagedown")
    assert "exploring" in user.press("p G")
    assert "step 3/14" in user.press("space")
    assert "LALR" in user.text.split("\n")[0][:20]
    assert "step 14/14" in user.press("space space")
    assert "step 5/14" in user.press("pageup")
    assert "replay 2/4" in user.press("<")
    assert "Table" not in user.press("L")


def test_idle_time_is_capped_but_a_pause_is_kept(lecture):
    header, *entries = map(json.loads, lecture.read_text().splitlines())
    slow = [entry | {"time": 600 * at} for at, entry in enumerate(entries, 1)]
    lecture.write_text("".join(json.dumps(each) + "\n" for each in (header, *slow)))
    times = [scene.time for scene in scenes(read_recording(str(lecture)))]
    assert times == [0, 3, 6, 18, 26]


def test_a_recording_holds_no_path(tmp_path, lecture):
    from parsedbg.notation.decoding import read_source
    from parsedbg.session.setup import Setup

    (tmp_path / "g.bnf").write_text("S -> a")
    User(Setup(read_source(str(tmp_path / "g.bnf")))).type(f"record {tmp_path / 'r'}")
    assert tmp_path.name not in (tmp_path / "r").read_text()
    assert json.loads((tmp_path / "r").read_text())["grammar"]["name"] == "g.bnf"


def test_a_recording_cut_off_anywhere_opens_up_to_the_cut(lecture):
    whole = lecture.read_bytes()
    for size in range(whole.index(b"\n") + 1, len(whole), 7):
        lecture.write_bytes(whole[:size] + b"\0" * (size % 2 * 40))
        recording = read_recording(str(lecture))
        assert whole[:size].count(b"\n") - 1 <= len(recording.entries)
        assert recording.notices or whole[size - 1] in b"}\n"


def test_an_existing_file_is_overwritten_only_when_asked(lecture):
    before, user = lecture.read_bytes(), user_of(textbook.EXPR, "a")
    assert "exists" in user.type(f"record {lecture}") + user.message
    user.press("n")
    assert lecture.read_bytes() == before
    user.type(f"record {lecture}")
    assert "● rec" in user.press("o")
    assert lecture.read_bytes() != before


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ('"version": 2', '"version": 3', 1, "a newer parsedbg is needed"),
        ("parsedbg-recording", "something", 1, "not a parsedbg recording"),
        ('"parser": "lalr"', '"parser": 7', 1, '"parser" is missing or of the wrong kind'),
        ('"step 3"', '"step 3', 2, "not a JSON object"),
        ('"step 3"', "null", 2, '"command" is missing'),
        ('"next"', '"write grammar stolen"', 5, "cannot hold the command write"),
        ('"next"', '"editor"', 5, "cannot hold the command editor"),
        ('"opening": [', '"opening": ["rerecord x", ', 1, "cannot hold the command rerecord"),
    ],
)
def test_a_damaged_recording_gets_a_located_message(lecture, old, new, line, cause):
    lecture.write_text(lecture.read_text().replace(old, new))
    with pytest.raises(ParsedbgError, match=f"lecture.jsonl:{line}:1: error: .*{cause}"):
        Player(read_recording(str(lecture)))


def test_a_different_parse_is_not_shown_silently(lecture):
    lecture.write_text(lecture.read_text().replace("a + b * c", "a * b * c"))
    user = replaying(lecture)
    assert "parses differently" in user.press("space")
    assert "not as recorded" in user.text


def test_a_version_1_recording_opens_whole():
    player = Player(read_recording(str(VERSION_1)))
    player.seek(len(player.beats))
    assert not player.problems
    assert list(player.chapters.values()) == ["The conflict", "Errors", "An edit"]
    assert player.screen.session.next_step is None
