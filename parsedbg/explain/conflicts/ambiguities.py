"""Names the kind of an ambiguity from the two trees that prove it."""

from collections.abc import Sequence

from parsedbg.explain.conflicts.derivation import (
    MARK,
    Node,
    after_mark,
    frontier,
    path_to,
    preorder,
)
from parsedbg.explain.conflicts.examples import Example
from parsedbg.explain.conflicts.findings import Cause, Kind
from parsedbg.explain.conflicts.phrases import Symbols, located, name, phrase
from parsedbg.grammar.model import Grammar, Production
from parsedbg.tables.table import Verb


def ambiguity_cause(proof: Sequence[Example], terminal: int) -> Cause:
    one, other = proof
    return (
        _repetition(one)
        or _repetition(other)
        or _operators(one, other)
        or _dangling(one, other, terminal)
        or _dangling(other, one, terminal)
        or _plain(one, other, terminal)
    )


def _own_spine(example: Example) -> list[Node]:
    return example.spine[example.shared :]


def _chosen(example: Example) -> Production:
    return example.table.grammar.productions[example.spine[-1].production]


def _repetition(example: Example) -> Cause | None:
    """A nonterminal that stands above itself with no more leaves could do so without end."""
    grammar, nodes = example.table.grammar, list(preorder(_own_spine(example)[0]))
    size: dict[Node, int] = {}
    for node in reversed(nodes):
        size[node] = (
            node.symbol != MARK if node.is_leaf else sum(map(size.__getitem__, node.children))
        )
    parent = {child: node for node in nodes for child in node.children}
    for node in nodes:
        chain = [node]
        while chain[-1] in parent and size[parent[chain[-1]]] == size[node]:
            chain.append(parent[chain[-1]])
            if chain[-1].symbol == node.symbol:
                return _cyclic(grammar, chain[::-1])
    return None


def _cyclic(grammar: Grammar, chain: list[Node]) -> Cause:
    production = grammar.productions[chain[0].production]
    if len(chain) == 2 and len(production.rhs) > 1:
        item = tuple(c.symbol for c in chain[0].children if c is not chain[1] and c.symbol != MARK)
        text = (
            "{} repeats {}, which can be empty, so any number of empty items fits between two real "
            "ones. Let either the list or its item be empty, not both."
        )
        return Cause(Kind.NULLABLE_LIST, phrase(text, located(grammar, production), Symbols(item)))
    text = (
        "{} derives itself and nothing else, starting with {}, so each of its trees can be wrapped "
        "in any number of further ones."
    )
    return Cause(Kind.CYCLE, phrase(text, name(production.lhs), located(grammar, production)))


def _continued(example: Example) -> Node:
    """The innermost node that has begun before the mark."""
    spine = example.spine
    below = [*spine[1:], next(child for child in spine[-1].children if child.symbol == MARK)]
    begun = [
        node for node, child in zip(spine, below, strict=True) if node.children[0] is not child
    ]
    return begun[-1] if begun else spine[-1]


def _operators(one: Example, other: Example) -> Cause | None:
    grammar, left = one.table.grammar, _chosen(other)
    if one.action.verb is Verb.SHIFT:
        right = grammar.productions[_continued(one).production]
        operand = left.rhs[-1:]
        if len(left.rhs) < 2 or right.rhs[:1] != operand or len(right.rhs) < 2:
            return None
        if right.lhs not in one.builder.corners.descent(operand[0]).costs:
            return None
        if _continued(one).children[1] not in one.spine + one.spine[-1].children:
            return None
    else:
        used = [
            grammar.productions[node.production] for node in _own_spine(one) + _own_spine(other)
        ]
        infix = [
            each for each in used if len(each.rhs) > 1 and each.rhs[0] == each.rhs[-1] == each.lhs
        ]
        if one.action.verb is Verb.REDUCE or not infix:
            return None
        left, right = infix[0], infix[-1]
    if left is right:
        text = "Nothing says whether {} groups to the left or to the right."
        return Cause(Kind.ASSOCIATIVITY, phrase(text, located(grammar, left)))
    text = "Nothing says which binds tighter, {} or {}."
    return Cause(Kind.PRECEDENCE, phrase(text, located(grammar, left), located(grammar, right)))


def _dangling(inner: Example, outer: Example, terminal: int) -> Cause | None:
    """`inner` goes on with a longer form of the production that `outer` finishes."""
    grammar, short = inner.table.grammar, _chosen(outer)
    following = after_mark(outer.derivation)
    root, *below = _own_spine(inner)
    owners = [node for node in below if node.symbol == short.lhs]
    if not (following and owners and any(node.symbol == root.symbol for node in below)):
        return None
    long = grammar.productions[owners[-1].production]
    takers = (node.production for node in path_to(outer.derivation, following[0]))
    if long is short or long.rhs[: len(short.rhs)] != short.rhs or long.number not in takers:
        return None
    if root.production != (short.number if short.rhs else _own_spine(outer)[0].production):
        return None
    text = "Where one {} ends in another, the optional {} can belong to the inner or the outer one"
    text += "." if "else" in grammar.names[terminal].lower() else ", as a dangling else does."
    tail = Symbols(long.rhs[len(short.rhs) :])
    return Cause(Kind.DANGLING, phrase(text, name(root.symbol), tail))


def _plain(one: Example, other: Example, terminal: int) -> Cause:
    grammar, root = one.table.grammar, _own_spine(one)[0]
    whole = name(_written(one, root))
    if one.action.verb is Verb.SHIFT:
        ended, continued = _chosen(other), grammar.productions[_continued(one).production]
        text = "{} can be part of {} or come after the finished {}, and either way the same {} "
        parts = name(terminal), located(grammar, continued), located(grammar, ended), whole
        return Cause(Kind.OPEN_END, phrase(text + "can be completed.", *parts))
    leaves = tuple(symbol for symbol in frontier(root) if symbol != MARK)
    for example, rival in ((one, other), (other, one)):
        special = _chosen(example)
        used = {node.production for node in preorder(_own_spine(rival)[0])}
        if (special.lhs, special.rhs) == (root.symbol, leaves) and special.number not in used:
            text = "{} adds nothing to the language: its right side can also be derived through {}."
            rules = located(grammar, special), located(grammar, _chosen(rival))
            return Cause(Kind.SPECIAL_CASE, phrase(text, *rules), special)
    text = "{} is derived from {} in two ways, one through {} and one through {}."
    rules = located(grammar, _chosen(one)), located(grammar, _chosen(other))
    return Cause(Kind.TWO_READINGS, phrase(text, Symbols(leaves), whole, *rules))


def _written(example: Example, node: Node) -> int:
    return example.table.grammar.start if node.production == 0 else node.symbol


def duplicate_cause(grammar: Grammar, productions: Sequence[Production]) -> Cause | None:
    seen: dict[tuple[int, tuple[int, ...]], Production] = {}
    for production in productions:
        first = seen.setdefault((production.lhs, production.rhs), production)
        if first is not production:
            line = str(grammar.line_of(production.span))
            text = "{} is written again on line {}; one of the two can go."
            return Cause(Kind.DUPLICATE, phrase(text, located(grammar, first), line), production)
    return None
