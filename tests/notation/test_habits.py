"""Each habit of writing a grammar, against the rules that its author meant."""

import pytest

import parsedbg
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.source import Source
from parsedbg.limits import Limits
from parsedbg.notation.reader import Overrides, read_definition, read_grammar
from parsedbg.notation.writer import write_alternative


def read(text, **overrides):
    return read_definition(Source("g", text), Overrides(**overrides))


def rules_of(definition):
    """In the project's notation, where every bare bracket is an operator."""
    nonterminals = {each.lhs for each in definition.alternatives}
    sides = {}
    for each in definition.alternatives:
        sides.setdefault(each.lhs, []).append(write_alternative(each, nonterminals))
    return " ;; ".join(f"{lhs}: {' | '.join(each)}" for lhs, each in sides.items())


PAIRS = "S: a S b | ε"


@pytest.mark.parametrize(
    "text",
    [
        "S -> a S b | ε",
        "S → a S b | λ",
        "S ---> a S b | epsilon",
        "S --> a S b | (empty)",
        "- `S -> a S b`\n- `S -> ε`",
        "r1 S -> a S b\nr2 S -> None",
        "S ::= a S b {: n++; :} | {: n = 0; :}",
        "S ::= 'a' S \\\n  'b' [WFC: Balance] | ε",
        "S => a S b\nS => ''",
        "S \uf0e0 a S b | ϵ",
        "𝑆 → 𝑎𝑆𝑏 | 𝜀",
        "<S> ::= a <S> b | <empty>",
        "⟨S⟩ ::= “a” ⟨S⟩ ‘b’ | “”",
        "S->aSb|e",
        "S->aSb/#",
        "S -> a S b |",
        "S : a S b\n  | /* nothing */\n  ;",
        "S\n  : 'a' S 'b'\n  |\n  ;",
        "S: a S b\n : eps",
        'S = "a", S, "b" | ; (* pairs *)',
        "1. S -> a S b\n2. S -> ε",
        "(1) S -> a S b\n(2) S -> ε",
        "S -> a S b    (1)\nS -> ε        (2)",
        "S -> 'a' S 'b' [0.3] | '' [0.7]",
        "S a S b\nS #",
        "S\ta\tS\tb\nS\t~",
        "S -> a S b.\nS -> .",
        "S -> aSb, S -> ε",
        "G = (V, T, P, S)\nV = {S}\nT = {a, b}\nP = { S -> aSb,\n      S -> ε }",
        "2\nS\na b\nS -> a S b\nS -> ε\n\nThese are the rules.",
        "# pairs\nS -> a S b  # one more pair\n   | ε    // nothing left",
        "S -> a S b { S.n = S1.n + 1 }\n   | ε { S.n = 0 }",
        "S\u00a0->\u00a0a S\u200b b | ε",
        "```\nS -> a S\n     b |\n     ε\n```",
    ],
)
def test_one_grammar_in_many_hands(text):
    assert rules_of(read(text)) == PAIRS


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("S -> ( S ) | { S } | [ S ] | ε", "S: '(' S ')' | '{' S '}' | '[' S ']' | ε"),
        ("S->(S)|{S}|[S]|ε", "S: '(' S ')' | '{' S '}' | '[' S ']' | ε"),
        ("S -> < S > | a * | + b", "S: '<' S '>' | a '*' | '+' b"),
        ("T → F ((*|/) F)*\nF → ( T ) | id", "T: F (('*' | '/') F)* ;; F: '(' T ')' | id"),
        ("E -> T { + T }\nT -> ( E ) | id", "E: T ('+' T)* ;; T: '(' E ')' | id"),
        ("<l> ::= <x> {, <x>} [;]", "l: x (',' x)* ';'?"),
        ("<l> ::= {<x>}+ <y>*", "l: x+ y*"),
        ("list -> x ( , x ) *", "list: x (',' x)*"),
        ("list -> ( item+ )\nitem -> x | list", "list: '(' item+ ')' ;; item: x | list"),
        ("v -> id | id[v] | id ( v )", "v: id | id '[' v ']' | id '(' v ')'"),
        ("R -> R + R | R* | ( R ) | a", "R: R '+' R | R '*' | '(' R ')' | a"),
        ("R -> R '|' R | R * | ( R ) | a", "R: R '|' R | R '*' | '(' R ')' | a"),
        ("Sum -> Sum-Unit | Unit\nUnit -> id.id", "Sum: Sum '-' Unit | Unit ;; Unit: id '.' id"),
        ("E->TE'\nE'->+TE'|ε\nT->id|(E)", "E: T E' ;; E': '+' T E' | ε ;; T: id | '(' E ')'"),
        ("E -> TE’\nE′ -> + TE’ | ε\nT -> id", "E: T E' ;; E': '+' T E' | ε ;; T: id"),
        ("S -> IF E THEN S | x\nE -> b", "S: IF E THEN S | x ;; E: b"),
        ("op -> && | || | ( | )", "op: '&&' | '||' | '(' | ')'"),
        ("op -> & | | | ^ | ~", "op: '&' | '|' | '^' | '~'"),
        ("op -> * | / | // | %", "op: '*' | '/' | '//' | '%'"),
        ("v -> NULL | NUM | TEXT", "v: NULL | NUM | TEXT"),
        ("E -> E '+' F | F\nF -> ( E ) | id", "E: E '+' F | F ;; F: '(' E ')' | id"),
        ("%left +\nE -> E + E | ( E ) | id", "E: E '+' E | '(' E ')' | id"),
        ("%token a /a/\nS -> ( L ) | a\nL -> L , S", "S: '(' L ')' | a ;; L: L ',' S"),
        ("%token n /[0-9]/\ns -> n [ a ] { b }", "s: n a? b*"),
        ("s:\n | a s\n | t\nt:\n | b\n | ε", "s: a s | t ;; t: b | ε"),
        ("s:\n | s a\nt: b | c", "s: ε | s a ;; t: b | c"),
        ("E -> E + T\nE  | T\nT -> id", "E: E '+' T | T ;; T: id"),
        ("S -> AB   A -> a|ε   B -> b", "S: A B ;; A: a | ε ;; B: b"),
        ("F -> P* | P+ | P\nP -> (F) | a", "F: P '*' | P '+' | P ;; P: '(' F ')' | a"),
        ("R -> R \\| R | R . R | R * | a", "R: R '|' R | R '.' R | R '*' | a"),
        ("S -> a | ^ | (S)", "S: a | '^' | '(' S ')'"),
        ("C -> [num] C | ε", "C: '[' num ']' C | ε"),
        ("list -> [items] | []", "list: '[' items ']' | '[' ']'"),
        ("S -> [b] S [/ | </a>", "S: '[' b ']' S '[/' | '</a>'"),
        ("E -> E // E | id", "E: E '//' E | id"),
        ('lambda = "λ" | "fn";', "lambda: λ | fn"),
        ("<a> ::= x <b>\nb := y", "a: x b ;; b: y"),
        ("?a\t: B -> one\nB: /b/", "a: B"),
        ("S -> [S] [S] [A] | [A]\nA -> a [A] [S]", "S: S S A | A ;; A: a A S"),
        ("10 ::= 11 1\n11 ::= 2 11\n11 ::=", "10: <11> '1' ;; 11: '2' <11> | ε"),
        ("a ::= 'x' a | b | E\nb ::= 'y' b | E", "a: x a | b | ε ;; b: y b | ε"),
        ("a ::= b {`,´ b} `;´", "a: b (',' b)* ';'"),
        ("<p> ::= <(> <p> <)> | x", "p: '(' p ')' | x"),
        ("n = ['0'-'9' '_'] ';'", "n: '[0-9_]' ';'"),
        (
            "p -> #open begin q end\nq -> a #x\nq -> b #y\nq -> c #z",
            "p: begin q end ;; q: a | b | c",
        ),
        ("e --> e '+' t\ne --> t", "e: e '+' t | t"),
        ("1\tS\tA A\n0.5\tA\ta\n2\tA\tb", "S: A A ;; A: a | b"),
        ("S -> A A 1.0\nA -> a 0.5\nA -> b 0.5", "S: A A ;; A: a | b"),
        ("sign: one of\n    + -", "sign: '+' | '-'"),
        ("e : N+ ;\nN : [0-9]+ ;\nWS : ' ' -> skip ;", "e: N+"),
        ("S -> S # S | a", "S: S '#' S | a"),
        ("x -> c | d | e | f", "x: c | d | e | f"),
        ("e -> e ? e : e | e ? e | x", "e: e '?' e ':' e | e '?' e | x"),
        ("s -> id := x ;\n   | print x\nx -> id", "s: id ':=' x ';' | print x ;; x: id"),
        ("<if> ::= if <c> then", "<if>: if c then"),
        ('<a> ::= "x" b\n<b> ::= "y" <a>', "a: x b ;; b: y a"),
        ("""<s> ::= "<c>"\n<c> ::= x""", """s: '"' c '"' ;; c: x"""),
        (r'c ::= "\" | "/" | "n"', r"c: '\\' | '/' | n"),
        ("a = b, '$', 'a';\nb = 'x';", "a: b '$' 'a' ;; b: x"),
        (
            "two digits = 2 * one digit, '.';\none digit = '0' | '1';",
            "two digits: <one digit> <one digit> '.' ;; one digit: '0' | '1'",
        ),
        ("a ::= 'x'{2,3} ';'", "a: x x x? ';'"),
        ('a = 2*b ["."]\nB = %x30 / %x31', "a: B B+ '.'? ;; B: '0' | '1'"),
        ("Stmt:\n    if x Stmt\n    go", "Stmt: if x Stmt | go"),
        ("P -> #open a #push b #close | c", "P: a b | c"),
        ("a <- b / '(' a ')'\nb <- 'x'", "a: b | '(' a ')' ;; b: x"),
    ],
)
def test_signs_are_read_as_meant(text, meant):
    assert rules_of(read(text)) == meant


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("S -> a\nX -> S Y\nY -> y", "S"),
        ("digit -> 0 | 1\nnum -> digit\nsum -> num + sum | num", "sum"),
        ("B\nA -> a B\nB -> b A | b", "B"),
        ("Start symbol: B\nA -> a B\nB -> b A | b", "B"),
        ("program -> a\ntop -> program $", "top"),
        ("E -> E + a | a\nE' -> E", "E'"),
        ("PROGRAM -> 'program'\nb -> x\nunit -> PROGRAM b", "unit"),
        ("%start B\nA -> a B\nB -> b A | b", "B"),
    ],
)
def test_start_symbol(text, start):
    assert read(text).start == start


