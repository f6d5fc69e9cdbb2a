import json

import pytest

from parsedbg.cli.app import main
from tests.support import textbook


@pytest.fixture
def call(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def called(command, grammar, *arguments):
        (tmp_path / "g.bnf").write_text(grammar, "utf-8")
        status = main([command, "g.bnf", *arguments])
        return status, *capsys.readouterr()

    return called


def test_the_command_that_generate_suggests_makes_it_work(call):
    status, out, err = call("generate", textbook.EXPR)
    assert (status, out) == (2, "")
    assert "E → E" in err and "parsedbg transform g.bnf --to ll1" in err
    status, grammar, err = call("transform", textbook.EXPR, "--to", "ll1")
    assert status == 0 and "LL(1) conflicts: 4 → 0" in err
    status, out, err = call("generate", grammar)
    assert (status, err) == (0, "") and "def E_prime():" in out


def test_conflicts_give_a_result_and_status_one(call):
    status, grammar, err = call("transform", textbook.DANGLING_ELSE, "--to", "ll1")
    assert status == 1 and "not LL(1)" in err
    status, out, err = call("generate", grammar)
    assert status == 1 and "# conflict" in out
    assert "warning: conflict in S' on else" in err


def test_transform_as_json_and_as_a_diff(call):
    arguments = ["--to", "no-left-recursion", "-p", "lr0"]
    result = json.loads(call("transform", textbook.TUPLES, *arguments, "--format", "json")[1])
    assert result["text"] == call("transform", textbook.TUPLES, *arguments)[1]
    assert result["conflicts"]["ll1"] == {"before": 2, "after": 0}
    assert result["conflicts"]["lr0"]["before"] == 0
    assert "+ L → S L'" in call("transform", textbook.TUPLES, *arguments, "--diff")[1]
    assert call("transform", textbook.TUPLES, "--to", "ll2")[0] == 2


def test_samples_are_text_that_parses(call):
    grammar = "%token n /0x[0-9]+/\nS -> n | S '+' n"
    assert call("sample", grammar, "-n", "2", "--tokens") == (0, "n\nn + n\n", "")
    texts = call("sample", grammar, "-n", "2", "--size", "9")[1].splitlines()
    assert [call("parse", grammar, "-e", text)[0] for text in texts] == [0, 0]
    first = json.loads(call("sample", grammar, "--format", "json")[1])["sentences"][0]
    assert first["terminals"] == ["n"] and first["text"].startswith("0x")


def test_sample_says_when_there_is_no_more_or_no_text(call):
    _, out, err = call("sample", "%token A /x/\n%token B /x/\nS -> A | B")
    assert out == "x\nB\n"
    assert "only 2 sentences" in err and "no text was found for 1 sentence" in err
