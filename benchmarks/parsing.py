"""Lexing and parsing error-free JSON with full history, against Lark's LALR building a tree.

    python benchmarks/parsing.py grammars/json.bnf [DOCUMENT]

Without a document, a seeded one of about 990,000 tokens is generated. Each side runs in a process
of its own, three times; the least CPU time counts. Building the tables is not timed.
"""

import argparse
import json
import random
import resource
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from parsedbg.engine.run import Run
from parsedbg.grammar.source import Source
from parsedbg.lexer.scanner import tokenize
from parsedbg.notation.reader import read_grammar
from parsedbg.tables.methods import LALR, Tables

LARK_JSON = r"""
value: object | array | STRING | NUMBER | "true" | "false" | "null"
object: "{" (pair ("," pair)*)? "}"
pair: STRING ":" value
array: "[" (value ("," value)*)? "]"
STRING: /"([^"\\\x00-\x1f]|\\["\\\/bfnrt]|\\u[0-9a-fA-F]{4})*"/
NUMBER: /-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?/
%ignore /[ \t\r\n]+/
"""


def document() -> str:
    rng = random.Random(1)
    records = [
        {"id": at, "name": f"n{rng.randrange(999)}", "xy": [rng.randrange(99), 0.5], "ok": True}
        for at in range(45_000)
    ]
    return json.dumps(records)


def with_parsedbg(grammar: Path, text: str) -> Callable[[], str]:
    table = Tables(read_grammar(Source(grammar.name, grammar.read_text("utf-8")))).get(LALR)

    def parse() -> str:
        run = Run(table, tokenize(table.grammar, Source("document", text)))
        run.finish()
        assert run.accepted
        return f"parsedbg, {len(run.tokens.terminals):,} tokens, {len(run):,} steps"

    return parse


def with_lark(grammar: Path, text: str) -> Callable[[], str]:
    import lark

    parser = lark.Lark(LARK_JSON, start="value", parser="lalr")
    return lambda: parser.parse(text) and f"Lark {lark.__version__}"


def timed(
    side: Callable[[Path, str], Callable[[], str]], grammar: Path, text: str
) -> tuple[float, str]:
    parse, start = side(grammar, text), time.process_time()
    name = parse()
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return seconds, f"{name}: {seconds:.2f} s, {peak:.0f} MiB"


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    options.add_argument("grammar", type=Path)
    options.add_argument("document", type=Path, nargs="?")
    given = options.parse_args()
    text = given.document.read_text("utf-8") if given.document else document()
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        sides = [with_parsedbg, with_lark] * 3
        results = [pool.submit(timed, side, given.grammar, text).result() for side in sides]
    ours, theirs = min(results[::2]), min(results[1::2])
    print(
        f"{len(text) / 1e6:.1f} MB",
        ours[1],
        theirs[1],
        f"ratio {ours[0] / theirs[0]:.2f}",
        sep="\n",
    )


if __name__ == "__main__":
    main()
