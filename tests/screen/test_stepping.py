import random
from itertools import islice

import pytest

from parsedbg.screen import mouse
from parsedbg.screen.catalogue import PANES
from parsedbg.screen.layout import MAIN
from parsedbg.tables.methods import METHODS
from tests.support import oracles, textbook
from tests.support.screens import user_of

FAMILIES = [(textbook.EXPR, "lalr"), (textbook.EXPR_LL, "ll1"), (textbook.EXPR_EBNF, "rll1")]


def expr(**more):
    return user_of(textbook.EXPR, "a + b * c", **more)


def click_on(user, text, double=False, row=None):
    rows = user.text.split("\n")
    y = next(y for y, line in enumerate(rows) if text in line and (row is None or row in line))
    mouse.click(user.screen, user.frame, rows[y].index(text), y, double)
    return user.look()


@pytest.mark.parametrize(
    ("keys", "status"),
    [
        ("", "step 0/14"),
        ("s right s", "step 3/14"),
        ("s s s S left", "step 1/14"),
        ("S", "step 0/14"),
        ("n n", "step 5/14"),
        ("n n s N", "step 5/14"),
        ("n n N", "step 1/14"),
        ("n n f", "step 13/14"),
        ("n n n n n s s F", "step 5/14"),
        ("c", "step 14/14 accept"),
        ("G s", "step 14/14 accept"),
        ("G C", "step 0/14"),
        ("G g", "step 0/14"),
    ],
)
def test_keys_move_the_cursor(keys, status):
    assert status in expr().press(keys)


@pytest.mark.parametrize(
    ("grammar", "parser", "keys", "finished", "begun"),
    [
        (textbook.EXPR_LL, "ll1", "s s", "expand E' → + E", "expand E → T E'"),
        (textbook.EXPR_EBNF, "rll1", "s s", "enter the loop", "call T"),
    ],
)
def test_finish_runs_over_a_whole_rule_top_down(grammar, parser, keys, finished, begun):
    assert f"Next: {finished}" in user_of(grammar, "a * b + c", parser).press(f"{keys} f")
    assert f"Next: {begun}" in user_of(grammar, "a * b + c", parser).press(f"{keys} F")


def test_the_screen_says_what_happens_next_and_why():
    text = expr().type("goto 8")
    assert "Next: shift * and go to state 7, because of T → T • * F" in text
    assert "[s7]" in text
    assert "handle of 3" in expr().type("goto 11")
    assert "because + is in FOLLOW(F)" in expr(parser="slr").press("s")


def test_the_sentence_names_the_precedence_that_decided():
    grammar = "%left '+'\n%left '*'\nE -> E '+' E | E '*' E | id"
    assert "because * binds tighter than + (line 2)" in user_of(grammar, "a+b*c").type("goto 5")
    assert "because + is left-associative" in user_of(grammar, "a+b+c").type("goto 5")


def test_a_long_run_has_an_unknown_end_until_it_is_reached():
    user = user_of(textbook.EXPR, "a" + " + a" * 2000)
    assert "step 0/?" in user.text
    assert "step 10005/10005 accept" in user.press("G")


def test_the_last_step_gives_the_error():
    text = user_of(textbook.EXPR, "a + @", strategy="none").press("G")
    assert "step 6/6 error" in text
    assert "error at 1:5: found '@', which is no token" in text


@pytest.mark.parametrize("parser", ["ll1", "rll1"])
def test_a_derivation_is_leftmost(parser):
    user = user_of(textbook.BRACKETS, "( { } )", parser)
    user.press("G")
    assert user.pane("derivation").split("\n") == ["  S", "⇒ ( S )", "⇒ ( { S } )", "⇒ ( { } )"]


def test_an_lr_derivation_is_rightmost_and_reversed():
    user = user_of(textbook.EXPR, "a * b")
    user.press("G")
    forms = [line[2:] for line in user.pane("derivation").split("\n")]
    assert forms == ["id * id", "F * id", "T * id", "T * F", "T", "E"]


def test_switching_parser_keeps_the_place_even_past_one_that_stops():
    user = expr()
    user.press("n n n")
    for _ in METHODS:
        user.press("p")
        assert user.session.position == 3 or "left recursion" in user.text
    assert "LALR" in user.text
    assert user.session.position == 3


