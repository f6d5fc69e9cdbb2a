import os
import subprocess
import sys

import pytest

from parsedbg.session.examples import bundled_examples
from parsedbg.tables.methods import METHODS
from tests.support import textbook
from tests.support.driving import GRAMMARS, ROOT

EXPR = GRAMMARS / "expr.bnf"


@pytest.fixture
def write(tmp_path):
    def make(content, name="g.bnf"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return make


def test_check_as_json(cli):
    report = cli("check", EXPR, "-p", "all", "--format", "json").json
    assert report["grammar"]["productions"][0] == {"lhs": "E", "rhs": ["E", "+", "T"]}
    assert (report["source"]["rules"], report["source"]["alternatives"]) == (3, 6)
    assert report["parsers"]["ll1"] == {"conflicts": 4}
    assert report["parsers"]["lr1"]["states"] == 22
    assert report["classes"]["slr"]["member"] is True


@pytest.mark.parametrize(
    ("text", "options", "status"),
    [
        (textbook.EXPR, [], 0),
        (textbook.EXPR, ["-p", "LL(1)"], 1),
        (textbook.EXPR, ["-p", "all"], 0),
        (textbook.DANGLING_ELSE, ["-p", "all"], 1),
        (textbook.DANGLING_ELSE, [], 1),
        ("%expect 1\n" + textbook.DANGLING_ELSE, [], 0),
        ("S -> a a | a b", ["-p", "ll1", "-k", "2"], 0),
    ],
)
def test_the_status_of_check(cli, write, text, options, status):
    assert cli("check", write(text), *options).status == status


def test_parse_as_json(cli):
    result = cli("parse", EXPR, "-e", "x", "--format", "json").json
    assert (result["accepted"], result["steps"], result["output"]) == (True, 5, [6, 4, 2])
    assert result["tree"] == [
        {"symbol": "E", "children": 1},
        {"symbol": "T", "children": 1},
        {"symbol": "F", "children": 1},
        {"symbol": "id", "text": "x"},
    ]


def test_a_syntax_error_is_reported_with_its_line(cli, write):
    result = cli("parse", EXPR, write("a +\n\t( b c", "in.txt"), "--recovery", "none")
    assert result.status == 1
    assert result.err.split("in.txt", 1)[1].split("\n")[:3] == [
        ":2:6: error: found id 'c'; expected '+', '*' or ')'",
        "        ( b c",
        "            ^",
    ]
    assert "in.txt:2:2: note: this '(' is never closed" in result.err


def test_the_repaired_text_is_printed(cli):
    assert cli("parse", EXPR, "-e", "(a + b", "--repaired").out == "(a + b)\n"
    assert "repair" in cli("parse", EXPR, "-e", "(a + b", "--compare").out


def test_without_a_terminal_the_bare_command_prints_the_trace(cli):
    bare = cli(EXPR, "-e", "a * b")
    assert bare == cli("trace", EXPR, "-e", "a * b")
    assert "0 T 2 * 7 F 10" in bare.out


def test_the_table_and_the_states(cli):
    rows = cli("table", EXPR, "--format", "json").json["rows"]
    assert rows[9]["cells"]["*"] == [{"action": "shift", "state": 7}]
    assert "!s7/r2" in cli("table", EXPR, "-p", "lr0").out
    assert "T → T • * F" in cli("states", EXPR, "--state", "9").out


def test_a_script_needs_no_terminal(cli, write):
    result = cli(EXPR, "-e", "a + b * c", "--script", write("step 3\r\n:back\r\nquit", "s"))
    assert [line[:9] for line in result.out.splitlines()[1::2]] == ["step 3/14", "step 2/14"]
    failed = cli(EXPR, "-e", "a", "--script", write("step\nstep x\nquit", "s"))
    assert (failed.status, "s:2:1: error: expected a number" in failed.err) == (2, True)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "g.bnf:1:1: error: "),
        (b"S -> a\n\x00\x01\x02\x00\xff", "g.bnf:1:1: error: this is a binary"),
        ("%token A /(/\nS -> A", "g.bnf:1:"),
        ("S -> A\n%token A /a*/", "g.bnf:2:"),
        ("S -> S a", "g.bnf:1:1: error: the start symbol"),
    ],
)
@pytest.mark.parametrize("command", ["check", "sets", "debug"])
def test_an_unusable_grammar_gets_a_located_message(cli, write, command, content, message):
    result = cli(command, write(content), *["-e", "a"] * (command == "debug"))
    assert (result.status, result.out) == (2, "")
    assert message in result.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["check", "missing.bnf"], "missing.bnf: error: "),
        (["check", GRAMMARS], "folder"),
        (["parse", EXPR], "give an INPUT"),
        (["parse", EXPR, "missing.txt"], "missing.txt: error: "),
        (["chek", EXPR], "did you mean check?"),
        (["states", EXPR, "-p", "ll1"], "has no states"),
        (["parse", EXPR, "-e", "a", "-p", "glr"], "choose from"),
        (["parse", EXPR, "-e", "a", "--sync", ";"], "no such terminal"),
        (["parse", EXPR, "-e", "a + b", "--max-steps", "3"], "--max-steps raises this limit"),
        (["--example", "exp"], "did you mean"),
    ],
)
def test_an_unusable_call_has_status_2(cli, arguments, message):
    result = cli(*arguments)
    assert result.status == 2
    assert message in result.err


