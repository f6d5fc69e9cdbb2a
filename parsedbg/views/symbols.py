"""Symbols, sets, productions and dotted items as styled lines."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import islice

from parsedbg.grammar.expressions import Choice, Expression, Reference, Sequence, subexpressions
from parsedbg.grammar.model import Grammar, TerminalSet, members
from parsedbg.views.glyphs import is_ascii_only
from parsedbg.views.line import Line, Target, joined

Path = tuple[int, ...]

_READ_AS_NOTATION = frozenset({"|", "•", "→", "ε"})


def symbol(grammar: Grammar, number: int, quoted: bool = False) -> Line:
    """A terminal is put in quotes where it would otherwise be invisible or misread."""
    return _symbol(grammar, number, quoted, is_ascii_only()).copy()


@lru_cache(maxsize=4096)
def _symbol(grammar: Grammar, number: int, quoted: bool, _ascii: bool) -> Line:
    name, target = grammar.names[number], Target("symbol", number)
    if not grammar.is_terminal(number):
        return Line(name, "helper" if number in grammar.helpers else "nonterminal", target)
    if quoted or name in _READ_AS_NOTATION or (" " in name and name[0] not in "'\"["):
        name = f"'{name}'"
    return Line(name, "terminal", target)


def symbols(grammar: Grammar, numbers: Iterable[int]) -> Line:
    line = joined(symbol(grammar, number) for number in numbers)
    return line if line.pieces else empty_word()


def empty_word() -> Line:
    return Line("ε", "dim")


def state(number: int) -> Line:
    return Line(str(number), "state", Target("state", number))


def terminal_set(
    grammar: Grammar,
    terminals: TerminalSet,
    most: int | None = None,
    kind: str = "",
    owner: int = 0,
) -> Line:
    """The members separated by spaces; past `most`, how many more there are.

    With a `kind`, each member is a target of that kind in the set of `owner`.
    """
    found = list(islice(members(terminals), most))
    line = joined(
        symbol(grammar, each).aimed_at(Target(kind, owner, each)) if kind else symbol(grammar, each)
        for each in found
    )
    more = terminals.bit_count() - len(found)
    return line.add(f" and {more} more" if more else "", "dim")


def right_side(grammar: Grammar, number: int, dot: int | None = None) -> Line:
    production = grammar.productions[number]
    words = [symbol(grammar, each) for each in production.rhs]
    if dot is not None:
        words.insert(dot, Line("•", "dot"))
    if grammar.ends_in_marker(production):
        words.append(symbol(grammar, grammar.end))
    return joined(words) if words else empty_word()


def rule(grammar: Grammar, lhs: int, right: Line) -> Line:
    return symbol(grammar, lhs).add(" → ", "dim").extend(right)


def production(grammar: Grammar, number: int, dot: int | None = None) -> Line:
    """A production in plain BNF, or with `dot` an item."""
    return rule(grammar, grammar.productions[number].lhs, right_side(grammar, number, dot))


def is_regular(body: Sequence) -> bool:
    return not all(isinstance(part, Reference) for part in body.parts)


def expression(
    grammar: Grammar, node: Expression, dot: Path | None = None, regular: bool = True
) -> Line:
    """A regular right side, with a dot before the subexpression at `dot`.

    Among `regular` operators, terminals that are signs are quoted.
    """
    if dot == ():
        return Line("• ", "dot").extend(expression(grammar, node, None, regular))
    if isinstance(node, Reference):
        return symbol(grammar, grammar.symbols[node.name], regular and _is_sign(node.name))
    inner = [
        expression(grammar, part, dot[1:] if dot and dot[0] == index else None, regular)
        for index, part in enumerate(subexpressions(node))
    ]
    if isinstance(node, Sequence):
        return joined(inner) if inner else empty_word()
    if isinstance(node, Choice):
        return _bracketed(joined(inner, " | ", "dim"))
    bare = isinstance(node.body, Reference | Choice) and dot != (0,)
    return (inner[0] if bare else _bracketed(inner[0])).add(node.operator, "dim")


def _is_sign(name: str) -> bool:
    return not any(each.isalnum() or each in "'\"" for each in name) and name != "$"


def _bracketed(line: Line) -> Line:
    return Line("(", "dim").extend(line).add(")", "dim")


def written_side(grammar: Grammar, number: int, dot: Path | None = None) -> Line:
    """The right side of a production as the user wrote it. The empty `dot` is at its end."""
    made = grammar.productions[number]
    if made.written is None or not is_regular(made.written.body):
        return right_side(
            grammar, number, None if dot is None else dot[0] if dot else len(made.rhs)
        )
    line = expression(grammar, made.written.body, dot or None)
    line.add(" •" if dot == () else "", "dot")
    return line.extend(" ", symbol(grammar, grammar.end)) if grammar.ends_in_marker(made) else line


def made_up(line: Line) -> Line:
    """A symbol that recovery inserted or assumed."""
    return Line("⟦+", "added").extend(line.overlaid("added")).add("⟧", "added")
