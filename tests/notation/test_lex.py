import random
import shutil
import subprocess

import pytest

from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.source import Source
from parsedbg.lexer.scanner import tokenize
from parsedbg.notation.decoding import read_source
from parsedbg.notation.reader import read_grammar
from parsedbg.tables.methods import LALR, Tables
from tests.support.driving import GRAMMARS, finished_run

GRAMMAR = Source("g.y", "%token A B C D E\n%%\ns: A | B | C | D | E | '+' | '-';")
FLEX = r"""
%{
#include <stdio.h>
enum { A = 'A', B, C, D, E };
%}
%option noyywrap caseless
%x QUOTE
%s AFTER
WORD  [[:alpha:]]{-}[x-z]
PAIR  a|bb
%%
    /* An indented comment. */
^a            return E;
{WORD}{2,3}   { /* return E; */ return A; }
"ab"          return E;
{PAIR}+?x     |
\x79"+"*      return B;
[0-9]+/"."[0-9]  { return C; }
[0-9]$        { return (D); }
\"            BEGIN(QUOTE);
<QUOTE>{
  [^"x\n]+    { if (yyleng > 99) { puts("}"); }
                return D; }
  \"          { BEGIN AFTER; }
}
<AFTER>z      { BEGIN 0; return C; }
[-+]          return *yytext;
<*>.|\n       ;
%%
int main(void) { int token; while ((token = yylex())) putchar(token); }
"""


def tokens_of(lexer, text, grammar=None):
    grammar = grammar or read_grammar(GRAMMAR, lexer=Source("g.l", lexer))
    tokens = tokenize(grammar, Source("input", text))
    tokens.has(len(text) + 1)
    return "".join(tokens.name(index) for index in range(len(tokens.terminals) - 1))


@pytest.mark.skipif(not (shutil.which("flex") and shutil.which("cc")), reason="needs flex and cc")
def test_tokens_equal_those_of_flex(tmp_path):
    (tmp_path / "g.l").write_text(FLEX)
    for command in (["flex", "g.l"], ["cc", "-w", "-o", "lexer", "lex.yy.c"]):
        subprocess.run(command, cwd=tmp_path, check=True)
    text = "".join(random.Random(1).choices('aabbAxXyz012.+-" \n', k=20_000)) + "\n"
    flex = subprocess.run([tmp_path / "lexer"], input=text, text=True, capture_output=True)
    assert set(flex.stdout) == set("ABCDE+-")
    assert tokens_of(FLEX, text) == flex.stdout


def test_an_action_that_needs_code_is_warned_of_at_its_line():
    lexer = "%%\na return A;\nb { return known(yytext) ? B : C; }\nc { yyless(0); }\n"
    messages = read_grammar(GRAMMAR, lexer=Source("g.l", lexer)).definition.diagnostics
    assert [(each.source.name, each.line) for each in messages if "needs code" in each.message] == [
        ("g.l", 3),
        ("g.l", 4),
    ]


def test_grmtools_form():
    lexer = '%x IN\n%%\nif "A"\n[a-z]+ "B"\n\\+ "+"\n//.*?$ ;\n\\( <IN>;\n<IN>[^)]+ "C"\n'
    lexer += '<IN>\\) <INITIAL>;\n"(?:\\\\"|[^"])*" "D"\n[ \\n]+ ;\n'
    assert tokens_of(lexer, 'if iffy + // if\n(if) "\\"" if') == "AB+CDA"


@pytest.mark.parametrize(
    ("lexer", "line", "cause"),
    [
        ("a return A;", 1, "%%"),
        ("%%\n{X} return A;", 2, "not defined"),
        ("X {X}a\n%%\n{X} return A;", 1, "itself"),
        ("%%\n<S>a return A;", 2, "not declared"),
        ("%%\n(a return A;", 2, "never closed"),
        ("%%\na{999999999} return A;", 2, "--max-productions"),
    ],
)
def test_refusals(lexer, line, cause):
    with pytest.raises(ParsedbgError, match=cause) as raised:
        tokens_of(lexer, "")
    assert (raised.value.diagnostic.source.name, raised.value.diagnostic.line) == ("g.l", line)


def test_the_bundled_pair():
    yacc, lex, good, broken = (
        read_source(str(GRAMMARS / f"statements.{ending}"))
        for ending in ("y", "l", "txt", "broken.txt")
    )
    grammar = read_grammar(yacc, lexer=lex)
    table = Tables(grammar).get(LALR)
    assert (grammar.definition.diagnostics, table.figures()["conflicts"]) == ((), 0)
    assert finished_run(table, good.text).accepted
    assert not finished_run(table, broken.text).accepted
