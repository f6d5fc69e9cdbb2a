"""Compares IELR with Bison's on yacc files: states, conflicts and CPU time.

Usage: python benchmarks/ielr.py GRAMMAR.y ...

Bison's time includes writing the parser and its report. Its state after the end marker is not
counted, nor are the states that precedence cuts off.
"""

import re
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from parsedbg.notation.decoding import read_source
from parsedbg.notation.reader import read_grammar
from parsedbg.tables.methods import IELR, Tables


def ours(path):
    grammar = read_grammar(read_source(path))
    began = time.process_time()
    table = Tables(grammar).lr(IELR)
    states = len(table.rows) - len(table.unreachable)
    return states, table.shift_reduce, table.reduce_reduce, time.process_time() - began


def bisons(path):
    began = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    with tempfile.TemporaryDirectory() as folder:
        # A count of conflicts unlike %expect fails the run, but the report is still written.
        command = ["bison", "-Flr.type=ielr", "--report=state", "-o", "g.c", Path(path).resolve()]
        finished = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        if not Path(folder, "g.output").exists():
            sys.exit(finished.stderr)
        report = Path(folder, "g.output").read_text()
    seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - began
    states = len(re.findall(r"^State \d+$", report, re.MULTILINE)) - 1
    kinds = ("shift/reduce", "reduce/reduce")
    return states, *(sum(map(int, re.findall(rf"(\d+) {kind}", report))) for kind in kinds), seconds


for path in sys.argv[1:]:
    print(path)
    for name, measure in (("parsedbg", ours), ("Bison", bisons)):
        print("  {:9}{:6} states {:4} s/r {:4} r/r {:6.2f} s".format(name, *measure(path)))
