"""Editing in the user's own editor.

It works on a copy, so that saving keeps the same rules as in our editor, and so that a text
without a file can be edited too.
"""

import os
import shlex
import subprocess
from pathlib import Path

from parsedbg.grammar.source import Source
from parsedbg.notation.decoding import read_source
from parsedbg.session.registry import CommandError

_TAKE_A_LINE = ("vi", "vim", "nvim", "nano", "pico", "emacs", "emacsclient", "micro", "kak", "joe")


class Copy:
    def __init__(self, source: Source, folder: str) -> None:
        self._path = Path(folder, Path(source.name.strip("<>")).name or "text")
        try:
            self._path.write_text(source.text, encoding="utf-8", errors="replace")
        except OSError as error:
            raise CommandError(f"cannot make a copy to edit: {error.strerror}") from None

    @property
    def text(self) -> str:
        return read_source(str(self._path)).text

    def edit(self, line: int) -> None:
        command = os.environ.get("VISUAL", "").strip() or os.environ.get("EDITOR", "").strip()
        try:
            words = shlex.split(command or "vi")
            place = [f"+{line}"] * (Path(words[0]).name in _TAKE_A_LINE)
            status = subprocess.call([*words, *place, str(self._path)])
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", error)
            raise CommandError(
                f"cannot run the editor {command or 'vi'}: {reason}; $EDITOR names another"
            ) from None
        if status:
            how = f"ended with status {status}" if status > 0 else "was stopped"
            raise CommandError(f"the editor {how}, so nothing was changed")
