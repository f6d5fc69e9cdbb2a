import ast
import dis
import random
import subprocess
import sys
import types

import pytest

from parsedbg.engine.tree import flat_tree, with_depths
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.source import Source
from parsedbg.lexer.scanner import tokenize
from parsedbg.views.generated.names import RESERVED
from parsedbg.views.generated.parser import conflict_warnings, generate_parser
from parsedbg.views.procedures import procedure_lines
from tests.support import oracles, textbook
from tests.support.driving import finished_run, table_of
from tests.support.regular_grammars import random_ebnf


@pytest.fixture
def load(monkeypatch):
    def loaded(table):
        module = types.ModuleType("generated_parser")
        monkeypatch.setitem(sys.modules, module.__name__, module)
        exec(generate_parser(table), vars(module))
        return module

    return loaded


def verdict(module, text):
    try:
        return [(node.symbol, node.depth) for node in module.PARSER.tree(text)]
    except module.ParseError as failure:
        return failure.token.offset, failure.expected


def machine_verdict(table, text):
    run, grammar = finished_run(table, text), table.grammar
    if run.errors:
        error = run.errors[0]
        return run.tokens.span(error.position).start, grammar.names_in(error.expected)
    nodes = with_depths(flat_tree(run, len(run)))
    return [(grammar.names[node.symbol], depth) for node, depth, _ in nodes]


def scanned(module, text):
    return [(each.terminal, each.text) for each in module._scan(text, module.TOKEN_RULES)]


def lexed(grammar, text):
    """Up to the first text that no rule matches."""
    tokens, found = tokenize(grammar, Source("input", text)), []
    while tokens.has(len(found)) and not (found and found[-1][0] is None):
        terminal = tokens.terminal(len(found))
        found.append((grammar.names[terminal] if terminal >= 0 else None, tokens.text(len(found))))
    return found


def test_agrees_with_the_machine_on_trees_errors_and_conflicts(load):
    compared = with_conflicts = 0
    for seed in range(110):
        try:
            table = table_of(random_ebnf(seed), "rll1")
            module = load(table)
        except ParsedbgError as error:
            assert "would never" in str(error) or "derives no sentence" in str(error)
            continue
        for text in map(" ".join, oracles.words(3)):
            assert verdict(module, text) == machine_verdict(table, text), (seed, text)
        marked = sorted(
            each.instruction for each in procedure_lines(table) if each.instruction >= 0
        )
        assert marked == list(range(len(table.instructions)))
        assert len(conflict_warnings(table)) == len(table.clashes)
        compared += 1
        with_conflicts += bool(table.clashes)
    assert compared > with_conflicts + 10 > 20


def test_the_listing_is_what_is_generated():
    table = table_of(textbook.EXPR_EBNF, "rll1")
    procedures = "\n".join(each.line.plain for each in procedure_lines(table)).split("\n\n")
    assert procedures[1].startswith("def E():\n    T()\n    while lookahead in {'+', '-'}:\n")
    assert all(f"\n{each}\n" in generate_parser(table) for each in procedures)


@pytest.mark.parametrize(
    ("patterns", "text", "first"),
    [
        ([r"\+|\w+", r"=|\+="], "+=", "+="),
        ([r"(a|ab)(c|bcd)?"], "abcd", "abcd"),
        ([r"xa?(ab)?"], "xab", "xab"),
        ([r"(?i)do|double"], "DOUBLE", "DOUBLE"),
        ([r"(?x) < | < = # a comment"], "<=", "<="),
        ([r"x|x+(?=;)"], "xxx;", "xxx"),
        ([r"<.*?>"], "<a><b>", "<a>"),
        ([r"(['`])\w*\1"], "`a`", "`a`"),
        ([r"[[:upper:]]\p{Ll}+"], "Éléa", "Éléa"),
        ([r"q([^q]+|qq)*q"], "q" + "a" * 60 + "q", "q" + "a" * 60 + "q"),
    ],
)
def test_longest_match(load, patterns, text, first):
    tokens = "".join(f"%token T{at} /{each}/\n" for at, each in enumerate(patterns))
    table = table_of(tokens + "S -> T0", "rll1")
    found = scanned(load(table), text)
    assert found[0][1] == first
    assert found == lexed(table.grammar, text)


def random_pattern(rng, depth=2):
    def element():
        if rng.random() < 0.08:
            return rng.choice([r"\b", "(?=a)", "(?!b)", "$"])
        atoms = ["a", "b", r"\+", "[ab]", r"\w"]
        atom = f"({random_pattern(rng, depth - 1)})" if depth and rng.random() < 0.3 else ""
        return (atom or rng.choice(atoms)) + rng.choice([*[""] * 5, *"?*+", "{2}", "{1,2}"])

    sides = ("".join(element() for _ in range(rng.randint(1, 3))) for _ in range(rng.randint(1, 2)))
    return "|".join(sides)


