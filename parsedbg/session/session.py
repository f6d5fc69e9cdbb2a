"""A grammar, a parser, a run and a cursor in it. It knows nothing of any screen."""

import sys
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, TypeVar

from parsedbg.analysis.warnings import diagnose
from parsedbg.engine.run import BATCH, Run, Step
from parsedbg.grammar.diagnostics import Diagnostic
from parsedbg.grammar.model import Grammar
from parsedbg.limits import Progress
from parsedbg.notation.dialect import Dialect
from parsedbg.session.breakpoints import Breakpoints
from parsedbg.session.places import ALL_STEPS, Place, cursor_at, place_at
from parsedbg.session.registry import CommandError
from parsedbg.session.setup import TEXTS, Settled, Setup
from parsedbg.tables.methods import Tables, default_method
from parsedbg.tables.table import Action, Table

Found = TypeVar("Found")


class Fork(NamedTuple):
    """Where the user left a run for another that is the same up to there."""

    run: Run
    cursor: int
    command: str
    """What took the branch, given at `cursor`."""


class Session:
    def __init__(
        self, setup: Setup, progress: Progress | None = None, tables: Tables | None = None
    ) -> None:
        self.progress = progress or Progress()
        self.tables = tables or setup.read(self.progress)
        self.table = self._table(setup, self.tables)
        self.setup = replace(setup, method=self.table.method)
        self.run = setup.start(self.table)
        self.cursor = 0
        self.breakpoints = Breakpoints(self.table)
        self.bookmarks: dict[str, Place] = {}
        self.forks: list[Fork] = []
        self.explored: list[Run] = []
        """The runs that branching has led to, and the first one."""
        self.other: Session | None = None
        """A second parser, side by side with this one."""
        self.waited = 0
        """Steps that the other has taken while this one waits for it."""
        self.caption = self.chapter = ""
        self.dictated: Settled | None = None
        """While a recorded command is played: how to read what it changes."""
        self._wanted: Place | None = None
        """The place to go back to, should a parser that stopped short of it be replaced."""
        self._diagnosed: tuple[Tables, list[Diagnostic]] | None = None
        self.move_to(0)

    @property
    def grammar(self) -> Grammar:
        """In the expansion of EBNF that the present parser uses."""
        return self.table.grammar

    @property
    def settled(self) -> Settled:
        """`setup` leaves these open, so that an edit is judged anew."""
        dialect = Dialect.settled_by(self.tables.grammar.definition.reading.guesses)
        return Settled(dialect, self.tables.choice().expansion)

    @property
    def diagnostics(self) -> list[Diagnostic]:
        if self._diagnosed is None or self._diagnosed[0] is not self.tables:
            found = diagnose(self.tables.analysis) + self.setup.notes(self.grammar)
            self._diagnosed = self.tables, found
        return self._diagnosed[1]

    @property
    def active_run(self) -> Run:
        if self.run is None:
            raise CommandError("there is no input yet: press i to type one")
        return self.run

    @property
    def next_step(self) -> Step | None:
        return self.run.next_step(self.cursor) if self.run is not None else None

    @property
    def position(self) -> int:
        return self.active_run.timeline.positions[self.cursor]

    def _table(self, setup: Setup, tables: Tables) -> Table:
        return tables.get(setup.method or default_method(tables.grammar), self.progress)

    def move_to(self, cursor: int) -> None:
        """Go to a configuration, or to the nearest that exists."""
        if (run := self.run) is not None:
            run.reach(cursor + 1, self.progress)
            self.cursor, self._wanted = max(0, min(cursor, len(run))), None
            self.waited = sys.maxsize if cursor > len(run) else 0

    def seek(self, test: Callable[[int], Found | None], backwards: bool = False) -> Found | None:
        """Go to the nearest configuration that passes `test`, or else to that end of the run."""
        run, at, found = self.active_run, self.cursor, None
        while not found:
            at += -1 if backwards else 1
            if at % BATCH == 0:
                self.progress.report(at, "steps")
            if at < 0 or (at >= len(run) and run.reach(at + 1, self.progress) <= at):
                break
            found = test(at)
        self.move_to(at)
        return found

    def branch(self, fork: Fork, choices: dict[int, Action], adopted: dict[int, int]) -> None:
        old = fork.run
        run = Run(old.table, old.tokens, old.limits, choices, old.recovery, adopted)
        run.reach(fork.cursor + 1, self.progress)
        # Changing one's mind at the same place is still one step away from the original.
        again = self.forks and self.forks[-1].cursor == fork.cursor
        self.forks.append(fork._replace(run=self.forks.pop().run) if again else fork)
        known = [(each.choices, each.adopted) for each in self.explored]
        self.explored = (self.explored or [old]) + [run] * ((choices, adopted) not in known)
        self.run, self.cursor, self._wanted = run, fork.cursor, None

    def settle(self) -> None:
        """Forget places that this run cannot reach, so that commands can restore all the rest."""
        if (run := self.run) is not None:
            self._wanted = None
            for name, place in self.bookmarks.items():
                self.bookmarks[name] = place_at(run, cursor_at(run, place, self.progress))

    def come_back(self) -> None:
        self.run, self.cursor, _ = self.forks.pop()

    def change(self, setup: Setup) -> None:
        """Work on something else from the same place in the input. A failure changes nothing."""
        old = self.setup
        if self.dictated:
            setup = setup.settled_as(self.dictated)
        elif setup.overrides.dialect.is_complete and any(
            setup.text(t) != old.text(t) for t in TEXTS
        ):
            setup = setup.reopened()
        same_grammar = (setup.grammar, setup.lexer, setup.overrides, setup.expansion) == (
            old.grammar,
            old.lexer,
            old.overrides,
            old.expansion,
        )
        tables = self.tables
        if not same_grammar or (setup.input, setup.token_names) != (old.input, old.token_names):
            tables = setup.read(self.progress, tables if same_grammar else None)
        table = self._table(setup, tables)
        run = setup.start(table)

        def carried(place: Place) -> Place:
            if old.input and setup.input and old.input is not setup.input:
                place = place.after_edit(old.input.text, setup.input.text)
            same_form = table.grammar.expansion == self.grammar.expansion
            same_parser = table.method == self.table.method and same_form
            comparable = same_parser or place.steps == ALL_STEPS
            return place if comparable else Place(place.offset)

        place = None
        if self.run is not None and (self.cursor or self._wanted):
            place = carried(self._wanted or place_at(self.run, self.cursor))
        cursor = cursor_at(run, place, self.progress) if run is not None and place else 0
        if run is not None:
            run.reach(cursor + 1, self.progress)
        self.bookmarks = {name: carried(each) for name, each in self.bookmarks.items()}
        self.setup, self.tables, self.table = replace(setup, method=table.method), tables, table
        self.run, self.cursor, self._wanted = run, cursor, place
        self.forks, self.explored, self.waited = [], [], 0
        self.breakpoints.rebind(table)
