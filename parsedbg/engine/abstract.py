"""The abstract tree, which needs no annotation.

An alternative's keywords and operators name its node, and its other children hang under it.
Punctuation and empty rules vanish, and a rule with a single child is that child. A loop's round
that has an operator takes all that came before as its first child, just as a left-recursive
alternative does; and left recursion without an operator makes one flat list, just as a loop does.
So both ways to write a repetition give one tree.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from parsedbg.engine.value_stack import Entry, Loop, Meanings, Part
from parsedbg.grammar.model import Grammar, Production
from parsedbg.lexer.fixed import fixed_spellings

_PUNCTUATION = frozenset("()[]{},;:")
_ENCLOSING = frozenset("[{")
"""Unlike parentheses they make something of their own: `[1]` is not `1`."""
_MOST_WORDS = 6


def constant_spellings(grammar: Grammar) -> dict[int, str]:
    """The terminals that have just one text: keywords, operators and punctuation."""
    rules = Counter(rule.terminal for rule in grammar.definition.lexicon.rules)
    spellings = fixed_spellings(grammar).items()
    return {terminal: text for terminal, text in spellings if rules[grammar.names[terminal]] == 1}


@dataclass(eq=False, repr=False, slots=True)
class AbstractNode:
    label: str
    kind: str
    """`text`, `word`, `punctuation`, `rule` or `missing`."""
    last: "_Child | None" = None
    count: int = 0
    """Of its children."""
    size: int = 1
    """Of its subtree."""
    growing: int = -1
    """The rule whose left recursion may add children to it."""

    def children(self) -> Iterator["AbstractNode"]:
        """From the last to the first."""
        child = self.last
        while child:
            yield child.node
            child = child.before

    def adopting(self, nodes: list["AbstractNode"], growing: int = -1) -> "AbstractNode":
        """A new node that shares the children so far, so that a long list takes linear time."""
        last, size = self.last, self.size
        for node in nodes:
            last, size = _Child(node, last), size + node.size
        return AbstractNode(self.label, self.kind, last, self.count + len(nodes), size, growing)


@dataclass(eq=False, repr=False, slots=True)
class _Child:
    node: AbstractNode
    before: "_Child | None"


@dataclass
class _Gathered:
    words: list[str] = field(default_factory=list)
    children: list[AbstractNode] = field(default_factory=list)
    punctuation: set[str] = field(default_factory=set)

    def operation(self) -> AbstractNode:
        label = " ".join(self.words[:_MOST_WORDS]) + " …" * (len(self.words) > _MOST_WORDS)
        return AbstractNode(label, "word").adopting(self.children)


class Abstraction(Meanings):
    """A meaning is an `AbstractNode`, or None for what is empty."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._signs = {
            terminal: AbstractNode(text, "punctuation" if text in _PUNCTUATION else "word")
            for terminal, text in constant_spellings(grammar).items()
        }

    def token(self, terminal: int, text: str) -> AbstractNode | None:
        if terminal == self._grammar.end:
            return None
        return self._signs.get(terminal) or AbstractNode(text, "text")

    def missing(self, symbol: int) -> AbstractNode | None:
        if symbol in self._grammar.helpers:
            return None
        return self._signs.get(symbol) or AbstractNode(self._grammar.names[symbol], "missing")

    def rule(self, production: Production, parts: list[Part]) -> AbstractNode | None:
        found = self._gather([piece for part in parts for piece in part])
        if found.words:
            return found.operation()
        children, rule = found.children, production.lhs
        if len(children) == 1 and not found.punctuation & _ENCLOSING:
            return children[0] if children[0].growing < 0 else replace(children[0], growing=-1)
        if not children and not found.punctuation:
            return None
        if children and production.rhs[:1] == (rule,) and children[0].growing == rule:
            return children[0].adopting(children[1:], rule)
        growing = -1 if found.punctuation & _ENCLOSING else rule
        return AbstractNode(self._grammar.names[rule], "rule").adopting(children, growing)

    def _gather(self, pieces: Part) -> _Gathered:
        found = _Gathered()
        for piece in pieces:
            if isinstance(piece, Loop):
                for round_ in piece.rounds:
                    _add_round(found, self._gather(round_))
            elif isinstance(node := piece.meaning, AbstractNode):
                if node.kind == "punctuation":
                    found.punctuation.add(node.label)
                elif self._is_word(piece, node):
                    found.words.append(node.label)
                else:
                    found.children.append(node)
        return found

    def _is_word(self, entry: Entry, node: AbstractNode) -> bool:
        """A rule for operators is a chain to one; a rule for `true` or a digit is a leaf."""
        if node.kind != "word" or node.count:
            return False
        return self._grammar.is_terminal(entry.symbol) or not any(map(str.isalnum, node.label))


def _add_round(found: _Gathered, round_: _Gathered) -> None:
    found.punctuation |= round_.punctuation
    if not round_.words:
        found.children += round_.children
        return
    round_.children[:0] = found.children[-1:]
    found.children[-1:] = [round_.operation()]
