"""The classes that a grammar is in, and its FIRST_k and FOLLOW_k sets."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

from parsedbg.analysis.lookahead_k import LookaheadSets, String, each_string, size_of, unpadded
from parsedbg.explain.classes import Cited, OnLine, Reason, Symbols, Verdict
from parsedbg.grammar.model import Grammar
from parsedbg.tables.methods import Tables
from parsedbg.views import symbols
from parsedbg.views.line import Line, Target, in_columns, joined

_ANSWERS = {True: ("✓ yes", "good"), False: ("✗ no", "error"), None: ("? not decided", "warning")}
_NARROWEST_TEXT = 30
_INDENT = 2


def class_lines(
    tables: Tables, verdicts: Iterable[Verdict], width: int, shown: Grammar | None = None
) -> list[Line]:
    """Only the symbols and productions of `shown` can be selected: numbers differ elsewhere."""
    verdicts = list(verdicts)
    heads = in_columns(
        [[Line(each.method.title, "strong"), Line(*_ANSWERS[each.member])] for each in verdicts]
    )
    margin = max(head.width for head in heads) + 2
    lines: list[Line] = []
    previous: Reason = ()
    for head, verdict in zip(heads, verdicts, strict=True):
        repeats = verdict.reason and verdict.reason == previous and not verdict.member
        grammar = tables.analysis_for(verdict.method).grammar
        text = Line("for the same reason", "dim") if repeats else _reason(grammar, verdict.reason)
        text = text if grammar is shown else text.aimed_at(None)
        lines += _hanging(head, text, margin, width)
        previous = verdict.reason
    return lines


def _reason(grammar: Grammar, reason: Reason) -> Line:
    line = Line()
    for part in reason:
        if isinstance(part, Symbols):
            line.extend(symbols.symbols(grammar, part.symbols))
        elif isinstance(part, Cited):
            target = Target("production", part.production)
            line.extend(symbols.production(grammar, *part).aimed_at(target))
        elif isinstance(part, OnLine):
            line.add(f"(line {part.line})", "dim")
        else:
            line.add(part)
    return line


def _hanging(head: Line, text: Line, margin: int, width: int) -> list[Line]:
    """`text` wrapped to the right of `head`, or under it where there is too little room."""
    if not text.width:
        return [head]
    if width - margin < min(_NARROWEST_TEXT, text.width):
        return [head, *(Line().pad(_INDENT).extend(each) for each in text.wrapped(width - _INDENT))]
    first, *rest = text.wrapped(width - margin)
    return [head.pad(margin).extend(first), *(Line().pad(margin).extend(each) for each in rest)]


def class_data(tables: Tables, verdicts: Iterable[Verdict]) -> dict[str, dict[str, object]]:
    """For JSON. `member` is null where it is not decided."""
    return {
        verdict.method.key: {
            "member": verdict.member,
            "k": verdict.k,
            "for_no_k": verdict.for_no_k,
            "with_precedence": verdict.with_precedence,
            "reason": _plain(tables.analysis_for(verdict.method).grammar, verdict.reason),
            "lookahead": [tables.grammar.names[each] for each in verdict.lookahead],
            "lines": verdict.lines,
        }
        for verdict in verdicts
    }


def _plain(grammar: Grammar, reason: Reason) -> str:
    """Unlike a `Line`, the same on every terminal."""
    return "".join(
        " ".join(grammar.names[each] for each in part.symbols)
        if isinstance(part, Symbols)
        else grammar.describe(*part)
        if isinstance(part, Cited)
        else f"(line {part.line})"
        if isinstance(part, OnLine)
        else part
        for part in reason
    )


def _first(sets: LookaheadSets, symbol: int) -> tuple[Iterator[String], int]:
    """The strings of FIRST_k other than ε, and their number."""
    levels = sets.first(symbol)
    return chain.from_iterable(map(each_string, levels)), sum(map(size_of, levels))


def _follow(sets: LookaheadSets, symbol: int) -> tuple[Iterator[String], int]:
    strings = sets.follow(symbol)
    return (unpadded(each, sets.grammar.end) for each in each_string(strings)), size_of(strings)


def lookahead_lines(sets: LookaheadSets, width: int, most: int = 60) -> list[Line]:
    """Two rows for each nonterminal. Past `most` strings, a set says how many more it has."""
    grammar = sets.grammar
    rows, texts = [], []
    for symbol in sets.analysis.nonterminals:
        empty = [symbols.empty_word()] if symbol in sets.analysis.nullable else []
        rows.append([symbols.symbol(grammar, symbol), Line(f"FIRST_{sets.k}", "dim")])
        texts.append(_set(grammar, empty, *_first(sets, symbol), most))
        rows.append([Line(), Line(f"FOLLOW_{sets.k}", "dim")])
        texts.append(_set(grammar, [], *_follow(sets, symbol), most))
    heads = in_columns(rows)
    margin = max(head.width for head in heads) + 2
    return [
        line
        for head, text in zip(heads, texts, strict=True)
        for line in _hanging(head, text, margin, width)
    ]


def _set(
    grammar: Grammar, empty: list[Line], strings: Iterator[String], count: int, most: int
) -> Line:
    """Members are parted as alternatives are, because a comma is often a terminal."""
    shown = [symbols.symbols(grammar, each) for each in islice(strings, most)]
    line = joined([*empty, *shown], " | ", "dim")
    return line.add(f" and {count - most:,} more", "dim") if count > most else line


def lookahead_data(sets: LookaheadSets, most: int = 10_000) -> dict[str, dict[str, object]]:
    """For JSON: a string is a list of names. A set lists at most `most`, and gives its size."""
    names = sets.grammar.names
    data: dict[str, dict[str, object]] = {}
    for symbol in sets.analysis.nonterminals:
        entry = data[names[symbol]] = {"nullable": symbol in sets.analysis.nullable}
        for key, find in (("first", _first), ("follow", _follow)):
            strings, entry[f"{key}_size"] = find(sets, symbol)
            entry[key] = [[names[each] for each in string] for string in islice(strings, most)]
    return data
