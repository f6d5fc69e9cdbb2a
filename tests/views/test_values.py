import gc
import random
import weakref

import pytest

from parsedbg.engine.recovery.strategies import Recovery
from parsedbg.session.examples import bundled_examples
from parsedbg.session.session import Session
from parsedbg.views.values import values_of
from tests.support.driving import GRAMMARS, finished_run, run_of, table_of
from tests.support.screens import user_of

LEFT = (GRAMMARS / "arithmetic.bnf").read_text()
LOOPS = (GRAMMARS / "arithmetic-ebnf.bnf").read_text()
FAMILIES = ["ll1", "rll1", "lalr"]


def result(grammar, text, parser="lalr", **options):
    return values_of(run_of(grammar, text, parser, **options)).result(None).plain


def shown(run, cursor):
    """The value of each node of the tree at a step."""
    lines = (values_of(run).of_node(node.step, cursor) for node in run.machine.nodes(cursor))
    return [line and line.plain for line in lines]


def random_sum(rng, depth=4):
    if not depth or rng.random() < 0.2:
        return str(rng.randint(0, 9))
    form = rng.choice(["{} + {}", "{} - {}", "{} - {}", "{} * {}", "({} - {})", "- {} * {}"])
    return form.format(random_sum(rng, depth - 1), random_sum(rng, depth - 1))


@pytest.mark.parametrize(
    ("grammar", "parser"),
    [(LEFT, "slr"), (LEFT, "lr1"), *((LOOPS, each) for each in FAMILIES)],
    ids=range(5),
)
def test_the_calculators_agree_with_python(grammar, parser):
    rng, table = random.Random(0), table_of(grammar, parser)
    for _ in range(60):
        text = random_sum(rng)
        assert values_of(finished_run(table, text)).result(None).plain == str(eval(text))


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("arithmetic", "9"),
        ("arithmetic-ebnf", "10"),
        ("associativity", "Both(3, 7)"),
        (
            "ast",
            'Program([While(Var("n"), [Assign("f", Mul(Var("f"), Var("n"))), '
            'Assign("n", Sub(Var("n"), Num(1)))])])',
        ),
    ],
)
def test_the_examples(name, value):
    good, broken = (Session(bundled_examples()[name].setup(each)) for each in (False, True))
    assert not good.table.conflict_count
    assert values_of(good.run).result(None).plain == value
    assert broken.run.errors


@pytest.mark.parametrize("parser", FAMILIES)
@pytest.mark.parametrize(
    ("rule", "text", "value"),
    [
        ("id ('=' number)? => Let($1, $2)", "x = 2", 'Let("x", 2)'),
        ("id ('=' number)? => Let($1, $2)", "x", 'Let("x", nothing)'),
        ("'-'? number => if($1 == nothing, $2, -$2)", "- 2", "-2"),
        ("('+' | '-') number => Sign($1, $2)", "+ 1.5", 'Sign("+", 1.5)'),
        ("'[' (id (',' id)*)? ']' => $2", "[a, b, c]", '["a", "b", "c"]'),
        ("'[' (id (',' id)*)? ']' => $2", "[a]", '["a"]'),
        ("'[' (id (',' id)*)? ']' => $2", "[]", "[]"),
        ("(id number | ';') '.' => $1[1]", "a 4 .", "4"),
        ("number ('-' number)+ => fold($1 - $2)", "8 - 3 - 2", "3"),
        ("number ('-' number)* => fold(Sub($1, $2))", "8 - 3 - 2", "Sub(Sub(8, 3), 2)"),
        ("number ('-' number)* => fold($1 - $2)", "8", "8"),
        (
            "number ('+' number+ ';' | '!')* => fold(R($1, $2))",
            "1 + 2 3; !",
            'R(R(1, [2, 3]), ["!"])',
        ),
        (
            "id number ('+' number)* => fold(R($1, $2, operator, $3))",
            "a 1 + 2",
            'R("a", 1, "+", 2)',
        ),
        ("P => $1\nP -> '(' id ',' number ')'", "(a, 1)", 'P("a", 1)'),
        ("number '/' number => $1 / $3", "1 / 4", "0.25"),
        ("number number => P($1) == P($2)", "1 1", "true"),
        ("number number => P($1) == P($2)", "1 2", "false"),
    ],
)
def test_what_the_parts_of_an_alternative_stand_for(rule, text, value, parser):
    assert result(f"%notation ebnf\nS -> {rule}\n", text, parser) == value


