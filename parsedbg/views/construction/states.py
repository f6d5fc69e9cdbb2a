"""Closure and goto beside the item automaton, and LR(1) states as they merge."""

from bisect import bisect_left
from functools import cached_property

from parsedbg.explain.construction.subsets import MOST_MERGED, Merge, Merging, Subsets, Work
from parsedbg.grammar.diagnostics import counted
from parsedbg.grammar.model import TerminalSet
from parsedbg.tables.lr.items import COMPLETE
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.methods import IELR, LR1
from parsedbg.views import symbols
from parsedbg.views.construction.sheet import PhaseView, Row, Sheet, added, braced, growing_set
from parsedbg.views.line import Line, Target, sentence

_MOST_SHOWN = 12
_MEASURED_ITEMS = 60


class _ItemsView(PhaseView):
    def __init__(self, table: LrTable) -> None:
        super().__init__(table)
        self.automaton = table.automaton
        self.items = table.automaton.items

    def item(self, item: int) -> Line:
        return symbols.production(self.grammar, self.items.production[item], self.items.dot(item))

    def lookaheads(self, whole: TerminalSet, new: TerminalSet = 0) -> Line:
        shown = braced(growing_set(self.grammar, None, whole, new))
        return Line("  ").extend(shown) if whole else Line()


