"""Puts a parser together: the fixed run-time code, the token rules, then the procedures."""

import re
import shlex
from collections.abc import Iterator
from importlib.resources import files
from pathlib import PurePath

from parsedbg.analysis.digraph import on_cycles, shortest_cycle
from parsedbg.grammar.definition import INITIAL, TokenRule
from parsedbg.grammar.diagnostics import Diagnostic, ParsedbgError, listed
from parsedbg.grammar.model import Grammar
from parsedbg.lexer.patterns import rules_of
from parsedbg.tables.rll import Operation, RllTable
from parsedbg.views.generated.matchers import Call, matcher
from parsedbg.views.procedures import Program

_INTRODUCTION = '''\
#!/usr/bin/env python3
"""A recursive-descent parser, written by parsedbg. It needs Python 3.11 and nothing else.

Given an input file, it prints the parse tree and exits with 0, or the first error and 1.
From Python, call PARSER.tree(text). The grammar's token rules and procedures are at the end.
"""
'''
_ENDING = """\
PARSER = Parser(parse, TOKEN_RULES, TERMINALS)

if __name__ == "__main__":
    sys.exit(_main(PARSER, sys.argv))
"""
_MOST_NAMED_TERMINALS = 8


def generate_parser(table: RllTable) -> str:
    """The text of a Python file. Raises `ParsedbgError` if no such parser would work."""
    _refuse_left_recursion(table)
    grammar = table.grammar
    rules = sorted(rules_of(grammar), key=lambda rule: not rule.literal)
    calls = [_token_rule(grammar, rule) for rule in dict.fromkeys(rules)]
    spellings = [call.arguments[1] for call in calls]
    taken_apart = any(isinstance(each, Call) and each.function != "regexp" for each in spellings)
    rule_lines = "".join(f"{line}\n" for call in calls for line in call.lines("    "))
    sections = [
        _INTRODUCTION + "\n" + _copied("runtime.py", "import re\n"),
        *([_copied("longest.py", "# ---- ")] if taken_apart else []),
        f"# ---- The grammar {PurePath(grammar.source.name).name!a} ----\n\n"
        f"TOKEN_RULES = [\n{rule_lines}]\n{_terminals(table)}",
        *_procedures(table),
        _ENDING,
    ]
    return "\n\n".join(sections)


def conflict_warnings(table: RllTable) -> list[Diagnostic]:
    """One for each decision that has a conflict, saying which way the parser goes."""
    grammar, warnings = table.grammar, []
    for row, terminals in table.clashes.items():
        decision = table.instructions[row]
        names = grammar.names_in(terminals)
        if more := names[_MOST_NAMED_TERMINALS:]:
            names[_MOST_NAMED_TERMINALS:] = [f"{len(more)} more"]
        if decision.production < 0:
            loser = table.cell(row, terminals.bit_length() - 1)[1].target
            span = grammar.productions[decision.arms[loser].production].span
        else:
            span = table.expression_at(decision).span
        way = {
            Operation.CHOICE: "takes the earliest alternative that fits",
            Operation.OPTION: "takes the optional part",
        }.get(decision.operation, "stays in the loop")
        message = (
            f"conflict in {grammar.names[decision.rule]} on {listed(names, 'and')}: "
            f"the parser {way}, so it may reject valid input"
        )
        warnings.append(Diagnostic("warning", message, grammar.source, span))
    return warnings


def _copied(file: str, start: str) -> str:
    text = files("parsedbg.views.generated").joinpath(file).read_text("utf-8")
    return text[text.index(start) :]


def _refuse_left_recursion(table: RllTable) -> None:
    grammar, corners = table.grammar, table.analysis.left_corners
    for first, *_ in on_cycles(corners):
        cycle = shortest_cycle(corners, first)
        if first in grammar.helpers:
            owner = grammar.names[grammar.helpers[first]]
            cause = f"the body of a loop in {owner} can be empty, so the loop would never end"
        else:
            path = " → ".join(grammar.names[each] for each in cycle if each not in grammar.helpers)
            cause = f"{grammar.names[first]} is left recursive ({path}), so it would never return"
        alternatives = table.analysis.alternatives[first]
        culprit = next(each for each in alternatives if cycle[1] in each.rhs)
        message = f"{cause}; try: {_command(grammar, 'll1')}"
        raise ParsedbgError(message, grammar.source, culprit.span)


def _command(grammar: Grammar, form: str) -> str:
    lexer = grammar.definition.lexicon.source.name
    option = ["--lexer", lexer] if lexer != grammar.source.name else []
    return shlex.join(["parsedbg", "transform", grammar.source.name, *option, "--to", form])


def _token_rule(grammar: Grammar, rule: TokenRule) -> Call:
    try:
        spelling = repr(rule.pattern) if rule.literal else matcher(rule.pattern)
    except (re.error, RecursionError) as error:
        cause = error.msg if isinstance(error, re.error) else "it is nested too deeply"
        message = f"this pattern cannot be written for Python's re module: {cause}"
        raise ParsedbgError(message, grammar.definition.lexicon.source, rule.span) from None
    conditions = [] if rule.conditions == (INITIAL,) else [f"conditions={rule.conditions!r}"]
    begin = [] if rule.begin is None else [f"begin={rule.begin!r}"]
    return Call("TokenRule", [repr(rule.terminal), spelling, *conditions, *begin])


def _terminals(table: RllTable) -> str:
    lines = [""]
    for terminal in table.analysis.terminals:
        word = f" {table.grammar.names[terminal]!r},"
        if lines[-1] and len(lines[-1] + word) > 88:
            lines.append("")
        lines[-1] += word
    return "TERMINALS = [\n" + "".join(f"   {line}\n" for line in lines) + "]\n"


def _procedures(table: RllTable) -> Iterator[str]:
    grammar, program = table.grammar, Program(table)
    yield "".join(f"{statement.text}\n" for statement in program.entry())
    for rule in table.procedures:
        text = "".join(f"{statement.text}\n" for statement in program.procedure(rule))
        try:
            # Compiled, never run: Python bounds how deeply loops and branches may nest.
            compile(text, "procedure", "exec")
        except (SyntaxError, RecursionError, MemoryError):
            message = (
                f"the groups in {grammar.names[rule]} nest too deeply for Python; "
                f"try: {_command(grammar, 'bnf')}"
            )
            span = grammar.alternatives[rule][0].span
            raise ParsedbgError(message, grammar.source, span) from None
        yield f"@rule({grammar.names[rule]!r})\n{text}"
