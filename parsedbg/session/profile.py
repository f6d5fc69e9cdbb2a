"""How often a run uses each production, table row and cell."""

from collections import Counter

from parsedbg.engine.run import BATCH, Run
from parsedbg.limits import Progress
from parsedbg.session.subjects import cells_used


class Profile:
    def __init__(self, run: Run, progress: Progress) -> None:
        run.finish(progress)
        self.productions = Counter(run.timeline.output)
        self.rows: Counter[int] = Counter()
        self.cells: Counter[tuple[int, int]] = Counter()
        for number in range(len(run)):
            if number % BATCH == 0:
                progress.report(number, "steps counted")
            if used := cells_used(run, number):
                self.rows[used[0][0]] += 1
                self.cells.update(used)
