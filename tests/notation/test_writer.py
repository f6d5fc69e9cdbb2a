import random
from contextlib import suppress

import pytest
import regex

from parsedbg.grammar.build import build_grammar
from parsedbg.grammar.definition import (
    Alternative,
    Definition,
    Lexicon,
    PrecedenceLevel,
    Reading,
    TokenRule,
)
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.expressions import Choice, Reference, Repeat, Sequence
from parsedbg.grammar.source import Source
from parsedbg.notation.reader import read_grammar
from parsedbg.notation.writer import write_grammar
from tests.support.driving import GRAMMARS, grammar_of

PIECES = [
    *"aSeε'\"\\<>|()[]{}*+?#%/;:.,$ \n\t\x1b\xa0→𝑆",
    "EOF",
    "id",
    "error",
    "->",
    "%prec",
    "%%",
]


def random_definition(rng):
    names = ("".join(rng.choices(PIECES, k=rng.choice([1, 1, 2, 3]))) for _ in range(12))
    names = [name for name in dict.fromkeys(names) if name != "$"]
    nonterminals, terminals = names[:3], names[3:]

    def sequence(depth):
        return Sequence(tuple(part(depth) for _ in range(rng.randint(0, 3))))

    def part(depth):
        if not depth or rng.random() < 0.6:
            return Reference(rng.choice(names))
        if rng.random() < 0.5:
            return Choice((sequence(depth - 1), sequence(depth - 1)))
        return Repeat(part(depth - 1), rng.choice("?*+"))

    alternatives = [
        Alternative(lhs, sequence(2), precedence=rng.choice([None, None, terminals[0]]))
        for lhs in nonterminals + rng.choices(nonterminals, k=2)
    ]
    rules = [TokenRule(name, name, literal=True) for name in terminals[1:]]
    rules += [TokenRule(terminals[0], r"[/ #]\/x+", conditions=("A", "B"), begin="A")]
    source = Source("", "")
    return Definition(
        source,
        tuple(alternatives),
        rng.choice(nonterminals),
        Lexicon(source, (*rules, TokenRule(None, "//.*"))),
        Reading("", 0, 0),
        (PrecedenceLevel("left", tuple(terminals[:2])), PrecedenceLevel("right", (terminals[2],))),
        end_marker=rng.choice([None, "EOF", "$"]),
    )


def meaning(grammar):
    rules = grammar.definition.lexicon.rules
    return (
        [
            (grammar.describe(each.number), each.precedence and each.precedence[:3])
            for each in grammar.productions
        ],
        grammar.definition.end_marker,
        {
            (
                each.terminal,
                each.literal,
                regex.sub(r"\\(/)", r"\1", each.pattern),
                each.conditions,
                each.begin,
            )
            for each in rules
        },
    )


@pytest.mark.parametrize("seed", range(4))
def test_any_names_read_back(seed):
    rng = random.Random(seed)
    for _ in range(60):
        definition = random_definition(rng)
        text = write_grammar(definition)
        assert meaning(grammar_of(text)) == meaning(build_grammar(definition)), text


def test_a_yacc_grammar_keeps_its_lexer():
    yacc, lex = (Source("", (GRAMMARS / f"statements.{each}").read_text()) for each in "yl")
    for grammar in (read_grammar(yacc), read_grammar(yacc, lexer=lex)):
        assert meaning(grammar_of(write_grammar(grammar.definition))) == meaning(grammar)


def test_a_plain_grammar_is_written_plainly():
    text = "%left '+'\n%start S\n\nS -> E $\nE -> E '+' E | '(' E* ')' | id | ε\n"
    assert write_grammar(grammar_of(text).definition) == text


def test_damaged_files_are_refused_or_read_and_written():
    rng = random.Random(0)
    samples = [
        "%token n /[0-9]+/\n%left '+'\ne -> e '+' e %prec '+' | ('(' e ')')* [n] {n} # sums",
        "<a> ::= <b> {, <b>} | ε\n<b> ::= 0 | ... | 9 | ( <a> )",
        "a = 'x'..'z', 3 * b - 'y' | ? any text ?;\nb = [a-f]{1,2};",
        'a = 1*2b / %x41-5A ["x"]\nb = DIGIT',
        "S->aSb|A'\nA'->(S)|e",
        "%token A 0\n%left '+'\n%%\na: a '+' { x } a %prec '+' | \"b\" A | ;",
    ]
    read = 0
    for _ in range(600):
        letters = list(rng.choice(samples))
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(letters))
            letters[at : at + rng.randint(0, 2)] = rng.choice(PIECES)
        grammar = None
        with suppress(ParsedbgError):
            grammar = grammar_of("".join(letters))
        if grammar:
            read += 1
            again = grammar_of(write_grammar(grammar.definition))
            assert meaning(again)[:2] == meaning(grammar)[:2], "".join(letters)
    assert read > 200
