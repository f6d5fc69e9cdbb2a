"""`parsedbg GRAMMAR [INPUT]`, the debugger, and `parsedbg examples`."""

from collections import deque
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import click

from parsedbg.cli import options, output
from parsedbg.cli.app import COMMANDS
from parsedbg.cli.parsing import print_trace
from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.notation.decoding import read_source
from parsedbg.screen.catalogue import open_screen
from parsedbg.screen.chrome import first_warning
from parsedbg.screen.commands.lectures import start_recording
from parsedbg.screen.screen import Screen
from parsedbg.screen.script import ends_in_quit, run_script
from parsedbg.session.examples import FOLDER, bundled_examples
from parsedbg.session.registry import CommandError, pick
from parsedbg.session.session import Session
from parsedbg.session.setup import Setup
from parsedbg.views.formats.grids import GRID_FORMATS
from parsedbg.views.line import Line, in_columns


def _example_names(_context: click.Context, _option: click.Parameter, start: str) -> list[str]:
    return [name for name in bundled_examples() if name.startswith(start)]


@click.command(short_help="The debugger. This is the default command.")
@click.argument("grammar", type=options.FILE, required=False)
@options.input_options
@options.parser_option()
@click.option(
    "--example",
    metavar="NAME",
    shell_complete=_example_names,
    help="Open a bundled example; NAME:broken with errors.",
)
@click.option("--script", type=options.FILE, help="Run commands from this file, one a line.")
@click.option("--record", type=options.FILE, help="Record the session to this new file.")
@click.option("--force", is_flag=True, help="Let --record replace an existing file.")
@options.format_option(*GRID_FORMATS)
@options.theme_option
@options.reading_options
def debug(
    example: str | None, script: str | None, record: str | None, theme: str | None, **given: Any
) -> int:
    """Debug the parsing of INPUT (- for standard input) by GRAMMAR. Press ? for the keys.

    Without INPUT you can browse the tables and type one; without GRAMMAR you pick an example.
    With --format, or without a full-screen terminal, the trace is printed instead.
    """
    setup = _setup(example, theme, given)
    if isinstance(setup, int):
        return setup
    if not (script or record or (output.has_screen() and given["format_"] == "text")):
        return print_trace(setup, given["format_"])
    if not (script or output.has_screen()):
        raise click.UsageError("without a terminal, --record needs --script")
    with output.showing_progress() as progress:
        screen = open_screen(Session(setup, progress))
    screen.message = first_warning(screen.session)
    source = read_source(script, given["encoding"], setup.limits) if script else None
    headless = not output.has_screen() or (source is not None and ends_in_quit(screen, source))
    if record:
        _start_recording(screen, record, given["force"], headless)
    if source is not None and headless:
        output.report(screen.session.diagnostics)
        try:
            output.write(run_script(screen, source))
        except ParsedbgError:
            # Half a lecture is of no use, and would be in the way once the script is mended.
            if record and Path(record).is_file() and not Path(record).is_symlink():
                Path(record).unlink()
            raise
        if record and screen.recording_failure:
            raise click.ClickException(screen.recording_failure)
        return 0
    with output.showing_progress() as screen.session.progress:
        deque(run_script(screen, source) if source else (), maxlen=0)
    from parsedbg.tui.launch import choose_theme, run_debugger

    return run_debugger(screen, choose_theme(theme))


def _start_recording(screen: Screen, path: str, overwrite: bool, headless: bool) -> None:
    try:
        start_recording(screen, path, overwrite)
    except FileExistsError:
        raise click.ClickException(f"{path} exists; --force replaces it") from None
    except CommandError as error:
        if headless:
            raise click.ClickException(str(error)) from None
        screen.message = [Line(str(error), "error")]


def _setup(example: str | None, theme: str | None, given: options.Options) -> Setup | int:
    """What to debug, or the exit status if the user picked nothing."""
    if (grammar := given["grammar"]) is not None:
        if example:
            raise click.UsageError("give GRAMMAR or --example, not both")
        likely = get_close_matches(grammar, COMMANDS, n=1, cutoff=0.7)
        if likely and grammar.isalpha() and not Path(grammar).exists():
            raise click.UsageError(f"there is no file {grammar}; did you mean {likely[0]}?")
        return options.read_setup(given)
    bundled = bundled_examples()
    if example:
        name, _, variant = example.partition(":")
        try:
            broken = bool(variant and pick(variant, ["broken"], "variant"))
            setup = bundled[pick(name, bundled, "example")].setup(broken)
        except CommandError as error:
            raise click.UsageError(str(error)) from None
        return options.read_setup(given, setup)
    if not output.has_screen():
        raise click.UsageError("give a GRAMMAR, or run on a terminal to pick an example")
    from parsedbg.tui.launch import choose_theme, pick_example

    picked = pick_example(list(bundled.values()), choose_theme(theme))
    return picked if isinstance(picked, int) else options.read_setup(given, picked)


@click.command(short_help="List the bundled examples.")
def examples() -> None:
    """List the bundled examples. `parsedbg --example NAME` opens one."""
    rows = [
        [Line(each.name, "strong"), Line(each.parser, "keyword"), Line(each.teaches)]
        for each in bundled_examples().values()
    ]
    output.write([*in_columns(rows), Line(), Line(f"Their files are in {FOLDER}", "dim")])
