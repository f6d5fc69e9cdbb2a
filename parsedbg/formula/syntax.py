"""Reads a formula into a tree, by precedence climbing."""

import re
from typing import NamedTuple

_MOST_DEPTH = 50
_TOKEN = re.compile(
    r"""\s*(?: (?P<number>[0-9]{1,100}(?:\.[0-9]+)?)
             | (?P<string>"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')
             | (?P<name>[^\W\d]\w*'*|\$[0-9]*)
             | (?P<sign>[=!<>]=|&&|\|\||[-+*/%<>=!()\[\],])
             | (?P<end>\Z) | (?P<other>.))""",
    re.VERBOSE | re.DOTALL,
)
_SYNONYMS = {"&&": "and", "||": "or", "!": "not", "=": "=="}
_LEVELS = ("or", "and", "not", "== != < <= > >= in", "+ -", "* / %")
_BINDING = {sign: level for level, signs in enumerate(_LEVELS, 1) for sign in signs.split()}
_ESCAPES = {"n": "\n", "t": "\t"}


class FormulaError(ValueError):
    def __init__(self, message: str, offset: int = 0) -> None:
        super().__init__(message)
        self.offset = offset


class Formula(NamedTuple):
    kind: str
    """`number`, `string`, `name`, `call`, `index` or `operator`."""
    text: str
    offset: int
    operands: tuple["Formula", ...] = ()
    height: int = 1


def parse_formula(text: str) -> Formula:
    parser = _Parser(text)
    formula = parser.formula(0, 0)
    if parser.next.kind != "end":
        raise parser.unexpected("an operator")
    return formula


def _token(match: re.Match[str]) -> Formula:
    kind = match.lastgroup or ""
    text = match[kind]
    if kind == "string":
        text = re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), text[1:-1])
    elif kind == "sign" or text in _BINDING:
        return Formula("operator", _SYNONYMS.get(text, text), match.start(kind))
    return Formula(kind, text, match.start(kind))


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = map(_token, _TOKEN.finditer(text))
        self.next = next(self._tokens)

    def _take(self) -> Formula:
        taken, self.next = self.next, next(self._tokens, self.next)
        return taken

    def _at(self, *signs: str) -> bool:
        return self.next.kind == "operator" and self.next.text in signs

    def _expect(self, sign: str) -> None:
        if not self._at(sign):
            raise self.unexpected(sign)
        self._take()

    def unexpected(self, wanted: str) -> FormulaError:
        found = "the end" if self.next.kind == "end" else self.next.text
        return FormulaError(f"expected {wanted}, found {found}", self.next.offset)

    def formula(self, looser: int, depth: int) -> Formula:
        """Takes the operators that bind tighter than level `looser`."""
        left = self._operand(depth)
        while self._at(*_BINDING) and not self._at("not") and _BINDING[self.next.text] > looser:
            sign = self._take()
            left = _with(sign, left, self.formula(_BINDING[sign.text], depth + 1))
        return left

    def _operand(self, depth: int) -> Formula:
        _check_depth(depth, self.next)
        if self._at("not", "-"):
            sign = self._take()
            looser = _BINDING["not"] if sign.text == "not" else len(_LEVELS)
            return _with(sign, self.formula(looser, depth + 1))
        if self._at("("):
            self._take()
            operand = self.formula(0, depth + 1)
            self._expect(")")
        elif self.next.kind in ("number", "string", "name"):
            operand = self._take()
        else:
            raise self.unexpected("a number, a name or a quoted text")
        if operand.kind == "name" and self._at("("):
            operand = _with(operand._replace(kind="call"), *self._arguments(depth))
        while self._at("["):
            operand = _with(
                self._take()._replace(kind="index"), operand, self.formula(0, depth + 1)
            )
            self._expect("]")
        return operand

    def _arguments(self, depth: int) -> list[Formula]:
        self._take()
        arguments: list[Formula] = []
        while not self._at(")"):
            if arguments:
                self._expect(",")
            arguments.append(self.formula(0, depth + 1))
        self._take()
        return arguments


def _with(node: Formula, *operands: Formula) -> Formula:
    height = 1 + max((operand.height for operand in operands), default=0)
    _check_depth(height, node)
    return node._replace(operands=operands, height=height)


def _check_depth(depth: int, node: Formula) -> None:
    if depth > _MOST_DEPTH:
        raise FormulaError(f"the formula is nested more than {_MOST_DEPTH} deep", node.offset)
