"""Left factoring: `A → α β | α γ` becomes `A → α A'`, `A' → β | γ`, with α as long as it can be."""

from collections.abc import Iterable

from parsedbg.analysis.transform.rules import Rules
from parsedbg.grammar.expansion import Words


def left_factor(rules: Rules) -> None:
    names, factored = list(rules.sides), []
    for name in names:
        groups = by_first_symbol(rules.sides[name])
        if len(groups) == len(rules.sides[name]):
            continue
        factored.append(name)
        sides = []
        for group in groups:
            if len(group) == 1:
                sides += group
                continue
            length, rest = common_length(group), rules.fresh(name)
            sides.append((*group[0][:length], rest))
            rules.define(rest, empty_last(side[length:] for side in group))
            names.append(rest)
        rules.define(name, sides)
    rules.note("factored common beginnings out of {}", factored)


def by_first_symbol(sides: Iterable[Words]) -> list[list[Words]]:
    """Duplicates are dropped."""
    groups: dict[Words, list[Words]] = {}
    for side in dict.fromkeys(sides):
        groups.setdefault(side[:1], []).append(side)
    return list(groups.values())


def common_length(sides: list[Words]) -> int:
    columns = enumerate(zip(*sides, strict=False))
    return next((at for at, words in columns if len(set(words)) > 1), min(map(len, sides)))


def empty_last(sides: Iterable[Words]) -> list[Words]:
    """A top-down parser takes the earlier of two alternatives, and should try to read on."""
    return sorted(sides, key=lambda side: not side)
