"""Recovery from seeded slips: how often repair succeeds, how fast, and with how many reports.

    python benchmarks/recovery.py grammars/json.bnf            on generated JSON documents
    python benchmarks/recovery.py java.y --lexer java.l *.java

A slip inserts, drops or replaces 1 to 3 adjacent tokens at one place in a valid file; new tokens
are drawn from the same file. A slip that leaves the file valid is drawn again. Times are CPU time
for all the work at an error: the expected set, the unclosed opener, the search and the ranking.
"""

import argparse
import json
import random
import statistics
import time
from array import array
from collections.abc import Iterator
from copy import copy
from pathlib import Path

from parsedbg.engine.recovery.strategies import Recovery
from parsedbg.engine.run import Run
from parsedbg.grammar.source import Source
from parsedbg.lexer.scanner import tokenize
from parsedbg.lexer.tokens import Tokens
from parsedbg.limits import Progress
from parsedbg.notation.reader import read_grammar
from parsedbg.tables.methods import Tables, method_named
from parsedbg.tables.table import Table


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


def measure(table: Table, files: list[Tokens], slips: int, seed: int) -> None:
    unaided = panic_reports = 0
    seconds: list[float] = []
    for _, tokens in zip(range(slips), broken_files(table, files, seed), strict=False):
        run = TimedRun(table, tokens, "repair")
        unaided += run.reached_end and not any(error.fell_back for error in run.errors)
        seconds += run.seconds
        panic_reports += len(TimedRun(table, tokens, "panic").errors)
    tokens_each = statistics.median(len(each.terminals) for each in files)
    print(f"{len(files)} files (median {tokens_each:,.0f} tokens), {slips:,} slips, seed {seed}")
    print(f"repair finished without falling back: {unaided / slips:.1%}")
    times = [each * 1000 for each in seconds]
    median, high = statistics.median(times), statistics.quantiles(times, n=100)[-1]
    print(f"ms an error: median {median:.1f}, 99% under {high:.0f}, most {max(times):.0f}")
    print(f"reports: repair {len(seconds):,}, panic {panic_reports:,}", end=" ")
    print(f"({len(seconds) / panic_reports:.0%})")


def source_at(path: Path) -> Source:
    return Source(str(path), path.read_text(encoding="utf-8"))


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    options.add_argument("grammar", type=Path)
    options.add_argument("sources", type=Path, nargs="*", help="default: 50 generated JSON files")
    options.add_argument("--lexer", type=Path)
    options.add_argument("--parser", type=method_named, default="lalr")
    options.add_argument("--slips", type=int, default=1000)
    options.add_argument("--seed", type=int, default=1)
    given = options.parse_intermixed_args()
    grammar = read_grammar(source_at(given.grammar), lexer=given.lexer and source_at(given.lexer))
    table, rng = Tables(grammar).get(given.parser), random.Random(given.seed)
    generated = (Source("generated", json.dumps(json_value(rng, 4))) for _ in range(50))
    files = []
    for source in map(source_at, given.sources) if given.sources else generated:
        tokens = tokenize(grammar, source)
        if TimedRun(table, tokens, "none").accepted:
            files.append(tokens)
        else:
            print(f"left out, as the grammar rejects it: {source.name}")
    if not files:
        options.error("no file is valid")
    measure(table, files, given.slips, given.seed)


if __name__ == "__main__":
    main()
