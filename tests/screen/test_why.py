import json

import pytest
from click.testing import CliRunner

from parsedbg.cli.why import why
from tests.support import textbook
from tests.support.screens import user_of

SETTLED = "%nonassoc '<'\n%left '+'\n%right '^'\nE -> E '<' E | E '+' E | E '^' E | id"


def words(text):
    return " ".join(text.split())


def test_with_nothing_selected_the_next_steps_cell_is_explained():
    user = user_of(textbook.EXPR, "a + b")
    assert "In state 5 on +: reduce F → id" in user.press("s w")
    assert "Stack" in user.press("escape")


@pytest.mark.parametrize(
    ("keys", "claim"),
    [
        ("6 home w", "E is not nullable"),
        ("6 home l l w", "( is in FIRST(E)"),
        ("6 home down l w", "+ is in FOLLOW(E)"),
        ("5 home w", "[E' → • E] is in state 0"),
        ("5 home l l l w", "$ is a lookahead of [E' → • E] in state 0"),
        ("3 down h h h h h w", "In state 1 on +: shift to state 6"),
        ("3 h h h h h w", "In state 0 on + there is no entry"),
        ("3 l l w", "In state 0 on E: go to state 1"),
    ],
)
def test_w_explains_what_is_selected(keys, claim):
    user = user_of(textbook.EXPR, "a + b", size=(60, 24))
    assert claim in user.press(keys)
    assert user.screen.focused.name == "why"


def test_links_lead_to_chains_productions_and_states_and_escape_comes_back():
    user = user_of(textbook.EXPR, "a")
    assert "id is in FIRST(E)" in user.type("why first E id")
    assert "FIRST(E)" not in user.press("down down enter")
    user.press("down enter")
    assert user.screen.focused.target[:2] == ("production", 4)
    assert "id is in FIRST(T)" in user.text
    user.press("escape")
    assert user.screen.pane_names() == ["why"]
    assert "id is in FIRST(E)" in user.press("escape")
    assert user.screen.focused.row == 2
    user.type("why item 6 E -> E + . T")
    assert "State 1" in user.press("down enter")


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("6 <", "it is an error because E → E < E has the precedence of < (%nonassoc, line 1)"),
        ("7 +", "under %left a tie reduces"),
        ("8 ^", "under %right a tie shifts"),
        ("7 <", "which binds tighter than < (%nonassoc, line 1)"),
        ("7 ^", "on ^, but for precedence: reduce E → E + E"),
    ],
)
def test_precedence_is_traced_to_its_declarations(cell, expected):
    user = user_of(SETTLED, size=(160, 48))
    assert expected in words(user.type(f"why cell {cell}").replace("  line 4", ""))


@pytest.mark.parametrize(
    ("parser", "question", "complaint"),
    [
        ("lalr", "", "which question?"),
        ("lalr", "first E", "ask it like this"),
        ("lalr", "first E idd", "did you mean id?"),
        ("lalr", "first id E", "there is no terminal E"),
        ("lalr", "cell 12 +", "numbered 0 to 11"),
        ("lalr", "item 0 E -> . x", "there is no item"),
        ("lalr", "item 0 1.9", "there is no item"),
        ("lr0", "lookahead 2 2.1 +", "no items have lookaheads"),
        ("ll1", "item 0 1.0", "has no states"),
        ("rll1", "cell E#2 id", "there is no decision E#2"),
    ],
)
def test_a_bad_question_is_answered_with_help(parser, question, complaint):
    user = user_of(textbook.EXPR, parser=parser)
    user.type(f"why {question}")
    assert complaint in user.message
    assert user.screen.focused.name != "why"


def test_the_printed_command(tmp_path):
    path = tmp_path / "expr.bnf"
    path.write_text(textbook.EXPR, encoding="utf-8")

    def run(*arguments):
        return CliRunner().invoke(why, [str(path), *arguments])

    answer = json.loads(run("first", "E", "id", "--format", "json").stdout)
    links = [(each["fact"], each["production"], each["line"]) for each in answer["chains"][0]]
    assert answer["holds"]
    assert links == [("first E id", 2, 1), ("first T id", 4, 2), ("first F id", 6, 3)]
    assert "* is not in FOLLOW(E)" in run("follow", "E", "*").stdout
    assert "state 1 moves here on +" in run("item", "6", "E", "->", "E", "+", ".", "T").stdout
    assert "A conflict" in run("cell", "2", "*", "-p", "lr0").stdout
    assert run("follow", "X", "+").exit_code == 2
