"""Right sides that are no EBNF but describe text: regular expressions, and plain words."""

import re

from parsedbg.grammar.guesses import OPEN
from parsedbg.grammar.source import Span
from parsedbg.notation.bnf.layout import Layout, Rule
from parsedbg.notation.bnf.words import CLASS, Body, Kind, Word, is_surely_class, plain_name
from parsedbg.notation.characters import EVERYTHING, characters_of, difference, write_class
from parsedbg.notation.context import Context
from parsedbg.notation.dialect import Candidate
from parsedbg.notation.patterns import is_valid, matches
from parsedbg.notation.spellings import CHARACTER, CLASSES, DIGIT, LETTER, STRING
from parsedbg.notation.tokens.names import sense_of

_QUOTED = r"""(?<![\w'])(["'])(?:\\.|(?!\1).)*\1"""
_SAMPLES = ("x", "abc", "Abc", "7", "12", "1.5", '"ab"', "'a'")
_LETTERS = r"letter|alphab|letra|lettre|buchstab|букв|字母|\b[aA] ?(?:-|\.\.+|to) ?[zZ]\b"
_DIGITS = r"digit|d[ií]gito|chiffre|ziffer|цифр|数字|0 ?(?:-|\.\.+|to) ?9"
_RANGE = r"(?<!\w)(\w)(?: ?(?:\.\.+|-) ?| to )(\w)(?!\w)"
_SEVERAL = r"(?i)one or more|sequence|series|string of"
_ANY_LETTER = CLASSES[LETTER]
_KINDS_OF_LETTER = {"(?i)upper|capital": "A-Z", "(?i)lower|small": "a-z", "": _ANY_LETTER}
_KINDS_OF_DIGIT = {"(?i)hex": "0-9A-Fa-f", "(?i)oct": "0-7", "(?i)binary": "01", "": "0-9"}
_ANY = r"char|cara[ck]t|symbol|ascii|unicode|utf|zeichen|символ|字符|anything"
_PHRASE = re.compile(
    r"(?i)\b(?:(?:any|all)[ _-]|(?:every|an?|valid|sequence|one|qualquer|cualquier|tout|любой) )"
    rf"[\w ,-]*?(?:{_LETTERS}|{_DIGITS}|{_ANY}|string|text|number|integer|identifier)"
    rf"|(?:{_ANY})\w* (?:except|but|other|not)\b|[^\x00-\x7f]*(?:字母|字符|数字0)"
)
_NAMED_CHARACTERS = {"newline|new line|line break|end of line": "\n", "backslash": "\\"}


def described_rules(
    context: Context, layout: Layout, defined: frozenset[str], is_guessed: bool
) -> dict[Rule, Word]:
    """Each such right side as one word. Only slashes count unless `is_guessed`."""
    sides = {rule: layout.text[slice(*rule.body)].strip() for rule in layout.rules}
    found = {rule: word for rule in layout.rules if (word := _slashed(context, layout, rule))}
    bare = [rule for rule, side in sides.items() if rule not in found and _is_bare(side, defined)]
    others = (side for rule, side in sides.items() if rule not in bare)
    if bare and len(bare) < len(sides) and not any(re.search(_QUOTED, side) for side in others):
        found |= {rule: Word(Kind.PATTERN, sides[rule], _span(rule, sides[rule])) for rule in bare}
    names = {name.strip("<>") for name in defined}
    for rule, side in sides.items() if is_guessed and len(sides) > 1 else ():
        if rule in found or len(side) > 300 or _uses_rules(side, names):
            continue
        place, name = _span(rule, side), plain_name(rule.name).strip("<>")
        side = "" if side in ("...", "…") else side
        if pattern := _pattern_in(side, name, names):
            answer, word = "a pattern", Word(Kind.PATTERN, pattern, place)
        elif in_words := _in_words(side or _comment_of(context, rule), name, names, not side):
            answer, word = "a description", Word(*in_words, place)
        else:
            continue
        symbols = Candidate("symbols", OPEN, "it describes text, and uses no rule")
        if context.prefers(f"the rule {name}", place, symbols, Candidate(answer), is_new=True):
            found[rule] = word
            if answer == "a description" and not context.given(f"the rule {name}"):
                _warn_of(context, word)
    return found


