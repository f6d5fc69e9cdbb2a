import pytest

import parsedbg
from tests.support import textbook
from tests.support.driving import GRAMMARS


def test_a_run_is_a_sequence_of_steps():
    run = parsedbg.load_grammar(GRAMMARS / "expr.bnf").parser("slr").run("a + b * c")
    assert (run.accepted, len(run), run.output[-1]) == (True, 14, 1)
    step = run[8]
    assert (step.action, step.state, step.stack) == ("shift", 9, ("E", "+", "T"))
    assert step.lookahead == parsedbg.Token("*", "*", 1, 7)
    assert run[-2].production == parsedbg.Production(1, "E", ("E", "+", "T"))
    assert [each.action for each in run].count("shift") == 5
    assert run.tree[0] == parsedbg.Node("E", 3, None)
    with pytest.raises(IndexError):
        run[14]


def test_sets_conflicts_and_errors():
    grammar = parsedbg.read_grammar(textbook.EXPR)
    assert (grammar.first("T"), grammar.follow("E")) == ({"(", "id"}, {"+", ")", "$"})
    assert (grammar.parser("ll1").conflicts, grammar.parser().states) == (4, 12)
    assert [e.expected for e in grammar.parser().run("a + + b +").errors] == [("(", "id")]
    assert len(grammar.parser().run("a + + b + c + d +", recovery="repair").errors) == 2


def test_an_unusable_grammar_raises_with_its_place():
    with pytest.raises(parsedbg.ParsedbgError, match="<grammar>:1:1"):
        parsedbg.read_grammar("S -> S")


def test_a_run_says_why_it_rejected_a_sentence():
    parser = parsedbg.read_grammar("s -> 'a' t 'b'\nt -> 'b' | ε\n").parser()
    rejected, accepted = parser.run("a b"), parser.run("a b b")
    assert (rejected.accepted, rejected.in_language) == (False, True)
    assert isinstance(rejected.diagnosis, parsedbg.Diagnosis)
    assert (rejected.diagnosis.cause, rejected.diagnosis.step) == ("conflict", 1)
    assert (accepted.in_language, accepted.diagnosis) == (True, None)
