import csv
import json
import re

import pytest

from parsedbg.views.formats import latex_text, markdown
from parsedbg.views.line import Line
from tests.support import textbook
from tests.support.typesetting import (
    AWKWARD,
    AWKWARD_INPUT,
    awkward_grammar,
    compile_latex,
    markdown_rows,
    markdown_tokens,
    needs,
    plain_text,
    run_tool,
)


@pytest.fixture
def grammar(tmp_path):
    def write(text):
        path = tmp_path / "grammar"
        path.write_text(text, encoding="utf-8")
        return path

    return write


def csv_rows(result):
    return list(csv.reader(result.out.splitlines()))


def drawn(source):
    """The nodes as Graphviz lays them out, each with its lines of text, and the edges."""
    graph = json.loads(run_tool("dot", "-Tjson", text=source))
    for each in graph["objects"]:
        each["lines"] = [step["text"] for step in each["_ldraw_"] if step["op"] == "T"]
    return graph["objects"], graph.get("edges", [])


def awkward_names(cli, path):
    leaves = cli("parse", path, "-e", AWKWARD_INPUT, "--format", "json").json["tree"]
    names = [Line(leaf["symbol"]).plain for leaf in leaves if "text" in leaf]
    assert len(names) == len(AWKWARD)
    return ["'|'" if name == "|" else name for name in names]


def test_the_fused_calculator_table_is_the_textbook_one(cli, grammar):
    path = grammar(textbook.CALCULATOR)
    header, *rows = csv_rows(cli("table", path, "-p", "slr", "--fused", "--format", "csv"))
    assert len(rows) == 14
    found = {row[0]: {h: c for h, c in zip(header[1:], row[1:], strict=True) if c} for row in rows}
    # After Scott's Programming Language Pragmatics, and equal up to the numbers of the states.
    # Its `$$` is the end marker here, so the last shift-and-reduce is `acc`.
    statement, operand = "id s3 read s1 write s4", "factor b9 id b12 number b13 ( s8"
    adding, multiplying = "add_op s10 + b14 - b15", "mult_op s11 * b16 / b17"

    def reducing(number, more=""):
        return " ".join(f"{each} r{number}" for each in f"id read write $ {more}".split())

    book = [
        f"stmt_list s2 stmt b3 {statement}",
        "id b5",
        f"stmt b2 $ acc {statement}",
        ":= s5",
        f"expr s6 term s7 {operand}",
        f"expr s9 term s7 {operand}",
        f"{adding} {reducing(6)}",
        f"{multiplying} {reducing(7, ') + -')}",
        f"expr s12 term s7 {operand}",
        f"{adding} {reducing(4)}",
        f"term s13 {operand}",
        "factor b10 id b12 number b13 ( s8",
        f"{adding} ) b11",
        f"{multiplying} {reducing(8, ') + -')}",
    ]
    same, waiting = {0: "0"}, [0]
    for state in waiting:
        words = book[state].split()
        expected, ours = dict(zip(words[::2], words[1::2], strict=True)), found[same[state]]
        assert ours.keys() == expected.keys()
        for symbol, entry in expected.items():
            if entry[0] == "s":
                target, number = int(entry[1:]), ours[symbol].removeprefix("s")
                waiting += [target] * (target not in same)
                assert same.setdefault(target, number) == number
            else:
                assert ours[symbol] == entry
    assert len(set(same.values())) == 14


@pytest.mark.parametrize("command", ["sets", "table", "states", "trace"])
def test_markdown_and_csv_read_back_alike(cli, grammar, command):
    call = [command, grammar(awkward_grammar()), *["-e", AWKWARD_INPUT] * (command == "trace")]
    cells = markdown_rows(cli(*call, "--format", "markdown").out)
    marked = [[f"'{c}" if re.match("[-=+@].", c) else c for c in row] for row in cells]
    assert csv_rows(cli(*call, "--format", "csv")) == marked
    text = " ".join(cell for row in cells for cell in row)
    assert all(name in text for name in awkward_names(cli, call[1]))
    assert "\x1b" not in text


def test_a_lone_sign_is_a_plain_csv_heading(cli, grammar):
    header, *_ = csv_rows(cli("table", grammar("E -> E + a | E - a | '=1+1'"), "--format", "csv"))
    assert {"+", "-", "'=1+1"} <= set(header)


