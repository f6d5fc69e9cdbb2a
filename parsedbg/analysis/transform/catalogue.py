"""The transformations by name, and what is said about their results."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from parsedbg.analysis.sets import Analysis
from parsedbg.analysis.transform.assembly import assemble
from parsedbg.analysis.transform.factoring import left_factor
from parsedbg.analysis.transform.left_corner import to_left_corner
from parsedbg.analysis.transform.left_recursion import remove_left_recursion
from parsedbg.analysis.transform.ll1 import towards_ll1
from parsedbg.analysis.transform.reduction import remove_useless
from parsedbg.analysis.transform.rules import Rules
from parsedbg.grammar.definition import Alternative, Definition
from parsedbg.grammar.expressions import Reference, Sequence
from parsedbg.grammar.model import Production
from parsedbg.limits import DEFAULT_LIMITS, Limits, Progress

_ANNOTATIONS_DROPPED = "the annotations after => are dropped from the rewritten alternatives of {}"


class Transformation(NamedTuple):
    summary: str
    not_needed: str
    """Said when the grammar comes out as it went in."""
    rewrite: Callable[[Rules], Rules | None]
    """Works in place, unless it returns other rules."""


class Rewritten(NamedTuple):
    definition: Definition
    changed: bool
    notes: list[str]


def _to_bnf(rules: Rules) -> None:
    """The rules are in BNF already, as every parser but RLL(1) sees them."""
    helpers = (name for name in rules.sides if name in rules.regular)
    rules.note("gave the loops, options and groups of {} rules of their own", helpers)
    rules.regular.clear()


TRANSFORMATIONS = {
    "reduced": Transformation(
        "remove unproductive and unreachable symbols", "no symbol is useless", remove_useless
    ),
    "no-left-recursion": Transformation(
        "remove direct, indirect and hidden left recursion",
        "no rule is left recursive",
        remove_left_recursion,
    ),
    "left-corner": Transformation(
        "read a rule's first symbol bottom-up, the rest top-down",
        "the only sentence is empty",
        to_left_corner,
    ),
    "left-factored": Transformation(
        "factor out what alternatives begin with alike",
        "no two alternatives of a rule begin alike",
        left_factor,
    ),
    "bnf": Transformation(
        "replace loops, options and groups by plain rules", "the grammar is plain BNF", _to_bnf
    ),
    "ll1": Transformation(
        "try all of these to reach LL(1), and say what remains",
        "none of the transformations helped",
        towards_ll1,
    ),
}


def rewrite(
    analysis: Analysis, name: str, limits: Limits = DEFAULT_LIMITS, progress: Progress | None = None
) -> Rewritten:
    """Raises `TooLarge` past the limit on productions, and `Cancelled` if `progress` is.

    Only `bnf` takes the left expansion.
    """
    if analysis.grammar.expansion == "left":
        assert name == "bnf"
        return _written_out(Rules(analysis.grammar, limits, progress or Progress()))
    original, transformation = analysis.grammar.definition, TRANSFORMATIONS[name]
    rules = Rules(analysis.grammar, limits, progress or Progress())
    rules = transformation.rewrite(rules) or rules
    definition = assemble(rules)
    if definition.alternatives == original.alternatives:
        return Rewritten(definition, False, [f"unchanged: {transformation.not_needed}"])
    lost = _lost_productions(analysis, rules)
    rules.note(
        "precedence does not carry over to the rewritten alternatives of {}: an LR parser may "
        "group operators differently there, or have new conflicts",
        (analysis.grammar.names[each.lhs] for each in lost if each.precedence),
    )
    rules.note(
        _ANNOTATIONS_DROPPED,
        (analysis.grammar.names[p.lhs] for p in lost if p.written and p.written.annotation),
    )
    if lost and (original.expected_shift_reduce or original.expected_reduce_reduce):
        definition = replace(definition, expected_shift_reduce=0, expected_reduce_reduce=0)
        rules.notes.append("%expect is dropped: it counted the conflicts of the old grammar")
    return Rewritten(definition, True, rules.notes)


def _written_out(rules: Rules) -> Rewritten:
    """The left expansion as it stands. `$n` counts parts as written, so it cannot carry over."""
    grammar = rules.grammar
    alternatives, unannotated = [], []
    for production in grammar.productions[1:]:
        name, written = grammar.names[production.lhs], production.written
        body = Sequence(tuple(Reference(grammar.names[each]) for each in production.rhs))
        if written is None:
            alternatives.append(Alternative(name, body, production.span))
        elif written.body == body:
            alternatives.append(written)
        else:
            alternatives.append(replace(written, body=body, annotation=None))
            unannotated += [name] if written.annotation else []
    rules.notes.append("wrote out options and groups, and made loops left recursive")
    rules.note(_ANNOTATIONS_DROPPED, unannotated)
    definition = replace(grammar.definition, alternatives=tuple(alternatives), diagnostics=())
    return Rewritten(definition, True, rules.notes)


def _lost_productions(analysis: Analysis, rules: Rules) -> list[Production]:
    names = analysis.grammar.names
    kept = {(name, side) for name, sides in rules.sides.items() for side in sides}
    return [
        each
        for each in analysis.productions
        if each.number and (names[each.lhs], tuple(names[word] for word in each.rhs)) not in kept
    ]
