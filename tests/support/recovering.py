"""Runs with recovery, and plain ways to read off what they did."""

import random

from parsedbg.engine.recovery.strategies import Recovery
from parsedbg.engine.timeline import Move
from parsedbg.engine.tree import flat_tree
from parsedbg.tables.methods import METHODS
from tests.support import oracles
from tests.support.driving import finished_run, table_of, tables_of

PARSERS = [method.key for method in METHODS]

JSON = r"""
%token string /"[^"]*"/
%token number /[0-9]+/
value -> object | array | string | number | 'null'
object -> '{' (pair (',' pair)*)? '}'
pair -> string ':' value
array -> '[' (value (',' value)*)? ']'
"""
STATEMENTS = """
block -> 'begin' statement* 'end'
statement -> id '=' sum ';' | 'print' sum ';' | block
sum -> term ('+' term)*
term -> id | num | '(' sum ')'
"""


def recovered(grammar, text, parser="lalr", strategy="repair", adopted=None, **settings):
    table = table_of(grammar, parser) if isinstance(grammar, str) else grammar
    return finished_run(table, text, recovery=Recovery(strategy, **settings), adopted=adopted)


def random_cases(seeds, inputs, longest=6, alphabet="abc"):
    """Rules, their tables, and strings that are mostly not sentences."""
    for seed in seeds:
        rules, rng = oracles.random_rules(seed), random.Random(seed)
        words = [rng.choices(alphabet, k=rng.randint(0, longest)) for _ in range(inputs)]
        yield rules, tables_of(oracles.as_text(rules)), words


def edits_of(run, attempt):
    """As words: `+x` inserts, `-x` skips, `^x` pops and `~x` assumes."""
    signs = {Move.INSERT: "+", Move.SKIP: "-", Move.POP: "^", Move.ASSUME: "~"}
    return " ".join(
        signs[move] + (run.tokens.text(at) if move is Move.SKIP else run.grammar.names[value])
        for at, move, value in attempt.edits
        if move in signs
    )


def taken(run):
    return [edits_of(run, error.attempts[error.taken]) for error in run.errors if error.attempts]


def leaves(run):
    nodes = flat_tree(run, len(run))
    return [run.grammar.names[node.symbol] for node in nodes if node.children is None]


def applied(run, cursor):
    """The tree's inner nodes in preorder, each as its symbol and its children's."""
    found, path = [], []
    for node in run.machine.nodes(cursor):
        path[node.depth :] = [(node.symbol, [])]
        if node.depth:
            path[-2][1].append(node.symbol)
        if not run.grammar.is_terminal(node.symbol):
            found.append(path[-1])
    return [(lhs, tuple(rhs)) for lhs, rhs in found]


def snapshot(run, cursor):
    """All that the debugger shows of a configuration, steps aside."""
    return (
        list(run.stack(cursor)),
        run.timeline.positions[cursor],
        run.lookahead(cursor),
        list(run.machine.nodes(cursor)),
        list(run.output(cursor)),
    )
