"""What a shell and its terminal see: completion, help, progress and Ctrl+C."""

import os
import select
import signal
import subprocess
import sys

import pytest
from click.shell_completion import ShellComplete

from parsedbg.cli.app import COMMANDS, parsedbg
from tests.support.driving import GRAMMARS, ROOT


def completions(line):
    *words, incomplete = line.split(" ")
    found = ShellComplete(parsedbg, {}, "parsedbg", "").get_completions(words, incomplete)
    return {each.value if each.type == "plain" else each.type for each in found}


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("ex", {"explain", "export", "examples", "expr.bnf", "extra/"}),
        ("gr", {"file"}),
        ("--exa", {"--example"}),
        ("--example js", {"json"}),
        ("--ver", {"--version"}),
        ("expr.bnf --rec", {"--record", "--recovery"}),
        ("-p lalr ", {"file"}),
        ("check -p lr", {"lr0", "lr1"}),
        ("completion z", {"zsh"}),
    ],
)
def test_completion(line, expected, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "expr.bnf").touch()
    (tmp_path / "extra").mkdir()
    assert completions(line) == expected


@pytest.mark.parametrize("shell", ["bash", "zsh", "fish"])
def test_each_shell_gets_its_script(shell, cli):
    assert f"_PARSEDBG_COMPLETE={shell}_complete" in cli("completion", shell).out


@pytest.mark.parametrize("command", COMMANDS)
def test_help_keeps_the_limits_apart(command, cli):
    result = cli(command, "--help")
    usual, _, limits = result.out.partition("\nLimits:\n")
    assert result.status == 0
    assert "\n  --max-" not in usual
    assert bool(limits) == (command not in ("examples", "completion"))


def test_slow_work_shows_progress_and_stops_on_an_interrupt():
    command = ["sample", GRAMMARS / "pascal.bnf", "-n", "100000", "--size", "1000"]
    master, slave = os.openpty()
    with subprocess.Popen(
        [sys.executable, "-m", "parsedbg", *command],
        cwd=ROOT,
        stdout=slave,
        stderr=slave,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            shown = b""
            while b"sentences (Ctrl+C stops)" not in shown:
                assert select.select([master], [], [], 60)[0], shown
                shown += os.read(master, 4096)
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 130
            assert os.read(master, 65536).rstrip(b"\r\n").endswith(b"\r\x1b[K")
        finally:
            process.kill()
            os.close(master)
            os.close(slave)
