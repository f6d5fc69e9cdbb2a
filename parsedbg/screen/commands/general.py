"""Commands that are carried out by whoever hosts the screen."""

from parsedbg.grammar.diagnostics import listed
from parsedbg.screen.commands.looking import pane_named
from parsedbg.screen.keyboard import open_prompt
from parsedbg.screen.screen import Request, Screen
from parsedbg.session.registry import CommandError, Group

commands: Group[Screen] = Group("General", recorded=False)


@commands.add("play [STEPS-A-SECOND]", keys="space")
def play(screen: Screen, pace: str) -> None:
    """Step on until a breakpoint, the end or any key."""
    if not screen.context.activity:
        screen.session.active_run.reach(1)
    try:
        screen.pace = min(60.0, max(0.1, float(pace))) if pace else screen.pace
    except ValueError:
        raise CommandError("expected steps a second, such as 2.5") from None
    screen.playing = bool(pace) or not screen.playing


@commands.add("print [PANE]", complete=lambda screen: screen.pane_types)
def print_(screen: Screen, name: str) -> None:
    """In a script, print a pane whole."""
    screen.requests.append(Request("print", pane_named(screen, name or screen.focused.name)))


@commands.add("find", keys="/")
def find(screen: Screen, _: str) -> None:
    """Ask for text to search for."""
    open_prompt(screen, "/")


@commands.add("palette", keys="; ctrl+p")
def palette(screen: Screen, _: str) -> None:
    """Choose any command from a list."""
    screen.requests.append(Request("palette"))


@commands.add("prompt [TEXT]", keys=":", footer="command")
def prompt(screen: Screen, text: str) -> None:
    """Type a command. Tab completes, and ↑ recalls."""
    open_prompt(screen, ":", text and f"{text} ")


@commands.add("help", keys="?", footer="help")
def help_(screen: Screen, _: str) -> None:
    """List the keys and commands."""
    screen.apply("close" if screen.focused.name == "help" else "show help")


@commands.add(
    "quit [saving|anyway]", keys={"q": "", "ctrl+c": "interrupted"}, aliases="q exit", footer="quit"
)
def quit_(screen: Screen, how: str) -> None:
    """Leave the debugger. With unsaved edits it asks first."""
    if how == "saving":
        screen.apply("save")
    if (
        screen.interactive
        and not screen.lecture
        and how != "anyway"
        and (unsaved := screen.files.unsaved)
    ):
        screen.answers = {"s": "quit saving", "d": "quit anyway"}
        raise CommandError(
            f"There are unsaved edits to the {listed(unsaved, 'and')}: s saves and quits, "
            "d discards them and quits, any other key stays"
        )
    screen.requests.append(Request("quit", "130" if how == "interrupted" else ""))
