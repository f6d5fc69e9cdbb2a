"""How a grammar file was understood."""

from parsedbg.grammar.diagnostics import counted
from parsedbg.grammar.model import Grammar
from parsedbg.views.line import Line, in_columns
from parsedbg.views.symbols import symbols

_LISTED_CHARACTERS = 60
"""A misreading shows in the terminals, so they are listed if they fit a line."""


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
    names = grammar.names[: grammar.end]
    if names and len(" ".join(names)) <= _LISTED_CHARACTERS:
        facts["terminals"] = symbols(grammar, range(grammar.end)).plain
    return in_columns([[Line(topic, "dim"), Line(value)] for topic, value in facts.items()])
