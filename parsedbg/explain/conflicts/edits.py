"""Changes to the text of a grammar file."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from parsedbg.grammar.model import Grammar, Production
from parsedbg.grammar.source import Span
from parsedbg.limits import Limits
from parsedbg.notation.context import Context, Overrides
from parsedbg.notation.yacc_words import YaccWord, scan_yacc

_RULE_END = re.compile(r"\s*;|[ \t]*\.")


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


class GrammarFile:
    """Where rules and alternatives stand in the text, with their actions and punctuation."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._text = grammar.source.text
        self.bar = "/" if grammar.definition.reading.notation.lower().startswith("abnf") else "|"

    @cached_property
    def yacc_words(self) -> tuple[list[YaccWord], list[YaccWord]]:
        """Those of the declarations and those of the rules; none in another notation."""
        context = Context(self.grammar.source, Overrides(), Limits())
        return scan_yacc(context, self._text) if is_yacc(self.grammar) else ([], [])

    def extent(self, production: Production) -> Span:
        """The alternative with the action that follows it."""
        (start, end), words = production.span, self.yacc_words[1]
        for word in words[bisect_left(words, end, key=lambda each: each.span.start) :]:
            if word.kind != "code":
                break
            end = word.span.end
        return Span(start, end)

    def whole_rule(self, start: int, end: int) -> Span:
        """From the left side at `start` to the terminator after `end`."""
        end = max(end, after_colon(self.grammar, start))
        terminator = _RULE_END.match(self._text, end)
        return self._with_its_lines(start, terminator.end() if terminator else end)

    def with_its_bar(self, production: Production) -> Span | None:
        """What to cut to be rid of an alternative. None if more than a bar sets it apart."""
        assert production.written
        text, head, (start, end) = self._text, production.written.lhs_span, self.extent(production)
        rule = self.grammar.alternatives[production.lhs]
        if sum(bool(each.written and each.written.lhs_span == head) for each in rule) == 1:
            return self.whole_rule(head.start, end)
        if (before := text[:start].rstrip()).endswith(self.bar):
            return self._with_its_lines(len(before[:-1].rstrip(" \t")), end)
        if (after := text[end:].lstrip()).startswith(self.bar):
            return Span(start, len(text) - len(after[1:].lstrip(" \t")))
        return None

    def _with_its_lines(self, start: int, end: int) -> Span:
        text = self._text
        first, last = line_start(text, start), line_end(text, end)
        alone = not (text[first:start] + text[end:last]).strip()
        return Span(first, min(last + 1, len(text))) if alone else Span(start, end)
