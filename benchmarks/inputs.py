"""Seeded grammars and documents, and real grammars made fit for Bison."""

import json
import random
import re
from pathlib import Path

_FOR_GRMTOOLS = re.compile(r"^%(epp|avoid_insert|implicit_tokens)\b.*", re.MULTILINE)
_LEVELS, _SEPARATORS = 10, 12


def generated_grammar(folder: Path, statements: int, keywords: int) -> Path:
    """Conflict-free, and shaped like SQL: many statements, and keywords that may be names."""
    rng = random.Random(1)
    separators = [f"S{at}" for at in range(_SEPARATORS)]
    unreserved = [f"K{at}" for at in range(keywords)]
    verbs = [f"V{at}" for at in range(statements)]
    operators = [f"O{at}" for at in range(_LEVELS)]
    rules = {
        "script": ["statement", "script ';' statement"],
        "statement": [f"statement{at}" for at in range(statements)],
        "name": ["ID", *unreserved],
        "list": ["e0", "list ',' e0"],
        f"e{_LEVELS}": ["name", "NUMBER", "'(' e0 ')'", "name '(' list ')'"],
    }
    rules |= {f"e{at}": [f"e{at} O{at} e{at + 1}", f"e{at + 1}"] for at in range(_LEVELS)}
    for at, verb in enumerate(verbs):
        parts = ["name", "NUMBER", "ID", "e0", "'[' list ']'"]
        rules[f"statement{at}"] = [
            f"{verb} {first} {rng.choice(parts)} {rng.choice(separators)} {rng.choice(parts)}"
            for first in rng.sample(separators, 4)
        ]
    tokens = " ".join(["ID", "NUMBER", *separators, *unreserved, *verbs, *operators])
    body = "".join(f"{name}: {' | '.join(sides)};\n" for name, sides in rules.items())
    path = folder / f"generated-{statements}.y"
    path.write_text(f"%token {tokens}\n%%\n{body}")
    return path


def generated_json(folder: Path, records: int) -> Path:
    """22 tokens a record. Written piece by piece, so that this process stays small."""
    rng, path = random.Random(1), folder / f"{records}.json"
    with path.open("w") as file:
        for at in range(records):
            xy = [rng.randrange(99), 0.5]
            record = {"id": at, "name": f"n{rng.randrange(999)}", "xy": xy, "ok": True}
            file.write((", " if at else "[") + json.dumps(record))
        file.write("]")
    return path


def bison(grammar: Path, folder: Path, *options: str) -> list[str | Path]:
    """The command, on a copy without the declarations that only grmtools knows."""
    copy = folder / "bison.y"
    copy.write_text(_FOR_GRMTOOLS.sub("", grammar.read_text("utf-8")), "utf-8")
    return ["bison", *options, "-o", folder / "bison.c", copy]
