"""The precedence that operators customarily have, judged by their spelling and their rules."""

import re
from itertools import chain

from parsedbg.explain.conflicts.groups import Group
from parsedbg.grammar.model import Grammar

_LEVELS = (
    ("precedence", "<loosest>"),
    ("right", ":= += -= *= /= assign asgnop"),
    ("right", "? : -> => → implies"),
    ("left", "|| or bor ∨"),
    ("left", "&& and ∧"),
    ("right", "not ¬"),
    ("left", "|"),
    ("left", "xor"),
    ("left", "&"),
    ("left", "= == != <> /= ~= eq ne neq equals not_equals is isnull notnull"),
    ("left", "< > <= >= lt gt le ge less_equals greater_equals in like between"),
    ("left", "<< >> shl shr ls rs lshift rshift left right"),
    ("left", "<unknown>"),
    ("left", "+ - − plus minus add sub"),
    ("left", "* / % × ÷ times star mul mult div divide slash mod"),
    ("right", "<prefix> unary uminus uplus neg"),
    ("right", "! ~"),
    ("right", "^ ** pow power"),
    ("left", "<operand>"),
    ("left", "<postfix> ++ -- [ ( . ::"),
)
"""From loosest to tightest. A rank is an index of this."""
_RANKS = {word: rank for rank, (_, words) in enumerate(_LEVELS) for word in words.split()}
LOOSEST, UNKNOWN, PREFIX = _RANKS["<loosest>"], _RANKS["<unknown>"], _RANKS["<prefix>"]
OPERAND = _RANKS["<operand>"]
"""Of what begins the second of two operands that stand side by side, as in `f x`."""
_POSTFIX = _RANKS["<postfix>"]
_AFFIXES = re.compile(r"^(?:t|tk|tok|token|k|kw|op)_|_(?:op|p|kw|tok|token|sym)$")


def associativity_of(rank: int) -> str:
    return _LEVELS[rank][0]


def rank_of(grammar: Grammar, name: str, unknown: int = UNKNOWN) -> int:
    """By the terminal's name or, failing that, by the text that the lexer has for it."""
    rules = grammar.definition.lexicon.rules
    words = [name.strip("'\""), *(r.pattern for r in rules if r.literal and r.terminal == name)]
    if "=" in words and _equals_sign_assigns(grammar, name):
        return _RANKS[":="]
    bare = (_AFFIXES.sub("", word.lower()) for word in words)
    return next((_RANKS[word] for word in bare if word in _RANKS), unknown)


def _equals_sign_assigns(grammar: Grammar, name: str) -> bool:
    """It does if another terminal compares, or if its left operand is not like its right one."""
    others = (_AFFIXES.sub("", each.lower()) for each in grammar.names if each != name)
    if not {"==", "eq", "eqeq"}.isdisjoint(others):
        return True
    infix = [p.rhs for p in grammar.productions if p.rhs[1:-1] == (grammar.symbols.get(name),)]
    return bool(infix) and all(left != right for left, _, right in infix)


def lookahead_rank(group: Group, terminal: int) -> int:
    """The rules outweigh the spelling: the `*` of `R → R *` is no multiplication."""
    grammar = group.table.grammar
    rivals = [grammar.productions[each.production].rhs for each in group.rivals]
    uses = [rhs for rhs in rivals if rhs[1:2] == (terminal,)]
    by_spelling = rank_of(grammar, grammar.names[terminal])
    if uses and all(len(rhs) == 2 for rhs in uses) and by_spelling != _RANKS["isnull"]:
        return _POSTFIX
    adjacent = (rhs[1] for rhs in rivals if len(rhs) == 2 and rhs[0] == rhs[1])
    if not uses and any(group.table.analysis.first[each] >> terminal & 1 for each in adjacent):
        return OPERAND
    return by_spelling


def place_of(grammar: Grammar, rank: int) -> tuple[int, bool]:
    """The index of a declared level, and whether to join it or else to go before it.

    Files depart from custom, so the place is the one that contradicts it least.
    """
    levels = grammar.definition.precedence
    if rank == LOOSEST:
        return 0, False
    declared = [[rank_of(grammar, name, -1) for name in each.terminals] for each in levels]
    for index, level in enumerate(levels):
        if rank in declared[index] and level.associativity != "precedence":
            return index, True

    def contradictions(index: int) -> int:
        before, after = chain(*declared[:index]), chain(*declared[index:])
        return sum(each > rank for each in before) + sum(0 <= each < rank for each in after)

    return min(reversed(range(len(levels) + 1)), key=contradictions), False
