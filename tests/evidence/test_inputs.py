"""What an input shows about a grammar's tokens and notation, and what it cannot change."""

import random

import pytest

from parsedbg.notation.reader import Overrides
from parsedbg.session.session import Session
from tests.support import oracles
from tests.support.screens import setup_of

LETS = 'block -> line*\nline -> "let" ID "=" sum ";" | "say" sum ";"\nsum -> atom ("/" atom)*\n'
LETS += "atom -> ID | NUM"
SPELT = """
line = "set" name "to" ( number | text ) "." ;
name = letter { letter | digit } ;
number = digit | digit number ;
text = '"' { letter | " " } '"' ;
letter = "a" .. "z" ;
digit = "0" .. "9" ;
"""


def session_of(grammar, text, **options):
    session = Session(setup_of(grammar, text, **options))
    session.run.finish()
    return session


def shown(session):
    guesses = session.grammar.definition.reading.guesses
    return {each.topic: each.answer for each in guesses if each.basis == "input"}


@pytest.mark.parametrize(
    ("grammar", "good", "bad"),
    [
        # Signed numbers, in data alone
        (
            'list -> "[" NUMBER ("," NUMBER)* "]"',
            ["[-1]", "[1, -2.5, -3e4]"],
            ["[1 -2]", "[- 1]", "[--1]"],
        ),
        ('list -> "[" INT_LITERAL* "]"', ["[1 -2]"], ["[-2.5]"]),
        ('sum -> NUMBER ("+" NUMBER)*', ["1 + 2"], ["1 + -2", "-1"]),
        ('%token NUMBER /[0-9]+/\nlist -> "[" NUMBER "]"', ["[1]"], ["[-1]"]),
        # Comments
        (
            LETS,
            ["# a\nsay 1;", "say 1; // a b", "say /* a */ 1;", "(* a *) say 1;", "-- a\nsay 1;"],
            ["say a // b\n;", "say a /* b;", "say a#b\n;", "say 1 % 2\n;", "say {a} 1;"],
        ),
        (LETS, ["% a\nsay 1;", "{ a note }\nsay 1;", "// a\nsay a // b\n;"], ["# a\nsay ;"]),
        (
            'p -> ("inc" ID)*',
            ["inc a ; adds one\ninc b", "inc a % adds one"],
            ["inc a ; inc b", "inc a;", "inc a ; b", "inc a % b c", "inc a % bc inc d"],
        ),
        ("p -> begin id end", ["begin {x} a end"], ["begin [x] a end", "begin {x := 1} a end"]),
        ("%token n /[0-9]+/\ns -> n '+' n", ["1 + 2"], ["# a\n1 + 2", "1 /* a */ + 2"]),
        # Names
        ("c : T_IDENT O_BRACE T_INT_LITERAL CloseBrace T_SEMI", ["a{1};"], ["a(1);", "a{1.5};"]),
        ("c -> varName relop realConst | KW_IF TYPE_INT", ["a <= 1.5", "if int"], ["a + 1.5"]),
        ("d -> k id = v\nk -> int | float | void\nv -> float | id", ["int a = 1.5"], ["1 a = b"]),
        ("d -> 'string' ID '=' string", ['string a = "b"'], ['"a" a = "b"']),
        ("d -> 'DEF' 'IDENT' 'LT' 'NUMBER'", ["DEF a < 1", "def a < 1"], ["def a > 1"]),
        ("d -> 'new' 'idClass' 'intLiteral'", ["new A 1"], ["new 1 1"]),
        ("d -> VAR ident", ["var a"], ["b a"]),
        ("s -> ID ASSIGN NUM | IF ID EQ NUM", ["a := 1", "a = 1", "if a = 1"], ["a + 1"]),
        ("s -> ID (YIELDS ID)+", ["a ~> b ~> c", "a | b"], ["a ~> b => c", "a b c"]),
        ("s -> ID ARROW ID | ID '=' ID '>' ID", ["a => b", "a -> b"], ["a = b", "a > b"]),
        ("s -> id opener id comma id rparen semi", ["f(a, b);"], ["f a, b);", "f x a, b);"]),
        ("s -> 'at' '[0-9]+' | 'say' \".*\"", ["at 12", 'say "a b"'], ["say a"]),
        ("s -> DECL_REGISTER ID | GET_SIZE ID", ["Reg a", "getSize a"], ["a", "Reg a a"]),
        ("s -> ID (TERM_OP ID)+", ["a ** b @ c"], ["a ** @ c"]),
        ("s -> 'pay' AMOUNT", ["pay 12", "pay 1.5"], ["pay", "pay 1 2"]),
        ("S -> a S b | ε", ["aabb"], ["a c", "a ?"]),
        ("s -> IF x THEN x", ["if x then x"], ["if x @ x"]),
        ("s -> 'say' phrase '.'", [], ["say 1 .", "say @ ."]),
        # Rules of characters
        (
            SPELT,
            ['set a1 to "set it to".', "set to to 12 ."],
            ["set a b to 1.", "set a to 1 2.", "set A to 1.", 'set a to "1".'],
        ),
        ('s = "go" id ;\nid = "[a-z]+" ;', ["go on"], ["go ON", "go a b"]),
        ('s = "go" w ;\nw = ( "a-f" | "0" | "..." | "3" )+ ;', ["go a2"], ["go a-f", "go 4"]),
        ("s = 'go' t ;\nt = '`' { c } '`' ;\nc = ... # any character", ["go `a b`"], ["go `"]),
        ('s = "go" number ;\nnumber = \\d+ ;', ["go 12"], ["go a"]),
        (
            's = "go" t ;\nt = "\'" { c } "\'" ;\nc = ? any character ? ;',
            ["go 'a b'"],
            ["go 'a' 'b'"],
        ),
        ('s = "go" string ;\nstring = any text between quotes ;', ['go "a b"'], ["go a"]),
        ("s = \"go\" '\"' { letter } '\"' letter ;", ['go "ab" c'], ['go "a b" c']),
        ('s = "go" w ;\nw = l { l } ;\nl = ( ? a..c ? | ? 1..2 ? ) ;', ["go a1"], ["go d"]),
        ('s = "go" n ;\nn = digit+ ;\ncomment = "!" { any } "\\n" ;', ["go ! on\n12"], ["go ? 1"]),
        ('s = "at" n "-" n ;\nn = [ "-" ] [0-9]+ ;', ["at 1-2", "at -1 - -2"], ["at 1 2"]),
        ("s = 'go' ID ;\nID = one or more uppercase letters ;", ["go AB"], ["go ab"]),
        ("s = 'go' NUMBER ;\nNUMBER = one or more hexadecimal digits ;", ["go 1F"], ["go 1.5"]),
        ("s = 'go' STRING ;\nSTRING = any text in single quotes ;", ["go 'a'"], ['go "a"']),
        ("s = 'go' d ;\nd = ? a digit from 1 to 9, or a-c ? ;", ["go 1", "go b"], ["go 0"]),
        ("s = 'go' ID ;\ncomment = '!' { any } ;", ["go a ! b"], ["go a // b"]),
        ("D -> T id\nT -> int | real", ["int a", "real a"], ["3 a", "3.5 a"]),
        # Keywords that are names too
        (LETS, ["let say = let; say say;", "let ID = NUM / x;"], ["say;", "let let let;"]),
        ("s -> 'say' ID | ID '=' NUM", ["say = 1", "say say"], ["sayx"]),
        ("s -> id = id | num", ["id = id"], ["id = num"]),
        ("S -> a S b | id", ["a x b"], ["a a b"]),
        # Layout
        ("s -> 'begin' ID 'end'", ["BEGIN a END", "Begin a End"], ["BEGIN a end", "begin a ned"]),
        ("s -> 'if (' ID ')' 'go on ' ID", ["if(a) go  on\nb"], ["if (a) goon b"]),
        ("s -> 'go' ID ' \\n'", ["go a \n"], ["go a b \n"]),
        ("s -> 'a' ' ' 'b' 'c d'", ["a bc d"], ["a  bc d"]),
        ("p -> (id NEWLINE)+", ["a\n\n\nb", "\n# c\na\n"], ["a b\n"]),
        # Notation
        ("S->(S)|SS|ε", ["()()"], [")(", "SS"]),
        ("S->SS+|SS*|a", ["aa+"], ["aa"]),
        ("program -> { s }\ns -> id ;", ["a; b;", "{ a; }"], ["{ a;"]),
        ("p -> { f }\nf -> fun id { , id } b\nb -> { { s } }\ns -> id ; | b", [], ["fun f a;"]),
        ("n = d {d}\nsum = t {'+' t}\nt = n | '(' sum ')'\nd = '0'..'9'", ["1+2"], ["+"]),
        ("f -> x {, x} b\nb -> {xs}\nxs -> x xs | x", ["x, x { x x }"], ["x { x"]),
        ("b -> { ss }\nss -> s ; ss | s\ns -> id | b", ["{ a; b }"], ["a; b"]),
        ("a -> 'x' b | ε\nb -> 'y' a\nall -> a '.'", ["x y", "x y ."], ["x ."]),
        ("program -> 'x'\nunused -> 'y' program", ["x"], ["y x"]),
    ],
    ids=lambda value: str(value)[:25],
)
def test_programs_run_with_no_flag(grammar, good, bad):
    assert [text for text in good + bad if session_of(grammar, text).run.accepted] == good


