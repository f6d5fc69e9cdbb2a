import pytest

from parsedbg.explain.conflicts.findings import Kind, Verdict
from parsedbg.explain.conflicts.lookahead import tokens_needed
from parsedbg.limits import Progress
from parsedbg.views.conflicts.prose import prose
from tests.support import oracles, textbook
from tests.support.conflicts import explanations, inspector_of

AMBIGUOUS, NO_AMBIGUITY, UNDECIDED = Verdict.AMBIGUOUS, Verdict.NO_AMBIGUITY, Verdict.UNDECIDED
OPTIONAL_ELSE = "S -> if c then S X | other\nX -> else S | ε"
MID_RULE = "%token a b c\n%%\ns: a { f(); } b c | a b ;"


def texts(inspector):
    grammar = inspector.table.grammar
    phrases = (each for e in explanations(inspector) for each in (e.causes[0].text, e.lacking))
    return " ".join(prose(grammar, each).plain for each in phrases)


@pytest.mark.parametrize(
    ("text", "parser", "verdict", "kinds"),
    [
        (textbook.DANGLING_ELSE, "lalr", AMBIGUOUS, {Kind.DANGLING}),
        (OPTIONAL_ELSE, "lalr", AMBIGUOUS, {Kind.DANGLING}),
        (textbook.EXPR_AMBIGUOUS, "lr1", AMBIGUOUS, {Kind.PRECEDENCE, Kind.ASSOCIATIVITY}),
        ("L -> L I | ε\nI -> a | ε", "lalr", AMBIGUOUS, {Kind.NULLABLE_LIST}),
        ("S -> A\nA -> B | a\nB -> A | ε", "lalr", AMBIGUOUS, {Kind.CYCLE}),
        ("S -> S | a", "lalr", AMBIGUOUS, {Kind.CYCLE}),
        ("S -> A | B\nA -> x\nB -> x", "lalr", AMBIGUOUS, {Kind.TWO_READINGS}),
        ("S -> a E | a x\nE -> x | y", "lalr", AMBIGUOUS, {Kind.SPECIAL_CASE}),
        ("S -> A B\nA -> a | a b\nB -> b c | c", "lalr", AMBIGUOUS, {Kind.OPEN_END}),
        ("S -> a | a", "lalr", Verdict.DUPLICATE, {Kind.DUPLICATE}),
        (textbook.EXPR, "lr0", NO_AMBIGUITY, {Kind.NO_LOOKAHEAD}),
        (textbook.ASSIGN, "slr", NO_AMBIGUITY, {Kind.FOLLOW}),
        (textbook.LR1_NOT_LALR, "lalr", NO_AMBIGUITY, {Kind.MERGING}),
        ("S -> A b c | B b d\nA -> a\nB -> a", "lr1", NO_AMBIGUITY, {Kind.LOOKAHEAD}),
        (MID_RULE, "lalr", NO_AMBIGUITY, {Kind.MID_RULE, Kind.LOOKAHEAD}),
        ("S -> 'b'? 'c' 'x' | 'c' 'y'", "lalr", NO_AMBIGUITY, {Kind.HELPER, Kind.LOOKAHEAD}),
        (textbook.NO_LRK, "lalr", UNDECIDED, {Kind.UNKNOWN}),
        ("top -> x top x | ε", "lalr", UNDECIDED, {Kind.UNKNOWN}),
        ("top -> x top x | ε", "ll1", UNDECIDED, {Kind.FIRST_FOLLOW}),
        (textbook.EXPR, "ll1", NO_AMBIGUITY, {Kind.LEFT_RECURSION}),
        ("S -> E + S | E\nE -> id", "rll1", NO_AMBIGUITY, {Kind.COMMON_PREFIX}),
        (textbook.NO_LLK, "ll1", NO_AMBIGUITY, {Kind.FIRST_FIRST}),
        (OPTIONAL_ELSE, "ll1", AMBIGUOUS, {Kind.FIRST_FOLLOW, Kind.DANGLING}),
        ("S -> A x\nA -> B | ε\nB -> ε", "ll1", AMBIGUOUS, {Kind.TWO_EMPTY, Kind.SPECIAL_CASE}),
        ("S -> A* 'c'\nA -> ε", "rll1", AMBIGUOUS, {Kind.NULLABLE_LOOP, Kind.NULLABLE_LIST}),
    ],
)
def test_verdict_and_causes(text, parser, verdict, kinds):
    found = explanations(inspector_of(text, parser))
    assert {each.verdict for each in found} == {verdict}
    assert {cause.kind for each in found for cause in each.causes} == kinds


