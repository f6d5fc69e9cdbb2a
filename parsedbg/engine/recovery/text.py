"""The input as recovery left it, with the original spacing and comments."""

from parsedbg.engine.edits import Addition
from parsedbg.engine.run import Run
from parsedbg.grammar.source import Source
from parsedbg.lexer.fixed import fixed_spellings
from parsedbg.lexer.scanner import NameScanner, tokenize
from parsedbg.lexer.spelling import spell


def repaired_text(run: Run) -> str:
    """Finishes the run. A symbol that has no text, such as a nonterminal, is written `<name>`."""
    run.finish()
    added: dict[int, list[str]] = {}
    for addition in run.edits.surviving():
        added.setdefault(addition.position, []).append(_word(run, addition))
    pieces = _pieces(run, run.edits.discarded(), added)
    return _joined(run, [piece for piece in pieces if piece])


def _word(run: Run, addition: Addition) -> str:
    grammar, symbol = run.grammar, addition.symbol
    name = grammar.names[symbol]
    if not grammar.is_terminal(symbol) or name == "error":
        return f"<{name}>"
    return name if isinstance(run.tokens, NameScanner) else spell(grammar, symbol) or f"<{name}>"


def _pieces(run: Run, discarded: set[int], added: dict[int, list[str]]) -> list[str]:
    """Stretches of the original, and the words between them."""
    text, tokens = run.tokens.source.text, run.tokens
    pieces: list[str] = []
    copied = 0
    for position in sorted({*discarded, *added}):
        start, end = tokens.span(position)
        words = added.get(position, [])
        if position in discarded:
            pieces += [text[copied:start], *words]
            copied = end
            if not words and position + 1 not in added:
                copied = _close_up(pieces, text, end)
        else:
            # What was forgotten belongs with the token before it: a `;` at the end of its line.
            place = max(copied, tokens.span(position - 1).end) if position else start
            pieces += [text[copied:place], *words]
            copied = place
    return [*pieces, text[copied:]]


def _close_up(pieces: list[str], text: str, end: int) -> int:
    """Of the spaces on both sides of a removed token one is enough. Gives where to copy from."""
    if pieces[-1].endswith(" ") and text[end : end + 1] in ("", "\n"):
        pieces[-1] = pieces[-1][:-1]
    elif text[end : end + 1] == " " and (not pieces[-1] or pieces[-1][-1] in " \t\n"):
        before = next((piece for piece in reversed(pieces) if piece), " ")
        return end + before[-1].isspace()
    return end


def _joined(run: Run, pieces: list[str]) -> str:
    """With a space at each joint that has none, unless the language skips no spaces."""
    names = isinstance(run.tokens, NameScanner)
    if not names and tokenize(run.grammar, Source("", " ")).terminal(0) != run.grammar.end:
        return "".join(pieces)
    parts = pieces[:1]
    for piece in pieces[1:]:
        joint = parts[-1][-1] + piece[0]
        if joint == joint.strip() and (names or not _is_written_tight(run, joint)):
            parts.append(" ")
        parts.append(piece)
    return "".join(parts)


def _is_written_tight(run: Run, joint: str) -> bool:
    """Inside brackets and before a separator, unless the two characters could join up."""
    if joint[0] not in "([{" and joint[1] not in ")]},;:":
        return False
    tokens = tokenize(run.grammar, Source("", joint))
    in_literal = any(joint in text for text in fixed_spellings(run.grammar).values())
    return not in_literal and tokens.span(0) == (0, 1)
