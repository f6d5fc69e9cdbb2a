"""The derivations of a cell's examples, side by side where there is room.

Only the part in which they differ is drawn. Pictures are preferred; where they are too wide, a
tree is folded into an outline with one production on each row.
"""

from collections.abc import Callable, Iterator, Sequence

from parsedbg.explain.conflicts.derivation import MARK, Node, after_mark, leaves, path_to
from parsedbg.explain.conflicts.examples import Example
from parsedbg.grammar.model import Grammar
from parsedbg.tables.table import Conflict
from parsedbg.views import symbols
from parsedbg.views.conflicts.prose import action_line, leaf, paragraph
from parsedbg.views.line import Line, joined, side_by_side
from parsedbg.views.trees import Picture, TreeRow, outline

_GAP = 5
_LONGEST_CHAIN = 3
_TALLEST_PICTURE = 17
_MOST_ROWS = 24


def derivations(examples: Sequence[Example], cell: Conflict, width: int) -> list[Line]:
    """The action that the parser takes, as things stand, is marked."""
    terminal, taken = cell.terminal, cell.actions[0]
    grammar, roots = examples[0].table.grammar, differing_parts(examples)
    titles = [action_line(example, terminal) for example in examples]
    for example, title in zip(examples, titles, strict=True):
        title.add(" (taken)" if example.action == taken else "", "dim")
    pictures = [Picture(list(_picture_rows(grammar, root))) for root in roots]

    def drawn(index: int, room: int) -> list[Line] | None:
        picture = pictures[index]
        fits = picture.width <= room and picture.height <= _TALLEST_PICTURE
        return picture.draw() if fits else None

    def folded(index: int, room: int) -> list[Line] | None:
        lines = _outline(grammar, roots[index], 10**6)
        return lines if all(line.width <= room for line in lines) else None

    for layout in (drawn, folded):
        if lines := _in_pairs(titles, layout, width):
            return lines
    blocks = [drawn(index, width) for index in range(len(roots))]
    if not all(blocks):
        blocks = [_outline(grammar, root, width) for root in roots]
    stacked = (
        [Line(), *paragraph(title, width, hanging=2), *(block or ())]
        for title, block in zip(titles, blocks, strict=True)
    )
    return [line for block in stacked for line in block][1:]


def _in_pairs(
    titles: list[Line], layout: Callable[[int, int], list[Line] | None], width: int
) -> list[Line]:
    """Nothing unless every pair fits."""
    lines: list[Line] = []
    for first in range(0, len(titles), 2):
        columns, room = [], width
        for index in range(first, min(first + 2, len(titles))):
            body = layout(index, room)
            if body is None or titles[index].width > room:
                return []
            columns.append([titles[index], *body])
            room -= max(line.width for line in columns[-1]) + _GAP
        lines += [Line(), *side_by_side(columns, _GAP)]
    return lines[1:]


def differing_parts(examples: Sequence[Example]) -> list[Node]:
    """For a proof, the ambiguous nonterminal; else subtrees that show the choice and lookahead."""
    if all(example.shared is not None for example in examples):
        return [example.spine[example.shared or 0] for example in examples]
    lowest = [_holding_lookahead(example) for example in examples]
    reach = max(_reach(node) for node in lowest)
    roots = []
    for example, node in zip(examples, lowest, strict=True):
        above = example.spine[: example.spine.index(node) + 1]
        roots.append(next((each for each in reversed(above) if _reach(each) >= reach), above[0]))
    return roots


def _holding_lookahead(example: Example) -> Node:
    following = after_mark(example.derivation)
    if not following:
        return example.spine[0]
    return [node for node in path_to(example.derivation, following[0]) if node in example.spine][-1]


def _reach(node: Node) -> int:
    """How many leaves of `node` stand before the mark."""
    return [each.symbol for each in leaves(node)].index(MARK)


def _unit_chain(node: Node) -> list[Node]:
    """The nodes below `node` that are an only child and no leaf."""
    chain = []
    while len(node.children) == 1 and not node.children[0].is_leaf:
        node = node.children[0]
        chain.append(node)
    return chain


def _tops(root: Node) -> list[Node]:
    """Production 0 is not the user's, so its children stand in its place."""
    return root.children if root.production == 0 else [root]


def _picture_rows(grammar: Grammar, root: Node) -> Iterator[TreeRow]:
    pending = [(node, 0) for node in reversed(_tops(root))]
    while pending:
        node, depth = pending.pop()
        yield TreeRow(leaf(grammar, node.symbol), depth)
        if len(chain := _unit_chain(node)) >= _LONGEST_CHAIN:
            yield TreeRow(Line("…", "dim"), depth + 1)
            pending.append((chain[-1], depth + 2))
        elif node.is_leaf or any(child.symbol != MARK for child in node.children):
            pending += ((child, depth + 1) for child in reversed(node.children))
        else:
            yield TreeRow(symbols.empty_word().add(" •" * len(node.children), "dot"), depth + 1)


def _outline(grammar: Grammar, root: Node, width: int) -> list[Line]:
    rows = list(_outline_rows(grammar, root))
    guides = outline((row._replace(label=Line()) for row in rows), max(2, width // 9))
    lines = []
    for row, guide in zip(rows, guides, strict=True):
        first, *others = paragraph(row.label, width - guide.width, hanging=4)
        below = guide.plain.replace("├─", "│ ").replace("└─", "  ")
        lines += [guide.extend(first), *(Line(below, "border").extend(each) for each in others)]
    if len(lines) > _MOST_ROWS:
        lines[_MOST_ROWS // 2 : -_MOST_ROWS // 2] = [Line("…", "dim")]
    return lines


def _outline_rows(grammar: Grammar, root: Node) -> Iterator[TreeRow]:
    """A symbol in brackets is derived on a row below; a chain of single symbols takes one row."""
    pending = [(root, 0, True)]
    while pending:
        node, depth, last = pending.pop()
        chain = [node, *_unit_chain(node)]
        names = [leaf(grammar, each.symbol) for each in chain if each.production != 0]
        if len(names) > _LONGEST_CHAIN:
            names[1:-1] = [Line("…", "dim")]
        children = chain[-1].children
        words = [_child(grammar, child) for child in children]
        if all(child.symbol == MARK for child in children):
            words.insert(0, symbols.empty_word())
        yield TreeRow(joined([*names, joined(words)], " → ", "dim"), depth, last)
        inner = [child for child in children if not child.is_leaf]
        pending += ((child, depth + 1, child is inner[-1]) for child in reversed(inner))


def _child(grammar: Grammar, node: Node) -> Line:
    label = leaf(grammar, node.symbol)
    return label if node.is_leaf else Line("⟦", "dim").extend(label).add("⟧", "dim")