@pytest.mark.parametrize("marker", ["$", "$$", "#", "EOF", "ENDMARKER", "⊣"])
def test_end_marker_is_taken_off(marker):
    definition = read(f"top -> x {marker} | y {marker}\nx -> a")
    assert (rules_of(definition), definition.end_marker) == ("top: x | y ;; x: a", marker)


def test_a_dollar_used_elsewhere_is_a_terminal():
    definition = read("S -> $ a $")
    assert (rules_of(definition), definition.end_marker) == ("S: '$' a '$'", None)


@pytest.mark.parametrize(
    ("text", "flag", "overrides", "meant"),
    [
        ("S -> a S | e", "--epsilon", {"epsilon": "none"}, "S: a S | e"),
        ("S -> aSb | c d", "--notation", {"notation": "bnf"}, "S: aSb | c d"),
        ("<b> ::= {<s>}", "--notation", {"notation": "bnf"}, "b: '{' s '}'"),
        ("s -> ( a | b ) { c } ; x", "--notation", {"notation": "ebnf"}, "s: (a | b) c* ';' x"),
        ("a -> x\nb -> a\nc -> b", "--start", {"start": "a"}, "a: x ;; b: a ;; c: b"),
    ],
)
def test_a_close_call_names_its_override(text, flag, overrides, meant):
    assert any(flag in each.message for each in read(text).diagnostics)
    overridden = read(text, **overrides)
    assert (rules_of(overridden), overridden.diagnostics) == (meant, ())


