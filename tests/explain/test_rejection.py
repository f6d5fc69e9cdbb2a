"""Why an input was rejected, as the command line says it."""

import re
from dataclasses import replace

import pytest

from parsedbg.explain.rejection.diagnosis import diagnose
from parsedbg.explain.rejection.findings import Cause
from parsedbg.tables.methods import LALR, Tables
from tests.support.driving import finished_run, grammar_of

LIST = "%token n /[0-9]+/\n%token w /[a-z]+/\n%skip /\\s+/\ns -> w '=' v ';' s | ε\nv -> n | w\n"
QUOTIENTS = "%token w /[a-z]+/\n%skip /\\s+/\ne -> e '/' w | e '*' w | e '-' w | w\n"
LATE_CHOICE = "s -> p 'x' 'y' | q 'x' 'z'\np -> 'a'\nq -> 'a'\n"
ROWS = "s -> s s | 'a' | 'a' 'b' 'c' | 'b'\n"


@pytest.fixture
def parse(cli, tmp_path):
    def run(grammar, text, *options, name="g.bnf", command="parse"):
        (tmp_path / name).write_text(grammar)
        return cli(command, tmp_path / name, f"-e{text}", *options)

    return run


@pytest.fixture
def diagnosis(parse):
    def run(grammar, text, *options, name="g.bnf"):
        result = parse(grammar, text, *options, "--format", "json", name=name).json
        return {"in_language": result["in_language"], **result["diagnosis"]}

    return run


def test_an_accepted_input_needs_no_search(parse, monkeypatch):
    monkeypatch.delattr("parsedbg.explain.rejection.search.find_cause")
    result = parse(LATE_CHOICE, "a x y", "--format", "json").json
    assert (result["in_language"], result["diagnosis"]) == (True, None)


@pytest.mark.parametrize("command", ["parse", "trace"])
def test_a_conflict_is_named_with_its_step_and_nothing_is_repaired(parse, command):
    result = parse(LATE_CHOICE, "a x z", command=command)
    assert result.status == 1
    assert (
        "at step 1 a conflict makes the parser reduce p → a where it must reduce q → a"
        in result.err
    )
    assert not re.search("recover|insert|skip", result.out + result.err)
    data = parse(LATE_CHOICE, "a x z", "--format", "json", command=command).json
    assert (data["accepted"], data["in_language"], data["diagnosis"]["step"]) == (False, True, 1)
    assert [each["attempts"] for each in data["errors"]] == [[]]


def test_a_sentence_is_not_mended(parse):
    assert parse(LATE_CHOICE, "a x z", "--repaired").out == "a x z\n"
    assert "repair" not in parse(LATE_CHOICE, "a x z", "--compare").out


@pytest.mark.parametrize(
    ("grammar", "text", "words"),
    [
        ("%nonassoc '='\ne -> e '=' e | 'n'\n", "n = n = n", "%nonassoc = (line 1) makes"),
        ("%left 'b'\n%left 'a'\ns -> p 'b' | 'a' 'b' 'c'\np -> 'a'\n", "a b c", "%left a (line 2)"),
        ("%left 'a'\n%left 'b'\ns -> p 'b' | 'a' 'b' 'c'\np -> 'a'\n", "a b", "must reduce p → a"),
    ],
)
def test_a_precedence_that_removes_the_needed_action_is_named(diagnosis, grammar, text, words):
    found = diagnosis(grammar, text)
    assert (found["cause"], found["in_language"]) == ("precedence", True)
    assert words in found["message"]


@pytest.mark.parametrize("parser", ["ll1", "ll2", "rll1"])
def test_a_stop_on_left_recursion_is_no_fault_of_the_input(diagnosis, parser):
    found = diagnosis("e -> e '+' 'n' | 'n'\n", "n + n + n", "-p", parser)
    assert (found["cause"], found["in_language"]) == ("conflict", True)
    assert "stops" in found["message"]


def test_the_real_error_may_lie_past_the_parsers(diagnosis):
    found = diagnosis(LATE_CHOICE, "a x z z")
    assert (found["cause"], found["in_language"]) == ("input", False)
    assert re.search("a conflict stopped the parser.*1:7", found["message"])


