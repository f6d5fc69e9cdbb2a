"""Asks what the terminals without a pattern stand for, and puts the token rules together."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace

from parsedbg.grammar.definition import Alternative, Definition, Lexicon, TokenRule
from parsedbg.grammar.expressions import (
    Choice,
    Expression,
    Reference,
    Sequence,
    references,
    subexpressions,
)
from parsedbg.grammar.guesses import OPEN
from parsedbg.grammar.source import NOWHERE, Source, Span
from parsedbg.notation.comment_styles import COMMENT_STYLES, RARE_COMMENT_STYLES, CommentStyle
from parsedbg.notation.context import Context
from parsedbg.notation.dialect import Candidate, Question
from parsedbg.notation.patterns import check_pattern, literal_pattern
from parsedbg.notation.spellings import CLASSES, NAME, implied_rules, usual_meanings
from parsedbg.notation.tokens.names import KEYWORDS, Sense, names_operators, parts_of, sense_of

AS_WRITTEN = "written"
# The questions that only an input can raise, each with the answer that it may lead to.
OVERLAPS = "overlapping tokens", "what the parser can take"
LETTER_CASE = "keywords", "any letter case"
SPACES = "spaces in quotes", "any white space"
EMPTY_LINES = "empty lines", "white space"
COMMENT = "a comment"

_MEANING = re.compile(r"""'(?:\\.|[^'\\])+'|"(?:\\.|[^"\\])+"|""" + "|".join(CLASSES))
_VALUE_RULE = re.compile(r"(?i)fa[ck]?tor|prim|atom|val|lit|const|term|exp|operand|num")


def token_topic(name: str) -> str:
    return f"token {name}"


def comment_topic(style: CommentStyle) -> str:
    return f"{style.name} in the input"


def is_about_tokens(topic: str) -> bool:
    findings = (OVERLAPS, LETTER_CASE, SPACES, EMPTY_LINES)
    is_finding = any(topic == each for each, _ in findings)
    return is_finding or topic.startswith(token_topic("")) or topic.endswith(" in the input")


def meanings_in(answer: str) -> list[str]:
    return _MEANING.findall(answer)


def answer_of(meanings: Collection[str]) -> str:
    return " or ".join(meanings) or AS_WRITTEN


@dataclass
class Terminals:
    """Those that have no pattern."""

    spellings: dict[str, str]
    quoted: Collection[str]
    places: Mapping[str, Span]
    values: Collection[str] = ()
    """The names that stand where numbers and strings do."""
    types: Collection[str] = ()
    """Those that are only listed among types."""
    are_quoted: bool = False
    """Whether the file quotes its keywords, so that a bare word is none."""


def guessed_rules(
    context: Context, terminals: Terminals, declared: Collection[TokenRule]
) -> tuple[list[TokenRule], tuple[str, ...]]:
    """Also gives the names whose text only an input can show."""
    spellings, quoted = terminals.spellings, terminals.quoted
    taken = {rule.pattern for rule in declared if rule.literal} | set(spellings.values())
    guesser = _Guesser(context, terminals, taken)
    # Of names with one meaning the earlier wins, and the usual one comes first.
    names = dict.fromkeys([*guesser.usual, *spellings])
    rules = implied_rules(spellings, quoted, {name: guesser.meanings(name) for name in names})
    classes = {rule.terminal for rule in rules if rule.pattern in CLASSES.values()}
    ignores_case = _is_shown(context, LETTER_CASE, AS_WRITTEN, NOWHERE)
    stretches = _is_shown(context, SPACES, AS_WRITTEN, NOWHERE)
    for name, text in spellings.items():
        is_keyword = re.search(r"[^\W\d]{2}", text) and (
            name not in classes or KEYWORDS.match(text)
        )
        if (ignores_case and is_keyword) or (stretches and " " in text):
            pattern = _with_any_spaces(text) if stretches else literal_pattern(text)
            pattern = f"(?i:{pattern})" if ignores_case else pattern
            rules[:0] = [TokenRule(name, pattern, implied=True)] if pattern else []
    if stretches:
        rules.append(TokenRule(None, r"[^\S\n]+", implied=True))
    return rules, tuple(filter(guesser.is_unbound, spellings))


