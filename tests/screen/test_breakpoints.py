import pytest

from tests.support import textbook
from tests.support.screens import user_of


def expr(text="a + b * c", **more):
    return user_of(textbook.EXPR, text, **more)


def stops(user, key="c"):
    found = []
    while user.press(key) and user.message.startswith("Breakpoint"):
        found.append(user.session.cursor)
    return found


@pytest.mark.parametrize(
    ("what", "steps"),
    [
        ("production 6", [1, 6, 10]),
        ("F -> id", [1, 6, 10]),
        ("3", [11]),
        ("rule T", [2, 7, 11]),
        ("reduce T", [2, 7, 11]),
        ("E", [3, 12]),
        ("state 9", [8, 12]),
        ("cell 9 *", [8]),
        ("cell 6 T", [7, 11]),
        ("token *", [6]),
        ("at 1:7", [6]),
        ("reduce T if depth > 4", [11]),
        ("if lookahead == '*' and action == reduce", [6, 7]),
        ("if text == 'c'", [9]),
        ("if stack[1] == '+' and not 'T' in stack", [6, 7]),
        ("if state == 9 and production == 1", [12]),
        ("if line == 1 && column >= 9 && top = F", [11]),
    ],
)
def test_continue_stops_in_both_directions(what, steps):
    user = expr()
    user.type(f"break {what}")
    assert stops(user) == steps
    assert stops(user, "C") == steps[::-1]


@pytest.mark.parametrize(
    ("keys", "what"),
    [
        ("4 k k k", "T → T * F"),
        ("4 k k k l", "rule T"),
        ("4 k k k l l l", "token *"),
        ("2", "state 0"),
        ("3 j l", "cell 1 $"),
        ("1 l l", "at 1:5"),
        ("6 k", "rule T"),
    ],
)
def test_b_sets_and_deletes_a_breakpoint_on_what_is_selected(keys, what):
    user = expr()
    assert f"Breakpoint 1: {what}" in user.press(f"{keys} b")
    assert "Deleted breakpoint 1" in user.press("b")


def test_conflicts_and_errors_stop():
    user = user_of(textbook.DANGLING_ELSE, "if c then if c then other else other other")
    user.type("break conflict")
    user.type("break error")
    assert "conflict on else" in user.press("c")
    assert "Next: error at 1:38" in user.press("c")
    user.type("break recovery")
    assert "Breakpoint 3" in user.press("c")


def test_if_may_be_a_terminal_of_the_subject():
    user = user_of(textbook.DANGLING_ELSE, "if c then if c then other")
    assert "1: S → if c then S if depth > 5" in user.type("break S -> if c then S if depth > 5")
    assert "2: token if" in user.type("break token if")
    assert stops(user) == [3, 8]


def test_hits_are_counted_and_can_be_ignored_or_disabled():
    user = expr()
    user.type("break F")
    user.type("ignore 1 2")
    assert "hit 3" in user.press("c")
    assert "3 hits" in user.pane("breakpoints")
    assert "Disabled" in user.press("enter")
    assert stops(user, "C") == []
    assert "None: b sets one" in user.press("b")


def test_a_watch_shows_its_value_and_stops_where_it_changes():
    user = expr()
    assert "depth > 3 = false" in user.type("watch depth > 3")
    assert stops(user) == [6, 13]


def test_breakpoints_outlast_a_change_of_parser_or_grammar():
    user = expr()
    user.type("break 3")
    user.type("break state 9")
    user.type("parser ll1")
    assert "state 9  not in this table" in user.pane("breakpoints")
    user.type("delete 2")
    user.type("parser slr")
    user.type('replace grammar "E -> E - T | E + T | T\\nT -> T * F | F\\nF -> id"')
    assert "Next: reduce T → T * F" in user.press("c")


def test_bookmarks():
    user = expr()
    user.press("s s m n n m g")
    assert "step 2/14" in user.press("'")
    assert "step 6/14" in user.press("'")
    assert "step 2/14" in user.type("jump 1")


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("stpe", "did you mean step?"),
        ("step x", "expected a number, found x"),
        ("break rule Tx", "there is no nonterminal Tx; did you mean T?"),
        ("break state 99", "has no row 99"),
        ("break E if dept > 2", "did you mean depth?"),
        ("break E if depth >", "expected a number, a name or a quoted text, found the end"),
        ("break E if text > 2", "> cannot take a text and a number"),
        ("break if __import__('os')", "there are no functions"),
        ("watch " + "(" * 500, "nested more than 50 deep"),
        ("parser glr", "choose from ll1"),
    ],
)
def test_a_bad_command_gets_a_helpful_message_and_changes_nothing(line, complaint):
    user = expr()
    user.type(line)
    assert complaint in user.message
    assert (user.session.cursor, len(user.session.breakpoints)) == (0, 0)


def test_a_token_can_be_named_by_its_spelling_and_a_line_must_exist():
    user = user_of('%token PLUS "+"\nE -> E PLUS id | id', "a + b")
    assert "Breakpoint 1: token PLUS" in user.type("break token +")
    assert "the input has no line 9" in user.type("break line 9")