def test_a_search_that_runs_out_decides_nothing(diagnosis):
    found = diagnosis(ROWS, "a " * 400 + "b", "--max-work", "0.001")
    assert found["in_language"] is None
    assert re.search("not decided.*--max-work", found["message"])


def test_a_long_ambiguous_list_is_decided(diagnosis):
    found = diagnosis(ROWS, "a " * 2000 + "b")
    assert (found["cause"], found["in_language"]) == ("conflict", True)
    assert found["step"] is not None


def test_a_shifted_end_marker_is_followed(diagnosis):
    grammar = "%token END 0\n%%\ns: p 'x' 'y' END | q 'x' END;\np: 'a';\nq: 'a';\n"
    found = diagnosis(grammar, "a x", name="g.y")
    assert (found["cause"], found["step"]) == ("conflict", 1)


@pytest.mark.parametrize(
    ("grammar", "text"),
    [
        (LIST, "# one\na = 1;"),
        (LIST, "a = 1; -- one\nb = 2;"),
        (LIST, "a = (* one\ntwo *) 1;"),
        (LIST, "a = 1; // one\n"),
        (QUOTIENTS, "a /* over */ / b"),
        (QUOTIENTS, "a\n// one two\n/ b"),
        (QUOTIENTS, "a\n-- one two\n/ b"),
        ("%token n /[0-9]+/\ns -> n n\n", "1 # one\n2"),
        ("%token n /[0-9]+/\n%skip / +/\ns -> n n\n", "1\t\n2"),
        ("%token n /[0-9]+/\n%token nl /\\n/\n%skip /#.*/\ns -> n n nl n\n", "1 2\n3"),
        (LIST, "a = 1.5; b = 2;"),
        (LIST, "a = 1e9;"),
        (LIST, "a = 0x1F;"),
        (LIST, "a_1 = 1;"),
        (LIST, "Total = 1;"),
        (LIST, "# one\nx1 = 2.5;"),
        ("%token t /\"[a-z]*\"/\ns -> 'say' t\n", 'say "Hello, you"'),
        ("%token AMOUNT\ns -> 'pay' AMOUNT\n", "pay 12.50"),
        ("%token GREETING\ns -> 'say' GREETING\n", 'say "hi"'),
        ("%token HOTKEY\ns -> 'press' HOTKEY\n", "press '\\n'"),
        ("%token w /[a-z]+/\ns -> w ARROW w\n", "a => b"),
        ("%token w /[a-z]+/\ns -> w JOIN w | w '<' w\n", "a <> b"),
    ],
)
def test_the_lines_that_are_given_mend_the_lexer(parse, diagnosis, grammar, text):
    found = diagnosis(grammar, text, "--no-guess")
    assert (found["cause"], found["in_language"]) == ("lexer", False)
    lines = re.findall(r"%(?:token|skip) .*?(?=  and|$)", found["message"])
    assert parse(grammar + "\n".join(lines), text, "--no-guess").status == 0, lines


@pytest.mark.parametrize(
    ("grammar", "text"),
    [
        (QUOTIENTS, "a // b"),
        (QUOTIENTS, "a -- b"),
        (QUOTIENTS, "a @ b"),
        (QUOTIENTS, "a / # b"),
        (LIST, "a = 1 # 2;"),
        (LIST, "1 = a;"),
        (LIST, "a = 1 2;"),
        (LIST, "a = ;"),
        ("S -> a S b | ε\n", "a c b"),
        ("S -> a S b | ε\n", "a 1"),
        ("s -> PRINT NUM\n", "prnt 1"),
        ("s -> put into NUM\n", "put 1 2"),
        ("s -> MOVE NUM\n", "mvoe 1"),
        ("s -> BEGIN NUM END\n", "begin 1 }"),
        ("s -> NUM PLUS NUM\n", "1 - 2"),
        ("s -> 'let' id ':' 'int'\n", "let a : 1"),
        ("s -> 'print' id\n", "printx"),
        ("%token i /[0-9]+/\n%token f /[0-9]+\\.[0-9]+/\ns -> i f\n", "1.5 1.5"),
    ],
)
def test_a_slip_is_not_blamed_on_the_lexer(diagnosis, grammar, text):
    found = diagnosis(grammar, text)
    assert (found["cause"], found["in_language"]) == ("input", False), found


