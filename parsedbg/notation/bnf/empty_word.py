"""Finds out how a file spells the empty word.

A few spellings mean nothing else. The rest are also terminals in other files, and are candidates
only where they never stand next to another symbol.
"""

from collections import Counter
from collections.abc import Collection

from parsedbg.notation.bnf.right_sides import EMPTY
from parsedbg.notation.bnf.signs import Use
from parsedbg.notation.bnf.words import CLOSERS, Body, Kind, Word, is_epsilon
from parsedbg.notation.context import Context
from parsedbg.notation.dialect import Question, weighed

_CERTAIN = {"ε", "ϵ", "𝜀", "𝜖", "𝛆", "ɛ", "є", "ԑ", "%empty", "\\epsilon", "\\varepsilon", "\uf065"}
_LIKELY = (
    *("epsilon", "eps", "λ", "lambda", "\\lambda", "\\l", "empty", "∈", "€", "epsilón", "épsilon"),
    *("vacio", "vacío", "vazio", "vide", "leer", "空", "пусто", "empty string", "nothing"),
    *("\\e", "\\eps", "îµ", *"ξΛƐΕЄℇ∊𝜆"),
)
_DOUBTFUL = (*"#~@eE^&$_", "null", "nil", "none", *"∅øφ£!?`0")
_NEIGHBOURS = {"e": "dfE", "E": "DFe", "0": "123456789", "λ": "\\"}
"""Beside these, a spelling is one of a list of terminals."""


def mark_empty_word(context: Context, bodies: list[Body], exact: bool, tokens: set[str]) -> None:
    defined = {body.lhs.text for body in bodies} | tokens - _CERTAIN
    spellings = {*_CERTAIN, *_LIKELY, *_DOUBTFUL, ""}
    suspects = [
        body
        for body in bodies
        if context.overrides.epsilon
        or any(word.text in spellings or word.text.lower() in spellings for word in body.words)
    ]
    names = {body.lhs.text for body in suspects}
    uses = [
        Use(body, at, at)
        for body in bodies
        if body.lhs.text in names
        for at, word in enumerate(body.words)
        if word.kind in (Kind.NAME, Kind.ANGLE, Kind.SIGN, Kind.QUOTED)
        and (exact or word.kind == Kind.QUOTED or word.text not in defined)
    ]
    chosen = None if context.overrides.epsilon == "|" else context.overrides.epsilon
    empty = [use for use in uses if _is_certain(use.word(use.left), chosen, exact)]
    if chosen is None and not exact:
        empty += _guessed(context, uses, bodies, bool(empty))
    if chosen not in (None, "none") and not empty:
        context.warn(f"--epsilon names {chosen}, which no rule uses", bodies[0].lhs.span)
    spans = [use.word(use.left).span for use in empty]
    if written := dict.fromkeys(context.source.text[slice(*span)] for span in spans):
        context.habits["empty word"] = " ".join(written)
    for use, span in zip(empty, spans, strict=True):
        use.body.words[use.left] = Word(Kind.OPERATOR, EMPTY, span)


def _is_certain(word: Word, chosen: str | None, exact: bool) -> bool:
    if not word.text:
        return True
    if chosen is not None:
        bare = word.kind != Kind.QUOTED and word.text == chosen
        return bare or (chosen[:1] in "'\"<" and word.text == chosen[1:-1])
    if exact:
        return word.kind == Kind.NAME and word.text == EMPTY
    return word.kind != Kind.QUOTED and word.text in _CERTAIN


def _guessed(context: Context, uses: list[Use], bodies: list[Body], is_spelt: bool) -> list[Use]:
    by_spelling: dict[str, list[Use]] = {}
    for use in uses:
        kind, text, _ = use.word(use.left)
        if kind == Kind.QUOTED and text not in (*_CERTAIN, "\\L", "λ", "epsilon"):
            continue
        if kind == Kind.QUOTED or text not in _CERTAIN:
            by_spelling.setdefault(text.lower() if text[1:] else text, []).append(use)
    empty: list[Use] = []
    for spelling in (*sorted(_CERTAIN), *_LIKELY, *_DOUBTFUL):
        found = by_spelling.get(spelling, [])
        if found and all(map(_stands_alone, found)):
            question = _question(spelling, found, uses, bodies, is_spelt or bool(empty))
            empty += found if context.ask(question) == EMPTY else []
    return empty


def _stands_alone(use: Use) -> bool:
    opens = use.before.is_operator("|", *CLOSERS) or not use.left
    return opens and use.is_last and (use.after.kind == Kind.OPERATOR or use.after.text == "|")


def _question(
    spelling: str, found: list[Use], uses: list[Use], bodies: list[Body], is_spelt: bool
) -> Question:
    word, owners = found[0].word(found[0].left), {use.body.lhs.text for use in found}
    lone = {use.sign for use in uses if use.body.lhs.text in owners and _stands_alone(use)}
    sides = Counter(body.lhs.text for body in bodies)
    texts = {word.text.lower() for body in bodies for word in body.words}
    is_doubtful = spelling in _DOUBTFUL or word[:2] == (Kind.QUOTED, "λ")
    signs = sum(not text[:1].isalnum() for text in lone)
    is_listed = not lone.isdisjoint(_NEIGHBOURS.get(spelling, "")) or (
        not spelling.isalnum() and len(owners) == 1 and signs > (3 if spelling == "#" else 1)
    )
    is_constant = spelling in ("null", "nil", "none") and (
        "true" in texts or len(owners) < 2 <= len(lone)
    )
    if spelling == "0":
        is_constant = "1" in texts or not all(_is_list(use.body, sides) for use in found)
    is_inner = all(0 < use.left < len(use.body.words) - 1 for use in found)
    is_named = "lambda" in {name.lower() for name in owners}
    ends_list = any(each[:2] == use.body.lhs[:2] for use in found for each in use.body.words)
    is_alone = any(len(use.body.words) == 1 and sides[use.body.lhs.text] == 1 for use in found)
    is_rare = spelling == "E" and len(owners) == 1 and not ends_list
    terminal = weighed(
        "a terminal",
        (1, 1 if is_doubtful else 8, "it always stands alone"),
        (min(len(owners) - 1, 4), 0.4, "it is an alternative of several rules"),
        flag="--epsilon none",
    )
    empty = weighed(
        EMPTY,
        (is_spelt and not is_epsilon(word), 12, "the empty word is spelt otherwise"),
        (is_doubtful and (is_listed or is_constant or is_named), 6, "it is one of a list"),
        (is_doubtful and is_inner, 3, "the empty alternative is written first or last"),
        (is_doubtful and is_alone, 3, "the rule would derive nothing else"),
        (is_rare, 2, "it ends no recursion"),
        flag=f"--epsilon '{word.text}'",
        warns=is_doubtful,
    )
    places = [use.word(use.left).span for use in found]
    return Question(word.text, (terminal, empty), places, is_local=True, is_minor=True)


def _is_list(body: Body, defined: Collection[str]) -> bool:
    """`items -> item items | 0`, unlike `n -> succ n | 0` and `A -> a A b | 0`."""
    names = [word.text for word in body.words if word.text not in ("|", "0")]
    is_long = all(name in defined and name[1:] for name in names)
    return is_long and body.lhs.text in names
