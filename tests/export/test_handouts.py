import re
from itertools import pairwise

from tests.support.typesetting import compile_latex, markdown_tokens, needs, plain_text


def texts(path, tag):
    """Of the Markdown elements with this tag."""
    pairs = pairwise(markdown_tokens(path.read_text("utf-8")))
    return [plain_text(inline) for token, inline in pairs if (token.tag, token.nesting) == (tag, 1)]


def test_a_handout_has_each_parse_once(record, export):
    script = "chapter One\nstep\nparser slr\nsay Now SLR\nparser lalr\nlast\ninput a\nsay Short"
    path = export(record(script, "--example", "expr", "-e", "a + b"), "a.md", "--title", "Sums")
    assert texts(path, "h1") == ["Sums"]
    parts = ["1. expr.bnf, LALR: a + b", "2. expr.bnf, SLR: a + b", "3. expr.bnf, LALR: a"]
    assert texts(path, "h2") == parts
    parse = ["Input", "Trace", "Tree"]
    expected = ["One", "Grammar", "Sets", "LALR table", *parse, "SLR table", *parse, *parse]
    assert texts(path, "h3") == expected
    paragraphs = {text.partition(": ")[2] or text for text in texts(path, "p")}
    assert {"Now SLR", "Short", "The LALR table is in part 1."} <= paragraphs
    assert texts(path, "td").count("accept") == 3


def test_a_parser_that_is_only_passed_gets_no_part(record, export):
    script = "step\nparser\nparser\nstep\nbuild\nsay Sets"
    path = export(record(script, "--example", "expr", "-e", "a"), "a.md")
    assert texts(path, "h2") == ["1. expr.bnf, LALR: a", "2. expr.bnf, LR(1): a"]
    assert "Sets" in texts(path, "p")


def test_captions_stay_text_in_markdown(lecture, export):
    path = export(lecture, "a.md")
    assert "First </script> <!-- <script> steps" in texts(path, "h3")
    assert texts(path, "p")[0].endswith("> costs 5% of $x_1 & \\input{y}")


def test_a_long_parse_is_cut_with_a_note(record, export):
    path = export(record("step", "--example", "expr", "-e", "a + " * 2000 + "a"), "a.md")
    assert "first 1,000 steps" in texts(path, "p")[-1]
    assert len(texts(path, "td")) < 4500


@needs("pdflatex")
def test_a_handout_of_awkward_text_compiles(lecture, export, tmp_path):
    log = compile_latex(export(lecture, "a.tex").read_text("utf-8"), tmp_path)
    assert "Output written" in log


@needs("pdflatex")
def test_a_wide_table_and_a_long_trace_fit_their_pages(record, export, tmp_path):
    path = export(record("step", "--example", "pascal"), "a.tex")
    log = compile_latex(path.read_text("utf-8"), tmp_path)
    assert "Overfull" not in log
    assert int(re.search(r"\((\d+) pages", log)[1]) > 5
