"""Several trees next to each other: all the parses of an input, or two branches of one."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from math import log10

from parsedbg.engine.glr import Parses
from parsedbg.engine.tree import FlatNode, with_depths
from parsedbg.grammar.diagnostics import counted
from parsedbg.grammar.model import Grammar
from parsedbg.lexer.tokens import Tokens
from parsedbg.views import symbols
from parsedbg.views.line import Line, side_by_side
from parsedbg.views.trees import Picture, TreeRow, outline

_GAP = 4
_LONGEST_TEXT = 16
_MOST_ROWS = 500
_MOST_SHARED_NODES = 12
_MOST_DIGITS = 60

Captioned = tuple[Line, list[FlatNode]]


def parse_lines(parses: Parses, tokens: Tokens, width: int) -> list[Line]:
    """How many parses there are, and the first of them."""
    lines = _summary(parses, tokens).wrapped(width)
    trees = [(Line(f"Parse {at}", "heading"), tree) for at, tree in enumerate(parses.trees, 1)]
    return [*lines, Line(), *compared(tokens.grammar, trees, width, tokens)] if trees else lines


def _summary(parses: Parses, tokens: Tokens) -> Line:
    line, column = tokens.source.locate(tokens.span(parses.position).start)
    if not parses.decided:
        return Line("Not decided", "warning").add(f": the search ran out at {line}:{column}")
    if parses.count == 0:
        found = Line(tokens.name(parses.position), "terminal")
        return Line("No parse", "error").extend(
            ": no branch can take ", found, f" at {line}:{column}"
        )
    if parses.count is None:
        summary = Line("Infinitely many parses", "warning").add(", as a symbol derives itself")
    else:
        summary = Line(_how_many(parses.count), "good" if parses.count == 1 else "warning")
    drawn = len(parses.trees)
    if drawn == parses.count:
        return summary
    return summary.add(f"; {drawn or 'none'} drawn", "dim")


def _how_many(count: int) -> str:
    if count < 10**_MOST_DIGITS:
        return counted(count, "parse")
    exponent, fraction = divmod(log10(count) + 1e-9, 1)
    return f"About {int(10**fraction * 100) / 100:.2f} × 10^{exponent:.0f} parses"


def compared(
    grammar: Grammar, trees: Sequence[Captioned], width: int, tokens: Tokens | None = None
) -> list[Line]:
    """Trees or forests under their captions, as many side by side as fit, in at most `width`.

    All are pictures, or all outlines where those fit better. `tokens` lets leaves show their text.
    The nodes where the trees differ from the first, or the first from the second, stand out.
    """
    note = []
    if len(trees) > 1 and (parts := _differing_parts([tree for _, tree in trees])):
        trees = [(caption, part) for (caption, _), part in zip(trees, parts, strict=True)]
        note = Line("The trees are the same outside these parts.", "dim").wrapped(width)
    listed = []
    for at, (_, tree) in enumerate(trees):
        marked = _differing(tree, trees[0 if at else 1][1]) if len(trees) > 1 else set()
        listed.append(_rows(grammar, tree, marked, tokens))
    drawings = _drawings(listed, width)
    blocks = []
    for (caption, _), drawing in zip(trees, drawings, strict=True):
        room = max((width - _GAP) // 2, *(line.width for line in drawing), 1)
        blocks.append([line.clipped(width) for line in (*caption.wrapped(room), *drawing)])
    return [*note, *_shelved(blocks, width)]


def _drawings(trees: list[list[TreeRow]], width: int) -> list[list[Line]]:
    outlines = [_outline(rows, width) for rows in trees]
    pictures = [Picture(rows) for rows in trees if len(rows) <= _MOST_ROWS]
    if len(pictures) < len(trees) or any(picture.width > width for picture in pictures):
        return outlines
    half = (width - _GAP) // 2
    if len(trees) == 2 and any(picture.width > half for picture in pictures):
        is_narrow = all(line.width <= half for lines in outlines for line in lines)
        if is_narrow and max(map(len, outlines)) < sum(picture.height for picture in pictures):
            return outlines
    return [picture.draw() for picture in pictures]


def _differing_parts(trees: list[list[FlatNode]]) -> list[list[FlatNode]]:
    """The smallest subtrees that hold all the differences; none if little would be left out."""
    ahead, behind = _alike_at_start(trees), _alike_at_start([each[::-1] for each in trees])
    if ahead >= min(map(len, trees)):
        return []
    path: list[int] = []
    for index, (_, depth, _) in zip(range(ahead + 1), with_depths(trees[0]), strict=False):
        path[depth:] = [index]
    afters = [dict(_nodes_after(tree, path)) for tree in trees]
    for root in reversed(path):
        after, *others = {each[root] for each in afters}
        if not others and after <= behind:
            worth = root + after > _MOST_SHARED_NODES
            return [tree[root : len(tree) - after] for tree in trees] if worth else []
    return []


def _alike_at_start(trees: list[list[FlatNode]]) -> int:
    columns = zip(*trees, strict=False)
    return sum(1 for _ in takewhile(lambda nodes: len(set(nodes)) == 1, columns))


def _nodes_after(tree: list[FlatNode], path: list[int]) -> Iterator[tuple[int, int]]:
    """For each node on a path from a root, deepest first, how many come after its subtree."""
    depths = [depth for _, depth, _ in with_depths(tree)]
    end = path[-1] + 1
    for root in reversed(path):
        while end < len(tree) and depths[end] > depths[root]:
            end += 1
        yield root, len(tree) - end


def _differing(tree: list[FlatNode], other: list[FlatNode]) -> set[int]:
    """The inner nodes of `tree` that `other` lacks, going by their children and their leaves."""
    theirs = set(_constituents(other).values())
    return {index for index, each in _constituents(tree).items() if each not in theirs}


def _constituents(tree: list[FlatNode]) -> dict[int, tuple[int, ...]]:
    """For each inner node: its symbol and first leaf, then each child's symbol and leaf count."""
    found = {}
    leaves_before = sum(node.children is None for node in tree)
    subtrees: list[tuple[int, int]] = []
    for index in reversed(range(len(tree))):
        symbol, children, _ = tree[index]
        if children is None:
            leaves_before -= 1
            subtrees.append((symbol, 1))
            continue
        parts = [subtrees.pop() for _ in range(children)]
        found[index] = symbol, leaves_before, *(number for part in parts for number in part)
        subtrees.append((symbol, sum(leaves for _, leaves in parts)))
    return found


