"""Local corrections: one small change at the error, after which the parser reads a real token."""

from collections.abc import Iterator
from dataclasses import replace

from parsedbg.engine.loops import LoopGuard
from parsedbg.engine.machine import REJECTED, Machine
from parsedbg.engine.recovery.attempts import Attempt, Edit, judged
from parsedbg.engine.recovery.probe import Probe
from parsedbg.engine.recovery.vocabulary import Vocabulary
from parsedbg.engine.shift_reduce import ShiftReduceMachine
from parsedbg.engine.timeline import Move


def local_attempts(
    machine: Machine, probe: Probe, vocabulary: Vocabulary, start: int
) -> tuple[Attempt, ...]:
    """LR corrects the state that found the error; LL edits the input from the stack `start`."""
    if isinstance(machine, ShiftReduceMachine):
        found = [*_correct_nearest(machine, probe, vocabulary), *_skip(probe, probe.top, ())]
    else:
        edited = _edit_one_token(probe, vocabulary, start)
        found = sorted(edited, key=lambda each: vocabulary.oddness(each.edits))
    found.sort(key=lambda each: (-each.reach.distance, each.cost))
    return judged(found) if found else ()


def _skip(probe: Probe, top: int, before: tuple[Edit, ...]) -> Iterator[Attempt]:
    position = probe.position
    terminal = probe.tokens.terminal(position)
    if terminal != probe.end and probe.can_read(top, position + 1):
        edits = (*before, Edit(position, Move.SKIP, terminal))
        yield Attempt("local", edits, probe.reach(top, position + 1))


def _edit_one_token(probe: Probe, vocabulary: Vocabulary, start: int) -> Iterator[Attempt]:
    yield from _skip(probe, start, ())
    for terminal in vocabulary.insertions():
        if (top := probe.read(start, terminal)) != REJECTED:
            insertion = (Edit(probe.position, Move.INSERT, terminal),)
            if probe.can_read(top, probe.position):
                yield Attempt("local", insertion, probe.reach(top, probe.position))
            yield from _skip(probe, top, insertion)


def _correct_nearest(
    machine: ShiftReduceMachine, probe: Probe, vocabulary: Vocabulary
) -> list[Attempt]:
    """A state with no correction and just one reduction makes it, and the next state is tried."""
    top, guard = probe.top, LoopGuard(machine)
    reduced: list[Edit] = []
    while not guard.repeats(top):
        if found := list(_finish_items(machine, probe, vocabulary, top)):
            return [replace(each, edits=(*reduced, *each.edits)) for each in found]
        reductions = list(machine.table.action_rows[machine.timeline.labels[top]].reductions)
        if len(reductions) != 1 or reductions[0] == machine.grammar.augmenting:
            break
        reduced.append(Edit(probe.position, Move.DEFAULT, reductions[0]))
        top = probe.push(*machine.uncover(top, reductions[0]))
    return []


def _finish_items(
    machine: ShiftReduceMachine, probe: Probe, vocabulary: Vocabulary, start: int
) -> Iterator[Attempt]:
    """Moves the dot of an item over missing symbols, to where the token fits.

    Short of the item's end that is the generalised shift; at its end the item is reduced.
    """
    automaton, labels = machine.table.automaton, machine.timeline.labels
    tried = set()
    for item, _ in automaton.state_items(labels[start]):
        production, dot = automaton.items.production[item], automaton.items.dot(item)
        top = start
        edits: tuple[Edit, ...] = ()
        for symbol in machine.grammar.productions[production].rhs[dot:]:
            if symbol <= probe.end and not vocabulary.insertable >> symbol & 1:
                break
            top = probe.push(top, automaton.moves[labels[top]][symbol])
            edits += (Edit(probe.position, Move.ASSUME, symbol),)
            if top not in tried and probe.can_read(top, probe.position):
                reach = probe.reach(top, probe.position)
                yield Attempt("local", edits, reach, item=(production, dot))
            tried.add(top)
