"""Commands that edit, save and reload the user's files. Only the resulting change is recorded."""

import os
from dataclasses import replace
from typing import NamedTuple

from parsedbg.grammar.diagnostics import ParsedbgError, listed
from parsedbg.notation.saving import ChangedOnDisk
from parsedbg.screen.keyboard import open_prompt
from parsedbg.screen.screen import Request, Screen
from parsedbg.session.commands.changing import replacement
from parsedbg.session.registry import CommandError, Group, first_word, pick
from parsedbg.session.setup import TEXTS, TYPED_INPUT
from parsedbg.views.errors import diagnostic_lines
from parsedbg.views.line import Line

commands: Group[Screen] = Group("Editing", recorded=False)

# Beyond these, each key in the built-in editor would take a noticeable time.
_MOST_EDITED = 2_000_000
_LONGEST_EDITED_LINE = 20_000


def _which(screen: Screen, word: str) -> str:
    if not word:
        focused = "input" if screen.focused.name == "input" else "grammar"
        return next(iter(screen.files.drafts), focused)
    which = pick(word, TEXTS, "text")
    if which == "lexer" and screen.session.setup.lexer is None:
        raise CommandError("there is no lexer file; the token rules are in the grammar")
    return which


@commands.add("edit [grammar|input|lexer]", keys="e", footer="edit", complete=lambda _: TEXTS)
def edit(screen: Screen, word: str) -> None:
    """Edit the grammar, or the input if that has the focus, and run again from the same place."""
    which = _which(screen, word)
    text = screen.files.source(which).text
    if len(text) > _MOST_EDITED or max(map(len, text.split("\n"))) > _LONGEST_EDITED_LINE:
        raise CommandError(f"the {which} is too large to edit here: E opens your own editor")
    screen.requests.append(Request("edit", which))


@commands.add("editor [grammar|input|lexer]", keys="E", complete=lambda _: TEXTS)
def editor(screen: Screen, word: str) -> None:
    """The same in $VISUAL or $EDITOR."""
    screen.requests.append(Request("editor", _which(screen, word)))


@commands.add("type", keys="i")
def type_(screen: Screen, _: str) -> None:
    """Type an input."""
    source = screen.files.source("input")
    typed = source.name == TYPED_INPUT and "\n" not in source.text
    open_prompt(screen, ":", f"input {source.text if typed else ''}")


def take_edit(screen: Screen, which: str, text: str, save: bool = False) -> None:
    """A text that cannot be used is kept as a draft, and the last good run stays."""
    screen.message, files = [], screen.files
    current = screen.session.setup.text(which)
    was_broken, files.drafts[which] = which in files.drafts, text
    with screen.reporting():
        if (current.text if current else "") != text:
            screen.apply(replacement(which, text))
        elif was_broken:
            screen.message = [Line(f"The {which} is as it was in the last good run")]
        del files.drafts[which]
    if which in files.drafts:
        keys = "e goes back to the edit, U drops it" if files.is_unsaved(which) else "e edits it"
        screen.message.append(Line(f"The last good run stays; {keys}.", "dim"))
    if save and files.is_unsaved(which):
        before = screen.message
        screen.execute(f"save {which}")
        screen.message = before + screen.message


@commands.add(
    "save [grammar|input|lexer] [anyway]", keys="W", aliases="w", complete=lambda _: TEXTS
)
def save(screen: Screen, arguments: str) -> str:
    """Save the edits. A file that has changed on disk is overwritten only with `anyway`."""
    words = [word for word in arguments.split() if word != "anyway"]
    saved = []
    for which in [_which(screen, word) for word in words] or screen.files.unsaved:
        try:
            saved.append(screen.files.save(which, force="anyway" in arguments.split()))
        except ChangedOnDisk:
            name = screen.files.source(which).name
            screen.answers = {"o": f"save {which} anyway", "r": f"reload {which}"}
            raise CommandError(
                f"{name} has changed on disk: o overwrites it, r reloads it and drops your edits, "
                "any other key leaves both"
            ) from None
    return f"Saved {listed(saved, 'and')}" if saved else "There is nothing to save"


@commands.add("write grammar|input|lexer FILE", complete=lambda _: TEXTS)
def write(screen: Screen, arguments: str) -> str:
    """Save a text as a new file."""
    word, path = first_word(arguments)
    if not path:
        raise CommandError("say what and where, as in: write grammar mine.bnf")
    screen.files.save_as(_which(screen, word), os.path.expanduser(path))  # noqa: PTH111
    return f"Saved {path}"


@commands.add("reload [grammar|input|lexer]", complete=lambda _: TEXTS)
def reload(screen: Screen, word: str) -> None:
    """Read a file again, dropping unsaved edits. Changes on disk are reloaded by themselves."""
    which = _which(screen, word)
    take_edit(screen, which, screen.files.reload(which))


@commands.add("undo", keys="U")
def undo(screen: Screen, _: str) -> str:
    """Go back to the grammar and input as they were before the last change."""
    if broken := [which for which in screen.files.drafts if screen.files.is_unsaved(which)]:
        del screen.files.drafts[broken[-1]]
        return f"Dropped the broken edit of the {broken[-1]}"
    if not screen.earlier:
        raise CommandError("there is no change to undo")
    screen.change(replace(screen.earlier[-1], method=screen.session.table.method), undoable=False)
    screen.earlier.pop()
    return "Undone"


def follow_disk(screen: Screen) -> bool:
    """Reloads the files that have changed on disk, and says whether there were any."""
    changed = [] if screen.answers else screen.files.changed_on_disk()
    for which in changed:
        try:
            if not screen.files.differs_on_disk(which):
                continue
        except ParsedbgError as error:
            screen.message = list(diagnostic_lines(error.diagnostic))
            continue
        if screen.files.is_unsaved(which):
            name = screen.files.source(which).name
            note = (
                f"{name} changed on disk; your unsaved edits stay. :reload {which} takes the file"
            )
            screen.message = [Line(note, "warning")]
        else:
            screen.execute(f"reload {which}")
    return bool(changed)


class Opening(NamedTuple):
    line: int = 1
    column: int = 1
    problem: str = ""


def opening_of(screen: Screen, which: str) -> Opening:
    """Where an editor starts: at a draft's error, or else the selected token or production."""
    session, source = screen.session, screen.files.source(which)
    if which in screen.files.drafts:
        try:
            replace(session.setup.with_text(which, source), guesses_from_input=False).read()
        except ParsedbgError as error:
            found = error.diagnostic
            return Opening(found.line or 1, found.column or 1, found.message)
        return Opening()
    pane = screen.pane(which) if which != "lexer" else None
    if pane is not None and not pane.is_blank:
        pane.sync()
        if (target := pane.target) and isinstance(target.subject, int):
            if target.kind == "token":
                span = session.active_run.tokens.span(target.subject)
                return Opening(*source.locate(span.start))
            if target.kind == "production":
                span = session.grammar.productions[target.subject].span
                return Opening(*source.locate(span.start))
    return Opening()
