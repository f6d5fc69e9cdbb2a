"""The pictures are read back as a person would read them, by following each arrow's wire."""

import re
import unicodedata

import pytest

from parsedbg.tables.methods import LALR
from parsedbg.views.automaton.picture import Picture
from parsedbg.views.automaton.shapes import Marks
from parsedbg.views.automaton.whole import STYLES, Layout
from parsedbg.views.glyphs import use_ascii
from tests.support import textbook
from tests.support.oracles import as_text, random_rules
from tests.support.screens import setup_of, user_of

GRAMMARS = [textbook.EXPR, textbook.ASSIGN, *(as_text(random_rules(seed)) for seed in range(40))]


class Reader:
    def __init__(self, lines):
        self.rows = [line.plain + " " * 200 for line in lines]

    def goes(self, x, y, *ways):
        name = unicodedata.name(self.rows[y][x])
        return name.startswith("BOX") and any(way in name for way in ways)

    def box(self, x, y):
        """The state whose box has a side at this place."""
        while self.goes(x, y, "UP", "VERTICAL"):
            y -= 1
        while self.rows[y][x] not in "╭┏":
            x -= 1
        return int(re.search(r"\d+", self.rows[y][x:])[0])

    def source(self, x, y):
        while not self.goes(x, y, "LEFT", "HORIZONTAL"):
            y -= 1
        while self.rows[y][x] not in "]⟧" and not self.is_side(x, y):
            x -= 1
        return (
            self.box(x, y) if self.is_side(x, y) else int(re.findall(r"\d+", self.rows[y][:x])[-1])
        )

    def is_side(self, x, y):
        return self.goes(x, y, "RIGHT") and not self.goes(x, y, "LEFT")

    def moves(self):
        """Each as its source, label and target, and whether it is heavy."""
        for y, row in enumerate(self.rows):
            for arrow in re.finditer(r"([─━]) (\S+) [─━]+▶|([─━])[─━]+▶", row):
                x, label = arrow.start(), arrow[2]
                if label is None:
                    x = arrow.end() - 1
                    while self.rows[y - 1][x - 1] == " ":
                        x -= 1
                    label = re.search(r"[!-~]+$", self.rows[y - 1][:x])[0]
                    x -= len(label) + 1
                if self.goes(arrow.end(), y, "UP", "VERTICAL"):
                    target = self.box(arrow.end(), y)
                else:
                    target = int(re.search(r"\d+", row[arrow.end() :])[0])
                yield self.source(x - 1, y), label, target, "━" in (arrow[1], arrow[3])
            for listing in re.finditer(r"(?:[!-~]+[▸▶]\d+!? ?)+", row):
                for label, head, target in re.findall(r"([!-~]+)([▸▶])(\d+)", listing[0]):
                    yield self.box(listing.start() - 1, y), label, int(target), head == "▶"


def moves_of(table, heavy=()):
    return sorted(
        (state, table.grammar.names[symbol], target, (state, symbol) in heavy)
        for state, moves in enumerate(table.automaton.moves)
        for symbol, target in moves.items()
    )


@pytest.mark.parametrize("style", STYLES)
def test_the_whole_picture_has_every_move_once_and_fits_its_measure(style):
    for text in GRAMMARS:
        table = setup_of(text).read().get(LALR)
        heavy = {(at, max(row)) for at, row in enumerate(table.automaton.moves) if row and at % 2}
        layout = Layout(table, style)
        lines = layout.draw(Marks(0, {0, 1}, heavy))
        assert sorted(Reader(lines).moves()) == moves_of(table, heavy)
        assert len(lines) == layout.height
        assert max(line.width for line in lines) <= layout.width


def test_a_neighbourhood_has_the_moves_out_of_its_state_and_their_sources():
    table = setup_of(textbook.CALCULATOR).read().get(LALR)
    picture = Picture(table, 110, 12)
    assert not picture.is_whole
    for state in table.rows:
        lines = picture.draw(Marks(state))
        drawn = sorted(Reader(lines).moves())
        assert {move for move in moves_of(table) if move[0] == state} <= set(drawn)
        assert set(drawn) <= set(moves_of(table))
        sources = [int(n) for line in lines for n in re.findall(r"^\[.(\d+)", line.plain)]
        assert sources == table.automaton.predecessors[state]


@pytest.mark.parametrize("size", [(80, 24), (160, 48)])
def test_zoomed_it_shows_all_of_expr_with_the_stack_in_heavy_lines(size):
    user = user_of(textbook.EXPR, "a + (b * c)", size=size)
    user.type("show automaton")
    user.type("step 11")
    assert "T → T * F •" in user.press("z")
    moves = list(Reader(list(user.screen.focused.text())).moves())
    assert len(moves) == 22
    heavy = {(source, target) for source, _, target, is_heavy in moves if is_heavy}
    assert heavy == {(0, 1), (1, 6), (6, 4), (4, 2), (2, 7), (7, 5)}


def test_enter_opens_the_selected_state():
    user = user_of(textbook.EXPR, "a + b")
    user.type("show automaton")
    assert user.screen.focused.target == ("state", 0, 0)
    assert "State 2" in user.press("down down enter")
    user.press("G")
    user.type("show automaton")
    assert user.screen.focused.target == ("state", 1, 0)


def test_in_ascii_the_path_is_still_marked():
    use_ascii(True)
    try:
        user = user_of(textbook.EXPR, "a + b", size=(160, 48))
        user.type("show automaton")
        user.press("z s s s s s")
    finally:
        use_ascii(False)
    assert user.text.isascii() and "\\u" not in user.text
    assert "= + ==>" in user.text and "- * -->" in user.text
