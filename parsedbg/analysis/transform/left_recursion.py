"""Removes left recursion, one group of mutually left-recursive rules at a time.

The textbook method goes through a group in file order, substitutes the earlier rules where they
stand first, and turns `A → A α | β` into `A → β A'`, `A' → α A' | ε`. It always keeps the language,
but it can grow exponentially, and recursion survives it where a nullable symbol hides the call or
α is nullable. Such a group gets the left-corner form instead, which at most squares its size.

That form needs preparing. For a nullable X, `X_nonempty` derives what X does except ε, so `X γ`
can be split into `X_nonempty γ | γ`. After that no member is nullable or hidden, and a cycle shows
as rules `A → B`, whose members are merged. Each new rule then follows a symbol that reads a token,
so it is no left corner of a member. `X_nonempty` has the left corners of X, and adds no cycle.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator

from parsedbg.analysis.transform.left_corner import LEGEND, define_goal, merge_cycles
from parsedbg.analysis.transform.reduction import remove_unproductive
from parsedbg.analysis.transform.rules import Rules, cyclic_groups, left_edge, substituted
from parsedbg.grammar.expansion import Words

_TEXTBOOK_GROWTH = 4
_TEXTBOOK_ALLOWANCE = 100
"""The textbook method may multiply a group's productions by the first, and add the second."""


def remove_left_recursion(rules: Rules) -> None:
    productive = rules.productive()
    recursive = (name for group in _groups(rules, rules.sides, rules.nullable()) for name in group)
    if not all(productive.issuperset(side) for name in recursive for side in rules.sides[name]):
        remove_unproductive(rules)
    used = rules.reachable([rules.start])
    roots = [rules.start, *(rules.sides.keys() - used - rules.regular)]
    unproductive = rules.sides.keys() - productive
    _Remover(rules, roots).run()
    # The nonempty part of a symbol that derives only ε derives nothing.
    rules.keep_only(rules.productive() | unproductive)
    rules.note("no longer needed: {}", rules.keep_only(rules.reachable(roots)))


def _groups(rules: Rules, names: Iterable[str], nullable: Collection[str]) -> list[list[str]]:
    return cyclic_groups(
        {
            name: [word for side in rules.sides[name] for word in left_edge(side, nullable)]
            for name in names
        }
    )