def _warn_of(context: Context, word: Word) -> None:
    pattern = "any character" if word.text == write_class(EVERYTHING) else f"/{word.text}/"
    context.warn(f"these words are taken to mean {pattern}; a /pattern/ would be exact", word.span)


def _uses_rules(side: str, names: set[str]) -> bool:
    """Rules out most right sides at once. A description may name one rule, for an exception."""
    return len(names.intersection(re.findall(r"[\w-]{2,}", side))) > 1 and not _PHRASE.search(side)


def _span(rule: Rule, side: str) -> Span:
    return Span(rule.body.end - len(side), rule.body.end) if side else rule.name_span


def _is_bare(side: str, defined: frozenset[str]) -> bool:
    """A pattern needs no slashes where terminals have no quotes: `[0-9]+(\\.[0-9]+)?`."""
    if "[" not in side:
        return False
    outside = re.sub(rf"\\.|{CLASS}", "", side)
    repeats = re.search("[*+]", outside) and not re.search(r"""[\s<]|\w\w|(["']).\1""", outside)
    classes = any(is_surely_class(each, defined) for each in re.findall(CLASS, side))
    return bool(repeats) and classes and defined.isdisjoint(outside) and _is_token(side)


def _is_token(pattern: str) -> bool:
    """Whether `pattern` compiles, and must match something. Counts are left to EBNF to bound."""
    is_short = len(pattern) < 200 and not re.search(r"\{\d", pattern)
    return is_short and is_valid(pattern) and not matches(pattern, "")


def _slashed(context: Context, layout: Layout, rule: Rule) -> Word | None:
    """`ID -> /.../`, whose spaces may have come from copying it out of a PDF."""
    side = layout.text[slice(*rule.body)]
    match = re.fullmatch(r"\s*/(?!\s*[|/])((?:\\.|[^/\\\n])+)/", side)
    if not match or not rule.name.isupper() or len(rule.name) < 2 or " | " in side:
        return None
    span, pattern = Span(rule.body.start + match.start(1) - 1, rule.body.end), match[1]
    if re.search(r"^ \S|\S $|\w - ?\w", pattern) and pattern[-2:] != "\\ ":
        context.warn("the spaces in patterns are left out; write a space as \\x20", span)
        pattern = pattern.replace(" ", "")
    return Word(Kind.PATTERN, pattern, span)


def _pattern_in(side: str, name: str, names: set[str]) -> str | None:
    """`"[a-z]+"`, `? [0-9]+ ?`, `\\d+` or `"[^"]*"`, if it matches what such a token is like."""
    if not re.search(r"\[\^|\[[^\]]*\w-\w|\\[dwS]|\.[*+]", side):
        return None
    wrapped = re.fullmatch(r"""(["'`])(.*)\1|\? ?(.*?) ?\?""", side)
    inside = wrapped and (wrapped[2] or wrapped[3])
    meanings = [CLASSES[each] for each in sense_of(name).meanings if each in CLASSES]
    samples = [text for text in _SAMPLES if any(matches(each, text) for each in meanings)]
    # Without backslashes and quotes, EBNF reads it the same.
    is_raw = re.search(r"""^["']|\\""", re.sub(CLASS, "", side)) is not None
    for pattern in filter(None, (side if is_raw else None, inside)):
        outside = re.sub(rf"\\.|{CLASS}", "", pattern)
        is_plain = " " not in outside and names.isdisjoint(re.findall(r"\w+", outside))
        if is_plain and _is_token(pattern):
            pattern = re.sub(r"^\^(.*)\$$", r"\1", pattern)
            is_quote = pattern is side and side[0] in "\"'" and not (samples or side[1:3] == "[^")
            if not is_quote and any(matches(pattern, text) for text in samples or _SAMPLES):
                return pattern
    return None


