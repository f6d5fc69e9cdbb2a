"""Diagnoses of random grammars, against plain definitions."""

import random
from contextlib import suppress

import pytest

from parsedbg.engine.run import Run
from parsedbg.engine.timeline import Move
from parsedbg.explain.rejection.diagnosis import diagnose
from parsedbg.explain.rejection.findings import Cause
from parsedbg.explain.rejection.search import successful_turns
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.tables.methods import method_named
from parsedbg.views.rejection import diagnosis_message
from tests.support import oracles, regular_grammars
from tests.support.driving import finished_run, tables_of

PARSERS = ("ll1", "ll2", "rll1", "lr0", "slr", "lalr", "ielr", "lr1")
LONGEST = 4


def with_precedence(rules, seed):
    rng = random.Random(seed)
    used = sorted({symbol for _, rhs in rules for symbol in rhs if symbol.islower()})
    ranked = rng.sample(used, rng.randint(0, len(used))) if seed % 2 else []
    lines = [f"%{rng.choice(['left', 'right', 'nonassoc'])} '{each}'\n" for each in ranked]
    return "".join(lines) + oracles.as_text(rules)


def completes(rules, stack, rest):
    """Whether an LR parser could get from this stack and the rest of a word to the start symbol.

    A primed symbol derives a stack, up to and including its top, and then a part of the rest.
    """
    if not stack:
        return oracles.derives(rules, [rules[0][0]], rest)
    cut = []
    for start in range(len(stack)):
        for lhs, rhs in rules:
            for dot in range(len(rhs) + 1):
                end = start + dot
                if tuple(stack[start:end]) != rhs[:dot]:
                    break
                if end == len(stack):
                    cut.append((f"{lhs}'{start}", rhs[dot:]))
                elif dot < len(rhs):
                    cut.append((f"{lhs}'{start}", (f"{rhs[dot]}'{end}", *rhs[dot + 1 :])))
    return oracles.derives([*cut, *rules], [f"{rules[0][0]}'0"], rest)


def can_succeed(rules, run, cursor, word):
    names, rest = run.grammar.names, word[run.timeline.positions[cursor] :]
    cells = [cell for cell in run.stack(cursor) if cell]
    if run.table.method.key == "rll1":
        return oracles.derives(
            rules, [each for cell in cells for each in to_come(run, cell, cells)], rest
        )
    symbols = [names[run.machine.symbol(cell)] for cell in cells]
    if run.machine.bottom_up:
        return completes(rules, symbols[::-1], rest)
    return oracles.derives(rules, symbols, rest)


def to_come(run, cell, cells):
    """What a call frame has yet to derive, in a grammar without EBNF."""
    instruction, grammar = run.machine.instruction(cell), run.grammar
    if instruction.arms:
        return [grammar.names[instruction.rule]]
    if not instruction.path:
        return []
    dot = instruction.path[0] + (cell != cells[0])
    return [grammar.names[each] for each in grammar.productions[instruction.production].rhs[dot:]]


def steered(run):
    turns = successful_turns(run, {})
    choices = {turn.step: turn.needed for turn in turns if turn.needed}
    branch = Run(run.table, run.tokens, choices=choices)
    branch.finish()
    return branch


@pytest.mark.parametrize("seed", range(60))
def test_a_sentence_is_told_from_a_faulty_input_and_led_to_acceptance(seed):
    rules = oracles.random_rules(seed)
    tables, language = tables_of(with_precedence(rules, seed)), oracles.sentences(rules, LONGEST)
    sample = random.Random(seed).sample(sorted(language), min(len(language), 12))
    words = [*sample, *oracles.words(2)]
    for parser in PARSERS:
        table = tables.get(method_named(parser))
        for word in words:
            run = finished_run(table, " ".join(word))
            found = diagnose(run)
            assert (found is None or found.in_language) == (word in language), (parser, word)
            if found is None or not found.in_language:
                continue
            assert f"at step {found.step} " in diagnosis_message(run, found)
            branch = steered(run)
            assert branch.accepted, (parser, word)
            assert branch.timeline.values[: found.step] == run.timeline.values[: found.step]
            if found.step > (parser == "rll1"):
                assert can_succeed(rules, run, found.step, word), (parser, word)
            if run.timeline.moves[found.step] not in (Move.ERROR, Move.STOP):
                assert not can_succeed(rules, run, found.step + 1, word), (parser, word)
            assert found.cause is Cause.CONFLICT or table.grammar.precedence


@pytest.mark.parametrize("seed", range(30))
def test_every_parser_names_the_same_real_error(seed):
    rules = oracles.random_rules(seed)
    tables = tables_of(oracles.as_text(rules))
    beginnings = {each[:cut] for each in oracles.first_k(rules, 3)["S"] for cut in range(4)}
    for word in sorted(set(oracles.words(3)) - beginnings):
        first_bad = next(at for at in range(3) if word[: at + 1] not in beginnings)
        for parser in PARSERS:
            found = diagnose(finished_run(tables.get(method_named(parser)), " ".join(word)))
            assert (found.cause, found.span.start) == (Cause.INPUT, 2 * first_bad), (parser, word)


def tables_with_sentences(seed):
    while True:
        with suppress(ParsedbgError):
            tables = tables_of(regular_grammars.random_ebnf(seed))
            if regular_grammars.language(tables.grammar.definition, 3):
                return tables
        seed += 1000


@pytest.mark.parametrize("seed", range(40))
def test_sentences_of_regular_right_sides_are_led_to_acceptance(seed):
    tables = tables_with_sentences(seed)
    for word in sorted(regular_grammars.language(tables.grammar.definition, 3))[:15]:
        for parser in ("ll1", "rll1", "lalr"):
            run = finished_run(tables.get(method_named(parser)), " ".join(word))
            assert run.accepted or (diagnose(run).turn and steered(run).accepted), (parser, word)
