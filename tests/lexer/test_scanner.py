import pytest

from parsedbg.grammar.source import Source
from parsedbg.lexer.scanner import tokenize
from parsedbg.lexer.tokens import UNKNOWN
from parsedbg.limits import Limits
from tests.support import textbook
from tests.support.driving import grammar_of, run_of


def tokens_of(grammar, text, **options):
    tokens = tokenize(grammar_of(grammar), Source("input", text), **options)
    tokens.has(len(text) + 1)
    return tokens


def names(grammar, text, **options):
    tokens = tokens_of(grammar, text, **options)
    return " ".join(map(tokens.name, range(len(tokens.terminals))))


@pytest.mark.parametrize("text", ["a + b * c", "id+id*id", "\tfoo +\n bar*baz\n", "a+b*c $"])
def test_textbook_grammars_need_no_set_up(text):
    assert names(textbook.EXPR, text) == "id + id * id $"


def test_the_longest_alternative_wins_inside_a_pattern():
    grammar = "%token A /\\+|\\w+/\n%token B /=|\\+=/\n%token C /<|<=|<=>/\nS -> A B C"
    assert names(grammar, "x += + = <=>") == "A B A B C $"


def test_a_literal_beats_a_pattern_and_an_earlier_pattern_a_later():
    grammar = "%token HEX /[a-f]+/\n%token WORD /[a-z]+/\nS -> HEX WORD 'add'"
    assert names(grammar, "add adds ad") == "add WORD HEX $"


def test_a_lazy_pattern_stays_lazy():
    grammar = "%skip /\\s+/\n%skip /\\/\\*.*?\\*\\//\nS -> a b"
    assert names(grammar, "/* one */ a /* two */ b") == "a b $"


def test_a_pattern_can_look_behind():
    assert names("%token B /(?<=a)b/\nS -> 'a' B", "ab") == "a B $"


def test_an_unknown_character_is_an_error_at_its_place():
    run = run_of(textbook.EXPR, "a +\n  @ b")
    position = run.errors[0].position
    assert run.tokens.terminal(position) == UNKNOWN
    assert run.tokens.source.locate(run.tokens.span(position).start) == (2, 3)


def test_names_are_read_without_the_token_rules():
    assert names(textbook.EXPR, "id + x $", names=True) == "id + x $"
    assert tokens_of(textbook.EXPR, "id + x", names=True).terminal(2) == UNKNOWN


def test_the_last_newline_is_no_error_where_white_space_counts():
    assert names("S -> 'a' ' ' 'a'", "a a\n") == "a ' ' a $"


def test_only_what_is_asked_for_is_read():
    tokens = tokenize(grammar_of(textbook.EXPR), Source("input", "a + " * 50_000))
    assert tokens.name(3) == "+"
    assert len(tokens.terminals) < 1000


def test_a_pattern_that_backtracks_badly_is_stopped_and_named():
    grammar = "S -> X\n%token X /(a|aa)+b/"
    tokens = tokens_of(grammar, "a" * 80 + "!b", limits=Limits(match_seconds=0.05))
    assert str(tokens.failure).startswith("test.bnf:2:")
    assert "input:1:1" in str(tokens.failure)
