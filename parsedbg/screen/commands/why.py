"""Commands that ask why, and follow the links of the answer."""

from typing import TYPE_CHECKING

from parsedbg.screen.commands import looking
from parsedbg.screen.layout import Layouts, across, down
from parsedbg.screen.panes.decision import StatePane
from parsedbg.screen.screen import Screen
from parsedbg.session.registry import CommandError, Group, first_word, pick, whole_number
from parsedbg.session.subjects import cells_used, read_subject
from parsedbg.tables.llk import StrongLlTable
from parsedbg.tables.rll import RllTable

if TYPE_CHECKING:
    from parsedbg.explain.reasons.facts import Fact

commands: Group[Screen] = Group("Workbench")

_WITH_SOURCE: Layouts = (
    down((1, "why"), (1, "grammar state")),
    across((3, "why"), (2, "grammar state")),
)


def _questions(_: Screen) -> list[str]:
    from parsedbg.views.reasons.questions import FORMS

    return list(FORMS)


@commands.add("why QUESTION", complete=_questions)
def why(screen: Screen, question: str) -> None:
    """Give the reasons for or against: nullable A, first E id, follow T +, cell 9 *,
    item 6 E -> E + . T, lookahead 9 E -> E + T . )."""
    from parsedbg.explain.reasons.facts import Unanswerable
    from parsedbg.explain.reasons.search import Reasoner
    from parsedbg.views.reasons.questions import read_question

    table = screen.session.table
    try:
        answer = Reasoner(table, screen.session.progress).explain(read_question(question, table))
    except Unanswerable as error:
        raise CommandError(str(error)) from None
    earlier = screen.context.topics.get("why", []) if "why" in screen.pane_names() else []
    screen.context.topics["why"] = [*earlier, answer] if earlier[-1:] != [answer] else earlier
    screen.show("why")


@commands.add("ask", keys="w", recorded=False)
def ask(screen: Screen, _: str) -> None:
    """Ask why of the selected nullable mark, set member, item, lookahead or cell; or else of the
    cell that the next step uses."""
    from parsedbg.views.reasons.questions import question_text

    if screen.focused.name == "why":
        screen.apply("open")
    else:
        fact = _selected_fact(screen) or _cell_in_use(screen)
        screen.apply(f"why {question_text(fact, screen.session.table)}")


def _selected_fact(screen: Screen) -> "Fact | None":
    from parsedbg.explain.reasons.facts import Fact, Kind

    pane = screen.focused
    kind, subject, detail = (None if pane.is_blank else pane.target) or ("", 0, 0)
    if isinstance(subject, str):
        return None
    if kind == "cell":
        _require_reasons(screen, pane.session.table is screen.session.table)
    if kind in ("first", "follow", "cell"):
        return Fact(Kind[kind.upper()], subject, detail)
    if kind == "nullable" or (kind == "symbol" and pane.name == "sets"):
        return Fact(Kind.NULLABLE, subject)
    if kind == "item":
        return Fact(Kind.ITEM, subject, state=detail)
    if not isinstance(pane, StatePane):
        return None
    if kind == "lookahead":
        return Fact(Kind.LOOKAHEAD, subject, detail, pane.state)
    item = pane.item_at(pane.row)
    return None if item is None else Fact(Kind.ITEM, item, state=pane.state)


def _require_reasons(screen: Screen, is_first_parser: bool = True) -> None:
    if not is_first_parser:
        raise CommandError("w asks about the first parser: switch to this one with p")
    if isinstance(screen.session.table, StrongLlTable):
        raise CommandError("only cells with one token of lookahead have reasons")


def _cell_in_use(screen: Screen) -> "Fact":
    from parsedbg.explain.reasons.facts import Fact, Kind

    session = screen.session
    step = None if screen.context.activity else session.next_step
    for row, column in cells_used(session.active_run, step.number) if step else ():
        _require_reasons(screen)
        if column >= 0:
            return Fact(Kind.CELL, row, column)
    raise CommandError("select a set's member, an item or a cell first (h, l), or use :why")


@commands.add("why-back")
def why_back(screen: Screen, _: str) -> None:
    """Go back to the previous chain of reasons, or close them."""
    asked = screen.context.topics.get("why", [])
    if asked[1:] and "why" in screen.pane_names():
        asked.pop()
    else:
        looking.close(screen, "")


@commands.add("cite production|state NUMBER", complete=lambda _: ("production", "state"))
def cite(screen: Screen, what: str) -> None:
    """Look at a production or a state beside the reasons."""
    word, number = first_word(what)
    kind, table = pick(word, ("production", "state"), "thing to cite"), screen.session.table
    found = read_subject(f"{kind} {whole_number(number)}", table).first
    if "why" in screen.pane_names() and screen.views[-1] is not _WITH_SOURCE:
        screen.views.append(_WITH_SOURCE)
    if kind == "state":
        looking.state(screen, number)
        return
    if isinstance(table, RllTable):
        # Helpers are not listed there, so take the alternative that this one was made from.
        start = table.grammar.productions[found].span.start
        written = (each for each in table.grammar.productions if each.written)
        holders = (each.number for each in written if each.span.start <= start < each.span.end)
        found = found if table.grammar.productions[found].written else next(holders, found)
    looking.production(screen, str(found))
