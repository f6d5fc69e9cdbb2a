"""Commands for two parsers side by side."""

from parsedbg.screen.screen import Screen
from parsedbg.session import pairing
from parsedbg.session.commands.changing import method_keys, read_method
from parsedbg.session.places import steps_on
from parsedbg.session.registry import CommandError, Group
from parsedbg.tables.methods import IELR, LALR, LL1, LR1, MOST_LR0_STATES_FOR_LR1

commands: Group[Screen] = Group("Parser and input")


def _other_parser(screen: Screen) -> str:
    return screen.session.other.table.method.key if screen.session.other else "off"


@commands.add("beside [PARSER|off]", keys="v", complete=method_keys, canonical=_other_parser)
def beside(screen: Screen, name: str) -> str | None:
    """Run a second parser side by side with this one, or stop."""
    session = screen.session
    if name == "off" or (not name and session.other):
        session.other = None
        screen.show("stack")
        return None
    stronger = LR1 if len(session.table.rows) <= MOST_LR0_STATES_FOR_LR1 else IELR
    usual = LL1 if not session.tables.get(LL1).clashes else stronger
    usual = usual if session.table.method == LALR else LALR
    pairing.pair(session, read_method(name) if name else usual)
    screen.show("stack")
    return "d goes to the first difference; :beside PARSER picks another, v stops"


@commands.add("differ", keys="d")
def differ(screen: Screen, _: str) -> str:
    """Go to the first place where the two parsers decide differently."""
    session, other = screen.session, screen.session.other
    if other is None:
        raise CommandError("there is no second parser: v starts one")
    found = pairing.first_difference(session, other)
    titles = f"{session.table.method.title} and {other.table.method.title}"
    if found is None:
        return f"{titles} decide alike all through this input"
    position, number = found
    if number is not None:
        session.move_to(number)
    else:
        steps = steps_on(session.active_run, position, session.progress)
        session.move_to(steps[0])
    line, column = session.active_run.tokens.source.locate(
        session.active_run.tokens.span(position).start
    )
    return f"{titles} first differ here, at {line}:{column}"
