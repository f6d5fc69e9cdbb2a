"""The other answers that might get an input past the place where it fails."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from typing import NamedTuple

from parsedbg.evidence.attempts import Attempt, Stop
from parsedbg.grammar.guesses import OPEN, Basis, Guess
from parsedbg.lexer.fixed import fixed_spellings
from parsedbg.lexer.tokens import UNKNOWN
from parsedbg.notation.characters import quote, unescape
from parsedbg.notation.comment_styles import COMMENT_STYLES, RARE_COMMENT_STYLES
from parsedbg.notation.context import START
from parsedbg.notation.spellings import CHARACTER, CLASSES, DECIMAL, INTEGER, NEGATIVES, STRING
from parsedbg.notation.tokens.lexicon import (
    COMMENT,
    EMPTY_LINES,
    LETTER_CASE,
    SPACES,
    answer_of,
    comment_topic,
    meanings_in,
    token_topic,
)
from parsedbg.notation.tokens.names import KEYWORDS, names_operators, parts_of, sense_of

_SIGNS = re.compile(r"""[^\w\s"']{1,3}""")
_WORD = re.compile(r"[^\W\d]\w*")
_REMARK = re.compile(r"(?<=[ \t])[;%]+ *([^\W\d]{2,}) +([^\W\d]+)")
_MOST_FLIPS = 12
_SAMPLE = 10_000


class Proposal(NamedTuple):
    topic: str
    answer: str
    least_gain: int
    """The tokens by which it must get further, in an input that stays wrong even so."""
    margin: float | None = None
    """For another reading of the rules: by how much the file prefers the present one."""


def proposals(attempt: Attempt) -> Iterator[Proposal]:
    """The likeliest first. None changes what the file declares or has ruled out."""
    definition = attempt.grammar.definition
    if not definition.declares_tokens:
        yield from _comments(attempt)
        yield from _layout(attempt)
    for stop in attempt.stops:
        yield from _token_texts(attempt, stop)
    flips = [
        Proposal(guess.topic, rival.answer, 8, rival.margin)
        for guess in definition.reading.guesses
        if guess.basis is Basis.FILE and not guess.topic.startswith(token_topic(""))
        for rival in guess.rivals
        if rival.margin < OPEN
    ]
    # An input that only a part of the grammar derives is wrong, or --start names that part.
    is_first = definition.start == definition.alternatives[0].lhs
    flips = [each for each in flips if each.topic != START or is_first]
    yield from sorted(flips, key=lambda each: each.margin or 0)[:_MOST_FLIPS]


def _comments(attempt: Attempt) -> Iterator[Proposal]:
    text, failure = attempt.text, attempt.stops[0]
    rules = attempt.grammar.definition.lexicon.rules
    if any(rule.terminal is None and rule.span.end for rule in rules):
        return  # The grammar has a rule for its comments.
    for style in (*COMMENT_STYLES, *RARE_COMMENT_STYLES):
        if style.opener not in text:
            continue
        starts = [stop.start for stop in attempt.stops if text.startswith(style.opener, stop.start)]
        starts = [start for start in starts if re.compile(style.pattern).match(text, start)]
        begins_line = re.search(rf"(?m)^[ \t]*{re.escape(style.opener)}", text) is not None
        if style in RARE_COMMENT_STYLES:
            is_unmatched = failure.start in starts and failure.terminal == UNKNOWN
            is_pascal = style.opener == "{" and {"begin", "BEGIN"} & attempt.grammar.symbols.keys()
            is_prose = re.compile(r"\W+\w+\s+\w").match(text, failure.start) or style.opener in ";%"
            is_code = re.compile(r"\{[^}]*[=;][^}]*\}").match(text, failure.start)
            is_shown = is_unmatched and bool(
                (begins_line and is_prose)
                or (is_pascal and not is_code)
                or _is_remark(attempt, failure.start)
            )
        elif style.has_closer:
            is_shown = begins_line or bool(starts)
        else:
            # In `a // b` the first slash fits, and in `a#b` nothing sets the sign apart.
            is_apart = not text[failure.start - 1 : failure.start].isalnum()
            is_shown = begins_line or (failure.start in starts and is_apart)
        if is_shown:
            yield Proposal(comment_topic(style), COMMENT, 0)


def _is_remark(attempt: Attempt, start: int) -> bool:
    """`; adds one` after some code. Two names in a row are seldom more code."""
    match = _REMARK.match(attempt.text, start)
    keywords = {each.lower() for each in fixed_spellings(attempt.grammar).values()}
    return match is not None and keywords.isdisjoint(map(str.lower, match.groups()))


def _layout(attempt: Attempt) -> Iterator[Proposal]:
    failure, text = attempt.stops[0], attempt.text
    at_line_end = text[failure.start : failure.start + 1] in ("", "\n")
    if at_line_end or failure.terminal == attempt.grammar.end:
        yield from [Proposal(*EMPTY_LINES, 1)] if attempt.tokens.starting_with("\n") else ()
    texts = fixed_spellings(attempt.grammar).values()
    if " " not in texts and any(" " in each for each in texts):
        yield Proposal(*SPACES, 3)
    words = set(_WORD.findall(text[: failure.end + _SAMPLE]))
    folded = {word.lower() for word in words}
    others = [each for each in texts if each[1:] and each.lower() in folded and each not in words]
    exact = [each for each in texts if each in words]
    # One keyword in another case is a slip, unless the slip is the grammar's or capitals are names.
    is_odd_one = exact and all(map(str.isupper, exact)) and others and others[0].upper() in words
    if others[1:] or is_odd_one or (others and others[0].isupper() and not exact):
        yield Proposal(*LETTER_CASE, 3)