def test_only_what_the_input_needs_is_taken_from_it():
    assert shown(session_of(LETS, "say 1;")) == {}
    assert shown(session_of(LETS, "say 1; # a\n")) == {"# in the input": "a comment"}


def test_an_error_is_reported_where_it_is():
    session = session_of(LETS, "// a\nlet a = \nsay 1;\n")
    assert shown(session) == {"// in the input": "a comment"}
    assert session.run.tokens.text(session.run.errors[0].position) == "say"


def test_the_step_says_that_the_parser_picked():
    from parsedbg.views.machines import machine_view

    run = session_of("s -> 'say' ID", "say say").run
    assert "also reads as say" in machine_view(run).narration(1).plain
    assert "also reads" not in machine_view(run).narration(0).plain


def test_an_exercise_on_digits_keeps_its_rules():
    grammar = session_of("E -> E + N | N\nN -> N D | D\nD -> 0 | 1 | 2", "10+2").grammar
    assert grammar.names[: grammar.end] == ("+", "0", "1", "2")


def test_flags_override_the_guesses():
    def accepts(text, **options):
        return session_of(LETS, text, **options).run.accepted

    assert not accepts("# a\nsay 1;", guesses_from_input=False)
    hexadecimal = Overrides(tokens=(("NUM", "0x[0-9a-f]+"),))
    assert accepts("# a\nsay 0x1f;", overrides=hexadecimal)
    assert not accepts("say 1;", overrides=hexadecimal)
    assert accepts("! a\nsay 1;", overrides=Overrides(skips=("!.*",)))
    assert not accepts("# a\nsay 1;", overrides=Overrides(skips=("!.*",)))


