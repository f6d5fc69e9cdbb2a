"""The bracket pairs of a grammar, and which opener an error leaves unclosed."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

from parsedbg.analysis.sets import Analysis
from parsedbg.lexer.fixed import fixed_spellings
from parsedbg.lexer.tokens import Tokens

_SEPARATORS = (";", ",", ".", ":", "error")
_LOOK_AHEAD = 20_000
"""A closer is looked for within this many tokens; after that it gets the benefit of the doubt."""

Form = tuple[int, ...]


def bracket_pairs(analysis: Analysis) -> dict[int, int]:
    """For each opener its closer, such as `)` for `(` and `end` for both `begin` and `case`.

    A closer ends some right side, and wherever it stands one opener before it pairs off with it.
    """
    grammar = analysis.grammar
    forms, spellings = list(_forms(analysis)), fixed_spellings(grammar)
    uses: dict[int, list[Form]] = {}
    for form in forms:
        for terminal in dict.fromkeys(filter(grammar.is_terminal, form)):
            uses.setdefault(terminal, []).append(form)
    pairs: dict[int, int] = {}
    for closer in dict.fromkeys(form[-1] for form in forms if form and form[-1] in uses):
        if closer in pairs or spellings.get(closer, grammar.names[closer]) in _SEPARATORS:
            continue
        openers = _openers(closer, uses, {*pairs, *pairs.values(), closer})
        nests = any(not grammar.is_terminal(each) for form in uses[closer] for each in form[1:])
        if nests and all(_is_balanced(form, openers, closer) for form in uses[closer]):
            pairs.update(dict.fromkeys(openers, closer))
    return pairs


def _forms(analysis: Analysis) -> Iterator[Form]:
    """The right sides, with a rule written out that only ever finishes others: Lua's `function`
    is closed by the `end` of `funcbody`."""
    sides = [each.rhs for each in analysis.productions]
    last = {rhs[-1] for rhs in sides if len(rhs) > 1}
    last -= {symbol for rhs in sides for symbol in rhs[:-1] or rhs}
    single = {each: only[0].rhs for each in last if len(only := analysis.alternatives[each]) == 1}
    tails = {symbol: rhs for symbol, rhs in single.items() if single.keys().isdisjoint(rhs)}
    for production in analysis.productions:
        rhs = production.rhs
        if production.lhs not in tails:
            yield rhs[:-1] + tails[rhs[-1]] if rhs and rhs[-1] in tails else rhs


def _openers(closer: int, uses: dict[int, list[Form]], taken: set[int]) -> list[int]:
    """Forms with the fewest candidates choose first: `do … end` settles `while … do … end`."""
    candidates = [
        [
            each
            for each in form
            if each in uses
            and each not in taken
            and all(closer in other[other.index(each) :] for other in uses[each])
        ]
        for form in uses[closer]
    ]
    chosen: list[int] = []
    for options in sorted(candidates, key=len):
        if not any(each in chosen for each in options):
            chosen += options[:1]
    return chosen


def _is_balanced(form: Form, openers: list[int], closer: int) -> bool:
    depth = 0
    for symbol in form:
        depth += (symbol in openers) - (symbol == closer)
        if depth < 0:
            return False
    return not depth


class OpenBrackets:
    """Follows the input as recovery leaves it, looking at each token once."""

    def __init__(self, analysis: Analysis, tokens: Tokens) -> None:
        self._analysis = analysis
        self._tokens = tokens
        self._seen = 0
        self._open: list[tuple[int, int, bool]] = []
        """For each opener: its closer, its position, and whether it is really in the input."""
        self._awaited: Counter[int] = Counter()

    @cached_property
    def _pairs(self) -> dict[int, int]:
        return bracket_pairs(self._analysis)

    def read_to(self, position: int) -> None:
        brackets = {*self._pairs, *self._pairs.values()} if position > self._seen else ()
        for at, terminal in enumerate(self._tokens.terminals[self._seen : position], self._seen):
            if terminal in brackets:
                self.add(terminal, at, True)
        self._seen = max(self._seen, position)

    def add(self, symbol: int, position: int, real: bool = False) -> None:
        if symbol in self._pairs:
            self._open.append((self._pairs[symbol], position, real))
            self._awaited[self._pairs[symbol]] += 1
        elif self._open and self._open[-1][0] == symbol:
            self._awaited[self._open.pop()[0]] -= 1

    def skip(self) -> None:
        self._seen += 1

    def drop_from(self, position: int) -> None:
        while self._open and self._open[-1][1] >= position:
            self._awaited[self._open.pop()[0]] -= 1

    def unclosed(self, position: int) -> int | None:
        """The input's innermost opener at an error, unless the input goes on to close it."""
        self.read_to(position)
        depth = len(self._open)
        while depth and not self._open[depth - 1][2]:
            depth -= 1
        if not depth:
            return None
        closer, opener, _ = self._open[depth - 1]
        inner = [each[0] for each in self._open[depth:]]
        for at in range(position, position + _LOOK_AHEAD):
            terminal = self._tokens.terminal(at)
            if terminal in self._pairs:
                inner.append(self._pairs[terminal])
            elif inner and inner[-1] == terminal:
                inner.pop()
            elif terminal == closer:
                return None
            elif self._awaited.get(terminal) or terminal == self._analysis.grammar.end:
                return opener
        return None
