"""The token rules that a reader supplies, judged by the inputs that then parse."""

import pytest

from tests.support.driving import run_of

SUMS = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id | num"
WORDS = """
stmt   ::= "if" name "then" stmt | name "=" [0-9]+
name   ::= [a-z] [a-z0-9]*
"""
QUOTED = r"""
value  ::= "true" | string | "[" value ("," " "* value)* "]"
string ::= '"' ([^"\\] | "\\" ["nt])* '"'
"""
ANTLR = """
grammar Sums;
options { language = Java; }
sums : sum (';' sum)* EOF ;
sum  : left=sum op=('+' | '-') INT {count++;}  # Add
     | INT                                     # One
     | TEXT
     ;
INT  : DIGIT+ ;
TEXT : '"' ~["]* '"' ;
fragment DIGIT : [0-9] ;
NOTE : '/*' .*? '*/' -> skip ;
WS   : [ \\t\\n]+ -> skip ;
"""
LARK = """
?start: item ("," item)*
item.2: NAME "=" NUMBER -> pair
    | "none"i
NAME: /[a-z]/ ("_" | "a".."z")*
%import common.NUMBER
%import common.WS
%ignore WS
"""


@pytest.mark.parametrize(
    ("grammar", "good", "bad"),
    [
        (SUMS, ["a + b * c", "id + id * id", "(x1+2.5)*num"], ["a b", "a + ?"]),
        ("d -> int ID = NUM | string ID = STRING", ['string s = "x"', "int i = 1"], ["1 i = 1"]),
        ("E -> int + E | int", ["1 + int"], ["x"]),
        ("t -> 'string' | 'number' | NUM", ["number", "7"], ['"x"']),
        ("s -> IF LPAREN ID RPAREN SEMICOLON", ["if (x);", "IF LPAREN ID ) ;"], ["if (if);"]),
        ("%token PLUS '+'\n%token n /[0-7]+/\ne -> n '+' n | n PLUS", ["1+2", "1 +"], ["8+"]),
        ("%skip /-+/\ns -> a b", ["a--b"], ["a b"]),
        ("s -> a '\\n' b", ["a \n b"], ["a b"]),
        ("s -> 'a' ' ' 'b' ';'", ["a b;"], ["ab;", "a  b;"]),
        ("n ::= '0' | [1-9] [0-9]* | '0x' [0-9a-f]+", ["0", "109", "0x0a9"], ["01", "1a"]),
        ("<n> ::= <d> | <n><d>\n<d> ::= 0 | 1 | ... | 9", ["0159"], ["1a"]),
        ("s = '<', { c - 'b' }, '>';\nc = 'a'..'d';", ["<acd>"], ["<ab>"]),
        ("s -> if ( n ) | n\nn -> [a-z]+(\\.[0-9]+)?", ["if (iffy.10)"], ["if", "a b"]),
        (WORDS, ["if iffy then x1 = 10", "elif=0", "if a then if t then f=1"], ["if = 1", "1a=1"]),
        (QUOTED, ['[true, "true t\\n"]', '"[,]"'], ["tru", '"\\x"']),
        ('pair = "id" 1*2DIGIT [SP %s"x"]', ["ID7", "id42 x"], ["id123", "id1 X"]),
        (ANTLR, ['12 /* a */ + 3 /* b */; "x y"'], ["1 2"]),
        (LARK, ["a_b = 1.5, NONE"], ["_a = 1"]),
    ],
    ids=lambda value: str(value)[:25],
)
def test_inputs_parse_without_set_up(grammar, good, bad):
    assert [text for text in good + bad if run_of(grammar, text).accepted] == good
