"""Recordings that the first release made, of grammars that are read differently today."""

from pathlib import Path

import pytest

from parsedbg.screen.replay import open_player
from parsedbg.session.recording import read_recording
from parsedbg.session.session import Session
from parsedbg.session.setup import Setup

RECORDINGS = sorted(Path(__file__).with_name("version-1").glob("*.jsonl"))


def outcome(session):
    run, grammar = session.run, session.grammar
    run.finish()
    productions = [grammar.describe(each.number) for each in grammar.productions]
    return productions, len(run), [run.tokens.name(at) for at in range(len(run.tokens.terminals))]


@pytest.mark.parametrize("path", RECORDINGS, ids=lambda path: path.stem)
def test_it_plays_as_recorded(path):
    recording = read_recording(str(path))
    player = open_player(recording)
    today = Session(Setup(recording.setup.grammar, recording.setup.input))
    assert outcome(player.screen.session) != outcome(today)
    player.seek(len(player.beats))
    assert player.problems == {}
