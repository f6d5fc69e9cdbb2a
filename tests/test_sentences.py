import pytest

from parsedbg.analysis.sentences import random_sentences, shortest_sentences
from parsedbg.grammar.diagnostics import ParsedbgError
from tests.support import oracles, textbook
from tests.support.driving import tables_of


def named(analysis, sentences):
    return [tuple(analysis.grammar.names[each] for each in sentence) for sentence in sentences]


def test_the_shortest_are_those_of_a_full_listing():
    for seed in range(150):
        rules = oracles.random_rules(seed)
        analysis = tables_of(oracles.as_text(rules)).analysis
        order = analysis.grammar.symbols
        listing = sorted(oracles.sentences(rules, 5), key=lambda s: (len(s), [order[w] for w in s]))
        found = named(analysis, shortest_sentences(analysis, 12).sentences)
        assert [each for each in found if len(each) <= 5] == listing[:12], rules
        assert len(set(found)) == len(found)


def test_a_finite_language_is_listed_whole():
    found = shortest_sentences(tables_of("S -> A A | S\nA -> a | ε").analysis, 10)
    assert [len(each) for each in found.sentences] == [0, 1, 2]
    assert not found.cut_short


def test_random_sentences_are_sentences():
    checked = 0
    for seed in range(100):
        rules = oracles.random_rules(seed)
        analysis = tables_of(oracles.as_text(rules)).analysis
        short = [s for s in named(analysis, random_sentences(analysis, 4, 4, seed)) if len(s) <= 5]
        assert set(short) <= oracles.sentences(rules, 5), rules
        checked += len(short)
    assert checked > 300


@pytest.mark.parametrize("size", [20, 1200])
@pytest.mark.parametrize(
    "text",
    [
        textbook.EXPR,
        textbook.EXPR_EBNF,
        textbook.CALCULATOR,
        textbook.NO_LLK,
        "S -> S S | S | a | ε",
    ],
)
def test_random_sentences_have_about_the_size_asked_for(text, size):
    for sentence in random_sentences(tables_of(text).analysis, 3, size, 1):
        assert 0.8 * size <= len(sentence) <= 1.2 * size


def test_the_seed_decides():
    analysis = tables_of(textbook.EXPR).analysis
    assert random_sentences(analysis, 3, 20, 7) == random_sentences(analysis, 3, 20, 7)
    assert random_sentences(analysis, 3, 20, 7) != random_sentences(analysis, 3, 20, 8)


def test_the_error_token_is_avoided():
    analysis = tables_of("%%\nlist: item | list item;\nitem: error | 'a' 'b';").analysis
    found = shortest_sentences(analysis, 5).sentences + random_sentences(analysis, 5, 9, 0)
    assert {word for each in named(analysis, found) for word in each} == {"a", "b"}


def test_huge_sentences_are_refused_or_left_out():
    doubling = "".join(f"A{n} -> A{n + 1} A{n + 1}\n" for n in range(40)) + "A40 -> a"
    with pytest.raises(ParsedbgError, match="even the shortest sentence"):
        shortest_sentences(tables_of(doubling).analysis, 1)
    analysis = tables_of("S -> b | A0\n" + doubling).analysis
    assert shortest_sentences(analysis, 2) == ([(0,)], True)
    assert random_sentences(analysis, 1, 100, 0) == [(0,)]
