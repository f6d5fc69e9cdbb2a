"""Asks which bare signs are EBNF operators, and marks those."""

from collections.abc import Callable, Iterator

from parsedbg.grammar.guesses import OPEN, Basis
from parsedbg.grammar.source import Span
from parsedbg.notation.bnf.signs import OPERATORS, TERMINALS, SignEvidence, Use, uses_of
from parsedbg.notation.bnf.words import CLOSERS, POSTFIX, Body, Kind, Word
from parsedbg.notation.context import Context
from parsedbg.notation.dialect import Candidate, Question, weighed

_EITHER = "either, by use"
_FLAGS = {TERMINALS: "--notation bnf", OPERATORS: "--notation ebnf"}
_LONGEST_TOPIC = 40

Weigh = Callable[[Use], tuple[Candidate, Candidate]]
"""Gives what speaks against reading a use as terminals, and as operators."""


def quotes_signs(context: Context, evidence: SignEvidence) -> bool:
    """Whether the author quotes the signs that are terminals."""
    if not evidence.signs:
        return False
    first = evidence.signs[0]
    question = Question("bare signs", evidence.on_quoting(), (first.word(first.left).span,))
    return context.ask(question) == OPERATORS


def mark_operators(
    context: Context, bodies: list[Body], evidence: SignEvidence, is_known: bool, is_strict: bool
) -> None:
    """`is_known` says that the notation is EBNF, which leaves nothing to ask."""
    repeated = [pair for pair in evidence.pairs if pair.is_repeated and pair.after.text != "+"]
    for opener, closer in CLOSERS.items():
        pairs = [pair for pair in evidence.pairs if pair.sign == opener]
        if not (is_known or (is_strict and evidence.quotes(opener))):
            topic = f"{opener} {closer}"
            pairs = _operators(context, topic, pairs, lambda use: evidence.on_pair(use, is_strict))
        for pair in pairs:
            _mark(pair)
        if opener != "(" and not is_known:
            # Authors who quote are free with both ways to write a loop.
            alike = [pair for pair in repeated if pair.sign == opener or not is_strict]
            _mark_groups(context, pairs, alike)
    paired = {pair.word(at).span for pair in evidence.pairs for at in (pair.left, pair.right)}
    for use in uses_of(bodies, tuple("()[]{}")) if is_strict else ():
        if (place := use.word(use.left).span) not in paired:
            raise context.error(f"this {use.sign} has no partner; quote a terminal", place)
    uses = [use for use in uses_of(bodies, POSTFIX) if _has_operand(use, is_strict)]
    if not is_known:
        uses = _operators(context, "* + ?", uses, lambda use: evidence.on_postfix(use, is_strict))
    for use in uses:
        _mark(use)


def mark_bars(bodies: list[Body]) -> None:
    for use in uses_of(bodies, ("|",)):
        _mark(use)


def _mark(use: Use) -> None:
    for at in {use.left, use.right}:
        _, text, span = use.body.words[at]
        use.body.words[at] = Word(Kind.OPERATOR, text, span)


def _has_operand(use: Use, is_strict: bool) -> bool:
    if use.before.kind == Kind.SIGN:
        stacked = use.before.text in POSTFIX and not use.word(use.left - 2).is_sign("|")
        return is_strict and (use.before.text == "." or stacked)
    return use.before.kind != Kind.OPERATOR or use.before.text[0] in ")]}$"


