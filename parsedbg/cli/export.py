"""`parsedbg export`."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import click

from parsedbg.cli import options, output
from parsedbg.export.cast import cast
from parsedbg.export.documents import latex_document, markdown_document
from parsedbg.export.frames import Frame, Size, frames
from parsedbg.export.handout import handout
from parsedbg.export.page import page
from parsedbg.export.svg import svg
from parsedbg.export.writing import Refused, write_files
from parsedbg.screen.layout import SMALLEST
from parsedbg.screen.replay import Scene, scenes
from parsedbg.session.recording import Recording, read_recording
from parsedbg.views.glyphs import use_ascii
from parsedbg.views.line import Line
from parsedbg.views.themes import THEMES

_FILMS = {".cast": cast, ".html": page}
_DOCUMENTS = {".md": markdown_document, ".tex": latex_document}
_LARGEST = Size(500, 200)


def _size(_context: click.Context, _option: click.Parameter, text: str) -> Size:
    match = re.fullmatch(r"(\d{1,4})[x×](\d{1,4})", text.lower())
    size = Size(*map(int, match.groups())) if match else Size(0, 0)
    if not all(low <= n <= high for low, n, high in zip(SMALLEST, size, _LARGEST, strict=True)):
        bounds = " to ".join(f"{width}x{height}" for width, height in (SMALLEST, _LARGEST))
        raise click.BadParameter(f"give COLUMNSxROWS, from {bounds}")
    return size


@click.command(short_help="A recording as a cast, web page, picture or handout.")
@click.argument("recording", type=options.FILE)
@click.option(
    "-o",
    "--output",
    "target",
    type=click.Path(readable=False, path_type=Path),
    required=True,
    metavar="FILE",
    help="Ends in .cast, .html, .svg, .md or .tex.",
)
@click.option("--size", default="100x30", callback=_size, metavar="WxH", help="Default: 100x30.")
@click.option("--theme", type=click.Choice(list(THEMES)), default="dark", help="Default: dark.")
@click.option("--present", is_flag=True, help="Use the presentation layout.")
@click.option("--title", metavar="TEXT", help="Default: the name of the grammar's file.")
@click.option(
    "--step",
    type=click.IntRange(0),
    metavar="N",
    help="SVG: this step of the lecture, 0 being its opening. Default: the last.",
)
@click.option("--all", "every", is_flag=True, help="SVG: every step, as numbered files.")
@click.option("--force", is_flag=True, help="Replace existing files.")
@options.limit_options
def export(
    recording: str, target: Path, size: Size, step: int | None, every: bool, **given: Any
) -> None:
    """Write RECORDING as the kind of file that the name after -o ends in.

    \b
    .cast      for asciinema
    .html      one offline page that steps through the lecture
    .svg       a picture of one step, or of each
    .md, .tex  a handout with grammar, sets, table, trace and tree
    """
    kind = target.suffix.lower()
    _check_call(kind, step, every)
    if target.exists() and Path(recording).exists() and target.samefile(recording):
        raise click.UsageError(f"{target} is the recording itself")
    # The file must not depend on the terminal that the command was typed in.
    use_ascii(False)
    read = read_recording(recording, options.read_limits(given))
    output.report(read.notices)
    played, theme = _played(read, given["present"]), THEMES[given["theme"]]
    title = Line(given["title"] or read.setup.grammar.name.strip("<>")).plain
    contents: dict[Path, Iterable[str]]
    if kind in _DOCUMENTS:
        contents = {target: _DOCUMENTS[kind](handout(played), title)}
    elif kind in _FILMS:
        contents = {target: _FILMS[kind](frames(played, size), size, theme, title)}
    else:
        chosen = _pictures(list(frames(played, size)), target, step, every)
        contents = {path: svg(frame, size, theme, title) for path, frame in chosen.items()}
    try:
        write_files(contents, given["force"])
    except Refused as refusal:
        raise click.ClickException(str(refusal)) from None


def _check_call(kind: str, step: int | None, every: bool) -> None:
    if kind not in (*_FILMS, *_DOCUMENTS, ".svg"):
        raise click.UsageError("the name after -o must end in .cast, .html, .svg, .md or .tex")
    if every and step is not None:
        raise click.UsageError("give --step or --all, not both")
    if kind != ".svg" and (every or step is not None):
        raise click.UsageError("--step and --all are for .svg")


def _played(recording: Recording, presenting: bool) -> Iterator[Scene]:
    for scene in scenes(recording, presenting):
        output.report(scene.problems)
        yield scene


def _pictures(drawn: list[Frame], target: Path, step: int | None, every: bool) -> dict[Path, Frame]:
    last = len(drawn) - 1
    if every:
        digits = max(3, len(str(last)))
        return {
            target.with_stem(f"{target.stem}-{number:0{digits}}"): frame
            for number, frame in enumerate(drawn)
        }
    if step is not None and step > last:
        raise click.UsageError(f"the steps of this recording are numbered 0 to {last}")
    return {target: drawn[last if step is None else step]}
