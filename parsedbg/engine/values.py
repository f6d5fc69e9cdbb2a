"""The values that a grammar's annotations give to nodes.

A value is a number, a text, a truth value, a `Structure`, None for nothing, or a `Failure`. Each
is bounded, and a formula has no loops, so the work is bounded by the size of the tree.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from parsedbg.engine.abstract import constant_spellings
from parsedbg.engine.value_stack import Entry, Loop, Meanings, Part, entries_in
from parsedbg.formula.evaluation import LARGEST_NUMBER, evaluate
from parsedbg.formula.syntax import Formula, FormulaError, parse_formula
from parsedbg.grammar.expressions import Expression, Repeat, subexpressions
from parsedbg.grammar.model import Grammar, Production

MOST_DEPTH = 1000
MOST_CHARACTERS = 1_000_000
_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_LONGEST_NUMBER = 200
_CONSTANTS: dict[str, object] = {"true": True, "false": False, "nothing": None}


class Failure(NamedTuple):
    """Stands for a value that could not be computed, and for every value that needs it."""

    message: str
    line: int = 0
    """In the grammar; 0 where the input is at fault."""


class _Failed(Exception):
    def __init__(self, failure: Failure) -> None:
        self.failure = failure


class Structure(Sequence[object]):
    """A node that a call built or, with no name, a list."""

    def __init__(self, name: str, members: Iterable[object]) -> None:
        self.name = name
        self.members = tuple(members)
        inner = [each.depth for each in self.members if isinstance(each, Structure)]
        self.depth: int = 1 + max(inner, default=0)
        self.size: int = len(name) + 2 + sum(_size(each) + 2 for each in self.members)
        """About the characters of its text. Sharing can make that far more than its memory."""
        if self.depth > MOST_DEPTH:
            raise FormulaError(f"a value nested more than {MOST_DEPTH:,} deep")
        if self.size > MOST_CHARACTERS:
            raise FormulaError(f"a value of more than {MOST_CHARACTERS:,} characters")

    def __len__(self) -> int:
        return len(self.members)

    def __getitem__(self, index: Any) -> Any:
        return self.members[index]

    def __bool__(self) -> bool:
        return bool(self.name or self.members)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Structure):
            return False
        pairs = zip_longest(self._preorder(), other._preorder())
        return self is other or all(mine == theirs for mine, theirs in pairs)

    def _preorder(self) -> Iterator[tuple[object, ...]]:
        pending: list[object] = [self]
        while pending:
            value = pending.pop()
            if isinstance(value, Structure):
                pending += reversed(value.members)
            yield (value.name, len(value)) if isinstance(value, Structure) else (value,)


def _size(value: object) -> int:
    return value.size if isinstance(value, Structure) else len(str(value))


def token_value(text: str) -> object:
    """Its number if it reads as one that is within bounds, and otherwise its text."""
    if len(text) > _LONGEST_NUMBER or not _NUMBER.fullmatch(text):
        return text
    number = int(text) if text.lstrip("+-").isdigit() else float(text)
    return number if abs(number) <= LARGEST_NUMBER else text


def is_annotated(grammar: Grammar) -> bool:
    return any(each.annotation for each in grammar.definition.alternatives)


def _has_loop(expression: Expression) -> bool:
    loops = isinstance(expression, Repeat) and expression.operator != "?"
    return loops or any(map(_has_loop, subexpressions(expression)))


def _usable(value: object) -> object:
    if isinstance(value, Failure):
        raise _Failed(value)
    return value


class Annotations(Meanings):
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._spellings = constant_spellings(grammar)
        self._formulas: dict[int, Formula] = {}

    def token(self, terminal: int, text: str) -> object:
        # Given by name, a token has only its name for a text; a sign still means its spelling.
        named = text == self._grammar.names[terminal]
        return token_value(self._spellings.get(terminal, text) if named else text)

    def missing(self, symbol: int) -> object:
        if symbol in self._spellings:
            return token_value(self._spellings[symbol])
        return Failure(f"{self._grammar.names[symbol]} is missing from the input")

    def rule(self, production: Production, parts: list[Part]) -> object:
        assert production.written is not None
        annotation = production.written.annotation
        try:
            if annotation is None:
                name = self._grammar.names[production.lhs]
                return self._only(name, [piece for part in parts for piece in part])
            if production.number not in self._formulas:
                self._formulas[production.number] = parse_formula(annotation.text)
            return self._annotated(production, self._formulas[production.number], parts)
        except FormulaError as error:
            span = annotation.span if annotation else production.span
            return Failure(str(error), self._grammar.line_of(span))
        except _Failed as failed:
            return failed.failure

    def _meaningful(self, part: Part) -> list[object]:
        """The values other than keywords and signs; where there are only those, those."""
        entries = [each for each in entries_in(part) if each.meaning is not None]
        kept = [each for each in entries if not self._is_sign(each)] or entries
        return [_usable(each.meaning) for each in kept]

    def _is_sign(self, entry: Entry) -> bool:
        return entry.symbol in self._spellings and isinstance(entry.meaning, str)

    def _only(self, name: str, part: Part) -> object:
        values = self._meaningful(part)
        return Structure(name, values) if values[1:] else values[0] if values else None

    def _annotated(self, production: Production, formula: Formula, parts: list[Part]) -> object:
        assert production.written is not None
        written = production.written.body.parts
        if (formula.kind, formula.text, len(formula.operands)) != ("call", "fold", 1):
            return _evaluate(formula, list(map(self._part_value, written, parts)), _CONSTANTS)
        if not written[1:] or not isinstance(written[-1], Repeat) or written[-1].operator == "?":
            raise FormulaError("fold needs an alternative that ends in a value and a loop")
        *earlier, value = map(self._part_value, written[:-1], parts)
        for round_ in (
            each for loop in parts[-1] if isinstance(loop, Loop) for each in loop.rounds
        ):
            numbered = [*earlier, value, self._part_value(written[-1].body, round_)]
            signs = (each.meaning for each in entries_in(round_) if self._is_sign(each))
            names = _CONSTANTS | {"operator": next(signs, None)}
            value = _evaluate(formula.operands[0], numbered, names)
        return value

    def _part_value(self, written: Expression, part: Part) -> object:
        """A failure is kept as a value, since the formula may not use it."""
        try:
            if _has_loop(written):
                return Structure("", self._meaningful(part))
            return self._only("", part)
        except _Failed as failed:
            return failed.failure


def _evaluate(formula: Formula, numbered: list[object], names: Mapping[str, object]) -> object:
    def scope(name: Formula, arguments: list[object]) -> object:
        word = name.text
        if word in ("fold", "if"):
            usage = (
                "if takes three values" if word == "if" else "fold(…) must be all the annotation"
            )
            raise FormulaError(usage)
        if not word.startswith("$"):
            is_known = name.kind == "name" and word in names
            return names[word] if is_known else Structure(word, arguments)
        if name.kind == "call":
            raise FormulaError(f"{word} is a value, and cannot be called")
        # The reader has checked that there is such a part.
        return _usable(numbered[int(word[1:12]) - 1])

    return evaluate(formula, scope)
