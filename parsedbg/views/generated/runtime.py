"""What every generated parser starts with: all of this file after this comment is copied.

It uses only the standard library, and each global or built-in name that it needs either starts
with an underscore or is in `names.RESERVED`, so that no procedure can hide it.
"""

import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

# ---- The lexer ----

Matcher = Callable[[str, set[int]], set[int]]
"""Takes the text and the offsets where a match may start; gives those where it can end."""


def regexp(pattern: str) -> Matcher:
    find = re.compile(pattern, re.MULTILINE).match
    return lambda text, starts: {found.end() for at in starts if (found := find(text, at))}


@dataclass(frozen=True)
class TokenRule:
    terminal: str | None  # None skips the text
    spelling: str | Matcher
    conditions: tuple[str, ...] = ("INITIAL",)
    begin: str | None = None

    def reach(self, text: str, start: int) -> int:
        if isinstance(self.spelling, str):
            return start + len(self.spelling) if text.startswith(self.spelling, start) else start
        return max(self.spelling(text, {start}), default=start)


_TokenRules = list[TokenRule]


@dataclass(slots=True)
class Token:
    terminal: str | None  # None for a character that no rule matches
    text: str
    offset: int


def _scan(text: str, rules: _TokenRules) -> Iterator[Token]:
    """The longest match wins, then the earlier rule. The last token is `$`, or unmatched text."""

    @cache
    def candidates(condition: str, first: str) -> _TokenRules:
        active = [each for each in rules if condition in each.conditions]
        return [
            each
            for each in active
            if not isinstance(each.spelling, str) or each.spelling[:1] == first
        ]

    condition, start, last_end = "INITIAL", 0, 0
    while start < len(text):
        best, end = None, start
        for candidate in candidates(condition, text[start]):
            if (reach := candidate.reach(text, start)) > end:
                best, end = candidate, reach
        if best is None:
            if not _is_harmless(text, start, candidates(condition, " ")):
                yield Token(None, text[start], start)
                return
            start += 1
            continue
        if best.terminal is not None:
            yield Token(best.terminal, text[start:end], start)
            last_end = end
        if best.terminal == "$":
            return
        condition, start = best.begin or condition, end
    yield Token("$", "", last_end)


def _is_harmless(text: str, offset: int, rules: _TokenRules) -> bool:
    """An editor's last newline, or a pasted no-break space where spaces are skipped."""
    if text[offset] in "\xa0\u2007\u202f":
        return any(each.terminal is None and each.reach(" ", 0) for each in rules)
    return text[offset] == "\n" and offset == len(text) - 1


# ---- What the procedures use ----


@dataclass(slots=True)
class Node:
    """A tree is a list of these in preorder. A node covers the tokens from start up to end."""

    symbol: str
    depth: int
    start: int
    end: int = sys.maxsize
    token: Token | None = None


class ParseError(Exception):
    def __init__(self, token: Token, expected: list[str]) -> None:
        self.token, self.expected = token, expected


class _Rejected(Exception):
    pass


lookahead: str | None = None
_tokens: list[Token] = []
_tree: list[Node] = []
_position = _depth = 0
_shortcuts: dict[tuple[str, int], int] = {}


def _move_to(position: int) -> None:
    global _position, lookahead
    _position = position
    lookahead = _tokens[position].terminal if position < len(_tokens) else None


def error() -> None:
    raise _Rejected


def match(terminal: str) -> None:
    if lookahead != terminal:
        error()
    if terminal != "$":
        _tree.append(Node(terminal, _depth, _position, _position + 1, _tokens[_position]))
    _move_to(_position + 1)


def rule(name: str) -> Callable[[Callable[[], None]], Callable[[], None]]:
    """Makes each call of a procedure a node of the tree."""

    def decorate(procedure: Callable[[], None]) -> Callable[[], None]:
        def call() -> None:
            global _depth
            if _shortcuts and (name, _position) in _shortcuts:
                _move_to(_shortcuts[name, _position])
                return
            node = Node(name, _depth, _position)
            _tree.append(node)
            _depth += 1
            procedure()
            _depth -= 1
            node.end = _position

        return call

    return decorate


