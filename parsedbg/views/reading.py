"""How a grammar file was understood."""

from parsedbg.grammar.diagnostics import counted
from parsedbg.grammar.guesses import CLOSE, Basis, Guess
from parsedbg.grammar.model import Grammar
from parsedbg.grammar.source import Source
from parsedbg.tables.methods import ExpansionChoice, Tables
from parsedbg.views.line import Line, in_columns
from parsedbg.views.symbols import symbols

_LISTED_CHARACTERS = 60
"""A misreading shows in the terminals, so they are listed if they fit a line."""
_BASES = {Basis.INPUT: "from the input", Basis.DECLARATION: "declared", Basis.USER: "your choice"}


def expansion_note(choice: ExpansionChoice) -> str:
    """What the left expansion is and, unless the user asked for it, why it was taken."""
    form = "left-recursive loops and written-out options"
    if choice.left_conflicts is None:
        return f"{form}, for the LR parsers"
    conflicts = counted(choice.left_conflicts, "conflict")
    return (
        f"{form}: {choice.method.title} has {conflicts}, against {choice.right_conflicts:,} "
        "with --expansion right"
    )


def reading_lines(tables: Tables, grammar: Grammar) -> list[Line]:
    """`grammar` is the expansion of `tables` that is being shown."""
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
        **dict(reading.habits),
        "size": ", ".join(sizes),
    }
    if grammar.expansion == "left":
        facts["expansion"] = expansion_note(tables.choice())
    names = grammar.names[: grammar.end]
    if names and len(" ".join(names)) <= _LISTED_CHARACTERS:
        facts["terminals"] = symbols(grammar, range(grammar.end)).plain
    return in_columns([[Line(topic, "dim"), Line(value)] for topic, value in facts.items()])


def is_worth_a_look(guess: Guess) -> bool:
    """Whether the file alone leaves a doubt."""
    if guess.basis is not Basis.FILE:
        return guess.basis is not Basis.DECLARATION
    return guess.rivals[0].margin < CLOSE


def guess_lines(guess: Guess, source: Source, width: int) -> list[Line]:
    """What was decided and where; below it, the runner-up and what speaks against that."""
    rival = guess.rivals[0]
    line = Line(guess.topic, "strong").add(" as ", "dim").add(guess.answer, "keyword")
    if guess.basis is not Basis.FILE:
        line.add("  ").add(_BASES[guess.basis], "accent")
    elif rival.margin < CLOSE:
        line.add("  ").add("close call", "warning")
    if guess.span.end:
        line.add(f"  line {source.locate(guess.span.start)[0]}", "dim")
    reason = Line("  not as ", "dim").add(rival.answer)
    reason.add(f": {guess.evidence}" if guess.evidence else "", "dim")
    return [*line.wrapped(width, 4), *reason.wrapped(width, 4)]