def _with_any_spaces(text: str) -> str:
    """For `"if ("` and `"let "`, whose spaces only show how programs are laid out."""
    pattern = literal_pattern(text.strip(" "))
    return re.sub(" +", r"\\s*", re.sub(r"(?<=\w) +(?=\w)", r"\\s+", pattern))


class _Guesser:
    def __init__(self, context: Context, terminals: Terminals, taken: set[str]) -> None:
        self._context, self._terminals, self._taken = context, terminals, taken
        spellings, quoted = terminals.spellings, terminals.quoted
        self.usual = usual_meanings(spellings, quoted, taken)
        self._quotes_names = any(name in self.usual for name in quoted)
        senses = [sense_of(text) for name, text in spellings.items() if name not in quoted]
        signs = [each for each in senses if each.meanings and not each.meanings[0][1].isalpha()]
        signs = [each for each in signs if not each.is_class]
        self._names_signs = len(signs) > max(2, sum(not text[0].isalnum() for text in taken))
        self._sure = {m for sense in senses if not sense.may_be_keyword for m in sense.meanings}

    def _sense(self, name: str) -> Sense:
        """What the name says, as far as this file lets it."""
        terminals, text = self._terminals, self._terminals.spellings[name]
        sense = sense_of(text) if re.match(r"[^\W\d]", text) else Sense()
        is_keyword = sense.may_be_keyword and name not in terminals.values
        if name in terminals.types and sense.is_class and NAME not in sense.meanings:
            return Sense()
        if name in terminals.quoted:
            # Quotes mean the text itself, but some authors put them round `IDENT` and `LT` too.
            is_name = text.isupper() or len(parts_of(text)) > 1
            if sense.is_class:
                is_meant = self._quotes_names or (is_name and not sense.may_be_keyword)
                return sense if is_meant and not is_keyword else Sense()
            return sense if self._quotes_names and text.isupper() else Sense()
        if terminals.are_quoted or (self._names_signs and not sense.is_class):
            return sense
        if is_keyword:
            return Sense((), sense.meanings if text.isupper() else ())
        # Among bare keywords, `or` and `mod` are spelt out.
        is_word = text.islower() and len(text) < 6 and not sense.is_class and text != "type"
        return Sense() if is_word and not sense.meanings[1:] else sense

    def is_unbound(self, name: str) -> bool:
        text, sense = self._terminals.spellings[name], self._sense(name)
        is_token_name = text[1:].isupper() or names_operators(text)
        # Where signs have names such as `comma`, any word may be one.
        is_token_name = is_token_name or (self._names_signs and len(text) > 2 and text[0].isalpha())
        if not is_token_name or (name in self._terminals.quoted and not self._quotes_names):
            return False
        if sense.meanings:
            # Languages draw their arrows in too many ways to list.
            return "arrow" in text.lower()
        return name not in self.usual and not KEYWORDS.fullmatch(text)

    def _likely(self, name: str, sense: Sense) -> list[str]:
        usual, terminals = self.usual.get(name, []), self._terminals
        if name in terminals.types and NAME not in usual:
            usual = []
        elif sense_of(name).may_be_keyword and name not in terminals.values:
            # Beside `Ident`, `VAR` is a keyword.
            usual = [each for each in usual if each not in self._sure]
        # A second name for a sign that is there in quotes is more likely something else.
        is_taken = len(sense.meanings) == 1 and sense.meanings[0][1:-1] in self._taken
        return usual or ([] if is_taken else list(sense.meanings))

    def meanings(self, name: str) -> list[str]:
        sense, topic = self._sense(name), token_topic(name)
        given = self._context.given(topic)
        if sense == Sense() and name not in self.usual and not given:
            return []
        likely = self._likely(name, sense)
        if sense.is_class:
            added = [each for each in (*sense.meanings, *sense.others) if each not in likely]
            others = [[*likely, each] if each in CLASSES else [each] for each in added]
        else:
            others = [list(sense.meanings), *([each] for each in sense.others)]
        as_usual = OPEN if name in self._terminals.types else 3.0
        costs = {answer_of(self.usual.get(name, [])): as_usual, AS_WRITTEN: 3.0}
        costs |= {answer_of(each): 2.0 for each in others if each} | {answer_of(likely): 0.0}
        if given and answer_of(meanings_in(given.text)) == given.text:
            costs.setdefault(given.text, 3.0)
        objection = "its name says otherwise" if likely else "nothing shows another text"
        candidates = [Candidate(answer, cost, objection) for answer, cost in costs.items()]
        place = self._terminals.places.get(name, NOWHERE)
        return meanings_in(self._context.ask(Question(topic, candidates, (place,), is_new=True)))


