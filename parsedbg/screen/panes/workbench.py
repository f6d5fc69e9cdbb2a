"""Views of the grammar as a whole: its classes, its transformations and sample sentences."""

import json
from collections.abc import Hashable, Iterator
from typing import ClassVar

from parsedbg.screen.layout import always, down
from parsedbg.screen.panes.lists import ListPane, TextPane
from parsedbg.screen.panes.pane import Row
from parsedbg.views.line import Line, Target, in_columns

_SAMPLES = 12
_SAMPLE_SIZE = 15


class ClassesPane(TextPane):
    name = "classes"
    layouts = always("classes")

    def note(self) -> Line:
        return Line("Esc closes", "dim")

    def moment(self) -> Hashable:
        return self.context.topics.get("lookahead")

    def make(self) -> Iterator[Line]:
        from parsedbg.analysis.lookahead_k import lookahead_sets
        from parsedbg.explain.classes import DEFAULT_MOST_K, classify
        from parsedbg.views.classes import class_lines, lookahead_lines

        tables, progress, k = (
            self.session.tables,
            self.session.progress,
            self.context.topics.get("lookahead"),
        )
        verdicts = classify(tables, k or DEFAULT_MOST_K, progress=progress)
        yield from (*class_lines(tables, verdicts, self.width, self.grammar), Line())
        if not k:
            yield Line(":classes 2 adds FIRST_2 and FOLLOW_2; :parser ll2 runs LL(2)", "dim")
            return
        yield from lookahead_lines(
            lookahead_sets(self.session.table.analysis, k, tables.limits, progress), self.width
        )


class _TransformPane(ListPane):
    layouts = always(down((0, "transformations"), (1, "comparison")))
    keys: ClassVar = {"a": "apply", "t": "close"}
    footer: ClassVar = {
        "down": "choose",
        "a": "apply",
        "U": "undo",
        "tab": "scroll",
        "escape": "back",
        "q": "quit",
    }

    def moment(self) -> Hashable:
        return self.context.topics.get("transformation")


class TransformationsPane(_TransformPane):
    name = "transformations"
    margin = 0

    def wanted_height(self, room: int) -> int:
        return min(self.count(), room // 3)

    def selection_command(self) -> str | None:
        return f"transform {self.all_rows[self.row].line.plain.split()[0]}"

    def make(self) -> Iterator[Row]:
        from parsedbg.views.transformation import TRANSFORMATIONS

        cells = [
            [Line(name, "strong"), Line(each.summary)] for name, each in TRANSFORMATIONS.items()
        ]
        for name, line in zip(TRANSFORMATIONS, in_columns(cells), strict=True):
            yield Row(line, Target("transformation", f"apply {name}"), name == self.moment())


class ComparisonPane(_TransformPane, TextPane):
    name = "comparison"
    placeholder = "Choose a transformation above"

    @classmethod
    def label(cls) -> str:
        return "Before and after"

    def make(self) -> Iterator[Line]:
        from parsedbg.views.transformation import before_and_after, summary, transform

        session, name = self.session, self.context.topics.get("transformation")
        outcome = name and transform(session.tables, name, session.table.method, session.progress)
        if outcome:
            yield from (
                *summary(outcome, self.width),
                Line(),
                *before_and_after(outcome, self.width),
            )


class SamplesPane(ListPane):
    name = "samples"
    layouts = always("samples")
    footer: ClassVar = {"down": "choose", "enter": "use as input", "escape": "back", "q": "quit"}

    def moment(self) -> Hashable:
        return self.context.topics.get("seed")

    def make(self) -> Iterator[Row | Line]:
        from parsedbg.analysis.sentences import random_sentences, shortest_sentences

        analysis, seed = self.session.tables.analysis, self.context.topics.get("seed", 0)
        shortest, _ = shortest_sentences(analysis, _SAMPLES)
        chance = random_sentences(analysis, _SAMPLES, _SAMPLE_SIZE, seed)
        yield Line("The shortest", "heading")
        yield from map(self._row, shortest)
        yield Line(f"At random, from seed {seed}", "heading").add(
            "  :samples SEED gives others", "dim"
        )
        yield from map(self._row, chance)

    def follow(self) -> int:
        return 1

    def _row(self, sentence: tuple[int, ...]) -> Row:
        from parsedbg.lexer.spelling import spell_sentence

        text = spell_sentence(self.grammar, sentence)
        shown = " ".join(self.grammar.names[each] for each in sentence) if text is None else text
        command = f"use {'tokens' if text is None else 'text'} {json.dumps(shown)}"
        return Row(
            Line(shown, "terminal") if shown else Line("ε", "dim"), Target("sample", command)
        )
