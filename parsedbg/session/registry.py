"""Commands: the one form that keys, clicks, typed lines, scripts and recordings all take."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Generic, TypeVar

from parsedbg.grammar.diagnostics import listed

Receiver = TypeVar("Receiver")
Handler = Callable[[Receiver, str], str | None]
"""Takes the rest of the command's line, and may give a message for the user."""


class CommandError(Exception):
    """A command that cannot be carried out. Nothing has changed."""


@dataclass(frozen=True, eq=False)
class Command(Generic[Receiver]):
    name: str
    arguments: str
    summary: str
    group: str
    handler: Handler[Receiver]
    keys: Mapping[str, str]
    """Each key with the arguments it passes."""
    aliases: tuple[str, ...]
    footer: str
    """The label beside its first key in the footer, if it belongs there."""
    recorded: bool
    """Whether it goes into recordings. Only these can be replayed, so they touch no file."""
    complete: Callable[[Receiver], Iterable[str]] | None
    canonical: Callable[[Receiver], str] | None
    """Gives the arguments to record, where those given (`next`) could mean something else later."""

    @property
    def usage(self) -> str:
        return f"{self.name} {self.arguments}".rstrip()

    def recorded_form(self, receiver: Receiver, arguments: str) -> str:
        """The line for a recording, once the command has been carried out."""
        return f"{self.name} {self.canonical(receiver) if self.canonical else arguments}".rstrip()


class Group(list[Command[Receiver]]):
    """Commands that belong together in the help. A handler's docstring is its summary."""

    def __init__(self, title: str, recorded: bool = True) -> None:
        super().__init__()
        self._title = title
        self._recorded = recorded

    def add(
        self,
        usage: str,
        keys: str | Mapping[str, str] = "",
        aliases: str = "",
        footer: str = "",
        recorded: bool | None = None,
        complete: Callable[[Receiver], Iterable[str]] | None = None,
        canonical: Callable[[Receiver], str] | None = None,
    ) -> Callable[[Handler[Receiver]], Handler[Receiver]]:
        name, _, arguments = usage.partition(" ")

        def register(handler: Handler[Receiver]) -> Handler[Receiver]:
            command = Command(
                name,
                arguments,
                " ".join((handler.__doc__ or "").split()).rstrip("."),
                self._title,
                handler,
                dict.fromkeys(keys.split(), "") if isinstance(keys, str) else keys,
                tuple(aliases.split()),
                footer,
                self._recorded if recorded is None else recorded,
                complete,
                canonical,
            )
            self.append(command)
            return handler

        return register


def pick(word: str, choices: Iterable[str], noun: str) -> str:
    """The choice that `word` is or uniquely begins; otherwise an error that helps."""
    choices = list(choices)
    begun = [choice for choice in choices if choice.startswith(word)]
    if word in choices or (word and len(begun) == 1):
        return word if word in choices else begun[0]
    raise no_such(word, choices, noun, begun)


def no_such(word: str, choices: list[str], noun: str, begun: Iterable[str] = ()) -> CommandError:
    swapped = [choice for choice in choices if sorted(choice) == sorted(word)]
    likely = list(begun)[:8] or swapped[:1] or get_close_matches(word[:100], choices, n=1)
    hint = f"; choose from {', '.join(choices)}" if 0 < len(choices) < 25 else ""
    if not word:
        return CommandError(f"which {noun}?{hint.replace('; c', ' C', 1)}")
    hint = f"; did you mean {listed(likely)}?" if likely else hint
    return CommandError(f"there is no {noun} {word}{hint}")


def whole_number(text: str, default: int | None = None) -> int:
    if not text and default is not None:
        return default
    if not (text.isascii() and text.isdigit() and len(text) < 19):
        raise CommandError(f"expected a number, found {text or 'nothing'}")
    return int(text)


def first_word(text: str) -> tuple[str, str]:
    word, *rest = text.split(None, 1) or [""]
    return word, rest[0].strip() if rest else ""
