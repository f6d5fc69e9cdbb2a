"""The size of an exported page."""

from argparse import Namespace

from benchmarks.measuring import Report, Target, measure, parsedbg


def exports(given: Namespace) -> Report:
    script, recording, page = (given.folder / name for name in ("s.txt", "r.jsonl", "p.html"))
    script.write_text("step\n" * 200 + "quit\n")
    measure(parsedbg("--example", "pascal", "--script", script, "--record", recording))
    measure(parsedbg("export", recording, "-o", page, "--size", "160x48"))
    yield Target("MB for 200 steps at 160x48", page.stat().st_size / 1e6, 2)
