import pytest

from parsedbg.analysis.shortest import Shortest
from parsedbg.lexer.spelling import spell, spell_sentence
from tests.support import oracles
from tests.support.driving import grammar_of, tables_of


def test_shortest_sentences_against_enumeration():
    for seed in range(60):
        rules = oracles.random_rules(seed)
        analysis = tables_of(oracles.as_text(rules)).analysis
        grammar, shortest = analysis.grammar, Shortest(analysis)
        sentences = oracles.sentences(rules, 5)
        found = tuple(grammar.names[each] for each in shortest.sentence([grammar.start]))
        assert len(found) == min(map(len, sentences), default=max(6, len(found)))
        assert found in sentences or not sentences
        for first in {sentence[0] for sentence in sentences if sentence}:
            opening = shortest.openings(grammar.symbols[first])[grammar.start]
            assert opening.cost == min(len(each) for each in sentences if each[:1] == (first,))


def test_sentence_of_a_billion_terminals_is_refused():
    doubling = "\n".join(f"N{n} -> N{n + 1} N{n + 1}" for n in range(30))
    analysis = tables_of(doubling + "\nN30 -> x").analysis
    assert Shortest(analysis).sentence([analysis.grammar.start]) is None


@pytest.mark.parametrize(
    ("pattern", "text"),
    [
        ("[a-z]+", "x"),
        ('"[^"]*"', '""'),
        (r"[0-9]{2}-\d", "11-1"),
        ("<!--.*?-->", "<!---->"),
        (r"\u4e00+", "一"),
        ("a", None),
    ],
)
def test_pattern_is_spelt_around_the_keyword(pattern, text):
    grammar = grammar_of(f"%token WORD /{pattern}/\nS -> 'a' WORD")
    assert spell(grammar, grammar.symbols["WORD"]) == text


def test_no_spaces_where_the_lexer_has_a_use_for_them():
    grammar = grammar_of("S -> 'a' 'b' ' ' 'c'")
    assert spell_sentence(grammar, grammar.productions[1].rhs) == "ab c"