@pytest.mark.parametrize(
    "command", ["check --show", "sets", "table", "states", "trace", "parse --tree"]
)
def test_odd_terminals_are_printed_literally(cli, write, command):
    words = command.split() + ["-e", "[b] \x1b [/ \x1b"] * command.startswith(("trace", "parse"))
    result = cli(*words, write("S -> '[b]' S '[/' | '\x1b' | ε"))
    assert "[b]" in result.out
    assert "\x1b" not in result.out + result.err


@pytest.mark.parametrize("name", bundled_examples())
def test_each_example_accepts_its_input_and_rejects_the_broken_one(cli, name):
    assert cli("--example", name).status == 0
    assert cli("--example", f"{name}:broken").status == 1


@pytest.mark.parametrize(
    ("name", "exact"),
    [
        ("tuples", "lr0 slr lalr ielr lr1"),
        ("assignments", "lalr ielr lr1"),
        ("lr1-only", "ielr lr1"),
        ("dangling-else", ""),
        ("json", "ll1 rll1 slr lalr ielr lr1"),
        ("pascal", "ll1 rll1 lalr ielr lr1"),
    ],
)
def test_the_examples_teach_what_they_say(cli, name, exact):
    parsers = cli("check", GRAMMARS / f"{name}.bnf", "-p", "all", "--format", "json").json[
        "parsers"
    ]
    assert [each.key for each in METHODS if not parsers[each.key]["conflicts"]] == exact.split()


EVERY_COMMAND = """
import sys
from parsedbg.cli import main
for grammar in ("expr-precedence", "dangling-else", "pascal"):
    path = f"grammars/{grammar}.bnf"
    for command in ("check", "sets", "table", "states -p lr1", "explain -p slr", "sample --seed 1",
                    "transform --to ll1", "generate"):
        main([*command.split(), path])
    for parser in ("ll1", "rll1", "ielr"):
        main(["parse", "--tree", "--compare", "-p", parser, path, f"grammars/{grammar}.broken.txt"])
assert "textual" not in sys.modules
"""


def test_output_depends_on_neither_hash_seed_nor_locale_and_needs_no_textual():
    outputs = [
        subprocess.run(
            [sys.executable, "-c", EVERY_COMMAND],
            env=os.environ | {"PYTHONHASHSEED": seed, "LC_ALL": locale, "PYTHONUTF8": "0"},
            cwd=ROOT,
            capture_output=True,
            check=True,
        )
        for seed, locale in (("1", "C"), ("2", "C.UTF-8"))
    ]
    assert (outputs[0].stdout, outputs[0].stderr) == (outputs[1].stdout, outputs[1].stderr)
    assert "→".encode() in outputs[0].stdout


def test_two_tokens_of_lookahead(cli, write):
    grammar = write("S -> a a | a b")
    assert cli("sets", grammar, "-k", "2", "--format", "json").json["sets"]["S"]["first"] == [
        ["a", "a"],
        ["a", "b"],
    ]
    (row,) = cli("table", grammar, "-k", "2", "--format", "json").json["rows"]
    assert row["cells"]["a b"] == [{"action": "expand", "production": 2}]
    assert cli("parse", grammar, "-p", "ll2", "-e", "a b").status == 0


def test_the_value_and_the_abstract_tree_are_printed(cli):
    arguments = ("parse", GRAMMARS / "arithmetic.bnf", "-e", "8 - 3 - 2")
    assert cli(*arguments, "--format", "json").json["value"] == "3"
    assert len(cli(*arguments, "--abstract").out.split("\n")) < len(
        cli(*arguments, "--tree").out.split("\n")
    )


