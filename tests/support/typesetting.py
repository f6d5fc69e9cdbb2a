"""The tools that read what parsedbg prints and exports."""

import os
import shutil
import subprocess

import pytest
from markdown_it import MarkdownIt

AWKWARD = [
    *("<script>", "</script>", "\\", "%", "_", "|", '"', "=1+1", "[b]", "$$", "&amp;", "\\N"),
    *("*a*", "```", "#", "{", "}", "~", "^", "--", "a,b", "@x", "\\|", "\x1b[2J"),
    *("é", "слово", "名前", "λ"),
]
AWKWARD_INPUT = " ".join(AWKWARD)


def awkward_grammar():
    """Lists of the `AWKWARD` terminals, seven at a time, since `forest` is slow on deep trees."""
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "\x1b": "\\033"})
    choices = " | ".join(f'"{each.translate(escapes)}"' for each in AWKWARD)
    return f"%%\nword_list: %empty | {'word ' * 7}word_list;\nword: {choices};\n"


def is_missing(tool):
    """CI installs the tools, so there a missing one must fail rather than skip."""
    return not shutil.which(tool) and not os.environ.get("CI")


def needs(tool):
    return pytest.mark.skipif(is_missing(tool), reason=f"{tool} is not installed")


def run_tool(*command, folder=None, text=None):
    done = subprocess.run(
        command,
        cwd=folder,
        input=text,
        capture_output=True,
        timeout=120,
        encoding="utf-8",
        errors="replace",
    )
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout


def compile_latex(document, folder):
    """Gives the log."""
    (folder / "page.tex").write_text(document, encoding="utf-8")
    flags = ("-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape")
    run_tool("pdflatex", *flags, "page.tex", folder=folder)
    log = (folder / "page.log").read_text(errors="replace")
    assert "Missing character" not in log
    return log


def markdown_tokens(text):
    return MarkdownIt("commonmark").enable(["table", "strikethrough"]).parse(text)


def plain_text(inline):
    assert {child.type for child in inline.children} <= {"text"}
    return "".join(child.content for child in inline.children)


def markdown_rows(text):
    rows = []
    for token in markdown_tokens(text):
        if token.type == "tr_open":
            rows.append([])
        elif token.type == "inline":
            rows[-1].append(plain_text(token))
    return rows
