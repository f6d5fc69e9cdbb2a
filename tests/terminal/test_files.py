"""The rules of reloading, saving and rescuing, without a terminal."""

import pytest

from parsedbg.notation.decoding import read_source
from parsedbg.screen import mouse
from parsedbg.screen.commands.editing import follow_disk, take_edit
from parsedbg.session.setup import Setup
from tests.support.screens import User, user_of
from tests.support.terminal import AMBIGUOUS, EXPR

BROKEN = "%token id /(/\n" + EXPR


@pytest.fixture
def grammar(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.bnf").write_text(EXPR)
    return tmp_path / "g.bnf"


@pytest.fixture
def user(grammar):
    return User(Setup(read_source(grammar.name)))


def watch(user):
    """A change counts once it has been seen twice."""
    follow_disk(user.screen)
    follow_disk(user.screen)


def test_a_broken_file_on_disk_is_no_unsaved_edit(user, grammar):
    grammar.write_text(BROKEN)
    watch(user)
    assert "last good run stays" in user.message
    assert user.screen.files.rescue() == []
    user.press("q")
    assert [request.kind for request in user.screen.requests] == ["quit"]
    grammar.write_text(EXPR)
    watch(user)
    assert "broken" not in user.look()


def test_a_file_that_goes_is_reported_and_followed_when_it_comes_back(user, grammar):
    grammar.unlink()
    watch(user)
    assert "g.bnf: error: no such file" in user.message
    grammar.write_text(AMBIGUOUS)
    watch(user)
    assert "conflicts 0 to 4" in user.message


def test_a_change_while_the_first_table_is_built_is_not_missed(grammar):
    setup = Setup(read_source(grammar.name))
    grammar.write_text(AMBIGUOUS)
    user = User(setup)
    watch(user)
    assert "conflicts 0 to 4" in user.message


def test_a_change_on_disk_leaves_unsaved_edits_and_open_questions_alone(user, grammar):
    take_edit(user.screen, "grammar", EXPR + "F -> z\n")
    user.press("q")
    grammar.write_text(AMBIGUOUS)
    watch(user)
    assert "s saves and quits" in user.message
    user.press("x")
    watch(user)
    assert "your unsaved edits stay" in user.message
    user.press("W x")
    assert grammar.read_text() == AMBIGUOUS
    user.press("W r")
    assert user.session.grammar.source.text == AMBIGUOUS


def test_a_click_withdraws_a_question(user):
    take_edit(user.screen, "grammar", AMBIGUOUS)
    user.press("q")
    mouse.click(user.screen, user.frame, 50, 8)
    user.press("d")
    assert not user.screen.requests


def test_a_text_without_a_file_is_written_to_a_new_one_only(grammar, monkeypatch):
    monkeypatch.setenv("HOME", str(grammar.parent))
    user = user_of(EXPR)
    take_edit(user.screen, "grammar", AMBIGUOUS, save=True)
    assert ":write grammar FILE" in user.message
    user.type("write grammar g.bnf")
    assert grammar.read_text() == EXPR
    user.type("write grammar ~/mine.bnf")
    assert grammar.with_name("mine.bnf").read_text() == AMBIGUOUS
    assert not user.screen.files.unsaved


def test_rescue_overwrites_nothing_and_outlives_the_folder(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    path = tmp_path / "gone" / "g.bnf"
    path.parent.mkdir()
    path.write_text(EXPR)
    user = User(Setup(read_source(str(path))))
    take_edit(user.screen, "grammar", BROKEN)
    path.unlink()
    path.parent.rmdir()
    (tmp_path / "g.bnf.unsaved").write_text("earlier")
    assert user.screen.files.rescue() == [str(tmp_path / "g.bnf.unsaved1")]
    assert (tmp_path / "g.bnf.unsaved1").read_text() == BROKEN
    assert (tmp_path / "g.bnf.unsaved").read_text() == "earlier"


def test_a_huge_line_is_left_to_the_users_own_editor():
    user = user_of(EXPR, "a + " * 10_000 + "a")
    user.press("1 e")
    assert "E opens your own editor" in user.message
    assert not user.screen.requests
