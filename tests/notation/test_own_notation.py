"""The project's own notation means the same however it is spaced."""

import random
import re

import pytest

from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.source import Source
from parsedbg.notation.reader import read_definition
from parsedbg.notation.writer import write_grammar
from tests.notation.test_dialects import shape_of

QUOTED = ["'a'", "'b'", '"if"', "'('", "')'", "'|'", "'+'", "'*'", "','", "'-'", "'['", "']'"]
QUOTED += ["'#'", "';'", "'->'", "'=>'", "'/*'", "'*/'", "'.'", "'?'", '"\'"', "'{'", "'<'", "'>'"]


def read(text):
    return read_definition(Source("g", text))


def random_sequence(rng, symbols, depth):
    """The words of a sequence, and its structure."""
    words, shape = [], []
    for _ in range(rng.randint(1, 3)):
        kind = rng.choice("sss([{" if depth else "s")
        if kind == "s":
            symbol = rng.choice(symbols)
            term, inner = [symbol], [symbol[1:-1] if symbol in QUOTED else symbol]
        else:
            branches = [random_sequence(rng, symbols, depth - 1) for _ in range(rng.randint(1, 2))]
            term = [kind, *branches[0][0]]
            term += ["|", *branches[1][0]] if branches[1:] else []
            term.append({"(": ")", "[": "]", "{": "}"}[kind])
            inner = [[each for _, each in branches]] if branches[1:] else branches[0][1]
        operator = {"[": "?", "{": "*"}.get(kind)
        if not operator and rng.random() < 0.4:
            operator = rng.choice("?*+")
            term.append(operator)
        words += term
        shape += [(operator, inner)] if operator else inner
    return words, shape


def spaced(rng, words, gaps):
    text = ""
    for word in words:
        gap = rng.choice(gaps)
        # Two symbols need a space, and a sign that is apart from its operand reads as infix.
        gap = gap or " " * bool(re.match(r"""[\w'"]{2}""", text[-1:] + word[0]))
        text += word if word in "*+" and text[-1].isalpha() else gap + word
    return text


@pytest.mark.parametrize("seed", range(4))
def test_random_rules_read_back_in_any_spacing(seed):
    rng = random.Random(seed)
    for _ in range(200):
        names = rng.choice([["S"], ["S", "A", "B"], ["expr", "term", "x"]])
        declared = rng.choice([[], ["num", "e"]])
        symbols = names + declared + rng.sample(QUOTED, rng.choice([1, 2, 6]))
        # A quoted bar alone is how a blackboard writes the grammar of regular expressions.
        symbols += ["'a'"] * (symbols[-1] == "'|'")
        gaps = rng.choice([[""], [" "], ["", " ", "  ", "\t"], [" "] * 9 + ["\n    "]])
        lines = [f"%token {name} /{name}[0-9]/" for name in declared]
        meant = []
        for name in names:
            sides = [random_sequence(rng, symbols, 2) for _ in range(rng.randint(1, 3))]
            sides += [] if declared else [([symbols[-1]], [symbols[-1][1:-1]])]
            # Without this, the faults of random rules would pass for signs of a misreading.
            sides.append((["'('", "'['", "'{'"], ["(", "[", "{"]))
            meant += [(name, shape) for _, shape in sides]
            words = [word for side, _ in sides for word in ["|", *side]][1:]
            lines.append(f"{name} ->{spaced(rng, words, gaps)}{rng.choice(['', '', '  # a note'])}")
        text = "\n".join(lines)
        assert [(each.lhs, shape_of(each.body)) for each in read(text).alternatives] == meant, text


def test_parentheses_that_group_nothing_get_a_warning():
    (warning,) = read("E -> E '+' F | F\nF -> ( G ) | id\nG -> '-' E").diagnostics
    assert (warning.line, warning.column, "for terminals" in warning.message) == (2, 6, True)


@pytest.mark.parametrize(
    ("text", "sides"),
    [
        ("e -> e '+' n => $1 + $3 | n", [(3, "$1 + $3"), (1, None)]),
        ("E -> E + T => Add($1, $3)\n | ( E ) => $2 # inner", [(3, "Add($1, $3)"), (3, "$2")]),
        ("%left '-'\ne -> '-' e %prec '-' => -$2 | '-' => 0 %prec '-'", [(2, "-$2"), (1, "0")]),
        ("e -> e '|' e => $1 || $3 | ε => '|'", [(3, "$1 || $3"), (0, "'|'")]),
        (
            "e ::= 'b' => 1 | 'a'\n e => F($1,\n $2) ;\nf ::= e\n => $1 ;",
            [(1, "1"), (2, "F($1,\n $2)"), (1, "$1")],
        ),
        ("e -> ('a' 'b') ('c' | 'd')* => $2", [(2, "$2")]),
        ("s -> e $ => $1\ne -> => Nil()", [(1, "$1"), (0, "Nil()")]),
        ("e -> id => e => Fun($1, $3) | id => e", [(3, "Fun($1, $3)"), (3, None)]),
        ("e -> id => e | id", [(3, None), (1, None)]),
        ("e -> id '=>' e => $3", [(3, "$3")]),
        ("S => a S\nS => 0", [(2, None), (1, None)]),
    ],
)
def test_formulas_end_alternatives(text, sides):
    definition = read(text)
    formulas = [each.annotation for each in definition.alternatives]
    assert [each and text[slice(*each.span)] for each in formulas] == [side[1] for side in sides]
    again = read(write_grammar(definition)).alternatives
    assert [(len(each.body.parts), each.annotation and each.annotation.text) for each in again] == [
        (parts, formula and " ".join(formula.split())) for parts, formula in sides
    ]


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("e -> 'a' 'b' => $1 + $3", 22, r"no \$3: this alternative has 2 parts"),
        ("e -> 'a' => $0", 13, r"no \$0"),
        ("e -> 'a' => $1 + | 'b'", 17, "found the end"),
        ("e -> 'a' => $1 $1", 16, "expected an operator"),
        ("e -> ('a' => $1 | 'b')", 14, "outside all brackets"),
        ("e -> ('a' => $1) 'b'", 11, "outside all brackets"),
    ],
)
def test_a_bad_formula_is_refused_at_its_place(text, column, cause):
    with pytest.raises(ParsedbgError, match=cause) as raised:
        read(text)
    assert raised.value.diagnostic.column == column