@pytest.mark.parametrize(
    ("text", "parser", "words"),
    [
        (textbook.ASSIGN, "slr", "`=` is in FOLLOW(`R`) because of the form `* R = R`"),
        (textbook.ASSIGN, "slr", "only `$` can come after `R → L`"),
        (textbook.LR1_NOT_LALR, "lalr", "`b c`, reduces `A → c` on `f` and `B → c` on `d`"),
        ("A -> B x | a\nB -> N A y\nN -> ε", "ll1", "`A ⇒ B … ⇒ A …`"),
        ("S -> A b b c | B b b d\nA -> a\nB -> a", "lalr", "3 tokens of lookahead"),
        ("%left else\n" + textbook.DANGLING_ELSE, "lalr", "its last terminal, `then`, has none."),
        ("%left then\n" + textbook.DANGLING_ELSE, "lalr", "did not apply: `else` has none."),
        ("%precedence +\nE -> E + E | id", "lalr", "(line 1), which gives no associativity"),
    ],
)
def test_wording(text, parser, words):
    assert words in texts(inspector_of(text, parser))


def test_no_lookahead_is_said_to_decide_an_ambiguity(monkeypatch):
    monkeypatch.setattr("parsedbg.explain.conflicts.examples._MOST_WORK", 600)
    checked = 0
    for seed in range(100):
        inspector = inspector_of(oracles.as_text(oracles.random_rules(seed)))
        for cell in (each.cell for each in explanations(inspector) if each.ambiguous):
            assert tokens_needed(inspector.table, cell, cell.actions, 300, Progress()) is None
            checked += 1
    assert checked > 50


def test_example_avoids_what_precedence_rules_out():
    """The shortest way to the conflict shifts a second `<`, which is declared an error."""
    rules = "S -> E | x x x x x x D\nE -> E < E | id | E < E < D\nD -> A | B\nA -> d\nB -> d"
    for declaration, prefix in (("", 5), ("%nonassoc <\n", 7)):
        found = explanations(inspector_of(declaration + rules))
        (end,) = (
            e
            for e in found
            if e.cell.terminal == e.examples[0].table.grammar.end
            and e.causes[0].kind is Kind.TWO_READINGS
        )
        assert [(each.dot, each.is_overruled) for each in end.examples] == [(prefix, False)] * 2


def test_groups_are_largest_first_with_their_lines():
    text = "S -> if c then S\n | if c then S else S\n | E\nE -> E + E\n | E * E\n | id"
    groups = inspector_of(text).groups
    assert [(group.conflicts, group.lines) for group in groups] == [(4, [4, 5]), (1, [1, 2])]


def test_settled_cells_name_their_winner():
    inspector = inspector_of("%left +\n%right *\n" + textbook.EXPR_AMBIGUOUS)
    names = inspector.table.grammar.names_in
    found = [(s.production.number, names(s.terminals), s.winner) for s in inspector.settled]
    assert sorted(found) == [
        (1, ["*"], "shift"),
        (1, ["+"], "reduce"),
        (2, ["*"], "shift"),
        (2, ["+"], "reduce"),
    ]


def test_long_chain_of_rules():
    chain = "\n".join(f"A{n} -> A{n + 1}" for n in range(1200))
    (found,) = explanations(inspector_of(f"S -> A0 | B\nB -> x\n{chain}\nA1200 -> x"))
    assert found.ambiguous
    assert [each.text for each in found.examples] == ["x", "x"]


def test_example_with_a_billion_nodes_is_left_out():
    doubling = "\n".join(f"N{n} -> N{n + 1} N{n + 1}" for n in range(30))
    text = f"S -> A N0 y | x y\nA -> x\n{doubling}\nN30 -> ε"
    (found,) = explanations(inspector_of(text))
    assert (found.examples, found.ambiguous) == ([], False)
