"""What is built on productions and helpers, on grammars in the left expansion."""

import json
import random
from dataclasses import replace

import pytest

import parsedbg
from parsedbg.engine.glr import all_parses
from parsedbg.engine.recovery.strategies import Recovery
from parsedbg.engine.values import Annotations
from parsedbg.grammar import left_expansion
from parsedbg.grammar.build import build_grammar
from parsedbg.grammar.definition import Annotation
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.source import Source
from parsedbg.screen.replay import Player
from parsedbg.session.recording import read_recording
from parsedbg.tables.methods import LALR, LR1, Tables
from parsedbg.views.abstract import abstract_rows, abstract_stack
from parsedbg.views.conflicts.prose import prose
from parsedbg.views.values import values_of
from tests.support.conflicts import inspector_of
from tests.support.driving import finished_run, grammar_of, table_of
from tests.support.regular_grammars import language, random_ebnf
from tests.support.screens import user_of

EBNF = "%notation ebnf\n"
PLAIN = EBNF + "s -> 'x' (',' 'x')*\n"
TRAILING = EBNF + "s -> 'x' (',' 'x')* ','?\n"
PATHS = EBNF + (
    "s -> (path '/')? num ':' path => set($1, $2, $4) | path\n"
    "path -> num ('/' num)* => fold($1 - $2)\n"
)


@pytest.fixture
def file_with(tmp_path):
    def write(text):
        path = tmp_path / "g.ebnf"
        path.write_text(text)
        return path

    return write


def with_formulas(seed):
    """A random grammar in which each alternative builds a node of its parts."""
    definition, alternatives = grammar_of(random_ebnf(seed)).definition, []
    for number, each in enumerate(definition.alternatives):
        parts = ", ".join(f"${at + 1}" for at in range(len(each.body.parts)))
        alternatives.append(replace(each, annotation=Annotation(f"n{number}({parts})")))
    return build_grammar(replace(definition, alternatives=tuple(alternatives)))


def meanings(run):
    rows = abstract_rows(abstract_stack(run), len(run))
    return values_of(run).result(None).plain, [(row.depth, row.label.plain) for row in rows]


@pytest.mark.parametrize("most", [64, 2])
def test_values_and_abstract_trees_do_not_depend_on_the_expansion(most, monkeypatch):
    monkeypatch.setattr(left_expansion, "MOST_PER_ALTERNATIVE", most)
    compared = 0
    for seed in range(300):
        try:
            tables = Tables(with_formulas(seed))
        except ParsedbgError:
            continue
        both = [tables.in_expansion(LR1, each) for each in ("right", "left")]
        for words in sorted(language(tables.grammar.definition, 4))[:12]:
            right, left = (finished_run(each, " ".join(words), True) for each in both)
            if right.accepted and left.accepted and all_parses(both[0], right.tokens, 1).count == 1:
                assert meanings(left) == meanings(right), (tables.grammar.source.text, words)
                compared += 1
    assert compared > 300


def test_a_recurring_rule_has_the_value_of_its_loop():
    table = table_of(PATHS)
    assert table.grammar.recurring
    for text, value in [("9 / 1 / 2 / 7 : 5 / 1", "set(6, 7, 4)"), ("7 : 5", "set(nothing, 7, 5)")]:
        assert values_of(finished_run(table, text)).result(None).plain == value


def test_a_recurring_rule_is_evaluated_once_for_a_long_loop(monkeypatch):
    evaluated, rule = [], Annotations.rule
    monkeypatch.setattr(Annotations, "rule", lambda *given: evaluated.append(1) or rule(*given))
    run = finished_run(table_of(PATHS), "0" + " / 1" * 3000)
    assert (values_of(run).result(None).plain, len(evaluated)) == ("-3000", 2)


@pytest.mark.parametrize("strategy", ["panic", "repair"])
def test_recovery_leaves_a_value_on_every_stack_entry(strategy):
    rng, recovered = random.Random(1), 0
    table = table_of(PATHS.replace("s ->", "all -> (s ';')+\ns ->", 1))
    for _ in range(100):
        text = " ".join(rng.choices("11//:;", k=8))
        run = finished_run(table, text, recovery=Recovery(strategy))
        if run.reached_end:
            assert values_of(run).stack.depth(len(run)) == 1
            recovered += bool(run.errors)
    assert recovered


def fixes_of(rules):
    inspector = inspector_of(EBNF + rules, expansion="left")
    grammar = inspector.table.grammar
    found = (fix for group in inspector.groups for fix in inspector.fixes(group))
    return {prose(grammar, fix.title).plain: fix for fix in found}


def test_a_fix_is_credited_only_with_its_own_effect():
    rules = "s -> 'if' s ('else' s)? | '[' 'x' (',' 'x')* ','? ']'"
    (fix,) = fixes_of(rules).values()
    assert (fix.removed, fix.added, table_of(fix.text).conflict_count) == (1, 0, 0)


def test_an_alternative_gets_one_prec_for_all_its_variants():
    (fix, *_) = fixes_of("e -> e '-' e | 'f'? '-' e | 'x'").values()
    assert (fix.text.count("%prec "), fix.leaves_unexpected) == (1, False)


def test_only_a_whole_alternative_is_removed():
    fixes = fixes_of("s -> 'k' 'l'? | 'x' | t\nt -> 'x' | 'z'")
    (removal,) = (title for title in fixes if title.startswith("Remove"))
    assert "s → x" in removal and "s -> 'k' 'l'? | t\n" in fixes[removal].text
    fixes = fixes_of("s -> 'x' 'l'? | t\nt -> 'x' | 'z'")
    assert not any(title.startswith("Remove") for title in fixes)


