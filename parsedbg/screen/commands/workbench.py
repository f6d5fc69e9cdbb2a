"""Commands for the grammar as a whole."""

from dataclasses import replace
from pathlib import PurePath

from parsedbg.grammar.source import Source
from parsedbg.notation.reader import Overrides
from parsedbg.screen.screen import Screen
from parsedbg.session.commands.changing import json_text
from parsedbg.session.registry import CommandError, Group, first_word, pick, whole_number
from parsedbg.session.setup import TYPED_INPUT

commands: Group[Screen] = Group("Workbench")

_MOST_K = 20


@commands.add("classes [K]", keys="K")
def classes(screen: Screen, k: str) -> None:
    """Say which classes the grammar is in, and why not; with K, show FIRST_K and FOLLOW_K too."""
    if whole_number(k, 0) > _MOST_K:
        raise CommandError(f"k goes up to {_MOST_K} here")
    screen.context.topics["lookahead"] = whole_number(k, 0)
    screen.show("classes")


def _transformations(_: object = None) -> list[str]:
    from parsedbg.views.transformation import TRANSFORMATIONS

    return list(TRANSFORMATIONS)


@commands.add("transform [NAME]", keys="t", complete=_transformations)
def transform(screen: Screen, name: str) -> None:
    """Show the grammar before and after a transformation."""
    names = _transformations()
    screen.context.topics["transformation"] = pick(name or names[0], names, "transformation")
    screen.show("transformations")


@commands.add("apply [NAME]", complete=_transformations, recorded=False)
def apply(screen: Screen, name: str) -> str:
    """Work on the transformed grammar from here on. Its file is left as it is."""
    from parsedbg.views.transformation import transform

    session = screen.session
    name = pick(
        name or screen.context.topics.get("transformation", ""),
        _transformations(),
        "transformation",
    )
    outcome = transform(session.tables, name, session.table.method, session.progress)
    if not outcome.changed:
        return f"{name} leaves this grammar as it is"
    stem = PurePath(session.grammar.source.name.strip("<>")).name.partition(".")[0]
    source, before = Source(f"<{stem}.{name}.bnf>", outcome.text), session.table.conflict_count
    screen.change(replace(session.setup, grammar=source, lexer=None, overrides=Overrides()))
    screen.apply("show grammar")
    return (
        f"Applied {name}: conflicts {before} to {session.table.conflict_count}. "
        "U undoes it, :write grammar FILE saves it"
    )


@commands.add("samples [SEED]", keys="I")
def samples(screen: Screen, seed: str) -> None:
    """List the shortest sentences and some random ones, to use as input."""
    screen.context.topics["seed"] = whole_number(seed, 0)
    screen.show("samples")


@commands.add('use text|tokens "TEXT"', recorded=False)
def use(screen: Screen, arguments: str) -> None:
    """Parse a text, or terminal names, given as a JSON string."""
    kind, quoted = first_word(arguments)
    names = pick(kind, ("text", "tokens"), "kind of input") == "tokens"
    source = Source(TYPED_INPUT, json_text(quoted))
    screen.change(replace(screen.session.setup, input=source, token_names=names))
    screen.apply("show stack")
    screen.apply("goto 0")
