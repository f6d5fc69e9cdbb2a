import pytest
from click.testing import CliRunner

from parsedbg.cli.export import export as command
from tests.support.typesetting import AWKWARD_INPUT, awkward_grammar

SCRIPT = """
chapter First </script> <!-- <script> steps
say <img src=x onerror="document.title='ran'"> costs 5% of $x_1 & \\input{y}
step
step
chapter The end
last
say Done
"""


@pytest.fixture
def record(cli, tmp_path):
    def run(script, *arguments):
        source, recording = tmp_path / "script", tmp_path / "lecture.jsonl"
        source.write_text(script, encoding="utf-8")
        result = cli(*arguments, "--script", source, "--record", recording)
        assert recording.exists() and result.status < 2, result.err
        return recording

    return run


@pytest.fixture
def lecture(record, tmp_path):
    """Five steps after the opening, full of text that means something in one format or another."""
    grammar = tmp_path / "awkward.y"
    grammar.write_text(awkward_grammar(), encoding="utf-8")
    return record(SCRIPT, grammar, "-e", AWKWARD_INPUT)


@pytest.fixture
def export(tmp_path):
    """Gives the file, or if the call is to fail, the message."""

    def run(recording, name, *arguments, fails=False):
        call = [str(each) for each in (recording, "-o", tmp_path / name, *arguments)]
        result = CliRunner().invoke(command, call, catch_exceptions=False)
        assert bool(result.exit_code) == fails, result.output
        return result.output if fails else tmp_path / name

    return run
