"""Runs the command line in this process."""

import json
from typing import NamedTuple

import pytest

from parsedbg.cli import main
from parsedbg.views.glyphs import use_ascii


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    def run(*arguments):
        status = main([str(each) for each in arguments])
        use_ascii(False)
        return Result(status, *capsys.readouterr())

    return run