@pytest.mark.parametrize(
    "text", ["- a", "1. a", "12) a", "# a", "> a", "---", "+ a", "<b>a", "==="]
)
def test_a_markdown_paragraph_stays_one(text):
    opening, inline, _ = markdown_tokens("\n".join(markdown.paragraph(Line(text))))
    assert (opening.type, plain_text(inline)) == ("paragraph_open", text)


def test_a_homework_trace_is_whole(cli, grammar):
    text = "( " * 60 + "id" + " )" * 60
    rows = csv_rows(cli("trace", grammar(textbook.EXPR), "-e", text, "--format", "csv"))
    assert rows[1][2] == f"{text} $"
    assert max(row[1].count("(") for row in rows) == 60
    assert rows[-1][3] == "accept"


@needs("dot")
def test_graphviz_draws_the_automaton_with_its_conflict(cli, grammar):
    path = grammar(textbook.DANGLING_ELSE)
    nodes, edges = drawn(cli("states", path, "--format", "dot").out)
    states = cli("states", path, "--format", "json").json["states"]
    moves = {(nodes[e["tail"]]["name"], e["label"], nodes[e["head"]]["name"]) for e in edges}
    assert moves == {
        (str(s["state"]), on, str(to)) for s in states for on, to in s["moves"].items()
    }
    (marked,) = (node for node in nodes if node.get("color"))
    assert marked["lines"][-1].startswith("! conflict on else: shift")
    assert "S → if c then S • else S" in "".join(marked["lines"])


def test_an_ll_parser_has_no_automaton(cli, grammar):
    result = cli("states", grammar(textbook.EXPR_LL), "-p", "ll1", "--format", "dot")
    assert (result.status, result.out) == (2, "")
    assert "LL(1) has no states" in result.err


@needs("dot")
def test_graphviz_shows_terminals_as_they_are(cli, grammar):
    path = grammar(awkward_grammar())
    nodes, edges = drawn(cli("parse", path, "-e", AWKWARD_INPUT, "--format", "dot").out)
    assert len(edges) == len(nodes) - 1
    leaves = [node["lines"][0].split()[0] for node in nodes if node["shape"] == "box"]
    assert leaves == awkward_names(cli, path)
    assert nodes[-1]["lines"] == ["ε"]
    nodes, _ = drawn(cli("states", path, "--state", "0", "--format", "dot").out)
    assert all(f"• {name}" in "".join(nodes[0]["lines"]) for name in leaves)


def test_deep_trees_need_no_recursion(cli, grammar):
    call = ("parse", grammar("S -> a S | b"), "-e", "a " * 3000 + "b", "--format")
    forest = cli(*call, "latex").out
    assert forest.count("[") == forest.count("]") == 6002
    assert cli(*call, "dot").out.count("->") == 6001


def test_a_forest_has_the_shape_of_the_tree(cli, grammar):
    out = cli("parse", grammar("S -> a S b | ε"), "-e", "a b", "--format", "latex").out
    body = re.sub(r"\\text..|\\ensuremath|[{}\s]", "", out.split("forest}")[2])
    assert body == r"[S[a][S[\varepsilon]][b]]\end"


@needs("pdflatex")
def test_pdflatex_compiles_every_fragment(cli, grammar, tmp_path):
    path, text = grammar(awkward_grammar()), ("-e", AWKWARD_INPUT)
    calls = [("sets",), ("table", "-p", "ll1"), ("states", "--state", "0"), ("trace", *text)]
    calls += [("parse", *text), ("parse", "-e", "% ? %", "--recovery", "none")]
    parts = [cli(name, path, *rest, "--format", "latex").out for name, *rest in calls]
    assert all(r"\begin" in part for part in parts)
    every = "".join(map(chr, [*range(32, 0x180), *range(0x391, 0x3CA), *range(0x2190, 0x22A6)]))
    parts += [latex_text.text(Line(" ".join(every), role)) for role in ("", "terminal", "helper")]
    preamble = r"\documentclass{article}\usepackage{array,longtable,forest}\begin{document}"
    log = compile_latex("\n\n".join([preamble, *parts, r"\end{document}"]), tmp_path)
    assert "Output written" in log
