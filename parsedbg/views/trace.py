"""The classic trace: stack, remaining input and action, a row for each step."""

from collections.abc import Iterator

from parsedbg.engine.run import Run
from parsedbg.views.grid import Grid
from parsedbg.views.line import Line
from parsedbg.views.machines import machine_view
from parsedbg.views.machines.base import MachineView, within

HEADINGS = ("step", "stack", "input", "action")
_PRINTED_WIDTH = 100


def trace_cells(view: MachineView, number: int, stack_width: int, input_width: int) -> list[Line]:
    step = view.run.step(number)
    return [
        Line(str(number), "dim"),
        view.stack_line(number, stack_width),
        within(view.unread(number), input_width),
        view.action(step),
    ]


def trace_grid(run: Run) -> Grid:
    """Homework comes out whole; of a long input only the next few tokens are worth a column."""
    view = machine_view(run)
    input_width = _PRINTED_WIDTH // 3 if run.tokens.has(_PRINTED_WIDTH) else _PRINTED_WIDTH

    def rows() -> Iterator[list[Line]]:
        number = 0
        while run.reach(number + 1) > number:
            yield trace_cells(view, number, _PRINTED_WIDTH, input_width)
            number += 1

    return Grid([Line(each) for each in HEADINGS], rows(), right_aligned=(0, 2), dividers=(1, 2, 3))
