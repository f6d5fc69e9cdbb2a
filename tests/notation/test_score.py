"""Readings that the file decides, those that it leaves in doubt, and how a doubt is settled."""

import pytest

from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.notation.encodings import read_grammar_file
from tests.notation.test_habits import read, rules_of


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("L → D(,D)*\nD → id | (L)", "L: D (',' D)* ;; D: id | '(' L ')'"),
        ("B → C{{<|=}C}*\nC → id", "B: C (('<' | '=') C)* ;; C: id"),
        ("A → BA'\nA' → ,BA' | ε\nB → Num", "A: B A' ;; A': ',' B A' | ε ;; B: Num"),
        (
            "s -> if (c) s | { l } | c '!';\nl -> s l | ε\nc -> id",
            "s: if '(' c ')' s | '{' l '}' | c '!' ';' ;; l: s l | ε ;; c: id",
        ),
        ("p -> <id> <:=> <id> <.> | <id> <&&> p", "p: id ':=' id '.' | id '&&' p"),
        ("e -> t {- t}\nt -> id | id[e]", "e: t ('-' t)* ;; t: id | id '[' e ']'"),
        ("p -> (<id>|<[> p <]>) <;>", "p: (id | '[' p ']') ';'"),
        ("l = 'x' l | {- nothing at all -}", "l: x l | ε"),
        ("$T \\to \\texttt{id} \\mid \\langle T \\rangle !$", "T: id | T '!'"),
        ("l -> x (l)?", "l: x l?"),
        ("列表 L → x L | y", "L: x L | y"),
        ("A -> x A y | 0", "A: x A y | '0'"),
        ("nat -> succ nat | 0", "nat: succ nat | '0'"),
        ("S -> x S | ,", "S: x S | ','"),
        ("S -> xSy | xzy | z", "S: x S y | x z y | z"),
        ("c -> c <=> x | x", "c: c '<=>' x | x"),
        ("$L \\to xL \\; | \\; \\lambda$", "L: x L | ε"),
        ("L &\\to x L \\\\\nL &\\to \\epsilon", "L: x L | ε"),
        ("k ::= [a-f | 0-9] ';'", "k: '[0-9a-f]' ';'"),
        ("k ::= [a\\] ';'", "k: '[\\\\\\\\a]' ';'"),
        ("@@grammar::G\npair::P = key:w '=' ~ @+:w $ ;\nw = 'x' ;", "pair: w '=' w ;; w: x"),
        ("＜句＞ ::= ＜句＞ x | y", "句: 句 x | y"),
    ],
)
def test_the_file_decides(text, meant):
    definition = read(text)
    assert (rules_of(definition), definition.diagnostics) == (meant, ())


@pytest.mark.parametrize(
    ("text", "topic", "answer", "evidence"),
    [
        ("a -> a '-' b | b\nb -> ( a ) | x", "( )", "terminals", "a would derive itself"),
        ("t -> red* | green* | blue* | grey* | pink* | tan*", "* + ?", "operators", "cling"),
        ("r -> x {, x} {l}\nl -> x l | x", "{l} in r", "operators", "hug"),
        (
            "a -> b\nb -> c\nc -> d\nd -> x\ntop -> a a",
            "the start symbol",
            "top",
            "no rule would use top",
        ),
    ],
)
def test_a_guess_has_its_evidence(text, topic, answer, evidence):
    (guess,) = (each for each in read(text).reading.guesses if each.topic == topic)
    assert (guess.answer, evidence in guess.evidence) == (answer, True), guess


@pytest.mark.parametrize(
    ("text", "line", "other"),
    [
        ("f -> x {, x} b\nb -> {xs}\nxs -> x xs | x", 2, None),
        ("t -> x | y\np -> char* t", 2, None),
        ("a -> x b {X}\nb -> y {Y}\n | z {Z}", 1, None),
        ("a -> x b (done)\nb -> y (todo)", 1, "a: x b '(' done ')' ;; b: y '(' todo ')'"),
        ("xs -> it xs | 0\nit -> x", 1, "xs: it xs | '0' ;; it: x"),
        ("N -> D{D}\nD -> 1 | 2", 1, "N: D '{' D '}' ;; D: '1' | '2'"),
        ("d -> t id ;\nt -> id id ;", 1, "d: t id ';' ;; t: id id ';'"),
    ],
)
def test_a_close_call_warns_and_its_line_settles_it(text, line, other):
    first = read(text)
    (warning,) = (each for each in first.diagnostics if each.line == line)
    (guess,) = (each for each in first.reading.guesses if warning.message.startswith(str(each)))
    flipped = read(f'%read "{guess.topic}" as {guess.rivals[0].answer}\n{text}')
    assert rules_of(flipped) == other if other else rules_of(flipped) != rules_of(first)
    assert not any(guess.topic in each.message for each in flipped.diagnostics)


def test_a_real_fault_in_a_file_that_quotes_is_not_read_away():
    assert rules_of(read("s = { o } ';' '.' ;\no = [ 'x' ] ;")) == "s: o* ';' '.' ;; o: x?"


def test_a_declaration_is_checked():
    with pytest.raises(ParsedbgError, match=r"g:1:1: .*\( \) can be read as terminals, operators"):
        read('%read "( )" as nonsense\ns -> ( s ) | x')
    with pytest.raises(ParsedbgError, match='expected  %read "TOPIC" as ANSWER'):
        read("%read braces\ns -> x")
    (warning,) = read('%read "{ }" as terminals\ns -> x').diagnostics
    assert "no effect" in warning.message


@pytest.mark.parametrize(
    ("codec", "text"),
    [
        ("cp1253", "L -> x L | ε\n"),
        ("cp1253", "L -> x L | λ\n"),
        ("gb18030", "L -> x L | ε\n"),
        ("gb18030", "＜数＞ ::= ０｜１\n＜式＞ ::= ＜数＞｛＋＜数＞｝\n"),
        ("cp932", "L → x L | ε\n"),
        ("cp437", "L -> x L | ε\n"),
        ("cp1252", "vowel -> a | o | å | ä | ö\n"),
        ("cp1252", "s -> blå s | ''\n"),
    ],
)
def test_the_score_judges_the_code_page(codec, text, tmp_path):
    (tmp_path / "g").write_bytes(text.encode(codec))
    assert read_grammar_file(str(tmp_path / "g")).text == text


def test_a_grammar_that_is_all_comment_is_read_with_a_warning():
    definition = read("/*\n * s = 'a' t .\n * t = 'b' .\n */\n")
    assert rules_of(definition) == "s: a t ;; t: b"
    assert "whole file is a comment" in definition.diagnostics[0].message
