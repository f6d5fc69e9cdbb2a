"""The grammar as a numbered list of productions."""

from parsedbg.analysis.sets import Analysis
from parsedbg.views import symbols
from parsedbg.views.glyphs import width_of
from parsedbg.views.line import Line


class ProductionList:
    """With `as_written`, regular right sides are kept and there are no helpers."""

    def __init__(self, analysis: Analysis, as_written: bool = False, widest_left: int = 24) -> None:
        self.grammar = grammar = analysis.grammar
        self._as_written = as_written
        self._useful = {production.number for production in analysis.productions}
        self.numbers = [
            each.number for each in grammar.productions[1:] if each.written or not as_written
        ]
        self._digits = len(str(self.numbers[-1]))
        names = (grammar.names[grammar.productions[number].lhs] for number in self.numbers)
        widest = max(map(width_of, names))
        self._widest_left = widest_left
        self._left = widest if widest <= widest_left else 0

    def line(self, number: int, continued: bool = True) -> Line:
        """`continued` allows a bar in place of a left side that the line above has shown."""
        grammar, lhs = self.grammar, self.grammar.productions[number].lhs
        left = symbols.symbol(grammar, lhs).pad(self._left)
        line = Line(f"{number:>{self._digits}}  ", "dim")
        if continued and number > 1 and grammar.productions[number - 1].lhs == lhs:
            line.add(" " * min(left.width, self._widest_left) + " |".ljust(width_of(" → ")), "dim")
        else:
            line.extend(left).add(" → ", "dim")
        side = symbols.written_side if self._as_written else symbols.right_side
        line.extend(side(grammar, number))
        if (written := grammar.productions[number].written) and written.annotation:
            line.add(f"  => {written.annotation.text}", "dim")
        return line if number in self._useful else line.add("  useless").overlaid("pending")
