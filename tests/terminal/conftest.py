import pytest

from tests.support.terminal import EXPR, PARSEDBG, Terminal


@pytest.fixture
def run(tmp_path):
    """Starts any command on a terminal, in a folder that holds g.bnf and in.txt."""
    (tmp_path / "g.bnf").write_text(EXPR)
    (tmp_path / "in.txt").write_text("a + b * c\n")
    started = []

    def start(*command, **options):
        started.append(Terminal(command, tmp_path, **options))
        return started[-1]

    yield start
    for terminal in started:
        terminal.close()


@pytest.fixture
def debug(run):
    """Starts the debugger, by default on those two files, and waits for its first screen."""

    def start(*arguments, **options):
        return run(PARSEDBG, *(arguments or ("g.bnf", "in.txt")), **options).shows("q quit")

    return start