def test_a_rule_is_inlined_in_an_alternative_with_options():
    fixes = fixes_of("s -> 'k'? t 'x' 'y' | 'k'? 'a' 'x' 'z'\nt -> 'a' | 'b'")
    assert "s -> 'k'? 'a' 'x' 'y' | 'k'? 'b' 'x' 'y' |" in fixes["Inline `t`"].text


def test_check_says_which_expansion_it_lists(cli, file_with):
    path = file_with(TRAILING)
    assert "LALR has 0 conflicts, against 2 with --expansion right" in cli("check", path).out
    for flags, expansion, status, productions in [
        ((), "left", 0, 6),
        (("--expansion", "right"), "right", 1, 5),
        (("-p", "ll1"), "right", 1, 5),
    ]:
        result = cli("check", path, "--format", "json", *flags)
        assert (result.json["source"]["expansion"], result.status) == (expansion, status)
        assert len(result.json["grammar"]["productions"]) == productions
    classes = cli("check", path, "--format", "json").json["classes"]
    assert "s_rep → , x s_rep" in classes["ll1"]["reason"]
    assert "reduce by s → x " in classes["lr0"]["reason"]


def test_a_note_comes_with_numbers_that_were_chosen(cli, file_with):
    path = file_with(TRAILING)
    assert "note: EBNF is expanded to left-recursive" in cli("table", path).err
    assert not cli("table", path, "--expansion", "left").err
    assert not cli("table", path, "-p", "ll1").err


def test_sets_are_those_of_the_right_expansion_unless_asked(cli, file_with):
    path = file_with(TRAILING)
    for flags, nullable in [((), True), (("-p", "slr"), False), (("--expansion", "left"), False)]:
        sets = cli("sets", path, "--format", "json", *flags).json["sets"]
        why = cli("why", path, "nullable", "s_rep", "--format", "json", *flags).json
        assert sets["s_rep"]["nullable"] == why["holds"] == nullable


def test_a_duplicate_alternative_is_one_warning(cli, file_with):
    path = file_with(TRAILING + "s -> 'y'? 'z' | 'y'? 'z'")
    assert cli("table", path).err.count("duplicate production") == 1


def test_bnf_for_an_lr_parser_keeps_it_free_of_conflicts(cli, file_with):
    result = cli("transform", file_with(PATHS), "--to", "bnf", "-p", "lalr")
    grammar = grammar_of(result.out)
    assert not grammar.helpers and not Tables(grammar).get(LALR).conflict_count
    assert language(grammar.definition, 6) == language(grammar_of(PATHS).definition, 6)
    assert "annotations after => are dropped" in result.err


def test_the_api_keeps_one_numbering_unless_asked():
    grammar = parsedbg.read_grammar(TRAILING)
    assert grammar.parser().productions == grammar.productions and grammar.parser().conflicts
    parser = parsedbg.read_grammar(TRAILING, expansion=None).parser()
    run = parser.run("x, x,")
    reduced = [step.production for step in run if step.action == "reduce"]
    assert (parser.expansion, parser.conflicts) == ("left", 0)
    assert reduced == [parser.productions[number - 1] for number in run.output]
    assert reduced[-1].rhs == ("x", "s_rep", ",")
    with pytest.raises(ValueError, match="no expansion"):
        parsedbg.read_grammar(TRAILING, expansion="middle")


def test_each_parser_shows_its_own_expansion():
    user = user_of(TRAILING, "x, x,", size=(120, 40))
    assert "s_rep , x" in user.pane("grammar") and "left expansion" in user.text
    assert "against 2 with" in user.pane("notes")
    user.type("parser ll1")
    assert ", x s_rep" in user.pane("grammar") and "left expansion" not in user.text


def test_parsers_on_both_expansions_find_the_same_tree():
    user = user_of(EBNF + "s -> path | 'k' path '.'\npath -> 'x' ('/' 'x' | '.')*", "x . / x")
    assert user.session.grammar.recurring
    user.type("beside ll1")
    assert "decide alike" in user.press("d")


def test_a_recording_stores_each_expansion_that_was_chosen(tmp_path):
    user, path = user_of(PLAIN, "x, x"), tmp_path / "r.jsonl"
    user.type(f"record {path}")
    user.type(f"replace grammar {json.dumps(TRAILING)}")
    user.screen.change(
        replace(user.session.setup, input=Source("<input>", "x ,"), token_names=True)
    )
    user.press("G")
    player = Player(read_recording(str(path)))
    assert player.screen.session.setup.expansion == "right"
    player.seek(len(player.beats))
    assert (player.screen.session.setup.expansion, player.problems) == ("left", {})
    assert user.session.setup.expansion is None


def test_a_version_1_recording_has_the_right_expansion(tmp_path):
    user, path = user_of(TRAILING, "x, x"), tmp_path / "r.jsonl"
    user.type(f"record {path}")
    header = json.loads(path.read_text())
    assert header["settled"]["expansion"] == "left"
    path.write_text(json.dumps(header | {"version": 1}) + "\n")
    assert Player(read_recording(str(path))).screen.session.grammar.expansion == "right"
    header["settled"]["expansion"] = ["left"]
    path.write_text(json.dumps(header) + "\n")
    with pytest.raises(ParsedbgError, match="neither right nor left"):
        read_recording(str(path))
