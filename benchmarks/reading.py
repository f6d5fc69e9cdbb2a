"""CPU time, in this process, to read a generated grammar of 3,000 rules in four notations."""

import random
import time
from argparse import Namespace

from benchmarks.measuring import Report
from parsedbg.grammar.source import Source
from parsedbg.notation.reader import read_grammar

RULES = 3000
FORMS = {
    "BNF": "r{n} -> kw{k} r{a} + r{b} | ( r{a} ) | id",
    "quoted EBNF": "r{n} = 'kw{k}' r{a} {{ ',' r{b} }} [ ';' ] | '(' r{a} ( '+' | '-' ) ')' | ID ;",
    "bare EBNF": "<r{n}> ::= kw{k} <r{a}> {{, <r{b}>}}\n   | [<r{a}>] end\n   | id",
    "yacc": "r{n} : KW{k} r{a} '+' r{b} {{ act(); }} | '(' r{a} ')' | ID ;",
}
YACC_HEADER = f"%token ID {' '.join(f'KW{k}' for k in range(200))}\n%%\n"


def reading(given: Namespace) -> Report:
    for name, form in FORMS.items():
        rng = random.Random(0)
        rules = (
            form.format(n=n, k=n % 200, a=min(n + 1, RULES - 1), b=rng.randrange(RULES))
            for n in range(RULES)
        )
        source = Source(name, (YACC_HEADER if name == "yacc" else "") + "\n".join(rules))
        yield f"{name}: {min(seconds(source) for _ in range(given.repeats)):.2f} s"


def seconds(source: Source) -> float:
    began = time.process_time()
    read_grammar(source)
    return time.process_time() - began
