"""Box-drawing characters as SVG paths, which reach the edges of their cells in any font."""

CELL_WIDTH = 9
CELL_HEIGHT = 20

# The middle of a pixel, so that a thin line is sharp at the natural size.
_X, _Y = 4.5, 10.5
_RADIUS = 4
_ARMS = {
    **dict(zip("│┃┊┌┐└┘├┤", ("ud", "ud", "ud", "dr", "dl", "ur", "ul", "udr", "udl"), strict=True)),
    **dict(zip("─━╌┬┴┼", ("lr", "lr", "lr", "dlr", "ulr", "udlr"), strict=True)),
    **dict(zip("╭╮╰╯", ("dr", "dl", "ur", "ul"), strict=True)),
}
_STROKES = {
    **dict.fromkeys("━┃", ' stroke-width="3"'),
    "╌": ' stroke-dasharray="3 1.5"',
    "┊": ' stroke-dasharray="2 3"',
}
BOX_CHARACTERS = "".join(_ARMS)
HORIZONTALS = "─━╌"


def box_attributes(character: str, column: int, cells: int) -> str:
    """Of the path for one character, or for a horizontal one repeated over several `cells`."""
    left, arms = column * CELL_WIDTH, _ARMS[character]
    x = left + _X
    ends = {
        "u": f"{x:g} 0",
        "d": f"{x:g} {CELL_HEIGHT}",
        "l": f"{left} {_Y}",
        "r": f"{left + cells * CELL_WIDTH} {_Y}",
    }
    first, last = ends[arms[0]], ends[arms[-1]]
    if character in "╭╮╰╯":
        path = f"M{first}V{_Y + (_RADIUS if 'd' in arms else -_RADIUS)}Q{x:g} {_Y} {last}"
    elif arms in ("ud", "lr"):
        path = f"M{first} {last}"
    else:
        path = f"M{first}" + "".join(f" {x:g} {_Y} {ends[arm]}" for arm in arms[1:])
    return f'd="{path}"{_STROKES.get(character, "")}'
