import pytest

from parsedbg.engine.glr import Parses, all_parses
from parsedbg.engine.tree import FlatNode
from parsedbg.grammar.source import Source
from parsedbg.lexer.scanner import tokenize
from parsedbg.views.line import Line
from parsedbg.views.parses import compared, parse_lines
from tests.support.driving import table_of

SUMS = "E -> E + E | id"


def shown(grammar, text, width=80, **options):
    table = table_of(grammar)
    tokens = tokenize(table.grammar, Source("input", text), False)
    return parse_lines(all_parses(table, tokens, **options), tokens, width)


def plain(lines):
    return [line.plain.rstrip() for line in lines]


def test_trees_stand_side_by_side_where_they_fit():
    wide, narrow = (plain(shown(SUMS, "a + b + c", width)) for width in (80, 24))
    assert wide[2].split() == ["Parse", "1", "Parse", "2"]
    assert [line for line in narrow if "Parse" in line] == ["Parse 1", "Parse 2"]
    assert any("id a" in line for line in wide)


@pytest.mark.parametrize("width", [20, 40, 100])
def test_every_line_fits(width):
    assert max(line.width for line in shown(SUMS, " + ".join("abcdefghijkl"), width)) <= width


def test_only_the_nodes_that_differ_stand_out():
    lines = shown("S -> A A\nA -> x | Y | Z\nY -> y\nZ -> y", "x y")
    marked = [each.text for line in lines for each in line.pieces if "handle" in each.role]
    assert sorted(marked) == ["A", "A", "Y", "Z"]


@pytest.mark.parametrize(
    ("grammar", "text", "options", "summary"),
    [
        (SUMS, "a", {}, "1 parse"),
        (SUMS, "a+b+c+d", {}, "5 parses; 4 drawn"),
        (SUMS, "a + + b", {}, "No parse: no branch can take + at 1:5"),
        (SUMS, "a+b", {"work": 0}, "Not decided: the search ran out at 1:2"),
        ("S -> S | x", "x", {}, "Infinitely many parses, as a symbol derives itself; 4 drawn"),
    ],
)
def test_summaries(grammar, text, options, summary):
    assert plain(shown(grammar, text, **options))[0] == summary


def test_a_count_too_long_to_print_is_rounded():
    tokens = tokenize(table_of(SUMS).grammar, Source("input", "a"), False)
    lines = parse_lines(Parses(25 * 10**9000), tokens, 80)
    assert plain(lines) == ["About 2.50 × 10^9001 parses; none drawn"]


def test_a_huge_tree_is_cut_short():
    lines = plain(shown("S -> ( S ) | x", "(" * 3000 + "x" + ")" * 3000))
    assert len(lines) < 600
    assert lines[-1] == "… the rest is not drawn"


def test_compares_unfinished_forests_and_empty_ones():
    grammar = table_of(SUMS).grammar
    e, plus = grammar.symbols["E"], grammar.symbols["+"]
    forest = [FlatNode(e, None), FlatNode(plus, None)]
    lines = compared(grammar, [(Line("shift"), forest), (Line("reduce"), [])], 40)
    assert plain(lines) == ["shift    reduce", "E  +"]


def test_of_large_trees_only_the_part_that_differs_is_drawn():
    grammar = "P -> P ; E | E\nE -> E + E | id"
    lines = plain(shown(grammar, "u ; v ; w ; a + b + c ; x ; y"))
    assert "The trees are the same outside these parts." in lines
    leaves = [word for line in lines for word in line.split() if word in "abcuvwxy"]
    assert sorted(leaves) == list("aabbcc")


def test_two_wide_trees_become_outlines_next_to_each_other():
    grammar = "S -> if id then S | if id then S else S | id"
    lines = plain(shown(grammar, "if hot then if dry then water else wait", 77))
    assert lines[2].split() == ["Parse", "1", "Parse", "2"]
