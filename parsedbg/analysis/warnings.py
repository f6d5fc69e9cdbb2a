"""Finds what is probably a slip in a grammar."""

from collections.abc import Iterator
from difflib import get_close_matches

from parsedbg.analysis.digraph import on_cycles, shortest_cycle
from parsedbg.analysis.sets import Analysis, reachable
from parsedbg.grammar.diagnostics import Diagnostic
from parsedbg.grammar.expressions import Sequence, references
from parsedbg.grammar.model import Grammar
from parsedbg.grammar.source import Span

Finding = tuple[str, Span]

_MOST_NAME_COMPARISONS = 200_000


def diagnose(analysis: Analysis) -> list[Diagnostic]:
    """What the reader noted, then the warnings about the grammar itself in file order."""
    grammar = analysis.grammar
    findings = [
        *_misspelt(analysis),
        *_useless(analysis),
        *_cyclic(analysis),
        *_duplicates(grammar),
    ]
    findings.sort(key=lambda finding: finding[1].start)
    warnings = [Diagnostic("warning", text, grammar.source, span) for text, span in findings]
    return [*grammar.definition.diagnostics, *warnings]


def _defined_at(grammar: Grammar, nonterminal: int) -> Span:
    production = grammar.alternatives[nonterminal][0]
    return production.written.lhs_span if production.written else production.span


def _useless(analysis: Analysis) -> Iterator[Finding]:
    grammar = analysis.grammar
    mentioned = reachable(grammar.alternatives, grammar.start)
    for symbol in grammar.nonterminals:
        if symbol in analysis.useful or symbol in grammar.helpers:
            continue
        if symbol not in analysis.productive:
            cause = "is unproductive: it derives no string of terminals"
        elif symbol in mentioned:
            cause = "is unreachable once the unproductive symbols are removed"
        else:
            cause = f"is unreachable from the start symbol {grammar.names[grammar.start]}"
        message = f"{grammar.names[symbol]} {cause}, so it stays out of the tables"
        yield message, _defined_at(grammar, symbol)


def _cyclic(analysis: Analysis) -> Iterator[Finding]:
    grammar = analysis.grammar
    derives_alone: list[list[int]] = [[] for _ in grammar.names]
    for production in analysis.productions:
        solid = [symbol for symbol in production.rhs if symbol not in analysis.nullable]
        if len(solid) < 2:
            derives_alone[production.lhs].extend(solid or production.rhs)
    for first, *_ in on_cycles(derives_alone):
        if first in grammar.helpers:
            owner = grammar.names[grammar.helpers[first]]
            cause = f"a loop in {owner} is cyclic: its body can be empty"
        else:
            path = " ⇒ ".join(grammar.names[each] for each in shortest_cycle(derives_alone, first))
            cause = f"{grammar.names[first]} is cyclic: it derives itself ({path})"
        yield f"{cause}, which makes the grammar ambiguous", _defined_at(grammar, first)


def _duplicates(grammar: Grammar) -> Iterator[Finding]:
    seen: dict[tuple[int, Sequence], int] = {}
    for production in grammar.productions:
        if production.written:
            first = seen.setdefault((production.lhs, production.written.body), production.number)
            if first != production.number:
                line = grammar.line_of(grammar.productions[first].span)
                text = grammar.describe(first)
                yield f"duplicate production: {text} is also on line {line}", production.span


def _misspelt(analysis: Analysis) -> Iterator[Finding]:
    """A name that nothing defines or declares becomes a terminal, silently unless caught here."""
    grammar, definition = analysis.grammar, analysis.grammar.definition
    uses: dict[str, list[Span]] = {}
    for alternative in definition.alternatives:
        for reference in references(alternative.body):
            uses.setdefault(reference.name, []).append(reference.span)
    rules = dict.fromkeys(alternative.lhs for alternative in definition.alternatives)
    tokens = [rule.terminal for rule in definition.lexicon.rules if not rule.implied]
    known = {*rules, *definition.declared, *tokens, "error"}
    candidates = [*rules, *(name for name in tokens if name)]
    unknown = [name for name in uses if name not in known and name[0].isalpha()]
    for name in unknown[: _MOST_NAME_COMPARISONS // len(candidates)]:
        likely = _likely_name(name, candidates, uses)
        # `If -> if ( E ) S` names a rule after its keyword.
        if likely and not _opens_rule(grammar, name, likely):
            message = f"{name} is not defined, so it is a terminal; did you mean {likely}?"
            yield message, uses[name][0]


def _likely_name(name: str, candidates: list[str], uses: dict[str, list[Span]]) -> str | None:
    if name.endswith("'") and name.rstrip("'") in candidates:
        return name.rstrip("'")
    if len(name) < 3:
        return None
    for candidate in candidates:
        if candidate.lower() == name.lower():
            # Upper-case tokens often share a word with a rule: `number -> NUMBER`.
            return None if name.isupper() and candidate in uses else candidate
    swapped = [each for each in candidates if _one_swap_apart(name, each)]
    same_style = [each for each in candidates if each.isupper() == name.isupper()]
    close = swapped or get_close_matches(name, same_style, n=1, cutoff=0.75)
    if not close:
        return None
    # Names such as `stmt` and `stmts`, `expr` and `exp`, are often both meant.
    return close[0] if len(uses[name]) == 1 or close[0] not in uses else None


def _one_swap_apart(name: str, other: str) -> bool:
    return len(name) == len(other) and any(
        name[:at] + name[at + 1] + name[at] + name[at + 2 :] == other for at in range(len(name) - 1)
    )


def _opens_rule(grammar: Grammar, name: str, rule: str) -> bool:
    productions = grammar.alternatives[grammar.symbols[rule]]
    related = name.lower() in rule.lower()
    opens = [each.rhs[:1] == (grammar.symbols[name],) for each in productions]
    # A misspelt left recursion also opens its rule, but that rule has another alternative.
    return related and bool(opens) and all(opens)