class SubsetsView(_ItemsView):
    def __init__(self, subsets: Subsets) -> None:
        super().__init__(subsets.table)
        self._subsets = subsets

    def _members(self, work: Work) -> dict[int, TerminalSet]:
        """The state's items so far. Only LR(1) has lookaheads this early."""
        count = len(self.automaton.kernels[work.state])
        count += sum(len(self.analysis.alternatives[each]) for each in work.closed)
        items = list(self.automaton.state_items(work.state))[:count]
        return {item: lookaheads * (self.method == LR1) for item, lookaheads in items}

    def _sources(self, work: Work) -> list[int]:
        """The items that the step starts from: those whose dot is before its symbol."""
        if not work.closed and not work.moves:
            return list(self.automaton.kernels[work.state])
        symbol = work.moves[-1][0] if work.moves else work.closed[-1]
        return [item for item in self._members(work) if self.items.next_symbol[item] == symbol]

    def _starts(self, nonterminal: int) -> list[int]:
        return [self.items.starts[each.number] for each in self.analysis.alternatives[nonterminal]]

    def _reached(self, work: Work) -> list[int]:
        if work.moves:
            return list(self.automaton.kernels[work.moves[-1][1]])
        return self._starts(work.closed[-1]) if work.closed else self._sources(work)

    def sentence(self, step: int) -> Line:
        if not step:
            return Line(
                "A state is a set of items: closure follows the item automaton's ε-moves, and goto "
                "follows its moves on one symbol."
            )
        work = self._subsets.work(step)
        first, *others = self._sources(work)
        cited = self.item(first).add(f" and {len(others)} more" * bool(others))
        line = Line(f"State {work.state}", "strong")
        if work.moves:
            line.extend(" on ", self.symbol(work.moves[-1][0]), ": moving the dot in ", cited)
            return line.extend(" gives ", self._arrival(work), ".")
        if work.closed:
            symbol, count = self.symbol(work.closed[-1]), len(self._reached(work))
            line.extend(": the dot is before ", symbol, " in ", self.item(first))
            return line.extend(f", so closure adds {counted(count, 'item')} for ", symbol, ".")
        idle = not self.automaton.moves[work.state]
        return line.extend(" begins with ", cited, ", and has nothing to add." if idle else ".")

    def _arrival(self, work: Work) -> Line:
        target, cores = work.moves[-1][1], self.automaton.cores
        if not work.is_new:
            return sentence("state ", symbols.state(target), " again")
        line = sentence("a new state, ", symbols.state(target))
        if cores and (twin := cores.index(cores[target])) != target:
            why = "merging would change a decision" if self.method == IELR else "lookaheads differ"
            line.extend(", apart from ", symbols.state(twin), f" because {why}")
        return line

    def result(self, step: int, width: int) -> Sheet:
        work = self._subsets.work(step)
        members = list(self._members(work).items())
        new = set(self._reached(work)) if step and not work.moves else set()
        kernel_size = len(self.automaton.kernels[work.state])

        def row(index: int) -> Row:
            if index >= len(members):
                return self._move(work, index - len(members))
            item, lookaheads = members[index]
            line = added(self.item(item)) if item in new else Line(" ").extend(self.item(item))
            line = Line(" " if index < kernel_size else "+", "dim").extend(line)
            line.extend(self.lookaheads(lookaheads))
            return line.aimed_at(None), Target("item", item, work.state)

        size, waiting = len(members) + len(work.moves), work.found - work.state - 1
        header = Line(f"{counted(work.found, 'state')} found, {waiting:,} waiting", "dim")
        current = size - max(1, len(new)) if step else -1
        return Sheet(f"State {work.state}", header, size, row, current)

    def _move(self, work: Work, index: int) -> Row:
        symbol, target = work.moves[index]
        line = Line("on ", "dim").extend(self.symbol(symbol)).add(" → ", "dim")
        line.extend(symbols.state(target))
        line = added(line) if index == len(work.moves) - 1 else Line(" ").extend(line, " ")
        first, *others = self.automaton.kernels[target]
        line = Line(" ").extend(line).pad(13).extend(" ", self.item(first))
        return line.add(", …" * bool(others), "dim").aimed_at(None), Target(
            "cell", work.state, symbol
        )

    @cached_property
    def _all_items(self) -> list[int]:
        productions = self.analysis.productions
        starts = self.items.starts
        return [
            starts[each.number] + dot for each in productions for dot in range(len(each.rhs) + 1)
        ]

    def basis(self, step: int, width: int) -> Sheet:
        work, listed = self._subsets.work(step), self._all_items
        members, reached = self._members(work), set(self._reached(work) if step else ())
        digits = len(str(listed[-1]))
        widest = min(width // 2, max(self.item(item).width for item in listed[:_MEASURED_ITEMS]))

        def row(index: int) -> Row:
            item = listed[index]
            number = Line(f"{item:>{digits}}", "dim")
            line = Line("●" if item in members else " ", "dot")
            line.extend(added(number) if item in reached else sentence(" ", number, " "))
            line.extend(self.item(item).pad(widest)).add(" │ ", "border").extend(
                self._item_moves(item)
            )
            return line.aimed_at(None), Target("item", item, work.state)

        header = Line("●", "dot").add(f" in state {work.state}  ", "dim")
        header.extend(added(Line(" "))).add(" just reached", "dim")
        current = bisect_left(listed, self._sources(work)[0]) if step else -1
        return Sheet("Item automaton", header, len(listed), row, current)

    def _item_moves(self, item: int) -> Line:
        symbol = self.items.next_symbol[item]
        if symbol == COMPLETE:
            return Line()
        line = self.symbol(symbol).add(f"▸{item + 1}", "dim")
        if starts := self._starts(symbol):
            targets = ",".join(map(str, starts[:_MOST_SHOWN])) + ",…" * bool(starts[_MOST_SHOWN:])
            line.add(" ε", "keyword").add(f"▸{targets}", "dim")
        return line


class MergingView(_ItemsView):
    def __init__(self, merging: Merging) -> None:
        super().__init__(merging.table)
        self._merging = merging

    def _introduction(self) -> str:
        if canonical := self._merging.canonical:
            return (
                f"LALR merges LR(1) states with the same items, joining their lookaheads: "
                f"{len(canonical.rows):,} states become {len(self.automaton):,}."
            )
        if self.method == IELR:
            return "Lookaheads flow along the moves and through the closures until none grows."
        return (
            f"LR(1) has too many states to show them merging (the bound is {MOST_MERGED:,}), so "
            "here are the lookaheads that merging would give."
        )

    def sentence(self, step: int) -> Line:
        if not step:
            return Line(self._introduction())
        merge = self._merging.merge(step)
        gained = 0
        for before, after in zip(merge.before, merge.after, strict=True):
            gained |= after & ~before
        state = sentence(f"{self.method.title} state ", symbols.state(merge.state))
        if not merge.copies:
            return state.extend(" gets the lookaheads ", self.terminals(gained), ".")
        line = Line(f"LR(1) state {merge.copies[-1]}", "strong")
        line.extend(" merges into " if merge.copies[1:] else " becomes ", state)
        line.extend(*(", bringing ", self.terminals(gained)) if gained else [", adding nothing"])
        if merge.clashes:
            line.add(", and that makes a conflict on ", "conflict")
            line.extend(self.terminals(merge.clashes))
        return line.add(".")

    def _kernel(
        self, state: int, before: tuple[TerminalSet, ...], after: tuple[TerminalSet, ...]
    ) -> Sheet:
        kernel = self.automaton.kernels[state]
        widest = max(self.item(item).width for item in kernel[:_MOST_SHOWN])

        def row(index: int) -> Row:
            shown = self.lookaheads(after[index], after[index] & ~before[index])
            line = self.item(kernel[index]).pad(widest).extend(shown)
            return line.aimed_at(None), Target("item", kernel[index], state)

        return Sheet(f"{self.method.title} state {state}", Line(), len(kernel), row)

    def result(self, step: int, width: int) -> Sheet:
        merge = self._merging.merge(step)
        sheet = self._kernel(merge.state, merge.before, merge.after if step else merge.before)
        copies = " ".join(map(str, merge.copies if step else ()))
        return sheet._replace(header=Line(copies and f"from LR(1) {copies}", "dim"))

    def basis(self, step: int, width: int) -> Sheet:
        merge = self._merging.merge(step)
        if not step or not merge.copies:
            return self.productions(-1, width)
        return self._copies(merge)

    def _copies(self, merge: Merge) -> Sheet:
        """The LR(1) states merged so far, each under its number."""
        assert self._merging.canonical is not None
        lookaheads = self._merging.canonical.automaton.lookaheads or []
        rows_each = len(merge.after) + 1

        def row(index: int) -> Row:
            at, within = divmod(index, rows_each)
            copy = merge.copies[at]
            if not within:
                return Line(f"state {copy}", "strong"), None
            line, _ = self._kernel(merge.state, lookaheads[copy], lookaheads[copy]).row(within - 1)
            return Line("  ").extend(line), None

        size = len(merge.copies) * rows_each
        return Sheet("LR(1) states", Line("with these items", "dim"), size, row, size - rows_each)