def _accepts(entry: Callable[[], None]) -> bool:
    global _tree, _depth
    _tree, _depth = [], 0
    _move_to(0)
    try:
        entry()
    except _Rejected:
        return False
    return True


def _expected(entry: Callable[[], None], terminals: list[str]) -> Iterator[str]:
    """Tries each terminal in place of the bad token, skipping calls that ended before it."""
    bad = _position
    _shortcuts.update({(node.symbol, node.start): node.end for node in _tree if node.end < bad})
    for terminal in terminals:
        _tokens[bad:] = [Token(terminal, "", 0)]
        _accepts(entry)
        if _position > bad:
            yield terminal


@dataclass(frozen=True)
class Parser:
    entry: Callable[[], None]
    token_rules: _TokenRules
    terminals: list[str]

    def tree(self, text: str) -> list[Node]:
        """Raises ParseError at the first token that cannot come next."""
        _tokens[:] = _scan(text, self.token_rules)
        _shortcuts.clear()
        # Since Python 3.11 calls take no C stack, so only memory bounds their depth.
        limit = sys.getrecursionlimit()
        sys.setrecursionlimit(2**31 - 1)
        try:
            if _accepts(self.entry):
                return _tree
            raise ParseError(_tokens[_position], [*_expected(self.entry, self.terminals)])
        finally:
            sys.setrecursionlimit(limit)


# ---- The command line ----

_MOST_LEVELS = 40


def _visible(text: str) -> str:
    return "".join(each if each.isprintable() else repr(each)[1:-1] for each in text)


def _outline(tree: list[Node]) -> Iterator[str]:
    for node in tree:
        indent = "  " * min(node.depth, _MOST_LEVELS)
        level = f"[{node.depth}] " if node.depth > _MOST_LEVELS else ""
        text = f" {node.token.text!r}" if node.token and node.token.text != node.symbol else ""
        yield f"{indent}{level}{_visible(node.symbol)}{text}\n"


def _report(failure: ParseError, name: str, text: str) -> str:
    token = failure.token
    line = text.count("\n", 0, token.offset) + 1
    column = token.offset - text.rfind("\n", 0, token.offset)
    found = "end of input" if token.terminal == "$" else repr(token.text)
    names = ["end of input" if each == "$" else repr(each) for each in failure.expected]
    expected = f"; expected {', '.join(names)}" if names else ""
    before = _visible(text[token.offset - min(column - 1, 60) : token.offset])
    after = _visible(text[token.offset : token.offset + 30].partition("\n")[0])
    return (
        f"{name}:{line}:{column}: error: unexpected {found}{expected}\n"
        f"  {before}{after}\n  {' ' * len(before)}^\n"
    )


def _write(stream: int, lines: Iterator[str] | list[str]) -> None:
    try:
        with open(stream, "w", encoding="utf-8", errors="replace", closefd=False) as output:
            output.writelines(lines)
    except BrokenPipeError:
        pass  # The reader, such as `head`, has seen enough.


def _main(parser: Parser, arguments: list[str]) -> int:
    if len(arguments) != 2 or arguments[1] in ("-h", "--help"):
        _write(2, [f"usage: python {_visible(arguments[0])} INPUT   (- is standard input)\n"])
        return 2
    name = "<stdin>" if arguments[1] == "-" else _visible(arguments[1])
    try:
        data = sys.stdin.buffer.read() if arguments[1] == "-" else Path(arguments[1]).read_bytes()
        text = re.sub("\r\n?", "\n", data.decode("utf-8-sig"))
    except (OSError, UnicodeError) as failure:
        cause = failure.strerror if isinstance(failure, OSError) else "it is not UTF-8"
        _write(2, [f"{name}: error: cannot read this file: {cause}\n"])
        return 2
    try:
        _write(1, _outline(parser.tree(text)))
    except ParseError as failure:
        _write(2, [_report(failure, name, text)])
        return 1
    return 0
