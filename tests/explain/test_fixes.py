import subprocess

import pytest

from parsedbg.views.conflicts.prose import prose
from tests.support import oracles, textbook
from tests.support.bison import needs_bison, random_yacc
from tests.support.conflicts import inspector_of
from tests.support.driving import finished_run


def fixes_of(text, parser="lalr"):
    inspector = inspector_of(text, parser)
    grammar = inspector.table.grammar
    return {prose(grammar, fix.title).plain: fix for fix in inspector.fixes(inspector.groups[0])}


def only_fix(text, parser="lalr"):
    (fix,) = fixes_of(text, parser).values()
    return fix


def caveats(text):
    return prose(inspector_of(text).table.grammar, only_fix(text).caveats).plain


def test_operators_get_their_customary_order():
    fix = only_fix("E -> E * E | E + E | - E | E - E | E ^ E | id\n")
    assert fix.outcome == "removes 20 conflicts, adds none"
    table = inspector_of(fix.text).table
    run = finished_run(table, "- id ^ id ^ id * id - id + id")
    assert [n for n in run.timeline.output if n != 6] == [5, 5, 3, 1, 4, 2]


def test_new_operator_joins_the_declared_levels():
    fix = only_fix("%left '+'\n%%\ne: e '+' e | e '-' e | e '<' e | 'x' ;\n")
    assert fix.text.startswith("%left '<'\n%left '+' '-'\n%%\n")


def test_operands_side_by_side_bind_tighter_and_a_postfix_operator_tightest():
    fix = only_fix("R -> R + R | R R | R * | ( R ) | a | b\n")
    run = finished_run(inspector_of(fix.text).table, "a + a b * a")
    assert [n for n in run.timeline.output if n < 5] == [3, 2, 2, 1]


@pytest.mark.parametrize("missing", range(5))
def test_a_lost_level_returns_to_its_place_among_uncustomary_ones(missing):
    levels = ["OR_OP", "AND_OP", "'|' '&' '~'", "'+'", "'*'"]
    lines = [f"%left {each}\n" for each in levels]
    infix = "".join(f" | e {each} e" for each in ["OR_OP", "AND_OP", "'|'", "'&'", "'+'", "'*'"])
    rules = f"%token OR_OP AND_OP\n%%\ne: 'x' | '~' e {infix} ;\n"
    text = only_fix("".join(lines[:missing] + lines[missing + 1 :]) + rules).text
    places = [text.index(f"%left {each.split()[0]}") for each in levels]
    assert places == sorted(places)


@pytest.mark.parametrize(
    ("text", "fixed"),
    [
        ("S -> a b | a B\nB -> b | c\n", "S -> a B\nB -> b | c\n"),
        ("S -> a | b | a\n", "S -> a | b\n"),
        ("S -> a B\nS -> a b\nB -> b | c\n", "S -> a B\nB -> b | c\n"),
        (
            "%%\ns: 'a' b {f} /* kept */\n | 'a' 'b' {g}\n ;\nb: 'b' | 'c' ;\n",
            "%%\ns: 'a' b {f} /* kept */\n ;\nb: 'b' | 'c' ;\n",
        ),
    ],
)
def test_a_redundant_production_is_removed(text, fixed):
    removals = [fix for title, fix in fixes_of(text).items() if title.startswith("Remove")]
    assert [fix.text for fix in removals] == [fixed]


def test_dangling_else_keeps_the_parser_as_it_is():
    assert only_fix(textbook.DANGLING_ELSE).text.startswith("%precedence then\n%precedence else\n")
    assert caveats(textbook.DANGLING_ELSE) == (
        "It chooses one meaning, the longest match. The parser decides as it does now."
    )


def test_shrinking_is_shown_by_a_sentence():
    text = "S -> A B | x B z\nA -> x | q A\nB -> y | y B"
    fix = fixes_of(text)["Declare that shifting `y` wins"]
    said = prose(inspector_of(text).table.grammar, fix.caveats).plain
    assert "It shrinks the language: the sentence `x y` is rejected." in said


def test_no_fix_that_breaks_the_parser():
    assert not fixes_of("top -> x top x | ε")