def _rows(
    grammar: Grammar, tree: list[FlatNode], marked: set[int], tokens: Tokens | None
) -> list[TreeRow]:
    """Stops once there are more than are drawn."""
    rows = []
    for index, (node, depth, last) in zip(range(_MOST_ROWS + 1), with_depths(tree), strict=False):
        label = symbols.symbol(grammar, node.symbol)
        text = tokens.text(node.token) if tokens and node.token is not None else ""
        if text and text != grammar.names[node.symbol]:
            label.extend(" ", Line(text).clipped(_LONGEST_TEXT))
        rows.append(TreeRow(label.overlaid("handle") if index in marked else label, depth, last))
        if node.children == 0:
            rows.append(TreeRow(symbols.empty_word(), depth + 1, True))
    return rows


def _outline(rows: list[TreeRow], width: int) -> list[Line]:
    lines = list(outline(rows[:_MOST_ROWS], most_levels=max(4, (width - 20) // 3)))
    return [*lines, Line("… the rest is not drawn", "dim")] if rows[_MOST_ROWS:] else lines


def _shelved(blocks: list[list[Line]], width: int) -> list[Line]:
    """Fills rows of blocks from the left, with a blank line between the rows."""
    shelves: list[list[list[Line]]] = []
    room = 0
    for block in blocks:
        needed = max((line.width for line in block), default=0)
        if not shelves or needed > room:
            shelves.append([])
            room = width
        shelves[-1].append(block)
        room -= needed + _GAP
    return [line for shelf in shelves for line in (Line(), *side_by_side(shelf, _GAP))][1:]
