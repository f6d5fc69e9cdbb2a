"""Stacks, steps and derivations in the terms of each machine."""

from parsedbg.engine.descent import DescentMachine
from parsedbg.engine.run import Run
from parsedbg.views.machines.base import MachineView
from parsedbg.views.machines.descent import DescentView
from parsedbg.views.machines.predictive import PredictiveView
from parsedbg.views.machines.shift_reduce import ShiftReduceView


def machine_view(run: Run) -> MachineView:
    if run.machine.bottom_up:
        return ShiftReduceView(run)
    return DescentView(run) if isinstance(run.machine, DescentMachine) else PredictiveView(run)
