import json

import pytest

from parsedbg.cli import main
from parsedbg.views.conflicts import report, summary
from tests.support import oracles, textbook
from tests.support.conflicts import inspector_of


@pytest.fixture
def explain(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(text, *arguments):
        (tmp_path / "g.bnf").write_bytes(text.encode())
        status = main(["explain", "g.bnf", *arguments])
        return status, *capsys.readouterr()

    return run


def test_text_draws_both_trees_and_writes_nothing(explain, tmp_path):
    status, out, _ = explain("E -> E + E | id\n")
    assert status == 1
    assert (
        "  shift + (taken)      reduce E → E + E\n"
        "     E                             E\n"
        "  ┌──┼──────┐              ┌───────┼──┐\n"
        "  E  +      E              E       +  E\n"
        "        ┌──┬┴─┬──┐     ┌──┬┴─┬──┐\n"
        "        E  •  +  E     E  +  E  •\n"
    ) in out
    assert "  +%left +\n" in out
    assert (tmp_path / "g.bnf").read_text() == "E -> E + E | id\n"


def test_json_has_an_entry_for_each_cell(explain):
    _, out, _ = explain(textbook.DANGLING_ELSE, "--format", "json")
    (cell,) = json.loads(out)["conflicts"]
    assert (cell["lookahead"], cell["kind"], cell["ambiguous"]) == ("else", "shift/reduce", True)
    assert [(each["action"], each["dot"]) for each in cell["examples"]] == [
        ("shift", 7),
        ("reduce", 7),
    ]
    assert cell["examples"][0]["tree"][:2] == [{"symbol": "S", "children": 4}, {"symbol": "if"}]


def test_no_conflicts_and_what_precedence_settled(explain):
    status, out, _ = explain("%left +\nE -> E + E | id", "--resolved")
    assert status == 0
    assert "no conflicts" in out
    assert "reduce on `+`, same level: `%left +` (line 1)" in out
    _, out, _ = explain("%left +\nE -> E + E | id", "--resolved", "--format", "json")
    assert [each["winner"] for each in json.loads(out)["resolved"]] == ["reduce"]


def test_expected_conflicts_are_still_explained(explain):
    status, out, _ = explain("%expect 1\n" + textbook.DANGLING_ELSE)
    assert (status, "Dangling else" in out) == (0, True)


def test_apply_keeps_the_mark_and_line_ends(explain, tmp_path):
    status, _, _ = explain("\ufeff# sums\r\nE -> E + E | id\r\n", "--apply", "1")
    assert status == 0
    saved = (tmp_path / "g.bnf").read_bytes().decode()
    assert saved == "\ufeff# sums\r\n%left +\r\nE -> E + E | id\r\n"


@pytest.mark.parametrize("label", ["0", "2", "1b", "x"])
def test_apply_refuses_an_unknown_fix(explain, tmp_path, label):
    status, _, error = explain("E -> E + E | id", "--apply", label)
    assert (status, "error" in error) == (2, True)
    assert (tmp_path / "g.bnf").read_text() == "E -> E + E | id"


def test_markdown_keeps_symbols_as_text(explain):
    _, out, _ = explain("E -> E '<b>' E | E '```' E | id", "--format", "markdown")
    assert "on \\<b\\>" in out
    assert "````text" in out
    assert "```` E → E ``` E ````" in out


@pytest.mark.parametrize("parser", ["lr0", "lalr", "ll1", "rll1"])
def test_views_fit_their_width(parser, monkeypatch):
    monkeypatch.setattr("parsedbg.explain.conflicts.examples._MOST_WORK", 300)
    random_texts = (oracles.as_text(oracles.random_rules(seed)) for seed in range(12))
    for text in (textbook.DANGLING_ELSE, textbook.CALCULATOR, *random_texts):
        inspector = inspector_of(text.replace("S", "statement"), parser)
        for group in inspector.groups:
            survey, fixes = inspector.survey(group), inspector.fixes(group)
            for width in (20, 45, 80):
                lines = [
                    summary.group_summary(group, survey, width),
                    summary.group_summary(group, None, width),
                    *report.group_lines(group, width),
                    *report.survey_lines(survey, width),
                    *report.fixes_lines(group, fixes, width),
                ]
                assert max(line.width for line in lines) <= width
