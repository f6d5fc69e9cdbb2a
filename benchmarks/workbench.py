"""CPU time, in this process, to give reasons for random facts and to step a construction."""

import random
import time
from argparse import Namespace
from statistics import median

from benchmarks.inputs import generated_grammar
from benchmarks.measuring import Report
from parsedbg.explain.reasons.facts import Fact, Kind
from parsedbg.explain.reasons.search import Reasoner
from parsedbg.grammar.model import members
from parsedbg.notation.decoding import read_source
from parsedbg.screen.catalogue import open_screen
from parsedbg.screen.frame import draw_frame
from parsedbg.session.session import Session
from parsedbg.session.setup import Setup
from parsedbg.tables.methods import LALR
from parsedbg.views.reasons.chains import ChainView

SAMPLES = 60
SIZE = (160, 48)
COMMANDS = ("build", "build follow", "build states", "next 100", "step", "last", "back")


def workbench(given: Namespace) -> Report:
    grammar = given.large or generated_grammar(given.folder, 400, 400)
    setup = Setup(read_source(str(grammar)))
    yield grammar.name
    yield from reasons(setup)
    yield from construction(setup)


def reasons(setup: Setup) -> Report:
    table = setup.read().lr(LALR)
    rng = random.Random(0)

    def follow() -> Fact:
        symbol = rng.choice(table.analysis.nonterminals)
        return Fact(Kind.FOLLOW, symbol, rng.choice(list(members(table.analysis.follow[symbol]))))

    def any_cell() -> Fact:
        return Fact(Kind.CELL, rng.choice(table.rows), rng.choice(table.columns))

    def filled_cell() -> Fact:
        state = rng.choice(table.rows)
        return Fact(Kind.CELL, state, rng.choice([*table.used_terminals(state), 0]))

    for choose in (follow, any_cell, filled_cell):
        times = []
        for _ in range(SAMPLES):
            fact, start = choose(), time.process_time()
            list(ChainView(table, Reasoner(table).explain(fact), 100).rows())
            times.append((time.process_time() - start) * 1000)
        yield f"  why {choose.__name__}: median {median(times):.0f} ms, slowest {max(times):.0f} ms"


def construction(setup: Setup) -> Report:
    """From each command to its frame."""
    screen = open_screen(Session(setup))
    draw_frame(screen, *SIZE)
    for command in COMMANDS:
        start = time.process_time()
        screen.apply(command)
        draw_frame(screen, *SIZE)
        yield f"  :{command}: {(time.process_time() - start) * 1000:.0f} ms"
