"""Changing a guess, and writing the guesses into the grammar."""

from dataclasses import replace

from parsedbg.grammar.definition import TokenRule
from parsedbg.grammar.diagnostics import ParsedbgError, counted, listed
from parsedbg.grammar.guesses import OPEN, Basis, Guess, Rival
from parsedbg.grammar.model import EXPANSIONS, Grammar
from parsedbg.grammar.source import NOWHERE
from parsedbg.notation.dialect import Answer, Dialect, declaration
from parsedbg.notation.encodings import other_encodings
from parsedbg.notation.tokens.lexicon import AS_WRITTEN, COMMENT, token_topic
from parsedbg.notation.writer import token_line
from parsedbg.session.registry import CommandError
from parsedbg.session.setup import Setup
from parsedbg.tables.methods import Tables

EXPANSION, ENCODING = "EBNF for LR", "the encoding"
_COMPARED_TOKENS = 20_000


def guesses_of(setup: Setup, tables: Tables, with_expansion: bool = True) -> list[Guess]:
    """Those of the reader, with the encoding and the expansion. The least certain come first."""
    guesses = list(tables.grammar.definition.reading.guesses)
    if not setup.encoding and (others := other_encodings(setup.grammar)):
        rivals = tuple(Rival(each, OPEN / 2) for each in others)
        evidence = "its letters and its rules make less sense"
        guesses.append(
            Guess(ENCODING, setup.grammar.encoding, Basis.FILE, evidence, rivals, NOWHERE)
        )
    if tables.grammar.helpers and with_expansion:
        guesses.append(_expansion(tables))
    return sorted(guesses, key=lambda each: (each.basis is Basis.FILE, each.rivals[0].margin))


def _expansion(tables: Tables) -> Guess:
    expansion, method, right, left = tables.choice()
    other = next(each for each in EXPANSIONS if each != expansion)
    evidence = f"{method.title} needs no other" if left is None else ""
    if left is not None and right is not None:
        ours, theirs = (left, right) if expansion == "left" else (right, left)
        evidence = f"{method.title} would have {counted(theirs, 'conflict')}, against {ours:,}"
    basis = Basis.USER if tables.expansion else Basis.FILE
    rival = Rival(f"{other}-recursive", OPEN / 2 if expansion == "left" else OPEN)
    return Guess(EXPANSION, f"{expansion}-recursive", basis, evidence, (rival,), NOWHERE)


def answered(setup: Setup, guess: Guess, answer: str) -> Setup:
    """For any guess but the encoding, which takes the file's bytes."""
    if guess.basis is Basis.DECLARATION:
        raise CommandError(f"the grammar declares how to read {guess.topic}: e edits it")
    if guess.topic == EXPANSION:
        return replace(setup, expansion="left" if answer.startswith("left") else "right")
    dialect = setup.overrides.dialect.only(Basis.USER)
    dialect = dialect.with_answer(guess.topic, Answer(answer, Basis.USER))
    return replace(setup, overrides=replace(setup.overrides, dialect=dialect))


def with_declarations(setup: Setup, tables: Tables) -> tuple[str, int]:
    """The grammar's text below lines that settle its guesses, and how many lines those are.

    Tokens get `%token` and `%skip` if the grammar and the input then read the same.
    """
    grammar = tables.grammar
    guesses = [each for each in grammar.definition.reading.guesses if _is_worth_declaring(each)]
    if not guesses:
        raise CommandError("nothing is guessed that a declaration could settle")
    if grammar.definition.reading.notation in ("yacc", "antlr", "lark"):
        topics = listed([each.topic for each in guesses[:3]], "and")
        raise CommandError(f"such a file has no place to declare {topics}; --token and --skip do")
    for lines in (_as_token_rules(grammar, guesses), _as_answers(guesses)):
        text = "\n".join([*lines, "", setup.grammar.text])
        if _reads_alike(setup, tables, text):
            return text, len(lines)
    raise CommandError("with declarations this grammar would be read differently, so it stays")


def _is_worth_declaring(guess: Guess) -> bool:
    if guess.basis is not Basis.FILE:
        return guess.basis is not Basis.DECLARATION
    is_keyword = guess.topic.startswith(token_topic("")) and guess.answer == AS_WRITTEN
    return guess.rivals[0].margin < OPEN and not is_keyword


def _as_answers(guesses: list[Guess]) -> list[str]:
    return [declaration(each.topic, each.answer) for each in guesses]


def _as_token_rules(grammar: Grammar, guesses: list[Guess]) -> list[str]:
    by_topic = {each.topic: each for each in guesses if each.answer != AS_WRITTEN}
    skips = any(each.answer == COMMENT and each.span == NOWHERE for each in guesses)
    rules: list[TokenRule] = []
    for rule in grammar.definition.lexicon.rules:
        is_guessed = token_topic(rule.terminal) in by_topic if rule.terminal else skips
        is_own_name = rule.literal and rule.pattern == rule.terminal
        rules += [rule] if rule.implied and is_guessed and not is_own_name else []
    covered = {token_topic(rule.terminal) for rule in rules if rule.terminal}
    others = [each for each in guesses if each.topic not in covered]
    others = [each for each in others if each.answer != COMMENT or each.span != NOWHERE]
    return [*_as_answers(others), *(token_line(rule, (), ()) for rule in rules)]


def _reads_alike(setup: Setup, tables: Tables, text: str) -> bool:
    overrides = replace(setup.overrides, dialect=Dialect())
    declared = replace(setup, grammar=replace(setup.grammar, text=text), overrides=overrides)
    try:
        again = replace(declared, guesses_from_input=False).read()
    except ParsedbgError:
        return False
    return _outcome(setup, tables) == _outcome(declared, again)


def _outcome(setup: Setup, tables: Tables) -> object:
    grammar, tokens = tables.grammar, setup.tokens(tables.analysis)
    count = 0 if tokens is None else _COMPARED_TOKENS
    read = [(tokens.name(at), tokens.span(at)) for at in range(count) if tokens and tokens.has(at)]
    return [grammar.describe(each.number) for each in grammar.productions], read