def test_reading_says_what_was_skipped():
    definition = read("Pairs of letters\n\nS -> a S b | eps\nthis | that -> no")
    assert dict(definition.reading.habits) == {"empty word": "eps", "skipped lines": "1, 4"}
    assert [each.line for each in definition.diagnostics] == [1, 4]


@pytest.mark.parametrize(
    "text",
    [
        "S → a S b    S → ε",
        "S → a S b\tS → ε",
        "(1) S → a S b  (2) S → ε",
        *(f"S -> aSb | {word}" for word in ("nil", "Epsilon", "EPSILON", "\\varepsilon", "Null")),
        "S \\to aSb \\mid \\epsilon",
        "S -> aSb | ε.",
        "S -> a S b | ∈.",
        "S -> ε | aSb,",
        "S → aSb | ε    (n ≥ 0)",
    ],
)
def test_what_slides_and_exercises_add(text):
    assert sorted(rules_of(read(text))[3:].split(" | ")) == ["a S b", "ε"]


def test_numbered_columns_are_read_downwards():
    text = "1. E → E + T   3. T → ( E )\n2. E → T       4. T → id"
    assert [write_alternative(each, {"E", "T"}) for each in read(text).alternatives] == [
        "E '+' T",
        "T",
        "'(' E ')'",
        "id",
    ]


