"""Chooses the start symbol, and takes an end marker off its rule."""

import re
from collections.abc import Collection
from dataclasses import replace

from parsedbg.grammar.definition import Alternative
from parsedbg.grammar.diagnostics import counted
from parsedbg.grammar.expressions import Reference, references
from parsedbg.grammar.guesses import CLOSE, OPEN
from parsedbg.grammar.source import Span
from parsedbg.notation.bnf.words import Kind, plain_name
from parsedbg.notation.context import START, Context
from parsedbg.notation.dialect import Candidate, Question, weighed

_END_MARKERS = (
    *("$", "$$", "#", "⊣", "⊥", "-|"),
    *("eof", "<<eof>>", "endmarker", "eoi", "$end", "end_of_file", "end_of_input", "endoffile"),
)
_USUAL = re.compile(
    r"(?i:start|root|goal|top|program{1,2}[ae]?|prog|compilation.?unit|translation.?unit)|S'?"
)
_NAMING_LINE = re.compile(
    r"(?i)\W*(?:the )?(?:start(?:ing)?|initial|axiom\w?|goal|root|s(?=\s*[=:]))"
    r"(?:[-_ ]?(?:symbol|variable|non-?terminal|rule))?(?: is |\s*[:=]+\s*|\s+)(\S.*?)[\s;.]*"
)
_CANDIDATES = 50


def choose_start(
    context: Context,
    alternatives: list[Alternative],
    declared: tuple[str, Span] | None,
    skipped: list[Span],
) -> str:
    """Removes from `skipped` a line that turns out to name the start symbol."""
    uses: dict[str, list[str]] = {}
    for each in alternatives:
        uses.setdefault(each.lhs, []).extend(ref.name for ref in references(each.body))
    if context.overrides.start is not None:
        declared = context.overrides.start, alternatives[0].lhs_span
    if declared:
        if start := _find(declared[0], uses):
            return start
        raise context.error(f"no rule defines the start symbol {declared[0]}", declared[1])
    if start := _named_in_header(context, skipped, uses):
        return start
    candidates = _candidates(uses)
    best = min(candidates, key=lambda key: candidates[key].cost)
    place = next(each.lhs_span for each in alternatives if each.lhs == best)
    answer = context.ask(Question(START, list(candidates.values()), (place,), is_local=True))
    return next(key for key, each in candidates.items() if each.answer == answer)


def take_end_marker(
    alternatives: list[Alternative], start: str, tokens: Collection[str]
) -> tuple[list[Alternative], str | None]:
    """`tokens` are the names that have a pattern, and so are real."""
    own = [each.body.parts[-1:] for each in alternatives if each.lhs == start]
    last = own[0][0] if own[0] else None
    if not isinstance(last, Reference) or any(parts != (last,) for parts in own):
        return alternatives, None
    spelling = last.name[1:]
    if spelling.lower() not in _END_MARKERS or last.name[0] == Kind.PATTERN:
        return alternatives, None
    uses = sum(ref.name[1:] == spelling for each in alternatives for ref in references(each.body))
    defined = spelling in tokens or any(each.lhs == last.name for each in alternatives)
    if defined or uses > len(own):
        return alternatives, None
    return [
        replace(each, body=replace(each.body, parts=each.body.parts[:-1]))
        if each.lhs == start
        else each
        for each in alternatives
    ], spelling


def _find(written: str, uses: Collection[str]) -> str | None:
    name = plain_name(written)
    keys = (
        Kind.ANGLE + written,
        Kind.NAME + name,
        Kind.ANGLE + name.strip("<>[]"),
        Kind.NAME + name.strip("<>"),
    )
    return next((key for key in keys if key in uses), None)


def _named_in_header(context: Context, skipped: list[Span], uses: Collection[str]) -> str | None:
    """`Start = E`, or `E` alone on a line that is not one of a list of nonterminals."""
    texts = [context.source.text[slice(*line)].strip() for line in skipped]
    alone = [None, *(_find(text, uses) for text in texts), None]
    for at, text in enumerate(texts):
        named = _NAMING_LINE.fullmatch(text)
        start = _find(named[1].strip("{}\"' "), uses) if named else None
        if not (alone[at] or alone[at + 2]):
            start = start or alone[at + 1]
        if start:
            context.habits["start symbol"] = f"named on line {context.line_of(skipped.pop(at))}"
            return start
    return None


def _candidates(uses: dict[str, list[str]]) -> dict[str, Candidate]:
    """The first rule, and the tops of a file that may be written from the bottom up."""
    first = next(iter(uses))
    below_first: set[str] = set()
    _reach(first, uses, below_first)
    seen: set[str] = set()
    roots = [name for name in uses if name not in seen and _reach(name, uses, seen)]
    # Nothing leads to the last root; an earlier one is a candidate only if no rule uses it.
    needed = {name for user, names in uses.items() for name in names if name != user}
    tops = [root for root in roots[:-1] if root not in needed][-_CANDIDATES:]
    sizes = {root: _reach(root, uses, set()) for root in dict.fromkeys([first, *tops, roots[-1]])}
    is_recursive = any(first in uses[name] for name in below_first)
    # `PROGRAM ::= 'program'` only spells a keyword.
    named = [root for root in sizes if sizes[root] > 1 or root[1:] == "S"]
    named = [root for root in named if _USUAL.fullmatch(root[1:])]
    usual = [root for root in named if sizes[root] >= sizes[first]]
    found = {}
    for root in sorted(sizes, key=lambda root: (root != first, -sizes[root]))[:4]:
        used, gain = uses[root], sizes[root] - sizes[first]
        # An augmenting rule may come last: `E' -> E`, or `goal -> E $`.
        marked = len(used) == 2 and used[1][1:].lower() in _END_MARKERS
        augments = used[:1] == [first] and (marked or (root == first + "'" and len(used) == 1))
        if root == first or augments:
            cost = 0.0
        elif root in named and first not in named:
            cost = 0.5
        elif usual:
            cost = max(gain, 0) + 2 * OPEN
        elif gain >= max(sizes[first], 2):
            cost = sizes[first] - 0.5
        else:
            is_open = is_recursive and gain > 0 and (sizes[root] == len(uses) or gain > 2)
            cost = max(gain, 0) + (CLOSE if is_open else 2 * OPEN)
        lost = max(sizes.values()) - sizes[root]
        found[root] = weighed(
            root[1:],
            (1, cost, "it is not the first rule"),
            (lost, 1, f"{counted(lost, 'more rule')} would be out of reach"),
            flag=f"--start '{root[1:]}'",
            warns=root != first,
        )
    return found


def _reach(root: str, uses: dict[str, list[str]], seen: set[str]) -> int:
    """Adds what `root` leads to to `seen`, and returns the new size of that."""
    pending = [root]
    while pending:
        name = pending.pop()
        if name in uses and name not in seen:
            seen.add(name)
            pending += uses[name]
    return len(seen)