@pytest.mark.parametrize(
    ("rule", "text", "message"),
    [
        ("number number => $1 / $2", "1 0", "division by zero"),
        ("id => -$1", "a", "- cannot take a text"),
        ("number => fold($1)", "1", "fold needs an alternative that ends in a value and a loop"),
        ("number => $1(2)", "1", "$1 is a value, and cannot be called"),
        ("number '!'* => fold($1 * $1)", "9" + "!" * 20, "a number of more than 100 digits"),
        ("id '!'* => fold($1 + $1)", "a" + "!" * 20, "a text longer than 10,000 characters"),
        ("id '!'* => fold(P($1, $1))", "a" + "!" * 99, "a value of more than 1,000,000 characters"),
        ("id '!'* => fold(P($1))", "a" + "!" * 1001, "a value nested more than 1,000 deep"),
    ],
    ids=range(8),
)
def test_a_failure_is_a_value_with_its_line(rule, text, message):
    grammar = f"%notation ebnf\nS -> A => Outer($1)\nA -> {rule}\n"
    assert result(grammar, text) == f"error: {message} (grammar line 3)"


def test_the_deepest_values_can_be_compared_and_shown():
    grammar = "S -> A A => if($1 == $2, $1, 0)\nA -> id '!'* => fold(P($1))\n"
    assert result(grammar, ("a" + "!" * 1000) * 2) == "P(" * 1000 + '"a"' + ")" * 1000


@pytest.mark.parametrize("parser", FAMILIES)
def test_a_deep_input(parser):
    assert result(LOOPS, "(" * 5000 + "1" + " + 1)" * 5000, parser) == "5001"


def test_a_bottom_up_value_appears_with_its_reduction():
    run = run_of(LEFT, "2 * 3")
    (step,) = (step for step, number in run.output(len(run)) if number == 4)
    values = values_of(run)
    assert values.of_node(step, step) is None
    assert values.of_node(step, step + 1).plain == "6"
    stack = (values.of_cell(cell, step) for cell in run.stack(step))
    assert [line and line.plain for line in stack] == ["3", None, "2", None]


@pytest.mark.parametrize("parser", ["ll1", "rll1"])
def test_a_top_down_value_appears_once_its_rule_is_complete(parser):
    run = run_of(LOOPS, "8 - 3", parser)
    roots = [shown(run, cursor)[:1] for cursor in range(1, len(run) + 1)]
    assert roots == [[None]] * (len(run) - 2) + [["5"]] * 2


@pytest.mark.parametrize("parser", FAMILIES)
def test_values_after_a_repair(parser):
    repair = Recovery("repair")
    assert result(LOOPS, "2 * (3 + 4", parser, recovery=repair) == "14"
    assert (
        result(LOOPS, "2 *", parser, recovery=repair) == "error: number is missing from the input"
    )
    assert values_of(run_of(LOOPS, "2 *", parser)).result() is None


def test_an_error_rule_has_a_value():
    grammar = "L -> S+ => $1\nS -> number ';' | error ';' => Skipped\n"
    assert result(grammar, "1; 2 3; 4;", recovery=Recovery("error-token")) == "[1, Skipped, 4]"


@pytest.mark.parametrize("parser", FAMILIES)
@pytest.mark.parametrize("strategy", ["panic", "local", "repair"])
def test_values_do_not_depend_on_the_way_to_a_step(parser, strategy):
    rng, table = random.Random(2), table_of(LOOPS, parser)
    for _ in range(25):
        text = " ".join(rng.choices("1237-*/()", k=7))
        first, second = (finished_run(table, text, recovery=Recovery(strategy)) for _ in "12")
        cursors = range(len(first) + 1)
        forwards = [shown(first, cursor) for cursor in cursors]
        assert forwards == [shown(second, cursor) for cursor in reversed(cursors)][::-1]
        for back in first.timeline.back_steps:
            assert forwards[back + 1] == forwards[first.timeline.values[back]]


def test_values_do_not_keep_a_run_alive():
    run = run_of(LOOPS, "1")
    values_of(run).result()
    reference = weakref.ref(run)
    del run
    gc.collect()
    assert reference() is None


def test_the_pane_is_only_for_annotated_grammars():
    user = user_of(LOOPS, "20 - 2 * 3 - 4", "rll1")
    user.type("until 1:14")
    assert user.pane("values").split() == ["-", '"-"', "T", "6", "-", '"-"', "T", "20"]
    plain = user_of("S -> a\n", "a")
    assert "nothing for the values pane" in plain.type("show values")
    assert values_of(plain.session.run) is None