def test_a_word_of_the_other_letters_is_split_with_a_warning():
    definition = read("S -> a S a | b S b | aa | bb")
    assert rules_of(definition) == "S: a S a | b S b | a a | b b"
    assert "words as letters" in definition.diagnostics[0].message


def test_an_arrow_in_mid_rule_is_an_operator_or_warned_of():
    assert not read("T -> T -> T | ( T ) | a").diagnostics
    assert "start each rule on a line" in read("S -> a S b S -> c").diagnostics[0].message


def test_the_chosen_empty_word_stays_whole_in_a_compact_grammar():
    assert rules_of(read("S -> aSb | zip", epsilon="zip")) == PAIRS


@pytest.mark.parametrize(("text", "accepted"), [("aidb", True), ("aaaa", False)])
def test_id_does_not_swallow_the_letters_of_a_compact_grammar(text, accepted):
    assert parsedbg.read_grammar("S -> aSb | id").parser("lalr").run(text).accepted is accepted


def test_places_point_into_the_file():
    text = "# a comment\nE -> E '+' T /* sum */ | T\nT -> id"
    alternatives = read(text).alternatives
    assert [text[slice(*each.span)] for each in alternatives] == ["E '+' T", "T", "id"]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "empty"),
        ("# nothing\n", 1, "empty"),
        ("\njust some words", 2, "no rules"),
        ("a <- b\nb <- !'x' [a-z]", 2, "PEG predicates"),
        ("grammar G;\na : B ;\nmode INSIDE;\nB : 'b' ;", 3, "ANTLR modes"),
        ("grammar G;\na : {ok()}? B ;", 2, "semantic predicates"),
        ("S -> a B\na B -> a b", 2, "several symbols"),
        ("a -> 'x'\nb -> ( '+' a", 2, "no partner"),
        ("a -> N\n%token N /(/", 2, "bad regular expression"),
        ("a -> N\n%token N /x*/", 2, "empty text"),
        ("a -> N\n%token N /x", 2, "never closed"),
        ("a -> N\n%token N /a{999999999}/", 2, "--max-productions"),
        ("a -> N\n%token N /((a{99}){99}){99}/", 2, "--max-productions"),
        ("a -> ';' (('x'{99}){99}){99}", 1, "--max-productions"),
        ("a -> " + "(" * 5000 + "';'" + ")" * 5000, 1, "--max-nesting"),
        ("a -> ';'" + " *" * 5000, 1, "--max-nesting"),
        ("a -> [0-9] [z-a]", 1, "backwards"),
        ("a -> x\n%start b", 2, "start symbol b"),
        ("%left x\n%right x\na -> x", 2, "precedence already"),
        ("a -> x\n/* open", 2, "never closed"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_refusals_have_a_place_and_a_cause(text, line, cause):
    with pytest.raises(ParsedbgError, match=cause) as raised:
        read(text)
    assert raised.value.diagnostic.line == line


def test_a_raised_nesting_limit_cannot_overflow_the_stack():
    source = Source("g", "a -> " + "(" * 5000 + "';'" + ")" * 5000)
    with pytest.raises(ParsedbgError, match="too deeply"):
        read_grammar(source, limits=Limits(nesting=10**6))
