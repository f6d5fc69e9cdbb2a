"""A handout as Markdown or as a complete LaTeX document."""

from collections.abc import Iterable, Iterator

from parsedbg.export.handout import Block, Heading, Listing, Matrix, Tree
from parsedbg.views.formats import latex, markdown
from parsedbg.views.formats.latex_text import text
from parsedbg.views.grid import Grid
from parsedbg.views.line import Line
from parsedbg.views.trees import Picture, TreeRow, outline

_WIDEST_PICTURE = 100
_PAGE_ROWS = 45
_PAGE_CHARACTERS = 150
_WIDEST_LABEL = 60
_MOST_FOREST_NODES = 150
_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{array,longtable,graphicx,forest}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\LTleft}{0pt}
\setlength{\emergencystretch}{3em}
\frenchspacing
% Shrinks what is wider or taller than the page, and keeps it with the text before.
\newsavebox{\content}
\newenvironment{fitted}{\par\nobreak\begin{lrbox}{\content}}{\end{lrbox}%
  \ifdim\wd\content>\linewidth
    \sbox{\content}{\resizebox{\linewidth}{!}{\usebox{\content}}}\fi
  \ifdim\dimexpr\ht\content+\dp\content\relax>0.9\textheight
    \sbox{\content}{\resizebox*{!}{0.9\textheight}{\usebox{\content}}}\fi
  \usebox{\content}\par\penalty0 }
% Starts a new page if a heading would be left at the foot of this one.
\newcommand{\keeproom}{\par\ifdim\dimexpr\pagegoal-\pagetotal\relax<8\baselineskip\newpage\fi}
\begin{document}"""


def markdown_document(blocks: Iterable[Block], title: str) -> Iterator[str]:
    yield from markdown.heading(Line(title), 1)
    for block in blocks:
        yield ""
        yield from _markdown(block)


def _markdown(block: Block) -> Iterator[str]:
    match block:
        case Heading(line, level):
            return markdown.heading(line, level)
        case Line():
            return markdown.paragraph(block)
        case Listing(lines):
            return markdown.listing(lines)
        case Matrix(grid) | (Grid() as grid):
            return markdown.table(grid)
        case Tree(nodes):
            picture = Picture(nodes)
            fits = picture.width <= _WIDEST_PICTURE
            return markdown.listing(picture.draw() if fits else outline(nodes))


def latex_document(blocks: Iterable[Block], title: str) -> Iterator[str]:
    yield _PREAMBLE
    yield rf"{{\LARGE\bfseries {text(Line(title))}\par}}"
    for block in blocks:
        yield ""
        yield from _latex(block)
    yield r"\end{document}"


def _latex(block: Block) -> Iterator[str]:
    match block:
        case Heading(line, level):
            yield rf"\keeproom\{'sub' * (level - 2)}section*{{{text(line)}}}"
        case Line():
            yield text(block)
        case Listing(lines):
            yield from (_indented(line.underlaid("terminal"), _indent(line)) for line in lines)
        case Grid():
            yield from (r"{\small", *latex.long_table(block), "}")
        case Matrix(grid):
            for part in _page_sized(grid):
                yield from _fitted(latex.table(part))
        case Tree(nodes):
            yield from _tree(nodes)


def _indent(line: Line) -> int:
    return len(line.plain) - len(line.plain.lstrip())


def _indented(line: Line, spaces: int) -> str:
    return rf"{{\parskip=0pt\leavevmode\hspace*{{{min(spaces, 70) / 2:g}em}}{text(line)}\par}}"


def _fitted(lines: Iterable[str]) -> list[str]:
    return [r"\begin{fitted}", *lines, r"\end{fitted}"]


def _tree(nodes: list[TreeRow]) -> Iterable[str]:
    """A large tree would shrink until no one could read it, so it is an indented list."""
    if len(nodes) <= _MOST_FOREST_NODES:
        return _fitted(latex.forest(nodes))
    return (_indented(node.label, node.depth) for node in nodes)


def _column_groups(widths: list[int]) -> list[list[int]]:
    room, used = _PAGE_CHARACTERS - widths[0], 0
    groups = [[0]]
    for at, width in enumerate(widths[1:], 1):
        if used and used + width > room:
            groups.append([0])
            used = 0
        groups[-1].append(at)
        used += width
    return groups


def _page_sized(grid: Grid) -> Iterator[Grid]:
    """Parts that each repeat the header and the first column."""
    rows = [[row[0].clipped_around_dot(_WIDEST_LABEL), *row[1:]] for row in grid.rows]
    widths = [max(cell.width for cell in each) + 2 for each in zip(grid.header, *rows, strict=True)]
    for columns in _column_groups(widths):
        dividers = (1, *(at for at, column in enumerate(columns) if column in grid.dividers))
        for top in range(0, len(rows), _PAGE_ROWS):
            part = [[row[at] for at in columns] for row in rows[top : top + _PAGE_ROWS]]
            yield Grid([grid.header[at] for at in columns], part, grid.right_aligned, dividers)