def _operators(context: Context, topic: str, uses: list[Use], weigh: Weigh) -> list[Use]:
    """One question is on all these signs, and one on each way in which a rule writes them."""
    forms: dict[str, list[Use]] = {}
    for use in uses:
        forms.setdefault(_topic_of(context, use), []).append(use)
    if not forms:
        return []
    weights = {form: _over_the_cheaper(*weigh(found[0])) for form, found in forms.items()}
    places = [_span(found[0]) for found in forms.values()]
    candidates = list(_habits(list(weights.values())))
    closest = min(forms, key=lambda form: max(each.cost for each in weights[form]))
    habit = context.ask(Question(topic, candidates, (_span(forms[closest][0]), *places), True))
    given = context.given(topic)
    is_dictated = given is not None and given.basis in (Basis.DECLARATION, Basis.USER)
    is_natural = not is_dictated and not context.asked[topic][1].cost
    chosen = []
    for form, found in forms.items():
        own = list(weights[form])
        is_sure = is_natural and habit != _EITHER and max(each.cost for each in own) >= 2 * OPEN
        if is_sure and not (context.given(form) or form in context.trial):
            chosen += found if habit == OPERATORS else []
            continue
        if habit != _EITHER:
            own.sort(key=lambda each: each.answer != habit)
        if habit != _EITHER and not (is_natural and len(forms) > 1):
            own = [Candidate(habit), Candidate(own[1].answer, 3 * OPEN)]
        question = Question(form, own, [_span(use) for use in found], True, habit != _EITHER)
        chosen += found if context.ask(question) == OPERATORS else []
    return chosen


def _over_the_cheaper(*candidates: Candidate) -> list[Candidate]:
    least = min(each.cost for each in candidates)
    return [each._replace(cost=each.cost - least) if least else each for each in candidates]


def _habits(forms: list[list[Candidate]]) -> Iterator[Candidate]:
    costs = []
    for alike in zip(*forms, strict=True):
        dearest = max(alike, key=lambda each: each.cost)
        costs.append(sum(each.cost for each in alike))
        yield dearest._replace(cost=costs[-1], flag=_FLAGS[dearest.answer])
    # Where all forms agree this changes nothing, and is only there to be declared.
    yield Candidate(_EITHER, 0 if all(costs) else max(costs) + 3 * OPEN)


def _mark_groups(context: Context, pairs: list[Use], repeated: list[Use]) -> None:
    """In `T{{+|-}T}*` the star repeats, so braces without one only group."""
    plain = [pair for pair in pairs if not pair.after.is_sign(*POSTFIX)]
    if not (plain and repeated and all(pair.has_bar for pair in plain)):
        return
    opener, sign = plain[0].sign, "*" if plain[0].sign == "{" else "?"
    as_usual = weighed(
        "loops" if opener == "{" else "options",
        (any(pair.after.is_sign(sign) for pair in pairs), 2 * OPEN, f"{sign} would never act"),
    )
    as_groups = Candidate("groups", 1 if opener == "{" else OPEN, "that is rare")
    topic = f"{opener} {CLOSERS[opener]} without {sign}"
    if context.prefers(topic, _span(plain[0]), as_usual, as_groups, is_new=True):
        for pair in plain:
            for at, text in ((pair.left, "("), (pair.right, ")")):
                pair.body.words[at] = pair.word(at)._replace(text=text)


def _span(use: Use) -> Span:
    return Span(use.word(use.left).span.start, use.word(use.right).span.end)


def _topic_of(context: Context, use: Use) -> str:
    """The text as written, with what it leans on, and its rule: `id[E] in T`."""
    start, end = _span(use)
    if use.left == use.right or use.clings_left:
        start = use.before.span.start
    if use.left == use.right and not use.is_last:
        end = use.after.span.end
    text = " ".join(context.source.text[start:end].split())
    if len(text) > _LONGEST_TOPIC:
        text = f"{text[: _LONGEST_TOPIC - 10]}…{text[-9:]}"
    return f"{text} in {use.body.lhs.text}"


def operators_used(bodies: list[Body]) -> list[str]:
    used = {word.text for body in bodies for word in body.words if word.kind == Kind.OPERATOR}
    shown = {"(": "( )", "[": "[ ]", "{": "{ }", "*": "*", "+": "+", "?": "?"}
    return [text for operator, text in shown.items() if operator in used]
