"""Drives the conflict inspector, and checks its trees without using its code."""

from parsedbg.explain.conflicts.inspector import Inspector
from parsedbg.grammar.source import Source
from parsedbg.notation.reader import read_grammar
from parsedbg.tables.methods import Tables, method_named


def inspector_of(text, parser="lalr", name="test.bnf", expansion="right"):
    tables = Tables(read_grammar(Source(name, text)), expansion=expansion)
    return Inspector(tables, tables.get(method_named(parser)), read_grammar)


def explanations(inspector, effort=1):
    return [inspector.explain(cell, effort) for cell in inspector.table.conflicts()]


def checked_nodes(grammar, tree):
    """Asserts that a flat tree is one derivation from the start symbol.

    Gives its leaves, and for each inner node `(lhs, rhs, first leaf, leaf after its last)`.
    """
    productions = {(each.lhs, each.rhs) for each in grammar.productions[1:]}
    remaining = list(reversed(tree))
    leaves, nodes = [], []

    def read():
        symbol, children, _ = remaining.pop()
        start = len(leaves)
        if children is None:
            leaves.append(symbol)
        else:
            rhs = tuple(read() for _ in range(children))
            assert (symbol, rhs) in productions
            nodes.append((symbol, rhs, start, len(leaves)))
        return symbol

    assert read() == grammar.start
    assert not remaining
    return leaves, nodes
