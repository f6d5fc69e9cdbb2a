"""Finds out how a file spells the empty word.

A few spellings mean nothing else. The rest are also terminals in other files, and count only in a
file that has no better spelling and never puts them next to another symbol.
"""

from parsedbg.notation.bnf.operators import CLOSERS, Body
from parsedbg.notation.bnf.right_sides import EMPTY
from parsedbg.notation.bnf.words import Kind, Word, is_epsilon
from parsedbg.notation.context import Context

_CERTAIN = {"ε", "ϵ", "𝜀", "𝜖", "𝛆", "ɛ", "є", "ԑ", "%empty", "\\epsilon", "\\varepsilon", "\uf065"}
_LIKELY = (
    *("epsilon", "eps", "λ", "lambda", "\\lambda", "\\l", "empty", "∈", "€", "epsilón", "épsilon"),
    *("vacio", "vacío", "vazio", "vide", "leer", "空", "пусто", "empty string", "nothing"),
    *("\\e", *"ξΛƐΕЄℇ∊𝜆"),
)
_DOUBTFUL = (*"#~@eE^&$_", "null", "nil", "none", *"∅øφ£!?`")

Place = tuple[Body, int]
"""A word, by its rule and its index there."""


def mark_empty_word(context: Context, bodies: list[Body], exact: bool, tokens: set[str]) -> None:
    defined = {body.lhs.text for body in bodies} | tokens - _CERTAIN
    places = [
        (body, at)
        for body in bodies
        for at, word in enumerate(body.words)
        if word.kind in (Kind.NAME, Kind.ANGLE, Kind.SIGN, Kind.QUOTED)
        and (exact or word.kind == Kind.QUOTED or word.text not in defined)
    ]
    chosen = context.overrides.epsilon
    if chosen == "|":
        chosen = None
    empty = [place for place in places if _is_certain(_word(place), chosen, exact)]
    if not empty and chosen is None and not exact:
        empty = _guess(context, places)
    elif chosen is None and not exact:
        empty += _guess(context, [each for each in places if is_epsilon(_word(each))])
    if chosen not in (None, "none") and not empty:
        context.warn(f"--epsilon names {chosen}, which no rule uses", bodies[0].lhs.span)
    spellings = dict.fromkeys(context.source.text[slice(*_word(each).span)] for each in empty)
    if spellings:
        context.guesses["empty word"] = " ".join(spellings)
    for body, at in empty:
        body.words[at] = Word(Kind.OPERATOR, EMPTY, body.words[at].span)


def _word(place: Place) -> Word:
    return place[0].words[place[1]]


def _is_certain(word: Word, chosen: str | None, exact: bool) -> bool:
    if not word.text:
        return True
    if chosen is not None:
        bare = word.kind != Kind.QUOTED and word.text == chosen
        return bare or (chosen[:1] in "'\"<" and word.text == chosen[1:-1])
    if exact:
        return word.kind == Kind.NAME and word.text == EMPTY
    return word.kind != Kind.QUOTED and word.text in _CERTAIN


def _guess(context: Context, places: list[Place]) -> list[Place]:
    uses: dict[str, list[Place]] = {}
    for place in places:
        word = _word(place)
        if (
            word.kind != Kind.QUOTED
            or word.text in _CERTAIN
            or word.text in ("\\L", "λ", "epsilon")
        ):
            uses.setdefault(word.text.lower() if word.text[1:] else word.text, []).append(place)
    for spelling in (*sorted(_CERTAIN), *_LIKELY, *_DOUBTFUL):
        found = uses.get(spelling, [])
        if not found or not all(_stands_alone(*place) for place in found):
            continue
        word = _word(found[0])
        quoted_lambda = word[:2] == (Kind.QUOTED, "λ")
        if spelling not in _DOUBTFUL and not quoted_lambda:
            return found
        if _is_plausible(spelling, found, places):
            message = f"{word.text} is read as the empty word; --epsilon none keeps it a terminal"
            context.warn(message, word.span)
            return found
    return []


def _stands_alone(body: Body, at: int) -> bool:
    words = body.words
    opens = at == 0 or words[at - 1].is_operator("|", *CLOSERS)
    return opens and (at + 1 == len(words) or words[at + 1].is_operator("|", *CLOSERS.values()))


def _is_plausible(spelling: str, found: list[Place], places: list[Place]) -> bool:
    """Not where it is one in a list of operators, of letters or of constants."""
    owners = {body.lhs.text for body, _ in found}
    rivals = [place for place in places if place[0].lhs.text in owners and _stands_alone(*place)]
    lone = {_word(place).text for place in rivals}
    if spelling == "λ":
        return "\\" not in lone and "lambda" not in {name.lower() for name in owners}
    if all(0 < at < len(body.words) - 1 for body, at in found):
        # The empty alternative is written first or last.
        return False
    if spelling == "E":
        return len(owners) > 1 and not lone & {"D", "F", "e"}
    if spelling == "e":
        return not lone & {"d", "f", "E"}
    if spelling in ("null", "nil", "none"):
        constants = any(_word(place).text.lower() == "true" for place in places)
        return not constants and (len(owners) > 1 or len(lone) == 1)
    signs = sum(not text[:1].isalnum() for text in lone)
    return len(owners) > 1 or signs <= 1 or (spelling == "#" and signs < 4)
