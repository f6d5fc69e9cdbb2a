import subprocess
import sys
from dataclasses import replace

import pytest

from parsedbg.limits import DEFAULT_LIMITS
from parsedbg.tables.methods import METHODS
from tests.support import textbook
from tests.support.screens import user_of


def said(user):
    return user.screen.context.activity.narration().plain


def test_it_steps_by_step_round_and_phase_and_leaves_the_parse_alone():
    user = user_of(textbook.EXPR, "a + b")
    assert "[productive]" in user.press("s s B")
    assert "[FIRST]" in user.press("f f c")
    assert "⟦(⟧" in user.press("s")
    assert said(user) == "Round 1: FIRST(F) gains { ( }, because F → ( E ) begins with (."
    assert "⟦( id⟧" in user.press("n n")
    assert said(user).startswith("Round 2: FIRST(T)")
    assert "( is in FIRST(T)" in user.press("w")
    user.press("escape N")
    assert said(user).startswith("Round 1: FIRST(F) gains { id }")
    assert "[FIRST]" in user.press("F")
    assert "[nullable]" in user.press("F")
    assert "step 2/" in user.press("escape")


def test_states_are_built_beside_the_item_automaton_and_the_picture():
    user = user_of(textbook.EXPR, size=(160, 48))
    user.type("build states")
    assert "Item automaton" in user.press("n")
    assert said(user) == "State 0 on id: moving the dot in F → • id gives a new state, 5."
    assert "6 states found" in user.text
    assert "─ 6" not in user.text and "╭ 6" not in user.text
    assert "┏ 6" in user.press("n")
    user.type("show states-so-far")
    user.press("end enter")
    assert said(user).startswith("State 5 begins with F → id •")


def test_the_order_of_removing_useless_symbols_shows():
    user = user_of(textbook.USELESS)
    user.press("B f S")
    assert said(user).endswith("Z is unproductive and left out.")
    user.press("f f S")
    assert said(user).endswith("X, Z are unreachable and left out.")


def test_merging_says_what_it_breaks_and_when_lr1_is_too_large():
    user = user_of(textbook.LR1_NOT_LALR)
    user.type("build merge")
    assert "14 states become 13" in said(user)
    user.type("next 7")
    assert said(user).endswith("that makes a conflict on { d f }.")
    user = user_of(textbook.EXPR, limits=replace(DEFAULT_LIMITS, states=15))
    user.type("build merge")
    assert "too many states" in said(user)


@pytest.mark.parametrize("method", METHODS, ids=lambda each: each.key)
@pytest.mark.parametrize(
    ("text", "size"),
    [(textbook.LR1_NOT_LALR, (120, 34)), ("S -> A 'x'* $\nA -> 'x' | ε | A B\nB -> B", (50, 16))],
)
def test_every_step_is_a_sentence_and_the_end_is_the_parsers_table(method, text, size):
    user = user_of(text, parser=method.key, size=size)
    user.press("B")
    activity, sentences = user.screen.context.activity, []
    for _ in range(activity.length()):
        sentences.append(said(user))
        user.press("s")
    assert all(each.endswith(".") for each in sentences)
    assert f"The {method.title} table is complete" in said(user)
    table, pane = user.session.table, user.screen.pane("construction")
    cells = {
        piece.target[1:]
        for line in pane.text()
        for piece in line.pieces
        if piece.target and piece.target.kind == "cell"
    }
    assert cells == {(r, c) for r in table.rows for c in table.columns if table.cell(r, c)}
    user.type("back 3")
    assert said(user) == sentences[-3]


def test_its_commands_give_the_same_step_when_replayed():
    user, other = user_of(textbook.EXPR, "a"), user_of(textbook.EXPR, "a", size=(160, 48))
    user.press("B f f f f f n n s S s w")
    for line in user.screen.trail.commands:
        other.screen.apply(line)
    assert said(other) == said(user)
    assert other.screen.context.topics["why"] == user.screen.context.topics["why"]


def test_nothing_of_it_is_loaded_until_it_is_opened():
    code = "import sys, parsedbg.screen.catalogue; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "parsedbg.screen.panes.construction" in loaded
    assert "explain.construction" not in loaded and "explain.reasons" not in loaded
