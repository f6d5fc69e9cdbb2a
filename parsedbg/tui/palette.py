"""The command palette, filled from the registry."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from textual.command import CommandPalette, DiscoveryHit, Hit, Hits, Provider
from textual.content import Content

from parsedbg.screen.keys import key_label
from parsedbg.session.registry import Command


def palette(commands: Sequence[Command[Any]], run: Callable[[str], object]) -> CommandPalette:
    """A command that needs arguments opens the prompt."""

    def entry(command: Command[Any]) -> tuple[str, Content, Callable[[], object]]:
        needs_more = command.arguments and not command.arguments.startswith("[")
        keys = " ".join(key_label(key) for key, passed in command.keys.items() if not passed)
        text = f"{command.usage}  {command.summary}"
        shown = Content.assemble((command.usage, "bold"), (f"  {keys}" * bool(keys), "$primary"))
        line = f"prompt {command.name}" if needs_more else command.name
        return text, shown + Content.styled(f"  {command.summary}", "not bold"), partial(run, line)

    class Commands(Provider):
        async def discover(self) -> Hits:
            for text, shown, action in map(entry, commands):
                yield DiscoveryHit(shown, action, text)

        async def search(self, query: str) -> Hits:
            words = query.casefold().split()
            for text, shown, action in map(entry, commands):
                if all(word in text.casefold() for word in words):
                    yield Hit(
                        1 / (1 + text.casefold().find(words[0] if words else "")),
                        shown,
                        action,
                        text,
                    )

    return CommandPalette([Commands], placeholder="Search the commands")
