"""The rounds that find the useful symbols, nullable, FIRST and FOLLOW."""

from bisect import bisect_left

from parsedbg.explain.construction.rounds import Growth, Rounds
from parsedbg.grammar.model import members
from parsedbg.tables.table import Table
from parsedbg.views import symbols
from parsedbg.views.construction.sheet import PhaseView, Row, Sheet, added, growing_set
from parsedbg.views.line import Line, Target, joined, sentence
from parsedbg.views.sets import set_cells

_MEASURED_ROWS = 60
_MOST_NAMED = 6

_INTRODUCTIONS = {
    "productive": "A nonterminal is productive if one of its right sides has only terminals and "
    "productive symbols.",
    "reachable": "A nonterminal is reachable if the start symbol leads to it through productions "
    "whose symbols are all productive.",
    "nullable": "A nonterminal is nullable if one of its right sides is empty or has only nullable "
    "symbols.",
    "first": "FIRST of a nonterminal takes in FIRST of each symbol that can begin one of its right "
    "sides.",
    "follow": "FOLLOW of a nonterminal takes in FIRST of what comes after it, and FOLLOW of the "
    "left side where it can come last.",
}


def heading(name: str) -> str:
    return name.upper() if name in ("first", "follow") else name


class RoundsView(PhaseView):
    def __init__(self, table: Table, name: str, rounds: Rounds) -> None:
        super().__init__(table)
        self._name, self._rounds = name, rounds
        self._on_use = name in ("productive", "reachable")
        self._columns = (
            ("productive", "reachable") if self._on_use else ("nullable", "first", "follow")
        )
        self._rows = self.grammar.nonterminals if self._on_use else self.analysis.nonterminals

    def sentence(self, step: int) -> Line:
        if not step:
            return Line(_INTRODUCTIONS[self._name])
        line = Line(f"Round {self._rounds.locate(step)[0] + 1}", "strong")
        growth = self._rounds.growth(step)
        if growth is None:
            return line.extend(" adds nothing, so ", self._outcome(), ".")
        said = self._gain(growth) if self._name in ("first", "follow") else self._mark(growth)
        return line.extend(": ", said, ".")

    def _outcome(self) -> Line:
        if not self._on_use:
            return Line(f"{heading(self._name)} is complete")
        left = [each for each in self._rows if not self._rounds.value(each, self._rounds.last)]
        if not left:
            return Line(f"the search ends with every nonterminal {self._name}")
        names = joined(map(self.symbol, left[:_MOST_NAMED]), ", ")
        names.add(f" and {len(left) - _MOST_NAMED} more" if left[_MOST_NAMED:] else "")
        return names.add(f" {'are' if left[1:] else 'is'} un{self._name} and left out")

    def _mark(self, growth: Growth) -> Line:
        rule = growth.rule
        line = self.symbol(rule.symbol).add(f" is {self._name}, because ")
        if rule.production < 0:
            return line.add("it is the start symbol")
        cited = symbols.production(self.grammar, rule.production)
        if self._name == "reachable":
            return line.extend(self.symbol(rule.sources[0]), " is, and has ", cited)
        if not rule.sources:
            return line.extend(cited, " has an empty right side")
        if all(map(self.grammar.is_terminal, rule.sources)):
            return line.extend(cited, " has only terminals on the right")
        return line.extend("every nonterminal on the right of ", cited, " is")

    def _gain(self, growth: Growth) -> Line:
        rule = growth.rule
        owner = self.symbol(rule.symbol)
        line = sentence(f"{heading(self._name)}(", owner, ") gains ", self.terminals(growth.added))
        if rule.production < 0:
            return line.extend(", because the input ends after the start symbol")
        production = self.grammar.productions[rule.production]
        cited = symbols.production(self.grammar, rule.production)
        if self._name == "first":
            source, can = self.symbol(rule.sources[0]), "can begin" if rule.position else "begins"
            if not self.grammar.is_terminal(rule.sources[0]):
                line.extend(" from FIRST(", source, ")")
            return line.extend(", because ", cited, f" {can} with ", source)
        rest = production.rhs[rule.position + 1 :]
        if rule.sources:
            line.extend(" from FOLLOW(", self.symbol(production.lhs), "), because ", owner)
            return line.extend(" can end " if rest else " ends ", cited)
        after = symbols.symbols(self.grammar, rest)
        return line.extend(", because ", after, " comes after ", owner, " in ", cited)

    def basis(self, step: int, width: int) -> Sheet:
        growth = self._rounds.growth(step)
        return self.productions(growth.rule.production if growth else -1, width)

    def result(self, step: int, width: int) -> Sheet:
        widths, growth = self._widths(width), self._rounds.growth(step)

        def across(cells: list[Line]) -> Line:
            return joined((*map(Line.fitted, cells[:-1], widths), cells[-1]), "  ")

        def row(index: int) -> Row:
            symbol = self._rows[index]
            cells = [self._cell(name, symbol, step) for name in self._columns]
            target = Target("symbol", symbol)
            if growth and growth.rule.symbol == symbol and not self._on_use:
                target = Target(self._name, symbol, next(members(growth.added)))
            return across([self.symbol(symbol), *cells]), target

        header = across([Line(), *(Line(heading(name), "dim") for name in self._columns)])
        title = "Useful symbols" if self._on_use else "Sets"
        title += f", round {self._rounds.locate(step)[0] + 1}" if step else ""
        current = bisect_left(self._rows, growth.rule.symbol) if growth else -1
        return Sheet(title, header, len(self._rows), row, current)

    def _widths(self, width: int) -> list[int]:
        """Those of the finished sets, so that nothing moves while they grow."""
        sample = [set_cells(self.analysis, each, width) for each in self._rows[:_MEASURED_ROWS]]
        name = min(width // 3, max(cells[0].width for cells in sample))
        first = max(len("FIRST"), *(cells[2].width + len("⟦⟧") for cells in sample))
        room = (width - name - len("  nullable    ")) * (2 if self._name == "first" else 1) // 3
        return [name, len(self._columns[0]), min(first, max(len("FIRST"), room))]

    def _cell(self, name: str, symbol: int, step: int) -> Line:
        if self._columns.index(name) > self._columns.index(self._name):
            return Line()
        whole = before = earlier = self._finished(name, symbol)
        is_over = name != self._name or step == self._rounds.last
        if not is_over:
            round_began = self._rounds.ends[max(0, self._rounds.locate(step)[0])]
            steps = step, max(0, step - 1), round_began
            whole, before, earlier = (self._rounds.value(symbol, each) for each in steps)
        if name in ("first", "follow"):
            owner = Target(name, symbol)
            return growing_set(self.grammar, owner, whole, whole & ~before, whole & ~earlier)
        target = Target(name, symbol) if name == "nullable" else None
        if not whole:
            return Line("no" if is_over else "·", "dim", target)
        mark = Line("yes", "keyword" if earlier else "span", target)
        return mark if before else added(mark)

    def _finished(self, name: str, symbol: int) -> int:
        analysis = self.analysis
        if name in ("first", "follow"):
            return (analysis.first if name == "first" else analysis.follow)[symbol]
        marked = {"productive": analysis.productive, "reachable": analysis.useful}
        return symbol in marked.get(name, analysis.nullable)
