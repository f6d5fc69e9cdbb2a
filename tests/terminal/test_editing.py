"""Editing, reloading and saving on a real terminal. `test_files` has the rarer cases."""

import shlex
import signal
import sys

from tests.support.terminal import (
    AMBIGUOUS,
    CTRL_C,
    CTRL_S,
    CTRL_Z,
    DOWN,
    END,
    ENTER,
    ESC,
    EXPR,
    HOME,
    UP,
    pasted,
)

TOP = UP * 9 + HOME


def editor(tmp_path, body):
    """A stand-in for the user's editor; `file` is what it was asked to edit."""
    script = tmp_path / "an editor.py"
    script.write_text(f"import pathlib, sys\nfile = pathlib.Path(sys.argv[-1])\n{body}\n")
    return shlex.join([sys.executable, str(script)])


def test_edit_in_place_keeps_place_and_breakpoints_and_saves_as_it_was_stored(debug, tmp_path):
    stored = f"# café\n{AMBIGUOUS}".replace("\n", "\r\n").encode("utf-16")
    (tmp_path / "g.bnf").write_bytes(stored)
    terminal = debug().command("break token *").send("nn").shows("4 conflicts", "in.txt:1:5")
    terminal.send("e").shows("Editing g.bnf", "# café")
    terminal.send(TOP, "%left '+'", ENTER, pasted("%left '*'\r"), ESC)
    terminal.shows("conflicts 4 to 0", "in.txt:1:5", "unsaved")
    terminal.send("c").shows("Breakpoint 1")
    terminal.send("q").shows("unsaved edits to the grammar").send("x").shows("q quit")
    assert (tmp_path / "g.bnf").read_bytes() == stored
    assert terminal.send("qs").status() == 0
    wanted = "%left '+'\r\n%left '*'\r\n" + stored.decode("utf-16")
    assert (tmp_path / "g.bnf").read_bytes() == wanted.encode("utf-16")
    assert sorted(each.name for each in tmp_path.iterdir()) == ["g.bnf", "in.txt"]


def test_broken_edits_and_changes_on_disk(debug, tmp_path):
    grammar = tmp_path / "g.bnf"
    terminal = debug().send("sss").shows("step 3/14")
    terminal.send("e", TOP, "%token id /(/", ENTER, ESC)
    terminal.shows("g.bnf:1:", "last good run stays", "broken edit", "step 3/14")
    terminal.send("e").shows("Editing", "%token id /(/", "bad regular expression").send(ESC, "U")
    terminal.shows("Dropped", without=["unsaved"])

    (tmp_path / "new").write_text(AMBIGUOUS)
    (tmp_path / "new").rename(grammar)
    terminal.shows("conflicts 0 to 4")
    grammar.write_text("%token id /(/\n" + EXPR)
    terminal.shows("last good run stays", without=["unsaved"])
    grammar.write_text(EXPR)
    terminal.shows("conflicts 4 to 0", without=["broken"])

    terminal.send("e", END, " | z").shows("| z")
    grammar.write_text(AMBIGUOUS)
    terminal.send(CTRL_S).shows("has changed on disk: o overwrites")
    assert grammar.read_text() == AMBIGUOUS
    terminal.send("o").shows("Saved g.bnf")
    assert "| z" in grammar.read_text()
    terminal.send("e", "w", CTRL_C).shows("unsaved edits")
    assert terminal.send("d").status() == 0


def test_own_editor_gets_the_terminal_and_its_changes_are_saved(debug, tmp_path):
    body = """
import signal
signal.signal(signal.SIGINT, signal.SIG_DFL)
file.write_text(input("the editor asks: "))
"""
    terminal = debug(EDITOR=editor(tmp_path, body)).send("1E").shows("the editor asks")
    assert not terminal.left_over()
    terminal.send("a + b", ENTER).shows("steps 14 to 10", "Saved in.txt", without=["editor asks"])
    assert (tmp_path / "in.txt").read_text() == "a + b"
    terminal.send("E").shows("the editor asks").send(CTRL_C).shows(
        "was stopped, so nothing was changed"
    )
    terminal.send("s").shows("step 1/10")


def test_a_missing_editor_is_reported(debug):
    terminal = debug(EDITOR="./no-such-editor").send("E").shows("cannot run the editor")
    terminal.send("s").shows("step 1/14")


def test_hang_up_rescues_what_is_in_the_editor(debug, tmp_path):
    terminal = debug().send("e", TOP, "# mine", ENTER).shows("2  E -> E")
    assert terminal.hang_up() == 128 + signal.SIGHUP
    assert (tmp_path / "g.bnf.unsaved").read_text() == "# mine\n" + EXPR
    assert (tmp_path / "g.bnf").read_text() == EXPR


def test_hostile_text_stays_text_and_survives_the_editor(debug, tmp_path):
    name = "[bold]\x1b[41m\u202eg.bnf"
    text = "S -> '[/' '\x1b[41m' '\u202eab' '[b]'\n# \x0c\u2028\x9b41m\U000f0000\n"
    (tmp_path / name).write_text(text)
    terminal = debug(name, "-e", "[/ \x1b[41m \u202eab [b]").shows("[bold]\\e[41m\\u202eg.bnf")
    terminal.send("G").shows("accept", "\\e[41m", "[/")
    terminal.send(":", pasted("\x1b[41m\u202e[/"), ENTER).shows("no command \\e[41m\\u202e[/")
    terminal.send(";", pasted("\x1b[41m\u202e[/")).shows("› \\e[41m\\u202e[/").send(ESC)
    terminal.send("e").shows("Editing [bold]\\e[41m", "'[/' '\ufffd[41m' '\ufffdab' '[b]'")
    terminal.send(DOWN, END, "x", CTRL_Z, pasted("\x1b[41m"), CTRL_S).shows("Saved [bold]\\e")
    assert (tmp_path / name).read_text() == text.removesuffix("\n") + "\x1b[41m\n"
    terminal.send("e", "y", ESC).shows("unsaved").process.terminate()
    assert terminal.status() == 128 + signal.SIGTERM
    terminal.shows("unsaved edits were written to [bold]\\e[41m")
    assert not terminal.left_over()
    for raw in ("\x1b[41m", "\u202e", "\x9b", "\x0c", "\u2028"):
        assert raw.encode() not in terminal.output
