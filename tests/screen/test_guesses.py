"""The view of the guesses, and what a recording keeps of them."""

import json

import pytest

from parsedbg.evidence import search
from parsedbg.notation.encodings import read_grammar_file
from parsedbg.screen.replay import open_player
from parsedbg.session.recording import read_recording
from parsedbg.session.setup import Setup
from tests.support.screens import User, user_of

GRAMMAR = 'rules -> rule*\nrule -> ID YIELDS NUM ";"\n'
PROGRAM = "// one\na ~> 1;\n"


def test_the_view_has_each_guess_with_its_evidence_and_runner_up():
    text = user_of(GRAMMAR, PROGRAM).press("=")
    for words in (
        "token YIELDS as '~>'  from the input  line 2",
        "not as written: line 2 of the input cannot be read otherwise",
        "// in the input as a comment",
        "token NUM as an integer or a decimal",
        "input accepted",
    ):
        assert words in text


def test_a_flip_changes_the_run_and_is_undone():
    user = user_of("l -> x l | e", "x x")
    assert "e as ε  close call" in user.press("=")
    assert "e as a terminal  your choice" in user.press("enter")
    assert not user.session.run.accepted
    user.press("U")
    assert user.session.run.accepted


def test_a_flip_stands_against_the_input():
    user = user_of(GRAMMAR, PROGRAM)
    user.type("flip // in the input")
    assert user.session.run.errors
    user.type("flip token NUM as written")
    assert [user.session.run.tokens.name(at) for at in range(2)] == ["/", "/"]


def test_declaring_writes_the_guesses_down_and_is_undone():
    user = user_of(GRAMMAR, PROGRAM)
    user.press("D")
    text = user.session.setup.grammar.text
    assert "%token YIELDS '~>'\n" in text and "%skip /\\/\\/[^\\n]*/\n" in text
    assert text.endswith(GRAMMAR)
    assert user_of(text, PROGRAM, guesses_from_input=False).session.run.accepted
    user.press("D")
    assert "nothing is guessed" in user.message
    user.press("U")
    assert user.session.setup.grammar.text == GRAMMAR


def test_declaring_ends_the_warnings():
    user = user_of("S -> aSb | e", "ab")
    assert user.session.diagnostics
    user.press("D")
    assert (user.session.diagnostics, user.session.run.accepted) == ([], True)


def test_a_new_input_is_new_evidence():
    user = user_of(GRAMMAR, "a ~> 1;")
    user.type("input a :: 1; # b")
    assert user.session.run.accepted


def test_the_encoding_can_be_flipped(tmp_path):
    (path := tmp_path / "g.bnf").write_bytes("l -> x l | ε\n".encode("cp1253"))
    user = User(Setup(read_grammar_file(str(path))))
    user.type("flip the encoding as cp1252")
    assert ("å" in user.session.grammar.names, user.screen.files.unsaved) == (True, [])


@pytest.fixture
def recording(tmp_path):
    user, path = user_of(GRAMMAR, PROGRAM), tmp_path / "r.jsonl"
    user.type(f"record {path}")
    for line in ("last", "input a :: 1; # b", "last", "flip token NUM", "undo", "declare", "last"):
        user.type(line)
    return path


def test_a_replay_guesses_nothing(recording, monkeypatch):
    monkeypatch.setattr(search, "attempt_input", None)
    player = open_player(read_recording(str(recording)))
    player.seek(len(player.beats))
    assert (player.problems, player.screen.session.run.accepted) == ({}, True)


def test_a_replay_follows_what_was_stored(recording):
    header, *entries = recording.read_text().splitlines()
    assert ["token YIELDS", "'~>'"] in [row[:2] for row in json.loads(header)["settled"]["guesses"]]
    recording.write_text("\n".join([header.replace("'~>'", "'=>'"), *entries]) + "\n")
    assert open_player(read_recording(str(recording))).screen.session.run.errors


def test_an_edit_in_a_replay_is_read_afresh(recording):
    player = open_player(read_recording(str(recording)))
    user = User(None, screen=player.screen)
    user.type("replace grammar \"s -> ID {', ' ID} '~>' NUM ';'\"")
    assert user.session.run.accepted
