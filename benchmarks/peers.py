"""Lark and PLY at work, as a process to be timed: python -m benchmarks.peers JOB FILE

Tables are built from the output of `parsedbg check --format json`, so without precedence: both
libraries settle a shift/reduce conflict by shifting.
"""

import json
import sys
from pathlib import Path
from types import SimpleNamespace

LARK_JSON = r"""
value: object | array | STRING | NUMBER | "true" | "false" | "null"
object: "{" (pair ("," pair)*)? "}"
pair: STRING ":" value
array: "[" (value ("," value)*)? "]"
STRING: /"([^"\\\x00-\x1f]|\\["\\\/bfnrt]|\\u[0-9a-fA-F]{4})*"/
NUMBER: /-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?/
%ignore /[ \t\r\n]+/
"""


def renamed(report: str) -> tuple[str, list[str], dict[str, list[str]]]:
    """The start symbol, terminals and rules, under names that both libraries accept."""
    grammar = json.loads(report)["grammar"]
    terminals = {name: f"T{at}" for at, name in enumerate(grammar["terminals"])}
    names = terminals | {name: f"n{at}" for at, name in enumerate(grammar["nonterminals"])}
    rules: dict[str, list[str]] = {}
    for each in grammar["productions"]:
        rules.setdefault(names[each["lhs"]], []).append(" ".join(map(names.get, each["rhs"])))
    return names[grammar["start"]], list(terminals.values()), rules


def lark_table(report: str) -> None:
    from lark import Lark

    start, terminals, rules = renamed(report)
    lines = [f"{name}: {' | '.join(sides)}" for name, sides in rules.items()]
    text = "\n".join([*lines, f"%declare {' '.join(terminals)}"])
    Lark(text, start=start, parser="lalr", lexer="basic")


def ply_table(report: str) -> None:
    from ply import yacc

    def actions(production: object) -> None: ...

    start, terminals, rules = renamed(report)
    actions.__doc__ = "\n".join(f"{name} : {side}" for name in rules for side in rules[name])
    module = SimpleNamespace(tokens=terminals, p_all=actions, __file__=__file__, __package__=None)
    yacc.yacc(module=module, start=start, debug=False, write_tables=False)


def lark_json(document: str) -> None:
    from lark import Lark

    Lark(LARK_JSON, start="value", parser="lalr").parse(document)


if __name__ == "__main__":
    jobs = {job.__name__: job for job in (lark_table, ply_table, lark_json)}
    jobs[sys.argv[1]](Path(sys.argv[2]).read_text("utf-8"))