def test_without_an_input_the_tables_can_be_browsed_and_one_typed():
    user = user_of(textbook.EXPR)
    assert "State 2" in user.press("j j 5")
    assert "no input yet" in user.press("s")
    assert "step 0/5" in user.press("i a enter")


def test_choosing_a_trace_row_jumps_there():
    user = expr()
    assert "step 3/14" in user.press("8 j j j enter")
    assert "step 5/14" in click_on(user, "shift 5", row="E 1 + 6")


def test_stack_entries_tree_nodes_and_tokens_lead_to_their_steps():
    user = expr(size=(160, 48))
    user.type("goto 11")
    assert "Next: reduce T → F" in user.press("2 j j enter")
    assert "Next: shift *" in user.press("g 1 l l l enter")
    assert "Next: reduce E → E + T" in user.press("G 7 enter")


def test_the_input_marks_the_text_of_the_selected_stack_entry():
    user = expr()
    user.type("goto 12")
    marked = user.press("2 j k").split("\n")
    assert (marked[2].rstrip(), marked[3].rstrip()) == ("   a + b * c $", "       ───── ▲")


def test_the_mouse_reaches_tabs_parsers_and_the_timeline():
    user = expr(size=(160, 48))
    assert "SLR ·" in click_on(user, "SLR✓")
    assert "No production has been applied" in click_on(user, "Output")
    mouse.click(user.screen, user.frame, 70, 44)
    assert "step 7/14" in user.look()
    assert "step 8/14" in click_on(user, "s step")


def test_empty_columns_are_hidden_on_request():
    user = user_of(textbook.CALCULATOR, "read x", "slr")
    assert " := " in user.text.split("\n")[5]
    assert (
        " := " not in user.type("goto 2").split("\n")[5]
        or " := " not in user.press(".").split("\n")[5]
    )


def all_panes(user):
    names = [
        name for name, kind in PANES.items() if kind.layouts is MAIN and user.screen.applies(name)
    ]
    return [user.pane(name) for name in names if name not in ("profile", "notes", "automaton")]


def test_a_step_is_the_same_however_it_was_reached():
    for seed in range(15):
        rng, rules = random.Random(seed), oracles.random_rules(seed)
        text = " ".join(rng.choice([*sorted(oracles.sentences(rules, 6)), ("a", "c", "b")]))
        parser = rng.choice(METHODS).key
        wanderer, walker = (user_of(oracles.as_text(rules), text, parser) for _ in range(2))
        wanderer.press(" ".join(rng.choices("sSnNfFcCgG", k=12)))
        walker.press("s " * wanderer.session.cursor)
        assert all_panes(wanderer) == all_panes(walker), (rules, text, parser)


@pytest.mark.parametrize(("grammar", "parser"), FAMILIES)
def test_every_pane_copes_with_deep_input(grammar, parser):
    user = user_of(grammar, "(" * 3000 + "a" + ")" * 3000, parser)
    for keys in ("", "G"):
        user.type("until 1:3001")
        user.press(keys)
        for name in user.screen.pane_names():
            user.type(f"show {name}")
            assert "step " in user.press("pagedown end home")


def test_a_small_terminal_says_so():
    assert "too small" in expr(size=(40, 10)).text


def test_the_last_step_stays_the_last_under_another_parser():
    user = user_of(textbook.EXPR_LL, "a + b")
    user.press("G")
    for _ in METHODS:
        assert user.press("p")
        assert user.session.next_step is None


def test_search_finds_a_rule_and_then_brings_its_uses_into_sight():
    user = user_of("S -> " + "filler " * 20 + "needle\nneedle -> x")
    user.press("4")
    assert "▌ 2  needle → x" in user.type("needle", opener="/")
    assert "filler needle" in user.type("", opener="/")
    assert "not found" in user.type("haystack", opener="/")


def test_a_search_shows_a_match_that_is_in_a_comment():
    text = "a\n# here\n" + "\n" * 9 + "+ b"
    user = user_of("%skip /\\s+|#.*/\n" + textbook.EXPR, text)
    assert "2  # here" not in user.press("G")
    user.press("1")
    assert "2  # here" in user.type("here", "/")
    (row,) = islice(user.screen.pane("input").rows(1), 1)
    assert [each.text for each in row.line.pieces if each.role == "picked"] == ["here"]


def test_the_tree_of_a_long_list_shows_its_newest_item():
    user = user_of(textbook.EXPR, " + ".join(["a"] * 40 + ["newest"]))
    assert "id newest" in user.press("G")