def test_a_misspelt_keyword_is_recognised(diagnosis):
    assert "misspelt 'while'" in diagnosis("s -> 'while' id | id\n", "whale x")["message"]


def test_a_comment_is_blamed_although_an_error_follows(diagnosis):
    assert diagnosis(LIST, "# one\na a")["cause"] == "lexer"


@pytest.mark.parametrize(
    ("grammar", "text", "words"),
    [
        ("%token w /[a-z]+/\ns -> 'let' w '=' w | 'end'\n", "let end = end", "as a keyword"),
        ("%token w /\\w+/\n%token n /[0-9]+/\ns -> w n\n", "a 1", "put  %token n /[0-9]+/  before"),
        ("%token w /[a-z]+/\n%token h /[0-9a-f]+/\ns -> w h\n", "a b", "patterns differ"),
        ("%token w /[a-z]+/\nt -> w | w '<' t '>' | '>>'\n", "a<b<c>>", "put a space"),
        ("%token n /-?[0-9]+/\ne -> n '-' n\n", "2-1", "one token of '-1'"),
        ("%skip /\\s+/\n%token nl /\\n/\ns -> 'a' nl 'a'\n", "a\na", "%skip /[^\\S\\n]+/"),
    ],
)
def test_a_rule_that_swallows_the_needed_token_is_named(diagnosis, grammar, text, words):
    found = diagnosis(grammar, text)
    assert found["cause"] == "lexer"
    assert words in found["message"]


def test_a_lexer_file_is_mended_by_flags(diagnosis, tmp_path):
    (tmp_path / "g.l").write_text("%%\n[0-9]+ return N;\n[ \\n] ;\n")
    options = "--lexer", tmp_path / "g.l"
    found = diagnosis("%token N\n%%\ns: N N;\n", "# one\n1.5 2", *options, name="g.y")
    assert "--skip '#[^\\n]*'  and  --token 'N=[0-9]+(?:\\.[0-9]+)?'" in found["message"]


def test_token_names_need_no_lexer(diagnosis):
    assert diagnosis(LIST, "# w = n ;", "--tokens")["cause"] == "input"


@pytest.mark.parametrize(
    ("grammar", "text", "words"),
    [
        ("%start t\nt -> 'a'\ns -> t ';' t\n", "a ; a", "--start s"),
        ("%start s\ns -> 'a' s | ε\nt -> 'b' 'c'\n", "a b", "t (line 3), which cannot be reached"),
        ("s -> 'a' | 'b' t\nt -> 'c' t\n", "b c", "t derives no sentence"),
        ("s -> 'a' | u t\nu -> 'b'\nt -> 'c' t\n", "b c", "t derives no sentence"),
    ],
)
def test_a_rule_that_cannot_be_used_is_named(diagnosis, grammar, text, words):
    found = diagnosis(grammar, text)
    assert (found["cause"], found["in_language"]) == ("grammar", False)
    assert words in found["message"]


def test_an_undefined_rule_that_is_expected_is_named():
    grammar = grammar_of("%token n /[a-z]/\ns -> n '=' value | n '!'\n")
    grammar = replace(grammar, definition=replace(grammar.definition, undefined=("value",)))
    table = Tables(grammar).get(LALR)
    found = diagnose(finished_run(table, "a = 1"))
    assert found.cause is Cause.GRAMMAR
    assert found.reason == "value can come at 1:5, but has no rule; define it"
    assert diagnose(finished_run(table, "a ! !")).cause is Cause.INPUT


def test_a_token_that_fits_is_not_repaired_though_a_later_one_is_wrong(parse):
    data = parse(LATE_CHOICE, "a x z z", "--format", "json").json
    assert [(each["column"], each["attempts"]) for each in data["errors"]] == [(5, [])]
    assert (data["in_language"], "1:7" in data["diagnosis"]["message"]) == (False, True)
