"""Finds the rules that the left expansion should turn into left recursion of their own.

With `call → atom (. id)*` and `target → call . id`, a parser that sees `.` cannot tell whether the
loop goes on or the call ends. With `call → atom | call . id` it need not: both begin with a call.
"""

from parsedbg.analysis.digraph import on_cycles
from parsedbg.analysis.sets import Analysis
from parsedbg.grammar.expressions import Repeat


def recurring_rules(analysis: Analysis) -> list[str]:
    """Those whose one alternative ends in a loop that can begin with what follows the rule.

    There a helper is sure to conflict. Elsewhere it is better, since rules can share it.
    `analysis` is of the right expansion.
    """
    grammar = analysis.grammar
    left_recursive = {symbol for cycle in on_cycles(analysis.left_corners) for symbol in cycle}
    found = []
    for rule in analysis.nonterminals:
        production, *others = grammar.alternatives[rule]
        if others or rule in left_recursive or grammar.ends_in_marker(production):
            continue
        parts = production.written.body.parts if production.written else ()
        if parts and isinstance(parts[-1], Repeat) and parts[-1].operator != "?":
            loop = production.rhs[-1]
            # A loop is left recursive just if a round can be empty.
            if loop not in left_recursive and analysis.first[loop] & analysis.follow[rule]:
                found.append(grammar.names[rule])
    return found
