import pytest

from parsedbg.analysis.earley import Recogniser
from parsedbg.limits import Budget, OutOfWork
from tests.support import oracles
from tests.support.driving import tables_of


def read_all(recogniser, terminals):
    return all(map(recogniser.read, terminals))


def recogniser_of(text, work=10**7):
    tables = tables_of(text)
    return Recogniser(tables.analysis, Budget(work)), tables.grammar


@pytest.mark.parametrize("seed", range(150))
def test_it_accepts_what_the_rules_derive(seed):
    rules = oracles.random_rules(seed)
    recogniser, grammar = recogniser_of(oracles.as_text(rules))
    found = set()
    for word in oracles.words(5):
        recogniser.go_back(0)
        terminals = [grammar.symbols.get(each, -1) for each in word]
        if read_all(recogniser, terminals) and recogniser.accepts():
            found.add(word)
    assert found == oracles.sentences(rules, 5)


def test_it_stops_at_the_first_terminal_that_no_sentence_has():
    recogniser, grammar = recogniser_of("E -> E + E | ( E ) | id")
    assert not read_all(
        recogniser, [grammar.symbols[each] for each in ["id", "+", "id", ")", "id"]]
    )
    assert (len(recogniser), grammar.names_in(recogniser.expected())) == (3, ["+", "$"])


def test_a_yacc_rule_can_shift_the_end_marker():
    recogniser, grammar = recogniser_of("%token END 0\n%%\ns: 'a' END;")
    assert not recogniser.accepts()
    assert recogniser.read(grammar.symbols["a"]) and recogniser.accepts()


def test_right_recursion_takes_linear_work():
    recogniser, grammar = recogniser_of("L -> a L | ε", work=20_000)
    assert read_all(recogniser, [grammar.symbols["a"]] * 2000) and recogniser.accepts()


def test_work_is_bounded():
    recogniser, grammar = recogniser_of("S -> S S | a", work=20_000)
    with pytest.raises(OutOfWork):
        read_all(recogniser, [grammar.symbols["a"]] * 2000)
