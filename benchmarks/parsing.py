"""`parsedbg parse` on JSON, keeping every step, beside Lark's LALR parser building a tree."""

from argparse import Namespace

from benchmarks.inputs import generated_json
from benchmarks.measuring import (
    JSON_GRAMMAR,
    Report,
    Target,
    in_turns,
    parsedbg,
    peer,
    rows,
    time_ratio,
)

RECORDS = 45_000
"""2.6 MB, and 990,000 tokens."""


def parsing(given: Namespace) -> Report:
    document, tenfold = (generated_json(given.folder, each * RECORDS) for each in (1, 10))
    commands = {
        parser: parsedbg("parse", JSON_GRAMMAR, document, "-p", parser)
        for parser in ("lalr", "ll1", "rll1")
    }
    commands["Lark"] = peer("lark_json", document)
    commands["lalr, tenfold"] = parsedbg("parse", JSON_GRAMMAR, tenfold)
    results = in_turns(commands, given.repeats)
    ours = results["lalr"]
    yield f"{document.stat().st_size / 1e6:.1f} MB of JSON: {ours.output.strip()}"
    yield from rows(results)
    yield Target("times Lark's time", time_ratio(ours, results["Lark"]), 0.5)
    yield Target("MiB", ours.mebibytes, 250)
    yield Target("cost of ten times the input", time_ratio(results["lalr, tenfold"], ours), 11)
