"""The left-corner form, where `A-B` stands for "a B was seen, finish an A".

    A → a β A-B  for each  B → a β
    A-B → β A-C  for each  C → B β
    A-A → ε

It reads a tree's left spine from the bottom up, so the trees of the two grammars correspond one to
one. Only the A that are used, and only their left corners B, get rules: the rest would be useless.
"""

from collections.abc import Iterator
from itertools import product

from parsedbg.analysis.transform.reduction import remove_useless
from parsedbg.analysis.transform.rules import Rules, Sides, cyclic_groups
from parsedbg.grammar.expansion import Words

LEGEND = "a rule A-B stands for: a B was seen, finish an A"


def to_left_corner(rules: Rules) -> None:
    remove_useless(rules)
    rules.regular.clear()
    has_empty_sentence = rules.start in rules.nullable()
    _remove_empty_rules(rules)
    if rules.start not in rules.sides:
        rules.sides = {rules.start: [()]}
        return
    old, heirs = merge_cycles(rules.sides, rules.start)
    rules.note("removed cycles first, from {}", heirs)
    rules.sides = {}
    goals, known = [rules.start], {rules.start}
    for goal in goals:
        for side in (each for corner in define_goal(rules, old, goal) for each in old[corner]):
            fresh = dict.fromkeys(word for word in side[1:] if word in old and word not in known)
            goals += fresh
            known.update(fresh)
    rules.notes.append(LEGEND)
    if has_empty_sentence:
        _allow_empty_sentence(rules)


def _remove_empty_rules(rules: Rules) -> None:
    nullable = rules.nullable()
    rules.note("removed ε-rules first, from {}", (name for name in rules.sides if name in nullable))
    for name, sides in rules.sides.items():
        rules.define(name, (each for side in sides for each in _with_omissions(side, nullable)))
    rules.keep_only(rules.productive())


def _with_omissions(side: Words, nullable: set[str]) -> Iterator[Words]:
    choices = [((word,), ()) if word in nullable else ((word,),) for word in side]
    return filter(None, (tuple(word for each in way for word in each) for way in product(*choices)))


def merge_cycles(rules: Sides, start: str) -> tuple[Sides, dict[str, str]]:
    """Rules that derive one another derive the same strings, so one, their heir, stands for all."""
    groups = cyclic_groups(
        {name: [side[0] for side in sides if not side[1:]] for name, sides in rules.items()}
    )
    heirs = {name: start if start in group else group[0] for group in groups for name in group}
    merged: dict[str, dict[Words, None]] = {}
    for name, sides in rules.items():
        renamed = (tuple(heirs.get(word, word) for word in side) for side in sides)
        merged.setdefault(heirs.get(name, name), {}).update(dict.fromkeys(renamed))
    return {name: [side for side in merged[name] if side != (name,)] for name in merged}, heirs


def define_goal(rules: Rules, old: Sides, goal: str, primed: bool = False) -> list[str]:
    """Defines `goal` and its rules `goal-B`, and gives those left corners B.

    Symbols without a rule in `old` count as terminals. With `primed`, `A-A` is called `A'`.
    """
    corners, rests = [goal], {goal: rules.fresh(goal, "" if primed else f"{goal}-{goal}")}
    made: Sides = {goal: [], rests[goal]: []}
    for corner in corners:
        for side in old[corner]:
            if side[0] not in old:
                made[goal].append((*side, rests[corner]))
                continue
            if side[0] not in rests:
                corners.append(side[0])
                rests[side[0]] = rules.fresh(goal, f"{goal}-{side[0]}")
            made.setdefault(rests[side[0]], []).append((*side[1:], rests[corner]))
    made[rests[goal]].append(())
    for name, sides in made.items():
        rules.define(name, sides)
    return corners


def _allow_empty_sentence(rules: Rules) -> None:
    start = rules.start
    if any(start in side for sides in rules.sides.values() for side in sides):
        rules.start = rules.fresh(start)
        rules.sides = {rules.start: [(start,), ()], **rules.sides}
        rules.notes.append(f"the new start symbol {rules.start} keeps the empty sentence")
    else:
        rules.define(start, [*rules.sides[start], ()])