@pytest.mark.parametrize("seed", range(30))
def test_no_guess_lets_an_input_outside_a_declared_language_pass(seed):
    rng, rules = random.Random(seed), oracles.random_rules(seed)
    names = dict(
        zip("abc", rng.sample(["ID", "NUM", "ARROW", "IF", "LPAREN", "FOO"], 3), strict=True)
    )
    texts = dict(zip("abc", rng.sample(["x", "if", "1", "=>", "(", "/", "-"], 3), strict=True))
    lines = [f'%token {names[each]} "{texts[each]}"' for each in "abc"]
    lines += ["%skip /\\s+/"] if seed % 2 else []
    lines += [f"{lhs} -> {' '.join(names.get(s, s) for s in rhs) or 'ε'}" for lhs, rhs in rules]
    language = {tuple(texts[each] for each in word) for word in oracles.sentences(rules, 6)}
    strays = [
        "# a\n",
        "// a\n",
        "/* a */",
        "-- a\n",
        "y",
        "2",
        "->",
        "IF",
        "ID",
        "X",
        *texts.values(),
    ]
    for sentence in rng.choices(sorted(language) or [()], k=12):
        words = list(sentence[:5])
        at = rng.randint(0, len(words))
        words[at : at + rng.randint(0, 1)] = [rng.choice(strays)]
        session = session_of("\n".join(lines), " ".join(words))
        assert shown(session) == {}, words
        assert not session.run.accepted or tuple(words) in language, words


def test_the_notes_name_the_word_and_the_pattern():
    (note,) = session_of("s -> 'say' ID", "say say").diagnostics
    assert "'say' at 1:5 of the input fits as ID, but not as say" in note.message
    (warning,) = session_of("s = 'go' n ;\nn = ? a binary digit ? ;", "go 1").diagnostics
    assert "taken to mean /[01]/" in warning.message


def test_a_flag_that_is_probably_a_slip_gets_a_warning():
    session = session_of("s -> 'say' ID", "say a", overrides=Overrides(tokens=(("Id", "/a/"),)))
    text = " ".join(each.message for each in session.diagnostics)
    assert ("do not use Id" in text, "slashes" in text) == (True, True)
