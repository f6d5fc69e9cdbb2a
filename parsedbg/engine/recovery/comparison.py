"""What each strategy makes of one input."""

from dataclasses import dataclass, replace

from parsedbg.engine.recovery.strategies import NO_RECOVERY, STRATEGIES, Recovery, misfit
from parsedbg.engine.run import Run
from parsedbg.engine.timeline import Move
from parsedbg.lexer.tokens import Tokens
from parsedbg.limits import DEFAULT_LIMITS, Limits, Progress
from parsedbg.tables.table import Table


@dataclass(frozen=True)
class Outcome:
    strategy: str
    unavailable: str = ""
    """Why the strategy was not run."""
    errors: tuple[int, ...] = ()
    """The tokens at which errors were reported."""
    skipped: int = 0
    inserted: int = 0
    assumed: int = 0
    popped: int = 0
    fallbacks: int = 0
    reached_end: bool = False
    ending: str = ""
    """Why the run ended early, unless it was just the first error."""


def outcome_of(run: Run) -> Outcome:
    moves = run.timeline.moves
    return Outcome(
        run.strategy,
        errors=tuple(error.position for error in run.errors),
        skipped=moves.count(Move.SKIP),
        inserted=moves.count(Move.INSERT),
        assumed=moves.count(Move.ASSUME),
        popped=moves.count(Move.POP),
        fallbacks=sum(error.fell_back for error in run.errors),
        reached_end=run.reached_end,
        ending=run.gave_up or (run.errors[-1].reason if run.errors else ""),
    )


def compare(
    table: Table,
    tokens: Tokens,
    recovery: Recovery = NO_RECOVERY,
    limits: Limits = DEFAULT_LIMITS,
    progress: Progress | None = None,
) -> list[Outcome]:
    """One outcome for each of `STRATEGIES`, with the other settings taken from `recovery`."""
    outcomes: list[Outcome] = []
    for strategy in STRATEGIES:
        if why := misfit(strategy, table):
            outcomes.append(Outcome(strategy, why))
        elif outcomes and not outcomes[0].errors:
            outcomes.append(replace(outcomes[0], strategy=strategy))
        else:
            run = Run(table, tokens, limits, recovery=replace(recovery, strategy=strategy))
            run.finish(progress)
            outcomes.append(outcome_of(run))
    return outcomes
