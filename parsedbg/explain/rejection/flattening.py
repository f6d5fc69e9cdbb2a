"""Takes out the commonest ambiguity, `A → A β A`, which costs a general parser cubic time."""

from dataclasses import replace

from parsedbg.analysis.sets import Analysis
from parsedbg.grammar.model import Production


def flattened(analysis: Analysis) -> Analysis:
    """Every symbol derives what it did, and keeps its number unless it is the goal.

    However the operators of `A` are grouped, the text is a row of its other alternatives. So
    `A → A β A | α` becomes `A → B β A | B` with `B → α`.
    """
    grammar = analysis.grammar
    rules = dict.fromkeys(each.lhs for each in analysis.productions if _is_infix(each))
    if not rules:
        return analysis
    *names, goal = grammar.names
    operands = {rule: number for number, rule in enumerate(rules, len(names))}
    names += [f"{names[rule]} operand" for rule in rules]
    productions = [replace(grammar.productions[0], lhs=len(names))]
    for each in grammar.productions[1:]:
        if each.lhs in operands and _is_infix(each):
            productions.append(replace(each, rhs=(operands[each.lhs], *each.rhs[1:])))
        else:
            productions.append(replace(each, lhs=operands.get(each.lhs, each.lhs)))
    for rule, operand in operands.items():
        span = grammar.alternatives[rule][0].span
        productions.append(Production(len(productions), rule, (operand,), span))
    return Analysis(replace(grammar, names=(*names, goal), productions=tuple(productions)))


def _is_infix(production: Production) -> bool:
    rhs = production.rhs
    return len(rhs) > 1 and rhs[0] == rhs[-1] == production.lhs
