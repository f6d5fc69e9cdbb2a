"""The cause of a rejection in the debugger, and the keys that go with it."""

import pytest

from parsedbg.screen import autoplay
from parsedbg.screen.replay import Player
from parsedbg.session.recording import check_of, read_recording
from tests.support.screens import user_of

LATE_CHOICE = "s -> p 'x' 'y' | q 'x' 'z'\np -> 'a'\nq -> 'a'\n"
COMPARISONS = "%nonassoc '='\ne -> e '=' e | 'n'\n"


def flowing(text):
    return " ".join(text.split())


def replayed(path):
    player = Player(read_recording(str(path)))
    player.seek(len(player.beats))
    assert not player.problems
    return player.screen.session


def test_the_cause_and_its_keys_are_in_sight_at_the_error():
    user = user_of(LATE_CHOICE, "a x z")
    assert "Why" not in user.text
    text = flowing(user.press("G"))
    assert "at step 1 a conflict makes the parser reduce p → a where it must reduce q → a" in text
    assert "! goes there, O follows the branches that succeed" in text
    assert "Here it must reduce q → a" in user.press("!")
    assert user.session.cursor == 1


def test_a_sentence_shows_no_repair():
    user = user_of(LATE_CHOICE, "a x z", size=(160, 48))
    assert "step 0/4" in user.text
    assert "step 4/4 error" in user.press("G s n c")
    assert "⟦" not in user.text
    for pane in ("recovery", "trace", "strategies"):
        assert "insert" not in user.pane(pane) + user.text


def test_playing_stops_at_the_error_of_a_sentence():
    user = user_of(LATE_CHOICE, "a x z")
    user.screen.playing = True
    for _ in range(4):
        autoplay.play(user.screen)
    assert not user.screen.playing


def test_a_faulty_input_is_still_repaired():
    user = user_of(LATE_CHOICE, "a x")
    assert "unfinished" in user.press("G")
    assert "⟦+y⟧" in user.text
    user.press("O")
    assert "not in the language" in user.message
    user.press("!")
    assert user.session.cursor == user.session.run.errors[0].step


@pytest.mark.parametrize(
    ("grammar", "text", "parser"),
    [
        (LATE_CHOICE, "a x z", "lalr"),
        (COMPARISONS, "n = n = n = n", "lr1"),
        ("e -> t '+' 'n' | 'n'\nt -> e\n", "n + n + n", "ll1"),
        ("e -> t 'x'\nt -> e '+' | 'n'\n", "n x + x", "rll1"),
        ("s -> a s 'x' | b 'y'\na -> ε\nb -> ε\n", "y x x x", "lalr"),
    ],
)
def test_following_accepts_and_comes_back_and_is_recorded(grammar, text, parser, tmp_path):
    user = user_of(grammar, text, parser)
    user.type(f"record {tmp_path / 'before.jsonl'}")
    user.press("G")
    user.press("O")
    turn = user.session.cursor
    assert "accept" in user.press("G")
    assert replayed(tmp_path / "before.jsonl").run.accepted
    user.type(f"record {tmp_path / 'after.jsonl'}")
    assert check_of(replayed(tmp_path / "after.jsonl")) == check_of(user.session)
    user.press("u")
    assert (user.session.cursor, user.session.run.choices) == (turn, {})


def test_a_step_against_the_precedence_says_so():
    assert "against the precedence" in user_of(COMPARISONS, "n = n = n").press("O")


def test_a_wrong_choice_of_ones_own_is_named_and_mended(tmp_path):
    user = user_of(LATE_CHOICE, "a x y")
    user.press("O")
    assert "accepts the input as it is" in user.message
    assert "at step 1 you chose to reduce q → a" in flowing(user.press("s o G"))
    user.press("O G")
    user.type(f"record {tmp_path / 'talk.jsonl'}")
    assert replayed(tmp_path / "talk.jsonl").run.accepted


def test_following_from_a_step_that_is_too_late_is_refused():
    user = user_of(LATE_CHOICE, "a x z")
    user.type("follow 2")
    assert (user.message, user.session.forks) == ("no branch from step 2 succeeds", [])
