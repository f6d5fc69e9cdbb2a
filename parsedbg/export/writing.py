"""Writes files whole or not at all."""

import os
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path


class Refused(Exception):
    """A file is in the way."""


def check_target(path: Path, force: bool) -> None:
    if path.exists() and not path.is_file():
        raise Refused(f"{path} is not a regular file")
    if os.path.lexists(path) and not force:
        raise Refused(f"{path} exists; --force replaces it")


def write_files(contents: Mapping[Path, Iterable[str]], force: bool) -> None:
    """None is touched unless all may be. A symbolic link is followed."""
    for path in contents:
        check_target(path, force)
    for path, lines in contents.items():
        try:
            _write(Path(os.path.realpath(path)), lines, force)
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(path)) from None


def _write(path: Path, lines: Iterable[str], force: bool) -> None:
    with tempfile.TemporaryDirectory(prefix=".parsedbg-", dir=path.parent) as folder:
        fresh = Path(folder, path.name)
        with fresh.open("w", encoding="utf-8", newline="\n") as stream:
            stream.writelines(f"{line}\n" for line in lines)
            stream.flush()
            os.fsync(stream.fileno())
        # The lines are made as they are written, so the file may have appeared meanwhile.
        check_target(path, force)
        if path.exists():
            shutil.copymode(path, fresh)
        fresh.replace(path)
