"""Compares `parsedbg explain` with `bison -Wcounterexamples` on a yacc file.

Usage: python benchmarks/explain.py awkgram.y

The exit status is 0 if every conflict is covered, at least as many are proven ambiguous as Bison
proves, in a tenth of its time and under 500 MiB. Our time includes trying the fixes. Bison ends
its searches by the clock, so wall time is compared as well as CPU time.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

MOST_MEBIBYTES = 500


class Measured(NamedTuple):
    output: str
    wall: float
    cpu: float
    mebibytes: float

    def __str__(self):
        return f"{self.wall:.1f} s wall, {self.cpu:.1f} s CPU, {self.mebibytes:.0f} MiB"


def measure(command, stream):
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        began = time.perf_counter()
        process = subprocess.Popen(command, env=os.environ | {"LC_ALL": "C"}, **{stream: output})
        usage = os.wait4(process.pid, 0)[2]
        wall = time.perf_counter() - began
        output.seek(0)
        unit = 1 << 20 if sys.platform == "darwin" else 1 << 10
        return Measured(output.read(), wall, sum(usage[:2]), usage.ru_maxrss / unit)


def leaves(example):
    return [node["symbol"] for node in example["tree"] if "children" not in node]


def is_proven(cell):
    one, other = cell["examples"][:2]
    return cell["ambiguous"] and leaves(one) == leaves(other) and one["tree"] != other["tree"]


def main(path):
    ours = measure([sys.executable, "-m", "parsedbg", "explain", path, "--format=json"], "stdout")
    with tempfile.TemporaryDirectory() as folder:
        bison = measure(["bison", "-Wcounterexamples", "-o", Path(folder, "g.c"), path], "stderr")

    result = json.loads(ours.output)
    cells, groups = result["conflicts"], result["groups"]
    covered = sum(len(cell["examples"]) - 1 for cell in cells if cell["examples"])
    proven = [cell for cell in cells if is_proven(cell)]
    conflicts = sum(map(int, re.findall(r"(\d+) \w+/reduce conflicts? \[", bison.output)))
    explained = len(re.findall(r"conflict on tokens? ", bison.output))
    unified = len(re.findall(r"^ +Example: ", bison.output, re.MULTILINE))

    print(f"parsedbg  {ours}; examples for {covered} of {conflicts} conflicts")
    print(f"          {len(proven)} of {len(cells)} cells proven ambiguous, in ", end="")
    print(f"{len({cell['group'] for cell in proven})} of {len(groups)} groups")
    print(f"Bison     {bison}; {unified} of {explained} explanations proven ambiguous")
    ratio = max(ours.wall / bison.wall, ours.cpu / bison.cpu)
    print(f"time      {ratio:.3f} of Bison's")
    passed = covered == conflicts and len(proven) >= unified
    return not (passed and ratio <= 0.1 and ours.mebibytes < MOST_MEBIBYTES)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