def _comment_of(context: Context, rule: Rule) -> str:
    """`letter = /* any letter */ .` has only a comment for its right side."""
    rest = context.source.text[rule.body.start : rule.body.start + 300]
    found = re.match(r"[\s.…]*(?:[/(]\*(.*?)\*[/)]|(?://|#)(.*))", rest)
    return (found[1] or found[2] or "") if found else ""


def _in_words(text: str, name: str, names: set[str], is_comment: bool) -> tuple[Kind, str] | None:
    """The class or pattern for `any letter`, or for `'"' any character but a quote '"'`."""
    bare = re.sub(rf"{_QUOTED}|\[\S*\w-\w\S*?\]", " ", text)
    phrase = _PHRASE.search(bare) or re.fullmatch(
        rf"(?i)\?.*(?:{_LETTERS}|{_DIGITS}|{_ANY}).*", text
    )
    is_named = phrase and re.sub(r"^\W+|\W+$", "", phrase[0]) in names
    is_named = is_named or (phrase and any(phrase[0] in each for each in names if each != name))
    unknown = [word for word in re.findall(r"[^\W\d]\w*", bare) if word not in names]
    is_marked = is_comment or re.fullmatch(r"\?[^?]*\?", text) is not None
    if not (phrase or is_marked or ("|" not in bare and len(unknown) > 3)):
        return None
    sense = sense_of(name)
    meanings = [each for each in sense.meanings if each in CLASSES]
    is_ebnf = all(sense_of(word).meanings in ((LETTER,), (DIGIT,)) for word in unknown)
    is_sentence = (
        not is_ebnf
        and "|" not in bare
        and len(unknown) > 3
        and re.search(r"(?:[a-z]{2,} ){3}", bare)
    )
    is_said = meanings and ((is_marked and unknown) or (is_sentence and not sense.may_be_keyword))
    if (is_named or not phrase) and not is_said:
        return None
    if quote := re.match(r"""\s*(?:'(")'|"\\(")"|"(')"|'\\(')'|(")[{<])""", text):
        is_double = '"' in quote.groups()
        return Kind.PATTERN, CLASSES[STRING if is_double else CHARACTER]
    if re.search(r"(?i)single.quot", text) and meanings:
        return Kind.PATTERN, CLASSES[CHARACTER]
    # What names one kind of character says more than the rule's name does.
    is_simple = not re.search(rf"(?i)follow|start|begin|option|valid|quot|{_ANY}", text)
    is_simple = is_simple and bool(_members(text, [])) and text[0] not in "\"'"
    if meanings and meanings[0] not in (CHARACTER, LETTER, DIGIT) and not is_simple:
        is_text = meanings[0] == STRING and not re.search(r"""(?i)quot|aspas|["']""", text)
        if not is_text or name.lower() not in ("text", "texto", "texte"):
            return Kind.PATTERN, "|".join(CLASSES[each] for each in meanings)
    if not is_comment and (len(unknown) < 2 and text.isascii() and text[0] != "?"):
        return None
    uses_rules = not is_comment and not names.isdisjoint(
        re.findall(r"[\w-]+", bare.split("exc")[0])
    )
    if re.match(r"""\s*["']""", text) or (uses_rules and not re.match(r"\W*(?i:any|all)", text)):
        return None
    return _characters(text, meanings)


