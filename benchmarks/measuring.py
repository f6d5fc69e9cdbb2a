"""Whole processes timed in turns, and figures held against their targets."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
JSON_GRAMMAR = ROOT / "grammars" / "json.bnf"

Command = Sequence[str | Path]

_ENVIRONMENT = {
    name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"
} | {"LC_ALL": "C"}
_RSS_UNITS_IN_MEBIBYTE = 1 << 20 if sys.platform == "darwin" else 1 << 10


class Measured(NamedTuple):
    wall: float
    cpu: float
    mebibytes: float
    output: str
    messages: str

    def __str__(self) -> str:
        return f"{self.wall:6.2f} s wall {self.cpu:6.2f} s CPU {self.mebibytes:5.0f} MiB"


class Target(NamedTuple):
    name: str
    figure: float
    most: float

    @property
    def reached(self) -> bool:
        return self.figure <= self.most

    def __str__(self) -> str:
        verdict = "reached" if self.reached else "MISSED "
        return f"  {verdict} {self.name}: {round(self.figure, 2):,g}, at most {self.most:,g}"


Report = Iterator[str | Target]


def measure(command: Command, statuses: Sequence[int] = (0,)) -> Measured:
    """A process that fails ends the benchmark, or a quick failure would pass for speed."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as messages:
        began = time.perf_counter()
        process = subprocess.Popen(
            command, cwd=ROOT, env=_ENVIRONMENT, stdout=output, stderr=messages
        )
        _, status, usage = os.wait4(process.pid, 0)
        wall, process.returncode = time.perf_counter() - began, os.waitstatus_to_exitcode(status)
        output.seek(0)
        messages.seek(0)
        texts = output.read().decode(), messages.read().decode()
    if process.returncode not in statuses:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{texts[1][-2000:]}")
    return Measured(wall, sum(usage[:2]), usage.ru_maxrss / _RSS_UNITS_IN_MEBIBYTE, *texts)


def in_turns(commands: Mapping[str, Command], repeats: int) -> dict[str, Measured]:
    """For each command its least times and greatest memory. Turns spread a changing load evenly."""
    rounds = [[measure(each) for each in commands.values()] for _ in range(repeats)]
    return {
        name: min(runs)._replace(
            cpu=min(run.cpu for run in runs), mebibytes=max(run.mebibytes for run in runs)
        )
        for name, runs in zip(commands, zip(*rounds, strict=True), strict=True)
    }


def rows(results: Mapping[str, Measured]) -> Report:
    yield from (f"  {name:16}{each}" for name, each in results.items())


def time_ratio(ours: Measured, theirs: Measured) -> float:
    """The worse of the ratios by the clock and in CPU time."""
    return max(ours.wall / theirs.wall, ours.cpu / theirs.cpu)


def parsedbg(*arguments: str | Path) -> Command:
    _compile()
    return [sys.executable, "-m", "parsedbg", *arguments]


def peer(*arguments: str | Path) -> Command:
    return [sys.executable, "-m", "benchmarks.peers", *arguments]


@cache
def _compile() -> None:
    """An installed package has its bytecode. Nothing else is kept between runs."""
    measure([sys.executable, "-m", "compileall", "-q", "parsedbg"])