def test_random_patterns_agree_with_the_lexer(load):
    rng = random.Random(0)
    texts = ["".join(rng.choices("aab+ ", k=7)) for _ in range(40)]
    for _ in range(80):
        tokens = (
            f"%token X /a(?:{random_pattern(rng)})/\n%token Y /[b+](?:{random_pattern(rng)})/\n"
        )
        table = table_of(tokens + "S -> (X | Y | 'a' | 'b' | '+' | 'ab')*", "rll1")
        module = load(table)
        for text in texts:
            assert scanned(module, text) == lexed(table.grammar, text), (tokens, text)


def test_start_conditions_and_the_end_marker(load):
    table = table_of(
        "%skip '<' %begin IN\n%skip '>' %in IN %begin INITIAL\n%token w /\\w+/ %in IN\n"
        "%skip / +/\nS -> ('x' | w)* $$",
        "rll1",
    )
    module = load(table)
    for text in ["x<xx>x", "x\xa0x $$\n", "x $", "x\n", "x\nx", "<x x>"]:
        assert scanned(module, text) == lexed(table.grammar, text)
        assert verdict(module, text) == machine_verdict(table, text)


@pytest.mark.parametrize(
    "pattern", [r"\((?:a|(?R))\)", r"a\Kb", r"(?<=a+)b", r"(a|ab)\1", "ab{e<=1}"]
)
def test_a_pattern_beyond_re_is_refused_with_its_line(pattern):
    with pytest.raises(ParsedbgError, match=r"test.bnf:2:\d+: error: this pattern cannot"):
        generate_parser(table_of(f"S -> T\n%token T /{pattern}/", "rll1"))


def test_left_recursion_is_refused_with_the_cycle_and_a_command():
    with pytest.raises(ParsedbgError, match=r"A → B → A.*parsedbg transform test.bnf --to"):
        generate_parser(table_of("A -> 'x'? B | 'y'\nB -> (A 'z')+", "rll1"))
    with pytest.raises(ParsedbgError, match="a loop in A can be empty"):
        generate_parser(table_of("A -> ('x'?)* 'y'", "rll1"))


def test_deep_nesting_is_refused_and_many_alternatives_are_not(load):
    with pytest.raises(ParsedbgError, match="nest too deeply"):
        generate_parser(table_of("A -> " + "('x' " * 30 + ")*" * 30, "rll1"))
    module = load(table_of("A -> " + " | ".join(f"'k{n}'" for n in range(2500)), "rll1"))
    assert verdict(module, "k2499") == [("A", 0), ("k2499", 1)]


def test_names_and_texts_stay_data(load):
    names = ["E'", "E_prime", "if", "if_", "ﬁ", "fi", "__name__", "a-b", "1", *sorted(RESERVED)]
    rules = "".join(f'<{name}> -> \'"""\\\\\'\n' for name in names)
    text = f'%notation parsedbg\n%token \'"""\\\\\' /x/\nS -> {" ".join(f"<{n}>" for n in names)}\n'
    table = table_of(text + rules, "rll1")
    module = load(table)
    assert [name for name, depth in verdict(module, "x" * len(names)) if depth == 1] == names
    assert verdict(module, "x") == (1, ['"""\\'])


def test_every_name_that_the_fixed_code_needs_is_reserved():
    source = generate_parser(table_of("%token t /a|ab/\nS -> t", "rll1"))
    pending, needed = [compile(source, "parser", "exec")], set()
    for code in pending:
        pending += [each for each in code.co_consts if isinstance(each, types.CodeType)]
        uses = ("STORE_NAME",) if code is pending[0] else ("LOAD_GLOBAL",)
        needed |= {each.argval for each in dis.get_instructions(code) if each.opname in uses}
    assert {name for name in needed if not name.startswith("_")} - RESERVED == {"S"}
    imports = [n for n in ast.walk(ast.parse(source)) if isinstance(n, ast.Import | ast.ImportFrom)]
    modules = {getattr(each, "module", each.names[0].name).split(".")[0] for each in imports}
    assert modules <= sys.stdlib_module_names


@pytest.fixture
def run_parser(tmp_path):
    source = generate_parser(table_of(textbook.EXPR_EBNF, "rll1"))
    (tmp_path / "parser.py").write_text(source, "utf-8")

    def run(data):
        if data is not None:
            (tmp_path / "input").write_bytes(data)
        command = [sys.executable, "-I", "-S", "parser.py", "input"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
        return done.returncode, done.stdout, done.stderr

    return run


def test_the_file_runs_alone(run_parser):
    assert run_parser(None)[0] == 2
    assert run_parser(b"\xff")[0] == 2
    assert run_parser(b"a\r\n") == (0, "E\n  T\n    F\n      id 'a'\n", "")
    assert run_parser(b"a +\n(b \x1b") == (
        1,
        "",
        "input:2:4: error: unexpected '\\x1b'; expected '+', '-', '*', '/', ')'\n"
        "  (b \\x1b\n     ^\n",
    )


def test_deep_input_does_not_overflow(run_parser):
    status, tree, _ = run_parser(b"(" * 10_000 + b"a" + b")" * 10_000)
    assert (status, tree.count("\n")) == (0, 50_004)
    status, _, message = run_parser(b"(" * 10_000 + b"a")
    assert status == 1 and message.startswith("input:1:10002: error: unexpected end of input")
