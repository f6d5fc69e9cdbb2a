"""A lower bound on what a repair still costs, from which terminals can be neighbours at all.

Whatever the parser reads, each token can follow the one before it in some sentence. So the edits
needed to satisfy only that rule are never more than a real repair needs, and a search that drops
what cannot make it even so loses no repair.
"""

from parsedbg.engine.recovery.probe import Probe
from parsedbg.engine.recovery.vocabulary import Vocabulary
from parsedbg.grammar.model import TerminalSet

SHIFTS = 3
"""A repair holds once this many tokens in a row are read after it, or the input is accepted."""
ANY: TerminalSet = -1
_WINDOW = 48
"""Beyond this many tokens from the error, anything is taken to be possible."""


class Estimate:
    def __init__(self, probe: Probe, vocabulary: Vocabulary, position: int) -> None:
        self._vocabulary = vocabulary
        self._first, self._end = position, probe.end
        self._terminals = [probe.tokens.terminal(self._first + at) for at in range(_WINDOW)]
        self._levels: list[list[list[TerminalSet]]] = []

    def viable(self, position: int, shifts: int, edits: int) -> TerminalSet:
        """The terminals after which, `shifts` tokens into a run, `edits` more may be enough."""
        if edits < 0:
            return 0
        while len(self._levels) <= edits:
            self._add_level()
        return self._levels[edits][min(position - self._first, _WINDOW)][shifts]

    def _add_level(self) -> None:
        vocabulary = self._vocabulary
        level = [[ANY] * (SHIFTS + 1) for _ in range(_WINDOW + 1)]
        for at in reversed(range(_WINDOW)):
            terminal, by_edit = self._terminals[at], 0
            if self._levels:
                cheaper = self._levels[-1]
                by_edit = vocabulary.before(cheaper[at][0] & vocabulary.insertable)
                by_edit |= cheaper[at + 1][0] if terminal != self._end else 0
            bit = 1 << terminal if terminal >= 0 else 0
            for shifts in range(SHIFTS):
                readable = terminal == self._end or level[at + 1][shifts + 1] & bit
                level[at][shifts] = by_edit | (vocabulary.before(bit) if readable else 0)
        self._levels.append(level)
