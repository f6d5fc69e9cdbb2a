"""`error-token` against parsers that Bison generates and gcc compiles."""

import random
import subprocess

import pytest

from parsedbg.engine.recovery.strategies import Recovery
from parsedbg.grammar.source import Source
from parsedbg.notation.reader import read_grammar
from parsedbg.tables.methods import LALR, LR1, Tables
from tests.support import oracles
from tests.support.bison import needs_bison
from tests.support.driving import finished_run

PROLOGUE = r"""%{
#include <stdio.h>
static char line[99];
static int at;
static int yylex(void) { return line[at++] == '\n' ? 0 : line[at - 1]; }
static void yyerror(const char *message) { printf("!%d ", at - 1); }
%}
"""
EPILOGUE = r"""%%
int main(void) {
    while (at = 0, fgets(line, sizeof line, stdin)) puts(yyparse() ? "abort" : "accept");
}
"""
STATEMENTS = [
    ("P", ()),
    ("P", ("P", "S")),
    ("S", ("E", "d")),
    ("S", ("error", "d")),
    ("E", ("a",)),
    ("E", ("b", "E", "c")),
    ("E", ("b", "error", "c")),
    ("E", ("E", "e", "E")),
]


def random_error_rules(seed):
    rng = random.Random(seed)
    rules = oracles.random_rules(seed, nonterminals="SAB", terminals="abcd")
    for lhs, rhs in rng.sample(rules, 2):
        before, after = rhs[: rng.randint(0, len(rhs))], rng.choices("abcd", k=rng.randint(0, 1))
        rules.append((lhs, (*before, "error", *after)))
    return list(dict.fromkeys(rules))


def yacc_text(rules, declarations, actions):
    lines = [declarations, "%%"]
    for number, (lhs, rhs) in enumerate(rules, 1):
        body = " ".join(f"'{each}'" if each in "abcde" else each for each in rhs)
        lines.append(f"{lhs}: {body} " + f'{{ printf("{number} "); }}' * actions + ";")
    return "\n".join(lines) + "\n"


def account_of(run):
    """The reductions and the reports, as the compiled parser prints them."""
    reports = [f"!{error.position}" for error in run.errors]
    reductions = [str(number) for _, number in run.output(len(run))]
    return reports, reductions, "accept" if run.reached_end else "abort"


def check(rules, declarations, method, folder):
    table = Tables(read_grammar(Source("g.y", yacc_text(rules, declarations, False)))).get(method)
    rng, recovery = random.Random(0), Recovery("error-token")
    words = ["".join(rng.choices("aabbccdde?", k=rng.randint(0, 14))) for _ in range(120)]
    runs = {w: finished_run(table, " ".join(w), names=True, recovery=recovery) for w in words}
    # Where these stop a loop, the compiled parser would go round it.
    runs = {
        word: run
        for word, run in runs.items()
        if "for ever" not in run.gave_up and not any(error.reason for error in run.errors)
    }
    (folder / "g.y").write_text(PROLOGUE + yacc_text(rules, declarations, True) + EPILOGUE)
    kind = "canonical-lr" if method == LR1 else "lalr"
    for command in (["bison", "-Wnone", f"-Dlr.type={kind}", "-og.c", "g.y"], ["gcc", "-w", "g.c"]):
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
    lines = "".join(f"{word}\n" for word in runs)
    printed = subprocess.check_output([folder / "a.out"], input=lines, text=True, timeout=10)
    assert runs
    for (word, run), line in zip(runs.items(), printed.splitlines(), strict=True):
        *events, ending = line.split()
        reports = [each for each in events if each.startswith("!")]
        assert account_of(run) == (reports, list(filter(str.isdigit, events)), ending), word


@needs_bison
@pytest.mark.parametrize("method", [LALR, LR1])
@pytest.mark.parametrize("declaration", ["%left 'e'", "%nonassoc 'e'"])
def test_statements_recover_as_in_bison(declaration, method, tmp_path):
    check(STATEMENTS, declaration, method, tmp_path)


@needs_bison
@pytest.mark.parametrize("seed", range(16))
def test_random_grammars_recover_as_in_bison(seed, tmp_path):
    check(random_error_rules(seed), "", LALR if seed % 4 else LR1, tmp_path)
