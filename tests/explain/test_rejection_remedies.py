"""Remedies are followed to the letter, and a doubtful reading is never passed off as certain."""

import re
import shlex

import pytest

from parsedbg.engine.recovery import repair
from parsedbg.engine.recovery.recoverer import Recoverer

SHOW = "prog -> stmt*\nstmt -> 'show' ID NUMBER ';'\n"
LET = "s -> 'let' ID '=' ID ';' s | 'end'\n"
SPELT = """\
cmd ::= "put" word "=" text ";"
word ::= letter { letter }
text ::= '"' { letter } '"'
letter ::= "a" | ... | "z"
"""
UNFINISHED = """\
prog ::= { stmt }
stmt ::= "print" value ";" | "{" prog "}" | "stop" ";" | "wait" ";" | branch
value ::= NUMBER | "(" NUMBER ")" | formula
"""


@pytest.fixture
def parse(cli, tmp_path):
    def run(grammar, text, *options, name="g.bnf"):
        (tmp_path / name).write_text(grammar)
        return cli("parse", tmp_path / name, f"-e{text}", *options)

    return run


@pytest.fixture
def why(parse):
    def run(grammar, text, *options, name="g.bnf"):
        found = parse(grammar, text, *options, "--format", "json", name=name).json["diagnosis"]
        return found["cause"], found["message"]

    return run


def followed(grammar, options, message):
    """The grammar and the options of a user who does as told."""
    if "add to the grammar  " in message:
        lines = message.partition("add to the grammar  ")[2].split("  and  ")
        return grammar + "\n".join(lines), options
    if message.endswith("leave out --no-guess"):
        return grammar, [each for each in options if each != "--no-guess"]
    flags = re.split("give +(?=--)", message)[1].replace("  and  ", " ")
    return grammar, [*options, *shlex.split(flags)]


@pytest.mark.parametrize(
    ("grammar", "text", "options", "words"),
    [
        (SHOW, "show a 0x1F;", ["--no-guess"], "%token NUMBER"),
        (SHOW, "// one\nshow a 1;\nshow b 0x1F;", [], "--token 'NUMBER="),
        (SHOW, "show show 1; show a 1; show a 2; show b 0x1F;", [], "--token 'NUMBER="),
        (SHOW, "show a 1; # one\nshow B 2;", ["--token", "ID=[a-z]"], "--token 'ID="),
        (SHOW, "# one\nshow a 1;\n// two\n", ["--skip", "#.*"], "//"),
        (SHOW, "show a 1;\n% one two\n", ["--no-guess"], '%read "% in the input"'),
        (LET, "let end = a; end", ["--no-guess"], '%read "overlapping tokens"'),
        ("%token ID /[a-z]+/\n" + LET, "let end = a; end", [], '%read "overlapping tokens"'),
        ("s -> 'a' e NUMBER\n", "a e 0x1F", ["--epsilon", "none"], "%token NUMBER"),
        (SPELT, '# one\nput a = "b";', ["--no-guess"], "#"),
    ],
)
def test_a_remedy_works_as_printed(parse, why, grammar, text, options, words):
    cause, message = why(grammar, text, *options)
    assert cause == "lexer" and words in message, message
    grammar, options = followed(grammar, options, message)
    assert parse(grammar, text, *options).status == 0, message


@pytest.mark.parametrize(
    ("name", "grammar", "text", "words"),
    [
        ("g.y", "%token ID\n%%\ns: \"let\" ID ';';\n", "let let;", "leave out --no-guess"),
        ("g.g4", "grammar G;\ns : N N ;\nN : [0-9]+ ;\nWS : ' ' -> skip ;\n", "1.5 2", "--token"),
    ],
)
def test_another_tools_file_gets_no_lines(parse, why, name, grammar, text, words):
    message = why(grammar, text, "--no-guess", name=name)[1]
    assert words in message
    grammar, options = followed(grammar, ["--no-guess"], message)
    assert parse(grammar, text, *options, name=name).status == 0


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('put a1 = "b";', "word (line 2) does not derive 'a1'"),
        ('put a = "b:";', 'text (line 3) does not derive "b:"'),
    ],
)
def test_a_rule_of_characters_that_is_too_narrow_is_pointed_at(why, text, words):
    cause, message = why(SPELT, text)
    assert cause == "input" and words in message and "%token" not in message


@pytest.mark.parametrize("text", ["print a + b; print 1;", "print a + b; print c * d;"])
def test_an_undefined_rule_is_blamed_where_it_would_help(why, text):
    assert why(UNFINISHED, text) == (
        "grammar",
        "formula can come at 1:7, but has no rule; define it",
    )


@pytest.mark.parametrize(
    "text", ["print 1; 2; print 3;", "print 1; 2 print; print 3;", "print 1; } print 2;"]
)
def test_an_undefined_rule_is_only_mentioned_at_a_slip(why, text):
    cause, message = why(UNFINISHED, text)
    assert cause == "input" and "branch could come there and has no rule" in message


@pytest.mark.parametrize(
    ("grammar", "text", "words"),
    [
        ("s -> 'go' ID | 'go' ID GLUE ID\n", "go a b", "GLUE could come there and has no pattern"),
        ("<s> ::= go <t>\n<t> ::= _no_more_\n", "go go", "_no_more_ could come there"),
        ("type -> int* | bool* | char* | double*\n", "* int", "(line 1) was a close call"),
        (SHOW, "show a 1; $ one\n", "may begin a comment"),
        (UNFINISHED, "print ( )", "formula could come just before"),
    ],
)
def test_a_doubt_about_the_reading_is_named(why, grammar, text, words):
    cause, message = why(grammar, text)
    assert cause == "input" and message.startswith("as the grammar is read") and words in message


def test_a_certain_reading_gets_a_plain_verdict(why):
    assert why(SHOW, "show 1 a;")[1] == "no sentence goes on with '1' at 1:6, whatever the parser"


def test_no_repair_of_a_sentence_is_searched_for(parse, monkeypatch):
    monkeypatch.delattr(Recoverer, "search")
    result = parse("s -> p 'x' 'y' | q 'x' 'z'\np -> 'a'\nq -> 'a'\n", "a x z")
    assert result.status == 1 and "in the language" in result.err


def test_the_listed_repairs_are_the_first_of_all_in_order(parse, monkeypatch):
    def listed():
        grammar = "s -> '<' d d d d '>'\nd -> 'a' | ',' | 'c' | ';' | 'e'\n"
        error = parse(grammar, "< >", "--format", "json").json["errors"][0]
        return [each["edits"] for each in error["attempts"]]

    first = listed()
    monkeypatch.setattr(repair, "MOST_LISTED", 1000)
    every = listed()
    assert (len(first), len(set(every))) == (200, 5**4) and first == every[:200]
    words = [len(re.findall(r"\b[ace]\b", each)) for each in every]
    assert words == sorted(words)
