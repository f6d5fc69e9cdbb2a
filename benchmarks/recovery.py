"""Recovery from seeded slips: how often repair succeeds, how fast, and with how many reports.

A slip inserts, drops or replaces 1 to 3 adjacent tokens at one place in a valid file; new tokens
are drawn from the same file. A slip that leaves the file valid is drawn again. Times are CPU time
for all the work at an error: the expected set, the unclosed opener, the search and the ranking.
"""

import json
import random
import statistics
import time
from argparse import Namespace
from array import array
from collections.abc import Iterable, Iterator
from copy import copy
from pathlib import Path

from benchmarks.measuring import JSON_GRAMMAR, Report, Target
from parsedbg.engine.recovery.strategies import Recovery
from parsedbg.engine.run import Run
from parsedbg.grammar.source import Source
from parsedbg.lexer.scanner import tokenize
from parsedbg.lexer.tokens import Tokens
from parsedbg.limits import Progress
from parsedbg.notation.decoding import read_source
from parsedbg.notation.reader import read_grammar
from parsedbg.tables.methods import LALR, Tables
from parsedbg.tables.table import Table

SEED = 1


class TimedRun(Run):
    def __init__(self, table: Table, tokens: Tokens, strategy: str) -> None:
        super().__init__(table, tokens, recovery=Recovery(strategy))
        self.seconds: list[float] = []
        self.finish()

    def _report(self, position: int, progress: Progress) -> None:
        start = time.process_time()
        super()._report(position, progress)
        self.seconds.append(time.process_time() - start)


def json_value(rng: random.Random, depth: int) -> object:
    if depth == 0 or (depth < 4 and rng.random() < 0.4):
        return rng.choice([rng.randrange(1000), f"w{rng.randrange(100)}", True, None])
    values = [json_value(rng, depth - 1) for _ in range(rng.randint(2, 6))]
    return values if rng.random() < 0.4 else {f"k{at}": each for at, each in enumerate(values)}


def slipped(tokens: Tokens, rng: random.Random) -> Tokens:
    length, size = len(tokens.terminals) - 1, rng.randint(1, 3)
    kind, at = rng.choice(["insert", "drop", "replace"]), rng.randrange(length - size + 1)
    drawn = [rng.randrange(length) for _ in range(0 if kind == "drop" else size)]
    after = at if kind == "insert" else at + size
    broken = copy(tokens)
    for name in ("terminals", "starts", "ends"):
        column = getattr(tokens, name)
        setattr(broken, name, column[:at] + array("i", [column[i] for i in drawn]) + column[after:])
    return broken


def broken_files(table: Table, files: list[Tokens], seed: int) -> Iterator[Tokens]:
    rng = random.Random(seed)
    while True:
        tokens = slipped(rng.choice(files), rng)
        if not TimedRun(table, tokens, "none").accepted:
            yield tokens


def measure(grammar: Path, lexer: Path | None, sources: Iterable[Source], slips: int) -> Report:
    rules = read_grammar(read_source(str(grammar)), lexer=lexer and read_source(str(lexer)))
    table, read = Tables(rules).get(LALR), [tokenize(rules, each) for each in sources]
    files = [tokens for tokens in read if TimedRun(table, tokens, "none").accepted]
    if not files:
        raise SystemExit(f"{grammar.name} accepts none of the files")
    unaided = panic_reports = 0
    times: list[float] = []
    for _, tokens in zip(range(slips), broken_files(table, files, SEED), strict=False):
        run = TimedRun(table, tokens, "repair")
        unaided += run.reached_end and not any(error.fell_back for error in run.errors)
        times += (each * 1000 for each in run.seconds)
        panic_reports += len(TimedRun(table, tokens, "panic").errors)
    size = statistics.median(len(each.terminals) for each in files)
    median, high = statistics.median(times), statistics.quantiles(times, n=100)[-1]
    yield f"{grammar.name}: {len(files)} valid files of {len(read)}, median {size:,.0f} tokens"
    yield f"  {slips:,} slips; reports: repair {len(times):,}, panic {panic_reports:,}"
    yield f"  ms an error: 99% under {high:.0f}, most {max(times):.0f}"
    yield Target("% of files that fell back or gave up", 100 - 100 * unaided / slips, 1.6)
    yield Target("median ms an error", median, 50)
    yield Target("times the reports of panic", len(times) / panic_reports, 0.5)


def recovery(given: Namespace) -> Report:
    rng = random.Random(SEED)
    generated = (Source("generated", json.dumps(json_value(rng, 4))) for _ in range(50))
    yield from measure(JSON_GRAMMAR, None, generated, given.slips)
    if given.sources:
        sources = (read_source(str(path)) for path in given.sources)
        yield from measure(given.language, given.lexer, sources, given.slips)