def _token_texts(attempt: Attempt, stop: Stop) -> Iterator[Proposal]:
    """For each named token that could stand at `stop`, the meanings that fit the text there."""
    grammar, text = attempt.grammar, attempt.text
    guesses = {guess.topic: guess for guess in grammar.definition.reading.guesses}
    word = match[0] if (match := _WORD.match(text, stop.start)) else ""
    others: list[Proposal] = []
    for name in grammar.names_in(stop.expected):
        guess = guesses.get(topic := token_topic(name))
        if guess and guess.basis in (Basis.DECLARATION, Basis.USER):
            continue
        known = meanings_in(guess.answer) if guess else []
        for rival in guess.rivals if guess else ():
            added = [each for each in meanings_in(rival.answer) if each not in known]
            reach = max((_end_of(each, text, stop.start) for each in added), default=0)
            # `VAR` may stand for a name, but not where another token does already.
            is_taken = stop.terminal != UNKNOWN and reach <= stop.end
            if reach and rival.margin < OPEN and not (is_taken and sense_of(name).may_be_keyword):
                yield Proposal(topic, rival.answer, 3)
        negatives = [NEGATIVES[each] for each in known if each in NEGATIVES]
        if negatives and _is_signed_number(attempt, stop):
            yield Proposal(topic, answer_of(dict.fromkeys(known + negatives)), 3)
        if re.search(rf"\b{re.escape(name)}\b", text):
            continue
        if name[1:].isupper() and word and _is_akin(word, name, bool(known)):
            yield Proposal(topic, answer_of([quote(word)]), 3)
        if name in grammar.definition.unbound:
            kept = known if names_operators(name) else []
            others += (
                Proposal(topic, answer_of(kept + each), 3)
                for each in _unmatched(attempt, stop, name)
            )
    yield from others


def _is_signed_number(attempt: Attempt, stop: Stop) -> bool:
    """Only in data, such as JSON. Among operators, a minus sign would be one of them."""
    if stop.terminal != UNKNOWN or not re.compile("-[0-9]").match(attempt.text, stop.start):
        return False
    rules = attempt.grammar.definition.lexicon.rules
    return not any(rule.literal and rule.pattern in ("+", "-", "*", "/") for rule in rules)


def _is_akin(word: str, name: str, has_meaning: bool) -> bool:
    """`num` for `TYPE_NUM`, `Reg` for `DECL_REGISTER`, `getHeight` for `GET_HEIGHT`."""
    parts, plain = parts_of(name), word.lower().replace("_", "")
    if len(parts) == 1:
        return (
            not has_meaning
            and len(plain) > 3
            and _begins(plain, parts[0])
            and not KEYWORDS.fullmatch(name)
        )
    is_part = len(plain) > 2 and any(part.startswith(plain) for part in parts)
    return plain == "".join(parts) or (is_part and (not has_meaning or "type" in parts))


def _begins(one: str, other: str) -> bool:
    return one.startswith(other) or other.startswith(one)


def _is_doubtful(guess: Guess) -> bool:
    """As `EQUAL` is, which may be `=` or `==`, unlike `COMMA`."""
    return guess.basis is Basis.FILE and any(meanings_in(each.answer) for each in guess.rivals)


def _end_of(meaning: str, text: str, start: int) -> int:
    pattern = CLASSES.get(meaning) or re.escape(unescape(meaning[1:-1]))
    match = re.compile(pattern).match(text, start)
    return match.end() if match else 0


def _unmatched(attempt: Attempt, stop: Stop, name: str) -> Iterator[list[str]]:
    """What the text at `stop` could be, if it is no token yet."""
    grammar, text = attempt.grammar, attempt.text
    # What another name was only guessed to mean is still free.
    guessed = {guess.topic for guess in grammar.definition.reading.guesses if _is_doubtful(guess)}
    fixed = fixed_spellings(grammar).items()
    spelt = {each for at, each in fixed if token_topic(grammar.names[at]) not in guessed}
    rules = grammar.definition.lexicon.rules
    spelt |= {
        r.pattern for r in rules if r.literal and token_topic(r.terminal or "") not in guessed
    }
    if signs := _SIGNS.match(text, stop.start):
        texts = (signs[0][:length] for length in range(len(signs[0]), 0, -1))
        single = (each for each in texts if not (each[1:] and re.search(r"[][(){},;]", each)))
        yield from ([quote(each)] for each in single if each not in spelt)
    elif name[1:].isupper() and (word := _WORD.match(text, stop.start)):
        # A word much like the name is that keyword, misspelt.
        is_keyword = word[0] in spelt or get_close_matches(word[0].upper(), [name.upper()])
        if not is_keyword and (stop.terminal == UNKNOWN or parts_of(name)[1:]):
            yield [quote(word[0])]
    elif name[1:].isupper() and stop.terminal == UNKNOWN:
        for meanings in ([INTEGER], [INTEGER, DECIMAL], [STRING], [CHARACTER]):
            if any(_end_of(each, text, stop.start) for each in meanings):
                yield meanings