def _is_shown(context: Context, finding: tuple[str, str], otherwise: str, place: Span) -> bool:
    topic, answer = finding
    candidates = Candidate(otherwise), Candidate(answer, OPEN, "no input shows it")
    return context.ask(Question(topic, candidates, (place,), is_minor=True, is_new=True)) == answer


def with_input_habits(context: Context, lexicon: Lexicon) -> Lexicon:
    """Adds what an input has shown, or a `%read` line says: comments, overlaps, empty lines."""
    comments = [
        TokenRule(None, style.pattern, implied=True)
        for style in (*COMMENT_STYLES, *RARE_COMMENT_STYLES)
        if _is_shown(context, (comment_topic(style), COMMENT), "tokens", NOWHERE)
        and not context.overrides.skips
    ]
    return replace(
        lexicon,
        rules=(*lexicon.rules, *comments),
        is_contextual=_is_shown(context, OVERLAPS, "the longest match", NOWHERE),
        spare_newlines=_is_shown(context, EMPTY_LINES, "tokens", NOWHERE),
    )


def with_flags(context: Context, definition: Definition) -> Definition:
    """Puts the rules of `--token` and `--skip` before all others."""
    overrides, lexicon = context.overrides, definition.lexicon
    used = {ref.name for each in definition.alternatives for ref in references(each.body)}
    rules = []
    for name, pattern in (*overrides.tokens, *((None, each) for each in overrides.skips)):
        flag = f"--token {name}" if name else "--skip"
        flag_context = Context(Source(flag, pattern), overrides, context.limits)
        check_pattern(flag_context, pattern, Span(0, len(pattern)))
        if any(each.lhs == name for each in definition.alternatives):
            raise flag_context.error(f"{name} has rules, so it cannot be a token", NOWHERE)
        if name and name not in used:
            context.warn(f"{flag} has no effect on the rules, which do not use {name}", NOWHERE)
        if re.fullmatch("/.+/", pattern) and "\\*" not in pattern:
            context.warn(f"the slashes round the pattern of {flag} are matched too", NOWHERE)
        rules.append(TokenRule(name, pattern))
    named = {name for name, _ in overrides.tokens}
    kept = [rule for rule in lexicon.rules if not (rule.implied and rule.terminal in named)]
    # An identifier's pattern must not swallow the keywords.
    keywords = [rule for rule in kept if rule.implied and rule.pattern.startswith("(?i:")]
    rest = [rule for rule in kept if rule not in keywords]
    return replace(
        definition,
        lexicon=replace(lexicon, rules=(*keywords, *rules, *rest)),
        declared=(*definition.declared, *(name for name, _ in overrides.tokens)),
    )


def values_and_types(alternatives: list[Alternative]) -> tuple[set[str], set[str]]:
    """The symbols that are whole alternatives beside a number or a name; those only among types."""
    by_rule: dict[str, list[Sequence]] = {}
    for each in alternatives:
        by_rule.setdefault(each.lhs, []).append(each.body)
    found: set[str] = set()
    types: set[str] = set()
    for lhs, sides in by_rule.items():
        for choice in (sides, *(inner for side in sides for inner in _choices(side))):
            parts = (side.parts[0] for side in choice if len(side.parts) == 1)
            lone = [part.name for part in parts if isinstance(part, Reference)]
            senses = [sense_of(name) for name in lone if name not in by_rule]
            has_value = any(each.is_class and not each.may_be_keyword for each in senses)
            firsts = [side.parts[0] for side in choice if side.parts]
            is_value = has_value or _VALUE_RULE.search(lhs) or Reference("(") in firsts
            lists_types = sum(each.may_be_keyword for each in senses) > 1 and not is_value
            if "void" in lone or lists_types or re.search("(?i)typ|tipo", lhs):
                types.update(lone)
            elif is_value:
                found.update(lone)
    return found, types - found


def _choices(expression: Expression) -> Iterator[list[Sequence]]:
    if isinstance(expression, Choice):
        yield list(expression.alternatives)
    for part in subexpressions(expression):
        if not isinstance(part, Reference):
            yield from _choices(part)
