"""Breakpoints and watches."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from parsedbg.engine.run import Run
from parsedbg.session.conditions import Condition
from parsedbg.session.registry import CommandError, whole_number
from parsedbg.session.subjects import Subject, Test, read_subject, subject_text, test_for
from parsedbg.tables.table import Table

_WATCH = "watch"


@dataclass
class Breakpoint:
    """A watch is a breakpoint that stops where the value of its condition changes."""

    number: int
    text: str
    subject: Subject | None
    """None while the grammar or parser has nothing of that name."""
    condition: Condition | None = None
    enabled: bool = True
    hits: int = 0
    ignore: int = 0
    """How many more hits to pass over."""

    @property
    def is_watch(self) -> bool:
        return self.text == _WATCH

    def __str__(self) -> str:
        if self.condition is None:
            return self.text
        return f"{self.text} {'' if self.is_watch else 'if '}{self.condition.text}"

    def report(self) -> str:
        return f"Breakpoint {self.number}, hit {self.hits}: {self}"

    def test(self, run: Run) -> Test | None:
        condition = self.condition
        if not self.enabled or self.subject is None:
            return None
        if condition and self.is_watch:
            return lambda at: at > 0 and condition.value(run, at) != condition.value(run, at - 1)
        try:
            applies = test_for(self.subject, run)
        except CommandError:  # Its line is gone from the input.
            return None
        if condition is None:
            return applies
        return lambda at: applies(at) and bool(condition.value(run, at))


class Breakpoints:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._by_number: dict[int, Breakpoint] = {}
        self.last_number = 0

    def __iter__(self) -> Iterator[Breakpoint]:
        return iter(self._by_number.values())

    def __len__(self) -> int:
        return len(self._by_number)

    def add(self, text: str) -> Breakpoint:
        """Takes `SUBJECT`, `SUBJECT if CONDITION`, `if CONDITION`, or a form of `as_commands`."""
        if numbered := re.fullmatch(r"#([0-9]{1,9}) (.*)", text):
            return self._restore(int(numbered[1]), numbered[2])
        subject, condition = self._read(f"step {text}" if text.startswith("if ") else text)
        return self._keep(subject_text(subject, self._table), subject, condition)

    def watch(self, text: str) -> Breakpoint:
        return self._keep(_WATCH, Subject("step"), Condition(text, self._table.grammar))

    def as_commands(self) -> Iterator[str]:
        """Commands that make these again under the same numbers."""
        for each in self:
            parts = [each.text, each.condition and each.condition.text]
            yield f"break #{each.number} {json.dumps(parts)}"
            yield from [f"disable {each.number}"] * (not each.enabled)
            yield from [f"ignore {each.number} {each.ignore}"] * bool(each.ignore)
        if self.last_number and self.last_number not in self._by_number:
            yield from (f'break #{self.last_number} ["error", null]', f"delete {self.last_number}")

    def _restore(self, number: int, quoted: str) -> Breakpoint:
        """The subject need not exist in the present table, as after a change of parser."""
        try:
            text, formula = json.loads(quoted)
            condition = Condition(formula.strip(), None) if formula is not None else None
            restored = Breakpoint(number, text.strip(), Subject("step"), condition)
        except (ValueError, TypeError, AttributeError, RecursionError):
            raise CommandError(
                'expected ["SUBJECT", "CONDITION" or null] after the number'
            ) from None
        if restored.is_watch and condition is None:
            raise CommandError("a watch needs a formula")
        self._by_number[number], self.last_number = restored, max(number, self.last_number)
        self.rebind(self._table)
        return restored

    def _read(self, text: str) -> tuple[Subject, Condition | None]:
        # `if` is also a terminal of many grammars, so the longest subject that exists wins.
        cuts = [match.start() for match in re.finditer(r" if(?= )", text)][:20]
        for cut in [len(text), *reversed(cuts[1:])] if cuts else []:
            with suppress(CommandError):
                return self._split(text, cut)
        return self._split(text, cuts[0] if cuts else len(text))

    def _split(self, text: str, cut: int) -> tuple[Subject, Condition | None]:
        subject, condition = read_subject(text[:cut].strip(), self._table), text[cut + 3 :].strip()
        return subject, Condition(condition, self._table.grammar) if condition else None

    def _keep(self, text: str, subject: Subject, condition: Condition | None) -> Breakpoint:
        self.last_number += 1
        self._by_number[self.last_number] = Breakpoint(self.last_number, text, subject, condition)
        return self._by_number[self.last_number]

    def chosen(self, numbers: str) -> list[Breakpoint]:
        """Those named by a list of numbers; with none, or `all`, every one."""
        if numbers in ("", "all"):
            return list(self)
        for number in numbers.split():
            if whole_number(number) not in self._by_number:
                raise CommandError(f"there is no breakpoint {number}")
        return [self._by_number[int(number)] for number in numbers.split()]

    def delete(self, breakpoint: Breakpoint) -> None:
        self._by_number.pop(breakpoint.number, None)

    def on(self, subject: Subject | None) -> Breakpoint | None:
        return next((each for each in self if subject and each.subject == subject), None)

    def rebind(self, table: Table) -> None:
        self._table = table
        for each in self:
            try:
                each.subject = each.subject if each.is_watch else read_subject(each.text, table)
            except CommandError:
                each.subject = None

    def at(self, run: Run, cursor: int) -> Breakpoint | None:
        """The first that holds there, without counting a hit."""
        tests = ((each, each.test(run)) for each in self if not each.ignore)
        return next((each for each, test in tests if test and test(cursor)), None)

    def stopper(self, run: Run) -> Callable[[int], Breakpoint | None] | None:
        """A function that counts the hits at a configuration, and says which breakpoint stops."""
        tests = [(each, test) for each in self if (test := each.test(run))]

        def stops(at: int) -> Breakpoint | None:
            found = None
            for breakpoint, test in tests:
                if test(at):
                    breakpoint.hits += 1
                    if breakpoint.ignore:
                        breakpoint.ignore -= 1
                    else:
                        found = found or breakpoint
            return found

        return stops if tests else None
