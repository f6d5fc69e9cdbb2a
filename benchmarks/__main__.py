"""Measures parsedbg beside its peers, in one run. The status is 1 if a target is missed.

Without PART: lalr, lr1, parsing and screen. Generated grammars and documents are always measured;
real ones are added by path. Needs Bison, Lark and pyte.
"""

import argparse
import os
import platform
import sys
import tempfile
from importlib import import_module
from pathlib import Path

# Each part is the function of that name in that module. Those that start processes come first:
# a child's peak memory starts from its parent's.
PARTS = {
    "lalr": "tables",
    "lr1": "tables",
    "ielr": "tables",
    "parsing": "parsing",
    "explain": "explain",
    "exports": "exports",
    "screen": "screen",
    "recovery": "recovery",
    "workbench": "workbench",
    "reading": "reading",
}
USUAL = ("lalr", "lr1", "parsing", "screen")


def existing(name: str) -> Path:
    if not Path(name).is_file():
        raise argparse.ArgumentTypeError(f"there is no file {name}")
    return Path(name).resolve()


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)}, or all")
    for flag, text in {
        "--large": "a yacc file such as gram.y, for lalr, ielr, screen and workbench",
        "--language": "a yacc file such as java.y, for lr1, ielr and recovery",
        "--lexer": "the .l file of --language, for recovery",
        "--conflicts": "a yacc file with conflicts, such as awkgram.y, for explain",
    }.items():
        parser.add_argument(flag, type=existing, metavar="FILE", help=text)
    add = parser.add_argument
    add("--sources", type=existing, nargs="+", default=[], metavar="FILE", help="for recovery")
    add("--large-input", metavar="NAMES", help="tokens of --large, for screen; default: some SQL")
    add("--repeats", type=int, default=3, metavar="N", help="runs of each process; default: 3")
    add("--slips", type=int, default=1000, metavar="N", help="for recovery; default: 1000")
    add("--ply", action="store_true", help="measure PLY too, which takes minutes")
    given = parser.parse_intermixed_args()
    if unknown := sorted(set(given.parts) - {*PARTS, "all"}):
        parser.error(f"there is no part {unknown[0]}")
    if given.sources and not (given.language and given.lexer):
        parser.error("--sources needs --language and --lexer")
    return given


def main() -> bool:
    given, missed = read_arguments(), False
    wanted = PARTS if "all" in given.parts else given.parts or USUAL
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as folder:
        given.folder = Path(folder)
        for name in (each for each in PARTS if each in wanted):
            print(f"\n== {name} (load average {os.getloadavg()[0]:.1f})", flush=True)
            for line in getattr(import_module(f"benchmarks.{PARTS[name]}"), name)(given):
                print(line, flush=True)
                missed |= not getattr(line, "reached", True)
    return missed


if __name__ == "__main__":
    sys.exit(main())
