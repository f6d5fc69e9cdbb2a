"""How a grammar file was understood."""

from parsedbg.grammar.diagnostics import counted
from parsedbg.grammar.model import Grammar
from parsedbg.views.line import Line, in_columns


def reading_lines(grammar: Grammar) -> list[Line]:
    reading, source = grammar.definition.reading, grammar.source
    sizes = [
        counted(reading.rules, "rule"),
        counted(reading.alternatives, "alternative"),
        counted(grammar.end, "terminal"),
    ]
    if grammar.helpers:
        sizes.append(f"{counted(len(grammar.helpers), 'helper')} for EBNF")
    facts = {
        "notation": reading.notation,
        "encoding": source.encoding,
        "start symbol": grammar.names[grammar.start],
        **dict(reading.guesses),
        "size": ", ".join(sizes),
    }
    return in_columns([[Line(topic, "dim"), Line(value)] for topic, value in facts.items()])
