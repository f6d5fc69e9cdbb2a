"""The figures of `terminal`, held against their targets."""

from argparse import Namespace

from benchmarks import terminal
from benchmarks.inputs import generated_json
from benchmarks.measuring import JSON_GRAMMAR, Report, Target
from benchmarks.parsing import RECORDS


def screen(given: Namespace) -> Report:
    document = generated_json(given.folder, RECORDS)
    cases = {"expr": terminal.EXPR, "JSON": [str(JSON_GRAMMAR), str(document)]}
    for name, arguments in cases.items():
        ours, answer, theirs = terminal.first_screen(arguments)
        yield f"first screen, {name}: {ours:.2f} s; importing Textual: {theirs:.2f} s"
        yield Target("times the import", ours / theirs, 1.5)
        yield f"  a key pressed at once is answered after {answer:.2f} s"
    yield "{:,.0f} bytes a step, {} when idle".format(*terminal.bytes_sent())
    yield f"a key held 2 s at 9,600 bytes a second: in step {terminal.backlog(2):.2f} s later"
    if given.large:
        words = given.large_input or terminal.SQL
        cases[given.large.name] = [str(given.large), "--tokens", "-e", words]
    for name, arguments in cases.items():
        for size in terminal.SIZES:
            found = terminal.latencies(arguments, size)
            figures = {key: terminal.summary(seconds) for key, seconds in found.items()}
            listed = ("{} {:.1f} / {:.1f}".format(key, *each) for key, each in figures.items())
            yield f"{name} at {size[0]}x{size[1]}, ms to the frame, median / 99%: " + ", ".join(
                listed
            )
            medians, highs = zip(*figures.values(), strict=True)
            yield Target("worst median", max(medians), 16)
            yield Target("worst 99%", max(highs), 50)
