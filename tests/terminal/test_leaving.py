"""However the debugger ends or pauses, the terminal is left as it was found."""

import os
import re
import shlex
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.terminal import CTRL_C, CTRL_Z, ENTER, ESC, PARSEDBG, environment

# The installed script, with a fault planted where it looks for a misspelt command.
FAULTY = """
import difflib, runpy, sys
def fail(word, *arguments, a_local="x" * 99, **options):
    if word == "boom":
        raise RuntimeError("out of \\x1b[41mcheese")
difflib.get_close_matches = fail
runpy.run_path(sys.argv.pop(1), run_name="__main__")
"""


def test_ctrl_c(debug):
    terminal = debug().send("s").shows("step 1/")
    assert terminal.left_over() >= {"raw mode", "alternate screen", "mouse", "hidden cursor"}
    assert terminal.send(CTRL_C).status() == 130
    assert not terminal.left_over()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGHUP])
def test_signals(debug, number):
    terminal = debug()
    terminal.process.send_signal(signal.SIGCONT)
    terminal.send("s").shows("step 1/").process.send_signal(number)
    assert terminal.status() == 128 + number
    assert not terminal.left_over()


def test_a_signal_as_soon_as_the_first_screen_shows(debug):
    terminal = debug()
    terminal.process.terminate()
    assert terminal.status() == 128 + signal.SIGTERM
    assert not terminal.left_over()
    assert terminal.unread() == b""


def test_ctrl_z_bg_and_fg(run):
    terminal = run("bash", "--norc", "--noediting", "-ib", PS1="ready> ", HISTFILE=os.devnull)
    terminal.shows("ready>").send(f"echo 'a + b * c' | {shlex.quote(PARSEDBG)} g.bnf -", ENTER)
    terminal.shows("q quit").send("ss").shows("step 2/14").send(CTRL_Z).shows("Stopped")
    assert not terminal.left_over()
    terminal.screen.reset()
    terminal.send("bg", ENTER).shows("Stopped")
    assert not terminal.left_over()
    terminal.send("fg", ENTER).shows("step 2/14", "Table", without=["Stopped"])
    terminal.send("s").shows("step 3/14").send("q").shows("ready>")
    assert not terminal.left_over()


def test_ctrl_z_without_a_shell_to_resume_it_does_not_hang(debug):
    terminal = debug()
    terminal.send(CTRL_Z).until(lambda: terminal.output.count(b"\x1b[?1049h") == 2)
    terminal.send("s").shows("step 1/14")


def test_a_crash_says_little_and_rescues_edits(run, tmp_path):
    terminal = run(sys.executable, "-c", FAULTY, PARSEDBG, "g.bnf", "in.txt", size=(200, 24))
    terminal.shows("q quit").send("1e", "b + ", ESC).command("boom")
    assert terminal.status() == 2
    assert not terminal.left_over()
    said = terminal.output.decode().rpartition("\x1b[?1049l")[2]
    assert "internal error: RuntimeError: out of \\e[41mcheese" in said
    assert said.count("\n") == 3
    details = Path(re.search(r"details are in (\S+)", said)[1]).read_text()
    assert "Traceback" in details and "in fail" in details and "xxx" not in details
    assert (tmp_path / "in.txt.unsaved").read_text() == "b + a + b * c\n"


def test_a_closed_pipe_gives_no_traceback(tmp_path):
    command = [PARSEDBG, "--example", "expr", "-e", "a" + " + a" * 2000]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd=tmp_path, env=environment(), **pipes) as process:
        assert process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""
