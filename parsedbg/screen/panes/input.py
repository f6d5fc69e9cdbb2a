"""The input, with what is consumed, the lookahead, and the text of the selected stack entry."""

from collections.abc import Iterator
from functools import partial
from itertools import count, islice

from parsedbg.grammar.source import Span
from parsedbg.lexer.tokens import UNKNOWN
from parsedbg.screen.panes.pane import Pane, Row
from parsedbg.session.subjects import token_at
from parsedbg.views import symbols
from parsedbg.views.errors import found_text
from parsedbg.views.glyphs import width_of
from parsedbg.views.line import Line, Target

_TAB = 4
_LOOK_AHEAD = 12
"""Columns kept in sight to the right of the selected token."""


class InputPane(Pane):
    name = "input"
    needs_run = True
    margin = 1
    token = 0
    """The selected token."""
    _skipped = 0
    """How many characters of each line are scrolled off to the left."""
    _focused = False
    _found = Span(0, 0)
    """The match of a search, where it lies between tokens."""

    @property
    def line_count(self) -> int:
        source = self.run.tokens.source
        return max(1, len(source.line_starts) - source.text.endswith("\n"))

    def count(self) -> int:
        # A single line has room for a row of markers, which needs no colour.
        return max(2, self.line_count)

    def note(self) -> Line:
        tokens, position = self.run.tokens, self.session.position
        line, column = tokens.source.locate(tokens.span(position).start)
        name = tokens.source.name.strip("<>").rsplit("/", 1)[-1]
        note = Line(f"{name}:{line}:{column}", "dim").clipped_left(30).add("  lookahead ", "dim")
        if (
            not tokens.has(position + 1)
            or self.run.edits.pending_at(self.session.cursor) is not None
        ):
            return note.extend(next(self.view.unread(self.session.cursor)))
        return note.add(found_text(self.run, position), "terminal")

    def follow(self) -> int:
        return self._go_to(self.session.position)

    def resized(self) -> None:
        self._go_to(self.token)

    def _go_to(self, token: int) -> int:
        """Select a token, scroll sideways to it, and give its row."""
        tokens = self.run.tokens
        self.token = max(0, token) if tokens.has(token) else len(tokens.terminals) - 1
        self._found = Span(0, 0)
        return self._scroll_to(tokens.span(self.token).start)

    def _scroll_to(self, start: int) -> int:
        tokens = self.run.tokens
        line, column = tokens.source.locate(start)
        room = max(8, self.width - _LOOK_AHEAD - len(str(self.line_count)) - 2)

        def fits(skipped: int) -> bool:
            before = column - 1 - skipped
            text = tokens.source.text[start - min(before, room + 1) : start]
            return before >= 0 and width_of(text.replace("\t", " " * _TAB)) <= room

        options = (0, self._skipped, *(column - 1 - room // part for part in (2, 4, 12)))
        self._skipped = next((each for each in options if each >= 0 and fits(each)), column - 1)
        return line - 1

    def select(self, row: int) -> None:
        source = self.run.tokens.source
        row = max(0, min(row, self.line_count - 1))
        self._go_to(self.run.tokens.index_at(source.line_span(row + 1).start))
        super().select(row)

    def move_sideways(self, steps: int) -> None:
        self.row = self._go_to(self.token + steps)
        self.reveal()

    def click(self, x: int, y: int) -> None:
        for row in islice(self.rows(self.top + y), 1):
            if (target := row.line.target_at(x)) and isinstance(target.subject, int):
                self.row, self.token = self.top + y, target.subject

    @property
    def target(self) -> Target | None:
        return None if self.is_blank else Target("token", self.token)

    def find(self, text: str) -> bool:
        tokens, wanted = self.run.tokens, text.lower()
        whole = tokens.source.text.lower()
        offset = whole.find(wanted, self._found.end or tokens.span(self.token).end)
        offset = whole.find(wanted) if offset < 0 else offset
        if offset < 0:
            return False
        self.row = self._go_to(tokens.index_at(offset))
        if not tokens.span(self.token).start <= offset < tokens.span(self.token).end:
            self.row, self._found = self._scroll_to(offset), Span(offset, offset + len(wanted))
        self.reveal()
        return True

    def text(self) -> Iterator[Line]:
        return iter(()) if self.is_blank else map(Line, self.run.tokens.source.text.split("\n"))

    def draw(self, width: int, height: int, focused: bool) -> list[Line]:
        self._focused = focused
        return super().draw(width, height, focused)

    def row_role(self, row: Row, selected: bool) -> str:
        return ""

    def rows(self, first: int) -> Iterator[Row]:
        tokens, span = self.run.tokens, self._span()
        current = tokens.source.locate(tokens.span(self.session.position).start)[0]
        stops = self._breakpoints()
        if self.line_count == 1:
            line = self._line(1, span, stops)
            yield from [Row(line), Row(self._markers(line, span, stops))][first:]
            return
        digits = len(str(self.line_count))
        for number in range(first + 1, self.line_count + 1):
            make = partial(self._line, number, span, stops)
            look = None if stops or self.run.errors or self._found.end else self._look(number, span)
            text = make() if look is None else self.kept((number, self._skipped, look), make)
            line = Line(f"{number:>{digits}}  ", "border").extend(text)
            here = [token for token, at in stops.items() if at == number]
            yield Row(line, Target("token", here[0]) if here else None, number == current)

    def _look(self, number: int, span: range) -> tuple[bool, bool] | None:
        """Whether a line is consumed and in the span; None if that changes within it."""
        tokens, (start, end) = self.run.tokens, self.run.tokens.source.line_span(number)
        edges = [self.session.position, self.token, *span[:1], *span[-1:]]
        if any(tokens.span(edge).start <= end and tokens.span(edge).end >= start for edge in edges):
            return None
        inside = bool(span) and tokens.span(span[0]).start < start < tokens.span(span[-1]).start
        return end < tokens.span(self.session.position).start, inside

    def _breakpoints(self) -> dict[int, int]:
        """The tokens with a breakpoint, each with its line."""
        lines = len(self.run.tokens.source.line_starts)
        subjects = (each.subject for each in self.session.breakpoints)
        return {
            token_at(each, self.run): each.first
            for each in subjects
            if each and each.kind in ("at", "line") and 0 < each.first <= lines
        }

    def _span(self) -> range:
        cursor, machine = self.session.cursor, self.run.machine
        if self.context.selected_entry is not None:
            return machine.extent(self.context.selected_entry, cursor)
        step = self.session.next_step
        cells = list(
            islice(self.run.stack(cursor), max(1, self.view.handle_size(step) if step else 1))
        )
        return range(machine.extent(cells[-1], cursor).start, machine.extent(cells[0], cursor).stop)

    def _line(self, number: int, span: range, stops: dict[int, int]) -> Line:
        tokens, edits, cursor = self.run.tokens, self.run.edits, self.session.cursor
        start, end = tokens.source.line_span(number)
        at, limit = start + self._skipped, min(end, start + self._skipped + self.width + 1)
        line = Line("…" if self._skipped and start < end else "", "dim")

        def add(until: int, role: str, target: Target | None = None) -> None:
            nonlocal at
            if target is None and at < self._found.end and at <= self._found.start < until:
                add(self._found.start, role)
                add(min(until, self._found.end), "picked", Target("token", self.token))
            for index, part in enumerate(tokens.source.text[at : max(at, until)].split("\t")):
                line.add(" " * (_TAB - line.width % _TAB) * bool(index) + part, role, target)
            at = max(at, until)

        # The end marker is empty and sits at the end of the last token, so look one back.
        for index in count(tokens.index_at(at - 1)) if at <= end else ():
            if not tokens.has(index) or tokens.span(index).start > limit:
                break
            first, last = tokens.span(index)
            role, target = self._role(index, span, stops), Target("token", index)
            add(first, "span" if index in span and index > span.start else "dim")
            at_end, here = first == last >= start, range(index, index + 1)
            line.add(" " * (at_end and line.width > 0))
            for each in edits.added(cursor, here) if first >= at else ():
                added = symbols.made_up(self.view.symbol(each.symbol))
                pending = each == edits.added(cursor, here)[-1] and self._is_inserting(index)
                line.extend(added.overlaid("lookahead") if pending else added, " ")
            skipped = last > at and edits.skipped(cursor, here)
            line.add("⟦-" if skipped else "", "removed")
            add(min(last, limit), "removed" if skipped else role, target)
            line.add("⟧" if skipped else "", "removed")
            if at_end:
                line.add("$", role if role else "dim", target)
            elif first <= end < last and limit == end:
                line.add("\n", role, target)
        add(limit, "dim")
        return line

    def _is_inserting(self, index: int) -> bool:
        """Whether the lookahead is a token that recovery has put before this one."""
        pending = self.run.edits.pending_at(self.session.cursor)
        return pending is not None and index == self.session.position

    def _role(self, index: int, span: range, stops: dict[int, int]) -> str:
        position = self.session.position
        roles = {
            "consumed": index < position,
            "span": index in span,
            "error": self.run.tokens.terminal(index) == UNKNOWN,
            "breakpoint": index in stops,
            "lookahead": index == position and not self._is_inserting(index),
            "picked": self._focused and index == self.token != position,
        }
        return " ".join(role for role, applies in roles.items() if applies)

    def _markers(self, line: Line, span: range, stops: dict[int, int]) -> Line:
        markers = Line()
        for column, piece in line.placed():
            token = piece.target.subject if piece.target else None
            roles = piece.role.split()
            if "lookahead" in roles and "▲" not in markers.plain:
                markers.pad(column).add("▲", "dot")
            elif token in stops:
                markers.pad(column).add("●", "breakpoint")
            if "span" in roles:
                markers.pad(column).add("─" * (column + piece.width - markers.width), "nonterminal")
        return markers
