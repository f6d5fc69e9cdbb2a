import base64
import re

from parsedbg.screen import mouse
from parsedbg.session.examples import bundled_examples
from parsedbg.session.session import Session
from tests.support.screens import user_of
from tests.support.terminal import (
    BACKSPACE,
    CTRL_C,
    DOWN,
    ENTER,
    ESC,
    EXPR,
    LEFT,
    PARSEDBG,
    RIGHT,
    TAB,
    UP,
    pasted,
)


def test_keys_step_search_zoom_copy_and_help(debug):
    terminal = debug().shows("step 0/14")
    for keys, step in (("s", 1), (RIGHT, 2), ("S", 1), (LEFT, 0), ("G", 14), ("g", 0), ("nn", 5)):
        terminal.send(keys).shows(f"step {step}/14")
    terminal.send("4z").shows("T → T * F", without=["[s5]"])
    terminal.send("/( E", ENTER, "b").shows("Breakpoint 1", "F → ( E )")
    terminal.send("y").shows("Copied 6 lines")
    copied = base64.b64decode(re.search(rb"\x1b]52;c;([^\a]*)\a", terminal.output)[1]).decode()
    assert "E → E + T" in copied and "| id" in copied
    terminal.send(ESC).shows("[s5]")
    terminal.send("?").shows("Help", "Take a step").send(ESC).shows("Table", without=["Help"])
    assert terminal.send("q").status() == 0
    assert not terminal.left_over()
    assert terminal.unread() == b""


def test_command_line_palette_and_autoplay(debug):
    terminal = debug()
    terminal.send(":got", TAB).shows(":goto ").send("7", ENTER).shows("step 7/14")
    terminal.send(":reverse-", TAB).shows("reverse-next  reverse-finish").send(ESC)
    terminal.send("g:", UP).shows("step 0/14", ":goto 7")
    terminal.send(BACKSPACE, pasted("9\n"), ENTER).shows("step 9/14")
    terminal.command("stepp").shows("did you mean step")

    terminal.send(";").shows("Commands", "Take a step")
    terminal.send("last", ENTER).shows("step 14/14 accept", without=["Commands"])
    terminal.send(";", DOWN, ENTER).shows("step 13/14")
    terminal.send(";goto", ENTER, "2", ENTER).shows("step 2/14")
    terminal.send(";[/ zzz").shows("[/ zzz", "No command has these words")
    terminal.send(ESC, ";first").click(*terminal.find("▸ first")).shows("step 0/14")

    terminal.command("break state 7").command("play 40").shows("step 9/14", without=["playing"])
    terminal.command("play 0.1").shows("playing").send("s").shows("step 9/14", without=["playing"])
    terminal.send("+++++++ ").shows("step 14/14 accept", without=["playing"])


def test_mouse(debug):
    terminal = debug().shows("step 0/14")
    terminal.click(*terminal.find("s step")).shows("step 1/14")
    _, bar = terminal.find("step 1/14")
    end = terminal.rows[bar].rindex("─")
    terminal.click(end, bar).shows("step 14/14")
    terminal.send(f"\x1b[<0;{end};{bar + 1}M\x1b[<32;2;{bar + 1}M\x1b[<0;2;{bar + 1}m")
    terminal.shows("step 0/14")
    terminal.click(*terminal.find("c $"), times=2).shows("step 9/14")
    _, row = terminal.find("F → ( E )")
    terminal.click(0, row).shows("Breakpoint 1").until(lambda: terminal.rows[row][0] == "●")
    x, y = terminal.find("Table")
    terminal.send("g").shows("[s5]").wheel(x + 9, y + 3, 4).shows("r5", without=["[s5]"])
    terminal.wheel(x + 9, y + 3, -4).shows("[s5]")
    terminal.click(*terminal.find("Sets")).shows("FIRST")
    terminal.click(*terminal.find("SLR")).shows("· SLR ·")


def test_a_click_on_a_pane_that_has_just_been_closed_does_nothing():
    user = user_of(EXPR, "a + b")
    user.type("beside slr")
    user.screen.restart(Session(user.session.setup))
    mouse.click(user.screen, user.frame, 60, 10)
    assert user.screen.focused.name == "stack"


def test_a_burst_typed_before_the_start_means_the_same_as_slow_typing(run, tmp_path):
    (tmp_path / "in.txt").write_text("a" + " + a" * 200)
    terminal = run(PARSEDBG, "g.bnf", "in.txt")
    terminal.send("s" * 300, "S" * 100, ":nonsense", ESC, "sss:step 20", ENTER).shows("step 223/")
    terminal.send("e", "qs", LEFT, "c", BACKSPACE, "x", ESC, ";first", ENTER, "s")
    terminal.shows("step 1/", "E → q x s E", "unsaved")


def test_example_picker(run):
    terminal = run(PARSEDBG).shows("pick an example", "▸ expr ", "T -> T * F")
    terminal.send(DOWN).shows("▸ expr-ll")
    terminal.resize(60, 8).send(UP, UP).shows(f"▸ {list(bundled_examples())[-1]}")
    terminal.resize(80, 24).shows(" expr-ll ").click(*terminal.find("dangling-else"))
    terminal.shows("▸ dangling-else").send("b").shows("dangling-else.broken.txt", "step 0/")
    assert terminal.send(CTRL_C).status() == 130
    assert not terminal.left_over()


def test_a_script_without_quit_opens_where_it_ended(debug, tmp_path):
    (tmp_path / "script").write_text("step 3\nbreak state 7\nshow sets\n")
    terminal = debug("g.bnf", "in.txt", "--script", "script").shows("step 3/14", "FIRST")
    terminal.send("c").shows("step 9/14")
