from xml.etree import ElementTree

import pytest

from parsedbg.grammar.diagnostics import ParsedbgError
from tests.support.bison import bison_states, needs_bison
from tests.support.driving import GRAMMARS, grammar_of, run_of, table_of

AWKWARD = r"""
%{
const char *closer = "%}"; /* %% and %} */
%}
%union { int number; struct { char *text; } word; }
%code requires { char brace = '}'; }
%define parse.error verbose
%token <number> NUM 300 "number" PLUS "+"
%token <std::pair<int, int>> PAIR
%token END 0 "end of file"
%left "+" '\x2d'
%nonassoc '<'
%precedence UNARY
%expect 0
%start top
%%
line[result]: sum[value] '\n' { puts("};"); /* } */ } // no semicolon {
    | { first(); } { second(); } PAIR <number>{ $$ = '{'; } '\'' %dprec 1
    | error '\n'
top: lines END ;;
%token LATE;
lines: %empty | lines line ; | lines LATE '$' ;
sum: sum PLUS sum | sum '-' sum | sum '<' sum | '-' sum %prec UNARY { } | "number"
%%
int unbalanced( {
"""


def productions(text):
    grammar = grammar_of(text)
    return [grammar.describe(each.number) for each in grammar.productions[1:]]


def test_rules_are_numbered_with_their_mid_rule_actions():
    assert productions(AWKWARD)[:10] == [
        r"line → sum '\n'",
        "$@1 → ε",
        "$@2 → ε",
        "$@3 → ε",
        "line → $@1 $@2 PAIR $@3 '",
        r"line → error '\n'",
        "top → lines $",
        "lines → ε",
        "lines → lines line",
        "lines → lines LATE '$'",
    ]


def test_places_and_counts_are_those_of_the_file():
    grammar = grammar_of(AWKWARD)
    assert AWKWARD[slice(*grammar.productions[2].span)] == "{ first(); }"
    assert (grammar.definition.reading.rules, grammar.definition.reading.alternatives) == (4, 12)


@needs_bison
@pytest.mark.parametrize(
    "text",
    [
        (GRAMMARS / "statements.y").read_text(),
        AWKWARD.replace("lines END", "lines").replace("<number>{ $$ = '{'; }", "{ '{'; }"),
        "%token a\n%left '+'\n%no-default-prec\n%%\ne: e '+' e | a | \"+\";",
    ],
    ids=["statements", "awkward", "no-default-prec"],
)
def test_rules_and_states_equal_bisons(text, tmp_path):
    states = bison_states(text, "lalr", tmp_path)
    rules = ElementTree.parse(tmp_path / "g.xml").getroot().findall("grammar/rules/rule")
    theirs = [(rule.findtext("lhs"), len(rule.findall("rhs/symbol"))) for rule in rules[1:]]
    table = table_of(text)
    names = table.grammar.names
    assert [(names[each.lhs], len(each.rhs)) for each in table.grammar.productions[1:]] == theirs
    assert len(table.rows) - len(table.unreachable) == len(states) - 1


def test_declarations_about_the_parser():
    text = "%define lr.type canonical-lr\n%expect 2\n%expect-rr 3\n%%\na: 'x';"
    definition = grammar_of(text).definition
    assert definition.preferred_parser == "lr1"
    assert (definition.expected_shift_reduce, definition.expected_reduce_reduce) == (2, 3)


@pytest.mark.parametrize("text", ["SELECT ICONST <= IDENT", "select 1 <= x", "Select null LE y"])
def test_names_aliases_and_keywords_are_input(text):
    grammar = """%token SELECT ICONST IDENT NULL_P LE "<="
    %%
    query: SELECT value "<=" value; value: ICONST | IDENT | NULL_P;"""
    assert run_of(grammar, text).accepted


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("%token A\n%%\n", 2, "empty"),
        ("%token A\n%%\na: A { if (x) { ;", 3, "never closed"),
        ("%{\nint x;\n%%\na: A;", 1, "never closed"),
        ("%token A\n%%\na: A;\nb A;", 4, "expected a rule"),
        ("%token A\n%%\na: A*;", 3, "no EBNF"),
        ("%token a\n%%\na: 'x';", 1, "has rules"),
    ],
)
def test_refusals(text, line, cause):
    with pytest.raises(ParsedbgError, match=cause) as raised:
        grammar_of(text)
    assert raised.value.diagnostic.line == line
