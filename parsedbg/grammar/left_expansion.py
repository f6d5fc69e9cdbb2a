"""Rewrites regular right sides as the plain BNF that suits an LR parser.

A helper for an option or a group makes the parser reduce before it has seen what follows, and a
right-recursive loop makes it decide at the start of each round whether the loop goes on. So here
options and groups are written out, and loops are left recursive and never empty:

    list → id (, id)* ,?        list     → id list_rep , | id list_rep | id , | id
                                list_rep → , id | list_rep , id

Every sentence keeps its number of trees. Where writing out would give one right side twice, the
grammar is ambiguous, and a helper stays so that the conflict is still reported.
"""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from parsedbg.grammar.expansion import Helpers, Words
from parsedbg.grammar.expressions import Choice, Part, Reference, Repeat, Sequence

MOST_PER_ALTERNATIVE = 64
"""Right sides that one alternative is written out to."""
MOST_ADDED = 2_000
"""Right sides that writing out adds to a whole grammar."""


class Variant(NamedTuple):
    """One way to write out a sequence."""

    words: Words
    widths: tuple[int, ...]
    """How many of the words stand for each of its parts."""


class _Ways(NamedTuple):
    """All the ways to write out one part."""

    part: Part
    sides: list[Words]


class LeftExpander(Helpers):
    def __init__(self, taken: Iterable[str]) -> None:
        super().__init__(taken)
        self._spare = MOST_ADDED

    def expand(self, alternatives: Iterable[Sequence], owner: str) -> list[list[Variant]]:
        """The variants of each alternative of one choice in the rule for `owner`."""
        parts = [[self._ways(part, owner) for part in each.parts] for each in alternatives]
        variants = [self._written_out(each, owner, MOST_PER_ALTERNATIVE) for each in parts]
        while repeating := _repeating(variants):
            for index in repeating:
                variants[index] = self._written_out(parts[index], owner, 1)
        return variants

    def recur(self, alternative: Sequence, owner: str) -> list[Variant]:
        """For a rule's only alternative, which ends in a loop: `A → b c*` is `A → b | A c`."""
        *before, loop = alternative.parts
        assert isinstance(loop, Repeat)
        parts = [self._ways(part, owner) for part in before]
        rounds = self._sides(_alternatives(loop.body), owner)
        parts.append(_Ways(loop, rounds if loop.operator == "+" else [()]))
        beginnings = self._written_out(parts, owner, MOST_PER_ALTERNATIVE)
        return [*beginnings, *(Variant((owner, *each), ()) for each in rounds)]

    def _written_out(self, parts: list[_Ways], owner: str, most: int) -> list[Variant]:
        """From the left, each part is written out if that keeps the variants few and distinct."""
        # A part with one way is appended in place, so that a long sequence takes linear time.
        drafts: list[tuple[list[str], list[int]]] = [([], [])]
        for ways in parts:
            sides = ways.sides
            if len(sides) > 1:
                added = len(drafts) * (len(sides) - 1)
                fits = len(drafts) + added <= most and added <= self._spare
                if fits and _are_distinct([(*w, *side) for w, _ in drafts for side in sides]):
                    self._spare -= added
                    drafts = [([*w, *side], [*n, len(side)]) for w, n in drafts for side in sides]
                    continue
                sides = [self._folded(ways, owner)]
            for words, widths in drafts:
                words += sides[0]
                widths.append(len(sides[0]))
        return [Variant(tuple(words), tuple(widths)) for words, widths in drafts]

    def _ways(self, part: Part, owner: str) -> _Ways:
        if isinstance(part, Reference):
            return _Ways(part, [(part.name,)])
        if isinstance(part, Choice):
            return _Ways(part, self._sides(part.alternatives, owner))
        alternatives = _alternatives(part.body)
        if part.operator == "?":
            return _Ways(part, self._sides([*alternatives, Sequence(())], owner))
        rounds = tuple(self._sides(alternatives, owner))
        loop = (self.helper("rep", rounds, owner, part.span),)
        return _Ways(part, [loop] if part.operator == "+" else [loop, ()])

    def _sides(self, alternatives: Iterable[Sequence], owner: str) -> list[Words]:
        return [each.words for variants in self.expand(alternatives, owner) for each in variants]

    def _folded(self, ways: _Ways, owner: str) -> Words:
        kind = "group" if ways.sides[-1] else "opt"
        return (self.helper(kind, tuple(ways.sides), owner, ways.part.span),)

    def right_sides(self, kind: str, bodies: tuple[Words, ...], name: str) -> list[Words]:
        further_rounds = [(name, *body) for body in bodies] if kind == "rep" else []
        return [*bodies, *further_rounds]


def _alternatives(body: Part) -> tuple[Sequence, ...]:
    return body.alternatives if isinstance(body, Choice) else (Sequence((body,)),)


def _are_distinct(sides: list[Words]) -> bool:
    return len(set(sides)) == len(sides)


def _repeating(alternatives: list[list[Variant]]) -> list[int]:
    """The written-out alternatives that have a right side in common with another."""
    counts = Counter(each.words for variants in alternatives for each in variants)
    return [
        index
        for index, variants in enumerate(alternatives)
        if len(variants) > 1 and any(counts[each.words] > 1 for each in variants)
    ]