def read_descriptions(context: Context, bodies: list[Body]) -> None:
    """ISO's `? a..z ?` and `? any letter ?`, and patterns in quotes, within a rule."""
    for body in () if context.overrides.version_1 else bodies:
        for at, word in enumerate(body.words):
            if word.kind == Kind.PROSE and (found := _characters(word.text, [])):
                body.words[at] = Word(*found, word.span)
                if re.search(r"[^\W\d]{3}", word.text):
                    _warn_of(context, body.words[at])
            elif word.kind == Kind.QUOTED and _is_range(context, word):
                body.words[at] = Word(Kind.CLASS, f"[{re.sub('[|, ]', '', word.text)}]", word.span)
            elif word[:2] == (Kind.QUOTED, "...") and _is_gap(body.words[max(at - 2, 0) : at + 3]):
                body.words[at] = word._replace(kind=Kind.SIGN)
            elif word.kind == Kind.QUOTED and word.text[1:] and _is_pattern(context, word):
                pattern = r'"[^"\n]*"' if word.text == ".*" else word.text
                body.words[at] = Word(Kind.PATTERN, pattern, word.span)


def _is_gap(around: list[Word]) -> bool:
    """`"a" | "..." | "z"`."""
    return re.fullmatch(r"\w\|\.\.\.\|\w", "".join(word.text for word in around)) is not None


def _is_range(context: Context, word: Word) -> bool:
    ranges = re.fullmatch(r"(?:(?:a-[b-z]|A-[B-Z]|[01]-[2-9])[|, ]*)+", word.text)
    return ranges is not None and context.prefers(
        context.source.text[slice(*word.span)],
        word.span,
        Candidate("a terminal", OPEN, "it is a range of characters"),
        Candidate("a class"),
    )


def _is_pattern(context: Context, word: Word) -> bool:
    """`"[0-9]+"` surely is. `".*"` may be an operator, or stand for any string."""
    is_sure = re.search(r"\[\S*\w-\w\S*\]|\\[dw][*+]", word.text) and _is_token(word.text)
    return bool(is_sure or word.text == ".*") and context.prefers(
        context.source.text[slice(*word.span)],
        word.span,
        Candidate("a terminal", OPEN if is_sure else 0, "it holds a range of characters"),
        Candidate("a pattern", 0 if is_sure else 1, "it stands in quotes"),
    )


def _characters(text: str, meanings: list[str]) -> tuple[Kind, str] | None:
    """One of the characters that `text` speaks of, or a run of them."""
    wanted, *excepted = re.split(r"(?i)\b(?:exce\w+|but|other than|not|sauf|menos)\b|\s-\s", text)
    members = _members(wanted, meanings)
    if members and not (re.search(r"(?i)symbol|punct|space", wanted) and not meanings):
        members += ["_"] if re.search("(?i)underscore|_", wanted) else []
        one = f"[{''.join(members)}]"
        if _ANY_LETTER in members:
            one = "|".join(each if each == _ANY_LETTER else f"[{each}]" for each in members)
        if re.search(_SEVERAL, wanted):
            return Kind.PATTERN, f"(?:{one})+"
        return Kind.PATTERN if _ANY_LETTER in members else Kind.CLASS, one
    if not re.search(f"(?i){_ANY}", wanted):
        return None
    rest = " ".join(excepted)
    left_out = "".join(each for words, each in _NAMED_CHARACTERS.items() if re.search(words, rest))
    left_out += "\n" if "\\n" in rest else ""
    left_out += "".join(match[0][1] for match in re.finditer(r"""(["'])[^"'\\\s]\1""", rest))
    return Kind.CLASS, write_class(difference(EVERYTHING, characters_of(left_out)))


def _members(text: str, meanings: list[str]) -> list[str]:
    """Ranges such as `0-9`, and the pattern for any letter."""
    ends = [(low, high) for low, high in re.findall(_RANGE, text) if low < high]
    members = [f"{low}-{high}" for low, high in ends]
    for meaning, words, has_range, kinds in (
        (LETTER, _LETTERS, str.isalpha, _KINDS_OF_LETTER),
        (DIGIT, _DIGITS, str.isdigit, _KINDS_OF_DIGIT),
    ):
        is_named = meaning in meanings or re.search(f"(?i){words}", text)
        if is_named and not any(has_range(low) for low, _ in ends):
            *narrower, usual = kinds.values()
            said = [
                each for kind, each in zip(kinds, narrower, strict=False) if re.search(kind, text)
            ]
            members += said or [usual]
    return members
