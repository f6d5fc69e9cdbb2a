"""Conflicts, branches, recovery and a second parser, by keyboard."""

import pytest

from tests.support import textbook
from tests.support.screens import user_of


def test_a_conflict_is_debugged_from_the_inspector():
    user = user_of(textbook.DANGLING_ELSE)
    assert "ambiguous: dangling else" in user.press("x")
    assert "the shift wins" in " ".join(user.press("d").split())
    choice = user.session.cursor
    assert "as you chose" in " ".join(user.press("o").split())
    trees = user.press("G T")
    assert "by default ✓" in trees
    assert f"reduce at step {choice} ✓" in trees
    assert "2 parses" in user.press("X")
    user.press("escape u")
    assert (user.session.cursor, user.session.run.choices) == (choice, {})


@pytest.mark.parametrize("parser", ["ll1", "rll1", "lr0", "slr", "lalr", "lr1"])
def test_every_group_leads_to_its_conflict(parser):
    grammar = "S -> A x | B x | E\nA -> a\nB -> a\nE -> b + E | b + E c | b"
    user = user_of(grammar, parser=parser)
    user.press("x")
    for number in range(1, user.screen.pane("conflicts").count() + 1):
        user.type(f"conflicts {number}")
        assert "This is the choice" in user.press("d")
        assert user.session.run.is_conflict(user.session.next_step)


def test_a_fix_is_an_edit_that_can_be_undone():
    user = user_of(textbook.EXPR_AMBIGUOUS, "a + b")
    user.press("x a")
    assert "conflicts 4 to 0" in user.message
    assert "unsaved" in user.text
    assert "4 shift/reduce" in user.press("U")


def test_a_losing_attempt_can_be_tried_and_adopted():
    user = user_of(textbook.EXPR, "a * ( b + c * d")
    user.type("break error")
    user.press("c")
    assert "this '(' is never closed" in user.pane("recovery")
    user = user_of(textbook.EXPR, "a b")
    user.type("break error")
    before = user.press("c")
    attempts = user.pane("recovery")
    assert "won" in attempts
    assert "lost" in attempts
    assert "⟦+" in user.press("G").split("\n")[2]
    user.type("try 3")
    assert "⟦-b⟧" in user.press("G").split("\n")[2]
    assert "branch" in user.text
    user.press("a")
    assert "branch" not in user.text
    assert user.press("u 7 2 escape").split("\n")[1:4] == before.split("\n")[1:4]


def test_inserted_tokens_are_marked_in_the_input_stack_and_tree():
    user = user_of(textbook.EXPR, "( a")
    user.type("break F -> ( E )")
    user.press("c")
    assert all("⟦+)⟧" in text for text in (user.text, user.pane("stack"), user.pane("tree")))
    assert "⟦" not in user.press("g 2").split("\n")[2]


def test_strategies_are_switched_and_compared():
    user = user_of(textbook.EXPR, "a + + b")
    assert "Recovery: none" in user.press("r")
    assert "error" in user.press("G").split("\n")[-4]
    table = user.press("R")
    assert all(name in table for name in ("panic", "local", "repair", "reached"))


def test_two_parsers_read_each_token_together():
    user = user_of(textbook.EXPR_LL, "a + b * c")
    user.press("v")
    session, seen = user.session, []
    while session.next_step or session.other.next_step:
        seen.append((session.cursor, session.other.cursor))
        assert session.position == session.other.position
        user.press("s")
    assert {other for _, other in seen} >= set(range(len(session.other.run)))
    assert {own for own, _ in seen} >= set(range(len(session.run)))
    for pair in reversed(seen):
        user.press("S")
        assert (session.cursor, session.other.cursor) == pair
    assert "LALR and LL(1) decide alike" in user.press("d")


def test_the_first_difference_is_found():
    user = user_of(textbook.LR1_NOT_LALR, "b c d")
    user.type("beside lr1")
    text = user.press("d")
    assert "first differ here, at 1:5" in text
    assert "LR(1)  reduce B → c" in text
    user = user_of("S -> if S E | x\nE -> ε | else S", "if x else x")
    user.type("beside ll1")
    assert "first differ here" in user.press("d")


def test_a_transformation_is_previewed_applied_and_undone():
    user = user_of(textbook.EXPR, "a + b", "ll1")
    assert "LL(1) conflicts: 4 → 0" in user.press("t j")
    assert "conflicts 4 to 0" in user.press("a")
    assert "accept" in user.press("G")
    assert "4 conflicts" in user.press("U")


def test_a_sample_becomes_the_input():
    user = user_of(textbook.EXPR)
    assert "accept" in user.press("I j enter G")
    assert user.session.position == 3


def test_classes():
    assert "LALR          ✓ yes" in user_of(textbook.ASSIGN).press("K")


def test_the_profile_lists_what_is_never_used():
    profile = user_of(textbook.EXPR, "a + b").pane("profile")
    never = profile[profile.index("Productions never used") : profile.index("States used")]
    assert never.split("\n")[1:-1] == ["T → T * F", "F → ( E )"]
    assert "States never used  5" in profile


def test_a_token_shows_the_rules_that_lost():
    user = user_of("%token WORD /[a-z]+/\n%token A /a+/\nS -> 'and' WORD A", "and ant")
    won, tie, shorter = user.pane("tokens").split("\n")[:3]
    assert won.startswith("won  and")
    assert tie.startswith("lost WORD a literal wins a tie")
    assert shorter.startswith("lost A shorter, 1 of 3")


def test_a_change_of_parser_says_that_it_drops_the_branch():
    user = user_of(textbook.DANGLING_ELSE)
    user.press("x d o p")
    assert "choices and adopted attempts are dropped" in user.message
