"""Turns keys into commands, or into typing while a prompt or a question is open."""

from collections.abc import Iterable

from parsedbg.screen import lecture
from parsedbg.screen.prompt import Prompt
from parsedbg.screen.screen import Screen
from parsedbg.session.registry import CommandError, first_word


def press(screen: Screen, key: str) -> None:
    """`key` is a character, or else Textual's name for the key."""
    if screen.prompt is not None:
        _type(screen, screen.prompt, key)
    elif screen.answers:
        answers, screen.answers, screen.message = screen.answers, {}, []
        if key in answers:
            screen.execute(answers[key])
    elif screen.playing and key not in ("q", "ctrl+c", "+", "-"):
        screen.playing = False
    elif screen.lecture and key in lecture.KEYS:
        screen.execute(lecture.KEYS[key])
    elif key in screen.focused.keys:
        screen.execute(screen.focused.keys[key])
    elif (activity := screen.context.activity) and key in activity.keys:
        screen.execute(activity.keys[key])
    elif key in screen.keys:
        screen.execute(screen.keys[key])


def paste(screen: Screen, text: str) -> None:
    """Pasted text is never taken for keys."""
    if screen.prompt is not None:
        screen.prompt.insert(" ".join(text.splitlines()))


def _type(screen: Screen, prompt: Prompt, key: str) -> None:
    if key in ("escape", "ctrl+c") or (key == "backspace" and not prompt.text):
        screen.prompt = None
    elif key == "enter":
        screen.prompt = None
        screen.execute(prompt.accept() if prompt.sign == ":" else f"search {prompt.accept()}")
    else:
        prompt.press(key)


def open_prompt(screen: Screen, sign: str, text: str = "") -> None:
    def candidates(start: str) -> Iterable[str]:
        if not start.strip():
            return [command.name for command in screen.commands]
        try:
            command = screen.lookup(first_word(start)[0])
        except CommandError:
            return ()
        return command.complete(screen.receiver(command)) if command.complete else ()

    history = screen.histories.setdefault(sign, [])
    screen.prompt = Prompt(sign, text, history, candidates if sign == ":" else lambda _: ())