def test_a_forgotten_lexer_is_named(cli):
    result = cli("parse", GRAMMARS / "statements.y", "-e", "")
    assert f"--lexer {GRAMMARS / 'statements.l'}" in result.err


def test_fewer_conflicts_than_expected_are_not_called_as_expected(cli, write):
    assert "of 2 expected" in cli("check", write("%expect 2\n" + textbook.DANGLING_ELSE)).out


def test_options_may_come_before_the_command(cli):
    assert cli("-p", "slr", "table", EXPR).out == cli("table", EXPR, "-p", "slr").out


def test_a_closed_pipe_has_its_own_status():
    text = "+".join("a" * 20_000)
    command = [sys.executable, "-m", "parsedbg", "trace", EXPR, "-e", text]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        run.stdout.close()
        assert (run.stderr.read(), run.wait()) == (b"", 141)


def test_the_rule_that_never_ends_is_named_after_the_warnings(cli, write):
    said = cli("check", write("S -> A x\nA -> B | A y\nB -> ( B )\nsome prose\n")).err
    assert said.index(":4:1: warning") < said.index(":3:1: error") < said.index("of B needs B")


def test_a_note_does_not_draw_the_line_again(cli):
    said = cli("parse", EXPR, "-e", "a + * b").err
    assert (said.count("note: recovered"), said.count("a + * b")) == (1, 1)


@pytest.mark.parametrize("options", [[], ["--tokens"]])
def test_the_input_may_spell_the_end_marker_in_angles(cli, write, options):
    grammar = write("<S> ::= <A> <EOF>\n<A> ::= a")
    assert cli("parse", grammar, "-e", "a <EOF>", *options).status == 0


def test_a_transformation_says_which_annotations_it_drops(cli):
    said = cli("transform", GRAMMARS / "arithmetic.bnf", "--to", "ll1").err
    assert "annotations after => are dropped from the rewritten alternatives of E and T" in said


def test_check_warns_of_an_expectation_that_is_too_high(cli, write):
    result = cli("check", write("%expect 3\n" + textbook.DANGLING_ELSE))
    assert result.status == 0 and ":1:1: warning: %expect is 3, but LALR has 1" in result.err


def test_a_fix_is_drawn_once_and_a_group_without_one_says_so(cli, write):
    assert "No fix that could be tried" in cli("explain", write("S -> x S x | ε")).out
    rules = "%left '+'\n%%\ns: a | b ;\na: a '*' a | 'x' ;\nb: b '*' b | 'y' ;\n"
    said = cli("explain", write(rules)).out
    assert said.count("+%left '*'") == said.count("Fix 1 above removes these conflicts too") == 1


def test_expected_tokens_are_spelt_as_the_lexer_has_them(cli, write):
    lexer = write('%%\n\\( "OPEN"\n[a-z]+ "NAME"\n0 "NUMBER"\n[1-9]+ "NUMBER"\n! "BANG"\n', "g.l")
    grammar = write("%token OPEN NAME NUMBER BANG\n%%\ns: OPEN BANG | NAME | NUMBER ;\n", "g.y")
    said = cli("parse", grammar, "--lexer", lexer, "-e", "!").err
    assert "expected '(', NAME or NUMBER" in said


def test_textbook_ways_to_ask_are_understood(cli, write):
    grammar = write("S -> a S b | ε")
    assert cli("parse", grammar, "-e", "ε").status == 0
    assert cli("why", grammar, "first", "S", "ε").out == cli("why", grammar, "nullable", "S").out
    assert "S → a S b" in cli("why", grammar, "cell", "S", "a").out
    assert "-e TEXT gives the input itself" in cli("trace", grammar, "aabb").err


def test_a_script_that_fails_leaves_no_recording(cli, write, tmp_path):
    script, recording = write("step\nstpe\n", "script"), tmp_path / "r.jsonl"
    assert cli("--example", "expr", "--script", script, "--record", recording).status == 2
    assert not recording.exists()


def test_yyerrok_gets_a_note_at_the_first_error(cli, write):
    grammar = write("%%\np: p s | s ;\ns: 'a' ';' | error ';' { yyerrok; } ;\n", "g.y")
    assert cli("parse", grammar, "-e", "a a ; a ; a ; a a ;").err.count("so yyerrok does") == 1