@pytest.mark.parametrize(
    ("text", "parser", "stronger"),
    [
        (textbook.EXPR, "lr0", "slr"),
        (textbook.ASSIGN, "lr0", "lalr"),
        (textbook.LR1_NOT_LALR, "lalr", "ielr"),
        (textbook.NO_LLK, "ll1", "lalr"),
    ],
)
def test_weakest_parser_that_will_do(text, parser, stronger):
    chosen = [fix for title, fix in fixes_of(text, parser).items() if title.startswith("Use")]
    assert [(fix.method.key, fix.added, fix.text) for fix in chosen] == [(stronger, 0, None)]


def test_yacc_file_can_ask_for_the_stronger_parser():
    text = "%%\ns: 'a' x 'd' | 'b' y 'd' | 'a' y 'f' | 'b' x 'f' ;\nx: 'c' ;\ny: 'c' ;\n"
    assert fixes_of(text)["Use the IELR parser (`-p ielr`)"].text == "%define lr.type ielr\n" + text


def test_left_recursion_names_the_transformation():
    titles = fixes_of(textbook.EXPR, "ll1")
    assert "Rewrite the grammar with `parsedbg transform --to no-left-recursion`" in titles


@pytest.mark.parametrize(
    ("text", "fixed"),
    [
        ("S -> A b c | B b d\nA -> a\nB -> a | f\n", "S -> a b c | a b d | f b d\n"),
        ("S -> 'b'? 'c' 'x' | 'c' 'y'", "S -> 'b' 'c' 'x' | 'c' 'x' | 'c' 'y'"),
        ("E -> E op E | id\nop -> + | *\n", "%left +\n%left *\nE -> E + E | E * E | id\n"),
        (
            "%%\ns: o 'c' 'x' { f(); }\n | 'c' 'y' ;\no: 'b' {g} | ;\n",
            "%%\ns: 'b' 'c' 'x' { f(); }\n\t| 'c' 'x' { f(); }\n | 'c' 'y' ;\no: 'b' {g} | ;\n",
        ),
    ],
)
def test_inlining(text, fixed):
    assert only_fix(text).text == fixed


def rules_of(grammar):
    names = grammar.names
    rules = [(names[p.lhs], tuple(names[each] for each in p.rhs)) for p in grammar.productions[1:]]
    return sorted(rules, key=lambda rule: rule[0] != names[grammar.start])


def test_edits_keep_the_language_of_the_rules_and_their_promise(monkeypatch):
    monkeypatch.setattr("parsedbg.explain.conflicts.examples._MOST_WORK", 300)
    checked = 0
    for seed in range(80):
        rules = oracles.random_rules(seed)
        inspector = inspector_of(oracles.as_text(rules))
        for fix in (
            fix for group in inspector.groups for fix in inspector.fixes(group) if fix.text
        ):
            table = inspector_of(fix.text).table
            assert table.conflict_count == inspector.table.conflict_count - fix.removed + fix.added
            assert oracles.sentences(rules_of(table.grammar), 4) == oracles.sentences(rules, 4)
            checked += 1
    assert checked > 20


@needs_bison
def test_bison_agrees_and_patch_takes_the_diff(tmp_path, monkeypatch):
    monkeypatch.setattr("parsedbg.explain.conflicts.examples._MOST_WORK", 300)
    checked = 0
    for seed in range(20):
        text = random_yacc(seed).rstrip("\n" * (seed % 2))
        inspector = inspector_of(text, name="g.y")
        for fix in (fix for group in inspector.groups[:1] for fix in inspector.fixes(group)):
            (tmp_path / "g.y").write_text(text)
            diff = "\n".join([*fix.diff, ""])
            subprocess.run(["patch", "-s", "g.y"], cwd=tmp_path, input=diff, text=True, check=True)
            assert (tmp_path / "g.y").read_text() == fix.text
            command = ["bison", "-Wnone", "-Wconflicts-sr", "-Wconflicts-rr", "g.y"]
            said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
            lines = (line for line in said.stderr.splitlines() if "/reduce conflict" in line)
            remaining = sum(int(line.split()[2]) for line in lines)
            assert remaining == inspector.table.conflict_count - fix.removed + fix.added
            checked += 1
    assert checked > 3


def test_a_fix_lowers_what_the_file_expects():
    text = "%expect 1\n%%\ns: 'i' s | 'i' s 'e' s | 'x' ;\n"
    assert only_fix(text).text.startswith("%expect 0\n")


def test_an_equals_sign_after_a_name_is_an_assignment():
    text = only_fix("%token ID\n%%\ne: ID '=' e | e '+' e | e '?' e ':' e | ID ;\n").text
    assert text.index("%right '='") < text.index("%right '?'") < text.index("%left '+'")
