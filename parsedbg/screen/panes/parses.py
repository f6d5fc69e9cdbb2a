"""Other trees for the same input: those of the branches taken, and all that there are."""

from collections.abc import Hashable, Iterator

from parsedbg.engine.run import Run
from parsedbg.engine.tree import flat_tree
from parsedbg.screen.layout import always, down
from parsedbg.screen.panes.lists import TextPane
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.methods import LALR
from parsedbg.views.line import Line, joined

_MOST_BRANCHES = 6
_MOST_TURNS = 4
_MOST_NODES = 100_000
_TREES_DRAWN = 6


class _TreesPane(TextPane):
    layouts = always(down((0, "input"), (1, "branches parses")))
    needs_run = True

    def note(self) -> Line:
        return Line("Esc closes", "dim")

    def moment(self) -> Hashable:
        return None


class BranchesPane(_TreesPane):
    name = "branches"
    placeholder = "No branch yet: at a conflict, o takes the other action"

    def make(self) -> Iterator[Line]:
        from parsedbg.views.parses import compared

        runs = self.session.explored[:1] + self.session.explored[1:][1 - _MOST_BRANCHES :]
        for run in runs:
            run.finish(self.session.progress)
        if any(run.machine.node_count(len(run)) > _MOST_NODES for run in runs):
            yield Line(f"A tree of over {_MOST_NODES:,} nodes is not drawn here.", "dim")
            yield from map(self._caption, runs)
        elif runs:
            trees = [(self._caption(run), flat_tree(run, len(run))) for run in runs]
            yield from compared(self.grammar, trees, self.width, self.run.tokens)

    def _caption(self, run: Run) -> Line:
        turns = [f"{action.verb.name.lower()} at step {at}" for at, action in run.choices.items()]
        turns += [f"attempt {at + 1} at error {error + 1}" for error, at in run.adopted.items()]
        if turns[_MOST_TURNS:]:
            turns[_MOST_TURNS - 1 :] = [f"{len(turns) - _MOST_TURNS + 1:,} more"]
        line = joined((Line(turn, "heading") for turn in turns or ["by default"]), ", ")
        return line.add(*((" ✓", "good") if run.accepted else (" ✗ rejected", "error")))


class ParsesPane(_TreesPane):
    name = "parses"

    def make(self) -> list[Line]:
        from parsedbg.engine.glr import all_parses
        from parsedbg.views.parses import parse_lines

        session, table = self.session, self.session.table
        if not isinstance(table, LrTable):
            table = session.tables.in_expansion(LALR, self.grammar.expansion, session.progress)
        assert isinstance(table, LrTable)
        found = all_parses(table, self.run.tokens, _TREES_DRAWN, progress=session.progress)
        return parse_lines(found, self.run.tokens, self.width)
