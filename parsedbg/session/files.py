"""The user's files: what is on disk, what is edited, and what changed behind our back."""

import os
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from stat import S_ISREG

from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.grammar.source import Source
from parsedbg.notation.decoding import read_source
from parsedbg.notation.encodings import read_grammar_file
from parsedbg.notation.saving import save_source
from parsedbg.session.registry import CommandError
from parsedbg.session.session import Session
from parsedbg.session.setup import TEXTS, TYPED_INPUT

Stamp = tuple[int, int, int] | None
"""Inode, size and time: an editor that saves by renaming changes the first."""
_UNSEEN = (0, 0, 0)
_RECENT_NANOSECONDS = 600 * 10**9


def _stamp(source: Source) -> Stamp:
    """None for text that is not a regular file."""
    if source.name.startswith("<"):
        return None
    try:
        status = Path(source.name).stat()
    except OSError:
        return None
    return (status.st_ino, status.st_size, status.st_mtime_ns) if S_ISREG(status.st_mode) else None


class Files:
    def __init__(self, session: Session) -> None:
        self._session = session
        sources = filter(None, map(session.setup.text, TEXTS))
        self._saved = {source.name: source for source in sources}
        # A file written lately may have changed since it was read, while its table was built.
        self._stamps: dict[str, Stamp] = {
            name: _UNSEEN if time.time_ns() - stamp[2] < _RECENT_NANOSECONDS else stamp
            for name, each in self._saved.items()
            if (stamp := _stamp(each))
        }
        self._unsettled: dict[str, Stamp] = {}
        self._encodings: dict[str, str] = {}
        self.drafts: dict[str, str] = {}
        """Edits that could not be read, kept until they are mended."""
        self.in_editor: tuple[str, Callable[[], str]] | None = None
        """While an editor is open: which text it has, and how to get it."""

    def source(self, which: str) -> Source:
        """One of `TEXTS` as it is being edited."""
        source = self._session.setup.text(which) or Source(TYPED_INPUT, "")
        return replace(source, text=self.drafts[which]) if which in self.drafts else source

    def is_unsaved(self, which: str) -> bool:
        source = self.source(which)
        if source.name == TYPED_INPUT and "\n" not in source.text.rstrip():
            return False
        return source.name not in self._saved or self._saved[source.name].text != source.text

    @property
    def unsaved(self) -> list[str]:
        return [which for which in TEXTS if self.is_unsaved(which)]

    def save(self, which: str, force: bool = False) -> str:
        """Gives the file's name. Raises `ChangedOnDisk` unless `force`."""
        source = self.source(which)
        if source.name not in self._stamps:
            raise CommandError(f"the {which} has no file yet: :write {which} FILE gives it one")
        self._note_saved(save_source(source.name, self._saved[source.name], source.text, force))
        return source.name

    def save_as(self, which: str, path: str) -> None:
        """Writes a new file, which the text then belongs to."""
        source, session = self.source(which), self._session
        try:
            Path(path).touch(exist_ok=False)
        except (OSError, ValueError) as error:
            raise CommandError(f"cannot make {path}: {getattr(error, 'strerror', error)}") from None
        try:
            self._note_saved(save_source(path, replace(source, name=path), source.text, force=True))
        except ParsedbgError:
            Path(path).unlink()
            raise
        if current := session.setup.text(which):
            session.setup = session.setup.with_text(which, replace(current, name=path))

    def _note_saved(self, source: Source) -> None:
        """The file is looked at once more, in case it was written again meanwhile."""
        self._saved[source.name], self._stamps[source.name] = source, _UNSEEN

    def changed_on_disk(self) -> list[str]:
        """The texts whose file has changed or gone, and then stayed so since the last call."""
        changed = []
        for which in TEXTS:
            source = self.source(which)
            stamp = _stamp(source)
            if self._stamps.get(source.name, stamp) != stamp:
                if self._unsettled.get(source.name, _UNSEEN) == stamp:
                    self._stamps[source.name] = stamp
                    changed.append(which)
                self._unsettled[source.name] = stamp
        return changed

    def reread(self, which: str) -> Source:
        """The file as it is now."""
        name, setup = self.source(which).name, self._session.setup
        if name not in self._stamps:
            raise CommandError(f"the {which} has no file")
        read = read_grammar_file if which == "grammar" else read_source
        return read(name, self._encodings.get(name, setup.encoding), setup.limits)

    def decoded_as(self, which: str, encoding: str) -> Source:
        """Reads the file again, now and from now on, in that encoding."""
        if self.is_unsaved(which):
            raise CommandError(f"the {which} has unsaved edits: W saves them, U undoes them")
        source = read_source(self.reread(which).name, encoding, self._session.setup.limits)
        self._encodings[source.name] = encoding
        self._note_saved(source)
        return source

    def differs_on_disk(self, which: str) -> bool:
        return self.reread(which).text != self._saved[self.source(which).name].text

    def reload(self, which: str) -> str:
        """Takes the file as the saved state, and gives its text."""
        source = self.reread(which)
        self._note_saved(source)
        return source.text

    def rescue(self) -> list[str]:
        """Writes unsaved edits to new files beside the originals, for when no one can be asked."""
        if self.in_editor:
            which, text = self.in_editor
            with suppress(ParsedbgError):
                self.drafts[which] = text()
        return list(filter(None, (_rescue(self.source(which)) for which in self.unsaved)))


def _rescue(source: Source) -> str | None:
    """Where the file's own folder cannot be written, the temporary folder does."""
    beside = Path(source.name.strip("<>"))
    for stem in (beside, Path(tempfile.gettempdir(), beside.name)):
        for path in (f"{stem}.unsaved{number or ''}" for number in range(100)):
            with suppress(OSError):
                descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
                with os.fdopen(descriptor, "w", encoding="utf-8", errors="replace") as file:
                    file.write(source.text)
                return path
    return None
