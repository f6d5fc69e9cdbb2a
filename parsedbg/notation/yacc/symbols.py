"""The declarations of a yacc file, and the names that its symbols get."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import cast

from parsedbg.grammar.definition import END, Associativity, PrecedenceLevel
from parsedbg.grammar.source import Span
from parsedbg.notation.c_code import c_unescape
from parsedbg.notation.characters import needs_quotes, quote
from parsedbg.notation.context import Context
from parsedbg.notation.spellings import ERROR
from parsedbg.notation.yacc_words import YaccWord

SYMBOLS = ("name", "character", "string")
_LEVELS = {
    **{name: name for name in ("left", "right", "nonassoc", "precedence")},
    "binary": "nonassoc",
    "<": "left",
    ">": "right",
}
_PARSERS = {"lalr": "lalr", "ielr": "ielr", "canonical-lr": "lr1"}


@dataclass
class YaccSymbols:
    """Call `declare` for every directive before asking for any `name`."""

    context: Context
    text: str
    nonterminals: Collection[str]
    identifiers: Collection[str]
    tokens: dict[str, YaccWord] = field(default_factory=dict)
    aliases: dict[str, str] = field(default_factory=dict)
    """The identifier that each string stands for."""
    spellings: dict[str, str] = field(default_factory=dict)
    """The text of each terminal that is written in quotes."""
    end_names: set[str] = field(default_factory=lambda: {"YYEOF"})
    start: YaccWord | None = None
    expected: dict[str, int] = field(default_factory=dict)
    parser: str | None = None
    default_precedence: bool = True
    bare_strings: bool = False
    """In grmtools `"NAME"` is the token NAME."""
    _levels: list[tuple[str, list[YaccWord], Span]] = field(default_factory=list)
    _literals: dict[str, str] = field(default_factory=dict)

    def declare(self, directive: YaccWord, words: list[YaccWord]) -> None:
        kind = directive.text[1:].replace("_", "-")
        span = Span(directive.span.start, (words[-1] if words else directive).span.end)
        if kind in ("token", "term") or kind in _LEVELS:
            self._declare_tokens(words, aliased=kind not in _LEVELS)
        if kind in _LEVELS:
            self._levels.append((_LEVELS[kind], [w for w in words if w.kind in SYMBOLS], span))
        elif kind == "start" and words:
            self.start = words[0]
            if sum(word.kind == "name" for word in words) > 1:
                self.context.warn(
                    "only the first start symbol is used; --start names another", span
                )
        elif kind in ("expect", "expect-rr") and words and words[0].kind == "number":
            self.expected[kind] = _number(words[0])
        elif kind == "define" and len(words) > 1 and words[0].text == "lr.type":
            self.parser = _PARSERS.get(self.text[slice(*words[1].span)].strip('"{} '))
        elif kind in ("default-prec", "no-default-prec"):
            self.default_precedence = kind == "default-prec"
        elif kind == "glr-parser":
            self.context.warn("%glr-parser is passed over: a conflict is resolved, not split", span)

    def _declare_tokens(self, words: list[YaccWord], aliased: bool) -> None:
        last = None
        for word in words:
            if word.kind == "name":
                if word.text in self.nonterminals:
                    raise self.context.error(
                        f"{word.text} is declared a token, but has rules", word.span
                    )
                self.tokens.setdefault(word.text, word)
                last = word.text
            elif word.kind == "character":
                last = word.text
            elif last and word.kind == "number" and not _number(word):
                self.end_names.add(last)
            elif last and word.kind == "string" and aliased:
                self.aliases.setdefault(c_unescape(word.text[1:-1]), last)
                last = None

    def name(self, word: YaccWord) -> str:
        written = word.text
        if word.kind == "string":
            written = self.aliases.get(c_unescape(written[1:-1]), written)
        if written in self.end_names:
            return END
        if written[0] not in "'\"":
            return ERROR if written == "YYerror" else written
        if written not in self._literals:
            self._literals[written] = self._literal(written, word.span)
        return self._literals[written]

    def _literal(self, written: str, span: Span) -> str:
        text = c_unescape(written[1:-1])
        if not text:
            raise self.context.error("a token cannot be the empty text; write %empty", span)
        if text == "\0":
            return END
        named = self.bare_strings and text not in self.nonterminals
        clashes = (text in self.identifiers or text == ERROR) and not named
        name = quote(text) if clashes or needs_quotes(text) else text
        # To Bison, "+" is another token than '+'.
        if written[0] == '"' and len(text) == 1 and quote(text) in self.identifiers:
            name = written
        self.spellings[name] = text
        return name

    def precedence(self) -> tuple[PrecedenceLevel, ...]:
        levels = []
        seen: set[str] = set()
        for associativity, words, span in self._levels:
            names = tuple(dict.fromkeys(map(self.name, words)))
            if not names:
                raise self.context.error(f"%{associativity} takes at least one token", span)
            if repeated := [name for name in names if name in seen]:
                raise self.context.error(f"{repeated[0]} has a precedence already", span)
            seen.update(names)
            levels.append(PrecedenceLevel(cast(Associativity, associativity), names, span))
        return tuple(levels)


def _number(word: YaccWord) -> int:
    return int(word.text[:18], 16 if "x" in word.text.lower() else 10)
