"""Reports of syntax errors, and diagnostics with their source line."""

from collections.abc import Iterator

from parsedbg.engine.run import InputError, Run
from parsedbg.grammar.diagnostics import Diagnostic, listed
from parsedbg.grammar.model import members
from parsedbg.lexer.fixed import fixed_spellings
from parsedbg.lexer.tokens import UNKNOWN
from parsedbg.views.line import Line

_MOST_EXPECTED = 24
_CONTEXT = 70
"""Characters shown on either side of a place in a long line."""


def found_text(run: Run, position: int) -> str:
    tokens = run.tokens
    terminal, text = tokens.terminal(position), tokens.text(position)
    text = text if len(text) < 40 else text[:39] + "…"
    if terminal == UNKNOWN:
        return f"'{text}', which is no token"
    if terminal == run.grammar.end:
        return "the end of the input"
    name = tokens.name(position)
    return _quoted(name) if text == name else f"{name} {_quoted(text)}"


def _quoted(text: str) -> str:
    return text if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" else f"'{text}'"


def error_message(run: Run, error: InputError) -> str:
    if error.reason:
        return error.reason
    grammar, spelt = run.grammar, fixed_spellings(run.grammar)
    words = {each: _quoted(text) for each, text in spelt.items() if not text.isspace()}
    words[grammar.end] = "the end of the input"
    names = [words.get(each, grammar.names[each]) for each in members(error.expected)]
    if len(names) > _MOST_EXPECTED:
        names[_MOST_EXPECTED - 1 :] = [f"{len(names) - _MOST_EXPECTED + 1} more"]
    expected = f"expected {listed(names)}" if names else "the parser can take no token here"
    return f"found {found_text(run, error.position)}; {expected}"


def error_diagnostic(run: Run, error: InputError) -> Diagnostic:
    span = run.tokens.span(error.position)
    return Diagnostic("error", error_message(run, error), run.tokens.source, span)


def opener_diagnostic(run: Run, error: InputError) -> Diagnostic | None:
    if error.opener is None:
        return None
    message = f"this {_quoted(run.tokens.text(error.opener))} is never closed"
    return Diagnostic("note", message, run.tokens.source, run.tokens.span(error.opener))


def diagnostic_lines(diagnostic: Diagnostic) -> Iterator[Line]:
    """`file:line:column: severity: text`, then the line with carets under the place."""
    source, span = diagnostic.source, diagnostic.span
    role = "heading" if diagnostic.severity == "note" else diagnostic.severity
    place = f":{diagnostic.line}:{diagnostic.column}" if span else ""
    heading = Line(f"{source.name}{place}: ", "strong").add(f"{diagnostic.severity}: ", role)
    yield heading.add(diagnostic.message)
    if span is None or not source.text:
        return
    start, end = source.line_span(diagnostic.line or 1)
    first, last = max(start, span.start - _CONTEXT), min(end, span.start + _CONTEXT)
    stop = max(span.start, min(span.end, last))
    before, marked, after = (
        Line(source.text[left:right].replace("\t", "    "))
        for left, right in ((first, span.start), (span.start, stop), (stop, last))
    )
    lead = Line("    ").add("…" * (first > start), "dim").extend(before)
    yield Line().extend(lead, marked.overlaid(role), after).add("…" * (last < end), "dim")
    yield Line(" " * lead.width).add("^" * max(1, marked.width), role)
