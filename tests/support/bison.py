"""Bison as an oracle."""

import os
import random
import shutil
import subprocess
from itertools import pairwise
from xml.etree import ElementTree

import pytest

from tests.support import oracles

# CI installs Bison, so there a missing one must fail rather than skip.
needs_bison = pytest.mark.skipif(
    not shutil.which("bison") and not os.environ.get("CI"), reason="Bison is not installed"
)


def random_yacc(seed):
    """The text of a reduced yacc grammar with precedence declarations."""
    rng = random.Random(seed)
    rules = oracles.random_rules(seed, nonterminals="SAB", terminals="abcd", longest=4)
    rules += [("S", ("S", operator, "S")) for operator in rng.sample("abcd", rng.randint(0, 2))]
    ranked = rng.sample("abcd", rng.randint(1, 4))
    cuts = [0, *(at for at in range(1, len(ranked)) if rng.random() < 0.7), len(ranked)]
    lines = ["%token a b c d"]
    for start, end in pairwise(cuts):
        kind = rng.choice(["left", "right", "nonassoc", "precedence"])
        lines.append(f"%{kind} {' '.join(ranked[start:end])}")
    lines.append("%%")
    for lhs, rhs in rules:
        override = f" %prec {rng.choice(ranked)}" if rng.random() < 0.2 else ""
        lines.append(f"{lhs}: {' '.join(rhs) or '%empty'}{override};")
    return "\n".join(lines) + "\n"


def bison_states(text, kind, folder):
    """The states that precedence leaves reachable, with no default reductions."""
    (folder / "g.y").write_text(text)
    defines = [f"-Dlr.type={kind}", "-Dlr.default-reduction=accepting"]
    command = ["bison", "-Wnone", *defines, "--xml=g.xml", "-o", "g.c", "g.y"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    root = ElementTree.parse(folder / "g.xml").getroot()
    return {int(state.get("number")): state for state in root.iter("state")}
