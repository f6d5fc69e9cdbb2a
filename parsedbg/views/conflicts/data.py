"""The inspector's findings as JSON values."""

from collections.abc import Iterator

from parsedbg.explain.conflicts.examples import Example
from parsedbg.explain.conflicts.findings import Explanation
from parsedbg.explain.conflicts.fixes import Fix
from parsedbg.explain.conflicts.groups import Group
from parsedbg.explain.conflicts.settled import Settlement
from parsedbg.grammar.model import Grammar
from parsedbg.tables.lr.table import LrTable
from parsedbg.views.conflicts.prose import prose, rival_line, row_name, verb_of
from parsedbg.views.conflicts.report import fix_labels

Json = dict[str, object]


def conflict_data(group: Group, explanation: Explanation) -> Json:
    table, grammar, cell = group.table, group.table.grammar, explanation.cell
    is_lr = isinstance(table, LrTable)
    return {
        "state": cell.row if is_lr else None,
        **({} if is_lr else {"nonterminal": row_name(table, cell.row).plain, "row": cell.row}),
        "lookahead": grammar.names[cell.terminal],
        "kind": group.kind,
        "group": group.number,
        "ambiguous": explanation.ambiguous,
        "verdict": explanation.verdict.value,
        "causes": [
            {"kind": cause.kind.name.lower(), "text": prose(grammar, cause.text).plain}
            for cause in explanation.causes
        ],
        "precedence": prose(grammar, explanation.lacking).plain or None,
        "examples": [_example_data(example) for example in explanation.examples],
    }


def _example_data(example: Example) -> Json:
    names, route = example.table.grammar.names, example.route
    return {
        "action": verb_of(example.table, example.row, example.action),
        "production": example.spine[-1].production,
        "tree": [
            {"symbol": names[symbol]} | ({} if children is None else {"children": children})
            for symbol, children, _ in example.tree
        ],
        "dot": example.dot,
        "possible": example.possible,
        "overruled": example.is_overruled,
        "sentence": [names[terminal] for terminal in route.terminals] if route else None,
        "position": route.position if route else None,
        "text": example.text,
    }


def group_data(group: Group, fixes: list[Fix] | None) -> Json:
    """`fixes` is None where none were looked for."""
    grammar = group.table.grammar
    labelled = zip(fixes or (), fix_labels(group, fixes or ()), strict=True)
    return {
        "group": group.number,
        "kind": group.kind,
        "conflicts": group.conflicts,
        "cells": group.size,
        "lines": group.lines,
        "competing": [rival_line(grammar, rival).plain for rival in group.rivals],
        "fixes": None if fixes is None else [fix_data(grammar, *pair) for pair in labelled],
    }


def fix_data(grammar: Grammar, fix: Fix, label: str) -> Json:
    return {
        "apply": label or None,
        "title": prose(grammar, fix.title).plain,
        "parser": fix.method.key,
        "removes": fix.removed,
        "adds": fix.added,
        "caveats": prose(grammar, fix.caveats).plain,
        "diff": "".join(f"{line}\n" for line in fix.diff) or None,
    }


def settled_data(grammar: Grammar, settled: list[Settlement]) -> Iterator[Json]:
    for settlement in settled:
        own = settlement.production.precedence
        assert own
        for state, terminal in settlement.cells:
            yield {
                "state": state,
                "lookahead": grammar.names[terminal],
                "production": settlement.production.number,
                "winner": settlement.winner,
                "production_declared": grammar.line_of(own.span),
                "lookahead_declared": grammar.line_of(grammar.precedence[terminal].span),
            }
