"""`parsedbg check` beside Bison, whose time includes writing its parser in C."""

import json
import re
from argparse import Namespace
from pathlib import Path

from benchmarks.inputs import bison, generated_grammar
from benchmarks.measuring import (
    Report,
    Target,
    in_turns,
    measure,
    parsedbg,
    peer,
    rows,
    time_ratio,
)

_BISON_TYPES = {"lalr": "lalr", "lr1": "canonical-lr", "ielr": "ielr"}
_MOST_MEBIBYTES = 200


def lalr(given: Namespace) -> Report:
    grammars = [*filter(None, [given.large]), generated_grammar(given.folder, 400, 400)]
    for grammar in grammars:
        ours = yield from _beside_bison(grammar, "lalr", given)
        yield Target("MiB", ours.mebibytes, _MOST_MEBIBYTES)
        if grammar == grammars[0]:
            # These take many times as long, so they run once, on one grammar.
            peers = {"Lark": "lark_table"} | ({"PLY": "ply_table"} if given.ply else {})
            report = given.folder / "report.json"
            yield from rows({name: measure(peer(job, report)) for name, job in peers.items()})


def lr1(given: Namespace) -> Report:
    for grammar in filter(None, [given.language, generated_grammar(given.folder, 100, 100)]):
        yield from _beside_bison(grammar, "lr1", given)


def ielr(given: Namespace) -> Report:
    generated = generated_grammar(given.folder, 100, 100)
    for grammar in filter(None, [given.large, given.language, generated]):
        yield from _beside_bison(grammar, "ielr", given)


def _beside_bison(grammar: Path, parser: str, given: Namespace) -> Report:
    """Returns our own measurement."""
    ours = parsedbg("check", grammar, "-p", parser)
    theirs = bison(grammar, given.folder, f"-Flr.type={_BISON_TYPES[parser]}")
    report = measure([*ours, "--format=json"]).output
    (given.folder / "report.json").write_text(report)
    states = json.loads(report)["parsers"][parser]["states"]
    yield f"{grammar.name}: {states:,} states"
    results = in_turns({"parsedbg": ours, "Bison": theirs}, given.repeats)
    yield from rows(results)
    yield Target("states more or fewer than Bison", abs(states - _states(theirs, given.folder)), 0)
    yield Target("times Bison's time", time_ratio(*results.values()), 1)
    return results["parsedbg"]


def _states(command: list[str | Path], folder: Path) -> int:
    """From an untimed run, leaving out the state after the end marker."""
    measure([*command, "-Flr.keep-unreachable-state=true"])
    return int(re.search(r"define YYNSTATES +(\d+)", (folder / "bison.c").read_text())[1]) - 1
