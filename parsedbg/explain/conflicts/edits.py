"""Changes to the text of a grammar file."""

from collections.abc import Iterable
from typing import NamedTuple

from parsedbg.grammar.model import Grammar
from parsedbg.grammar.source import Span


class Edit(NamedTuple):
    span: Span
    text: str


def insertion(offset: int, text: str) -> Edit:
    return Edit(Span(offset, offset), text)


def edited(text: str, edits: Iterable[Edit]) -> str:
    """Edits must not overlap. Insertions at one offset keep their order."""
    pieces, done = [], 0
    for (start, end), new in sorted(edits, key=lambda edit: edit.span):
        pieces += [text[done:start], new]
        done = end
    return "".join([*pieces, text[done:]])


def is_yacc(grammar: Grammar) -> bool:
    return grammar.definition.reading.notation.lower().startswith("yacc")


def line_start(text: str, offset: int) -> int:
    return text.rfind("\n", 0, offset) + 1


def line_end(text: str, offset: int) -> int:
    """The offset of the line's LF, or the end of a text that lacks it."""
    found = text.find("\n", offset)
    return len(text) if found < 0 else found


def declarations_end(grammar: Grammar) -> int:
    """The start of the line before which new declarations go."""
    text = grammar.source.text
    first_rule = min(each.lhs_span.start for each in grammar.definition.alternatives)
    separator = text.rfind("\n%%", 0, first_rule) + 1
    return separator if is_yacc(grammar) else line_start(text, first_rule)


def after_colon(grammar: Grammar, head: int) -> int:
    """In yacc an empty first alternative has the span of the rule's name, and so needs this."""
    return grammar.source.text.index(":", head) + 1 if is_yacc(grammar) else head
