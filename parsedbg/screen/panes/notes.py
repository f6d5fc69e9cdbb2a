"""How the grammar was read, its warnings, and the grammar as understood."""

from collections.abc import Hashable, Iterator

from parsedbg.notation.writer import write_grammar
from parsedbg.screen.panes.lists import TextPane
from parsedbg.views.errors import diagnostic_lines
from parsedbg.views.line import Line
from parsedbg.views.reading import reading_lines


class NotesPane(TextPane):
    name = "notes"

    def moment(self) -> Hashable:
        return None

    def make(self) -> Iterator[Line]:
        for diagnostic in self.session.diagnostics:
            message, *place = diagnostic_lines(diagnostic)
            yield from (*message.wrapped(self.width, 2), *place)
        yield Line("How the file was read", "heading")
        for line in reading_lines(self.session.tables, self.grammar):
            yield from line.wrapped(self.width, 4)
        yield from (Line(), Line("The grammar as understood", "heading"))
        yield from map(Line, write_grammar(self.grammar.definition).split("\n"))
