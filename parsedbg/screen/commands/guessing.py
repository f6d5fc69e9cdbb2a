"""Commands on how the grammar and the input were read."""

from dataclasses import replace

from parsedbg.grammar.diagnostics import counted
from parsedbg.screen.commands.editing import take_edit
from parsedbg.screen.screen import Screen
from parsedbg.session.guesses import ENCODING, answered, guesses_of, with_declarations
from parsedbg.session.registry import CommandError, Group, pick
from parsedbg.views.line import Line

commands: Group[Screen] = Group("Parser and input", recorded=False)


def _topics(screen: Screen) -> list[str]:
    return [each.topic for each in guesses_of(screen.session.setup, screen.session.tables)]


@commands.add("guesses", keys="=")
def guesses(screen: Screen, _: str) -> None:
    """List every guess about the grammar and its tokens, with its evidence and runner-up."""
    screen.apply("show guesses")


@commands.add("flip TOPIC [as ANSWER]", complete=_topics)
def flip(screen: Screen, arguments: str) -> str:
    """Among the guesses, Enter: take the runner-up, or that answer, and run again."""
    session = screen.session
    by_topic = {each.topic: each for each in guesses_of(session.setup, session.tables)}
    topic, _, wanted = arguments.rpartition(" as ")
    topic, wanted = (topic, wanted) if topic in by_topic else (arguments, "")
    guess = by_topic[pick(topic, by_topic, "guess")]
    answers = [each.answer for each in guess.rivals]
    answer = pick(wanted, [guess.answer, *answers], "answer") if wanted else answers[0]
    if guess.topic == ENCODING:
        source = screen.files.decoded_as("grammar", answer)
        screen.change(replace(session.setup, grammar=source), undoable=False)
        return f"Reading the grammar as {answer}"
    screen.change(answered(session.setup, guess, answer))
    screen.context.topics["guesses"] = guess.topic
    return f"Reading {guess.topic} as {answer}; U undoes it"


@commands.add("declare", keys="D")
def declare(screen: Screen, _: str) -> None:
    """Write the guesses into the grammar as declarations, as an edit that is not yet saved."""
    if "grammar" in screen.files.drafts:
        raise CommandError("the grammar has a broken edit; mend or reload it first")
    text, count = with_declarations(screen.session.setup, screen.session.tables)
    take_edit(screen, "grammar", text)
    lines = counted(count, "line")
    screen.message = [Line(f"Added {lines} at the top of the grammar: W saves, U undoes")]
