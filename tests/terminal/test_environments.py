"""Pipes, sizes, locales and colours."""

import re
import shlex

import pytest

from tests.support.terminal import ENTER, ESC, PARSEDBG

COMMAND = shlex.quote(PARSEDBG)


def tour(terminal):
    """Through the panes, the palette and the editor, and out."""
    terminal.send("ssss").shows("step 4/").send(";").shows("Commands").send(ESC, "e")
    terminal.shows("Editing", "F -> ( E )").send("\x1b[1;2B", "x", "\x1a").shows("Ctrl+Y")
    assert terminal.send(ESC, ":quit anyway", ENTER).status() == 0


def colour_codes(output):
    """The parameters of SGR that choose a colour; of an extended colour, its kind."""
    found = set()
    for sequence in re.findall(r"\x1b\[([0-9;]*)m", output.decode()):
        found.update(re.findall(r"[34]8;2(?=;)|[34]8;5(?=;)", sequence))
        plain = re.sub(r"[34]8;(2;\d+;\d+;\d+|5;\d+)", "", sequence)
        found.update(code for code in plain.split(";") if code and int(code) >= 30)
    return found


def test_input_from_a_pipe_and_keys_from_the_terminal(run):
    terminal = run("sh", "-c", f"echo 'x * y' | {COMMAND} g.bnf - 2>errors").shows("x * y $")
    terminal.send("G").shows("accept")
    assert terminal.send("q").status() == 0
    assert not terminal.left_over()


def test_a_terminal_that_answers_no_query_is_not_waited_for(run):
    terminal = run(PARSEDBG, "g.bnf", "in.txt")
    terminal.answers_queries = False
    for step in range(1, 15):
        terminal.shows("q quit").send("s").shows(f"step {step}/14")
    assert terminal.send("q").status() == 0


def test_resizing_down_to_too_small_and_back(debug):
    terminal = debug(COLUMNS="80", LINES="24").send("sss").shows("step 3/14")
    terminal.resize(160, 48).until(lambda: "q quit" in terminal.rows[47])
    terminal.resize(40, 10).shows("too small: 40x10")
    terminal.resize(1, 1).until(lambda: terminal.text == "…")
    terminal.resize(80, 24).shows("step 3/14", "Table", without=["small"])
    terminal.send("e").shows("Editing").resize(100, 30).until(
        lambda: "Esc run" in terminal.rows[29]
    )
    terminal.send(ESC).until(lambda: "q quit" in terminal.rows[29], "a frame of the new size")
    terminal.shows("step 3/14", without=["Editing"])


def test_a_step_is_small_an_idle_screen_silent_and_the_changes_add_up(debug):
    terminal = debug("--example", "json", COLORTERM="truecolor")
    terminal.send("s").shows("step 1/").until(lambda: "?" not in terminal.rows[0])
    before = len(terminal.output)
    for step in range(2, 42):
        terminal.send("s").shows(f"step {step}/")
    assert len(terminal.output) - before < 40 * 6000

    def cells():
        rows = terminal.screen.buffer
        # Whatever colour a space is written in, it looks the same.
        return [
            [
                (c.data, c.bg, c.reverse) if c.data == " " else c
                for c in (rows[y][x] for x in range(80))
            ]
            for y in range(24)
        ]

    terminal.until(lambda: terminal.output.endswith(b"\x1b[5n"))
    before = len(terminal.output)
    terminal.read(0.5)
    assert len(terminal.output) == before
    summed = cells()
    terminal.screen.erase_in_display(2)
    terminal.send("\x0c").until(lambda: cells() == summed, "the same screen after Ctrl+L")


@pytest.mark.parametrize(("flags", "variables"), [(["--ascii"], {}), ([], {"LC_ALL": "C"})])
def test_ascii_only(debug, tmp_path, flags, variables):
    with (tmp_path / "g.bnf").open("a") as grammar:
        grammar.write("F -> é | 漢 | ε\n")
    terminal = debug("g.bnf", "in.txt", *flags, **variables)
    terminal.send(b"\xe9\xff\xfe", ":", b"\xc3", "é", ENTER).shows("no command \\xe9")
    tour(terminal)
    assert terminal.output.isascii()


@pytest.mark.parametrize(
    ("variables", "allowed"),
    [
        ({"NO_COLOR": "1"}, set()),
        ({"TERM": "xterm"}, {"31", "32", "36", "39", "49"}),
        ({"TERM": "tmux-256color"}, {"38;5", "48;5"}),
        ({"COLORTERM": "truecolor", "COLORFGBG": "0;15"}, {"38;2", "48;2"}),
    ],
)
def test_colours_are_those_that_the_terminal_has(debug, variables, allowed):
    terminal = debug(**variables)
    if "COLORFGBG" in variables:
        assert terminal.screen.buffer[2][70].bg == "fafafa"
    tour(terminal)
    found = colour_codes(terminal.output)
    assert found <= allowed and bool(found) == bool(allowed)


def test_wide_and_combining_characters_keep_columns_straight(debug, tmp_path):
    (tmp_path / "g.bnf").write_text("文 -> 文 '漢字' 語 | 語\n語 -> 'q\u0301' | 'x'\n")
    terminal = debug("g.bnf", "-e", "q\u0301 漢字 x 漢字 q\u0301")
    for step in range(1, 9):
        terminal.send("s").shows(f"step {step}/")
        cells = terminal.screen.buffer
        top, bottom = terminal.find("Stack")[1], terminal.find(f"step {step}/")[1]
        divider = next(x for x in range(80) if cells[top][x].data == "┬")
        assert {cells[y][divider].data for y in range(top + 1, bottom)} <= set("│┼├┤")


def test_a_dumb_terminal_gets_the_trace(run):
    terminal = run("env", "TERM=dumb", PARSEDBG, "g.bnf", "in.txt").shows("accept")
    assert terminal.status() == 0
