"""Finds what is probably a slip in a grammar."""

import re
from collections.abc import Iterator
from os.path import commonprefix

from parsedbg.analysis.digraph import on_cycles, shortest_cycle
from parsedbg.analysis.sets import Analysis, defined_at, reachable
from parsedbg.grammar.diagnostics import Diagnostic, listed
from parsedbg.grammar.expressions import Sequence, references
from parsedbg.grammar.model import Grammar
from parsedbg.grammar.source import Span

Finding = tuple[str, Span]

_MOST_NAME_COMPARISONS = 200_000


def diagnose(analysis: Analysis) -> list[Diagnostic]:
    """What the reader noted, then the warnings about the grammar itself in file order."""
    grammar = analysis.grammar
    # A missing rule comes first, since it is often why others are useless.
    findings = sorted(_misspelt(analysis), key=lambda finding: finding[1].start)
    others = [*_useless(analysis), *_cyclic(analysis), *_duplicates(grammar)]
    findings += sorted(others, key=lambda finding: finding[1].start)
    warnings = [Diagnostic("warning", text, grammar.source, span) for text, span in findings]
    notes = [Diagnostic("note", text, grammar.source, span) for text, span in _numbering(grammar)]
    return [*grammar.definition.diagnostics, *warnings, *notes]


def _numbering(grammar: Grammar) -> Iterator[Finding]:
    """Where a slide's own conventions would give other numbers than ours."""
    first = grammar.productions[1]
    span = defined_at(grammar, first.lhs)
    line = grammar.source.line_span(grammar.line_of(span))
    if re.fullmatch(r"\s*[(\[]?0[.):\]]?\s*", grammar.source.text[line.start : span.start]):
        yield "the file counts rules from 0, but productions count from 1 here", span
    rhs = [grammar.names[symbol] for symbol in first.rhs]
    if grammar.augmenting == 0 and [f"{name}'" for name in rhs] == [grammar.names[grammar.start]]:
        rule = grammar.describe(1)
        advice = f"write {rule} $ to make it the augmenting rule, as textbooks number states"
        if len(grammar.alternatives[grammar.start]) == 1:
            yield f"{rule} is augmented once more; {advice}", span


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
        yield message, defined_at(grammar, symbol)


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
        yield f"{cause}, which makes the grammar ambiguous", defined_at(grammar, first)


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
    # `name` and `number` have been given the usual patterns; a keyword's is only its spelling.
    usual = (
        rule.terminal
        for rule in definition.lexicon.rules
        if not rule.literal and "[" in rule.pattern
    )
    known = {*rules, *definition.declared, *tokens, "error"}
    candidates = [*rules, *(name for name in tokens if name)]
    unknown = [name for name in uses if name not in known and name.lstrip("<")[:1].isalpha()]
    patterned, missing = set(usual), list(definition.undefined)
    for name in unknown[: _MOST_NAME_COMPARISONS // len(candidates)]:
        likely = _likely_name(name, candidates, uses, name in patterned)
        # `If -> if ( E ) S` names a rule after its keyword.
        if likely and not _is_keyword_of(grammar, name, likely):
            message = f"{name} is not defined, so it is a terminal; did you mean {likely}?"
            yield message, uses[name][0]
            missing = [each for each in missing if each != name]
    # A transformation may have dropped the rules that used one.
    if missing := [name for name in missing if name in uses]:
        shown = listed(missing[:8] + ["others"] * (len(missing) > 8))
        what = "each is a terminal" if missing[1:] else "it is a terminal"
        yield f"no rule defines {shown}, so {what}, matched as spelt", uses[missing[0]][0]


def _likely_name(
    name: str, candidates: list[str], uses: dict[str, list[Span]], has_pattern: bool
) -> str | None:
    if (stem := name.rstrip("'0123456789₀₁₂₃₄₅₆₇₈₉")) in candidates:
        return stem
    folded = _folded(name)
    for candidate in candidates:
        if len(name) > 1 and _folded(candidate) == folded:
            # Tokens often share a word with a rule: `number -> NUMBER`, `Id -> id`.
            token = name.isupper() or (has_pattern and not candidate.isupper())
            return None if token and candidate in uses else candidate
    if len(name) < 3 or has_pattern:
        return None
    for candidate in candidates:
        # Names such as `stmt` and `stmts`, `expr` and `exp`, are often both meant.
        doubtful = len(uses[name]) == 1 or candidate not in uses
        if doubtful and candidate.isupper() == name.isupper() and _is_slip(name, candidate):
            return candidate
    return None


def _folded(name: str) -> str:
    return name.lower().replace("_", "").replace("-", "")


def _is_slip(name: str, other: str) -> bool:
    """Whether they differ in one letter, in two that are swapped, or in two of a long name."""
    if abs(len(name) - len(other)) > 2 or len(other) < 3:
        return False
    same = len(commonprefix([name, other]))
    ours, theirs = name[same:][::-1], other[same:][::-1]
    same = len(commonprefix([ours, theirs]))
    ours, theirs = ours[same:], theirs[same:]
    if ours == theirs[::-1] and len(ours) == 2:
        return True
    # `if` and `of`, `add` and `and`, `expr1` and `expr2` are different words.
    if ours and theirs and (len(name) < 4 or ours.isdigit()):
        return False
    return max(len(ours), len(theirs)) <= 1 + (len(name) > 7)


def _is_keyword_of(grammar: Grammar, name: str, rule: str) -> bool:
    productions = grammar.alternatives[grammar.symbols[rule]]
    if rule == name.upper() or name == rule.upper():
        return any(grammar.symbols[name] in each.rhs for each in productions) or (
            name.isupper() and grammar.symbols[rule] == grammar.start
        )
    related = name.lower() in rule.lower()
    opens = [each.rhs[:1] == (grammar.symbols[name],) for each in productions]
    # A misspelt left recursion also opens its rule, but that rule has another alternative.
    return related and bool(opens) and all(opens)
