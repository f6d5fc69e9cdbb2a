"""The scanner's short cuts change no token, and slow patterns are stopped."""

import random
from itertools import count

import pytest
import regex

from parsedbg.grammar.source import Source
from parsedbg.lexer.patterns import compile_pattern, is_plain
from parsedbg.lexer.scanner import tokenize
from parsedbg.limits import Limits
from tests.support.driving import grammar_of

COMMENTS = "%skip /<[^>]*>/\n%skip / +/\nS -> '<' S | x S | ε"


@pytest.mark.parametrize("pattern", [r"[ \t]+", r"[a-z|][\w(]*", r"\+\+", "(?i:select)"])
def test_plain_patterns(pattern):
    assert is_plain(pattern)


@pytest.mark.parametrize("pattern", ["a|ab", "a*b", "(a+)+", "a*?", "a{2,}", "(?:a)b*", "(?:a+)+"])
def test_patterns_that_are_not_plain(pattern):
    assert not is_plain(pattern)


def test_a_plain_pattern_still_takes_the_longest_match():
    rng, plain = random.Random(1), 0
    for _ in range(600):
        pattern = "".join(rng.choices(["a", "b", "[ab]", ".", "a*", "b+", "a?", "|"], k=3))
        text = "".join(rng.choices("ab", k=5))
        found = compile_pattern(pattern).match(text)
        ends = [end for end in range(6) if regex.fullmatch(pattern, text[:end])]
        assert (found and found.end()) == max(ends, default=None), pattern
        plain += is_plain(pattern)
    assert plain > 50


def test_slow_matches_that_add_up_are_stopped_and_named(monkeypatch):
    # Each reading of this clock is 10 ms after the last.
    clock = count(0, 0.01).__next__
    monkeypatch.setattr("parsedbg.lexer.scanner.monotonic", clock)
    monkeypatch.setattr("parsedbg.lexer.scanner.thread_time", clock)
    grammar, source = grammar_of(COMMENTS), Source("input", "< x " * 1000)
    tokens = tokenize(grammar, source)
    assert not tokens.has(1000)
    assert "opened many times and never closed" in tokens.failure.diagnostic.message
    assert grammar.line_of(tokens.failure.diagnostic.span) == 1
    assert tokenize(grammar, source, limits=Limits(match_seconds=60)).has(2000)


def test_a_busy_machine_is_not_taken_for_a_slow_pattern(monkeypatch):
    monkeypatch.setattr("parsedbg.lexer.scanner.monotonic", count(0, 5).__next__)
    tokens = tokenize(grammar_of(COMMENTS), Source("input", "< x " * 100))
    assert tokens.has(200) and tokens.failure is None
