"""Markdown, with the tables of GitHub's dialect."""

import re
from collections.abc import Iterable, Iterator

from parsedbg.views.grid import Grid
from parsedbg.views.line import Line

_MARKUP = re.compile(r"[\\`*_\[\]<>|&~$#]")
_LIST_MARK = re.compile(r"^(\d*)((?<=\d)[.)]|(?<!\d)[-+=])")


def text(line: Line) -> str:
    return _MARKUP.sub(r"\\\g<0>", line.plain.strip())


def heading(line: Line, level: int) -> Iterator[str]:
    yield f"{'#' * level} {text(line)}"


def paragraph(line: Line) -> Iterator[str]:
    yield _LIST_MARK.sub(r"\1\\\2", text(line))


def table(grid: Grid) -> Iterator[str]:
    yield _row(map(text, grid.header))
    yield _row("--:" if at in grid.right_aligned else "---" for at in range(len(grid.header)))
    yield from (_row(map(text, row)) for row in grid.rows)


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def listing(lines: Iterable[Line]) -> Iterator[str]:
    """The fence is longer than any run of backticks inside, so nothing can close it early."""
    texts = [line.plain.rstrip() for line in lines]
    longest = max(map(len, re.findall("`+", "\n".join(texts))), default=0)
    fence = "`" * max(3, longest + 1)
    yield from (f"{fence}text", *texts, fence)
