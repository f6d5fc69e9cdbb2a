"""Random grammars, written in every dialect, are read back; or else a warning names the doubt."""

import itertools
import random
from typing import NamedTuple

import pytest

from parsedbg.grammar.expressions import Choice, Reference, Repeat
from parsedbg.grammar.guesses import Basis
from parsedbg.grammar.source import Source
from parsedbg.notation.dialect import Dialect, declaration
from parsedbg.notation.reader import Overrides, read_definition

NAMES = ["Plan", "Stage", "Task", "Unit"]
KEYWORDS = ["run", "stop", "wait", "send", "take", "move"]
OPERATORS = ["+", "-", "*", "=", ":"]


class Hand(NamedTuple):
    """How an author writes."""

    quote: str
    loops: str
    """With `postfix` operators, with `brackets`, or `none`."""
    names: str
    arrow: str
    empty: str
    ending: str
    layout: str
    comment: str


def hands(rng):
    for quote, loops, names in itertools.product(
        ["", "'", '"'], ["postfix", "brackets", "none"], ["{}", "<{}>"]
    ):
        yield Hand(
            quote,
            loops,
            names,
            rng.choice(["->", "→", "::=", "=", ":", "-->", ":="]),
            rng.choice(["ε", "epsilon", "λ", "''", "<empty>"]),
            rng.choice(["", " ;", " ."]) if quote else "",
            rng.choice(["line", "stacked", "repeated"]),
            rng.choice(["", "# a remark", "// a remark", "(* a remark *)", "/* a remark */"]),
        )


def random_rules(rng, with_loops):
    """Shaped like a language: each rule uses the next, and the last holds the first in brackets."""

    def alternative(used):
        keyword, operator = rng.choice(KEYWORDS), rng.choice(OPERATORS)
        shapes = [[keyword, used], [keyword, used, operator, used], [keyword, "(", used, ")"]]
        shapes.append([keyword, "(", used, ")", "{", used, "}"])
        if with_loops:
            shapes += [
                [keyword, used, ("*", [",", used])],
                [keyword, used, ("?", ["else", used])],
                [keyword, [[rng.choice(KEYWORDS)], ["skip"]], used],
                [keyword, used, ("*", [[["+"], ["-"]], used])],
            ]
        return rng.choice(shapes)

    names = NAMES[: rng.randint(2, 4)]
    rules = {}
    for name, used in itertools.pairwise(names):
        sides = [alternative(used) for _ in range(rng.randint(1, 3))]
        rules[name] = [side for at, side in enumerate(sides) if side not in sides[:at]]
    rules[names[-1]] = [["id"], [*rng.choice(["(", "[", "{"]), names[0]]]
    rules[names[-1]][1].append({"(": ")", "[": "]", "{": "}"}[rules[names[-1]][1][0]])
    if not with_loops and rng.random() < 0.5:
        rules[names[0]] = [[*side, names[0]] for side in rules[names[0]]] + [[]]
    return rules


def written(parts, hand):
    words = []
    for part in parts:
        if isinstance(part, list):
            words.append(f"({' | '.join(written(each, hand) for each in part)})")
        elif isinstance(part, tuple) and hand.loops == "postfix":
            words.append(f"({written(part[1], hand)}){part[0]}")
        elif isinstance(part, tuple):
            words.append(("{%s}" if part[0] == "*" else "[%s]") % written(part[1], hand))
        elif part in NAMES:
            words.append(hand.names.format(part))
        else:
            words.append(part if part == "id" else hand.quote + part + hand.quote)
    return " ".join(words) or hand.empty


def text_of(rules, hand):
    lines = [hand.comment]
    for name, sides in rules.items():
        head, texts = f"{hand.names.format(name)} {hand.arrow} ", [written(s, hand) for s in sides]
        if hand.layout == "repeated":
            lines += [head + each + hand.ending for each in texts]
        else:
            bar = " | " if hand.layout == "line" else "\n    | "
            lines.append(head + bar.join(texts) + hand.ending)
    return "\n".join(lines) + "\n"


def shape_of(expression):
    if isinstance(expression, Reference):
        return [expression.name]
    if isinstance(expression, Repeat):
        return [(expression.operator, shape_of(expression.body))]
    if isinstance(expression, Choice):
        branches = [shape_of(each) for each in expression.alternatives]
        return [branches] if branches[1:] else branches[0]
    return [each for part in expression.parts for each in shape_of(part)]


def rules_of(definition):
    rules = {}
    for each in definition.alternatives:
        rules.setdefault(each.lhs, []).append(shape_of(each.body))
    return rules


def samples(seed):
    rng = random.Random(seed)
    for hand in hands(rng):
        rules = random_rules(rng, hand.loops != "none")
        yield rules, hand, text_of(rules, hand)


@pytest.mark.parametrize("seed", range(25))
def test_every_dialect_reads_back(seed):
    for rules, hand, text in samples(seed):
        definition = read_definition(Source("g", text))
        if rules_of(definition) != rules:
            # Only bare brackets beside operators can be taken for the other kind.
            assert (hand.quote, hand.loops != "none") == ("", True), text
            assert any("for terminals" in each.message for each in definition.diagnostics), text
        elif hand.quote:
            assert definition.diagnostics == (), text


@pytest.mark.parametrize("seed", range(5))
def test_a_settled_dialect_and_its_declarations_give_the_same_reading(seed):
    for _, _, text in samples(seed):
        definition = read_definition(Source("g", text))
        guesses = definition.reading.guesses
        again = read_definition(Source("g", text), Overrides(dialect=Dialect.settled_by(guesses)))
        assert (again.alternatives, again.lexicon) == (definition.alternatives, definition.lexicon)
        lines = "".join(declaration(each.topic, each.answer) + "\n" for each in guesses)
        declared = read_definition(Source("g", lines + text))
        assert (rules_of(declared), declared.diagnostics) == (rules_of(definition), ()), text
        assert {each.basis for each in declared.reading.guesses} <= {Basis.DECLARATION}
