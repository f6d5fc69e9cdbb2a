"""The values of an annotated grammar, for the stack, the tree and the last step."""

from collections.abc import Iterator
from itertools import islice
from weakref import WeakKeyDictionary

from parsedbg.engine.run import Run
from parsedbg.engine.timeline import Move
from parsedbg.engine.value_stack import Entry, Helped, ValueStack, entries_in
from parsedbg.engine.values import Annotations, Failure, Structure, is_annotated
from parsedbg.limits import Progress
from parsedbg.views.line import Line, joined

_USUAL_WIDTH = 60
_DIGITS = 15
"""As many as a float always keeps, so that 0.1 + 0.2 shows as 0.3."""

_known: "WeakKeyDictionary[Run, ValueStack | None]" = WeakKeyDictionary()


def value_line(value: object, width: int | None = None) -> Line:
    """With a `width`, no more of the value is looked at than fits."""
    line = Line()
    for text, role in _words(value):
        line.add(text if width is None else text[: width + 1], role)
        if width is not None and line.width > width:
            return line.clipped(width)
    return line


def _words(value: object) -> Iterator[tuple[str, str]]:
    pending: list[tuple[Structure, int]] = []
    while True:
        if not isinstance(value, Structure):
            yield _plain(value)
        else:
            yield value.name, "keyword"
            if value.members or not value.name:
                yield "(" if value.name else "[", "dim"
                pending.append((value, 0))
        while pending and pending[-1][1] == len(pending[-1][0]):
            yield ")" if pending.pop()[0].name else "]", "dim"
        if not pending:
            return
        structure, index = pending.pop()
        yield ", " if index else "", "dim"
        pending.append((structure, index + 1))
        value = structure[index]


def _plain(value: object) -> tuple[str, str]:
    if isinstance(value, Failure):
        return f"error: {value.message}" + f" (grammar line {value.line})" * bool(
            value.line
        ), "error"
    if isinstance(value, str):
        quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "\"'"
        return value if quoted else f'"{value}"', "accent"
    if value is None or isinstance(value, bool):
        return "nothing" if value is None else str(value).lower(), "keyword"
    return f"{value:.{_DIGITS}g}" if isinstance(value, float) else str(value), "heading"


class Values:
    """Each line is at most `width` wide. Steps are evaluated when first asked about."""

    def __init__(self, run: Run, stack: ValueStack, progress: Progress | None) -> None:
        self._run = run
        self.stack = stack
        self._progress = progress

    def of_node(self, step: int, cursor: int, width: int = _USUAL_WIDTH) -> Line | None:
        """For the node with that `Node.step`, once it is complete. A token is its own value."""
        self.stack.reach(cursor, self._progress)
        entry = self.stack.node(step, cursor)
        if entry is None or entry.meaning is None or isinstance(entry.meaning, Helped):
            return None
        grammar = self._run.grammar
        if grammar.is_terminal(entry.symbol) or entry.symbol in grammar.helpers:
            return None
        return value_line(entry.meaning, width)

    def of_cell(self, cell: int, cursor: int, width: int = _USUAL_WIDTH) -> Line | None:
        """For an entry of the parser's stack. A top-down stack holds nothing that is complete."""
        if not self._run.machine.bottom_up:
            return None
        return self.of_node(self._run.timeline.origins[cell], cursor, width)

    def result(self, width: int | None = _USUAL_WIDTH) -> Line | None:
        """The value of the whole input, if the run has come to its end. None gives all of it."""
        run = self._run
        if not run.finished or run.timeline.moves[-1] != Move.ACCEPT:
            return None
        self.stack.reach(len(run), self._progress)
        return value_line(next(self.stack.entries(len(run))).meaning, width)


def entry_line(entry: Entry, width: int) -> Line:
    """For the value stack. A helper holds the values of its part of a rule, not yet combined."""
    inner = islice(entries_in([entry]), width // 2 + 1)
    return joined(value_line(each.meaning, width) for each in inner).clipped(width)


def values_of(run: Run, progress: Progress | None = None) -> Values | None:
    """None for a grammar without annotations. Cheap to call: the work is kept with the run."""
    if run not in _known:
        annotated = is_annotated(run.grammar)
        _known[run] = ValueStack(run, Annotations(run.grammar)) if annotated else None
    stack = _known[run]
    return None if stack is None else Values(run, stack, progress)
