"""Commands that change what is being debugged."""

import json
from dataclasses import replace

from parsedbg.notation.decoding import text_source
from parsedbg.session.registry import CommandError, Group, first_word, pick
from parsedbg.session.session import Session
from parsedbg.session.setup import TEXTS, TYPED_INPUT
from parsedbg.session.stored import Damaged, changed_setup
from parsedbg.tables.lr.automaton import TooManyStates
from parsedbg.tables.methods import METHODS, method_named
from parsedbg.tables.table import Method

commands: Group[Session] = Group("Parser and input")


def method_keys(_: object) -> list[str]:
    return [method.key for method in METHODS]


def read_method(name: str) -> Method:
    try:
        return method_named(name)
    except ValueError as error:
        raise CommandError(str(error)) from None


@commands.add(
    "parser [NAME|previous]",
    keys={"p": "", "P": "previous"},
    aliases="p",
    footer="parser",
    complete=method_keys,
    canonical=lambda session: session.table.method.key,
)
def parser(session: Session, name: str) -> str | None:
    """Switch to that parser, or the next, at the same place in the input."""
    if name not in ("", "previous"):
        session.change(replace(session.setup, method=read_method(name)))
        return None
    order = list(reversed(METHODS) if name else METHODS)
    here = order.index(session.table.method) if session.table.method in order else 0
    skipped = None
    for method in order[here + 1 :] + order[: here + 1]:
        try:
            session.change(replace(session.setup, method=method))
            break
        except TooManyStates as error:
            skipped = f"Skipped {method.title}: {error.diagnostic.message}"
    return skipped


@commands.add("input TEXT")
def input_(session: Session, text: str) -> None:
    """Parse this text from its start."""
    session.change(replace(session.setup, input=text_source(TYPED_INPUT, text)))
    session.move_to(0)


@commands.add('replace grammar|input|lexer "TEXT"', complete=lambda _: TEXTS)
def replace_(session: Session, arguments: str) -> str:
    """Replace a whole text, given as a JSON string, and keep the place. Edits do this."""
    word, quoted = first_word(arguments)
    return replace_text(session, pick(word, TEXTS, "text"), json_text(quoted))


def json_text(quoted: str) -> str:
    try:
        text = json.loads(quoted) if quoted.startswith('"') else None
    except ValueError:
        text = None
    if not isinstance(text, str):
        raise CommandError('expected the text as a JSON string, such as "S -> a\\n"')
    return text


@commands.add("setup JSON")
def setup(session: Session, fields: str) -> None:
    """Replace texts and options at once, in the form of a recording's header."""
    try:
        changed = changed_setup(session.setup, fields)
    except Damaged as error:
        raise CommandError(str(error)) from None
    session.change(changed)


def replacement(which: str, text: str) -> str:
    """The command that puts `text` in place of the grammar, input or lexer."""
    return f"replace {which} {json.dumps(text)}"


def replace_text(session: Session, which: str, text: str) -> str:
    old = session.setup.text(which)
    new = text_source(old.name if old else f"<{which}>", text)
    before = _figures(session)
    session.change(session.setup.with_text(which, replace(old, text=new.text) if old else new))
    after = _figures(session)
    differences = [
        f"{name} {before[name]} to {value}"
        for name, value in after.items()
        if before.get(name, value) != value
    ]
    same = "" if which == "input" else ", with as many conflicts and states as before"
    return f"The {which} changed{': ' + ', '.join(differences) if differences else same}"


def _figures(session: Session) -> dict[str, object]:
    figures: dict[str, object] = {
        "conflicts": session.table.conflict_count,
        "warnings": sum(each.severity == "warning" for each in session.diagnostics),
        "productions": len(session.grammar.productions) - 1,
        "states": session.table.figures().get("states"),
        "breakpoints that apply": sum(each.subject is not None for each in session.breakpoints),
    }
    if session.run is not None and session.run.finished:
        figures |= {"errors": len(session.run.errors), "steps": len(session.run)}
    return figures
