"""Gives a formula its value. There are no loops and values are bounded, so it always ends."""

import operator
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from parsedbg.formula.syntax import Formula, FormulaError

Scope = Callable[[Formula, list[object]], object]
"""Gives the value of a name, or of a call with the values of its arguments."""

LARGEST_NUMBER = 10**100
_LONGEST_TEXT = 10_000


def _divide(left: float, right: float) -> float:
    return left // right if left % right == 0 else left / right


_ORDERINGS: dict[str, Callable[[Any, Any], object]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_ON_TEXT = _ORDERINGS | {"+": operator.add}
_ON_NUMBERS = _ON_TEXT | {"-": operator.sub, "*": operator.mul, "/": _divide, "%": operator.mod}


def _is_choice(formula: Formula) -> bool:
    """`if(condition, then, otherwise)`, of which only the arm chosen is worked out."""
    return (formula.kind, formula.text, len(formula.operands)) == ("call", "if", 3)


def names_in(formula: Formula) -> Iterator[Formula]:
    """The names and calls, which only a scope can give a meaning."""
    if formula.kind in ("name", "call") and not _is_choice(formula):
        yield formula
    for operand in formula.operands:
        yield from names_in(operand)


def evaluate(formula: Formula, scope: Scope) -> object:
    kind, text = formula.kind, formula.text
    if kind == "string":
        return text
    if kind == "number":
        return float(text) if "." in text else int(text)
    if kind == "operator" and text in ("and", "or"):
        combine = all if text == "and" else any
        return combine(evaluate(operand, scope) for operand in formula.operands)
    if _is_choice(formula):
        condition, then, otherwise = formula.operands
        return evaluate(then if evaluate(condition, scope) else otherwise, scope)
    values = [evaluate(operand, scope) for operand in formula.operands]
    if kind in ("name", "call"):
        return scope(formula, values)
    if text == "not":
        return not values[0]
    left, right = values if len(values) == 2 else (0, values[0])
    if text in ("==", "!="):
        return (left == right) == (text == "==")
    if kind == "index" and isinstance(left, Sequence) and isinstance(right, int):
        return left[right] if -len(left) <= right < len(left) else ""
    if text == "in" and isinstance(left, str) and isinstance(right, Sequence):
        return left in right
    return _calculate(formula, left, right)


def _calculate(formula: Formula, left: object, right: object) -> object:
    kinds = [_kind(left), _kind(right)]
    operations = {"a number": _ON_NUMBERS, "a text": _ON_TEXT}.get(kinds[0], {})
    if kinds[0] != kinds[1] or formula.text not in operations:
        sign = "[ ]" if formula.kind == "index" else formula.text
        given = " and ".join(kinds[-len(formula.operands) :])
        raise FormulaError(f"{sign} cannot take {given}", formula.offset)
    try:
        value = operations[formula.text](left, right)
    except ZeroDivisionError:
        raise FormulaError("division by zero", formula.offset) from None
    if isinstance(value, str) and len(value) > _LONGEST_TEXT:
        raise FormulaError(f"a text longer than {_LONGEST_TEXT:,} characters", formula.offset)
    if isinstance(value, int | float) and abs(value) > LARGEST_NUMBER:
        raise FormulaError("a number of more than 100 digits", formula.offset)
    return value


def _kind(value: object) -> str:
    if value is None:
        return "nothing"
    if isinstance(value, int | float):
        return "a number"
    return "a text" if isinstance(value, str) else "a structure"
