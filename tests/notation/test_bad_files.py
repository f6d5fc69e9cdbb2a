"""Whatever a file holds, reading it gives a grammar or a located error."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.source import Source
from parsedbg.notation.reader import NOTATIONS, Overrides, read_grammar
from parsedbg.session.session import Session
from parsedbg.session.setup import Setup
from tests.support.driving import GRAMMARS

YACC, LEX = ((GRAMMARS / f"statements.{each}").read_text() for each in "yl")
SAMPLES = [
    *(path.read_text()[:600] for path in sorted(GRAMMARS.glob("*.bnf"))),
    "e -> e '+' e %prec '+' => Add($1, $3) | ('a' 'b') => $1\n%left '+'",
    "<a> ::= <b> {, <b>} | ε\n<b> ::= 0 | ... | 9 | ( <a> )",
    "a = ['x'..'z'], 3 * b - 'y' | ? any text ?;\nb = [a-f]{1,2};",
    'a = 1*2b / %x41-5A ["x"]\nb = DIGIT',
    "S->aSb|A'\nA'->(S)|e",
    "s:\n | a s\ns | [t]\nt:\n | ε",
    "grammar G;\na : l=B+ EOF # one ;\nB : ~[a-z] .*? ;\nW : ' ' -> skip ;",
    '?a: B ~ 1..2 -> one\nB.2: /b/i "c"i\n%ignore " "',
]
PIECES = [
    *"aSeε01'\"\\<>|()[]{}*+?#%/;:.,$^-~!&= \n\t\0\x1b→²٣",
    *("->", "::=", "=>", "$1", "%prec", "%%", "%{", "%}", "/*", "*/", "(*", "..", "\\x", "\\u"),
    *("\n%token ", "\n%left ", "\n%start ", "%x", "[:", "[^", "BEGIN ", "return ", "<<EOF>>", "''"),
]
QUICK = settings(max_examples=200, derandomize=True, deadline=None, database=None)


@st.composite
def damaged(draw, samples):
    text = draw(st.sampled_from(samples))
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(text)))
        end = at + draw(st.sampled_from([0, 0, 1, 2, 10, 100]))
        text = text[:at] + "".join(draw(st.lists(st.sampled_from(PIECES), max_size=3))) + text[end:]
    return text


def check(text, notation=None, lexer=None):
    try:
        grammar = read_grammar(Source("g", text), Overrides(notation), lexer and Source("l", lexer))
        messages = grammar.definition.diagnostics
    except ParsedbgError as error:
        messages = [error.diagnostic]
    for each in messages:
        assert 0 <= each.span.start <= len(each.source.text), each


@QUICK
@given(damaged(SAMPLES), st.sampled_from([None] * 7 + list(NOTATIONS)))
def test_damaged_bnf(text, notation):
    check(text, notation)


WITH_TOKENS = [
    "s = 'go' name ARROW [ text ] | \"if (\" NUM NEWLINE ;\nname = letter { letter | digit } ;\n"
    "text = '\"' { ? any character ? } '\"' ;\ncomment = '#' { any } ;",
    '%read "{ }" as terminals\n<s> -> go <id> {<s>} | <op> (x)\n<id> -> "[a-z]+"\n<op> -> + | e',
]


@QUICK
@given(
    damaged(WITH_TOKENS), damaged(['// a\nGO go => "b c" /* d */\n', "if(1\n\n", "go a { + (x) }"])
)
def test_damaged_grammars_with_damaged_inputs(text, program):
    with suppress(ParsedbgError):
        tokens = Session(
            Setup(Source("g", text), Source("in", program), strategy="none")
        ).run.tokens
        assert all(end <= len(program) for end in tokens.ends)


@QUICK
@given(damaged([YACC]))
def test_damaged_yacc(text):
    check(text)


@QUICK
@given(damaged([LEX]))
def test_damaged_lex(text):
    check(YACC, lexer=text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("S -> " + "a " * 5_000_000, "the file has more than"),
        ("S -> " + "(" * 100_000, "this line has more than"),
    ],
    ids=["file", "line"],
)
def test_a_huge_file_is_refused_before_it_is_read(text, cause):
    with pytest.raises(ParsedbgError, match=f"{cause} .* --max-productions"):
        read_grammar(Source("g", text))
