import pytest

from parsedbg.engine.by_hand import AUTOMATA
from parsedbg.grammar.source import Source
from parsedbg.lexer.scanner import tokenize
from parsedbg.screen import mouse
from tests.support import oracles
from tests.support.driving import grammar_of
from tests.support.screens import user_of

EXPR = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n"


def explore(automaton):
    """Tries every move, depth first, as a patient user would."""
    while not automaton.here.accepted and not automaton.path[0].is_dead:
        here = automaton.here
        fresh = [each for each in here.options if each not in here.tried]
        if fresh:
            automaton.take(fresh[0])
        else:
            automaton.cursor -= 1
    return automaton.here.accepted


@pytest.mark.parametrize("kind", AUTOMATA)
def test_some_way_is_accepted_exactly_for_the_sentences(kind):
    # With a terminal first in every right side, neither machine can go on for ever.
    grammars = (oracles.random_rules(seed) for seed in range(600))
    finite = [rules for rules in grammars if all(rhs and rhs[0] in "abc" for _, rhs in rules)]
    accepted = 0
    for rules in finite:
        grammar, sentences = grammar_of(oracles.as_text(rules)), oracles.sentences(rules, 4)
        for word in oracles.words(4):
            automaton = AUTOMATA[kind](tokenize(grammar, Source("input", " ".join(word))))
            assert explore(automaton) == (word in sentences), (rules, word)
            if word in sentences:
                accepted += 1
                names = [grammar.names[node.symbol] for node in automaton.nodes()]
                assert (names[0], tuple(n for n in names if n in "abc")) == ("S", word)
    assert accepted > 30


def test_the_item_automaton_takes_a_left_recursive_grammar():
    user = user_of(EXPR, "a + b", "ll1")
    user.press("H 1 2 2 2")
    assert user.pane("hand-stack").split("\n") == [
        "F → • id",
        "T → • F",
        "E → • T",
        "E → • E + T",
        "E' → • E",
    ]
    assert "Input accepted after 16 moves" in user.press("1 1 1 1 1 2 2 1 1 1 1 1")
    assert "step 16/16" in user.text
    assert user.session.cursor == 0


def test_a_dead_end_is_named_undone_redone_and_remembered():
    user = user_of(EXPR, "a", "ll1")
    assert "No move left: the item needs (, but next is a" in user.press("H 2 2 1")
    assert "no move left" in user.press("1")
    assert "expand F → ( E )  ✗ dead end" in user.press("S")
    assert "No move left" in user.press("s")
    assert "F → • id" in user.press("left 2")
    assert "step 3/?" in user.press("s")


def test_a_rejected_input_is_known_once_every_way_has_failed():
    user = user_of("S -> a b\n", "a a")
    assert "not in the language" in user.press("H 1 1")


def test_moves_by_arrows_and_by_click():
    user = user_of(EXPR, "a")
    user.press("H enter")
    y = next(at for at, line in enumerate(user.frame) if "reduce F → id" in line.plain)
    mouse.click(user.screen, user.frame, 15, y)
    assert "reduce T → F" in user.look()
    user = user_of(EXPR, "a * b")
    assert "reduce T → F" in user.press("H enter down enter")


def test_empty_rules_and_a_written_end_marker():
    user = user_of("P -> S $$\nS -> a S | ε\n", "a", "slr")
    assert "Input accepted" in user.press("H 1 1 2 1 1")
    assert "Input accepted" in user.press("H 1 1 2 1 1 1")


def test_a_new_input_is_parsed_from_the_start():
    user = user_of(EXPR, "a + b")
    user.press("H 1 2")
    user.type("input zebra")
    assert "shift zebra" in user.press("H")
    assert "step 0/?" in user.text


def test_the_recorded_commands_give_the_same_screen():
    user = user_of(EXPR, "a + b")
    user.press("H H 1 2 down enter S S s")
    again = user_of(EXPR, "a + b")
    for line in user.screen.trail.commands:
        again.type(line)
    assert "hand items" in user.screen.trail.commands
    assert again.text == user.text


def test_without_an_input_or_an_automaton_there_is_a_hint():
    assert "no input yet" in user_of(EXPR).press("H")
    assert "Press H" in user_of(EXPR, "a").type("show hand")
    assert "nothing to choose from" in user_of(EXPR, "a").type("choose 1")


def test_the_grammar_has_the_helpers_that_the_moves_name():
    user = user_of("S -> 'a' ('b' 'c')*\n", "a", "rll1")
    user.press("H")
    assert "S_rep → b c S_rep" in user.pane("hand-grammar")
