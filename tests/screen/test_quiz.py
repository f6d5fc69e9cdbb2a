import random

import pytest

from parsedbg.session.quiz import Quiz, taken
from parsedbg.session.session import Session
from parsedbg.views.quiz import QuizView
from tests.support.regular_grammars import random_ebnf
from tests.support.screens import setup_of, user_of

EXPR = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n"
LL = "E -> T R\nR -> + T R | ε\nT -> ( E ) | id\n"
LOOPS = "E -> T ('+' T)*\nT -> '(' E ')' | id\n"
ELSE = "S -> if c S | if c S else S | x\n"
PARSERS = ["ll1", "ll2", "rll1", "lr0", "slr", "lalr", "lr1"]


def answer(user, words):
    quiz = user.screen.context.activity.quiz
    names = [QuizView(quiz).option(each, quiz.cursor).plain for each in quiz.options(quiz.cursor)]
    return user.type(f"choose {names.index(words) + 1}")


def at_step(step, *setup, **more):
    user = user_of(*setup, size=(200, 50), **more)
    user.type(f"goto {step}")
    user.press("Q")
    return user


@pytest.mark.parametrize(
    ("setup", "step", "given", "reason"),
    [
        ((EXPR, "a * b", "slr"), 3, "reduce E → T", "* is not in FOLLOW(E) = { + ) $ }"),
        ((EXPR, "a * b", "lr1"), 3, "reduce E → T", "* is not in the item's lookaheads { + $ }"),
        ((EXPR, "a + b", "slr"), 1, "shift", "no item of state 5 has the dot before +"),
        ((EXPR, "a + b", "slr"), 1, "reduce E → T", "the stack does not end in T"),
        ((EXPR, "a + b", "slr"), 8, "reduce E → T", "state 9 has no item E → T •"),
        ((EXPR, "a + b", "slr"), 4, "accept", "the input is not used up"),
        ((EXPR, "a + b", "slr"), 0, "error", "the cell in row 0, column id holds s5"),
        ((EXPR, "+", "slr"), 0, "error", "the cell in row 0, column + is empty"),
        ((EXPR, "@", "slr"), 0, "shift", "@ is no token of the grammar"),
        ((ELSE, "if c x else x"), 4, "reduce S → if c S", "it loses a conflict"),
        (("%left '+'\nE -> E + E | id\n", "a+b+c"), 5, "shift", "precedence took it out"),
        (("%nonassoc '<'\nE -> E < E | id\n", "a<b<c"), 5, "error", "an error by %nonassoc"),
        ((LL, "a + b", "ll1"), 3, "expand R → ε", "+ is not in FOLLOW(R) = { ) $ }"),
        ((LL, "a", "ll1"), 1, "expand T → ( E )", "id is not in FIRST(( E )) = { ( }"),
        ((LL, "a", "ll1"), 2, "error", "the top prediction is id, which is the lookahead"),
        (("S -> a b | a c\n", "a c", "ll2"), 0, "expand S → a b", "column a c holds"),
        ((LOOPS, "a", "rll1"), 1, "match", "the dot stands before the nonterminal T"),
        ((LOOPS, "a", "rll1"), 5, "enter the loop ('+' T)*", "$ is not in its selection set { + }"),
    ],
)
def test_the_verdict_gives_the_reason(setup, step, given, reason):
    assert reason in answer(at_step(step, *setup), given)


@pytest.mark.parametrize("size", [(80, 24), (160, 48)])
@pytest.mark.parametrize(
    ("grammar", "parser", "step"), [(EXPR, "lalr", 3), (LL, "ll1", 3), (LOOPS, "rll1", 5)]
)
def test_the_screen_is_the_same_whatever_the_answer(grammar, parser, step, size):
    """Only the input and the question may tell the lookahead: not by a colour, nor in any tab."""

    def seen(text):
        user = user_of(grammar, text, parser, size)
        user.type(f"goto {step}")
        user.press("Q")
        frames = []
        for _ in user.screen.pane_names():
            user.press("tab")
            body = [*user.frame[4:-3], *user.frame[-2:]]
            frames.append([[piece[:3] for piece in line.pieces] for line in body])
        return frames

    assert seen("a * b") == seen("a + b") == seen("a") == seen("a )")


@pytest.mark.parametrize("parser", PARSERS)
def test_each_question_offers_the_right_action_and_has_a_verdict_for_any(parser):
    moves = set()
    for seed in range(60):
        rng = random.Random(seed)
        text = " ".join(rng.choices("aabbc@", k=rng.randint(0, 4)))
        strategy = rng.choice(["none", "panic", "local", "repair"])
        grammar = random_ebnf(seed) + "S -> 'a' 'b'\n"
        quiz = Quiz(Session(setup_of(grammar, text, parser, strategy=strategy)))
        while not quiz.is_over:
            number = quiz.frontier
            options, right = quiz.options(number), taken(quiz.run.step(number))
            assert options.count(right) == 1
            moves.add(right.move.name)
            assert quiz.answer(right)
            for option in options:
                quiz.answers[number] = option
                assert next(QuizView(quiz).verdict(number)).plain[0] == "✗✓"[option == right]
    assert {"ACCEPT", "ERROR"} < moves


def test_a_mistake_waits_and_counts_in_the_score():
    user = user_of(EXPR, "a")
    assert "choose the action first" in user.press("Q s")
    assert "step 0/?" in user.press("G")
    answer(user, "shift")
    assert "[r6]" in answer(user, "accept")
    assert "nothing to answer" in user.press("1")
    assert "[r" not in user.press("enter")
    for words in ("reduce T → F", "reduce E → T", "accept"):
        answer(user, words)
    assert "Score: 4 of 5 right (80%)" in user.text
    assert "Not accept" in user.press("F")
    assert "0 of 0 right" in user.press("Q")


def test_the_steps_of_recovery_are_shown_but_not_asked():
    user = user_of(LL, "( a", "ll1")
    user.session.move_to(user.session.run.errors[0].step)
    user.press("Q")
    assert "✓ Right: error at 1:4" in answer(user, "error")
    assert "What does the parser do" not in user.text
    assert "What does the parser do" in user.press("G")
    assert "1 of 1 right" in user.text


def test_a_new_run_begins_anew_and_no_input_gives_a_hint():
    user = user_of(EXPR, "a + b")
    user.press("Q 1")
    assert "0 of 0 right" in user.type("recovery panic")
    assert "lookahead id?" in user.text
    assert "no input yet" in user_of(EXPR).press("Q")
    assert "No input yet" in user_of(EXPR).type("show quiz")
