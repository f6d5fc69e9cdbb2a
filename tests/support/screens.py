"""Drives the debugger's screen by keys, with no terminal."""

from parsedbg.grammar.source import Source
from parsedbg.screen import keyboard
from parsedbg.screen.catalogue import open_screen
from parsedbg.screen.frame import draw_frame
from parsedbg.session.session import Session
from parsedbg.session.setup import Setup
from parsedbg.tables.methods import method_named


def setup_of(grammar, text=None, parser="lalr", **more):
    source = None if text is None else Source("<input>", text)
    return Setup(Source("<test.bnf>", grammar), source, method=method_named(parser), **more)


class User:
    """Someone at a terminal, who sees a frame after every key."""

    def __init__(self, setup, size=(80, 24), screen=None):
        self.screen = screen or open_screen(Session(setup))
        self.screen.interactive = True
        self.size = size
        self.look()

    @property
    def session(self):
        return self.screen.session

    def look(self):
        self.frame = draw_frame(self.screen, *self.size)
        assert [line.width for line in self.frame] == [self.size[0]] * self.size[1]
        self.text = "\n".join(line.plain for line in self.frame)
        return self.text

    def press(self, keys):
        """Takes keys separated by spaces, and gives the text on the screen."""
        for key in keys.split():
            keyboard.press(self.screen, key)
            self.look()
        return self.text

    def type(self, line, opener=":"):
        keyboard.press(self.screen, opener)
        keyboard.paste(self.screen, line)
        return self.press("enter")

    def pane(self, name):
        """The whole text of a pane."""
        self.type(f"show {name}")
        return "\n".join(line.plain.rstrip() for line in self.screen.focused.text())

    @property
    def message(self):
        return " ".join(line.plain for line in self.screen.message)


def user_of(grammar, text=None, parser="lalr", size=(80, 24), **more):
    return User(setup_of(grammar, text, parser, **more), size)