class _Remover:
    def __init__(self, rules: Rules, roots: list[str]) -> None:
        self._rules, self._roots = rules, roots
        self._nullable = rules.nullable()
        self._nonempty: dict[str, str] = {}
        self._asked_for: list[str] = []

    def run(self) -> None:
        rules = self._rules
        groups = _groups(rules, rules.sides, self._nullable)
        rules.note("removed left recursion from {}", (name for each in groups for name in each))
        left_over = [group for group in groups if not self._try_textbook(group)]
        hard = [self._prepare(group) for group in left_over]
        for name in self._asked_for:
            if self._nonempty[name] not in rules.sides:
                rules.define(self._nonempty[name], self._split(rules.sides[name], ()))
        if self._asked_for:
            rules.notes.append("a rule X_nonempty derives what X does, except ε")
        _to_left_corner(rules, hard, self._roots)

    def _try_textbook(self, group: list[str]) -> bool:
        """Leaves the rules as they were, and gives False, if that does not do."""
        rules = self._rules
        before = {name: rules.sides[name] for name in group}
        regular = rules.regular.intersection(group)
        room = _TEXTBOOK_GROWTH * sum(map(len, before.values())) + _TEXTBOOK_ALLOWANCE
        ranks, tails = {name: rank for rank, name in enumerate(group)}, []
        for name in group:
            if (sides := self._with_earlier_substituted(name, ranks, room)) is None:
                break
            room -= len(sides)
            tails += self._remove_direct(name, sides)
        else:
            if not _groups(rules, [*group, *tails], self._nullable):
                return True
        rules.sides |= before
        rules.regular |= regular
        for tail in tails:
            rules.discard(tail)
            self._nullable.remove(tail)
        return False

    def _with_earlier_substituted(
        self, name: str, ranks: dict[str, int], room: int
    ) -> list[Words] | None:
        rules, sides, done = self._rules, self._rules.sides[name], -1
        while True:
            heads = Counter(side[0] for side in sides if side)
            earlier = [head for head in heads if done < ranks.get(head, -1) < ranks[name]]
            if not earlier:
                return sides
            head = min(earlier, key=ranks.__getitem__)
            if len(sides) + heads[head] * len(rules.sides[head]) > room:
                return None
            sides, done = rules.collect(name, substituted(sides, head, rules.sides)), ranks[head]

    def _remove_direct(self, name: str, sides: list[Words]) -> list[str]:
        """Gives the new primed rule, if one is needed."""
        rules = self._rules
        loops = [side[1:] for side in sides if side[:1] == (name,) and side[1:]]
        exits = [side for side in sides if side[:1] != (name,)]
        if not loops:
            rules.define(name, exits)
            return []
        tail = rules.fresh(name)
        self._nullable.add(tail)
        rules.define(name, ((*side, tail) for side in exits))
        rules.define(tail, [*((*side, tail) for side in loops), ()])
        return [tail]

    def _prepare(self, group: list[str]) -> list[str]:
        """Gives the rules that now hold the group's recursion."""
        rules, members = self._rules, set(group)
        for name in group:
            rules.define(self._solid(name), self._split(rules.sides[name], members))
            if name in self._nullable:
                rules.define(name, [(self._solid(name),), ()])
        solid = dict.fromkeys(map(self._solid, group))
        for name in solid:
            rules.define(name, self._with_units_shown(rules.sides[name], solid))
        return list(solid)

    def _with_units_shown(self, sides: list[Words], members: Collection[str]) -> Iterator[Words]:
        for side in sides:
            if side[0] in members and self._nullable.issuperset(side[1:]):
                yield from ((side[0], *rest) for rest in [*self._split([side[1:]], ()), ()])
            else:
                yield side

    def _solid(self, word: str) -> str:
        """The symbol for what `word` derives except ε. Its rule may be written later."""
        if word not in self._nullable:
            return word
        if word not in self._nonempty:
            self._nonempty[word] = self._rules.fresh(word, word.rstrip("'") + "_nonempty")
            self._asked_for.append(word)
        return self._nonempty[word]

    def _split(self, sides: list[Words], members: Collection[str]) -> Iterator[Words]:
        """Right sides for the same strings except ε, where none of `members` is hidden."""
        for side in sides:
            edge = left_edge(side, self._nullable)
            exposed = [at for at, word in enumerate(edge) if word in members]
            nullable = self._nullable.issuperset(edge)
            count = len(edge) if nullable else max(exposed, default=-1) + 1
            yield from ((self._solid(side[at]), *side[at + 1 :]) for at in range(count))
            if count < len(edge):
                yield side[count:]


def _to_left_corner(rules: Rules, groups: list[list[str]], roots: list[str]) -> None:
    """A member that stands only first in its own group's rules is absorbed, and needs no rule."""
    group_of = {name: index for index, group in enumerate(groups) for name in group}
    needed = set(roots)
    for name, sides in rules.sides.items():
        for side in filter(None, sides):
            needed.update(side[1:] if group_of.get(side[0], -1) == group_of.get(name) else side)
    cornered: list[str] = []
    for group in groups:
        old, heirs = merge_cycles({name: rules.sides[name] for name in group}, rules.start)
        needed.update(heirs[name] for name in needed.intersection(heirs))
        for name in group:
            if name in needed and name in old:
                define_goal(rules, old, name, primed=len(old) == 1)
            elif name in needed:
                rules.define(name, [(heirs[name],)])
        cornered += group if len(old) > 1 else []
    if cornered:
        rules.note("took the left-corner form for {}, where substitution would not do", cornered)
        rules.notes.append(LEGEND)
