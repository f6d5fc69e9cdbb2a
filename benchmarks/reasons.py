"""CPU time to explain seeded random facts: python benchmarks/reasons.py GRAMMAR"""

import random
import sys
import time
from statistics import median

from parsedbg.explain.reasons.facts import Fact, Kind
from parsedbg.explain.reasons.search import Reasoner
from parsedbg.grammar.model import members
from parsedbg.notation.decoding import read_source
from parsedbg.session.setup import Setup
from parsedbg.tables.methods import LALR
from parsedbg.views.reasons.chains import ChainView

SAMPLES = 60


def main(path: str) -> None:
    table = Setup(read_source(path)).read().lr(LALR)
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
        print(f"{choose.__name__}: median {median(times):.0f} ms, slowest {max(times):.0f} ms")


if __name__ == "__main__":
    main(sys.argv[1])
