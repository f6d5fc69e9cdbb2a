"""`parsedbg explain` beside `bison -Wcounterexamples`. Our time includes trying the fixes."""

import json
import re
from argparse import Namespace
from typing import Any

from benchmarks.inputs import bison
from benchmarks.measuring import Report, Target, measure, parsedbg, rows, time_ratio


def leaves(example: Any) -> list[str]:
    return [node["symbol"] for node in example["tree"] if "children" not in node]


def is_proven(cell: Any) -> bool:
    one, other = cell["examples"][:2]
    return cell["ambiguous"] and leaves(one) == leaves(other) and one["tree"] != other["tree"]


def explain(given: Namespace) -> Report:
    if not given.conflicts:
        yield "not run: give --conflicts"
        return
    ours = measure(parsedbg("explain", given.conflicts, "--format=json"), statuses=(0, 1))
    theirs = measure(bison(given.conflicts, given.folder, "-Wcounterexamples"))
    cells = json.loads(ours.output)["conflicts"]
    covered = sum(len(cell["examples"]) - 1 for cell in cells if cell["examples"])
    proven = sum(map(is_proven, cells))
    conflicts = sum(map(int, re.findall(r"(\d+) \w+/reduce conflicts? \[", theirs.messages)))
    explained = len(re.findall(r"conflict on tokens? ", theirs.messages))
    unified = len(re.findall(r"^ +Example: ", theirs.messages, re.MULTILINE))

    yield f"{given.conflicts.name}: {conflicts} conflicts"
    yield from rows({"parsedbg": ours, "Bison": theirs})
    yield f"  proven ambiguous: {proven} of {len(cells)} cells; by Bison {unified} of {explained}"
    yield Target("conflicts without an example", abs(conflicts - covered), 0)
    yield Target("proofs fewer than Bison", max(0, unified - proven), 0)
    yield Target("times Bison's time", time_ratio(ours, theirs), 0.1)
    yield Target("MiB", ours.mebibytes, 500)
